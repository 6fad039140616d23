//! The sizes past which a program is refused. `docs/errors.md` states them for users.

/// Values in one type.
pub const TYPE_VALUES: u64 = 65_536;
/// Atoms of all closed and open predicates together, and of each static or derived one.
pub const ATOMS: u64 = 1 << 20;
/// Atoms of all derived predicates together. Atoms are numbered in 31 bits, with gaps.
pub const DERIVED_ATOMS: u64 = 1 << 28;
/// Rules of every kind and methods together.
pub const RULES: usize = 10_000;
/// Depth of brackets, negations, implications and blocks, with `def`s unfolded.
pub const NESTING: usize = 128;
/// The largest `plan_capacity`.
pub const PLAN_CAPACITY: u32 = 65_535;
/// The `goal_capacity` of a program that has an `adopt` step and states none.
pub const DEFAULT_GOAL_CAPACITY: u32 = 8;
/// The largest `goal_capacity`.
pub const GOAL_CAPACITY: u32 = 255;
/// The largest `goal_size`.
pub const GOAL_SIZE: u32 = 65_535;
/// `else if` branches around any one step or effect.
pub const ELSE_IFS: usize = 512;
/// Arguments of one predicate, def, action, event, abstract plan or typed goal.
pub const ARGUMENTS: usize = 32;
/// Variables of one rule, action, def, condition or quantifier.
pub const VARIABLES: usize = 64;
/// Variables in scope at one place, through nested quantifiers and loops.
pub const VARIABLES_IN_SCOPE: usize = 256;
/// The size of one file.
pub const FILE_BYTES: u64 = 16 << 20;
/// Words, numbers and symbols in the files of one program. Each takes time and memory before anything else is known.
pub const TOKENS: u32 = 1 << 21;
/// Types that one type includes, directly or through others. Each pair gets its conversions.
pub const INCLUDED_TYPES: usize = 256;
/// Defs that all use each other.
pub const DEFS_IN_A_CYCLE: usize = 256;
/// Errors shown for one program, and likewise warnings.
pub const ERRORS: usize = 200;
/// Steps of grounding and solving for one `prove` item.
pub const PROOF_STEPS: u64 = 60_000_000;
/// Lanes beside the main one.
pub const LANES: u64 = 4096;
/// `agent` items in one team.
pub const ROLES: usize = 64;
/// Members of one team.
pub const MEMBERS: u64 = 4096;
/// The largest `mailbox`.
pub const MAILBOX: u32 = 4096;
/// The `mailbox` of a team that states none.
pub const DEFAULT_MAILBOX: u32 = 8;
