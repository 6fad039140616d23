//! The literals that any adopted goal has, so that `G` reads a word where it would loop through the goals.

use super::AtomLiteral;
use crate::storage::{BitSet, Bits, Blank, Word};

/// It covers `N` words of atoms, from the one with the number `FIRST`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Union<W, const N: usize, const FIRST: usize> {
    /// The denied, then the affirmed.
    sides: [UnionSide<W, N, FIRST>; 2],
}

impl<W: Word, const N: usize, const FIRST: usize> Blank for Union<W, N, FIRST> {
    const BLANK: Self = Self { sides: [UnionSide(Bits::BLANK); 2] };
}

impl<W: Word, const N: usize, const FIRST: usize> Union<W, N, FIRST> {
    /// As [`super::Formula::side`].
    #[inline(always)]
    pub fn side(&self, positive: bool) -> &UnionSide<W, N, FIRST> {
        &self.sides[usize::from(positive)]
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, literal: AtomLiteral) {
        self.sides[usize::from(literal.is_positive())].0.put((literal.atom() as usize).wrapping_sub(FIRST), true);
    }

    /// `word` gives the atoms with a sign, from a number on.
    #[inline(always)]
    pub(super) fn insert_words(&mut self, word: impl Fn(bool, usize) -> W) {
        for (side, positive) in self.sides.iter_mut().zip([false, true]) {
            for (index, own) in side.0.0.iter_mut().enumerate() {
                *own = *own | word(positive, FIRST + index * W::BITS);
            }
        }
    }
}

/// It is asked only of atoms that it covers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct UnionSide<W, const N: usize, const FIRST: usize>(Bits<W, N>);

impl<W: Word, const N: usize, const FIRST: usize> UnionSide<W, N, FIRST> {
    #[inline(always)]
    pub fn get(&self, atom: usize) -> bool {
        self.0.get(atom.wrapping_sub(FIRST))
    }

    #[inline(always)]
    pub fn window<Out: Word>(&self, start: usize) -> Out {
        self.0.window(start.saturating_sub(FIRST))
    }
}
