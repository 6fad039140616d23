//! The mental state: beliefs and goals, and the changes that keep them in step.

mod percepts;
mod steps;

pub use steps::Rehearsal;

use crate::Refused;
use crate::goals::{GoalSlots, Goals};
use crate::program::{Program, Touched};
use crate::storage::{clone_in_place, out_of_line};

#[derive(PartialEq, Eq, Hash)]
pub struct Mind<P: Program> {
    pub beliefs: P,
    pub goals: Goals<P>,
}

clone_in_place!([P: Program] Mind<P>, goals, beliefs);

impl<P: Program> Mind<P> {
    pub const INITIAL: Self = Self { beliefs: P::INITIAL, goals: Goals::INITIAL };

    /// What follows writes that are known to keep the laws, and that touched no more than `touched`.
    #[inline(always)]
    pub fn commit(&mut self, touched: Touched) {
        self.beliefs.derive(touched);
        self.drop_believed_goals(touched);
    }

    /// Makes a change whose consistency takes inference, unless it has none. `write` tells what it touched.
    #[inline(always)]
    pub fn try_change(&mut self, write: impl FnOnce(&mut P) -> Touched) -> Result<(), Refused> {
        let mut next = self.beliefs;
        let touched = write(&mut next);
        if !self.settles(&mut next, touched) {
            return Err(Refused::Inconsistent);
        }
        self.beliefs = next;
        self.drop_believed_goals(touched);
        Ok(())
    }

    /// Works out what follows from `next`, a changed copy of the beliefs. False if it is inconsistent.
    #[inline(always)]
    fn settles(&self, next: &mut P, touched: Touched) -> bool {
        next.derive(touched);
        touched & P::CONSTRAINED == 0 || next.settle(&self.beliefs, touched)
    }

    /// Blind commitment: a goal goes at the moment it is believed, and not before.
    #[inline(always)]
    pub fn drop_believed_goals(&mut self, touched: Touched) {
        self.beliefs.drop_believed_items(&mut self.goals, touched);
        if !self.goals.adopted.is_woken_by(touched) {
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
