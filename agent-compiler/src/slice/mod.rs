//! The slicing stage, for populations: one step of the agent as a Boolean circuit, if a small one exists.
//!
//! Every plan that can arise is numbered. For each, the runtime's transition rules are followed with wires in the place
//! of truth values, which gives its cases: a condition on the beliefs and the host's answers, and what then happens.
//! The cases of all plans add up to the circuit.

mod assemble;
mod effects;
mod execute;
mod goals;
mod obstacle;
mod planes;
mod states;
mod step;

pub use obstacle::Obstacle;
pub use planes::Planes;

use crate::analyse::{Analysis, ShapeId, ShapeKind};
use crate::logic::fuel::Fuel;
use crate::model::{Program, Select, Value};
use crate::symbolic::{Bit, Circuit, Encoder, FanIn, Goal, Substitution};
use dribble_agent_runtime::Stop;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

/// A step with a value for each of its fields.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct GroundStep {
    pub shape: ShapeId,
    pub fields: Vec<Value>,
}

/// As the population's `Control`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Control {
    pub plan: Vec<GroundStep>,
    pub pending: Vec<Option<usize>>,
}

/// A rule's number, and the values of its variables as their distances from the least.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    pub rule: usize,
    pub offsets: Vec<Value>,
}

/// Ordered as the host has to hear of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Signal {
    Cancel(GroundStep),
    Perform { round: usize, action: GroundStep },
    Stopped(Stop),
}

impl Ord for Signal {
    fn cmp(&self, other: &Self) -> Ordering {
        let [own, other] = [self, other].map(|signal| match signal {
            Self::Cancel(action) => (0, 0, Some(action)),
            Self::Perform { round, action } => (1, *round, Some(action)),
            Self::Stopped(stop) => (2, *stop as usize, None),
        });
        own.cmp(&other)
    }
}

impl PartialOrd for Signal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A wire, and the plane to which it is written.
#[derive(Clone, Copy, Debug)]
pub struct Output {
    pub plane: usize,
    pub wire: Bit,
}

pub type Outputs = Vec<Output>;

/// All that the population's `Sliced` trait asks for.
pub struct Slicing {
    pub circuit: Circuit,
    pub planes: Planes,
    pub tables: Tables,
    pub controls: Vec<Control>,
    /// The last of the state's planes.
    pub control_planes: Range<usize>,
    /// Their planes follow the state's.
    pub signals: Vec<Signal>,
    pub step: Outputs,
    pub smooth_step: Outputs,
    pub settle: Outputs,
    /// For each value of `Event`.
    pub events: Vec<Outputs>,
}

/// What the planes beside the beliefs and the plan stand for.
#[derive(Default)]
pub struct Tables {
    /// The goals that `adopt` steps can add, other than the `goal` items.
    pub adoptable: Vec<Goal>,
    /// The values that a precondition's own variables can have, as their distances from the least.
    pub witnesses: Vec<Vec<Value>>,
    /// For `select(fair)`, the instances that can be taken. A position is one more than a place here, or 0.
    pub candidates: Vec<Candidate>,
}

/// The state of the slicing. Each file of this module adds the methods for its job.
struct Slicer<'a> {
    program: &'a Program,
    analysis: &'a Analysis,
    encoder: Encoder<'a>,
    planes: Planes,
    tables: Tables,
    substitutions: BTreeMap<states::State, Substitution>,
    attempts: BTreeMap<GroundStep, Rc<effects::Attempt>>,
    instances: step::InstanceCache,
}

type Sliceable<T> = Result<T, Obstacle>;

pub fn slice(program: &Program, analysis: &Analysis) -> Sliceable<Slicing> {
    let vocabulary = &analysis.vocabulary;
    if program.options.select == Select::Random {
        return Err(Obstacle::Random);
    }
    if !program.typed_goals.is_empty() {
        return Err(Obstacle::TypedGoals);
    }
    if analysis.events.values().any(|event| !event.goal_steps.is_empty()) {
        return Err(Obstacle::EventAdopts);
    }
    if analysis.rules.iter().any(|rule| rule.preference.is_some()) {
        return Err(Obstacle::Preference);
    }
    if !program.notes.is_empty() {
        return Err(Obstacle::Trigger);
    }
    if analysis.rules.iter().any(|rule| rule.reacts_at_once()) {
        return Err(Obstacle::ReactsAtOnce);
    }
    if program.has_time {
        return Err(Obstacle::Time);
    }
    if analysis.shapes.values().any(|shape| matches!(shape.kind, ShapeKind::Open(_) | ShapeKind::Let(_))) {
        return Err(Obstacle::Blocks);
    }
    if program.identity().is_some() {
        return Err(Obstacle::Identity);
    }
    if program.has_lanes() {
        return Err(Obstacle::Lanes);
    }
    if !vocabulary.tied.is_empty() || vocabulary.sentence_count > 0 {
        return Err(Obstacle::Entailment);
    }
    let mut slicer = Slicer {
        program,
        analysis,
        encoder: Encoder::new(analysis, Circuit::new(FanIn::Two, Fuel::new(obstacle::MOST_WORK))),
        planes: Planes::for_atoms(program, vocabulary)?,
        tables: Tables::default(),
        substitutions: BTreeMap::new(),
        attempts: BTreeMap::new(),
        instances: BTreeMap::new(),
    };
    slicer.encoder.close_theory(&BTreeMap::new())?;
    slicer.add_goals()?;
    slicer.tables.witnesses = slicer.witnesses()?;
    slicer.planes.witness = slicer.planes.add_number(slicer.tables.witnesses.len())?;
    slicer.tables.candidates = slicer.fair_candidates()?;
    slicer.planes.position = slicer.planes.add_number(slicer.tables.candidates.len() + 1)?;
    slicer.assemble()
}
