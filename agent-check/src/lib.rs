//! The model checker of `dribble-agent`. Use it through that crate's `check` items.

mod agent;
mod bits;
mod call;
mod counterexample;
mod fairness;
mod limit;
mod memory;
mod progress;
mod property;
mod search;
mod space;
mod team;
mod temporal;
mod verdict;

pub use counterexample::{Counterexample, Move, Replay, ReplayError};
pub use limit::Limit;
pub use verdict::Verdict;

/// What generated code and this project's tests use. None of it is stable.
#[doc(hidden)]
pub mod internal {
    pub use crate::agent::{Check, Checkable, Field, Moment, Strategy};
    pub use crate::bits::{Packer, Unpacker};
    pub use crate::call::{Call, Told};
    pub use crate::fairness::Label;
    pub use crate::property::Property;
    pub use crate::search::Settings;
    pub use crate::space::{Cursor, Instance, Path, Reduced, Space, Successors};
    pub use crate::team::{CheckableTeam, Inflow, Of, Part, Question, Senders, TeamCheck, TeamMoment};
    pub use crate::temporal::{Answer, Decision, decide};
    pub use crate::{Replay, Verdict};
}
