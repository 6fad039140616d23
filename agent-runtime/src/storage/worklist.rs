//! The atoms that a search has found and not yet looked at.

use super::{BitSet, Bits, Blank, SparseBits};

/// With `QUEUE` 0 it takes a bit for each atom. Else it is faster, and takes two bytes for each of `QUEUE` atoms.
pub struct Worklist<const QUEUE: usize, const WORDS: usize, const SUMMARY: usize> {
    queue: [u16; QUEUE],
    taken: usize,
    given: usize,
    set: SparseBits<WORDS, SUMMARY>,
}

impl<const QUEUE: usize, const WORDS: usize, const SUMMARY: usize> Worklist<QUEUE, WORDS, SUMMARY> {
    pub const EMPTY: Self = Self { queue: [0; QUEUE], taken: 0, given: 0, set: SparseBits::BLANK };

    /// No atom is pushed twice.
    #[inline(always)]
    pub fn push(&mut self, atom: usize) {
        if QUEUE == 0 {
            self.set.put(atom, true);
        } else if let Some(slot) = self.queue.get_mut(self.given) {
            *slot = atom as u16;
            self.given += 1;
        }
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<usize> {
        if QUEUE == 0 {
            return self.set.pop();
        }
        let atom = self.queue.get(self.taken).filter(|_| self.taken < self.given)?;
        self.taken += 1;
        // The remainder changes nothing, but spares the caller its bounds checks.
        Some(usize::from(*atom) % QUEUE.next_power_of_two())
    }
}

/// A set of atoms that is filled and emptied a word at a time. With `SUMMARY` 0, its few words are scanned.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct AtomSet<const WORDS: usize, const SUMMARY: usize> {
    words: [u64; WORDS],
    /// The words that are not zero.
    summary: Bits<u64, SUMMARY>,
}

impl<const WORDS: usize, const SUMMARY: usize> Blank for AtomSet<WORDS, SUMMARY> {
    const BLANK: Self = Self { words: [0; WORDS], summary: Bits::BLANK };
}

/// Somewhere to put the atoms that a search finds.
pub trait Gather {
    /// A word past the end is ignored.
    fn merge_word(&mut self, index: usize, bits: u64);

    #[inline(always)]
    fn insert(&mut self, atom: usize) {
        self.merge_word(atom / 64, 1 << (atom % 64));
    }

    /// Adds the atom `start + position` for each set bit. `start` may have wrapped below zero.
    #[inline(always)]
    fn merge(&mut self, start: usize, bits: u64) {
        let shift = start % 64;
        self.merge_word(start / 64, bits << shift);
        if shift != 0 {
            self.merge_word(start.wrapping_add(64) / 64, bits >> (64 - shift));
        }
    }
}

impl<const WORDS: usize, const SUMMARY: usize> Gather for AtomSet<WORDS, SUMMARY> {
    #[inline(always)]
    fn merge_word(&mut self, index: usize, bits: u64) {
        if index < WORDS {
            self.words[index] |= bits;
            self.summary.mask_word(index / 64, u64::MAX, u64::from(bits != 0) << (index % 64));
        }
    }
}

impl<const WORDS: usize, const SUMMARY: usize> AtomSet<WORDS, SUMMARY> {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        let words: &[u64] = if SUMMARY == 0 { &self.words } else { &self.summary.0 };
        words.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline(always)]
    pub fn bits(&self) -> Bits<u64, WORDS> {
        Bits(self.words)
    }

    /// Removes the first word that has members, and returns its number and its bits.
    #[inline(always)]
    pub fn pop_word(&mut self) -> Option<(usize, u64)> {
        if SUMMARY > 0 {
            return self.take(self.summary.next_from(0)?);
        }
        if self.is_empty() {
            return None;
        }
        // No branch depends on which word it is, which a processor cannot predict.
        let (index, _) = self.words.iter().take(WORDS - 1).fold((0, true), |(index, all_zero), &word| {
            let all_zero = all_zero & (word == 0);
            (index + usize::from(all_zero), all_zero)
        });
        self.take(index)
    }

    #[inline(always)]
    fn take(&mut self, index: usize) -> Option<(usize, u64)> {
        self.summary.put(index, false);
        Some((index, core::mem::take(self.words.get_mut(index)?)))
    }
}

/// The atoms that a flood fill has reached, and those of them that it has yet to leave.
pub struct Frontier<const WORDS: usize, const SUMMARY: usize> {
    pub seen: Bits<u64, WORDS>,
    waiting: AtomSet<WORDS, SUMMARY>,
    /// Words are taken in sweeps, so that a far atom is reached without finishing all the near ones first.
    last: usize,
}

impl<const WORDS: usize, const SUMMARY: usize> Gather for Frontier<WORDS, SUMMARY> {
    #[inline(always)]
    fn merge_word(&mut self, index: usize, bits: u64) {
        self.waiting.merge_word(index, bits & !self.seen.word(index));
        self.see(index, bits);
    }
}

impl<const WORDS: usize, const SUMMARY: usize> Frontier<WORDS, SUMMARY> {
    pub const EMPTY: Self = Self { seen: Bits::BLANK, waiting: AtomSet::BLANK, last: 0 };

    /// Notes atoms that need no turn of their own.
    #[inline(always)]
    pub fn see(&mut self, index: usize, bits: u64) {
        self.seen.mask_word(index, u64::MAX, bits);
    }

    /// As [`AtomSet::pop_word`], from where the last one was found.
    #[inline(always)]
    pub fn pop_word(&mut self) -> Option<(usize, u64)> {
        if SUMMARY == 0 {
            return self.waiting.pop_word();
        }
        let summary = &self.waiting.summary;
        self.last = summary.next_from(self.last).or_else(|| summary.next_from(0))?;
        self.waiting.take(self.last)
    }
}
