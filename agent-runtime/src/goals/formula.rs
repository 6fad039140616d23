//! One plain goal.

use super::{AtomLiteral, Draft, Literals};
use crate::storage::{Blank, Tuple, Word};
use core::cmp::Ordering;

/// Equivalent goals are equal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Formula<L, Class> {
    /// 0 if the goal is just the conjunction of its literals; else its number in the compiler's tables.
    pub class: Class,
    /// The literals that it entails.
    pub literals: L,
}

impl<L: Blank, Class: Blank> Blank for Formula<L, Class> {
    const BLANK: Self = Self { class: Class::BLANK, literals: L::BLANK };
}

impl<L: Literals, Class: Tuple> Formula<L, Class> {
    /// The conjunction of no literals.
    #[inline(always)]
    pub fn empty() -> Self {
        Self { class: Class::BLANK, literals: L::empty() }
    }

    #[inline(always)]
    pub(super) fn assign(&mut self, other: &Formula<impl Draft<L>, Class>) {
        self.class = other.class;
        other.literals.store(&mut self.literals);
    }

    #[inline(always)]
    pub fn class(&self) -> usize {
        self.class.item(0) as usize
    }

    #[inline]
    pub fn value(&self, atom: u32) -> Option<bool> {
        [true, false].into_iter().find(|&positive| self.literals.has(AtomLiteral::new(atom, positive)))
    }

    /// The atoms with this sign, for generated code to read as it reads beliefs.
    #[inline(always)]
    pub fn side(&self, positive: bool) -> Side<'_, L> {
        Side { literals: &self.literals, positive }
    }

    #[inline(always)]
    pub fn is_consistent(&self) -> bool {
        self.literals.is_consistent()
    }

    #[inline]
    pub(super) fn literal_count(&self) -> usize {
        let mut count = 0;
        self.literals.all(|_| {
            count += 1;
            true
        });
        count
    }

    /// The order in which goals are listed: by class, then by the affirmed and the denied atoms as 64-bit words.
    pub(super) fn order(&self, other: &Self) -> Ordering {
        let lacking = |own: &L, other: &L, sign| own.atoms(sign, 0).find(|&it| !other.has(AtomLiteral::new(it, sign)));
        let by_side = |sign| {
            let (own, other) = (&self.literals, &other.literals);
            let first = lacking(own, other, sign).into_iter().chain(lacking(other, own, sign)).min()?;
            let start = first as usize / 64 * 64;
            Some(own.window::<u64>(sign, start).cmp(&other.window(sign, start)))
        };
        self.class.cmp(&other.class).then_with(|| by_side(true).or_else(|| by_side(false)).unwrap_or(Ordering::Equal))
    }
}

pub struct Side<'a, L> {
    literals: &'a L,
    positive: bool,
}

impl<L: Literals> Side<'_, L> {
    #[inline(always)]
    pub fn get(&self, atom: usize) -> bool {
        self.literals.has(AtomLiteral::new(atom as u32, self.positive))
    }

    #[inline(always)]
    pub fn window<W: Word>(&self, start: usize) -> W {
        self.literals.window(self.positive, start)
    }
}
