//! Every transition that the papers allow, for a caller that wants to choose.

use super::{Machine, Moved};
use crate::program::Program;
use crate::search::Unpacked;
use crate::storage::{BitSet, Plan};
use crate::transition::{Aside, Asked, RawTransition};
use crate::{Host, Stop};

impl<P: Program> Machine<P> {
    /// Offers each possible transition to `accept`, until it returns true. Returns whether it did.
    pub fn any_choice(&self, mut accept: impl FnMut(RawTransition<P>) -> bool) -> bool {
        if self.find_reaction(|it| accept(RawTransition::React(it))).is_some()
            || self.find_ending(|it| accept(RawTransition::Goal(it))).is_some()
        {
            return true;
        }
        let Some(step) = self.plan.get(0) else {
            let mut goals = self.goals().active.members();
            return goals.any(|goal| self.find_goal_move(goal, |it| accept(RawTransition::Goal(it))).is_some())
                || self.find_rule(Unpacked::NONE, &mut |it| accept(RawTransition::whole_rule(it))).is_some();
        };
        let mut revisable = false;
        let revision = self.beliefs().find_revision(&self.plan, |it| {
            revisable = true;
            accept(RawTransition::Revise(it))
        });
        if revision.is_some() {
            true
        } else if self.can_execute(step) {
            accept(RawTransition::Execute(step))
        } else {
            !revisable && self.fails_when_stuck(step) && accept(RawTransition::Failed(step, Aside(Asked::Nothing)))
        }
    }

    pub fn choices(&self) -> impl Iterator<Item = RawTransition<P>> {
        Choices { machine: self, batch: [None; BATCH], taken: 0 }
    }

    pub fn apply(&mut self, choice: RawTransition<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        if self.any_choice(|possible| possible == choice) { self.take(choice, host) } else { Err(Stop::Blocked) }
    }

    /// Makes a transition that [`Self::any_choice`] has offered.
    #[inline]
    pub fn take(&mut self, choice: RawTransition<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        match choice {
            RawTransition::React(instance) => self.react(instance, host),
            RawTransition::Revise(instance) => self.revise(instance, host),
            RawTransition::Rule(instance, _) => self.fire(Unpacked::of(instance), host),
            RawTransition::Execute(_) | RawTransition::Failed(..) => {
                self.execute(self.top().ok_or(Stop::Blocked)?, host)
            }
            RawTransition::Goal(goal_move) => self.move_goal(goal_move, host),
            RawTransition::Recover(..) => Err(Stop::Blocked),
        }
    }
}

/// A compiled search cannot pause, so the iterator repeats it, and keeps this many results of each run.
const BATCH: usize = 64;

struct Choices<'a, P: Program> {
    machine: &'a Machine<P>,
    batch: [Option<RawTransition<P>>; BATCH],
    taken: usize,
}

impl<P: Program> Iterator for Choices<'_, P> {
    type Item = RawTransition<P>;

    fn next(&mut self) -> Option<RawTransition<P>> {
        if self.taken.is_multiple_of(BATCH) {
            self.batch = [None; BATCH];
            let mut seen = 0_usize;
            self.machine.any_choice(|choice| {
                if let Some(slot) = self.batch.get_mut(seen.wrapping_sub(self.taken)) {
                    *slot = Some(choice);
                }
                seen += 1;
                seen == self.taken + BATCH
            });
        }
        self.batch[self.taken % BATCH].inspect(|_| self.taken += 1)
    }
}
