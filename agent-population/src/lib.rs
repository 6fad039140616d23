//! What the generated `Population` of every program works with: sets of agents, and hosts for many agents at once.
//!
//! Depend on `dribble-agent` with the feature `population`, which re-exports this crate as `dribble_agent::population`.

mod actions;
mod array;
mod cell;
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
mod storage;

pub use actions::Actions;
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
    pub use crate::cell::{Instructions, Percept, Populated};
    pub use crate::crowd::Crowd;
    pub use crate::sliced::{AtomPlanes, Block, Control, Plane, Signal, SignalKind, Sliced, WORDS};
    pub use dribble_agent_runtime::private::{Host, Literal, Machine, with_room, with_serde};
}
