//! The planes that have the same number in every program.
//!
//! The population's crate has them too, in its own `ports`. Generated code asserts that the two agree.

use std::ops::Range;

/// In the state: the places of a block that hold an agent.
pub const LIVE: usize = 0;

// What a step reads beside the state.

/// With lanes: the agents whose turn it is.
pub const ACTIVE: usize = 0;
/// With `select(random)`: the number of the candidate that was drawn.
pub const PICK: Range<usize> = 1..9;
pub const FIRST_ANSWER: usize = PICK.end;

/// The agents that were answered `Running` in a round, and those that were answered `Failed`.
pub fn answers(round: usize) -> [usize; 2] {
    [FIRST_ANSWER + 2 * round, FIRST_ANSWER + 2 * round + 1]
}

// What the circuits for percepts read and write beside the state.

/// The agents that are told of an event.
pub const ASKED: usize = 0;
/// Those that refuse it, for either reason.
pub const NOT_ENABLED: usize = 1;
pub const INCONSISTENT: usize = 2;
/// Eight planes for each byte of the arguments.
pub const FIRST_ARGUMENT: usize = 3;
