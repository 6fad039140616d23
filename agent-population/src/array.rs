//! The plain array, whose cells are agents.

use crate::cell::{Cell, Instructions, Percept};
use crate::refusals::Refusal;
use crate::{AgentSet, Batch, Group, PopulationHost};
use dribble_agent_runtime::private::{Machine, Program, traced};
use dribble_agent_runtime::{Host, Literal, Outcome};

/// A population's host as one agent sees it.
struct Alone<'a, H: ?Sized> {
    host: &'a mut H,
    word: usize,
    bit: [u64; 1],
}

impl<A, H: PopulationHost<A> + ?Sized> Host<A> for Alone<'_, H> {
    #[inline(always)]
    fn perform(&mut self, action: A) -> Outcome {
        let (mut running, mut failed) = ([0], [0]);
        self.host.perform(action, &mut Batch::new(Group::new(self.word, &self.bit), &mut running, &mut failed));
        match (running, failed) {
            ([0], [0]) => Outcome::Done,
            (_, [0]) => Outcome::Running,
            _ => Outcome::Failed,
        }
    }

    #[inline]
    fn cancel(&mut self, action: A) {
        self.host.cancel(action, Group::new(self.word, &self.bit));
    }
}

/// Steps the agent with this index, and tells whether it stopped.
#[inline(always)]
pub fn stops_alone<P: Program>(
    machine: &mut Machine<P>,
    agent: usize,
    host: &mut (impl PopulationHost<P::Action> + ?Sized),
) -> bool {
    #[cfg(feature = "tracing")]
    let _span = tracing::debug_span!(target: "dribble_agent", "member", index = agent).entered();
    let (word, bit) = (agent / 64, [1 << (agent % 64)]);
    let Err(stop) = traced(machine.step(&mut Alone { host, word, bit })) else { return false };
    host.stopped(stop, Group::new(word, &bit));
    true
}

impl<P: Program> Cell<P> for Machine<P> {
    const LANES: usize = 1;
    const BITS_PER_AGENT: usize = 8 * size_of::<Self>();
    const PART: usize = 1024;

    fn filled(agent: &Self) -> Self {
        agent.clone()
    }

    fn get(&self, _lane: usize) -> Self {
        self.clone()
    }

    fn put(&mut self, _lane: usize, agent: &Self) {
        self.clone_from(agent);
    }

    fn vacate_from(&mut self, _lane: usize) {}

    #[inline(always)]
    fn advance(&mut self, ticks: u32) {
        Self::advance(self, ticks);
    }

    fn next_deadline(&self) -> Option<u32> {
        Self::next_deadline(self)
    }

    fn step<H>(cells: &mut [Self], first: usize, host: &mut H, _instructions: Instructions) -> usize
    where
        H: PopulationHost<P::Action> + ?Sized,
    {
        cells.iter_mut().zip(first..).map(|(machine, agent)| usize::from(stops_alone(machine, agent, host))).sum()
    }

    fn perceive(cells: &mut [Self], first: usize, percept: Percept<P>, agents: &AgentSet) -> Vec<Refusal> {
        let mut refusals = Vec::new();
        for (machine, agent) in cells.iter_mut().zip(first..) {
            if let Err(cause) = percept.apply(machine, agents.contains(agent)) {
                refusals.push(Refusal { agent, cause });
            }
        }
        refusals
    }

    fn believers(cells: &[Self], literal: Literal<P::Belief>) -> AgentSet {
        AgentSet::from_fn(cells.len(), |agent| cells[agent].beliefs().believes(literal))
    }
}
