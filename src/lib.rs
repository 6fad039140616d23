//! Compiles agent programs to native state machines.
//!
//! Write beliefs, goals and rules inside [`agent!`]. Mistakes are compile errors, and out comes a module with a
//! heap-free `Agent`:
//!
//! ```
//! dribble_agent::agent! {
//!     mod kettle {
//!         pred full, hot;
//!         goal hot;
//!
//!         action fill { +full; }
//!         action boil if full { +hot; }
//!
//!         rule brew: G(hot) => { boil }
//!         revise top_up: { boil } if !full => { fill; boil }
//!     }
//! }
//!
//! let mut agent = kettle::Agent::new();
//! let mut story = Vec::new();
//! while let Ok(transition) = agent.step(&mut ()) {
//!     story.push(transition.to_string());
//! }
//! assert_eq!(story, ["rule brew", "revise top_up", "execute fill", "execute boil"]);
//! assert!(agent.believes(kettle::Belief::Hot));
//! ```
//!
//! [`sample`] shows the items of such a module. A [`Host`] carries out the actions, and a [`Stop`] says why an agent
//! stands still. The manual is in the repository's `docs` folder: start with `tutorial.md`.
#![no_std]

pub mod check;
pub mod explain;
#[cfg(doctest)]
mod manual;
#[cfg(feature = "population")]
pub mod population;
#[cfg(doc)]
pub mod sample;

/// The traits that give every generated `Agent` and `Transition` more methods: `use dribble_agent::prelude::*;`.
pub mod prelude {
    pub use dribble_agent_runtime::{HasActions, HasView, NewBoxed};
}

#[cfg(feature = "check")]
pub use dribble_agent_check::Verdict;
#[cfg(feature = "explain")]
pub use dribble_agent_explain::Explanation;
pub use dribble_agent_macros::{agent, include_agent};
#[cfg(feature = "embassy-time")]
pub use dribble_agent_runtime::EmbassyClock;
#[cfg(feature = "tokio")]
pub use dribble_agent_runtime::TokioClock;
pub use dribble_agent_runtime::{AsyncHost, Clock, Host, Literal, Notice, Outcome, ParseError, Refused, Run, Stop};
#[cfg(feature = "serde")]
pub use dribble_agent_runtime::{RestoreError, Snapshot, TeamSnapshot};

/// What generated code uses. It changes with any release.
#[doc(hidden)]
pub mod __private {
    #[cfg(not(feature = "explain"))]
    pub use crate::__explain_interface as explain_interface;
    pub use crate::__if_population as if_population;
    pub use crate::__with_checks as with_checks;
    #[cfg(feature = "check")]
    pub use dribble_agent_check::internal as check;
    #[cfg(feature = "explain")]
    pub use dribble_agent_explain::__explain_interface as explain_interface;
    #[cfg(all(feature = "check", feature = "explain"))]
    pub use dribble_agent_explain::private::write_page;
    #[cfg(feature = "population")]
    pub use dribble_agent_population::private as population;
    pub use dribble_agent_runtime::private::*;

    #[cfg(all(feature = "check", not(feature = "explain")))]
    pub fn write_page<A>(_: &check::Verdict, _: &str) {}
}

#[cfg(feature = "population")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_population {
    ($($tokens:tt)*) => { $($tokens)* };
}

// The macros have the feature too if only a build script asks for it.
#[cfg(not(feature = "population"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_population {
    ($($tokens:tt)*) => {};
}
