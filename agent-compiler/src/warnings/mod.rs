//! What is allowed, but is probably a mistake.

mod lint;

pub use lint::Lint;
