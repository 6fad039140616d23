//! What a host reads from an agent and hands to it, beside `step` and `set`.
#![deny(warnings, clippy::pedantic)]

mod actions;
mod attributes;
mod lanes;
#[cfg(all(feature = "check", feature = "explain"))]
mod large;
mod numbers;
mod orders;
mod sense;
mod teams;
mod time;
mod triggers;
mod view;
mod words;
