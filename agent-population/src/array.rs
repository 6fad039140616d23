//! The plain array, whose cells are agents.

use crate::cell::{Cell, Percept, Populated};
use crate::refusals::Refusal;
use crate::vectors::Instructions;
use crate::{AgentSet, Batch, Group, PopulationHost};
use dribble_agent_runtime::private::{Machine, Program, traced};
use dribble_agent_runtime::{Host, Literal, Outcome, Refused};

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

/// Tells each agent of its own item.
#[inline(always)]
pub fn tell_each<P: Program, T>(
    machines: &mut [Machine<P>],
    first: usize,
    items: impl IntoIterator<Item = T>,
    mut tell: impl FnMut(&mut Machine<P>, T) -> Result<(), Refused>,
) -> Vec<Refusal> {
    let mut refusals = Vec::new();
    for (at, (machine, item)) in machines.iter_mut().zip(items).enumerate() {
        if let Err(cause) = tell(machine, item) {
            refusals.push(Refusal { agent: first + at, cause });
        }
    }
    refusals
}

impl<P: Populated> Cell<P> for Machine<P> {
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

    fn reseed(&mut self, _lane: usize, selector: P::Selector) {
        self.selector = selector;
    }

    fn vacate_from(&mut self, _lane: usize) {}

    fn as_machines(cells: &mut [Self]) -> Option<&mut [Self]> {
        Some(cells)
    }

    #[inline(always)]
    fn advance(&mut self, ticks: u32, _instructions: Instructions) {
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

    fn perceive(
        cells: &mut [Self],
        first: usize,
        percept: Percept<P>,
        agents: &AgentSet,
        _: Instructions,
    ) -> Vec<Refusal> {
        tell_each(cells, first, first.., |machine, agent| percept.apply(machine, agents.contains(agent)))
    }

    #[inline(always)]
    fn set_each(cells: &mut [Self], belief: P::Belief, values: &[bool], _: Instructions) -> Vec<Refusal> {
        tell_each(cells, 0, values, |machine, &value| machine.mind.set(Literal::new(belief, value)))
    }

    #[inline(always)]
    fn believe_each<T>(
        cells: &mut [Self],
        items: &[T],
        atom: impl Fn(&T) -> P::Belief,
        _: Instructions,
    ) -> Vec<Refusal> {
        tell_each(cells, 0, items, |machine, item| machine.mind.set(atom(item).into()))
    }

    fn observe_each(cells: &mut [Self], events: &[Option<P::Event>], _: Instructions) -> Vec<Refusal> {
        tell_each(cells, 0, events, |machine, event| event.map_or(Ok(()), |event| machine.mind.observe(event)))
    }

    fn read_values<T>(
        cells: &[Self],
        belief: P::Belief,
        values: &mut [Option<T>],
        convert: impl Fn(i32) -> Option<T>,
        _: Instructions,
    ) {
        for (value, machine) in values.iter_mut().zip(cells) {
            *value = machine.beliefs().value_at(belief).and_then(&convert);
        }
    }

    fn believers(cells: &[Self], literal: Literal<P::Belief>) -> AgentSet {
        AgentSet::from_fn(cells.len(), |agent| cells[agent].beliefs().believes(literal))
    }
}
