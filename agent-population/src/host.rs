//! The world in which a population acts.

use crate::{Batch, Column, Group};
use dribble_agent_runtime::{Outcome, Stop};

/// Carries out the actions of a population, for many agents at a time.
///
/// Each agent's calls come in the order in which it would make them alone. How agents are grouped, and the order of
/// the groups, is not specified.
///
/// `()` answers [`Outcome::Done`] to everything, [`Actions`](crate::Actions) also keeps a record, and any
/// `FnMut(usize, A) -> Outcome` is asked about one agent at a time.
pub trait PopulationHost<A> {
    /// Starts `action` for each agent of `batch`, or goes on with it if that agent's last answer was
    /// [`Outcome::Running`]. An agent that gets no answer gets [`Outcome::Done`].
    fn perform(&mut self, action: A, batch: &mut Batch<'_>);

    /// As [`Self::perform`], where the agents ask for one action, each with its own numbers as arguments. Unless you
    /// override it, it calls [`Self::perform`] once for each value.
    ///
    /// Any action may come to [`Self::perform`] all the same: one with constant arguments does, as do those of agents
    /// that are not bit-sliced.
    #[inline]
    fn perform_each(&mut self, actions: &mut Column<'_, A>, batch: &mut Batch<'_>) {
        actions.for_each_action(|action, agents| batch.ask_among(agents, |part| self.perform(action, part)));
    }

    /// These agents have turned away from `action`, which was running.
    #[inline]
    fn cancel(&mut self, _action: A, _agents: Group<'_>) {}

    /// These agents made no transition: alone, their `step` would have returned `Err(stop)`.
    #[inline]
    fn stopped(&mut self, _stop: Stop, _agents: Group<'_>) {}
}

impl<A> PopulationHost<A> for () {
    #[inline]
    fn perform(&mut self, _action: A, _batch: &mut Batch<'_>) {}

    #[inline]
    fn perform_each(&mut self, _actions: &mut Column<'_, A>, _batch: &mut Batch<'_>) {}
}

impl<A: Copy, F: FnMut(usize, A) -> Outcome + ?Sized> PopulationHost<A> for F {
    #[inline]
    fn perform(&mut self, action: A, batch: &mut Batch<'_>) {
        batch.answer_each(|agent| self(agent, action));
    }

    #[inline]
    fn perform_each(&mut self, actions: &mut Column<'_, A>, batch: &mut Batch<'_>) {
        batch.answer_each(|agent| self(agent, (actions.action_in)(agent - actions.first_agent)));
    }
}
