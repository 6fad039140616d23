//! Every transition that the papers allow, for a caller that wants to choose.

use super::blocks::Guards;
use super::{Machine, Moved, Stepped};
use crate::program::{Program, StepKind};
use crate::search::Unpacked;
use crate::storage::Plan;
use crate::transition::{Aside, Asked, LaneTransition, RawTransition};
use crate::{Host, Stop};

impl<P: Program> Machine<P> {
    /// Offers each possible transition to `accept`, until it returns true. Returns whether it did.
    pub fn any_choice(&self, mut accept: impl FnMut(LaneTransition<P>) -> bool) -> bool {
        self.any_lane(|lane| lane.any_choice_in_lane(|choice| accept(lane.here(choice))))
    }

    pub fn any_choice_in_lane(&self, mut accept: impl FnMut(RawTransition<P>) -> bool) -> bool {
        if self.find_reaction(|it| accept(RawTransition::React(it))).is_some()
            || self.find_ending(|it| accept(RawTransition::Goal(it))).is_some()
        {
            return true;
        }
        let Some(step) = self.plan.get(0) else {
            let mut goals = self.own_goals(0);
            return goals.any(|goal| self.find_goal_move(goal, |it| accept(RawTransition::Goal(it))).is_some())
                || self.find_rule(Unpacked::NONE, &mut |it| accept(RawTransition::whole_rule(it))).is_some();
        };
        if const { P::HAS_GUARDS }
            && let Guards::Fail(depth) = self.guards()
        {
            return self.plan.get(depth).is_some_and(|end| accept(RawTransition::Failed(end, Aside(Asked::Nothing))));
        }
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

    pub fn choices(&self) -> impl Iterator<Item = LaneTransition<P>> {
        Choices { machine: self, batch: [None; BATCH], taken: 0 }
    }

    pub fn apply(&mut self, choice: LaneTransition<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Stepped<P> {
        if self.any_choice(|possible| possible == choice) { self.take(choice, host) } else { Err(Stop::Blocked) }
    }

    /// Makes a transition that [`Self::any_choice`] has offered.
    #[inline]
    pub fn take(&mut self, choice: LaneTransition<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Stepped<P> {
        self.in_lane(choice.lane(), |lane| lane.take_in_lane(*choice, host).map(|made| lane.here(made)))
    }

    #[inline]
    fn take_in_lane(&mut self, choice: RawTransition<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        match choice {
            RawTransition::Failed(end, _)
                if const { P::HAS_GUARDS } && matches!(P::step_kind(end), StepKind::End(_)) =>
            {
                let Guards::Fail(depth) = self.guards() else { return Err(Stop::Blocked) };
                self.break_block(end, depth, host)
            }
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
    batch: [Option<LaneTransition<P>>; BATCH],
    taken: usize,
}

impl<P: Program> Iterator for Choices<'_, P> {
    type Item = LaneTransition<P>;

    fn next(&mut self) -> Option<LaneTransition<P>> {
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
