//! One bit of each agent in a block.

use crate::{AgentSet, Group};
use dribble_agent_runtime::private::Blank;
use std::array;
use std::ops::{BitAnd, BitOr, Not};

/// Enough to spread the cost of a call to the host, and few enough that a block's planes stay in the first cache.
pub const WORDS: usize = 32;
pub const LANES: usize = 64 * WORDS;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(align(64))]
pub struct Plane(pub [u64; WORDS]);

impl Blank for Plane {
    const BLANK: Self = Self([0; WORDS]);
}

impl Plane {
    pub(super) const FULL: Self = Self([u64::MAX; WORDS]);

    /// The members of `agents` in the block that starts with agent `first`.
    #[inline(always)]
    pub(super) fn of(agents: &AgentSet, first: usize) -> Self {
        match agents.words().get(first / 64..).and_then(<[u64]>::first_chunk) {
            Some(words) => Self(*words),
            None => Self(array::from_fn(|index| agents.word(first / 64 + index))),
        }
    }

    #[inline]
    pub(super) fn group(&self, first: usize) -> Group<'_> {
        Group::new(first / 64, &self.0)
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline]
    pub(super) fn get(&self, lane: usize) -> bool {
        self.0[lane / 64] >> (lane % 64) & 1 == 1
    }

    #[inline]
    pub(super) fn put(&mut self, lane: usize, value: bool) {
        let word = &mut self.0[lane / 64];
        *word = *word & !(1 << (lane % 64)) | u64::from(value) << (lane % 64);
    }

    pub(super) fn clear_from(&mut self, lane: usize) {
        self.0[lane / 64] &= (1 << (lane % 64)) - 1;
        self.0[lane / 64 + 1..].fill(0);
    }
}

impl BitAnd for Plane {
    type Output = Self;

    #[inline(always)]
    fn bitand(mut self, other: Self) -> Self {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own &= other);
        self
    }
}

impl BitOr for Plane {
    type Output = Self;

    #[inline(always)]
    fn bitor(mut self, other: Self) -> Self {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own |= other);
        self
    }
}

impl Not for Plane {
    type Output = Self;

    #[inline(always)]
    fn not(mut self) -> Self {
        self.0.iter_mut().for_each(|word| *word = !*word);
        self
    }
}
