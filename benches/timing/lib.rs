//! What the workloads share: random input, a bit set for the baselines, and the comparison itself.
//!
//! A workload is an agent and its **baseline**: plain Rust, written without the macro, that makes the same
//! transitions. Each is a program of its own, so that it is compiled as a user's crate is. This is a library so that
//! Criterion is compiled only once.

mod bits;
mod comparison;
mod random;
mod report;

pub use bits::{Bits, first, first_from, ones};
pub use comparison::{Comparison, Sides, assert_agree, host};
pub use random::{Rng, input};
pub use report::Report;
