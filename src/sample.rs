//! What [`agent!`](crate::agent) generates. This module exists only in the documentation: you cannot use it.
//!
//! The program below becomes [`porter`]. Start at [`porter::Agent`]: every program's `Agent` has these methods.
//! Doc comments carry over to the generated items. Yours needs no `#![crate(..)]`.
//!
//! ```text
#![doc = include_str!("sample.agent")]
//! ```

crate::include_agent!("src/sample.agent");
