//! Sets of small numbers, for the baselines.

/// A set of the numbers below `64 * WORDS`.
#[derive(Clone, Copy, PartialEq)]
pub struct Bits<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> Bits<WORDS> {
    /// The set with no members.
    pub const EMPTY: Self = Self([0; WORDS]);

    /// Whether `index` is a member.
    #[inline]
    pub fn get(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    /// Adds or removes `index`.
    #[inline]
    pub fn put(&mut self, index: usize, value: bool) {
        let word = &mut self.0[index / 64];
        *word = *word & !(1 << (index % 64)) | u64::from(value) << (index % 64);
    }

    /// The least member.
    #[inline]
    pub fn first(&self) -> Option<usize> {
        first(WORDS, |word| self.0[word])
    }
}

/// The least member of the set whose words `word` computes.
#[inline]
pub fn first(words: usize, word: impl Fn(usize) -> u64) -> Option<usize> {
    (0..words).map(|at| (at, word(at))).find(|it| it.1 != 0).map(|(at, bits)| at * 64 + bits.trailing_zeros() as usize)
}

/// The same, but no less than `start`.
#[inline]
pub fn first_from(start: usize, words: usize, word: impl Fn(usize) -> u64) -> Option<usize> {
    let mut mask = !0 << (start % 64);
    for at in start / 64..words {
        let bits = word(at) & mask;
        if bits != 0 {
            return Some(at * 64 + bits.trailing_zeros() as usize);
        }
        mask = !0;
    }
    None
}

/// The set bits of a word, least first.
#[inline]
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}
