//! What the search needs to know of a system: packed states, labelled successors and atomic propositions.

use crate::Limit;
use crate::bits::{Packer, pack_into};
use crate::fairness::Label;

/// A transition system. Every state has a successor by the agent's turn.
pub trait Space: Sync {
    /// A cursor at the initial state. Each thread has its own.
    fn cursor(&self) -> Box<dyn Cursor + '_>;

    /// The bytes of stack that a cursor needs for its copies of states.
    fn room_for_states(&self) -> usize {
        0
    }
}

/// Answers questions about one state at a time.
pub trait Cursor: Send {
    /// Goes to a packed state. `first` tells the first moment from a later return to the same state.
    fn load(&mut self, state: &[u64], first: bool);
    /// Packs the present state.
    fn save(&self, packer: &mut Packer);
    /// Whether an atomic proposition holds.
    fn holds(&mut self, atom: &Instance) -> Result<bool, Limit>;
    /// Adds the successors, in an order that depends on the state alone.
    fn successors(&mut self, successors: &mut Successors) -> Result<(), Limit>;
    /// Adds the first of those, if the rest can wait. With `for_loops`, edges follow that make no move, and say what
    /// fairness asks for here.
    fn ample(&mut self, _successors: &mut Successors, _for_loops: bool) -> Result<Reduced, Limit> {
        Ok(Reduced::No)
    }
    /// Makes a sequence of moves of dynamic logic, or tells that they cannot be made.
    fn jump(&mut self, moves: &Instance) -> Result<bool, Limit>;
}

/// Whether an ample set stands for all successors.
#[derive(Clone, Copy)]
pub enum Reduced {
    /// There is none.
    No,
    /// If the cycle proviso allows it. It has so many moves.
    Provided(usize),
    /// It cannot put the others off for ever.
    Yes,
}

/// A numbered part of a property, with values for the variables that are bound around it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instance {
    /// Which part.
    pub index: usize,
    /// The values, outermost first.
    pub values: Vec<i64>,
}

/// A batch of packed states, each with the label of the edge that leads to it.
#[derive(Default)]
pub struct Successors {
    pub(crate) words: Vec<u64>,
    pub(crate) entries: Vec<Successor>,
}

#[derive(Clone, Copy)]
pub(crate) struct Successor {
    /// Where its words end. They start where those of the one before end.
    pub end: usize,
    pub label: Label,
}

impl Successors {
    /// Adds the state that `pack` writes.
    #[inline(always)]
    pub fn push(&mut self, label: Label, pack: impl FnOnce(&mut Packer)) {
        pack_into(&mut self.words, pack);
        self.entries.push(Successor { end: self.words.len(), label });
    }

    /// Adds a state that has no zeros at its end.
    #[inline(always)]
    pub(crate) fn push_words(&mut self, label: Label, state: &[u64]) {
        self.words.extend_from_slice(state);
        self.entries.push(Successor { end: self.words.len(), label });
    }

    /// How many there are.
    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// Adds another edge to the state at `index`.
    pub(crate) fn repeat(&mut self, index: usize, label: Label) {
        let (end, len) = (self.entries[index].end, self.state(index).len());
        self.words.extend_from_within(end - len..end);
        self.entries.push(Successor { end: self.words.len(), label });
    }

    pub(crate) fn state(&self, index: usize) -> &[u64] {
        let start = if index == 0 { 0 } else { self.entries[index - 1].end };
        &self.words[start..self.entries[index].end]
    }

    pub(crate) fn truncate(&mut self, count: usize) {
        self.entries.truncate(count);
        self.words.truncate(self.entries.last().map_or(0, |last| last.end));
    }
}

/// The state where `cursor` stands.
pub(crate) fn saved(cursor: &dyn Cursor) -> Vec<u64> {
    let mut words = Vec::new();
    pack_into(&mut words, |packer| cursor.save(packer));
    words
}

/// A path from the initial state.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Path {
    /// For each move, the place of the next state among the successors.
    pub moves: Vec<usize>,
    /// The moves from this one on repeat for ever.
    pub loop_start: Option<usize>,
}
