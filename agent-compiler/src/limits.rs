//! The sizes past which a program is refused. `docs/language.md` states them for users.

/// Values in one type.
pub const TYPE_VALUES: u64 = 65_536;
/// Atoms of all closed and open predicates together, and of each static or derived one.
pub const ATOMS: u64 = 1 << 20;
/// Rules of every kind and methods together.
pub const RULES: usize = 10_000;
/// Depth of brackets, negations, implications and blocks, with `def`s unfolded.
pub const NESTING: usize = 128;
/// The largest `plan_capacity`.
pub const PLAN_CAPACITY: u32 = 65_535;
/// The largest `goal_capacity`.
pub const GOAL_CAPACITY: u32 = 255;
