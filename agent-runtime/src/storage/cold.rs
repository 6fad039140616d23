//! Rare paths, kept from slowing the common one.
//!
//! rustc keeps an agent in registers only if it can see every use of its address. A function that is `inline(never)`
//! is compiled once, often in another codegen unit than its caller. Passing it the agent, even on a path that never
//! runs, would make every call of the host reload the state, or not, by the luck of how a crate is split into units.

use crate::private::HAS_ROOM_FOR_TABLES;

/// Larger states have arrays that keep them in memory anyway.
const MOST_COPIED_BYTES: usize = 320;

/// Runs a rare change. A small value goes by copy.
#[inline(always)]
pub fn out_of_line<T: Clone, Out>(value: &mut T, change: impl FnOnce(&mut T) -> Out) -> Out {
    if const { !HAS_ROOM_FOR_TABLES || size_of::<T>() > MOST_COPIED_BYTES } {
        return in_place(value, change);
    }
    let mut copy = value.clone();
    let out = apart(&mut copy, change);
    *value = copy;
    out
}

/// The same for a value that lies in memory anyway. The code is compiled in its caller's unit.
#[inline(always)]
pub fn in_place<T, Out>(value: &mut T, change: impl FnOnce(&mut T) -> Out) -> Out {
    #[cold]
    #[inline]
    fn nearby<T, Out>(value: &mut T, change: impl FnOnce(&mut T) -> Out) -> Out {
        change(value)
    }

    if const { HAS_ROOM_FOR_TABLES } { nearby(value, change) } else { apart(value, change) }
}

#[cold]
#[inline(never)]
fn apart<T, Out>(value: &mut T, change: impl FnOnce(&mut T) -> Out) -> Out {
    change(value)
}

/// Runs code that a step has in several places. Where flash is scarce, there is one copy of it.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
pub fn shared<A, B, Out>(first: A, second: B, code: impl FnOnce(A, B) -> Out) -> Out {
    code(first, second)
}

/// Tells rustc that the branch that calls this is rare.
#[cold]
#[inline]
pub fn rarely() {}
