//! Why a program is not sliced.

use crate::logic::fuel::OverBudget;
use std::fmt;

pub const MOST_STATE_BITS: usize = 128;
pub const MOST_PLANS: usize = 256;
/// In all circuits together. More would still run fast, but take too long to build.
pub const MOST_GATES: usize = 8_000;
/// In the steps of the symbolic layer. It bounds the time lost on a program that is not sliced.
pub const MOST_WORK: u64 = 3_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    Random,
    TypedGoals,
    Entailment,
    AdoptsFormula,
    EventAdopts,
    Preference,
    Trigger,
    ReactsAtOnce,
    Time,
    Blocks,
    Lanes,
    Identity,
    LargeState,
    ManyPlans,
    ManyInstances,
    LargeCircuit,
}

impl From<OverBudget> for Obstacle {
    fn from(_: OverBudget) -> Self {
        Self::ManyInstances
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Random => f.write_str("`select(random)` gives each agent a random number generator"),
            Self::TypedGoals => f.write_str("it has `achieve`, `perform` or `maintain` goals"),
            Self::Entailment => f.write_str("a law or sentence ties open atoms together"),
            Self::AdoptsFormula => f.write_str("it adopts a goal that is not a conjunction of literals"),
            Self::EventAdopts => f.write_str("an event adopts a goal"),
            Self::Preference => f.write_str("a rule has `by lowest` or `by highest`"),
            Self::Trigger => f.write_str("a rule has `new`"),
            Self::ReactsAtOnce => f.write_str("a `react` rule has a `do`"),
            Self::Time => f.write_str("it counts ticks"),
            Self::Blocks => f.write_str("a plan has `try`, `retry`, `provided` or `let`"),
            Self::Lanes => f.write_str("it has lanes"),
            Self::Identity => f.write_str("its `agent` item has a parameter"),
            Self::LargeState => write!(f, "its state needs more than {MOST_STATE_BITS} bits, at one for each atom"),
            Self::ManyPlans => write!(f, "it may have more than {MOST_PLANS} different plans"),
            Self::ManyInstances => f.write_str("its rules and conditions have too many instances"),
            Self::LargeCircuit => write!(f, "its circuits need more than {MOST_GATES} gates"),
        }
    }
}
