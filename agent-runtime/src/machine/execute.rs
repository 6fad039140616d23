//! Executing the first step of the plan.

use super::{Machine, Moved};
use crate::private::HAS_ROOM_FOR_TABLES;
use crate::program::{Block, InstanceOf, Program, Progress, StepKind, Unfolded};
use crate::storage::{Pending, Plan, Timers, Tuple, in_place, out_of_line, rarely, shared};
use crate::transition::{Aside, Asked, RawTransition};
use crate::{Host, Outcome, Refused, Stop};

/// The plan's first step, and its length. That is read once, since rustc cannot always tell that a host leaves it alone.
#[derive(Clone, Copy)]
pub(super) struct Top<P: Program> {
    len: usize,
    step: P::Step,
}

impl<P: Program> Machine<P> {
    #[inline(always)]
    pub(super) fn top(&self) -> Option<Top<P>> {
        Some(Top { len: self.plan.len(), step: self.plan.get(0)? })
    }

    #[inline(always)]
    pub(super) fn execute(
        &mut self,
        top @ Top { step, len }: Top<P>,
        host: &mut (impl Host<P::Action> + ?Sized),
    ) -> Moved<P> {
        // Where there is time, to ask about a running action is the commonest step.
        if const { Self::HAS_TIME && HAS_ROOM_FOR_TABLES }
            && let Some(witness) = self.running
        {
            return self.execute_action(top, witness, host);
        } else if const { P::HAS_LANES } && self.running.is_none() && self.is_contested(step) {
            return Err(Stop::Waiting);
        }
        if const { P::HAS_ACTION_COMMANDS } && self.running.is_none() {
            match P::perform_first(&mut self.mind, &self.plan, host) {
                Progress::NotBegun => {}
                Progress::Done => {
                    self.plan.pop_from(len);
                    self.plan_changed();
                    return Ok(RawTransition::Execute(step));
                }
                Progress::Suspended { witness, outcome, .. } => {
                    self.running = (outcome == Outcome::Running).then_some(witness);
                    return self.conclude(step, outcome);
                }
            }
        }
        let is_stuck = match P::step_kind(step) {
            StepKind::Action => {
                if const { P::HAS_ACTION_COMMANDS } {
                    rarely();
                }
                match self.running.or_else(|| self.mind.enabled(step)) {
                    Some(witness) => return self.execute_action(top, witness, host),
                    None => true,
                }
            }
            StepKind::Abstract => true,
            StepKind::Update => !self.mind.try_effects(step) || self.pop(len),
            StepKind::Adopt if self.mind.adopt_step(step) == Err(Refused::GoalsFull) => return Err(Stop::GoalsFull),
            StepKind::Adopt => self.pop(len),
            StepKind::Drop => {
                self.mind.drop_step(step);
                self.pop(len)
            }
            StepKind::Activate => !self.mind.activate_step(step) || self.pop(len),
            StepKind::If | StepKind::While | StepKind::Wait | StepKind::Open(_) => self.unfold(top)?,
            StepKind::End(Block::Sleep) if self.timers.is_live(self.slot_of(top)) => return Err(Stop::Waiting),
            StepKind::End(Block::Within) => {
                self.timers.stop(self.slot_of(top), 1);
                self.pop(len)
            }
            StepKind::End(_) => self.pop(len),
            StepKind::Fail => {
                self.fail(0);
                false
            }
        };
        if is_stuck {
            return self.give_up(step);
        }
        self.plan_changed();
        Ok(RawTransition::Execute(step))
    }

    /// Returns that the step was not stuck.
    #[inline(always)]
    fn pop(&mut self, len: usize) -> bool {
        self.plan.pop_from(len);
        false
    }

    #[inline(always)]
    fn slot_of(&self, top: Top<P>) -> usize {
        self.beliefs().lane() * P::Plan::CAPACITY + top.len.wrapping_sub(1)
    }

    /// Returns whether the step is stuck.
    #[inline(always)]
    fn unfold(&mut self, top: Top<P>) -> Result<bool, Stop> {
        match self.mind.beliefs.unfold(top.step, &mut self.plan) {
            Unfolded::Done => {}
            Unfolded::Counting(0) | Unfolded::Broken => self.alert(self.beliefs().lane()),
            Unfolded::Counting(ticks) => self.timers.start(self.slot_of(top), ticks),
            Unfolded::Blocked => return Ok(true),
            Unfolded::PlanFull => return Err(Stop::PlanFull),
        }
        Ok(false)
    }

    /// Dribble's execution of a basic action, in general: it may be running already, or take inference.
    #[inline(always)]
    fn execute_action(
        &mut self,
        top @ Top { step, .. }: Top<P>,
        witness: P::Witness,
        host: &mut (impl Host<P::Action> + ?Sized),
    ) -> Moved<P> {
        let resumed = self.running.is_some();
        let outcome = self.perform(top, witness, resumed, host);
        self.conclude(step, outcome)
    }

    #[inline(always)]
    pub(super) fn ask(
        &mut self,
        step: P::Step,
        witness: P::Witness,
        host: &mut (impl Host<P::Action> + ?Sized),
    ) -> Outcome {
        let outcome = P::action(step).map_or(Outcome::Done, |action| host.perform(action));
        self.running = (outcome == Outcome::Running).then_some(witness);
        outcome
    }

    /// The transition that the host's answer makes.
    #[inline(always)]
    pub(super) fn conclude(&mut self, step: P::Step, outcome: Outcome) -> Moved<P> {
        match outcome {
            Outcome::Done => Ok(RawTransition::Execute(step)),
            Outcome::Running => Err(Stop::Waiting),
            Outcome::Failed => {
                let recovery = match const { Self::HAS_TIME } {
                    true => in_place(self, Self::try_to_recover),
                    false => out_of_line(self, Self::try_to_recover),
                };
                Ok(Self::after_failure(recovery, step, Asked::Step(step)))
            }
        }
    }

    /// Asks the host for the action that is first in the plan, and takes it off the plan if it is done.
    #[inline(always)]
    fn perform(
        &mut self,
        Top { step, len }: Top<P>,
        witness: P::Witness,
        resumed: bool,
        host: &mut (impl Host<P::Action> + ?Sized),
    ) -> Outcome {
        let outcome = self.ask(step, witness, host);
        if outcome != Outcome::Done {
            return outcome;
        }
        // The beliefs may have changed while the action ran.
        if (resumed && !self.mind.may_apply(step, witness)) || !self.mind.apply_effects(step, witness) {
            return Outcome::Failed;
        }
        self.plan.pop_from(len);
        self.plan_changed();
        Outcome::Done
    }

    /// The host has failed at `step`, the first of the plan.
    #[inline]
    pub(super) fn recover(&mut self, step: P::Step, asked: Asked<P>) -> RawTransition<P> {
        Self::after_failure(self.try_to_recover(), step, asked)
    }

    #[inline]
    fn try_to_recover(&mut self) -> Option<InstanceOf<P>> {
        let mut next = self.plan;
        let recovery = self.beliefs().find_recovery(&self.plan, |instance| P::expand(instance, &mut next));
        if recovery.is_some() {
            self.plan = next;
            self.plan_changed();
        } else {
            self.fail(0);
        }
        recovery
    }

    #[inline(always)]
    fn after_failure(recovery: Option<InstanceOf<P>>, step: P::Step, asked: Asked<P>) -> RawTransition<P> {
        match recovery {
            Some(recovery) => RawTransition::Recover(recovery, Aside(asked)),
            None => RawTransition::Failed(step, Aside(asked)),
        }
    }

    /// The first step cannot be executed.
    #[inline(always)]
    fn give_up(&mut self, step: P::Step) -> Moved<P> {
        let fails = if const { P::Caught::LEN > 0 } {
            shared(&*self, step, Self::fails_when_stuck)
        } else {
            self.fails_when_stuck(step)
        };
        if !fails {
            return Err(Stop::Blocked);
        }
        self.fail(0);
        Ok(RawTransition::Failed(step, Aside(Asked::Nothing)))
    }

    /// A goal's plan makes way for the goal's next method, and an attempt for what follows it. Any other plan blocks.
    #[inline(always)]
    pub(super) fn fails_when_stuck(&self, step: P::Step) -> bool {
        let is_owned = self.agenda.owner().is_some() && self.pending.first().is_none();
        let waits = || matches!(P::step_kind(step), StepKind::Wait | StepKind::End(Block::Sleep));
        (is_owned || self.is_in_attempt()) && !waits() && !self.is_contested(step)
    }

    pub(super) fn can_execute(&self, step: P::Step) -> bool {
        match P::step_kind(step) {
            StepKind::Action | StepKind::Update => {
                self.running.is_some() || !self.is_contested(step) && self.mind.enabled(step).is_some()
            }
            StepKind::End(block) => block != Block::Sleep || self.ticks_at(0) == 0,
            StepKind::Abstract => false,
            StepKind::Activate => P::goal_to_activate(step).is_some(),
            StepKind::Adopt | StepKind::Drop | StepKind::Fail => true,
            StepKind::If | StepKind::While | StepKind::Wait | StepKind::Open(_) => {
                self.beliefs().unfold(step, &mut { self.plan }) != Unfolded::Blocked
            }
        }
    }
}
