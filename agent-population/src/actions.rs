//! A host that keeps a record.

use crate::{AgentSet, Batch, Group, PopulationHost};
use std::ops::Range;

/// A host that answers `Done` to every action, and notes who performed it. The record grows until it is cleared.
#[derive(Clone, Debug)]
pub struct Actions<A> {
    entries: Vec<Entry<A>>,
    words: Vec<u64>,
}

#[derive(Clone, Debug)]
struct Entry<A> {
    action: A,
    first_word: usize,
    words: Range<usize>,
}

impl<A> Actions<A> {
    /// An empty record.
    #[must_use]
    pub const fn new() -> Self {
        Self { entries: Vec::new(), words: Vec::new() }
    }

    /// Forgets everything, and keeps the memory.
    pub fn clear(&mut self) {
        self.entries.clear();
        self.words.clear();
    }

    /// Whether no action was performed.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    fn record(&mut self, action: A, agents: Group<'_>) {
        let start = self.words.len();
        self.words.extend_from_slice(agents.words());
        self.entries.push(Entry { action, first_word: agents.first_word(), words: start..self.words.len() });
    }
}

impl<A: Copy + Eq> Actions<A> {
    /// The agents that performed `action`.
    #[must_use]
    pub fn agents(&self, action: A) -> AgentSet {
        let mut agents = AgentSet::new();
        self.groups().filter(|it| it.0 == action).for_each(|(_, group)| agents.insert_group(group));
        agents
    }

    /// How often `action` was performed.
    #[must_use]
    pub fn count(&self, action: A) -> usize {
        self.groups().filter(|it| it.0 == action).map(|(_, group)| group.len()).sum()
    }

    /// Each agent's index with an action that it performed. The actions of one agent are in order.
    pub fn iter(&self) -> impl Iterator<Item = (usize, A)> + '_ {
        self.groups().flat_map(|(action, group)| group.iter().map(move |agent| (agent, action)))
    }

    fn groups(&self) -> impl Iterator<Item = (A, Group<'_>)> {
        self.entries.iter().map(|it| (it.action, Group::new(it.first_word, &self.words[it.words.clone()])))
    }
}

impl<A> Default for Actions<A> {
    fn default() -> Self {
        Self::new()
    }
}

impl<A> PopulationHost<A> for Actions<A> {
    #[inline]
    fn perform(&mut self, action: A, batch: &mut Batch<'_>) {
        self.record(action, batch.agents());
    }
}

#[cfg(feature = "rayon")]
impl<A: Copy + Eq + Send> crate::ParallelHost<A> for Actions<A> {
    fn fork(&self) -> Self {
        Self::new()
    }

    fn join(&mut self, part: Self) {
        part.groups().for_each(|(action, agents)| self.record(action, agents));
    }
}
