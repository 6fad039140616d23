//! One bit of each agent in a block, and numbers as several such planes, the lowest bit first.

use crate::{AgentSet, Group};
use dribble_agent_runtime::private::Blank;
use std::array;
use std::ops::{BitAnd, BitOr, BitXor, Not};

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

    #[inline(always)]
    pub(super) fn all(value: bool) -> Self {
        Self([0_u64.wrapping_sub(value.into()); WORDS])
    }

    /// The members of `agents` in the block that starts with agent `first`.
    #[inline(always)]
    pub(super) fn of(agents: &AgentSet, first: usize) -> Self {
        match agents.words().get(first / 64..).and_then(<[u64]>::first_chunk) {
            Some(words) => Self(*words),
            None => Self(array::from_fn(|index| agents.word(first / 64 + index))),
        }
    }

    #[inline]
    pub(crate) fn group(&self, first: usize) -> Group<'_> {
        Group::new(first / 64, &self.0)
    }

    /// Where any agent is in it, most often many are: the first word tells.
    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.0[0] == 0 && self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline]
    pub(crate) fn first(&self) -> Option<usize> {
        let at = self.0.iter().position(|&word| word != 0)?;
        Some(64 * at + self.0[at].trailing_zeros() as usize)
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

    /// Each word anew, from its number and itself. In a hot loop, this makes better vector code than the operators do.
    #[inline(always)]
    pub(super) fn update(&mut self, new: impl Fn(usize, u64) -> u64) {
        for word in 0..WORDS {
            self.0[word] = new(word, self.0[word]);
        }
    }

    /// Takes the bits of `new` in the lanes of `lanes`.
    #[inline(always)]
    pub(super) fn merge(&mut self, new: &Self, lanes: &Self) {
        self.update(|word, own| own ^ (own ^ new.0[word]) & lanes.0[word]);
    }

    /// Leaves the lanes in which `other` has this bit.
    #[inline(never)]
    fn retain(&mut self, other: &Self, bit: bool) {
        let flipped = u64::from(bit).wrapping_sub(1);
        self.update(|word, own| own & (other.0[word] ^ flipped));
    }

    #[inline]
    pub(super) fn clear_from(&mut self, lane: usize) {
        if let Some((word, rest)) = self.0.get_mut(lane / 64..).and_then(<[u64]>::split_first_mut) {
            *word &= (1 << (lane % 64)) - 1;
            rest.fill(0);
        }
    }
}

macro_rules! operators {
    ($($trait:ident::$method:ident),*) => {$(
        impl $trait for Plane {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                for word in 0..WORDS {
                    self.0[word] = self.0[word].$method(other.0[word]);
                }
                self
            }
        }
    )*};
}
operators!(BitAnd::bitand, BitOr::bitor, BitXor::bitxor);

impl Not for Plane {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self ^ Self::FULL
    }
}

#[inline]
pub fn number_in<'a>(planes: impl DoubleEndedIterator<Item = &'a Plane>, lane: usize) -> u64 {
    planes.rev().fold(0, |number, plane| number << 1 | u64::from(plane.get(lane)))
}

/// With this number in every lane.
#[inline]
pub fn broadcast(planes: &mut [Plane], number: u64) {
    planes.iter_mut().zip(0..).for_each(|(plane, bit)| *plane = Plane::all(number >> bit & 1 == 1));
}

/// Those of `lanes` that have this number.
#[inline(always)]
pub fn equal_to(planes: &[Plane], number: u64, mut lanes: Plane) -> Plane {
    planes.iter().enumerate().for_each(|(bit, plane)| lanes.retain(plane, number >> bit & 1 == 1));
    lanes
}

/// The lanes that have a greater number.
#[inline(always)]
pub fn greater_than(planes: &[Plane], number: u64) -> Plane {
    let mut greater = Plane::BLANK;
    for (bit, &plane) in planes.iter().enumerate() {
        greater = if number >> bit & 1 == 1 { plane & greater } else { plane | greater };
    }
    greater
}

/// Groups `lanes` by what the planes hold, and visits each group with the first of its lanes.
#[inline]
pub fn for_each_value(lanes: &Plane, planes: &[Plane], mut visit: impl FnMut(usize, &Plane)) {
    let mut left = *lanes;
    while let Some(first) = left.first() {
        let mut alike = left;
        planes.iter().for_each(|plane| alike.retain(plane, plane.get(first)));
        visit(first, &alike);
        left.retain(&alike, false);
    }
}
