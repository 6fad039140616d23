//! A belief or its negation.

use crate::ParseError;
use core::{fmt, ops::Not, str::FromStr};

/// A belief or its negation: write `belief.into()` or `!belief`.
///
/// Percepts and goals are given as literals. An agent may believe neither literal of an `open` predicate.
///
/// ```
/// use dribble_agent::{Literal, Refused};
/// use house::{Agent, Belief};
///
/// dribble_agent::agent! {
///     mod house {
///         open pred alarm, locked, lit;
///         law alarm -> locked;
///     }
/// }
///
/// let mut agent = Agent::new();
/// assert!(!agent.believes(Belief::Locked) && !agent.believes(!Belief::Locked));
///
/// // An array has one type, so a belief beside a negation needs `into`.
/// agent.update([Belief::Alarm.into(), !Belief::Lit])?;
/// let believed: Vec<_> = agent.beliefs().map(|literal| literal.to_string()).collect();
/// assert_eq!(believed, ["alarm", "locked", "!lit"]);
///
/// let unlocked: Literal<Belief> = "!locked".parse()?;
/// assert_eq!(unlocked, Literal::new(Belief::Locked, false));
/// assert_eq!(agent.update([unlocked]), Err(Refused::Inconsistent));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal<B> {
    belief: B,
    positive: bool,
}

impl<B> Literal<B> {
    /// `belief` if `positive`, else its negation.
    #[inline]
    pub const fn new(belief: B, positive: bool) -> Self {
        Self { belief, positive }
    }

    /// The belief that this affirms or denies.
    #[inline]
    pub fn belief(self) -> B {
        self.belief
    }

    /// False for a negation.
    #[inline]
    pub const fn is_positive(&self) -> bool {
        self.positive
    }
}

impl<B> From<B> for Literal<B> {
    #[inline]
    fn from(belief: B) -> Self {
        Self::new(belief, true)
    }
}

impl<B> Not for Literal<B> {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self::new(self.belief, !self.positive)
    }
}

impl<B: fmt::Display> fmt::Display for Literal<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.positive { "" } else { "!" };
        crate::text::pad(f, |out| write!(out, "{sign}{}", self.belief))
    }
}

impl<B: FromStr<Err = ParseError>> FromStr for Literal<B> {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let negated = text.trim_start().strip_prefix('!');
        Ok(Self::new(negated.unwrap_or(text).parse()?, negated.is_none()))
    }
}
