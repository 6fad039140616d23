//! One action for many agents, each with its own arguments.

use crate::Group;
use crate::sliced::{LANES, Plane, Stored, for_each_value, unpack_numbers};
use crate::vectors::Instructions;
use std::fmt;

/// One action, with each agent's own arguments. [`PopulationHost::perform_each`](crate::PopulationHost::perform_each)
/// gets it.
pub struct Column<'a, A> {
    pub(crate) first_agent: usize,
    pub(crate) agents: &'a Plane,
    /// All that the step has put out, which `arguments` refer to.
    pub(crate) planes: &'a [Plane],
    pub(crate) arguments: &'static [Stored],
    /// Those of the planes that the arguments take.
    pub(crate) column: &'a [Plane],
    pub(crate) action_in: &'a dyn Fn(usize) -> A,
    pub(crate) values: &'a mut Vec<i32>,
    pub(crate) instructions: Instructions,
}

impl<A> Column<'_, A> {
    /// The action of the first agent. Those of the others differ from it only in their arguments.
    #[must_use]
    pub fn action(&self) -> A {
        (self.action_in)(self.agents.first().unwrap_or(0))
    }

    /// Each agent's index with its action, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = (usize, A)> + '_ {
        self.agents.group(0).iter().map(|lane| (self.first_agent + lane, (self.action_in)(lane)))
    }

    /// The index of the agent to which the first of [`Self::values`] belongs.
    #[must_use]
    pub fn first_agent(&self) -> usize {
        self.first_agent
    }

    /// A numeric argument, by its position, for consecutive agents from [`Self::first_agent`] on. The slice covers all
    /// agents of the batch, and what it holds for others is not specified. It is empty if there is no such argument.
    pub fn values(&mut self, argument: usize) -> &[i32] {
        let Some(stored) = self.arguments.get(argument) else { return &[] };
        self.values.resize(LANES, 0);
        let planes = stored.planes.first().map_or(&[][..], |&first| &self.planes[first..][..stored.planes.len()]);
        unpack_numbers(planes, stored.low as i32, self.values, self.instructions);
        self.values
    }

    /// Visits each action that is among them, with its agents.
    pub(crate) fn for_each_action(&self, mut visit: impl FnMut(A, Group<'_>)) {
        for_each_value(self.agents, self.column, |lane, agents| {
            visit((self.action_in)(lane), agents.group(self.first_agent))
        });
    }
}

impl<A: fmt::Debug> fmt::Debug for Column<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
