//! The compiler behind `dribble-agent`'s macros: tokens in, tokens out.
//!
//! This crate is an implementation detail. Its interface changes with any release.
#![doc(hidden)]
#![allow(missing_docs)]

pub mod diagnostic;
pub mod ids;
pub mod limits;
pub mod model;
pub mod source;
