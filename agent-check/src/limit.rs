//! The reasons for a verdict of "unknown".

use std::fmt;

/// What kept a check from an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// There are more states than `max_states`.
    States,
    /// A transition needs a longer plan than `plan_capacity`.
    PlanFull,
    /// A transition needs more goals than `goal_capacity`.
    GoalsFull,
    /// The automaton for the property is too large.
    Formula,
    /// The system has no more memory to give.
    Memory,
    /// The inputs have too many combinations of values that the program tells apart.
    Inputs,
}

/// The cause, and what to do about it.
impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::States => "there are too many states; raise `#[max_states(..)]`, or make the types smaller",
            Self::PlanFull => "the plan is full; raise `#![plan_capacity(..)]`, unless it grows without end",
            Self::GoalsFull => "the goal base is full; raise `#![goal_capacity(..)]`",
            Self::Formula => "the property's automaton is too large; split it into several checks",
            Self::Memory => "memory ran out; make the types smaller, or let sensors be `input`s and not events",
            Self::Inputs => {
                "the inputs have too many combinations of values that matter; compare each with constants, not with \
                 another, and keep its value out of steps and effects"
            }
        })
    }
}
