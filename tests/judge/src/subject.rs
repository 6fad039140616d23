//! An agent as the tests see it: everything that goes in or comes out is text.

use std::any::Any;
use std::collections::{BTreeSet, VecDeque};
use std::fmt::Display;
use std::str::FromStr;

/// What the host says of an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Done,
    Running,
    Failed,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum HostCall {
    Perform(String),
    Cancel(String),
}

/// A host that answers from a queue, or `Done` when that is empty, and records its calls.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ScriptedHost {
    pub answers: VecDeque<Answer>,
    pub calls: Vec<HostCall>,
}

impl ScriptedHost {
    pub fn answering(answers: impl IntoIterator<Item = Answer>) -> Self {
        Self { answers: answers.into_iter().collect(), calls: Vec::new() }
    }

    pub fn perform(&mut self, action: String) -> Answer {
        self.calls.push(HostCall::Perform(action));
        self.answers.pop_front().unwrap_or(Answer::Done)
    }

    pub fn cancel(&mut self, action: String) {
        self.calls.push(HostCall::Cancel(action));
    }
}

/// A call from the host to the agent, with its arguments as they print.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Call {
    Update(Vec<String>),
    Set(String, bool),
    Forget(String),
    Adopt(Vec<String>),
    Drop(Vec<String>),
    Sense(World),
    Observe(String),
    Activate(String),
    Deactivate(String),
    Advance(u32),
}

/// What the closures of random programs ask.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct World {
    /// Those that are true.
    pub atoms: BTreeSet<String>,
}

impl World {
    pub fn has(&self, predicate: &str, arguments: &[&dyn Display]) -> bool {
        let arguments = Vec::from_iter(arguments.iter().map(ToString::to_string)).join(", ");
        self.atoms.contains(&format!("{predicate}({arguments})")) || self.atoms.contains(predicate)
    }

    /// That of a `one` place.
    pub fn value<T: FromStr<Err: Display>>(&self, predicate: &str, keys: &[&dyn Display]) -> Option<T> {
        let start = keys.iter().fold(format!("{predicate}("), |start, key| format!("{start}{key}, "));
        self.atoms.iter().find_map(|atom| atom.strip_prefix(&start)?.strip_suffix(')')).map(parsed)
    }
}

/// The call returned `Err`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal;

/// All that a transition tells about itself.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Report {
    pub text: String,
    pub lane: String,
    pub kind: String,
    pub rule: Option<String>,
    pub action: Option<String>,
}

impl Report {
    /// As a counterexample prints it.
    pub fn with_lane(&self) -> String {
        if self.lane == "main" { self.text.clone() } else { format!("{}: {}", self.lane, self.text) }
    }
}

/// A compiled or an interpreted agent. A `Stop` is given as it prints.
pub trait Subject {
    fn step(&mut self, host: &mut ScriptedHost) -> Result<Report, String>;
    /// Panics if an argument does not parse.
    fn call(&mut self, call: &Call, host: &mut ScriptedHost) -> Result<(), Refusal>;
    fn believes(&self, literal: &str) -> bool;
    fn beliefs(&self) -> Vec<String>;

    // A team has none of the rest.

    fn goal_count(&self) -> usize {
        unimplemented!("goals")
    }

    fn active(&self) -> Vec<String> {
        unimplemented!("typed goals")
    }

    fn plan(&self) -> Vec<String> {
        unimplemented!("a plan")
    }

    /// Of a lane other than the main one.
    fn plan_of(&self, _lane: &str) -> Vec<String> {
        unimplemented!("lanes")
    }

    fn deadline(&self) -> Option<u32> {
        unimplemented!("a deadline")
    }

    fn choices(&self) -> Vec<Report> {
        unimplemented!("choices")
    }

    /// Applies the choice at this place in [`Self::choices`].
    fn choose(&mut self, _index: usize, _host: &mut ScriptedHost) -> Result<Report, String> {
        unimplemented!("choices")
    }
}

/// What only a compiled agent is asked. [`subject!`](crate::subject!) implements it.
pub trait Compiled: Subject + Any {
    /// Applies a choice of `other`, an agent of the same program.
    fn choose_from(&mut self, other: &dyn Compiled, index: usize, host: &mut ScriptedHost) -> Result<Report, String>;
    fn duplicate(&self) -> Box<dyn Compiled>;
    fn seeded(&self, seed: u64) -> Box<dyn Compiled>;
    fn equals(&self, other: &dyn Compiled) -> bool;
    fn hash_code(&self) -> u64;
    fn plan_capacity(&self) -> usize;
}

#[doc(hidden)]
pub fn parsed<T: FromStr<Err: Display>>(text: &str) -> T {
    text.parse().unwrap_or_else(|error| panic!("`{text}` does not parse: {error}"))
}

#[doc(hidden)]
pub fn same_program<T: Any>(other: &dyn Compiled) -> &T {
    (other as &dyn Any).downcast_ref().expect("both agents come from one `subject!`")
}
