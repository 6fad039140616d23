//! What a host reads from an agent and hands to it, beside `step` and `set`.
#![deny(warnings, clippy::pedantic)]

mod actions;
mod attributes;
#[cfg(all(feature = "check", feature = "explain"))]
mod large;
mod numbers;
mod orders;
mod sense;
mod triggers;
mod view;
mod words;
