//! Explanations, recordings and state graphs of `dribble-agent`'s agents. Depend on that crate, which re-exports what
//! users need from this one.
//!
//! The compiled agent decides what moves. To tell why the rest does not, this crate interprets the program's outline.

#[cfg(feature = "check")]
mod counterexample;
mod explanation;
mod graph;
mod interface;
mod page;
mod recording;
mod subject;
mod why;
mod words;

pub use explanation::{Explanation, Failure, Finding, Location, Standing};
pub use graph::{StateGraph, TooManyStates};
pub use interface::{Inspect, Recordable};
pub use recording::Recording;

/// What generated code uses. It changes with any release.
#[doc(hidden)]
pub mod private {
    #[cfg(feature = "check")]
    pub use crate::counterexample::write_page;
    pub use crate::graph::explore::{Moves, explore};
    pub use crate::subject::{Explainable, OutlineCache, Subject};
    pub use crate::why::explain;
    pub use crate::why::team::{MemberView, TeamMove, explain_team, member_views};
    pub use dribble_agent_runtime::private::with_room;
    pub use std::vec::Vec;
}
