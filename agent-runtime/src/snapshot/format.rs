//! The data of a snapshot. Formats such as `postcard` know fields and variants by their order, so version 1 fixes both
//! the names and the order of all that is here.

use super::error::{RestoreError, Restored};
use alloc::{string::String, vec::Vec};
use core::fmt;
use serde::de::{self, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::ser::{self, SerializeStruct};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

const VERSION: u32 = 1;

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
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Snapshot {
    version: u32,
    /// `None` if the version is not known.
    state: Option<State>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Formula {
    pub ground: String,
    pub written: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ActiveGoal {
    pub goal: String,
    pub tried: Vec<String>,
    pub entries: Vec<Entry>,
}

/// An entry that has run remembers only its κ, so it lists methods that have that κ.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Entry {
    Waiting(String),
    OwnsPlan(Vec<String>),
    Finished(Vec<String>),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Reaction {
    pub rule: String,
    pub interrupted_steps: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Host {
    Idle,
    Running(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Select {
    First,
    AfterGoal(String),
    AfterRule(String),
    /// In hexadecimal, since many readers of JSON round a number of 64 bits.
    Random(String),
}

impl Snapshot {
    pub(super) fn of(state: State) -> Self {
        Self { version: VERSION, state: Some(state) }
    }

    pub(super) fn state(&self) -> Restored<&State> {
        let (version, state) = (self.version, self.state.as_ref());
        state.ok_or_else(|| {
            RestoreError::new(format_args!(
                "the snapshot has version {version}, and this build reads version {VERSION}"
            ))
        })
    }
}

impl Serialize for Snapshot {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let state = self.state().map_err(ser::Error::custom)?;
        let mut fields = serializer.serialize_struct("Snapshot", 2)?;
        fields.serialize_field("version", &self.version)?;
        fields.serialize_field("agent", state)?;
        fields.end()
    }
}

impl<'de> Deserialize<'de> for Snapshot {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct("Snapshot", &["version", "agent"], VersionFirst)
    }
}

/// Leaves the state of another version unread, so that the complaint is of the version and not of its fields.
struct VersionFirst;

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "snake_case")]
enum Key {
    Version,
    Agent,
}

impl<'de> Visitor<'de> for VersionFirst {
    type Value = Snapshot;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an agent's snapshot, with a `version` and an `agent`")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Snapshot, A::Error> {
        match fields.next_element()?.ok_or_else(|| de::Error::missing_field("version"))? {
            VERSION => fields.next_element()?.map(Snapshot::of).ok_or_else(|| de::Error::missing_field("agent")),
            version => Ok(Snapshot { version, state: None }),
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Snapshot, A::Error> {
        let (mut version, mut state) = (None, None);
        loop {
            if let Some(version) = version.filter(|&version| version != VERSION) {
                while fields.next_entry::<IgnoredAny, IgnoredAny>()?.is_some() {}
                return Ok(Snapshot { version, state: None });
            }
            match fields.next_key()? {
                Some(Key::Version) if version.is_some() => return Err(de::Error::duplicate_field("version")),
                Some(Key::Agent) if state.is_some() => return Err(de::Error::duplicate_field("agent")),
                Some(Key::Version) => version = Some(fields.next_value()?),
                Some(Key::Agent) => state = Some(fields.next_value()?),
                None if version.is_none() => return Err(de::Error::missing_field("version")),
                None => return state.map(Snapshot::of).ok_or_else(|| de::Error::missing_field("agent")),
            }
        }
    }
}
