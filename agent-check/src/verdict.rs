//! The result of a check.

use crate::agent::Check;
use crate::space::Path;
use crate::temporal::{Answer, Decision};
use crate::{Counterexample, Limit};
use std::fmt;

/// What a check found: that its property holds, that it fails, or that a [`Limit`] leaves it unknown.
///
/// It prints as a sentence, followed by the counterexample or by the way to a full plan or goal base.
///
/// ```
/// dribble_agent::agent! {
///     mod lamp {
///         pred lit;
///         action switch_on { +lit; }
///         rule light: !lit => do switch_on;
///         check shines: eventually lit;
///     }
/// }
///
/// let verdict = lamp::check::shines();
/// assert!(verdict.holds());
/// assert_eq!(verdict.to_string(), "check `shines` holds in 2 states");
/// assert!(verdict.assumptions().ends_with("actions take no time and never fail; the world changes nothing"));
/// ```
#[derive(Clone)]
#[must_use]
#[non_exhaustive]
pub struct Verdict {
    name: &'static str,
    assumptions: &'static str,
    states: u64,
    finding: Finding,
}

#[derive(Clone)]
enum Finding {
    Holds,
    Fails(Counterexample),
    Unknown(Limit, Option<Counterexample>),
}

impl Verdict {
    pub(crate) fn of(
        check: &Check,
        Decision { answer, states }: Decision,
        tell: impl FnOnce(&Path) -> Counterexample,
    ) -> Self {
        let finding = match answer {
            Answer::Holds => Finding::Holds,
            Answer::Fails(path) => Finding::Fails(tell(&path)),
            Answer::Unknown(limit, path) => Finding::Unknown(limit, path.as_ref().map(tell)),
        };
        Self { name: check.name, assumptions: check.assumptions, states, finding }
    }

    pub(crate) fn unknown_at_once(check: &Check, limit: Limit) -> Self {
        Self { name: check.name, assumptions: check.assumptions, states: 0, finding: Finding::Unknown(limit, None) }
    }

    /// The name of the check.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether the property holds on every path. False for a verdict of "unknown".
    pub fn holds(&self) -> bool {
        matches!(self.finding, Finding::Holds)
    }

    /// Whether there is a counterexample. False for a verdict of "unknown".
    pub fn fails(&self) -> bool {
        self.counterexample().is_some()
    }

    /// What the verdict takes for granted, in one line: how the agent moves, what is fair, whether actions last or fail,
    /// and what the world may change. A host that does more can break a property that holds.
    pub fn assumptions(&self) -> &'static str {
        self.assumptions
    }

    /// How many distinct states of the agent the check reached.
    pub fn states(&self) -> u64 {
        self.states
    }

    /// The run that breaks the property, if it fails.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        if let Finding::Fails(counterexample) = &self.finding { Some(counterexample) } else { None }
    }

    /// What left the verdict unknown, if it is.
    pub fn limit(&self) -> Option<Limit> {
        if let Finding::Unknown(limit, _) = self.finding { Some(limit) } else { None }
    }

    /// The body of a check's `#[test]`.
    #[doc(hidden)]
    #[track_caller]
    pub fn assert(&self, should_fail: bool) {
        println!("check `{}` assumes: {}", self.name, self.assumptions);
        assert!(!(should_fail && self.holds()), "{self}, but is marked `#[should_fail]`");
        assert!(if should_fail { self.fails() } else { self.holds() }, "{self}");
        println!("{self}");
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (name, states) = (self.name, format!("{} state{}", self.states, if self.states == 1 { "" } else { "s" }));
        match &self.finding {
            Finding::Holds => write!(f, "check `{name}` holds in {states}"),
            Finding::Fails(story) => {
                let when = if story.moves().is_empty() { " at the first moment" } else { "" };
                writeln!(f, "check `{name}` fails{when} ({states} reached)")?;
                story.fmt(f)
            }
            Finding::Unknown(limit, story) => {
                write!(f, "check `{name}` is unknown after {states}: {limit}")?;
                story.iter().try_for_each(|story| writeln!(f).and_then(|()| story.fmt(f)))
            }
        }
    }
}

impl fmt::Debug for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
