//! The agents that turned a percept down.

use crate::AgentSet;
use dribble_agent_runtime::Refused;
use std::fmt;

/// The agents that refused a percept, and why. They are as they were; all the others have taken it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusals {
    /// Ascending by agent, and never empty.
    refusals: Vec<Refusal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub agent: usize,
    pub cause: Refused,
}

impl Refusal {
    #[inline(always)]
    pub(crate) fn of(agent: usize, result: Result<(), Refused>) -> Option<Self> {
        result.err().map(|cause| Self { agent, cause })
    }
}

impl Refusals {
    pub(crate) fn unless_empty(mut refusals: Vec<Refusal>) -> Result<(), Self> {
        refusals.sort_by_key(|it| it.agent);
        if refusals.is_empty() { Ok(()) } else { Err(Self { refusals }) }
    }

    /// The agents that refused.
    #[must_use]
    pub fn agents(&self) -> AgentSet {
        self.refusals.iter().map(|it| it.agent).collect()
    }

    /// Each agent's index with its reason, in ascending order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (usize, Refused)> + '_ {
        self.refusals.iter().map(|it| (it.agent, it.cause))
    }
}

impl fmt::Display for Refusals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.refusals[..] {
            [] => Ok(()),
            [Refusal { agent, cause }] => write!(f, "agent {agent} refused: {cause}"),
            all @ [Refusal { agent, cause }, ..] => {
                write!(f, "{} agents refused, first agent {agent}: {cause}", all.len())
            }
        }
    }
}

impl std::error::Error for Refusals {}
