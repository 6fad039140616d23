//! Runs of rules that test fixed literals and small `one` places, as tables over the bytes of beliefs that they read.
//!
//! Each value of a byte allows a set of the rules, so a few loads and `&`s take the place of a chain of branches.

use super::Width;
use super::query::{Search, Slot, Stage, Test};
use super::tables::{Form, Store, View};
use crate::gather::Gather;
use crate::model::{Domain, VariableId};
use crate::sorting::Sorting;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Fewer rules are tested one by one faster than their table is read.
pub const FEWEST_RULES: usize = 8;
/// A jump on the table's answer is guessed wrong more often, and found out later, than the branches of a short chain.
const FEWEST_RULES_WITH_A_JUMP: usize = 24;
const MOST_BYTES: usize = 32;
const LARGEST_TABLE: usize = 1 << 20;
/// A block's row for one value of one byte is at most a cache line.
const MOST_WORDS: usize = 8;

/// Eight bits, or one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Byte {
    pub store: Store,
    pub index: u64,
    pub is_place: bool,
}

/// Values of a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Values([u64; 4]);

impl Values {
    const ALL: Self = Self([u64::MAX; 4]);

    fn of(values: impl Iterator<Item = u64>) -> Self {
        let mut words = [0; 4];
        values.for_each(|value| words[value as usize / 64 % 4] |= 1 << (value % 64));
        Self(words)
    }

    fn with_bit(bit: u64) -> Self {
        // Dividing all ones by 3, 5, 17 and so on gives alternate runs of 1, 2 and 4 bits.
        let word = |word: u64| match bit {
            ..6 => !(u64::MAX / ((1 << (1 << bit)) + 1)),
            _ => (word >> (bit - 6) & 1).wrapping_neg(),
        };
        Self([0, 1, 2, 3].map(word))
    }

    fn signed(self, positive: bool) -> Self {
        if positive { self } else { Self(self.0.map(|word| !word)) }
    }

    fn and(self, other: Self) -> Self {
        Self([0, 1, 2, 3].map(|word| self.0[word] & other.0[word]))
    }

    /// The test of bits that gives just these values, if there is one.
    fn masked(self) -> Option<Masked> {
        let (mut masked, mut values) = (Masked::default(), Self::ALL);
        for (bit, positive) in (0..8).flat_map(|bit| [(bit, false), (bit, true)]) {
            let agreeing = Self::with_bit(bit).signed(positive);
            if self.and(agreeing) == self {
                masked = Masked { mask: masked.mask | 1 << bit, value: masked.value | u8::from(positive) << bit };
                values = values.and(agreeing);
            }
        }
        (values == self && self != Self::ALL.signed(false)).then_some(masked)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Masked {
    pub mask: u8,
    pub value: u8,
}

/// What a rule asks of each byte that it reads.
#[derive(Clone, Debug)]
pub struct Pattern {
    bytes: BTreeMap<Byte, Values>,
    /// It tests more than that some places have values.
    pub is_telling: bool,
    /// What is left of the rule's search where the bytes allow it.
    pub rest: Search,
}

/// The variables that hold the values of places, with those values.
type Bound = FxHashMap<VariableId, (Byte, Domain)>;
type Asked = Vec<(Byte, Values)>;

impl Pattern {
    /// Takes the tests that come before the search's first loop.
    pub fn of(Search(stages): &Search) -> Self {
        let mut pattern = Self { bytes: BTreeMap::new(), is_telling: false, rest: Search(None) };
        let Some(stages) = stages else { return pattern };
        let (mut bound, mut rest) = (Bound::default(), Vec::new());
        let plain =
            stages.iter().take_while(|it| matches!(it, Stage::If(_) | Stage::Let(..) | Stage::Lookup(..))).count();
        for stage in &stages[..plain] {
            let Stage::If(test) = stage else {
                let asked = look_up(stage, &mut bound);
                rest.push(match stage {
                    Stage::Lookup(variable, slot) if asked.is_some() => Stage::Read(*variable, slot.clone()),
                    other => other.clone(),
                });
                pattern.ask(asked.unwrap_or_default());
                continue;
            };
            for part in if let Test::All(parts) = test { parts } else { std::slice::from_ref(test) } {
                let Some(asked) = asks(part, &mut bound) else {
                    rest.push(Stage::If(part.clone()));
                    continue;
                };
                pattern.is_telling |= !asked.is_empty();
                pattern.ask(asked);
            }
        }
        Self { rest: Search(Some([&rest, &stages[plain..]].concat())), ..pattern }
    }

    fn ask(&mut self, asked: Asked) {
        for (byte, values) in asked {
            self.bytes.insert(byte, self.at(byte).and(values));
        }
    }

    fn at(&self, byte: Byte) -> Values {
        self.bytes.get(&byte).copied().unwrap_or(Values::ALL)
    }

    /// The bytes alone decide whether the rule applies, and it has no variables.
    pub fn is_exact(&self) -> bool {
        self.rest.0.as_ref().is_some_and(Vec::is_empty)
    }

    /// The bytes alone decide whether the rule applies, and it has one instance.
    pub fn is_decisive(&self) -> bool {
        self.rest.0.as_ref().is_some_and(|rest| rest.iter().all(|it| matches!(it, Stage::Read(..) | Stage::Let(..))))
    }

    /// It is exact, and tests only bits.
    pub fn is_masked(&self) -> bool {
        self.is_exact() && self.bytes.values().all(|values| values.masked().is_some())
    }

    pub fn masked_at(&self, byte: Byte) -> Masked {
        self.at(byte).masked().unwrap_or_default()
    }
}

/// The bytes' values with which `test` holds.
fn asks(test: &Test, bound: &mut Bound) -> Option<Asked> {
    match test {
        Test::Const(true) => Some(Vec::new()),
        Test::Bit(view, index) => Some(vec![bit(view, index.as_constant()?, true)?]),
        Test::Mask { view: view @ View { form: Form::Bits(array), .. }, word, mask, value } => {
            let bits = (0..64).filter(|at| mask >> at & 1 == 1);
            bits.map(|at| bit(view, word * array.word.bits() + at, value >> at & 1 == 1)).gather()
        }
        Test::Has(slot, position) => Some(vec![(place(slot)?, Values::of([position.as_constant()?].into_iter()))]),
        Test::Within(term, allowed) => {
            let (byte, domain) = bound.get(&term.as_variable()?)?;
            let positions = domain.values().zip(0..).filter(|&(value, _)| allowed.contains(value));
            Some(vec![(*byte, Values::of(positions.map(|(_, position)| position)))])
        }
        Test::Not(inner) => negated(asks(inner, bound)?),
        Test::All(parts) => Some(parts.iter().map(|part| asks(part, bound)).gather::<Option<Vec<_>>>()?.concat()),
        Test::Any(parts) => {
            let denied = parts.iter().map(|part| negated(asks(part, bound)?));
            negated(denied.gather::<Option<Vec<_>>>()?.concat())
        }
        Test::Exists(Search(Some(stages))) => {
            let stage = |it: &Stage| if let Stage::If(test) = it { asks(test, bound) } else { look_up(it, bound) };
            Some(stages.iter().map(stage).gather::<Option<Vec<_>>>()?.concat())
        }
        _ => None,
    }
}

/// `None` unless it is all asked of one byte.
fn negated(asked: Asked) -> Option<Asked> {
    let byte = asked.first()?.0;
    let values = asked.iter().try_fold(Values::ALL, |all, &(other, values)| (other == byte).then(|| all.and(values)));
    Some(vec![(byte, values?.signed(false))])
}

fn look_up(stage: &Stage, bound: &mut Bound) -> Option<Asked> {
    let Stage::Lookup(variable, slot) = stage else { return None };
    let (byte, domain) = (place(slot)?, slot.view.block.domains.last()?);
    bound.insert(*variable, (byte, domain.clone()));
    Some(vec![(byte, Values::of(0..domain.size()))])
}

fn place(Slot { view, row }: &Slot) -> Option<Byte> {
    let is_byte = view.form == Form::Places(Width::U8) && matches!(view.store, Store::Predicate(_));
    is_byte.then_some(Byte { store: view.store, index: row.as_constant()?, is_place: true })
}

fn bit(view: &View, bit: u64, value: bool) -> Option<(Byte, Values)> {
    let is_belief = matches!(view.store, Store::Flags | Store::Predicate(_) | Store::Held(_) | Store::Implied(_));
    let byte = Byte { store: view.store, index: bit / 8, is_place: false };
    is_belief.then(|| (byte, Values::with_bit(bit % 8).signed(value)))
}

/// Rules with consecutive numbers that are matched together.
#[derive(Debug, Default)]
pub struct RuleSet<'a> {
    /// `None` for the number of a rule of another kind.
    pub patterns: Vec<Option<&'a Pattern>>,
    /// Ascending.
    pub bytes: Vec<Byte>,
}

impl<'a> RuleSet<'a> {
    /// Takes patterns for as long as they read few enough bytes between them.
    pub fn gather(patterns: impl Iterator<Item = Option<&'a Pattern>>) -> Self {
        let mut set = Self::default();
        for pattern in patterns {
            let bytes = pattern.into_iter().flat_map(|it| it.bytes.keys().copied());
            let new: Vec<_> = bytes.filter(|byte| !set.bytes.contains(byte)).gather();
            if set.bytes.len() + new.len() > MOST_BYTES {
                break;
            }
            set.bytes.extend(new);
            set.patterns.push(pattern);
        }
        set.bytes.order();
        set
    }

    /// A load costs about as much as a test that is guessed right, so there must be a rule to spare for each byte.
    pub fn pays(&self, jumps: bool) -> bool {
        let telling = self.patterns.iter().flatten().filter(|it| it.is_telling).count();
        telling >= FEWEST_RULES.max(self.bytes.len()) && !self.is_short(jumps)
    }

    /// A chain of tests is faster. It `jumps` if most steps fire one of the rules, and their bodies differ.
    pub fn is_short(&self, jumps: bool) -> bool {
        jumps && self.patterns.iter().flatten().count() < FEWEST_RULES_WITH_A_JUMP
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
            table.extend(allowed_sets(block, byte, self.words()).into_iter().flat_map(u64::to_le_bytes));
        }
        Some(table)
    }
}

/// For each value of `byte`, the `words` with a bit for each rule that it allows.
fn allowed_sets(rules: &[Option<&Pattern>], byte: Byte, words: usize) -> Vec<u64> {
    let (mut sets, mut indifferent) = (vec![0; 256 * words], vec![0; words]);
    for (rule, pattern) in rules.iter().enumerate().filter_map(|(rule, it)| Some((rule, (*it)?))) {
        let (word, bit) = (rule / 64, 1 << (rule % 64));
        match pattern.bytes.get(&byte) {
            None => indifferent[word] |= bit,
            Some(Values(values)) => {
                let allowed = (0..256).filter(|value| values[value / 64] >> (value % 64) & 1 == 1);
                allowed.for_each(|value| sets[value * words + word] |= bit);
            }
        }
    }
    sets.iter().zip(indifferent.iter().cycle()).map(|(set, indifferent)| set | indifferent).gather()
}
