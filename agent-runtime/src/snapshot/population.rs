//! Many agents at once. Each distinct state is written once, and so is each belief in them.

use super::edits::Edits;
use super::envelope::{Body, Envelope};
use super::error::{RestoreError, Restored, refuse};
use super::format::{Select, State};
use super::reader::Reader;
use super::{Saveable, SaveableSelector, restore_state, save_state};
use crate::machine::Machine;
use alloc::{format, string::String, vec::Vec};
use core::hash::Hash;
use serde::de::{self, SeqAccess};
use serde::{Deserialize, Serialize};
use std::collections::hash_map::{Entry, HashMap};

/// A `Population`'s whole state. It serializes just as the population does.
///
/// `PopulationSnapshot::from(&population)` makes one, and `Population::try_from(&snapshot)` gives the cause of a refusal
/// even in a format whose errors hold no text, such as `postcard`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct PopulationSnapshot(Envelope<Census>);

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Census {
    beliefs: Vec<String>,
    /// States without their beliefs and their random numbers.
    rests: Vec<State>,
    states: Vec<Composed>,
    /// For each agent, its place among `states`.
    agents: Vec<u32>,
    /// Under `select(random)`, one for each agent.
    random: Vec<String>,
}

/// A state, by places in the census's lists.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Composed {
    beliefs: Vec<u32>,
    rest: u32,
}

impl Body for Census {
    const FIELDS: &'static [&'static str; 3] = &["version", "declared", "population"];

    fn of_version_1<'de, A: SeqAccess<'de>>(_: &mut A) -> Result<Option<Self>, A::Error> {
        Err(de::Error::custom("version 1 holds one agent, and no population"))
    }
}

fn intern<T: Clone + Eq + Hash>(item: T, places: &mut HashMap<T, u32>, list: &mut Vec<T>) -> u32 {
    *places.entry(item).or_insert_with_key(|item| {
        list.push(item.clone());
        list.len() as u32 - 1
    })
}

pub fn save_population<P: Saveable>(agents: impl Iterator<Item = Machine<P>>) -> PopulationSnapshot {
    let (mut census, mut states, mut beliefs, mut rests) =
        (Census::default(), HashMap::new(), HashMap::new(), HashMap::new());
    let reader = Reader::new(P::GLOSSARY);
    for mut agent in agents {
        if let Select::Random(digits) = agent.selector.save() {
            census.random.push(digits);
            agent.selector = P::Selector::restore(&reader, &Select::First).unwrap_or(agent.selector);
        }
        let place = *states.entry(agent).or_insert_with_key(|agent| {
            let mut state = save_state(agent);
            let own = state.beliefs.drain(..).map(|it| intern(it, &mut beliefs, &mut census.beliefs)).collect();
            census.states.push(Composed { beliefs: own, rest: intern(state, &mut rests, &mut census.rests) });
            census.states.len() as u32 - 1
        });
        census.agents.push(place);
    }
    PopulationSnapshot(Envelope::new(P::GLOSSARY.declared, census))
}

/// Gives each agent to `push`, in order.
pub fn restore_population<P: Saveable>(
    snapshot: &PopulationSnapshot,
    mut push: impl FnMut(&Machine<P>),
) -> Restored<()> {
    let contents = snapshot.0.contents()?;
    let (census, edits) = (&contents.body, Edits::between(contents.declared.as_deref(), P::GLOSSARY.declared)?);
    if !census.random.is_empty() && census.random.len() != census.agents.len() {
        return refuse!("there are {} agents, and {} random states", census.agents.len(), census.random.len());
    }
    let (reader, mut restored) = (Reader::new(P::GLOSSARY), HashMap::<u32, Machine<P>>::new());
    let mut restore = |index: usize, place: u32| {
        if let Entry::Vacant(vacant) = restored.entry(place) {
            vacant.insert(restore_state(&reader, &edits, &census.state(place)?)?);
        }
        let mut agent = restored[&place].clone();
        if let Select::Random(_) = agent.selector.save() {
            // As in a new population, an agent without a random state has its index as its seed.
            let digits = census.random.get(index).cloned().unwrap_or_else(|| format!("{index:016x}"));
            agent.selector =
                P::Selector::restore(&reader, &Select::Random(digits)).map_err(|it| it.within("select"))?;
        }
        push(&agent);
        Ok(())
    };
    let mut agents = census.agents.iter().enumerate();
    agents.try_for_each(|(index, &place)| restore(index, place).map_err(|error: RestoreError| error.of_agent(index)))
}

impl Census {
    fn state(&self, place: u32) -> Restored<State> {
        fn at<'a, T>(list: &'a [T], place: u32, name: &str) -> Restored<&'a T> {
            list.get(place as usize).map_or_else(|| refuse!("the list `{name}` has no entry {place}"), Ok)
        }
        let Composed { beliefs, rest } = at(&self.states, place, "states")?;
        let mut state = at(&self.rests, *rest, "rests")?.clone();
        beliefs.iter().try_for_each(|&it| at(&self.beliefs, it, "beliefs").map(|it| state.beliefs.push(it.clone())))?;
        Ok(state)
    }
}
