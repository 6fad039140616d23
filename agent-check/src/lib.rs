//! The model checker of `dribble-agent`. Use it through that crate's `check` items.

mod agent;
mod bits;
mod counterexample;
mod limit;
mod memory;
mod progress;
mod property;
mod search;
mod space;
mod temporal;
mod verdict;

pub use counterexample::{Counterexample, Move, Replay, ReplayError};
pub use limit::Limit;
pub use verdict::Verdict;

/// What generated code and this project's tests use. None of it is stable.
#[doc(hidden)]
pub mod internal {
    pub use crate::agent::{Call, Check, Checkable, Field, Moment, Strategy, Told};
    pub use crate::bits::{Packer, Unpacker};
    pub use crate::property::Property;
    pub use crate::search::Settings;
    pub use crate::space::{Cursor, Instance, Label, Path, Space, Successors};
    pub use crate::temporal::{Answer, Decision, decide};
    pub use crate::{Replay, Verdict};
}
