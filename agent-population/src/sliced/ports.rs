//! The planes that have the same number in every program.
//!
//! The compiler has them too, in `slice::ports`. Generated code asserts that the two agree.

use std::ops::Range;

/// In `Sliced::State`: the lanes that hold an agent. In every other lane, the other planes may hold anything.
pub const LIVE: usize = 0;

// The planes of `Sliced::Answers`.

/// With several tracks: the agents whose turn it is.
pub const ACTIVE: usize = 0;
/// With `select(random)`: the number of the candidate that was drawn.
pub const PICK: Range<usize> = 1..9;
/// For each round, the agents that were answered `Running`, then those that were answered `Failed`.
pub const FIRST_ANSWER: usize = PICK.end;

// The planes of `Sliced::Exchange`.

pub const ASKED: usize = 0;
pub const NOT_ENABLED: usize = 1;
pub const INCONSISTENT: usize = 2;
/// Eight planes for each of `Sliced::EVENT_BYTES`.
pub const FIRST_ARGUMENT: usize = 3;
