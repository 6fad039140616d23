//! Bit-sliced agents. Each bit of an agent's state lies in a plane, beside the same bit of its neighbours, and the
//! compiler turns the step into a circuit over planes.
#![allow(missing_docs, reason = "for generated code alone")]

mod convert;
mod percept;
mod plane;
mod step;

pub use plane::{Plane, WORDS};

use crate::cell::{Cell, Instructions, Percept};
use crate::refusals::Refusal;
use crate::{AgentSet, PopulationHost};
use dribble_agent_runtime::private::{Blank, GoalItem, Machine, Program, Symbol};
use dribble_agent_runtime::{Literal, Stop};
use plane::LANES;
use std::collections::BTreeMap;
use std::ops::Range;

/// The plane of the lanes that hold an agent. In every other lane, all planes but [`RUNNING`] may hold anything.
const LIVE: usize = 0;
/// The plane of the agents whose first step the host is busy with.
const RUNNING: usize = 1;

/// A plan that an agent can have, with the reactions that are then pending.
pub struct Control<Step: 'static> {
    pub plan: &'static [Step],
    /// For each `react` rule: if it is pending, the length that the plan had before.
    pub pending: &'static [Option<usize>],
}

/// Where an atom lies.
pub struct AtomPlanes {
    pub positive: usize,
    /// Only an open atom has one.
    pub negative: Option<usize>,
    /// The planes that believing the atom clears first: those of its `one` place, or of its negation.
    pub rivals: Range<usize>,
}

#[derive(Clone, Copy)]
pub enum SignalKind<Step> {
    Cancel(Step),
    Perform(Step),
    Stopped(Stop),
}

/// An output of the step that goes to the host.
pub struct Signal<Step> {
    pub kind: SignalKind<Step>,
    /// How many answers of the host the agent has had in this step: a `do` may ask several times.
    pub round: usize,
    /// Whether [`Sliced::smooth_step`] writes it.
    pub is_smooth: bool,
}

/// An array of planes.
pub trait Planes: Blank + AsRef<[Plane]> + AsMut<[Plane]> {}

impl<const N: usize> Planes for [Plane; N] {}

/// What the compiler generates for a program that it slices.
pub trait Sliced: Program {
    type State: Planes;
    /// For each round, the agents that were answered `Running`, then those that were answered `Failed`.
    type Answers: Planes;
    /// The next state, then the signals.
    type Outputs: Planes;

    /// One for each `Belief`, in their order.
    const ATOMS: &'static [AtomPlanes];
    /// One plane for each `goal` item, then one for each of [`Self::ADOPTABLE`].
    const GOAL_PLANES: Range<usize>;
    const ADOPTABLE: &'static [GoalItem];
    // Each of these ranges holds an index into its table, in binary.
    const CONTROL_PLANES: Range<usize>;
    const CONTROLS: &'static [Control<Self::Step>];
    const WITNESS_PLANES: Range<usize>;
    const WITNESSES: &'static [Self::Witness];
    const SELECTOR_PLANES: Range<usize>;
    const SELECTORS: &'static [Self::Selector];
    /// Ascending by round.
    const SIGNALS: &'static [Signal<Self::Step>];
    /// Whether [`Self::settle_planes`] does anything.
    const SETTLES: bool;

    fn step(state: &Self::State, answers: &Self::Answers, outputs: &mut Self::Outputs);
    /// The much smaller circuit for when no action is running, and every answer is `Done`.
    fn smooth_step(state: &Self::State, outputs: &mut Self::Outputs);
    /// Applies the effects of an event, given by its place among them all. Where it is not enabled, clears `LIVE`.
    fn observe(event: usize, state: &mut Self::State);
    /// Drops the goals that are believed. Where a law is broken, clears `LIVE`.
    fn settle_planes(state: &mut Self::State);
}

#[derive(Clone)]
pub struct Block<P: Sliced> {
    state: P::State,
    /// By lane, the agents whose state the planes cannot hold, such as a goal that only the host can give them.
    strays: BTreeMap<usize, Machine<P>>,
}

/// The place of `symbol` in [`Symbol::all`].
fn place_of<S: Symbol>(symbol: S) -> usize {
    let parts = symbol.split();
    let before: usize = S::SIGNATURES[..parts.symbol].iter().map(|signature| signature.count()).sum();
    let arguments = S::SIGNATURES[parts.symbol].arguments.iter().zip(parts.arguments.as_ref());
    before + arguments.fold(0, |rank, (of, &value)| rank * of.runs.size() + of.runs.position(value).unwrap_or(0))
}

impl<P: Sliced> Cell<P> for Block<P> {
    const LANES: usize = LANES;
    const BITS_PER_AGENT: usize = size_of::<P::State>() / size_of::<Plane>();
    const PART: usize = 32;

    fn filled(agent: &Machine<P>) -> Self {
        let mut block = Self { state: Blank::BLANK, strays: BTreeMap::new() };
        block.put(0, agent);
        if block.strays.is_empty() {
            block.state.as_mut().iter_mut().filter(|plane| plane.get(0)).for_each(|plane| *plane = Plane::FULL);
        } else {
            block.strays.extend((1..LANES).map(|lane| (lane, agent.clone())));
        }
        block
    }

    fn get(&self, lane: usize) -> Machine<P> {
        self.strays.get(&lane).cloned().unwrap_or_else(|| convert::read(self.state.as_ref(), lane))
    }

    fn put(&mut self, lane: usize, agent: &Machine<P>) {
        if convert::write(self.state.as_mut(), lane, agent) {
            self.strays.remove(&lane);
        } else {
            self.strays.insert(lane, agent.clone());
        }
    }

    fn vacate_from(&mut self, lane: usize) {
        self.state.as_mut()[LIVE].clear_from(lane);
        self.state.as_mut()[RUNNING].clear_from(lane);
        self.strays.split_off(&lane);
    }

    fn strays(&self) -> usize {
        self.strays.len()
    }

    fn step<H>(cells: &mut [Self], first: usize, host: &mut H, instructions: Instructions) -> usize
    where
        H: PopulationHost<P::Action> + ?Sized,
    {
        let mut stepper = step::Stepper::new(instructions);
        cells.iter_mut().zip((first..).step_by(LANES)).map(|(block, first)| stepper.step(block, first, host)).sum()
    }

    fn perceive(cells: &mut [Self], first: usize, percept: Percept<P>, agents: &AgentSet) -> Vec<Refusal> {
        percept::perceive(cells, first, percept, agents)
    }

    fn believers(cells: &[Self], literal: Literal<P::Belief>) -> AgentSet {
        let atom = &P::ATOMS[place_of(literal.belief())];
        let mut words = Vec::with_capacity(cells.len() * WORDS);
        for Self { state, strays } in cells {
            let state = state.as_ref();
            let mut believers = match atom.negative {
                _ if literal.is_positive() => state[LIVE] & state[atom.positive],
                Some(negative) => state[LIVE] & state[negative],
                None => state[LIVE] & !state[atom.positive],
            };
            strays.iter().for_each(|(&lane, stray)| believers.put(lane, stray.beliefs().believes(literal)));
            words.extend(believers.0);
        }
        AgentSet::from_words(words)
    }
}
