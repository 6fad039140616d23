//! The part of a generated module that is the same for every program.
//!
//! These macros expand beside the user's own types, which may be called `Option` or `Some`: every path is absolute.

mod additions;
mod agent;
mod team;
mod values;
