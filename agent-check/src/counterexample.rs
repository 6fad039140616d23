//! A run of an agent that breaks a property.

use crate::call::{Call, Told};
use std::collections::HashSet;
use std::fmt;

/// Without `{:#}`, only this many moves at each end of a counterexample are shown.
const SHOWN_AT_EACH_END: usize = 100;
/// Changes line up in a column, unless a move is longer than this.
const WIDEST_COLUMN: usize = 48;

/// A run from `Agent::new()` or `Team::new()`. It prints as a story: each transition or event, and what it changed.
///
/// A very long one prints without its middle, unless asked with `{:#}`.
///
/// ```
/// dribble_agent::agent! {
///     mod lamp {
///         pred lit;
///         event spark { +lit; }
///         #[should_fail]
///         check stays_dark: always !lit;
///     }
/// }
///
/// let verdict = lamp::check::stays_dark();
/// let run = verdict.counterexample().unwrap();
/// assert_eq!(run.moves()[0].to_string(), "event spark");
/// assert!(run.moves()[0].changes().eq(["+lit"]));
///
/// // Bring an agent of your own to the state in which the property fails.
/// let mut agent = lamp::Agent::new();
/// run.replay(&mut agent)?;
/// assert!(agent.believes(lamp::Belief::Lit));
/// # Ok::<(), dribble_agent::check::ReplayError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Counterexample {
    start: Facts,
    moves: Vec<Move>,
    loop_start: Option<usize>,
    end: Facts,
}

/// A turn of the agent, an event, a change of inputs, or ticks.
///
/// It prints as the `Transition` does, with the actions of a `do` and any other answer of the host after a colon; as
/// `event ..`; as `input ..`, with the literals that change; as `advance 500`; or, for a turn at which the agent cannot
/// move, as `stop ..`. A transition of another lane than the main one has that lane in front.
///
/// In a team, a member's move has that member in front, and may also be `receive ..`, `refuse ..` or `lose ..`. The check
/// of a member with a parameter starts with `as bidder(2)`.
#[derive(Clone)]
pub struct Move {
    text: String,
    changes: Vec<String>,
    call: Call,
}

/// An agent that can replay counterexamples: the `Agent` or `Team` of every program that has a check.
pub trait Replay {
    #[doc(hidden)]
    fn make(&mut self, call: &Call) -> Told;
}

/// The agent was not in the state from which a move was made, and did something else.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReplayError {
    expected: String,
    found: String,
}

/// What an agent holds, in print.
#[derive(Clone, Debug, Default)]
pub struct Facts {
    pub beliefs: Vec<String>,
    pub goals: Vec<String>,
    pub plans: Vec<LanePlan>,
    /// If it is a team that cannot go on, a line for each member.
    pub deadlock: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LanePlan {
    /// `plan` for the main lane's, else `lane lights`. In a team, `seller.plan` or `seller.mail`.
    pub name: String,
    pub steps: Vec<String>,
}

impl Counterexample {
    /// A run that has no move yet.
    pub(crate) fn starting_with(start: Facts) -> Self {
        Self { end: start.clone(), start, moves: Vec::new(), loop_start: None }
    }

    /// Adds a call that has been made, with what came of it and what holds `after` it.
    pub(crate) fn push(&mut self, call: Call, Told(text): Told, after: Facts) {
        self.moves.push(Move { text, changes: self.end.changes_to(&after), call });
        self.end = after;
    }

    /// The moves that are added from now on repeat for ever.
    pub(crate) fn start_loop(&mut self) {
        self.loop_start = Some(self.moves.len());
    }

    /// With a line for each member of a team.
    pub(crate) fn end_in_deadlock(&mut self, lines: Vec<String>) {
        self.end.deadlock = lines;
    }

    /// The moves, with one round of the loop if there is one. None if the property is false at the first moment.
    pub fn moves(&self) -> &[Move] {
        &self.moves
    }

    /// The place of the first of the moves that repeat for ever. `None` if it does not matter how the run goes on.
    pub fn loop_start(&self) -> Option<usize> {
        self.loop_start
    }

    /// Makes all the moves, on an agent that is new.
    ///
    /// # Errors
    /// As [`Move::replay`].
    pub fn replay(&self, agent: &mut impl Replay) -> Result<(), ReplayError> {
        self.moves.iter().try_for_each(|made| made.replay(agent))
    }
}

impl Move {
    /// Whether the world made it, and not the agent.
    pub fn is_event(&self) -> bool {
        self.call.is_event()
    }

    /// What it changed, as the story prints it: `-belief`, `+belief`, `-goal ..`, `+goal ..` and the new `plan { .. }`
    /// or `lane lights { .. }`.
    pub fn changes(&self) -> impl Iterator<Item = &str> {
        self.changes.iter().map(String::as_str)
    }

    /// Makes the move with `step`, `apply`, `observe`, `update` or `advance`, and a host that answers as the checker's did.
    ///
    /// # Errors
    /// If the agent does something else.
    pub fn replay(&self, agent: &mut impl Replay) -> Result<(), ReplayError> {
        let Told(found) = agent.make(&self.call);
        if found == self.text { Ok(()) } else { Err(ReplayError { expected: self.text.clone(), found }) }
    }
}

impl Facts {
    fn changes_to(&self, after: &Self) -> Vec<String> {
        let mut changes = Vec::new();
        let mut note_missing = |prefix: &str, these: &[String], from: &[String]| {
            let from = HashSet::<_>::from_iter(from);
            changes.extend(these.iter().filter(|it| !from.contains(it)).map(|it| format!("{prefix}{it}")));
        };
        note_missing("-", &self.beliefs, &after.beliefs);
        note_missing("+", &after.beliefs, &self.beliefs);
        note_missing("-goal ", &self.goals, &after.goals);
        note_missing("+goal ", &after.goals, &self.goals);
        for (LanePlan { name, steps }, _) in
            after.plans.iter().zip(&self.plans).filter(|(after, before)| after != before)
        {
            changes.push(if steps.is_empty() {
                format!("{name} {{}}")
            } else {
                format!("{name} {{ {} }}", steps.join("; "))
            });
        }
        changes
    }

    fn write(&self, f: &mut fmt::Formatter, title: &str) -> fmt::Result {
        let beliefs = if self.beliefs.is_empty() { "none".to_owned() } else { self.beliefs.join("; ") };
        write!(f, "{title}:\n     beliefs  {beliefs}")?;
        for (name, items) in
            [("goals", &self.goals)].into_iter().chain(self.plans.iter().map(|it| (&*it.name, &it.steps)))
        {
            if !items.is_empty() {
                write!(f, "\n     {name:7}  {}", items.join("; "))?;
            }
        }
        if !self.deadlock.is_empty() {
            write!(f, "\ndeadlock, since no member can move:\n     {}", self.deadlock.join("\n     "))?;
        }
        Ok(())
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.start.write(f, "at first")?;
        let widths = self.moves.iter().map(|made| made.text.chars().count());
        let width = widths.filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0);
        let ends = if f.alternate() { self.moves.len() } else { SHOWN_AT_EACH_END };
        let hidden = ends..self.moves.len().saturating_sub(ends);
        for (place, made) in self.moves.iter().enumerate() {
            if Some(place) == self.loop_start {
                write!(f, "\nthen for ever, from move {}:", place + 1)?;
            } else if place == 0 {
                f.write_str("\nthen:")?;
            }
            if !hidden.contains(&place) {
                let line = format!("{:3}. {:width$}   {}", place + 1, made.text, made.changes.join("; "));
                write!(f, "\n{}", line.trim_end())?;
            } else if place == hidden.start {
                write!(f, "\n     .. {} more, which `{{:#}}` shows", hidden.len())?;
            }
        }
        match (self.moves.len(), self.loop_start) {
            (0, _) if self.end.deadlock.is_empty() => Ok(()),
            (_, Some(_)) => self.end.write(f, "\nat the start and end of the loop"),
            (_, None) => self.end.write(f, "\nat last"),
        }
    }
}

impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl fmt::Debug for Move {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl fmt::Display for ReplayError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "expected `{}`, but the agent did `{}`", self.expected, self.found)
    }
}

impl std::error::Error for ReplayError {}
