//! What the generated `Population` of every program works with: sets of agents, and hosts for many agents at once.
//!
//! Depend on `dribble-agent` with the feature `population`, which re-exports this crate as `dribble_agent::population`.

mod actions;
mod array;
mod backlog;
mod cell;
mod column;
mod crowd;
mod group;
mod host;
mod interface;
#[cfg(feature = "rayon")]
mod parallel;
mod refusals;
mod saving;
mod set;
mod sliced;
mod slices;
mod storage;
mod vectors;

pub use actions::Actions;
pub use column::Column;
pub use group::{Batch, Group};
pub use host::PopulationHost;
#[cfg(feature = "rayon")]
pub use parallel::ParallelHost;
pub use refusals::Refusals;
pub use set::AgentSet;
pub use storage::Storage;

/// What generated code uses. It changes with any release.
#[doc(hidden)]
pub mod private {
    pub use crate::__population_interface as population_interface;
    pub use crate::__population_time_interface as time_interface;
    pub use crate::Refusals;
    pub use crate::cell::{Percept, Populated};
    pub use crate::crowd::Crowd;
    pub use crate::sliced::{
        ArgumentByte, Block, Control, Lapse, Layer, Note, Plane, Reach, Reached, Reaction, Signal, SignalKind, Sliced,
        Slot, StepForm, Stored, Track, WORDS, ports,
    };
    pub use crate::vectors::Instructions;
    pub use dribble_agent_runtime::private::{Host, Literal, Machine, Value, with_room, with_serde};
}
