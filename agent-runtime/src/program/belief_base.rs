//! The beliefs, as the host reads and writes them.

use crate::Literal;
use crate::storage::{BitSet, Blank};
use crate::text::schema::{Parts, Symbol};

/// What an update may have changed: a bit for each predicate's gains and one for its losses. Predicates may share bits.
pub type DirtyBits = u64;

#[inline(always)]
pub const fn dirtied_by(predicate: usize, gains: bool) -> DirtyBits {
    1 << ((2 * predicate + gains as usize) % 64)
}

/// For what watches changes, these count as two more.
pub const GOALS_CHANGED: DirtyBits = 1 << 63;
pub const ACTION_ENDED: DirtyBits = 1 << 62;

pub trait BeliefBase: Blank {
    type Belief: Symbol;
    /// A bit for each `one` place, and for each other belief.
    type Places: BitSet;

    const INITIAL: Self;
    /// The changes after which [`Self::settle`] may find a contradiction.
    const CONSTRAINED: DirtyBits = 0;
    /// Whether [`Self::hold`] is there to be used.
    const SETTLES_IN_PLACE: bool = false;
    /// Whether [`Self::inherit_notes`] is there to be used.
    const HAS_NOTES: bool = false;

    fn believes(&self, literal: Literal<Self::Belief>) -> bool;
    /// As `believes`, for an atom by its number: `None` if neither it nor its negation is believed.
    fn believed_value(&self, atom: u32) -> Option<bool>;
    fn is_open(belief: Self::Belief) -> bool;
    /// Whether another value fills the `one` place of `belief`.
    fn has_rival(&self, belief: Self::Belief) -> bool;
    /// The effect `+literal`.
    fn add(&mut self, literal: Literal<Self::Belief>) -> DirtyBits;
    /// The same, unless the literal's place is `settled`. Adding an atom or an open literal settles it.
    fn add_once(&mut self, literal: Literal<Self::Belief>, settled: &mut Self::Places) -> Option<DirtyBits>;
    /// Neither the belief nor, if it is open, its negation is held any more.
    fn forget(&mut self, belief: Self::Belief) -> DirtyBits;

    /// Makes an atom that was removed and added in one update no newer than it was `before`.
    #[inline(always)]
    fn inherit_notes(&mut self, _before: &Self, _belief: Self::Belief) {}

    /// Whether `+literal` keeps the laws. `None` where that takes inference.
    #[inline(always)]
    fn admits(&self, _literal: Literal<Self::Belief>) -> Option<bool> {
        Some(true)
    }

    /// A number that only the values of one `one` place share. It is below the room of [`Self::Places`].
    fn place(belief: Self::Belief) -> usize;

    /// Whether a law or a sentence reads the belief.
    #[inline(always)]
    fn is_constrained(_belief: Self::Belief) -> bool {
        false
    }

    /// 64 of the positions of a predicate, with a bit for each at which a literal is believed. `None` past the last.
    fn believed_positions(&self, symbol: usize, word: usize) -> Option<u64>;
    fn literal_at(&self, symbol: usize, position: usize) -> Option<Literal<Self::Belief>>;

    /// What is believed of a predicate without arguments.
    #[inline]
    fn lone_literal(&self, symbol: usize) -> Option<Literal<Self::Belief>> {
        let belief = Self::Belief::join(Parts { symbol, arguments: Self::Belief::NO_ARGUMENTS })?;
        let holds = |positive| Some(Literal::new(belief, positive)).filter(|&it| self.believes(it));
        holds(true).or_else(|| holds(false).filter(|_| Self::is_open(belief)))
    }

    /// Works out all that follows from the atoms and sentences, whatever was there. False if they are inconsistent.
    #[inline(always)]
    fn refresh(&mut self) -> bool {
        self.reindex();
        self.derive(DirtyBits::MAX);
        self.settle(&Self::INITIAL, DirtyBits::MAX)
    }

    /// Works out every index from the atoms. What is entailed becomes what it was at first.
    #[inline(always)]
    fn reindex(&mut self) {}

    /// Brings the stored derived predicates up to date.
    #[inline(always)]
    fn derive(&mut self, _dirty: DirtyBits) {}

    /// Works out what the laws and sentences now entail. False if the beliefs are inconsistent.
    #[inline(always)]
    fn settle(&mut self, _before: &Self, _dirty: DirtyBits) -> bool {
        true
    }

    /// Holds or forgets an open belief, and settles without a copy. `None`, with nothing changed, if inconsistent.
    #[inline(always)]
    fn hold(&mut self, _belief: Self::Belief, _value: Option<bool>) -> Option<DirtyBits> {
        None
    }
}
