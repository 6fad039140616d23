//! Why a program is not sliced, and which of its items is to blame.

use super::{Sliceable, Slicer};
use crate::analyse::Analysis;
use crate::logic::fuel::OverBudget;
use crate::model::{ActionId, EventId, Item, LaneId, PredicateId, Program, RuleId};
use std::collections::BTreeMap;
use std::fmt;

pub const MOST_STATE_BITS: usize = 384;
/// For each layer of each lane.
pub const MOST_PLANS: usize = 256;
pub const MOST_LANES: u64 = 8;
/// Their number, and that of the events, has to fit a byte.
pub const MOST_CANDIDATES: usize = 255;
/// In all circuits together. More would still run fast, but take too long to build.
pub const MOST_GATES: usize = 16_000;
/// In the steps of the symbolic layer. It bounds the time lost on a program that is not sliced.
pub const MOST_WORK: u64 = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    TypedGoal,
    Entailment,
    AdoptsFormula,
    EventAdopts,
    StaticNews,
    Identity,
    ManyLanes,
    ManyEvents,
    LargeState,
    LargeNumbers,
    ManyPlans,
    ManyInstances,
    LargeCircuit,
}

impl From<OverBudget> for Cause {
    fn from(_: OverBudget) -> Self {
        Self::ManyInstances
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Obstacle {
    pub(super) cause: Cause,
    /// Such as "rule `chase`".
    item: String,
}

impl Obstacle {
    pub(super) fn new(cause: Cause, kind: &str, item: &Item) -> Self {
        Self { cause, item: format!("{kind} `{}`", item.name.text) }
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let item = &self.item;
        match self.cause {
            Cause::TypedGoal => write!(f, "{item} is an `achieve`, `perform` or `maintain` goal"),
            Cause::Entailment => write!(f, "a law or sentence ties open atoms together, those of {item} among them"),
            Cause::AdoptsFormula => write!(f, "{item} adopts a goal that is not a conjunction of literals"),
            Cause::EventAdopts => write!(f, "{item} adopts a goal"),
            Cause::StaticNews => write!(f, "a rule asks for a `new` value of the static {item}"),
            Cause::Identity => write!(f, "{item} has a parameter"),
            Cause::ManyLanes => write!(f, "{item} makes more than {MOST_LANES} lanes"),
            Cause::ManyEvents => write!(f, "{item} is past the first {MOST_CANDIDATES} events"),
            Cause::LargeState => write!(f, "its state needs more than {MOST_STATE_BITS} bits, above all for {item}"),
            Cause::LargeNumbers => write!(f, "{item} works with numbers of more than 40 bits"),
            Cause::ManyPlans => write!(f, "it may have more than {MOST_PLANS} different plans, above all by {item}"),
            Cause::ManyInstances => write!(f, "its conditions have too many instances, above all in {item}"),
            Cause::LargeCircuit => write!(f, "its circuits need more than {MOST_GATES} gates, above all for {item}"),
        }
    }
}

/// The obstacles that take no work to find.
pub fn in_text(program: &Program, analysis: &Analysis) -> Result<(), Obstacle> {
    let vocabulary = &analysis.vocabulary;
    if let Some(goal) = program.typed_goals.values().next() {
        return Err(Obstacle::new(Cause::TypedGoal, "goal", &goal.item));
    }
    if let Some((event, _)) = analysis.events.iter().find(|(_, event)| !event.goal_steps.is_empty()) {
        return Err(Obstacle::new(Cause::EventAdopts, "event", &program.events[event].item));
    }
    if let Some(event) = program.events.values().nth(MOST_CANDIDATES) {
        return Err(Obstacle::new(Cause::ManyEvents, "event", &event.item));
    }
    if program.identity().is_some() {
        return Err(Obstacle::new(Cause::Identity, "agent", &program.module));
    }
    let is_past = |&lane: &LaneId| analysis.lanes[lane].numbers.end() > MOST_LANES;
    if let Some(lane) = analysis.lanes.ids().find(is_past) {
        return Err(Obstacle::new(Cause::ManyLanes, "lane", &program.lanes[lane].item));
    }
    match vocabulary.tied.first() {
        Some(&tied) => Err(of_predicate(Cause::Entailment, program, tied)),
        None if vocabulary.sentence_count > 0 => Err(Obstacle::new(Cause::Entailment, "module", &program.module)),
        None => Ok(()),
    }
}

pub fn of_predicate(cause: Cause, program: &Program, predicate: PredicateId) -> Obstacle {
    Obstacle::new(cause, "predicate", &program.predicates[predicate].item)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Culprit {
    Rule(RuleId),
    Action(ActionId),
    Event(EventId),
}

/// What each item has cost so far.
#[derive(Default)]
pub struct Blame {
    work: BTreeMap<Culprit, u64>,
    plans: BTreeMap<Culprit, u64>,
    /// The one whose own work met an obstacle.
    pub caught: Option<Culprit>,
}

impl Blame {
    pub fn add_plan(&mut self, rule: RuleId) {
        *self.plans.entry(Culprit::Rule(rule)).or_default() += 1;
    }

    pub fn obstacle(&self, cause: Cause, program: &Program) -> Obstacle {
        let most = |costs: &BTreeMap<Culprit, u64>| costs.iter().rev().max_by_key(|it| it.1).map(|it| *it.0);
        let culprit = match cause {
            Cause::ManyPlans => most(&self.plans),
            Cause::ManyInstances | Cause::LargeCircuit => most(&self.work),
            _ => self.caught.or(most(&self.plans)),
        };
        match culprit {
            Some(Culprit::Rule(it)) => Obstacle::new(cause, "rule", &program.rules[it].item),
            Some(Culprit::Action(it)) => Obstacle::new(cause, "action", &program.actions[it].item),
            Some(Culprit::Event(it)) => Obstacle::new(cause, "event", &program.events[it].item),
            None => Obstacle::new(cause, "module", &program.module),
        }
    }
}

impl Slicer<'_> {
    pub(super) fn blaming<T>(
        &mut self,
        culprit: Culprit,
        work: impl FnOnce(&mut Self) -> Sliceable<T>,
    ) -> Sliceable<T> {
        let before = self.circuit().fuel.left();
        let result = work(self);
        *self.blame.work.entry(culprit).or_default() += before - self.encoder.circuit.fuel.left();
        self.blame.caught = self.blame.caught.or(result.is_err().then_some(culprit));
        result
    }
}
