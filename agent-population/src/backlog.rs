//! Ticks and percepts that an array of agents has yet to take.
//!
//! A tick is several calls and a step. If each went over all agents, they would come from memory as many times. So what
//! no agent can refuse waits here, and an agent takes it just before it is next needed.

use crate::AgentSet;
use crate::array::stops_alone;
use crate::cell::Percept;
use crate::host::PopulationHost;
use crate::refusals::Refusal;
use dribble_agent_runtime::private::{Machine, Program};
use dribble_agent_runtime::{Literal, Refused};

/// A reader has to copy each agent that is behind. And in a larger one, percepts and steps seldom share a cache line.
pub const LARGEST_AGENT: usize = 1024;
/// Fewer bytes of agents stay in the cache from one call to the next.
pub const SMALLEST_ARRAY: usize = 4 << 20;
const MOST_UPDATES: usize = 32;
/// So many agents take each update together. With more, fetching the next ones no longer overlaps with their steps.
const GROUP: usize = 4;

#[derive(Clone)]
pub enum Update<P: Program> {
    Ticks(u32),
    Flags(P::Belief, Vec<bool>),
    Beliefs(Vec<P::Belief>),
    Percept(Percept<P>, AgentSet),
}

#[derive(Clone)]
pub struct Backlog<P: Program> {
    updates: Vec<Update<P>>,
    /// While there are updates: how many of them each agent has taken.
    taken: Vec<u8>,
}

pub fn is_never_refused<P: Program>(belief: P::Belief) -> bool {
    !P::is_open(belief) && !P::is_constrained(belief)
}

/// Some consecutive agents, and what they are behind with.
pub struct Lagging<'a, P: Program> {
    machines: &'a mut [Machine<P>],
    taken: &'a mut [u8],
    updates: &'a [Update<P>],
    first: usize,
}

impl<P: Program> Backlog<P> {
    pub const EMPTY: Self = Self { updates: Vec::new(), taken: Vec::new() };

    pub fn is_empty(&self) -> bool {
        self.updates.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.updates.len() == MOST_UPDATES
    }

    pub fn push(&mut self, update: Update<P>, agents: usize) {
        self.taken.resize(agents, 0);
        self.updates.push(update);
    }

    /// Once every agent has taken all.
    pub fn clear(&mut self) {
        self.updates.clear();
        self.taken.clear();
    }

    pub fn of<'a>(&'a mut self, machines: &'a mut [Machine<P>]) -> Lagging<'a, P> {
        Lagging { machines, taken: &mut self.taken, updates: &self.updates, first: 0 }
    }

    /// Brings a copy of an agent up to date.
    #[inline]
    pub fn update_copy(&self, copy: &mut Machine<P>, agent: usize) {
        if let Some(&taken) = self.taken.get(agent) {
            apply(std::slice::from_mut(copy), agent, &self.updates[taken.into()..]);
        }
    }
}

/// For the agents from `first` on.
#[inline(always)]
fn catch_up<P: Program>(machines: &mut [Machine<P>], first: usize, taken: &mut [u8], updates: &[Update<P>]) {
    if taken.iter().fold(0, |any, taken| any | taken) == 0 {
        apply(machines, first, updates);
    } else {
        for ((machine, &taken), agent) in machines.iter_mut().zip(&*taken).zip(first..) {
            apply(std::slice::from_mut(machine), agent, &updates[taken.into()..]);
        }
    }
    taken.fill(updates.len() as u8);
}

#[inline(never)]
fn apply<P: Program>(machines: &mut [Machine<P>], first: usize, updates: &[Update<P>]) {
    for update in updates {
        let machines = machines.iter_mut();
        match update {
            &Update::Ticks(ticks) => machines.for_each(|machine| _ = machine.advance(ticks)),
            &Update::Flags(belief, ref values) => {
                for (machine, &value) in machines.zip(values.get(first..).unwrap_or_default()) {
                    _ = machine.mind.set(Literal::new(belief, value));
                }
            }
            Update::Beliefs(beliefs) => {
                for (machine, &belief) in machines.zip(beliefs.get(first..).unwrap_or_default()) {
                    _ = machine.mind.set(belief.into());
                }
            }
            Update::Percept(percept, agents) => {
                machines.zip(first..).for_each(|(machine, agent)| _ = percept.apply(machine, agents.contains(agent)));
            }
        }
    }
}

impl<P: Program> Lagging<'_, P> {
    pub fn catch_up(self) {
        self.tell(|_| Some(()), |_, ()| Ok(()));
    }

    /// Tells the agents that have an item. The others stay behind.
    #[inline(always)]
    pub fn tell<T>(
        self,
        item: impl Fn(usize) -> Option<T>,
        mut tell: impl FnMut(&mut Machine<P>, T) -> Result<(), Refused>,
    ) -> Vec<Refusal> {
        let mut refusals = Vec::new();
        for ((machine, taken), agent) in self.machines.iter_mut().zip(self.taken).zip(self.first..) {
            let Some(item) = item(agent) else { continue };
            catch_up(std::slice::from_mut(machine), agent, std::slice::from_mut(taken), self.updates);
            if let Err(cause) = tell(machine, item) {
                refusals.push(Refusal { agent, cause });
            }
        }
        refusals
    }

    /// Returns the number of agents that made no transition.
    pub fn step(self, host: &mut (impl PopulationHost<P::Action> + ?Sized)) -> usize {
        let mut stopped = 0;
        let groups = self.machines.chunks_mut(GROUP).zip(self.taken.chunks_mut(GROUP));
        for ((machines, taken), first) in groups.zip((self.first..).step_by(GROUP)) {
            catch_up(machines, first, taken, self.updates);
            for (machine, agent) in machines.iter_mut().zip(first..) {
                stopped += usize::from(stops_alone(machine, agent, host));
            }
        }
        stopped
    }

    #[cfg(feature = "rayon")]
    pub fn parts(self, len: usize) -> Vec<Self> {
        let parts = self.machines.chunks_mut(len).zip(self.taken.chunks_mut(len)).zip((self.first..).step_by(len));
        parts.map(|((machines, taken), first)| Self { machines, taken, updates: self.updates, first }).collect()
    }
}
