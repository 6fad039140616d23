//! States as wires. The symbolic layer's circuits read the state before the step; a substitution moves them to another.

use super::{GroundStep, Sliceable, Slicer};
use crate::analyse::StepValue;
use crate::logic::cond::Cond;
use crate::logic::facts::{tuple_at, tuple_count};
use crate::model::{Value, VariableId};
use crate::symbolic::{Bindings, Bit, Circuit, Outcome, Substitution};

/// A wire for each plane but those of the plan.
pub type State = Vec<Bit>;

pub fn ground_steps(steps: &[StepValue], bindings: &Bindings) -> Vec<GroundStep> {
    steps.iter().map(|step| GroundStep { shape: step.shape, fields: bindings.known.values(&step.fields) }).collect()
}

impl<'a> Slicer<'a> {
    pub(super) fn circuit(&mut self) -> &mut Circuit {
        &mut self.encoder.circuit
    }

    /// The state before the step.
    pub(super) fn inputs(&mut self) -> State {
        self.planes.leaves.iter().map(|&leaf| self.encoder.circuit.leaf(leaf)).collect()
    }

    /// All values of the variables, in lexicographic order.
    pub(super) fn tuples(&self, variables: &[VariableId]) -> Sliceable<Vec<Vec<Value>>> {
        let domains = self.analysis.vocabulary.variables.domains(variables);
        self.encoder.circuit.fuel.copy(usize::try_from(tuple_count(&domains)).unwrap_or(usize::MAX))?;
        Ok((0..tuple_count(&domains)).map(|rank| tuple_at(&domains, rank)).collect())
    }

    /// Each value's distance from the least of its variable.
    pub(super) fn offsets(&self, variables: &[VariableId], values: &[Value]) -> Vec<Value> {
        let least = |&variable| self.analysis.vocabulary.variables.domain(variable).low();
        values.iter().zip(variables.iter().map(least)).map(|(value, least)| value - least).collect()
    }

    pub(super) fn fields_of(&self, step: &GroundStep) -> Bindings {
        Bindings::of(&self.analysis.shapes[step.shape].variables(), &step.fields)
    }

    /// What `bit` says of the state before the step, said of `state`.
    pub(super) fn moved(&mut self, bit: Bit, state: &[Bit]) -> Sliceable<Bit> {
        let Self { substitutions, planes, encoder, .. } = self;
        if bit.positive() == Bit::TRUE {
            return Ok(bit);
        } else if !substitutions.contains_key(state) {
            let values = planes.leaves.iter().copied().zip(state.iter().copied());
            let changed = values.filter(|&(leaf, wire)| encoder.circuit.leaf(leaf) != wire);
            substitutions.insert(state.to_vec(), Substitution::new(changed));
        }
        Ok(substitutions.get_mut(state).map_or(Ok(bit), |it| it.apply(&mut encoder.circuit, bit))?)
    }

    pub(super) fn cond(&mut self, cond: &'a Cond, bindings: &Bindings, state: &[Bit]) -> Sliceable<Bit> {
        let holds = self.encoder.condition(cond, bindings)?;
        self.moved(holds, state)
    }

    /// The state to which `outcome` leads from `state`, where it is enabled.
    pub(super) fn after(&mut self, outcome: &Outcome, state: &[Bit]) -> Sliceable<State> {
        let mut after = state.to_vec();
        for (&leaf, &value) in &outcome.writes {
            if let Some(plane) = self.planes.of(leaf) {
                after[plane] = self.moved(value, state)?;
            }
        }
        Ok(after)
    }
}
