//! Stepping on all cores.

use crate::cell::{Cell, Percept, Populated};
use crate::crowd::Crowd;
use crate::refusals::Refusal;
use crate::{AgentSet, PopulationHost};
use dribble_agent_runtime::Outcome;
use rayon::prelude::*;

/// A percept costs so little that waking other threads pays only from this many parts.
const FEWEST_PARTS_FOR_PERCEPTS: usize = 64;

/// A host that can serve several parts of a population at once, for `par_step`.
///
/// The parts are stretches of consecutive agents, and do not depend on the number of threads. `()` and
/// [`Actions`](crate::Actions) are such hosts, as is any `Fn(usize, A) -> Outcome` that is `Clone` and `Send`.
pub trait ParallelHost<A>: PopulationHost<A> + Send + Sized {
    /// A host for one part, with nothing recorded yet.
    #[must_use]
    fn fork(&self) -> Self;

    /// Takes in what the host of one part has recorded. The parts come in the order of their agents.
    fn join(&mut self, part: Self);
}

impl<A> ParallelHost<A> for () {
    fn fork(&self) {}

    fn join(&mut self, (): ()) {}
}

impl<A: Copy, F: Fn(usize, A) -> Outcome + Clone + Send> ParallelHost<A> for F {
    fn fork(&self) -> Self {
        self.clone()
    }

    fn join(&mut self, _part: Self) {}
}

impl<P: Populated> Crowd<P> {
    const AGENTS_IN_A_PART: usize = P::Cell::PART * Self::LANES;

    #[doc(hidden)]
    pub fn par_step(&mut self, host: &mut impl ParallelHost<P::Action>) -> usize {
        let instructions = self.instructions;
        let mut hosts: Vec<_> = self.cells.chunks(P::Cell::PART).map(|_| host.fork()).collect();
        let stopped: usize = if let Some(lagging) = self.lagging() {
            lagging.parts(P::Cell::PART).into_par_iter().zip(&mut hosts).map(|(part, host)| part.step(host)).sum()
        } else {
            let parts = self.cells.par_chunks_mut(P::Cell::PART).zip(&mut hosts).enumerate();
            parts
                .map(|(part, (cells, host))| P::Cell::step(cells, part * Self::AGENTS_IN_A_PART, host, instructions))
                .sum()
        };
        self.backlog.clear();
        hosts.into_iter().for_each(|part| host.join(part));
        self.len - stopped
    }

    pub(crate) fn is_worth_sharing_percepts(&self) -> bool {
        self.len >= FEWEST_PARTS_FOR_PERCEPTS * Self::AGENTS_IN_A_PART
    }

    pub(crate) fn par_perceive(&mut self, percept: Percept<P>, agents: &AgentSet) -> Vec<Refusal> {
        let (instructions, parts) = (self.instructions, self.cells.par_chunks_mut(P::Cell::PART).enumerate());
        parts
            .flat_map_iter(|(part, cells)| {
                P::Cell::perceive(cells, part * Self::AGENTS_IN_A_PART, percept, agents, instructions)
            })
            .collect()
    }
}
