//! Clones that leave unused room alone.
//!
//! rustc builds each field of a clone apart, and then copies it with all its room. Only the result of a call that is
//! not inlined is written straight to where it ends up. So each level around a large, mostly empty part is a call.

/// Copying this much takes about as long as the calls would.
const MOST_COPIED_BYTES: usize = 1024;

/// Field by field, a small value passes through the stack in pieces, and the processor waits for those. But rustc
/// copies a tiny one as an integer, and from then on shifts its fields in and out of that.
pub const fn is_copied_whole<T>() -> bool {
    matches!(size_of::<T>(), 17..=256)
}

#[inline(always)]
pub fn built_in_place<T>(build: impl FnOnce() -> T) -> T {
    #[inline(never)]
    fn call<T>(build: impl FnOnce() -> T) -> T {
        build()
    }

    if const { size_of::<T>() > MOST_COPIED_BYTES } { call(build) } else { build() }
}

/// Implements `Clone` by [`built_in_place`]. The field that is large comes first.
macro_rules! clone_in_place {
    ([$($generics:tt)*] $type:ty, $($field:ident),*) => {
        #[allow(clippy::non_canonical_clone_impl, clippy::clone_on_copy, reason = "a copy takes all the room")]
        impl<$($generics)*> Clone for $type {
            #[inline(always)]
            fn clone(&self) -> Self {
                $crate::storage::built_in_place(
                    #[inline(always)]
                    || Self { $($field: Clone::clone(&self.$field)),* },
                )
            }
        }
    };
}
pub(crate) use clone_in_place;
