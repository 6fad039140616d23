//! Why a snapshot is refused.

use crate::ParseError;
use alloc::string::{String, ToString};
use core::fmt;

/// Why a [`Snapshot`](super::Snapshot) does not load. Its `Display` names the part of the snapshot, and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RestoreError {
    /// Which, in a population or a team.
    agent: Option<String>,
    field: Option<&'static str>,
    cause: String,
}

pub(super) type Restored<T> = Result<T, RestoreError>;

impl RestoreError {
    pub(super) fn new(cause: impl fmt::Display) -> Self {
        Self { agent: None, field: None, cause: cause.to_string() }
    }

    pub(super) fn within(self, field: &'static str) -> Self {
        Self { field: Some(field), ..self }
    }

    #[cfg(feature = "std")]
    pub(super) fn of_agent(self, index: usize) -> Self {
        self.of(format_args!("agent {index}"))
    }

    pub(super) fn of(self, agent: impl fmt::Display) -> Self {
        Self { agent: Some(agent.to_string()), ..self }
    }

    /// Adds the text in which the fault was found.
    pub(super) fn at(self, text: &str) -> Self {
        Self::new(format_args!("in {}, {}", Quoted(text), self.cause))
    }
}

impl fmt::Display for RestoreError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.agent {
            Some(agent) => write!(f, "cannot restore {agent}")?,
            None => f.write_str("cannot restore the agent")?,
        }
        match self.field {
            Some(field) => write!(f, "'s `{field}`: {}", self.cause),
            None => write!(f, ": {}", self.cause),
        }
    }
}

impl core::error::Error for RestoreError {}

pub(super) fn unreadable(error: ParseError) -> RestoreError {
    RestoreError::new(error)
}

/// `Err`, with a formatted cause.
macro_rules! refuse {
    ($($cause:tt)*) => {
        Err::<_, $crate::snapshot::RestoreError>($crate::snapshot::RestoreError::new(format_args!($($cause)*)))
    };
}
pub(super) use refuse;

/// Text from a snapshot, which may be of any length.
pub(super) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_CHARACTERS: usize = 160;
        let rest = if self.0.chars().nth(MOST_CHARACTERS).is_some() { ".." } else { "" };
        if self.0.is_empty() { f.write_str("empty text") } else { write!(f, "`{:.MOST_CHARACTERS$}{rest}`", self.0) }
    }
}
