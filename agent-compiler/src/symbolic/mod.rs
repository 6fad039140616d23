//! The symbolic layer: guarded commands as Boolean circuits, for the prover and the slicer alike.
//!
//! A state is a set of unknowns, the *leaves*: each closed atom, open literal, sentence and goal is held or not. A
//! condition is a circuit over them, and a step gives each a circuit for its next value. Every translation is exact.

mod beliefs;
mod bindings;
mod circuit;
mod derived;
mod effects;
mod eliminate;
mod estimate;
mod goals;
mod ground;
mod leaf;
mod quantifiers;
mod solver;
mod steps;
mod substitution;

pub use bindings::{Bindings, Case};
pub use circuit::{Bit, Circuit, FanIn, Gate};
pub use goals::Goal;
pub use leaf::{Fact, Kinds, Leaf};
pub use solver::{Model, Query};
pub use steps::Outcome;
pub use substitution::Substitution;

use rustc_hash::FxHashMap;

use crate::analyse::Analysis;
use crate::model::DefId;

/// Each file of this module adds the methods for its job.
pub struct Encoder<'a> {
    pub analysis: &'a Analysis,
    pub circuit: Circuit,
    theory: beliefs::Theory,
    goals: goals::Goals,
    quantifiers: quantifiers::Quantifiers<'a>,
    unfolded: FxHashMap<(DefId, Bindings), Bit>,
    /// Derived atoms, as circuits over closed ones.
    definitions: FxHashMap<Leaf, Bit>,
}

impl<'a> Encoder<'a> {
    /// It knows no law, sentence or goal yet. A caller that needs [`Self::close_theory`] calls it before it adds goals.
    pub fn new(analysis: &'a Analysis, circuit: Circuit) -> Self {
        let (theory, goals, quantifiers, unfolded, definitions) = Default::default();
        Self { analysis, circuit, theory, goals, quantifiers, unfolded, definitions }
    }
}
