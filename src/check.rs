//! What a `check` item finds. Without the feature `check`, this module is empty and those items are left out.

#[cfg(feature = "check")]
pub use dribble_agent_check::{Counterexample, Limit, Move, Replay, ReplayError, Verdict};

#[cfg(feature = "check")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_checks {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "check"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_checks {
    ($($items:tt)*) => {};
}
