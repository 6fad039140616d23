//! Actions, updates and events as wires, with what the symbolic layer leaves out: an action can be running.

use super::states::State;
use super::{GroundStep, Output, Outputs, Planes, Sliceable, Slicer};
use crate::analyse::{Operation, ShapeKind, StepValue};
use crate::logic::variables::number;
use crate::model::Value;
use crate::symbolic::{Bindings, Bit, Encoder, Outcome, Witness};
use std::collections::BTreeSet;
use std::rc::Rc;

/// What would come of a step in the state before the step.
pub struct Attempt {
    /// It is enabled if its precondition holds, unless it is running, and its effects fit.
    pub outcome: Outcome,
    /// The number of the values of its precondition's variables, in binary.
    pub witness: Vec<Bit>,
}

/// An [`Attempt`], in a given state.
pub struct Trial {
    pub succeeds: Bit,
    pub after: State,
    pub witness: Vec<Bit>,
}

impl<'a> Slicer<'a> {
    pub(super) fn attempt_at_first(&mut self, step: &GroundStep) -> Sliceable<Rc<Attempt>> {
        if !self.attempts.contains_key(step) {
            let attempt = if let ShapeKind::Action(action) = self.analysis.shapes[step.shape].kind {
                self.attempt_action(&self.analysis.actions[action], &self.fields_of(step))?
            } else {
                let step = StepValue { shape: step.shape, fields: step.fields.iter().copied().map(number).collect() };
                Attempt { outcome: self.encoder.step(&step, &Bindings::default())?, witness: Vec::new() }
            };
            self.attempts.insert(step.clone(), Rc::new(attempt));
        }
        Ok(Rc::clone(&self.attempts[step]))
    }

    /// A running action keeps the witness that it began with.
    fn attempt_action(&mut self, action: &'a Operation, parameters: &Bindings) -> Sliceable<Attempt> {
        let (inputs, mut witnesses) = (self.inputs(), self.encoder.witnesses(action, parameters)?);
        let held = if action.locals.is_empty() { &[] } else { &inputs[self.planes.witness.clone()] };
        let (mut bits, count) = (vec![Bit::FALSE; self.planes.witness.len()], self.tables.witnesses.len());
        for Witness { values, holds, is_chosen } in &mut witnesses {
            let number = self.tables.witnesses.binary_search(&self.witness_of(action, values)).unwrap_or(0);
            let circuit = self.circuit();
            let is_held = circuit.is_among(held, &BTreeSet::from([number]), count);
            *is_chosen = circuit.choose(inputs[Planes::RUNNING], is_held, *is_chosen);
            *holds = circuit.choose(inputs[Planes::RUNNING], is_held, *holds);
            for (_, wire) in bits.iter_mut().enumerate().filter(|(bit, _)| number >> bit & 1 == 1) {
                *wire = circuit.or(*wire, *is_chosen);
            }
        }
        Ok(Attempt {
            outcome: self.encoder.perform_with(action, parameters, &witnesses, Encoder::update)?,
            witness: bits,
        })
    }

    /// For an action, an update or a `drop`.
    pub(super) fn attempt(&mut self, step: &GroundStep, state: &[Bit]) -> Sliceable<Trial> {
        let Attempt { outcome, witness } = &*self.attempt_at_first(step)?;
        let witness = witness.iter().map(|&bit| self.moved(bit, state)).collect::<Sliceable<_>>()?;
        Ok(Trial { succeeds: self.moved(outcome.enabled, state)?, after: self.after(outcome, state)?, witness })
    }

    /// As the runtime holds them, but without zeros at the end.
    fn witness_of(&self, operation: &Operation, values: &[Value]) -> Vec<Value> {
        let mut offsets = self.offsets(&operation.locals, values);
        while offsets.pop_if(|last| *last == 0).is_some() {}
        offsets
    }

    /// In ascending order. The first is that of an action without such variables.
    pub(super) fn witnesses(&self) -> Sliceable<Vec<Vec<Value>>> {
        let mut witnesses = BTreeSet::from([Vec::new()]);
        for action in self.analysis.actions.values() {
            witnesses.extend(self.tuples(&action.locals)?.iter().map(|values| self.witness_of(action, values)));
        }
        Ok(witnesses.into_iter().collect())
    }

    /// Laws and goals are left to the circuit that settles, so that a refusal can name its cause.
    pub(super) fn event_circuits(&mut self) -> Sliceable<Vec<Outputs>> {
        let (mut circuits, before) = (Vec::new(), self.inputs());
        for event in self.analysis.events.values() {
            for arguments in self.tuples(&event.parameters)? {
                let parameters = Bindings::of(&event.parameters, &arguments);
                let witnesses = self.encoder.witnesses(event, &parameters)?;
                let outcome = self.encoder.perform_with(event, &parameters, &witnesses, Encoder::write)?;
                let after = self.after(&outcome, &before)?;
                circuits.push(self.change_in_place(after, outcome.enabled));
            }
        }
        Ok(circuits)
    }

    /// After the host's percepts: it tests the laws, and drops the goals that are believed.
    pub(super) fn settle_circuit(&mut self) -> Outputs {
        let (mut after, is_lawful) = (self.inputs(), self.encoder.is_consistent());
        for (plane, believed) in self.planes.goals.clone().zip(self.encoder.believed_goals().to_vec()) {
            after[plane] = self.circuit().and(after[plane], !believed);
        }
        self.change_in_place(after, is_lawful)
    }

    fn change_in_place(&mut self, mut after: State, is_accepted: Bit) -> Outputs {
        let before = self.inputs();
        after[Planes::LIVE] = self.circuit().and(before[Planes::LIVE], is_accepted);
        let outputs = after.into_iter().enumerate().map(|(plane, wire)| Output { plane, wire });
        outputs.filter(|output| output.wire != before[output.plane]).collect()
    }
}
