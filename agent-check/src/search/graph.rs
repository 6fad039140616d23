//! The explored states, with as much of their edges and atomic propositions as was asked for.

use super::store::States;
use super::worker::Harvest;
use crate::Limit;
use crate::fairness::Label;
use crate::memory::reserve;
use std::ops::Range;

/// States are numbered breadth first, so the roots come first.
#[derive(Default)]
pub(crate) struct Graph {
    pub states: States,
    pub roots: usize,
    /// State 0 is the first moment, and no edge leads to it.
    pub has_first_moment: bool,
    /// Where each state's edges start, and where the last one's end.
    pub offsets: Vec<usize>,
    pub targets: Vec<u32>,
    /// Empty if every edge is a [`Label::TURN`].
    pub labels: Vec<Label>,
    /// For each state, `words_of_atoms` words with a bit for each atomic proposition.
    pub atoms: Vec<u64>,
    pub words_of_atoms: usize,
}

impl Graph {
    /// Adds the edges and atoms of the next states.
    pub(super) fn append(&mut self, harvest: &Harvest) -> Result<(), Limit> {
        let before = self.targets.len();
        if harvest.has_labels || !self.labels.is_empty() {
            let more = before + harvest.labels.len() - self.labels.len();
            reserve(&mut self.labels, more)?;
            self.labels.resize(before, Label::TURN);
            self.labels.extend_from_slice(&harvest.labels);
        }
        reserve(&mut self.offsets, harvest.ends.len())?;
        reserve(&mut self.targets, harvest.targets.len())?;
        reserve(&mut self.atoms, harvest.atoms.len())?;
        self.offsets.extend(harvest.ends.iter().map(|end| before + end));
        self.targets.extend_from_slice(&harvest.targets);
        self.atoms.extend_from_slice(&harvest.atoms);
        Ok(())
    }

    #[inline(always)]
    pub fn edges(&self, state: u32) -> Range<usize> {
        let offsets = self.offsets.as_slice();
        offsets[state as usize]..offsets[state as usize + 1]
    }

    #[inline(always)]
    pub fn label(&self, edge: usize) -> Label {
        let labels = self.labels.as_slice();
        if edge < labels.len() { labels[edge] } else { Label::TURN }
    }

    /// The labels of a state's edges, or nothing if none in the graph is fair.
    pub fn labels_at(&self, state: u32) -> &[Label] {
        self.labels.get(self.edges(state)).unwrap_or_default()
    }

    /// The value of an atomic proposition in each state.
    pub fn atom(&self, atom: usize) -> impl Iterator<Item = bool> {
        self.atoms.chunks_exact(self.words_of_atoms).map(move |row| row[atom / 64] >> (atom % 64) & 1 == 1)
    }
}
