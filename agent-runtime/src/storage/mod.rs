//! Fixed-size containers. Equal contents give equal values, whatever happened before.

mod bits;
mod pending;
mod plan;
mod runs;
mod step_word;
mod tables;
mod word;
mod worklist;

pub use bits::*;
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

/// Runs a rare change that is not inlined. A small value goes by copy: once a call has seen its address, rustc can no
/// longer keep it in registers anywhere.
#[inline(always)]
pub fn out_of_line<T: Clone, Out>(value: &mut T, change: impl FnOnce(&mut T) -> Out) -> Out {
    #[cold]
    #[inline(never)]
    fn call<T, Out>(value: &mut T, change: impl FnOnce(&mut T) -> Out) -> Out {
        change(value)
    }

    if const { size_of::<T>() > 32 || !crate::private::HAS_ROOM_FOR_TABLES } {
        return call(value, change);
    }
    let mut copy = value.clone();
    let out = call(&mut copy, change);
    *value = copy;
    out
}

/// A part of the state with a first value that `const fn` can use.
pub trait Blank: State {
    const BLANK: Self;
}

impl<T: Blank, const N: usize> Blank for [T; N] {
    const BLANK: Self = [T::BLANK; N];
}
