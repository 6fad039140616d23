//! A population, whichever cells it has.
#![allow(missing_docs, reason = "the generated `Population` has the documentation")]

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
}

impl<P: Populated> Crowd<P> {
    pub(crate) const LANES: usize = P::Cell::LANES;
    pub const EMPTY: Self = Self { cells: Vec::new(), len: 0, instructions: Instructions::Widest };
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

    pub fn advance(&mut self, ticks: u32) {
        self.cells.iter_mut().for_each(|cell| cell.advance(ticks, self.instructions));
    }

    pub fn next_deadline(&self) -> Option<u32> {
        self.cells.iter().filter_map(Cell::next_deadline).min()
    }

    pub fn get(&self, index: usize) -> Option<Machine<P>> {
        (index < self.len).then(|| self.cells[index / Self::LANES].get(index % Self::LANES))
    }

    fn put(&mut self, index: usize, agent: &Machine<P>) {
        self.cells[index / Self::LANES].put(index % Self::LANES, agent);
    }

    pub fn replace(&mut self, index: usize, agent: &Machine<P>) -> Option<Machine<P>> {
        self.get(index).inspect(|_| self.put(index, agent))
    }

    pub fn push(&mut self, agent: &Machine<P>) -> usize {
        self.resize(self.len + 1, agent);
        self.len - 1
    }

    pub fn resize(&mut self, len: usize, agent: &Machine<P>) {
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
        // All the questions come first, so that a panic in `keep` leaves every agent in place.
        let kept = AgentSet::from_fn(self.len, &mut keep);
        for (to, from) in kept.iter().enumerate().filter(|(to, from)| to != from) {
            self.put(to, &self.cells[from / Self::LANES].get(from % Self::LANES));
        }
        self.truncate(kept.len());
    }

    pub fn step(&mut self, host: &mut (impl PopulationHost<P::Action> + ?Sized)) -> usize {
        self.len - P::Cell::step(&mut self.cells, 0, host, self.instructions)
    }

    pub fn perceive(&mut self, percept: Percept<P>, agents: &AgentSet) -> Result<(), Refusals> {
        #[cfg(feature = "rayon")]
        if self.is_worth_sharing_percepts() {
            return Refusals::unless_empty(self.par_perceive(percept, agents));
        }
        Refusals::unless_empty(P::Cell::perceive(&mut self.cells, 0, percept, agents, self.instructions))
    }

    pub fn believers(&self, literal: Literal<P::Belief>) -> AgentSet {
        P::Cell::believers(&self.cells, literal)
    }
}
