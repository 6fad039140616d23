//! The slicing stage, for populations: one step of the agent as a Boolean circuit, if a small one exists.
//!
//! Every plan that can arise is numbered, but for the values in its steps that vary, which lie in planes. For each plan,
//! the runtime's transition rules are followed with wires in the place of truth values and numbers. That gives its
//! cases: a condition on the state and the host's answers, and what then happens. The cases add up to the circuit.
//!
//! A *lane* is the language's here. The population's crate calls that a *track*, since its lanes are those of a vector.

mod assemble;
mod conditions;
mod decoder;
mod effects;
mod events;
mod execute;
mod explore;
mod failure;
mod goals;
mod lanes;
mod numbers;
mod obstacle;
mod planes;
mod plans;
pub(crate) mod ports;
mod search;
mod select;
mod signals;
mod step;

pub use events::ArgumentByte;
pub use explore::Layer;
pub use obstacle::Obstacle;
pub use planes::{LanePlanes, LayerPlanes, Planes, Slot, Stored};
pub use plans::{Control, StepForm};
pub use signals::{Call, PlacedSignal, Signal};

use crate::analyse::Analysis;
use crate::logic::fuel::Fuel;
use crate::model::{PredicateId, Program, RuleKind};
use crate::symbolic::{Bit, Circuit, Encoder, FanIn, Goal};
use obstacle::{Blame, Cause};
use std::collections::{BTreeMap, BTreeSet};

/// A wire, and the plane to which it is written. Those past the state's go to the population's own code.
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
    /// The goals that `adopt` steps can add, other than the `goal` items.
    pub adoptable: Vec<Goal>,
    /// The predicates on which it depends whether a goal is believed.
    pub read_by_goals: BTreeSet<PredicateId>,
    pub lanes: Vec<SlicedLane>,
    pub settle: Outputs,
    pub events: Vec<Outputs>,
    pub event_bytes: Vec<ArgumentByte>,
    /// No count starts with fewer ticks.
    pub shortest_count: u32,
}

pub struct SlicedLane {
    pub layers: Vec<Layer>,
    pub signals: Vec<PlacedSignal>,
    pub step: Outputs,
    /// For agents that have only ever been answered `Done`, and are again.
    pub smooth_step: Outputs,
    /// For `select(random)`: the number of candidates, as one byte.
    pub tally: Outputs,
}

/// The state of the slicing. Each file of this module adds the methods for its job.
struct Slicer<'a> {
    program: &'a Program,
    analysis: &'a Analysis,
    encoder: Encoder<'a>,
    planes: Planes,
    blame: Blame,
    /// Whether each `react` rule has a layer of its own.
    has_layers: bool,
    /// The lane that is being stepped, and its uppermost layer.
    lane: usize,
    layer: usize,
    /// Whether every answer is taken to be `Done`.
    is_smooth: bool,
    ends: step::Ends,
    instances: step::InstanceCache,
    contests: Vec<lanes::Contest>,
    tally: Vec<Bit>,
    shortest_count: u32,
}

/// With fewer, one number for the whole plan mostly takes fewer planes. Where one way fails, the other is tried.
const FEWEST_LAYERED_REACTIONS: usize = 3;

type Sliceable<T> = Result<T, Cause>;

pub fn slice(program: &Program, analysis: &Analysis) -> Result<Slicing, Obstacle> {
    obstacle::in_text(program, analysis)?;
    let reactions = analysis.rules.iter().filter(|it| it.kind == RuleKind::React && !it.reacts_at_once()).count();
    let has_layers = reactions >= FEWEST_LAYERED_REACTIONS;
    attempt(program, analysis, has_layers).or_else(|obstacle| match obstacle.cause {
        Cause::ManyPlans | Cause::LargeCircuit if reactions > 0 => attempt(program, analysis, !has_layers),
        _ => Err(obstacle),
    })
}

fn attempt(program: &Program, analysis: &Analysis, has_layers: bool) -> Result<Slicing, Obstacle> {
    let mut slicer = Slicer {
        program,
        analysis,
        encoder: Encoder::new(analysis, Circuit::new(FanIn::Two, Fuel::new(obstacle::MOST_WORK))),
        planes: Planes::for_beliefs(program, &analysis.vocabulary)?,
        blame: Blame::default(),
        has_layers,
        lane: 0,
        layer: 0,
        is_smooth: false,
        ends: step::Ends::default(),
        instances: BTreeMap::new(),
        contests: Vec::new(),
        tally: Vec::new(),
        shortest_count: u32::MAX,
    };
    slicer.assemble().map_err(|cause| slicer.blame.obstacle(cause, program))
}

impl Slicer<'_> {
    fn circuit(&mut self) -> &mut Circuit {
        &mut self.encoder.circuit
    }
}
