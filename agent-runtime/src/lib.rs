//! The transition rules that `dribble-agent`'s generated code runs on. Depend on that crate, which re-exports what
//! users need from this one.
//!
//! No transition allocates, and none can panic: every table access is checked and has a harmless default.
#![no_std]
#![allow(missing_docs, reason = "most of what is public here is for generated code alone")]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod answer;
mod asynchronous;
mod clock;
mod effect_table;
mod goals;
mod host;
mod inputs;
mod interface;
mod literal;
mod logic;
mod machine;
mod mind;
mod prelude;
mod program;
mod rule_table;
mod search;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub mod snapshot;
mod stack;
mod storage;
mod team;
mod text;
mod trace;
mod transition;
mod with_serde;

pub use answer::{Refused, Run, Stop};
pub use asynchronous::{AsyncHost, Notice};
pub use clock::*;
pub use host::{Host, Outcome};
pub use literal::Literal;
pub use prelude::{HasActions, HasView, NewBoxed};
#[cfg(feature = "serde")]
pub use snapshot::{RestoreError, Snapshot, TeamSnapshot};
pub use text::parse::ParseError;

/// What generated code uses. It changes with any release.
#[doc(hidden)]
pub mod private {
    pub use crate::__with_serde as with_serde;
    pub use crate::asynchronous::{Driven, clocked::*, room::*, run_async};
    pub use crate::effect_table::*;
    pub use crate::goals::*;
    pub use crate::inputs::*;
    pub use crate::logic::*;
    pub use crate::machine::{agenda::*, believed::believed_literals, blocks::*, lanes::*, select::*, table::*, *};
    pub use crate::mind::*;
    pub use crate::program::*;
    pub use crate::rule_table::*;
    pub use crate::search::*;
    pub use crate::stack::*;
    pub use crate::storage::*;
    pub use crate::team::*;
    pub use crate::text::{names::*, pad, parse::*, schema::*};
    pub use crate::trace::{traced, traced_in_team};
    pub use crate::transition::*;
    pub use crate::{
        __agent_interface as agent_interface, __clocked_interface as clocked_interface,
        __dotted_interface as dotted_interface, __lane_interface as lane_interface,
        __member_interface as member_interface, __symbol_interface as symbol_interface,
        __team_interface as team_interface, __time_interface as time_interface, __value_interface as value_interface,
    };
    #[cfg(feature = "serde")]
    pub use crate::{__snapshot_interface as snapshot_interface, snapshot};
    pub use crate::{HasView, Host, Literal, Outcome, ParseError, Refused, Run, Stop};
    #[cfg(feature = "defmt")]
    pub use {crate::text::compact::*, defmt};

    /// Whether tables that only buy speed are welcome, unless the program says.
    pub const HAS_ROOM_FOR_TABLES: bool = cfg!(not(target_os = "none"));
}
