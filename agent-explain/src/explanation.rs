//! The answer to `explain`, and how it prints.

use dribble_agent_runtime::Stop;
use std::fmt;

/// Why an agent will make its next move, or stands still. `agent.explain()` returns one.
///
/// It prints as a line of summary, then each [`Finding`]. The sentences are for people and may be reworded in any
/// release; a program should use the methods.
///
/// ```
/// dribble_agent::agent! {
///     mod kettle {
///         pred full, hot;
///         goal hot;
///         action boil { +hot; }
///         rule brew: G(hot) && full => { boil }
///     }
/// }
///
/// let why = kettle::Agent::new().explain();
/// println!("{why}");
/// assert_eq!(why.stop(), Some(dribble_agent::Stop::Idle));
/// assert_eq!(why.rule("brew").unwrap().failures()[0].text(), "full");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Explanation {
    pub(crate) next: Result<String, Stop>,
    pub(crate) summary: String,
    pub(crate) findings: Vec<Finding>,
}

/// What stands for or against one rule, one method of a goal, one typed goal, or the first step of the plan.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub(crate) kind: &'static str,
    pub(crate) name: String,
    pub(crate) member: Option<String>,
    pub(crate) lane: Option<String>,
    pub(crate) location: Location,
    pub(crate) standing: Standing,
    /// What it is about, and how that stands.
    pub(crate) sentence: String,
    pub(crate) bindings: Vec<Binding>,
    pub(crate) notes: Vec<String>,
    pub(crate) failures: Vec<Failure>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Binding {
    pub variable: &'static str,
    pub value: String,
}

/// How the subject of a [`Finding`] stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Standing {
    /// It is what `step` picks.
    Chosen,
    /// It could move, but something else comes first.
    Possible,
    /// It is not considered now: a `rule` while there is a plan, say, or a method that has been tried.
    OutOfTurn,
    /// Its head, its condition or a step that it needs is in the way.
    Fails,
    /// The search was cut short. Any failures are those of the nearest instance found until then.
    Unknown,
}

/// A part of the program that is in the way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub(crate) text: &'static str,
    pub(crate) location: Location,
    /// What follows the text in a sentence.
    pub(crate) fault: String,
}

/// A line of the program. It prints as `file:line`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub(crate) file: &'static str,
    pub(crate) line: u32,
}

impl Explanation {
    /// The transition that `step` will make if the host answers `Done`, as it prints. `None` if it will stop.
    pub fn transition(&self) -> Option<&str> {
        self.next.as_deref().ok()
    }

    /// How `step` will stop, unless it will make a transition.
    pub fn stop(&self) -> Option<Stop> {
        self.next.as_ref().err().copied()
    }

    /// The first line that it prints.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// The chosen one first, then the plan's first step, then the others in the order that `step` considers them.
    /// With lanes, those of the lane that moves come first; in a team, those of the member that does.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The finding about the rule or method of this name. Of a method's several, the first.
    pub fn rule(&self, name: &str) -> Option<&Finding> {
        self.findings.iter().find(|it| it.name == name && !matches!(it.kind, "step" | "goal" | "block" | "message"))
    }

    /// The finding about the first step of the plan, if there is a plan. With lanes, the first such finding.
    pub fn step(&self) -> Option<&Finding> {
        self.findings.iter().find(|it| it.kind == "step")
    }
}

impl Finding {
    /// `rule`, `react`, `revise`, `recover`, `method`, `goal`, `step`, `block` for a `within` or `provided` that fails, or
    /// `message` for the oldest in a mailbox.
    pub fn kind(&self) -> &str {
        self.kind
    }

    /// The name of the rule, method, goal, action or abstract plan; for another step, the word that it prints as.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The member that it is about, as `Member` prints. `None` unless a `Team` was explained.
    pub fn member(&self) -> Option<&str> {
        self.member.as_deref()
    }

    /// The lane that it is about, as `Lane` prints. `None` in a program without lanes.
    pub fn lane(&self) -> Option<&str> {
        self.lane.as_deref()
    }

    /// Where it is written.
    pub fn location(&self) -> Location {
        self.location
    }

    /// How it stands.
    pub fn standing(&self) -> Standing {
        self.standing
    }

    /// A variable's value, as it prints: in the instance that applies, or else in the nearest.
    pub fn value(&self, variable: &str) -> Option<&str> {
        self.bindings.iter().find(|it| it.variable == variable).map(|it| it.value.as_str())
    }

    /// What is in the way of the nearest instance, in the order written.
    pub fn failures(&self) -> &[Failure] {
        &self.failures
    }
}

impl Failure {
    /// The user's words, tidily spaced: a part of a condition, a head, a step, an effect or a law.
    pub fn text(&self) -> &str {
        self.text
    }

    /// Where those words start.
    pub fn location(&self) -> Location {
        self.location
    }

    pub(crate) fn sentence(&self) -> String {
        format!("`{}` {}", self.text, self.fault)
    }
}

impl Location {
    /// The file, as `file!()` names it; for `include_agent!`, its path from the crate's folder.
    pub fn file(&self) -> &str {
        self.file
    }

    /// The line, counted from 1.
    pub fn line(&self) -> u32 {
        self.line
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.summary)?;
        self.findings.iter().try_for_each(|finding| write!(f, "\n  {}", finding.to_string().replace('\n', "\n  ")))
    }
}

impl fmt::Debug for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.member.iter().chain(&self.lane).try_for_each(|owner| write!(f, "{owner}: "))?;
        write!(f, "{} ({})", self.sentence, self.location)?;
        self.notes.iter().try_for_each(|note| write!(f, "\n    {note}"))?;
        self.failures.iter().try_for_each(|failure| write!(f, "\n    {failure}"))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.sentence(), self.location)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

impl fmt::Display for Binding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", self.variable, self.value)
    }
}
