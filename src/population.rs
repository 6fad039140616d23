//! Sets of agents, and hosts for many agents at once: what a program's `Population` works with.
//!
//! With the feature `population`, every module that [`agent!`](crate::agent) makes has a `Population` beside its
//! `Agent`. The manual's page `docs/populations.md` describes it.
//!
//! ```
//! use dribble_agent::Outcome;
//! use dribble_agent::population::{Actions, AgentSet, Batch, PopulationHost};
//! use lamp::{Action, Belief, Population};
//!
//! dribble_agent::agent! {
//!     mod lamp {
//!         pred dark, lit;
//!         action switch_on { +lit; }
//!         rule dusk: dark && !lit => do switch_on;
//!     }
//! }
//!
//! struct Street {
//!     broken: AgentSet,
//! }
//!
//! impl PopulationHost<Action> for Street {
//!     fn perform(&mut self, _action: Action, batch: &mut Batch<'_>) {
//!         batch.answer_among(&self.broken, Outcome::Failed);
//!     }
//! }
//!
//! let mut lamps = Population::new(1000);
//! lamps.set(Belief::Dark, &AgentSet::all(100))?;
//! lamps.step(&mut Street { broken: AgentSet::from_iter([7]) });
//! assert_eq!(lamps.believers(Belief::Lit).len(), 99);
//!
//! // `Actions` lets every action succeed, and keeps a record. Only the lamp that failed tries again.
//! let mut actions = Actions::new();
//! lamps.step(&mut actions);
//! assert!(actions.iter().eq([(7, Action::SwitchOn)]));
//! # Ok::<(), dribble_agent::population::Refusals>(())
//! ```

#[cfg(feature = "rayon")]
pub use dribble_agent_population::ParallelHost;
pub use dribble_agent_population::{Actions, AgentSet, Batch, Column, Group, PopulationHost, Refusals, Storage};
#[cfg(feature = "serde")]
pub use dribble_agent_runtime::snapshot::PopulationSnapshot;
