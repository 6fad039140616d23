//! Unsigned integers of the width that the compiler picks.

use super::Blank;
use crate::private::HAS_ROOM_FOR_TABLES;
use core::ops::{BitAnd, BitOr, Index, Not, Shl, Shr};

pub trait Word:
    Blank
    + Ord
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + Not<Output = Self>
    + Shl<usize, Output = Self>
    + Shr<usize, Output = Self>
{
    const BITS: usize;
    const ONE: Self;
    const MAX: Self;

    fn widen(self) -> u64;
    fn truncate(value: u64) -> Self;
    fn lowest_one(self) -> u32;
    fn without_lowest_one(self) -> Self;

    #[inline(always)]
    fn from_usize(value: usize) -> Self {
        Self::truncate(value as u64)
    }

    #[inline(always)]
    fn as_usize(self) -> usize {
        self.widen() as usize
    }
}

#[inline(always)]
fn lowest_of_byte(byte: u8) -> u32 {
    let mut position = 0;
    while (u32::from(byte) | 0x100) >> position & 1 == 0 {
        position += 1;
    }
    position
}

macro_rules! words {
    ($($word:ty),*) => {$(
        impl Blank for $word {
            const BLANK: Self = 0;
        }

        impl Word for $word {
            const BITS: usize = <$word>::BITS as usize;
            const ONE: Self = 1;
            const MAX: Self = <$word>::MAX;

            #[inline(always)]
            fn widen(self) -> u64 {
                self as u64
            }

            #[inline(always)]
            fn truncate(value: u64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn lowest_one(self) -> u32 {
                // A Cortex-M0 cannot count zeros, and rustc's stand-in brings a table for each function.
                if HAS_ROOM_FOR_TABLES || <$word>::BITS > 8 { self.trailing_zeros() } else { lowest_of_byte(self as u8) }
            }

            #[inline(always)]
            fn without_lowest_one(self) -> Self {
                self & self.wrapping_sub(1)
            }
        }
    )*};
}
words!(u8, u16, u32, u64);

/// An array of words whose length is the program's: the values of a rule's variables, say.
pub trait Tuple: Blank + Ord {
    const LEN: usize;
    /// As many items, of 64 bits.
    type Wide: Tuple + Index<usize, Output = u64>;

    /// Zero past the end.
    fn item(&self, index: usize) -> u64;
    fn set_item(&mut self, index: usize, value: u64);

    /// The same items at another width.
    #[inline(always)]
    fn convert<Out: Tuple>(&self) -> Out {
        let (mut out, mut index) = (Out::BLANK, 0);
        while index < Self::LEN {
            out.set_item(index, self.item(index));
            index += 1;
        }
        out
    }
}

impl<W: Word, const N: usize> Tuple for [W; N] {
    const LEN: usize = N;
    type Wide = [u64; N];

    #[inline(always)]
    fn item(&self, index: usize) -> u64 {
        if index < N { self[index].widen() } else { 0 }
    }

    #[inline(always)]
    fn set_item(&mut self, index: usize, value: u64) {
        if index < N {
            self[index] = W::truncate(value);
        }
    }
}

/// The positions of a word's set bits, lowest first.
pub struct Ones<W>(pub W);

impl<W: Word> Iterator for Ones<W> {
    type Item = u32;

    #[inline(always)]
    fn next(&mut self) -> Option<u32> {
        if self.0 == W::BLANK {
            return None;
        }
        let position = self.0.lowest_one();
        self.0 = self.0.without_lowest_one();
        Some(position)
    }
}

impl<W: Word> DoubleEndedIterator for Ones<W> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<u32> {
        let position = self.0.widen().checked_ilog2()?;
        self.0 = W::truncate(self.0.widen() ^ (1 << position));
        Some(position)
    }
}

/// The word with bit `position` alone, if it has such a bit.
#[inline(always)]
pub fn only_bit<W: Word>(position: i64) -> W {
    if (position as u64) < W::BITS as u64 { W::ONE << position as usize } else { W::BLANK }
}

/// The word with all bits below `position`.
#[inline(always)]
pub fn bits_below<W: Word>(position: i64) -> W {
    if position >= W::BITS as i64 { W::MAX } else { !(W::MAX << position.max(0) as usize) }
}

#[inline(always)]
pub fn all_bits_if<W: Word>(condition: bool) -> W {
    if condition { W::MAX } else { W::BLANK }
}

/// Each of `values` once, least first.
#[inline]
pub fn ascending<T: Copy + Ord, const N: usize>(values: [T; N]) -> impl Iterator<Item = T> {
    let after = move |last: Option<T>| values.into_iter().filter(|&value| Some(value) > last).min();
    core::iter::successors(after(None), move |&last| after(Some(last)))
}

/// `offset` as an index below `size`. The caller tests the range apart, so any index serves if it is outside.
#[inline(always)]
pub fn index_below(offset: i64, size: usize) -> usize {
    if (offset as u64) < size as u64 { offset as usize } else { 0 }
}
