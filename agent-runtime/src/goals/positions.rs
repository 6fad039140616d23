//! A loop through the values that the literals of adopted goals have in one column.

use super::{Formula, Literals};

/// A column of a predicate's atoms.
#[derive(Clone, Copy)]
pub struct Column {
    pub positive: bool,
    /// The atoms to look at: `len` of them, from `first`.
    pub first: usize,
    pub len: usize,
    /// How far apart two atoms are that differ by one in this column, and in the column before it.
    pub weight: usize,
    pub period: usize,
}

/// A test of positions. Each turn of the loop looks at every goal, so it pays to pass over those that would fail.
pub trait Filter {
    /// As [`Literals::distance`], to the first literal in a column that is a predicate's first and that passes. One that
    /// is no nearer than `limit` may be given, or missed.
    fn distance(&self, literals: &impl Literals, column: &Column, from: usize, limit: usize) -> usize;
}

/// Where nearly all would pass.
pub struct Unfiltered;

impl Filter for Unfiltered {
    #[inline(always)]
    fn distance(&self, literals: &impl Literals, column: &Column, from: usize, _limit: usize) -> usize {
        literals.distance(column.positive, column.first as u32, (column.first + from) as u32) as usize
    }
}

impl<F: Fn(usize) -> bool> Filter for F {
    #[inline(always)]
    fn distance(&self, literals: &impl Literals, column: &Column, from: usize, limit: usize) -> usize {
        let Column { positive, first, weight, .. } = *column;
        let found = literals.find(
            positive,
            (first + from) as u32..(first + limit) as u32,
            #[inline(always)]
            |atom| self((atom as usize).wrapping_sub(first) / weight.max(1)),
        );
        found.map_or(limit, |atom| (atom as usize).wrapping_sub(first))
    }
}

/// Not a closure, which rustc might compile without knowing the column.
pub struct Positions<'a, L, Class, F> {
    pub(super) goals: &'a [Formula<L, Class>],
    pub(super) column: Column,
    pub(super) filter: F,
    pub(super) from: usize,
}

impl<L: Literals, Class, F: Filter> Iterator for Positions<'_, L, Class, F> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let Column { positive, first, len, weight, period } = self.column;
        let mut least = len;
        for Formula { literals, .. } in self.goals {
            if period >= len {
                least = least.min(self.filter.distance(literals, &self.column, self.from, least));
                continue;
            }
            let offsets = literals.atoms(positive, first as u32).map(|atom| atom as usize - first);
            for offset in offsets.take_while(|&it| it < len) {
                least = offset.checked_rem(period).filter(|&it| it >= self.from).map_or(least, |it| it.min(least));
            }
        }
        let position = least.checked_div(weight).filter(|_| least < len)?;
        self.from = (position + 1) * weight;
        Some(position)
    }
}
