//! One state of an agent, with the questions that a check can ask of it and the moves of Dribble's dynamic logic.

use super::script::{Script, Scripted, step};
use super::{Checkable, limit_of};
use crate::Limit;
use dribble_agent_runtime::private::{Entry, Goals, InstanceOf, LaneTransition, Machine, Plan, RawTransition};
use dribble_agent_runtime::{Refused, Stop};
use std::cell::Cell;

/// Each move tells whether it can be made. If not, the state is of no further use.
pub struct Moment<P: Checkable> {
    pub(crate) machine: Machine<P>,
    is_first: bool,
    /// Set by a move that did not fit, which makes the answer unknown.
    limit: Cell<Option<Limit>>,
}

#[expect(missing_docs, reason = "these are the words of the language")]
impl<P: Checkable> Moment<P> {
    #[inline(always)]
    pub(crate) fn new(machine: Machine<P>, is_first: bool) -> Self {
        Self { machine, is_first, limit: Cell::new(None) }
    }

    #[inline(always)]
    pub(crate) fn unless_limited<T>(&self, answer: T) -> Result<T, Limit> {
        match self.limit.take() {
            Some(limit) => Err(limit),
            None => Ok(answer),
        }
    }

    #[inline(always)]
    pub fn beliefs(&self) -> &P {
        self.machine.beliefs()
    }

    #[inline(always)]
    pub fn goals(&self) -> &Goals<P> {
        self.machine.goals()
    }

    #[inline(always)]
    pub fn plan(&self) -> &P::Plan {
        &self.machine.plan
    }

    pub fn is_first(&self) -> bool {
        self.is_first
    }

    /// How `step` would stop, with a host that answers `Done`.
    pub fn stop(&self) -> Option<Stop> {
        step(&mut self.machine.clone(), &mut Scripted::with(Script::ALL_DONE)).err()
    }

    pub fn is_enabled(&self, step: P::Step) -> bool {
        self.machine.mind.is_enabled_in_do(step) && !self.machine.is_contested(step)
    }

    pub fn applies(&self, instance: InstanceOf<P>) -> bool {
        self.choice(|choice| choice.instance() == Some(instance)).is_some()
    }

    pub fn any_entry(&self, mut test: impl FnMut(usize) -> bool) -> bool {
        let mut entries = self.machine.agenda.entries.as_ref().iter().enumerate();
        entries.any(|(number, entry)| *entry != Entry::Absent && test(number))
    }

    /// The diamond: `moves_and_test` works on a copy.
    pub fn suppose(&self, moves_and_test: impl FnOnce(&mut Self) -> bool) -> bool {
        let mut copy = Self::new(self.machine.clone(), false);
        let holds = moves_and_test(&mut copy);
        self.limit.set(self.limit.get().or(copy.limit.get()));
        holds
    }

    /// The thesis's `applyRule`.
    pub fn apply(&mut self, instance: InstanceOf<P>) -> bool {
        self.take(|choice| choice.instance() == Some(instance))
    }

    /// Of the first step of the main lane's plan.
    pub fn execute(&mut self) -> bool {
        self.take(|choice| choice.lane() == 0 && matches!(*choice, RawTransition::Execute(_)))
    }

    pub fn commit(&mut self, steps: &[P::Step]) -> bool {
        self.machine.plan.is_empty() && (self.machine.plan.replace(0, steps) || self.meet(Some(Limit::PlanFull)))
    }

    pub fn uncommit(&mut self) {
        self.machine.in_lane(0, |main| {
            main.running = None;
            main.drop_plan();
        });
    }

    /// A bare action, update, `adopt` or `drop`, as in a `do`. It leaves the plan as it is.
    pub fn perform(&mut self, step: P::Step) -> bool {
        match self.machine.mind.do_step(step) {
            _ if self.machine.is_contested(step) => false,
            Ok(()) => true,
            Err(refused) => self.meet((refused == Refused::GoalsFull).then_some(Limit::GoalsFull)),
        }
    }

    fn choice(&self, is_wanted: impl Fn(LaneTransition<P>) -> bool) -> Option<LaneTransition<P>> {
        let mut found = None;
        let accept: &mut dyn FnMut(LaneTransition<P>) -> bool = &mut |choice| {
            found = is_wanted(choice).then_some(choice);
            found.is_some()
        };
        self.machine.any_choice(accept);
        found
    }

    fn take(&mut self, is_wanted: impl Fn(LaneTransition<P>) -> bool) -> bool {
        let Some(choice) = self.choice(is_wanted) else { return false };
        match self.machine.take(choice, &mut Scripted::with(Script::ALL_DONE)) {
            Ok(_) => true,
            Err(stop) => self.meet(limit_of(stop)),
        }
    }

    /// Notes why a move was not made, and returns false.
    fn meet(&self, limit: Option<Limit>) -> bool {
        self.limit.set(self.limit.get().or(limit));
        false
    }

    /// Makes the moves of that number.
    pub(crate) fn jump(&mut self, moves: usize, values: &[i64]) -> Result<bool, Limit> {
        let mut landing = Self::new(self.machine.clone(), false);
        let lands = P::jump(&mut landing, moves, values);
        if landing.unless_limited(lands)? {
            *self = landing;
        }
        Ok(lands)
    }
}
