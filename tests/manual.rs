//! The pages of the manual whose examples need other crates. `src/manual.rs` has the rest.

#[cfg(all(doctest, feature = "serde"))]
#[doc = include_str!("../docs/snapshots.md")]
mod snapshots {}
