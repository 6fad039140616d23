//! Listing what is believed, a word of atoms at a time.

use crate::Literal;
use crate::program::BeliefBase;
use crate::storage::Ones;
use crate::text::schema::Symbol;

/// The true closed atoms and the believed open literals, as declared.
#[inline]
pub fn believed_literals<P: BeliefBase>(beliefs: &P) -> impl Iterator<Item = Literal<P::Belief>> {
    Believed { beliefs, symbol: 0, words: 0, positions: Ones(0) }
}

struct Believed<'a, P> {
    beliefs: &'a P,
    symbol: usize,
    /// How many words of this predicate's positions have been read, and what is left of the last.
    words: usize,
    positions: Ones<u64>,
}

impl<P: BeliefBase> Believed<'_, P> {
    const SYMBOLS: usize = P::Belief::SIGNATURES.len();

    /// Folds what is left of a predicate.
    #[inline(always)]
    fn fold_symbol<B>(&mut self, symbol: usize, mut sum: B, add: &mut impl FnMut(B, Literal<P::Belief>) -> B) -> B {
        if symbol < self.symbol {
            return sum;
        }
        let (mut words, mut positions) = (core::mem::take(&mut self.words), core::mem::take(&mut self.positions.0));
        loop {
            for bit in Ones(positions) {
                if let Some(literal) = self.beliefs.literal_at(symbol, (words - 1) * 64 + bit as usize) {
                    sum = add(sum, literal);
                }
            }
            let Some(word) = self.beliefs.believed_positions(symbol, words) else { return sum };
            (words, positions) = (words + 1, word);
        }
    }
}

impl<P: BeliefBase> Iterator for Believed<'_, P> {
    type Item = Literal<P::Belief>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(bit) = self.positions.next() {
                return self.beliefs.literal_at(self.symbol, (self.words - 1) * 64 + bit as usize);
            }
            match self.beliefs.believed_positions(self.symbol, self.words) {
                Some(word) => (self.words, self.positions) = (self.words + 1, Ones(word)),
                None if self.symbol + 1 < Self::SYMBOLS => (self.symbol, self.words) = (self.symbol + 1, 0),
                None => return None,
            }
        }
    }

    /// The first predicates get a loop each, in which rustc knows the variant.
    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(mut self, mut sum: B, mut add: F) -> B {
        macro_rules! unrolled {
            ($($symbol:literal)*) => {$(
                if const { $symbol < Self::SYMBOLS } {
                    sum = self.fold_symbol($symbol, sum, &mut add);
                }
            )*};
        }
        unrolled!(0 1 2 3 4 5 6 7);
        (8..Self::SYMBOLS).fold(sum, |sum, symbol| self.fold_symbol(symbol, sum, &mut add))
    }
}
