//! Tables that are not bit vectors: `one` places, sparse constant facts, and the counters and ranks of views.

use super::{Blank, Word};

/// For each key, the position of its one value; `W::MAX` where it has none.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Places<W, const N: usize>(pub [W; N]);

impl<W: Word, const N: usize> Blank for Places<W, N> {
    const BLANK: Self = Self([W::MAX; N]);
}

impl<W: Word, const N: usize> Places<W, N> {
    #[inline(always)]
    pub fn get(&self, key: usize) -> usize {
        if key < N { self.0[key] } else { W::MAX }.as_usize()
    }

    #[inline(always)]
    pub fn put(&mut self, key: usize, position: usize) {
        if key < N {
            self.0[key] = W::from_usize(position);
        }
    }

    /// A bit for each of the 64 keys from `first` on that has a value.
    #[inline]
    pub fn filled(&self, first: usize) -> u64 {
        let places = self.0.iter().skip(first).take(64);
        places.rev().fold(0, |filled, &place| filled << 1 | u64::from(place != W::MAX))
    }

    #[inline(always)]
    pub fn clear(&mut self, key: usize) {
        self.put(key, usize::MAX);
    }
}

/// A constant list for each key.
pub struct Lists<T: 'static> {
    /// Where each list starts, and where the last one ends.
    pub starts: &'static [u32],
    pub items: &'static [T],
}

impl<T> Lists<T> {
    pub const NONE: Self = Self { starts: &[], items: &[] };

    #[inline(always)]
    pub fn get(&self, key: usize) -> &'static [T] {
        self.items.get(span(self.starts, key)).unwrap_or(&[])
    }

    pub fn count(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }
}

/// The `key`th stretch between `starts`.
#[inline(always)]
pub fn span(starts: &[u32], key: usize) -> core::ops::Range<usize> {
    match starts.get(key..) {
        Some([start, end, ..]) => *start as usize..*end as usize,
        _ => 0..0,
    }
}

/// Constant lists for a few keys out of very many.
pub struct KeyedLists<T: 'static> {
    /// Ascending.
    pub keys: &'static [u64],
    pub lists: Lists<T>,
}

impl<T> KeyedLists<T> {
    #[inline]
    pub fn get(&self, key: u64) -> &'static [T] {
        self.keys.binary_search(&key).map_or(&[], |index| self.lists.get(index))
    }
}

/// A value that stands `count` times in a row.
pub struct Repeat<T> {
    pub value: T,
    pub count: usize,
}

/// An array from its runs of equal values, which keeps the generated text short.
pub const fn expand_runs<T: Copy, const N: usize>(most: T, runs: &[Repeat<T>]) -> [T; N] {
    let mut array = [most; N];
    let (mut run, mut filled) = (0, 0);
    while run < runs.len() {
        let end = filled + runs[run].count;
        while filled < end && filled < N {
            array[filled] = runs[run].value;
            filled += 1;
        }
        run += 1;
    }
    array
}

/// For each key, in how many ways a condition holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Counts<W, const N: usize>(pub [W; N]);

impl<W: Word, const N: usize> Blank for Counts<W, N> {
    const BLANK: Self = Self([W::BLANK; N]);
}

impl<W: Word, const N: usize> Counts<W, N> {
    #[inline(always)]
    pub fn get(&self, key: usize) -> u64 {
        self.0.get(key).map_or(0, |count| count.widen())
    }

    /// Counts `step` ways more. Returns whether any is left.
    #[inline(always)]
    pub fn count(&mut self, key: usize, step: i64) -> bool {
        self.0.get_mut(key).is_some_and(|count| {
            *count = W::truncate(count.widen().wrapping_add_signed(step));
            *count != W::BLANK
        })
    }
}

/// A tournament tree, for the least of `N / 2` numbers. `N` is a power of two, and `W::MAX` stands for none.
///
/// Invariant: node `n` is the lesser of nodes `2n` and `2n + 1`. The numbers are the second half, and the root is node 1.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Tournament<W, const N: usize>(pub [W; N]);

impl<W: Word, const N: usize> Blank for Tournament<W, N> {
    const BLANK: Self = Self([W::MAX; N]);
}

impl<W: Word, const N: usize> Tournament<W, N> {
    #[inline(always)]
    pub fn least(&self) -> W {
        self.0[1 % N]
    }

    /// It plays every round: to stop early would be a branch that the processor cannot predict.
    #[inline(always)]
    pub fn put(&mut self, key: usize, mut number: W) {
        let mut node = N / 2 + key % (N / 2);
        self.0[node] = number;
        for _ in 1..N.trailing_zeros() {
            number = number.min(self.0[(node ^ 1) % N]);
            node /= 2;
            self.0[node % N] = number;
        }
    }
}
