//! The atoms that a search has found and not yet looked at.

use super::{BitSet, Blank, SparseBits};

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
