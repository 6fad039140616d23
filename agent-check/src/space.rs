//! What the search needs to know of a system: packed states, labelled successors and atomic propositions.

use crate::Limit;
use crate::bits::{Packer, pack_into};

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

/// What fairness needs to know of an edge: whose turn it is, and which weakly fair move it makes, if any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label(u32);

impl Label {
    /// A turn of the agent.
    pub const TURN: Self = Self(1);
    /// A move of the world.
    pub const EVENT: Self = Self(0);

    const UNPAID: u32 = 2;
    const WAIVES: u32 = 4;
    const DEBT: u32 = 8;

    /// The same kind of edge, as the weakly fair move of that number.
    #[must_use]
    pub fn fair(self, number: u32) -> Self {
        Self((number + 1) << 4 | self.0 & 1)
    }

    /// No edge pays it: a fair path comes to states without it again and again.
    pub fn debt(number: u32) -> Self {
        Self(Self::EVENT.fair(number).0 | Self::DEBT).unpaid()
    }

    /// Says that the move is possible, without making it.
    pub(crate) fn unpaid(self) -> Self {
        Self(self.0 | Self::UNPAID)
    }

    /// A loop with this edge counts as fair.
    pub(crate) fn waiving(self) -> Self {
        Self(self.0 | Self::WAIVES)
    }

    #[inline(always)]
    pub(crate) fn waives(self) -> bool {
        self.0 & Self::WAIVES != 0
    }

    #[inline(always)]
    pub(crate) fn is_same_move(self, other: Self) -> bool {
        (self.0 ^ other.0) & !(Self::UNPAID | Self::WAIVES) == 0
    }

    /// Whether to take the edge makes the weakly fair move `owed`.
    #[inline(always)]
    pub(crate) fn pays(self, owed: Self) -> bool {
        self.0 & Self::UNPAID == 0 && self.is_same_move(owed) || self.waives()
    }

    #[inline(always)]
    pub(crate) fn is_turn(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline(always)]
    pub(crate) fn is_plain_turn(self) -> bool {
        self.0 == Self::TURN.0
    }

    #[inline(always)]
    pub(crate) fn is_fair(self) -> bool {
        self.0 > 1
    }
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
