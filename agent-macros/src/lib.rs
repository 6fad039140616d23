//! The macros of `dribble-agent`. Depend on that crate, which re-exports them.
