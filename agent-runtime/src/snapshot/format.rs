//! The data of a snapshot. Formats such as `postcard` know fields and variants by their order, so the format fixes both
//! the names and the order of all that is here.

use super::envelope::{Body, Envelope};
use alloc::{string::String, vec::Vec};
use serde::de::SeqAccess;
use serde::{Deserialize, Serialize};

/// An agent's whole state in its program's names and values, as `Agent::snapshot` makes it.
///
/// It serializes just as the agent does. Reading a `Snapshot` and then calling `Agent::restore` gives the cause of a
/// refusal even in a format whose errors hold no text, such as `postcard`.
///
/// ```
/// # dribble_agent::agent! { mod lamp { pred lit; goal lit; action light { +lit; } rule on: G(lit) => { light } } }
/// let mut agent = lamp::Agent::new();
/// agent.step(&mut ()).unwrap();
/// let snapshot: dribble_agent::Snapshot = agent.snapshot();
/// assert_eq!(lamp::Agent::restore(&snapshot), Ok(agent));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Snapshot(pub(super) Envelope<State>);

/// Version 1 ends with `select`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct State {
    pub beliefs: Vec<String>,
    pub sentences: Vec<Formula>,
    pub goals: Vec<Formula>,
    pub active: Vec<ActiveGoal>,
    pub plan: Vec<String>,
    pub reactions: Vec<Reaction>,
    pub host: Host,
    pub select: Select,
    #[serde(default)]
    pub lapses: Vec<Lapse>,
    #[serde(default)]
    pub notes: Vec<Note>,
    #[serde(default)]
    pub lanes: Vec<Lane>,
    /// The lane that made the last transition.
    #[serde(default)]
    pub turn: Option<String>,
}

impl Body for State {
    const FIELDS: &'static [&'static str; 3] = &["version", "declared", "agent"];

    fn of_version_1<'de, A: SeqAccess<'de>>(fields: &mut A) -> Result<Option<Self>, A::Error> {
        Ok(fields.next_element()?.map(|(beliefs, sentences, goals, active, plan, reactions, host, select)| {
            let (lapses, notes, lanes, turn) = Default::default();
            Self { beliefs, sentences, goals, active, plan, reactions, host, select, lapses, notes, lanes, turn }
        }))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Lapse {
    pub belief: String,
    pub ticks: u32,
}

/// The atoms for which a rule with `new` has fired.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Note {
    pub rule: String,
    pub atoms: Vec<String>,
}

/// Any lane but the main one, whose fields are the state's own.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Lane {
    pub lane: String,
    pub plan: Vec<String>,
    pub reactions: Vec<Reaction>,
    pub host: Host,
    pub select: Select,
    pub notes: Vec<Note>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Formula {
    pub ground: String,
    pub written: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ActiveGoal {
    pub goal: String,
    pub tried: Vec<String>,
    pub entries: Vec<Entry>,
}

/// An entry that has run remembers only its κ, so it lists methods that have that κ.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Entry {
    Waiting(String),
    OwnsPlan(Vec<String>),
    Finished(Vec<String>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Reaction {
    pub rule: String,
    pub interrupted_steps: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Host {
    Idle,
    Running(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Select {
    First,
    AfterGoal(String),
    AfterRule(String),
    /// In hexadecimal, since many readers of JSON round a number of 64 bits.
    Random(String),
}
