//! The tests that need a cargo feature, in one binary.

#[cfg(feature = "tokio")]
mod clocks;
#[cfg(feature = "population")]
mod population;
#[cfg(feature = "svg")]
mod svg;
#[cfg(feature = "tracing")]
mod traces;

#[cfg(feature = "serde")]
mod snapshots;
