//! The transition rules that `dribble-agent`'s generated code runs on. Depend on that crate, which re-exports what
//! users need from this one.
//!
//! Nothing here allocates, and nothing can panic: every table access is checked and has a harmless default.
#![no_std]
#![allow(missing_docs, reason = "most of what is public here is for generated code alone")]

mod answer;
mod goals;
mod host;
mod interface;
mod literal;
mod logic;
mod machine;
mod mind;
mod program;
mod rule_table;
mod storage;
mod text;
mod transition;

pub use answer::{Refused, Run, Stop};
pub use host::{Host, Outcome};
pub use literal::Literal;
pub use text::parse::ParseError;

/// What generated code uses. It changes with any release.
#[doc(hidden)]
pub mod private {
    pub use crate::goals::*;
    pub use crate::logic::*;
    pub use crate::machine::{agenda::*, select::*, *};
    pub use crate::mind::*;
    pub use crate::program::*;
    pub use crate::rule_table::*;
    pub use crate::storage::*;
    pub use crate::text::{parse::*, schema::*};
    pub use crate::transition::*;
    pub use crate::{
        __agent_interface as agent_interface, __symbol_interface as symbol_interface,
        __value_interface as value_interface,
    };
    pub use crate::{Host, Literal, Outcome, ParseError, Refused, Run, Stop};

    /// Whether tables that only buy speed are welcome, unless the program says.
    pub const HAS_ROOM_FOR_TABLES: bool = cfg!(not(target_os = "none"));
}
