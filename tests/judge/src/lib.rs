//! The independent judge of the compiler. `docs/testing.md` says how the tests use it.
//!
//! It shares the parser and the resolver with the compiler, and nothing after them.

mod adapters;
#[cfg(feature = "reference")]
pub mod differential;
#[cfg(feature = "reference")]
pub mod random;
#[cfg(feature = "reference")]
pub mod reference;
pub mod subject;
pub mod trace;

#[cfg(feature = "reference")]
pub use reference::Interpreter;
pub use subject::{Answer, Call, Compiled, ScriptedHost, Subject, World};
pub use trace::play;
