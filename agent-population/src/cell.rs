//! What a population is a vector of.
#![allow(missing_docs, reason = "for generated code alone")]

use crate::refusals::Refusal;
use crate::vectors::Instructions;
use crate::{AgentSet, PopulationHost};
use dribble_agent_runtime::private::{Machine, Program};
use dribble_agent_runtime::{Literal, Refused};

/// The compiler's choice for a program.
pub trait Populated: Program {
    /// `Machine<Self>` or `Block<Self>`.
    type Cell: Cell<Self>;
    const REASON: &'static str;
    /// For each variant of `Belief`, whether its last argument is a `one` place.
    const HAS_PLACE: &'static [bool];

    /// The value in the `one` place that `belief` would fill.
    fn value_at(&self, belief: Self::Belief) -> Option<i32>;
}

/// What happens to each agent in a set.
#[derive(Clone, Copy)]
pub enum Percept<P: Program> {
    /// The only one that concerns the other agents too: they believe the negation.
    Set(P::Belief),
    Believe(Literal<P::Belief>),
    Forget(P::Belief),
    Observe(P::Event),
}

impl<P: Program> Percept<P> {
    pub(crate) fn belief(self) -> Option<P::Belief> {
        match self {
            Self::Set(belief) | Self::Forget(belief) => Some(belief),
            Self::Believe(literal) => Some(literal.belief()),
            Self::Observe(_) => None,
        }
    }

    #[inline(always)]
    pub(crate) fn apply(self, machine: &mut Machine<P>, is_member: bool) -> Result<(), Refused> {
        match self {
            Self::Set(belief) => machine.mind.set(Literal::new(belief, is_member)),
            _ if !is_member => Ok(()),
            Self::Believe(literal) => machine.mind.set(literal),
            Self::Forget(belief) => machine.mind.forget(belief),
            Self::Observe(event) => machine.mind.observe(event),
        }
    }
}

/// A fixed number of consecutive agents, each in a lane. `first` is the index of the first agent of `cells`, and a
/// slice has an item for each of the first agents, and none for a vacant lane.
pub trait Cell<P: Program>: Clone + Send + Sync {
    const LANES: usize;
    const BITS_PER_AGENT: usize;
    /// How many cells are worth handing to a thread.
    const PART: usize;

    /// With `agent` in every lane.
    fn filled(agent: &Machine<P>) -> Self;
    fn get(&self, lane: usize) -> Machine<P>;
    fn put(&mut self, lane: usize, agent: &Machine<P>);
    /// For a new agent of a program with `select(random)`.
    fn reseed(&mut self, lane: usize, selector: P::Selector);
    /// Empties the lanes from `lane` on, which is not 0.
    fn vacate_from(&mut self, lane: usize);

    /// The cells of an array.
    fn as_machines(_cells: &mut [Self]) -> Option<&mut [Machine<P>]> {
        None
    }

    /// The number of agents that it holds beside its planes, and steps one by one.
    fn strays(&self) -> usize {
        0
    }

    fn advance(&mut self, ticks: u32, instructions: Instructions);
    fn next_deadline(&self) -> Option<u32>;

    /// Returns the number of agents that made no transition.
    fn step<H>(cells: &mut [Self], first: usize, host: &mut H, instructions: Instructions) -> usize
    where
        H: PopulationHost<P::Action> + ?Sized;

    fn perceive(
        cells: &mut [Self],
        first: usize,
        percept: Percept<P>,
        agents: &AgentSet,
        instructions: Instructions,
    ) -> Vec<Refusal>;
    fn set_each(cells: &mut [Self], belief: P::Belief, values: &[bool], instructions: Instructions) -> Vec<Refusal>;
    fn believe_each<T>(
        cells: &mut [Self],
        items: &[T],
        atom: impl Fn(&T) -> P::Belief,
        instructions: Instructions,
    ) -> Vec<Refusal>;
    fn observe_each(cells: &mut [Self], events: &[Option<P::Event>], instructions: Instructions) -> Vec<Refusal>;

    fn believers(cells: &[Self], literal: Literal<P::Belief>) -> AgentSet;
    /// The values in the `one` place that `belief` would fill.
    fn read_values<T>(
        cells: &[Self],
        belief: P::Belief,
        values: &mut [Option<T>],
        convert: impl Fn(i32) -> Option<T>,
        instructions: Instructions,
    );
}
