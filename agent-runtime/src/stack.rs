//! Room on the stack for tools that copy agents. Unoptimised code keeps a copy in nearly every frame.

/// As many copies as a tool's deepest calls hold, with plenty to spare.
const COPIES: usize = 64;

/// The stack that a tool needs for its copies of a `T`.
pub const fn room_for<T>() -> usize {
    size_of::<T>().saturating_mul(COPIES)
}

/// Runs `work`, which may copy values of `T`: for a large one on a thread with a stack to match, if there are threads.
#[inline]
pub fn with_room<T, R: Send>(work: impl FnOnce() -> R + Send) -> R {
    /// Half the stack of a thread that `cargo test` starts.
    #[cfg(feature = "std")]
    const AT_HAND: usize = 1 << 20;

    #[cfg(feature = "std")]
    if const { room_for::<T>() > AT_HAND } {
        let (mut work, mut result) = (Some(work), None);
        on_own_stack(room_for::<T>() + 2 * AT_HAND, &mut || result = work.take().map(|work| work()));
        return result.expect("the work is done on one stack or the other");
    }
    work()
}

/// Where the system has no such stack to give, a smaller one has to do, or at last the caller's.
#[cfg(feature = "std")]
fn on_own_stack(bytes: usize, work: &mut (dyn FnMut() + Send)) {
    for bytes in [bytes, bytes / 4] {
        let thread = std::thread::Builder::new().stack_size(bytes);
        match std::thread::scope(|scope| thread.spawn_scoped(scope, &mut *work).map(|thread| thread.join())) {
            Ok(Ok(())) => return,
            Ok(Err(panic)) => std::panic::resume_unwind(panic),
            Err(_) => {}
        }
    }
    work();
}
