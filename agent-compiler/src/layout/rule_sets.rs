//! Long runs of rules whose conditions are fixed literals, as tables over the bytes of beliefs that they read.

use super::query::Test;
use super::tables::{Form, Store, View};
use std::collections::BTreeMap;

/// Fewer rules are tested one by one faster than their table is read.
pub const FEWEST_RULES: usize = 16;
const MOST_BYTES: usize = 32;
const LARGEST_TABLE: usize = 1 << 20;
/// A block's row for one value of one byte is at most a cache line.
const MOST_WORDS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Byte {
    pub store: Store,
    pub index: u64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Masked {
    pub mask: u8,
    pub value: u8,
}

/// What a rule asks of each byte that it reads.
#[derive(Clone, Debug, Default)]
pub struct Pattern(BTreeMap<Byte, Masked>);

impl Pattern {
    pub fn of(test: &Test) -> Option<Self> {
        let mut pattern = Self::default();
        let parts = if let Test::All(parts) = test { parts } else { std::slice::from_ref(test) };
        for part in parts {
            let (inner, positive) = if let Test::Not(inner) = part { (&**inner, false) } else { (part, true) };
            match inner {
                Test::Const(true) if positive => {}
                Test::Bit(view, index) => pattern.ask(view, index.as_constant()?, positive)?,
                Test::Mask { view: view @ View { form: Form::Bits(array), .. }, word, mask, value } if positive => {
                    for bit in (0..64).filter(|bit| mask >> bit & 1 == 1) {
                        pattern.ask(view, word * array.word.bits() + bit, value >> bit & 1 == 1)?;
                    }
                }
                _ => return None,
            }
        }
        Some(pattern)
    }

    fn ask(&mut self, view: &View, bit: u64, value: bool) -> Option<()> {
        let is_belief = matches!(view.store, Store::Flags | Store::Predicate(_) | Store::Held(_));
        let masked = self.0.entry(is_belief.then_some(Byte { store: view.store, index: bit / 8 })?).or_default();
        masked.mask |= 1 << (bit % 8);
        masked.value |= u8::from(value) << (bit % 8);
        Some(())
    }

    pub fn at(&self, byte: Byte) -> Masked {
        self.0.get(&byte).copied().unwrap_or_default()
    }
}

/// Consecutive rules that are matched together.
#[derive(Debug, Default)]
pub struct RuleSet {
    pub patterns: Vec<Pattern>,
    /// Ascending.
    pub bytes: Vec<Byte>,
}

impl RuleSet {
    /// Takes patterns for as long as they read few enough bytes between them.
    pub fn gather(patterns: impl Iterator<Item = Pattern>) -> Self {
        let mut set = Self::default();
        for pattern in patterns {
            let new: Vec<_> = pattern.0.keys().copied().filter(|byte| !set.bytes.contains(byte)).collect();
            if set.bytes.len() + new.len() > MOST_BYTES {
                break;
            }
            set.bytes.extend(new);
            set.patterns.push(pattern);
        }
        set.bytes.sort_unstable();
        set
    }

    /// The words in one set of rules.
    pub fn words(&self) -> usize {
        self.patterns.len().div_ceil(64).next_power_of_two().min(MOST_WORDS)
    }

    /// The table that the runtime's `intersect_rule_sets` reads, unless it is too large.
    pub fn table(&self) -> Option<Vec<u8>> {
        let set_len = self.words() * 8;
        let blocks = self.patterns.chunks(set_len * 8);
        if self.bytes.is_empty() || blocks.len() * self.bytes.len() * 256 * set_len > LARGEST_TABLE {
            return None;
        }
        let mut table = Vec::new();
        for (block, &byte) in blocks.flat_map(|block| self.bytes.iter().map(move |byte| (block, byte))) {
            table.extend(allowed_sets(block, byte, self.words()).into_iter().flatten().flat_map(u64::to_le_bytes));
        }
        Some(table)
    }
}

/// For each value of `byte`, the rules that it allows. Each bit of the byte doubles the list.
fn allowed_sets(rules: &[Pattern], byte: Byte, words: usize) -> Vec<Vec<u64>> {
    let asked: Vec<_> = rules.iter().map(|rule| rule.at(byte)).collect();
    let set_of = |allows: &dyn Fn(Masked) -> bool| {
        let mut set = vec![0_u64; words];
        asked.iter().enumerate().for_each(|(rule, &it)| set[rule / 64] |= u64::from(allows(it)) << (rule % 64));
        set
    };
    (0..8).fold(vec![set_of(&|_| true)], |sets, bit| {
        let by_value = [0, 1].map(|value| set_of(&|it| it.mask >> bit & 1 == 0 || it.value >> bit & 1 == value));
        let both = |allowed: &[u64], set: &[u64]| allowed.iter().zip(set).map(|(a, b)| a & b).collect();
        by_value.iter().flat_map(|allowed| sets.iter().map(move |set| both(allowed, set))).collect()
    })
}
