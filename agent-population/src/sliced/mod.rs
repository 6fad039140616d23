//! Bit-sliced agents. Each bit of an agent's state lies in a plane, beside the same bit of its neighbours, and the
//! compiler turns the step into a circuit over planes.
#![allow(missing_docs, reason = "for generated code alone")]

mod address;
mod beliefs;
mod convert;
mod events;
mod plane;
pub mod ports;
mod read;
mod selector;
mod step;
mod tables;
mod time;
mod transpose;
mod writer;

pub use beliefs::{Reached, sense};
pub(crate) use plane::{LANES, for_each_value};
pub use plane::{Plane, WORDS};
pub use tables::{
    ArgumentByte, Control, Lapse, Layer, Note, Reach, Reaction, Signal, SignalKind, Sliced, Slot, StepForm, Stored,
    Track,
};
pub(crate) use transpose::{spread, unpack_numbers};

use crate::cell::{Cell, Percept};
use crate::refusals::Refusal;
use crate::vectors::Instructions;
use crate::{AgentSet, PopulationHost};
use dribble_agent_runtime::Literal;
use dribble_agent_runtime::private::{Blank, Machine};
use ports::LIVE;
use selector::Turns;
use std::collections::BTreeMap;

#[derive(Clone)]
pub struct Block<P: Sliced> {
    state: P::State,
    /// The ticks that have passed, on a clock that wraps round.
    now: u32,
    /// Nothing in the planes runs out in fewer ticks. It is at least 1.
    quiet: u32,
    /// For `select(random)`, the state of each lane's generator.
    seeds: Box<[u64]>,
    /// By lane, the agents whose state the planes cannot hold, such as a goal that only the host can give them.
    strays: BTreeMap<usize, Machine<P>>,
}

impl<P: Sliced> Cell<P> for Block<P> {
    const LANES: usize = LANES;
    const BITS_PER_AGENT: usize = size_of::<P::State>() / size_of::<Plane>() + 64 * P::Selector::IS_RANDOM as usize;
    const PART: usize = 32;

    fn filled(agent: &Machine<P>) -> Self {
        let seeds = vec![agent.selector.seed(); if P::Selector::IS_RANDOM { LANES } else { 0 }].into();
        let mut block = Self { state: Blank::BLANK, now: 0, quiet: 1, seeds, strays: BTreeMap::new() };
        block.put(0, agent);
        if block.strays.is_empty() {
            block.state.as_mut().iter_mut().filter(|plane| plane.get(0)).for_each(|plane| *plane = Plane::FULL);
        } else {
            block.strays.extend((1..LANES).map(|lane| (lane, agent.clone())));
        }
        block
    }

    fn get(&self, lane: usize) -> Machine<P> {
        self.strays.get(&lane).cloned().unwrap_or_else(|| self.read(lane))
    }

    fn put(&mut self, lane: usize, agent: &Machine<P>) {
        if self.write(lane, agent) {
            self.strays.remove(&lane);
        } else {
            self.strays.insert(lane, agent.clone());
        }
    }

    fn reseed(&mut self, lane: usize, selector: P::Selector) {
        self.seeds.get_mut(lane).into_iter().for_each(|seed| *seed = selector.seed());
        self.strays.entry(lane).and_modify(|stray| stray.selector = selector);
    }

    fn vacate_from(&mut self, lane: usize) {
        self.state.as_mut()[LIVE].clear_from(lane);
        self.strays.split_off(&lane);
    }

    fn strays(&self) -> usize {
        self.strays.len()
    }

    #[inline]
    fn advance(&mut self, ticks: u32, instructions: Instructions) {
        self.strays.values_mut().for_each(|stray| _ = stray.advance(ticks));
        self.pass(ticks, instructions);
    }

    fn next_deadline(&self) -> Option<u32> {
        self.strays.values().filter_map(Machine::next_deadline).chain(self.soonest()).min()
    }

    fn step<H>(cells: &mut [Self], first: usize, host: &mut H, instructions: Instructions) -> usize
    where
        H: PopulationHost<P::Action> + ?Sized,
    {
        let mut stepper = step::Stepper::new(instructions);
        cells.iter_mut().zip((first..).step_by(LANES)).map(|(block, first)| stepper.step(block, first, host)).sum()
    }

    fn perceive(
        cells: &mut [Self],
        first: usize,
        percept: Percept<P>,
        agents: &AgentSet,
        instructions: Instructions,
    ) -> Vec<Refusal> {
        match percept {
            Percept::Observe(event) => events::observe(cells, first, event, agents, instructions),
            Percept::Set(belief) | Percept::Forget(belief) => {
                beliefs::perceive(cells, first, percept, belief, agents, instructions)
            }
            Percept::Believe(literal) => {
                beliefs::perceive(cells, first, percept, literal.belief(), agents, instructions)
            }
        }
    }

    fn set_each(cells: &mut [Self], belief: P::Belief, values: &[bool], instructions: Instructions) -> Vec<Refusal> {
        sense(cells, values.len(), instructions, |reached| match reached {
            Reached::Together(writer, agents) => writer.set_each(belief, &values[agents], |&value| value),
            Reached::Alone(machine, agent) => machine.mind.set(Literal::new(belief, values[agent])),
        })
    }

    #[inline]
    fn believe_each<T>(
        cells: &mut [Self],
        items: &[T],
        atom: impl Fn(&T) -> P::Belief,
        instructions: Instructions,
    ) -> Vec<Refusal> {
        sense(cells, items.len(), instructions, |reached| match reached {
            Reached::Together(writer, agents) => writer.believe_each(&items[agents], &atom),
            Reached::Alone(machine, agent) => machine.mind.set(atom(&items[agent]).into()),
        })
    }

    fn observe_each(cells: &mut [Self], events: &[Option<P::Event>], instructions: Instructions) -> Vec<Refusal> {
        events::observe_each(cells, events, instructions)
    }

    fn believers(cells: &[Self], literal: Literal<P::Belief>) -> AgentSet {
        read::believers(cells, literal)
    }

    fn read_values<T>(
        cells: &[Self],
        belief: P::Belief,
        values: &mut [Option<T>],
        convert: impl Fn(i32) -> Option<T>,
        instructions: Instructions,
    ) {
        read::values(cells, belief, values, convert, instructions);
    }
}
