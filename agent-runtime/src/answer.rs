//! Why an agent did not do what it was asked.

use core::fmt;

/// Why an agent made no transition. No stop is final: after a percept it may move again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Stop {
    /// No plan, no plain goal, and no active `achieve` or `perform` goal.
    Done,
    /// Goals, but no plan and no way to get one.
    Idle,
    /// A plan that cannot move.
    Blocked,
    /// The host has not finished the action.
    Waiting,
    /// The next transition needs more than `plan_capacity` steps.
    PlanFull,
    /// The next transition needs more than `goal_capacity` adopted goals.
    GoalsFull,
    /// `run` has made as many steps as it was allowed.
    Limit,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Done => "done",
            Self::Idle => "idle",
            Self::Blocked => "blocked",
            Self::Waiting => "waiting",
            Self::PlanFull => "plan full",
            Self::GoalsFull => "goals full",
            Self::Limit => "limit",
        })
    }
}

impl core::error::Error for Stop {}

/// What came of `run`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Run {
    /// The number of transitions made.
    pub steps: u64,
    /// Why there were no more.
    pub stop: Stop,
    /// How many of the transitions were failures that nothing caught. Each dropped a whole plan.
    pub failures: u64,
}

impl Run {
    #[doc(hidden)]
    pub const fn __new(steps: u64, stop: Stop, failures: u64) -> Self {
        Self { steps, stop, failures }
    }
}

/// Why a percept or a goal was turned down. The agent is as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Refused {
    /// The event's precondition does not hold, or its effects do not fit their types and `one` places.
    NotEnabled,
    /// The literals contradict each other, a `one` place, the laws or the sentences believed.
    Inconsistent,
    /// The goal is believed already.
    AlreadyBelieved,
    /// The agent holds `goal_capacity` adopted goals, or the goal has more than `goal_size` literals.
    GoalsFull,
    /// The message is for another member of the team.
    ForAnother,
}

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::NotEnabled => "not enabled: the precondition does not hold, or the effects do not fit",
            Self::Inconsistent => "inconsistent: it contradicts itself, a `one` place, a law or a believed sentence",
            Self::AlreadyBelieved => "already believed, so it cannot be a goal",
            Self::GoalsFull => "goals full: there are more goals than `goal_capacity`, or literals than `goal_size`",
            Self::ForAnother => "for another: this member is not among the message's receivers",
        })
    }
}

impl core::error::Error for Refused {}
