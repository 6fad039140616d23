//! Sets of agents, and hosts for many agents at once: what a program's `Population` works with.
//!
//! With the feature `population`, every module that [`agent!`](crate::agent) makes has a `Population` beside its
//! `Agent`. The manual's page `docs/populations.md` describes it.

#[cfg(feature = "rayon")]
pub use dribble_agent_population::ParallelHost;
pub use dribble_agent_population::{Actions, AgentSet, Batch, Group, PopulationHost, Refusals, Storage};
