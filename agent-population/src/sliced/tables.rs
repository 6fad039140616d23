//! What the compiler generates for a program that it slices: circuits, and what the planes stand for.
#![allow(missing_docs, reason = "for generated code alone")]

use super::Plane;
use super::selector::Turns;
use crate::cell::Populated;
use dribble_agent_runtime::Stop;
use dribble_agent_runtime::private::{Blank, GoalItem, Program};
use std::ops::Range;

/// A number, as its distance from `low`, in binary. A constant has no planes.
pub struct Stored {
    pub low: i64,
    pub planes: &'static [usize],
}

/// What follows a change of a belief.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    Nothing,
    /// A goal may be believed.
    Goals,
    /// That, or a law may be broken.
    Laws,
}

/// One atom, or one `one` place.
pub struct Slot {
    /// The atom is held, or the place is filled.
    pub holds: usize,
    /// The plane after `holds` is that of the atom's negation.
    pub is_open: bool,
    /// The value's distance from the least of its type. It counts only where the place is filled.
    pub value: Range<usize>,
    pub lapse: Option<Lapse>,
    pub notes: &'static [Note],
    pub reach: Reach,
}

pub struct Lapse {
    pub count: Count,
    /// Its number among an agent's lapses.
    pub number: usize,
}

/// A plane that says whether it counts, and then its deadline on the block's clock, which wraps round.
pub type Count = Range<usize>;

/// Whether the atom of a slot is new to one rule.
pub struct Note {
    pub plane: usize,
    /// The one value of a place that the rule asks for, as it is stored.
    pub value: Option<u64>,
}

pub struct StepForm {
    pub shape: usize,
    pub fields: &'static [Stored],
    /// Which of its layer's counts it has.
    pub count: Option<usize>,
}

pub struct Reaction {
    pub rule: usize,
    /// How many steps its layer had before.
    pub before: usize,
}

/// The steps that a layer can have, with the reactions that are then pending.
pub struct Control {
    pub number: u64,
    pub plan: &'static [StepForm],
    pub pending: &'static [Reaction],
    /// While the first step is running, as distances from the least values.
    pub witness: &'static [Stored],
}

#[derive(Clone, Copy)]
pub enum SignalKind<Step> {
    Cancel(Step),
    Perform(Step),
    Stopped(Stop),
    /// The agent has used up its random number.
    Drew,
}

/// An output of the step.
pub struct Signal<Step> {
    pub kind: SignalKind<Step>,
    pub plane: usize,
    /// Those of the action, which take the place of the step's own. They lie in `column`, unless that is empty.
    pub arguments: &'static [Stored],
    pub column: Range<usize>,
    /// How many answers of the host the agent has had in this step: a `do` may ask several times.
    pub round: usize,
    /// Whether [`Sliced::smooth_step`] writes it.
    pub is_smooth: bool,
}

/// A part of a plan that is numbered on its own.
pub struct Layer {
    /// The `react` rule whose steps it holds. The lowest layer has none, and holds all other steps.
    pub rule: Option<usize>,
    /// The number of its control.
    pub control: Range<usize>,
    /// The high bits of that, which are clear wherever [`Sliced::smooth_step`] can serve.
    pub rough: Range<usize>,
    /// Ascending by number.
    pub controls: &'static [Control],
    pub counts: &'static [Count],
}

/// What the language calls a lane: a plan of its own. Here a lane is an agent's place in the planes.
pub struct Track<Step: 'static> {
    pub running: usize,
    /// The lowest first.
    pub layers: &'static [Layer],
    /// For `select(fair)`: one more than the number of the rule that was taken last and, for each rule, its values as
    /// distances from the least.
    pub last_rule: Range<usize>,
    pub last_values: &'static [&'static [Stored]],
    /// Ascending by round.
    pub signals: &'static [Signal<Step>],
    /// The planes of the state that each circuit writes.
    pub writes: &'static [Range<usize>],
    pub smooth_writes: &'static [Range<usize>],
}

/// One byte of one of an event's arguments, whichever event it is.
pub struct ArgumentByte {
    pub argument: usize,
    pub byte: usize,
}

/// An array of planes.
pub trait Planes: Blank + AsRef<[Plane]> + AsMut<[Plane]> {}

impl<const N: usize> Planes for [Plane; N] {}

pub trait Sliced: Populated + Program<Selector: Turns> {
    type State: Planes;
    /// What a step reads beside the state.
    type Answers: Planes;
    /// The next state, then the signals.
    type Outputs: Planes;
    /// What the circuits for percepts read and write beside the state.
    type Exchange: Planes;

    /// By predicate, and then by the arguments that are not in a `one` place.
    const SLOTS: &'static [Slot];
    /// For each variant of `Belief`.
    const FIRST_SLOTS: &'static [usize];
    const NOTE_PLANES: Range<usize>;
    /// One plane for each `goal` item, then one for each of [`Self::ADOPTABLE`]. They end the planes of the mind.
    const GOAL_PLANES: Range<usize>;
    const ADOPTABLE: &'static [GoalItem];
    /// The number of the track that is tried first.
    const TURN_PLANES: Range<usize>;
    const TRACKS: &'static [Track<Self::Step>];
    const EVENT_BYTES: &'static [ArgumentByte];
    /// No count starts with fewer ticks.
    const SHORTEST_COUNT: u32;

    fn step(track: usize, now: u32, state: &Self::State, answers: &Self::Answers, outputs: &mut Self::Outputs);
    /// The much smaller circuit for agents that have no action left over from an answer other than `Done`, and get none.
    fn smooth_step(track: usize, now: u32, state: &Self::State, answers: &Self::Answers, outputs: &mut Self::Outputs);
    /// For `select(random)`: the number of candidates, in the first eight outputs.
    fn tally(track: usize, now: u32, state: &Self::State, outputs: &mut Self::Outputs);
    /// Those that are `ASKED` observe a variant of `Event`, or refuse it.
    fn observe(event: usize, now: u32, state: &mut Self::State, exchange: &mut Self::Exchange);
    /// Drops the goals that are believed, and tells which agents are `INCONSISTENT`.
    fn settle_planes(state: &mut Self::State, exchange: &mut Self::Exchange);

    fn join_step(shape: usize, fields: &[i64]) -> Self::Step;
    /// Returns its shape.
    fn split_step(step: Self::Step, field: &mut dyn FnMut(i64)) -> usize;
    /// Notes are numbered as their planes are.
    fn is_new(&self, note: usize) -> bool;
    fn take_note(&mut self, note: usize);
}
