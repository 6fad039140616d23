//! An update of many literals, drafted on a copy of the beliefs.

use super::Mind;
use crate::program::{DirtyBits, Program};
use crate::storage::Blank;
use crate::{Literal, Refused};

pub struct Update<P: Program> {
    next: P,
    settled: P::Places,
    dirty: DirtyBits,
    clashes: bool,
}

impl<P: Program> Update<P> {
    #[inline(always)]
    pub fn of(mind: &Mind<P>) -> Self {
        Self { next: mind.beliefs, settled: P::Places::BLANK, dirty: 0, clashes: false }
    }

    /// An addition beats a removal, so the first one settles its place.
    #[inline(always)]
    pub fn add(&mut self, mind: &Mind<P>, literal: Literal<P::Belief>) {
        let next = &mut self.next;
        let returns = const { P::HAS_NOTES }
            && literal.is_positive()
            && !next.believes(literal)
            && mind.beliefs.believes(literal);
        match next.add_once(literal, &mut self.settled) {
            Some(_) if returns => next.inherit_notes(&mind.beliefs, literal.belief()),
            Some(more) => self.dirty |= more,
            None if literal.is_positive() || P::is_open(literal.belief()) => self.clashes |= !next.believes(literal),
            None => {}
        }
    }

    #[inline(always)]
    pub fn settle(&mut self, mind: &Mind<P>) -> Result<(), Refused> {
        if self.clashes || !mind.settles(&mut self.next, self.dirty) { Err(Refused::Inconsistent) } else { Ok(()) }
    }

    /// Once it has settled.
    #[inline(always)]
    pub fn commit(&self, mind: &mut Mind<P>) {
        mind.beliefs = self.next;
        mind.drop_believed_goals(self.dirty);
    }
}
