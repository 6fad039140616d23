//! What generated code and the runtime tell each other about rules and steps.

use super::Program;
use crate::Outcome;
use crate::storage::Blank;
use crate::transition::Reached;

/// A rule with values for its variables, each as its distance from the variable's least value.
/// Ordered as the language orders instances.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Instance<Values> {
    pub rule: u16,
    pub values: Values,
}

impl<Values: Blank> Blank for Instance<Values> {
    const BLANK: Self = Self { rule: 0, values: Values::BLANK };
}

pub type InstanceOf<P> = Instance<<P as Program>::Values>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StepKind {
    Action,
    Abstract,
    Update,
    Adopt,
    Drop,
    Activate,
    If,
    While,
    Wait,
    Fail,
    Open(Block),
    End(Block),
}

/// A step that puts an end on the plan. That of a `sleep` is its `wake`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Block {
    Sleep,
    Try,
    Retry,
    Within,
    Provided,
}

/// How a rule's body is carried out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BodyKind {
    /// It becomes the plan.
    Plan,
    /// A `do` whose compiled guard tells whether it is enabled.
    Guarded,
    /// The same, but it adopts goals: those may not fit, or be held already.
    Adopting,
    /// A `do` whose guard takes inference, so that it is tried on a copy first.
    Rehearsed,
}

/// How far a guarded command got.
#[derive(Clone, Copy)]
pub enum Progress<Witness> {
    /// There is none, or its guard does not hold.
    NotBegun,
    Done,
    /// After `done` steps, the host gave another answer than `Done`.
    Suspended {
        done: usize,
        witness: Witness,
        outcome: Outcome,
    },
}

impl<Witness> Progress<Witness> {
    /// How many steps of the body were begun.
    #[inline(always)]
    pub(crate) fn reached(&self) -> Reached {
        if let Self::Suspended { done, .. } = *self { Reached((done + 1) as u16) } else { Reached::ALL }
    }
}

/// What came of executing an `if`, `while`, `wait` or block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unfolded {
    Done,
    /// The end that it has put in its place counts so many ticks.
    Counting(u32),
    /// That end is of a `provided` whose condition is false already.
    Broken,
    Blocked,
    PlanFull,
}

impl Unfolded {
    #[inline(always)]
    pub fn if_it_fits(fits: bool) -> Self {
        if fits { Self::Done } else { Self::PlanFull }
    }

    #[inline(always)]
    pub fn then(self, opened: Self) -> Self {
        if let Self::Done = self { opened } else { self }
    }
}
