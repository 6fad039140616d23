//! Fixed-size containers. Equal contents give equal values, whatever happened before.

mod bits;
mod pending;
mod plan;
mod runs;
mod tables;
mod word;

pub use bits::*;
pub use pending::*;
pub use plan::*;
pub use runs::*;
pub use tables::*;
pub use word::*;

/// What every part of an agent's state can do.
pub trait State: Copy + Eq + core::hash::Hash + Send + Sync + 'static {}

impl<T: Copy + Eq + core::hash::Hash + Send + Sync + 'static> State for T {}

/// A part of the state with a first value that `const fn` can use.
pub trait Blank: State {
    const BLANK: Self;
}

impl<T: Blank, const N: usize> Blank for [T; N] {
    const BLANK: Self = [T::BLANK; N];
}
