//! The budget for the work that grows with a program's types rather than with its text.
//!
//! Work is counted, not timed, so a program compiles on every machine or on none.

use std::cell::Cell;

/// Steps of grounding, evaluation and diagram building for one program: a few seconds in an unoptimised build.
pub const STEPS: u64 = 12_000_000;
/// Ground instances of one formula that the compiler puts in a table.
pub const INSTANCES: u64 = 1 << 17;
/// Nodes in one decision diagram.
pub const NODES: usize = 1 << 18;

const ITEMS_PER_STEP: usize = 4;
const STEPS_PER_COPIED_NODE: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OverBudget {
    Steps,
    Instances,
    Methods,
    Nodes,
}

pub type Budgeted<T> = Result<T, OverBudget>;

impl std::fmt::Display for OverBudget {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Steps => write!(f, "the program's logic takes more than {STEPS} steps to work out"),
            Self::Instances => write!(f, "it has more than {INSTANCES} instances"),
            Self::Methods => write!(f, "goals and the methods for them make more than {INSTANCES} pairs"),
            Self::Nodes => write!(f, "its decision diagram has more than {NODES} nodes"),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Fuel(Cell<u64>);

impl Default for Fuel {
    fn default() -> Self {
        Self::new(STEPS)
    }
}

impl Fuel {
    pub fn new(steps: u64) -> Self {
        Self(Cell::new(steps))
    }

    pub fn burn(&self, steps: u64) -> Budgeted<()> {
        let left = self.0.get();
        self.0.set(left.saturating_sub(steps));
        if steps <= left { Ok(()) } else { Err(OverBudget::Steps) }
    }

    /// For work that cannot stop half way. The next [`Self::burn`] notices.
    pub fn charge(&self, steps: u64) {
        self.0.set(self.0.get().saturating_sub(steps));
    }

    /// For a pass over `count` small things. A short one is part of the step that it belongs to.
    pub fn scan(&self, count: usize) -> Budgeted<()> {
        if count < ITEMS_PER_STEP { Ok(()) } else { self.burn((count / ITEMS_PER_STEP) as u64) }
    }

    /// For copies of conditions with so many nodes together. Their price bounds the memory that they take.
    pub fn copy(&self, nodes: usize) -> Budgeted<()> {
        self.burn((nodes as u64).saturating_mul(STEPS_PER_COPIED_NODE))
    }

    /// Runs out at once, if work that is sure to take `steps` would run out later.
    pub fn foresee(&self, steps: u64) -> Budgeted<()> {
        if steps <= self.left() { Ok(()) } else { self.burn(steps) }
    }

    pub fn left(&self) -> u64 {
        self.0.get()
    }
}
