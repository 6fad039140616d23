//! Bit vectors.

use super::{Blank, Ones, Word, bits_below};
use crate::private::HAS_ROOM_FOR_TABLES;

/// Bits past the end read as zero and ignore writes.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Bits<W, const N: usize>(pub [W; N]);

impl<W: Word, const N: usize> Blank for Bits<W, N> {
    const BLANK: Self = Self([W::BLANK; N]);
}

impl<W: Word, const N: usize> Bits<W, N> {
    #[inline(always)]
    pub fn word(&self, index: usize) -> W {
        if index < N { self.0[index] } else { W::BLANK }
    }

    /// Clears the bits of a word that are not in `keep`, then sets those in `set`.
    #[inline(always)]
    pub fn mask_word(&mut self, index: usize, keep: u64, set: u64) {
        if index < N {
            self.0[index] = self.0[index] & W::truncate(keep) | W::truncate(set);
        }
    }

    /// The bits from `start` to the end of its word.
    #[inline(always)]
    pub fn slice<Out: Word>(&self, start: usize) -> Out {
        Out::truncate((self.word(start / W::BITS) >> (start % W::BITS)).widen())
    }

    /// Clears `len` bits from `start`.
    #[inline(always)]
    pub fn clear_range(&mut self, start: usize, len: usize) {
        let end = start + len;
        for index in start / W::BITS..end.div_ceil(W::BITS).min(N) {
            let below = |bit: usize| bits_below::<W>(bit as i64 - (index * W::BITS) as i64);
            self.0[index] = self.0[index] & (below(start) | !below(end));
        }
    }

    /// Gives `value` to the bit `start + n` for each bit `n` of `row`.
    #[inline(always)]
    pub fn put_row(&mut self, start: usize, row: u64, value: bool) {
        let mut done = 0;
        while done < 64 && (start + done) / W::BITS < N {
            let (index, shift) = ((start + done) / W::BITS, (start + done) % W::BITS);
            let bits = W::truncate(row >> done << shift);
            self.0[index] = if value { self.0[index] | bits } else { self.0[index] & !bits };
            done += W::BITS - shift;
        }
    }

    /// Sets a bit if `value` is true, without a branch on that. `None` if it was set before.
    #[inline(always)]
    pub fn claim(&mut self, index: usize, value: bool) -> Option<()> {
        let word = self.0.get_mut(index / W::BITS).filter(|word| **word >> (index % W::BITS) & W::ONE == W::BLANK)?;
        *word = *word | W::truncate(value.into()) << (index % W::BITS);
        Some(())
    }

    /// Whether a row has a set bit. It lies within a word, or fills whole ones.
    #[inline(always)]
    pub fn any_in_row(&self, start: usize, len: usize) -> bool {
        if len < W::BITS {
            return self.slice::<W>(start) & !(W::MAX << len) != W::BLANK;
        }
        (0..len / W::BITS).any(|index| self.word(start / W::BITS + index) != W::BLANK)
    }
}

/// A set of small numbers.
pub trait BitSet: Blank + Ord {
    /// How many numbers it has room for.
    const ROOM: usize;
    /// Whether to find members by trying every number, which takes less code than counting zeros.
    const IS_SCANNED: bool = !HAS_ROOM_FOR_TABLES && Self::ROOM <= 32;

    fn get(&self, index: usize) -> bool;
    fn put(&mut self, index: usize, value: bool);
    /// The least member that is `from` or more.
    fn next_from(&self, from: usize) -> Option<usize>;
    fn is_empty(&self) -> bool;
    /// As many bits from `start` as `Out` holds.
    fn window<Out: Word>(&self, start: usize) -> Out;

    #[inline]
    fn members(&self) -> impl Iterator<Item = usize> {
        self.members_below(Self::ROOM)
    }

    /// Stops at the first member that fails `test`.
    #[inline(always)]
    fn all(&self, test: impl FnMut(usize) -> bool) -> bool {
        self.members().all(test)
    }

    /// The members, all of which are known to be below `end`.
    #[inline]
    fn members_below(&self, end: usize) -> impl Iterator<Item = usize> {
        let mut rest = 0..end;
        core::iter::from_fn(move || match Self::IS_SCANNED {
            true => rest.find(|&index| self.get(index)),
            false => self.next_from(rest.start).inspect(|member| rest.start = member + 1),
        })
    }
}

impl<W: Word, const N: usize> BitSet for Bits<W, N> {
    const ROOM: usize = N * W::BITS;

    #[inline(always)]
    fn get(&self, index: usize) -> bool {
        (self.word(index / W::BITS) >> (index % W::BITS)) & W::ONE != W::BLANK
    }

    #[inline(always)]
    fn put(&mut self, index: usize, value: bool) {
        let (word, bit) = (index / W::BITS, index % W::BITS);
        if word < N {
            self.0[word] = self.0[word] & !(W::ONE << bit) | W::truncate(value as u64) << bit;
        }
    }

    #[inline]
    fn next_from(&self, from: usize) -> Option<usize> {
        let mut index = from / W::BITS;
        let mut word = self.word(index) & W::MAX << (from % W::BITS);
        while word == W::BLANK {
            index += 1;
            word = *self.0.get(index)?;
        }
        Some(index * W::BITS + word.lowest_one() as usize)
    }

    #[inline(always)]
    fn all(&self, mut test: impl FnMut(usize) -> bool) -> bool {
        for (index, &word) in self.0.iter().enumerate() {
            for bit in Ones(word) {
                if !test(index * W::BITS + bit as usize) {
                    return false;
                }
            }
        }
        true
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == W::BLANK)
    }

    #[inline]
    fn window<Out: Word>(&self, start: usize) -> Out {
        let mut bits = self.slice::<Out>(start);
        let mut filled = W::BITS - start % W::BITS;
        while filled < Out::BITS {
            bits = bits | self.slice::<Out>(start + filled) << filled;
            filled += W::BITS;
        }
        bits
    }
}

/// Bits with a summary of the words that are not zero, so that finding a member skips the empty stretches.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SparseBits<const N: usize, const SUMMARY: usize> {
    bits: Bits<u64, N>,
    summary: Bits<u64, SUMMARY>,
}

impl<const N: usize, const SUMMARY: usize> SparseBits<N, SUMMARY> {
    pub const fn new(bits: Bits<u64, N>) -> Self {
        let mut summary = [0; SUMMARY];
        let mut index = 0;
        while index < N && index / 64 < SUMMARY {
            summary[index / 64] |= ((bits.0[index] != 0) as u64) << (index % 64);
            index += 1;
        }
        Self { bits, summary: Bits(summary) }
    }

    /// Removes and returns the least member.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<usize> {
        let index = self.summary.next_from(0)?;
        let word = self.bits.0.get_mut(index)?;
        let member = index * 64 + word.trailing_zeros() as usize;
        *word = word.without_lowest_one();
        self.summary.put(index, *word != 0);
        Some(member)
    }
}

impl<const N: usize, const SUMMARY: usize> core::ops::Deref for SparseBits<N, SUMMARY> {
    type Target = Bits<u64, N>;

    #[inline(always)]
    fn deref(&self) -> &Bits<u64, N> {
        &self.bits
    }
}

impl<const N: usize, const SUMMARY: usize> Blank for SparseBits<N, SUMMARY> {
    const BLANK: Self = Self { bits: Bits::BLANK, summary: Bits::BLANK };
}

impl<const N: usize, const SUMMARY: usize> BitSet for SparseBits<N, SUMMARY> {
    const ROOM: usize = N * 64;

    #[inline(always)]
    fn get(&self, index: usize) -> bool {
        self.bits.get(index)
    }

    #[inline(always)]
    fn put(&mut self, index: usize, value: bool) {
        self.bits.put(index, value);
        self.summary.put(index / 64, value || self.bits.word(index / 64) != 0);
    }

    #[inline]
    fn next_from(&self, from: usize) -> Option<usize> {
        let rest = self.bits.word(from / 64) >> (from % 64);
        if rest != 0 {
            return Some(from + rest.trailing_zeros() as usize);
        }
        let index = self.summary.next_from(from / 64 + 1)?;
        Some(index * 64 + self.bits.word(index).trailing_zeros() as usize)
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.summary.is_empty()
    }

    #[inline(always)]
    fn window<Out: Word>(&self, start: usize) -> Out {
        self.bits.window(start)
    }
}
