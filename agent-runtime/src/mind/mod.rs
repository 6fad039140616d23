//! The mental state: beliefs and goals, and the changes that keep them in step.

mod percepts;
mod steps;

pub use steps::Rehearsal;

use crate::Refused;
use crate::goals::{GoalSlots, Goals};
use crate::program::{DirtyBits, Program};
use crate::storage::{clone_in_place, out_of_line};

#[derive(PartialEq, Eq, Hash)]
pub struct Mind<P: Program> {
    pub beliefs: P,
    pub goals: Goals<P>,
}

clone_in_place!([P: Program] Mind<P>, goals, beliefs);

impl<P: Program> Mind<P> {
    pub const INITIAL: Self = Self { beliefs: P::INITIAL, goals: Goals::INITIAL };

    /// What follows writes that are known to keep the laws, and that touched no more than `dirty`.
    #[inline(always)]
    pub fn commit(&mut self, dirty: DirtyBits) {
        self.beliefs.derive(dirty);
        self.drop_believed_goals(dirty);
    }

    /// Makes a change whose consistency takes inference, unless it has none. `write` tells what it touched.
    #[inline(always)]
    pub fn try_change(&mut self, write: impl FnOnce(&mut P) -> DirtyBits) -> Result<(), Refused> {
        let mut next = self.beliefs;
        let dirty = write(&mut next);
        if !self.settles(&mut next, dirty) {
            return Err(Refused::Inconsistent);
        }
        self.beliefs = next;
        self.drop_believed_goals(dirty);
        Ok(())
    }

    /// Works out what follows from `next`, a changed copy of the beliefs. False if it is inconsistent.
    #[inline(always)]
    fn settles(&self, next: &mut P, dirty: DirtyBits) -> bool {
        next.derive(dirty);
        dirty & P::CONSTRAINED == 0 || next.settle(&self.beliefs, dirty)
    }

    /// Blind commitment: a goal goes at the moment it is believed, and not before.
    #[inline(always)]
    pub fn drop_believed_goals(&mut self, dirty: DirtyBits) {
        self.beliefs.drop_believed_items(&mut self.goals, dirty);
        if !self.goals.adopted.is_woken_by(dirty) {
        } else if const { P::EXPECTS_GOALS } {
            self.drop_woken_goals();
        } else {
            out_of_line(self, Self::drop_woken_goals);
        }
    }

    #[inline]
    fn drop_woken_goals(&mut self) {
        self.goals.drop_believed_adopted(&self.beliefs);
    }
}
