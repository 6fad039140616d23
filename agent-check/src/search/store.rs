//! The set of states seen, numbered in the order in which they were found.

use crate::bits::trimmed;
use crate::{Limit, memory};

/// No state has this number.
pub(crate) const ABSENT: u32 = u32::MAX;

/// Packed states side by side, each padded to the width of the longest.
#[derive(Default)]
pub(crate) struct States {
    words: Vec<u64>,
    width: usize,
    count: usize,
}

impl States {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn get(&self, number: usize) -> &[u64] {
        &self.words[number * self.width..(number + 1) * self.width]
    }

    fn push(&mut self, state: &[u64]) {
        if state.len() > self.width {
            self.widen(state.len());
        }
        self.count += 1;
        self.words.extend_from_slice(state);
        if state.len() < self.width {
            self.words.resize(self.count * self.width, 0);
        }
    }

    fn widen(&mut self, width: usize) {
        self.words.resize(self.count * width, 0);
        for number in (0..self.count).rev() {
            self.words.copy_within(number * self.width..(number + 1) * self.width, number * width);
            self.words[number * width + self.width..(number + 1) * width].fill(0);
        }
        self.width = width;
    }
}

/// The halves of a state's hash, and its number plus one. An array, because zeroed arrays are allocated lazily.
type Slot = [u32; 3];

/// A hash table with linear probing over [`States`].
///
/// It is written out because the search lives on two things that a general table does not offer: loading the slots
/// of a whole batch at once, and a probe that is still cheap in an unoptimised build.
pub(crate) struct Store {
    pub states: States,
    slots: Box<[Slot]>,
    /// A hash shifted right by this is its first slot.
    shift: u32,
}

/// One-to-one on states of a single word, so that equal hashes prove those equal.
#[inline(always)]
pub(crate) fn hash(state: &[u64]) -> u64 {
    let (mut hash, mut left) = (0, state.len());
    while left > 0 {
        left -= 1;
        hash = (hash ^ state[left]).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        hash = (hash ^ hash >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93);
        hash ^= hash >> 32;
    }
    hash
}

impl Store {
    pub fn new() -> Self {
        Self { states: States::default(), slots: vec![[0; 3]; 1 << 6].into(), shift: 64 - 6 }
    }

    /// Reads the first slot of a hash. Many such reads in a row wait for memory together, not one after another.
    /// Safe Rust has no prefetch instruction, so the caller hands the result to `black_box`.
    #[inline(always)]
    pub fn prefetch(&self, hash: u64) -> u32 {
        let first = (hash >> self.shift) as usize;
        self.slots[first][0] ^ self.slots[(first + 1) & (self.slots.len() - 1)][2]
    }

    /// The same for the words of the state that has this hash, which a look-up compares if there are several.
    #[inline(always)]
    pub fn prefetch_state(&self, hash: u64) -> u32 {
        let mut at = (hash >> self.shift) as usize;
        while self.slots[at][2] != 0 && self.slots[at][0] != hash as u32 {
            at = (at + 1) & (self.slots.len() - 1);
        }
        self.states
            .words
            .get((self.slots[at][2] as usize).saturating_sub(1) * self.states.width)
            .map_or(0, |&word| word as u32)
    }

    /// The slot that holds a state, or the empty one where it belongs.
    #[inline(always)]
    fn probe(&self, state: &[u64], hash: u64) -> usize {
        let hash_decides = self.states.width <= 1 && state.len() <= 1;
        let mut at = (hash >> self.shift) as usize;
        loop {
            let [low, high, entry] = self.slots[at];
            let same_hash = low == hash as u32 && high == (hash >> 32) as u32;
            if entry == 0 || same_hash && (hash_decides || trimmed(self.states.get(entry as usize - 1)) == state) {
                return at;
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    /// The number of a state, or [`ABSENT`].
    #[inline(always)]
    pub fn find(&self, state: &[u64], hash: u64) -> u32 {
        self.slots[self.probe(state, hash)][2].wrapping_sub(1)
    }

    /// The number of a state, which is added if it is new.
    #[inline]
    pub fn insert(&mut self, state: &[u64], hash: u64) -> u32 {
        let at = self.probe(state, hash);
        if self.slots[at][2] != 0 {
            return self.slots[at][2] - 1;
        }
        self.states.push(state);
        self.slots[at] = [hash as u32, (hash >> 32) as u32, self.states.count as u32];
        if self.states.count > self.slots.len() / 4 * 3 {
            self.grow();
        }
        self.states.count as u32 - 1
    }

    /// Makes room for `count` more states of up to `width` words, so that [`Self::insert`] allocates nothing.
    #[inline]
    pub fn reserve(&mut self, count: usize, width: usize) -> Result<(), Limit> {
        let (states, width) = (self.states.count + count, self.states.width.max(width));
        while states > self.slots.len() / 4 * 3 {
            memory::expect(2 * size_of_val(&*self.slots))?;
            self.grow();
        }
        let more = states * width - self.states.words.len();
        memory::reserve(&mut self.states.words, more)
    }

    /// Gives a state a number by which it will never be found again.
    pub fn insert_unlisted(&mut self, state: &[u64]) {
        self.states.push(state);
    }

    #[cold]
    fn grow(&mut self) {
        let mut slots: Box<[Slot]> = vec![[0; 3]; self.slots.len() * 2].into();
        self.shift -= 1;
        for &slot in &self.slots {
            if slot[2] != 0 {
                let mut at = (((slot[1] as u64) << 32 | slot[0] as u64) >> self.shift) as usize;
                while slots[at][2] != 0 {
                    at = (at + 1) & (slots.len() - 1);
                }
                slots[at] = slot;
            }
        }
        self.slots = slots;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn states_with_one_hash_stay_apart() {
        // The second word undoes what the first did to the hash.
        let (short, long) = ([5], [5 ^ hash(&[9]), 9]);
        assert_eq!(hash(&short), hash(&long));
        for (first, second) in [(&short[..], &long[..]), (&long, &short)] {
            let mut store = Store::new();
            assert_eq!(store.insert(first, hash(first)), 0);
            assert_eq!(store.find(second, hash(second)), ABSENT);
            assert_eq!(store.insert(second, hash(second)), 1);
            assert_eq!(store.find(first, hash(first)), 0);
        }
    }

    #[test]
    fn numbers_survive_growing_and_widening() {
        let state = |number: u64| vec![number; number.div_ceil(400) as usize];
        let mut store = Store::new();
        for _ in 0..2 {
            for number in 0..2000 {
                assert_eq!(store.insert(&state(number), hash(&state(number))), number as u32);
            }
        }
        assert!((0..2000).all(|number| trimmed(store.states.get(number as usize)) == state(number)));
    }
}
