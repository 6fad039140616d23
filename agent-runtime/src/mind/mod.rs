//! The mental state: beliefs and goals, and the changes that keep them in step.

mod percepts;
mod steps;
mod update;

pub use steps::Rehearsal;
pub use update::Update;

use crate::Refused;
use crate::goals::{GoalSlots, Goals};
use crate::machine::lanes::Lanes;
use crate::program::{DirtyBits, GOALS_CHANGED, Program};
use crate::storage::{BitSet, built_in_place, is_copied_whole, out_of_line};

#[derive(Copy, PartialEq, Eq, Hash)]
pub struct Mind<P: Program> {
    pub beliefs: P,
    pub goals: Goals<P>,
}

#[allow(clippy::non_canonical_clone_impl, clippy::clone_on_copy, reason = "a copy takes all the room")]
impl<P: Program> Clone for Mind<P> {
    #[inline(always)]
    fn clone(&self) -> Self {
        if const { is_copied_whole::<Self>() } {
            return *self;
        }
        built_in_place(
            #[inline(always)]
            || Self { goals: self.goals.clone(), beliefs: self.beliefs },
        )
    }
}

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
        if const { <P::Lanes as Lanes<P>>::POLLS } {
            return self.drop_fulfilled(dirty);
        }
        self.beliefs.stir(dirty);
        if const { !P::HAS_LANES } {
            return self.drop_fulfilled(dirty);
        }
        let before = (self.goals.items, self.goals.adopted.held().len());
        self.drop_fulfilled(dirty);
        if before != (self.goals.items, self.goals.adopted.held().len()) {
            self.beliefs.stir(GOALS_CHANGED);
        }
    }

    #[inline(always)]
    pub fn activate(&mut self, goal: usize) {
        if const { P::HAS_LANES } {
            self.beliefs.stir(GOALS_CHANGED);
            self.beliefs.put_stirred(P::lane_of_goal(goal), true);
        }
        self.goals.active.put(goal, true);
    }

    #[inline(always)]
    fn drop_fulfilled(&mut self, dirty: DirtyBits) {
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
