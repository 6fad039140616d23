//! A population, whichever cells it has.
#![allow(missing_docs, reason = "the generated `Population` has the documentation")]

use crate::backlog::{Backlog, LARGEST_AGENT, Lagging, SMALLEST_ARRAY, Update, is_never_refused};
use crate::cell::{Cell, Percept, Populated};
use crate::vectors::Instructions;
use crate::{AgentSet, PopulationHost, Refusals, Storage};
use dribble_agent_runtime::Literal;
use dribble_agent_runtime::private::Machine;

#[derive(Clone)]
pub struct Crowd<P: Populated> {
    /// Just enough for `len` agents. The lanes past them are vacant.
    pub(crate) cells: Vec<P::Cell>,
    pub(crate) len: usize,
    pub instructions: Instructions,
    pub(crate) backlog: Backlog<P>,
    /// For tests: a small array is treated as a large one.
    pub always_defers: bool,
}

impl<P: Populated> Crowd<P> {
    pub(crate) const LANES: usize = P::Cell::LANES;
    pub const EMPTY: Self = Self {
        cells: Vec::new(),
        len: 0,
        instructions: Instructions::Widest,
        backlog: Backlog::EMPTY,
        always_defers: false,
    };
    const MAY_DEFER: bool = Self::LANES == 1 && size_of::<P::Cell>() <= LARGEST_AGENT;
    pub const STORAGE: Storage =
        Storage { is_bit_sliced: Self::LANES > 1, bits_per_agent: P::Cell::BITS_PER_AGENT, reason: P::REASON };

    pub fn new(len: usize, with_seed: impl Fn(u64) -> Machine<P>) -> Self {
        let mut crowd = Self::EMPTY;
        crowd.resize(len, &with_seed(0));
        if with_seed(0) != with_seed(1) {
            for index in 0..len {
                crowd.cells[index / Self::LANES].reseed(index % Self::LANES, with_seed(index as u64).selector);
            }
        }
        crowd
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn strays(&self) -> usize {
        self.cells.iter().map(Cell::strays).sum()
    }

    #[inline(always)]
    pub(crate) fn defers(&self) -> bool {
        Self::MAY_DEFER && (self.always_defers || self.len * size_of::<P::Cell>() >= SMALLEST_ARRAY)
    }

    pub(crate) fn defer(&mut self, update: Update<P>) {
        if self.backlog.is_full() {
            self.catch_up();
        }
        self.backlog.push(update, self.len);
    }

    pub(crate) fn is_behind(&self) -> bool {
        Self::MAY_DEFER && !self.backlog.is_empty()
    }

    #[inline(always)]
    pub(crate) fn lagging(&mut self) -> Option<Lagging<'_, P>> {
        self.is_behind().then_some(())?;
        Some(self.backlog.of(P::Cell::as_machines(&mut self.cells)?))
    }

    pub(crate) fn catch_up(&mut self) {
        if let Some(lagging) = self.lagging() {
            lagging.catch_up();
            self.backlog.clear();
        }
    }

    pub fn advance(&mut self, ticks: u32) {
        if self.defers() {
            return self.defer(Update::Ticks(ticks));
        }
        self.cells.iter_mut().for_each(|cell| cell.advance(ticks, self.instructions));
    }

    pub fn next_deadline(&self) -> Option<u32> {
        if self.is_behind() {
            return (0..self.len).filter_map(|index| self.get(index)?.next_deadline()).min();
        }
        self.cells.iter().filter_map(Cell::next_deadline).min()
    }

    pub fn get(&self, index: usize) -> Option<Machine<P>> {
        let mut agent = (index < self.len).then(|| self.cells[index / Self::LANES].get(index % Self::LANES));
        if self.is_behind() {
            agent.iter_mut().for_each(|copy| self.backlog.update_copy(copy, index));
        }
        agent
    }

    fn put(&mut self, index: usize, agent: &Machine<P>) {
        self.cells[index / Self::LANES].put(index % Self::LANES, agent);
    }

    pub fn replace(&mut self, index: usize, agent: &Machine<P>) -> Option<Machine<P>> {
        self.catch_up();
        self.get(index).inspect(|_| self.put(index, agent))
    }

    pub fn push(&mut self, agent: &Machine<P>) -> usize {
        self.resize(self.len + 1, agent);
        self.len - 1
    }

    pub fn resize(&mut self, len: usize, agent: &Machine<P>) {
        self.catch_up();
        if len <= self.len {
            return self.truncate(len);
        }
        let room = self.cells.len() * Self::LANES;
        (self.len..len.min(room)).for_each(|index| self.put(index, agent));
        self.len = len;
        if len > room {
            self.cells.resize(len.div_ceil(Self::LANES), P::Cell::filled(agent));
            self.vacate_rest();
        }
    }

    pub fn truncate(&mut self, len: usize) {
        self.catch_up();
        self.len = self.len.min(len);
        self.cells.truncate(self.len.div_ceil(Self::LANES));
        self.vacate_rest();
    }

    fn vacate_rest(&mut self) {
        if let Some(cell) = self.cells.get_mut(self.len / Self::LANES) {
            cell.vacate_from(self.len % Self::LANES);
        }
    }

    pub fn swap_remove(&mut self, index: usize) -> Option<Machine<P>> {
        let last = self.get(self.len.checked_sub(1)?)?;
        self.replace(index, &last).inspect(|_| self.truncate(self.len - 1))
    }

    pub fn retain(&mut self, mut keep: impl FnMut(usize) -> bool) {
        self.catch_up();
        // All the questions come first, so that a panic in `keep` leaves every agent in place.
        let kept = AgentSet::from_fn(self.len, &mut keep);
        for (to, from) in kept.iter().enumerate().filter(|(to, from)| to != from) {
            self.put(to, &self.cells[from / Self::LANES].get(from % Self::LANES));
        }
        self.truncate(kept.len());
    }

    pub fn step(&mut self, host: &mut (impl PopulationHost<P::Action> + ?Sized)) -> usize {
        let stopped = match self.lagging() {
            Some(lagging) => lagging.step(host),
            None => P::Cell::step(&mut self.cells, 0, host, self.instructions),
        };
        self.backlog.clear();
        self.len - stopped
    }

    pub fn perceive(&mut self, percept: Percept<P>, agents: &AgentSet) -> Result<(), Refusals> {
        if self.defers() && percept.belief().is_some_and(is_never_refused::<P>) {
            self.defer(Update::Percept(percept, agents.clone()));
            return Ok(());
        } else if let Some(lagging) = self.lagging() {
            let is_member = |agent| Some(agents.contains(agent)).filter(|&it| it || matches!(percept, Percept::Set(_)));
            return Refusals::unless_empty(lagging.tell(is_member, |machine, it| percept.apply(machine, it)));
        }
        #[cfg(feature = "rayon")]
        if self.is_worth_sharing_percepts() {
            return Refusals::unless_empty(self.par_perceive(percept, agents));
        }
        Refusals::unless_empty(P::Cell::perceive(&mut self.cells, 0, percept, agents, self.instructions))
    }

    pub fn believers(&self, literal: Literal<P::Belief>) -> AgentSet {
        if self.is_behind() {
            return AgentSet::from_fn(self.len, |index| {
                self.get(index).is_some_and(|it| it.beliefs().believes(literal))
            });
        }
        P::Cell::believers(&self.cells, literal)
    }
}
