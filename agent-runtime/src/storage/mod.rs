//! Fixed-size containers. Equal contents give equal values, whatever happened before.

mod bits;
mod cold;
mod countdowns;
mod in_place;
mod pending;
mod plan;
mod runs;
mod step_word;
mod tables;
mod word;
mod worklist;

pub use bits::*;
pub use cold::*;
pub use countdowns::*;
pub(crate) use in_place::*;
pub use pending::*;
pub use plan::*;
pub use runs::*;
pub use step_word::*;
pub use tables::*;
pub use word::*;
pub use worklist::*;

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
