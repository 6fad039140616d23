//! The model checker of `dribble-agent`. Use it through that crate's `check` items.

mod bits;
mod limit;
mod progress;
mod property;
mod search;
mod space;
mod temporal;

pub use limit::Limit;

/// What generated code and this project's tests use. None of it is stable.
#[doc(hidden)]
pub mod internal {
    pub use crate::bits::{Packer, Unpacker};
    pub use crate::property::Property;
    pub use crate::search::Settings;
    pub use crate::space::{Cursor, Instance, Label, Path, Space, Successors};
    pub use crate::temporal::{Answer, Decision, decide};
}
