//! Steps as functions from the state before to the state after. A substitution then gives a weakest precondition.

use std::collections::BTreeMap;

use super::{Bindings, Bit, Encoder, Leaf, Substitution};
use crate::analyse::{Operation, ShapeKind, StepValue};
use crate::gather::Gather;
use crate::logic::fuel::Budgeted;
use crate::model::Value;

/// All its circuits read the state before.
#[derive(Clone)]
pub struct Outcome {
    pub enabled: Bit,
    /// The new value of each belief and goal that may change, where it is enabled.
    pub writes: BTreeMap<Leaf, Bit>,
}

impl Outcome {
    pub fn unchanged(enabled: Bit) -> Self {
        Self { enabled, writes: BTreeMap::new() }
    }

    /// Turns a condition on the state after into one on the state before.
    pub fn after(&self) -> Substitution {
        Substitution::new(self.writes.iter().map(|(&leaf, &value)| (leaf, value)))
    }
}

/// Values for a precondition's own variables.
struct Witness {
    values: Vec<Value>,
    /// They make the precondition true.
    holds: Bit,
    /// They are the ones that the effects use.
    is_chosen: Bit,
}

impl<'a> Encoder<'a> {
    /// A step as in a `do`. Those that only steer a plan change no belief or goal.
    pub fn step(&mut self, step: &StepValue, bindings: &Bindings) -> Budgeted<Outcome> {
        let shape = &self.analysis.shapes[step.shape];
        let Some(call) = self.call(&shape.variables(), &step.fields, bindings)? else {
            return Ok(Outcome::unchanged(Bit::FALSE));
        };
        let outcome = match &shape.kind {
            ShapeKind::Action(action) => self.perform(&self.analysis.actions[*action], &call.bindings)?,
            ShapeKind::Update(effects) => self.update(effects, &call.bindings)?,
            ShapeKind::Adopt(goal) => self.adopt(goal, &call.bindings)?,
            ShapeKind::Drop(dropping) => self.drop_goals(dropping, &call.bindings)?,
            ShapeKind::Activate(effects) => self.write(effects, &call.bindings)?,
            _ => Outcome::unchanged(Bit::TRUE),
        };
        Ok(self.only_if(call.within_types, outcome))
    }

    fn only_if(&mut self, condition: Bit, outcome: Outcome) -> Outcome {
        Outcome { enabled: self.circuit.and(condition, outcome.enabled), ..outcome }
    }

    /// Those that can be the first to make the precondition true, and are chosen if they are.
    fn witnesses(&mut self, operation: &'a Operation, parameters: &Bindings) -> Budgeted<Vec<Witness>> {
        let (mut witnesses, mut none_yet) = (Vec::new(), Bit::TRUE);
        self.each_case(&operation.locals, parameters, &mut |encoder, inner, _| {
            let holds = encoder.condition(&operation.precondition, inner)?;
            let is_chosen = encoder.circuit.and(none_yet, holds);
            if is_chosen != Bit::FALSE {
                none_yet = encoder.circuit.and(none_yet, !holds);
                let values = operation.locals.iter().filter_map(|&local| inner.known.get(local)).gather();
                witnesses.push(Witness { values, holds, is_chosen });
            }
            Ok(())
        })?;
        Ok(witnesses)
    }

    /// If any witness holds, exactly one is chosen.
    pub fn perform(&mut self, operation: &'a Operation, parameters: &Bindings) -> Budgeted<Outcome> {
        let witnesses = self.witnesses(operation, parameters)?;
        if witnesses.is_empty() {
            return Ok(Outcome::unchanged(Bit::FALSE));
        }
        let mut bindings = parameters.clone();
        for (at, &local) in operation.locals.iter().enumerate() {
            let mut when = BTreeMap::<Value, Vec<Bit>>::new();
            witnesses.iter().for_each(|witness| when.entry(witness.values[at]).or_default().push(witness.is_chosen));
            self.bind(&mut bindings, local, when);
        }
        let precondition = self.circuit.any(witnesses.iter().map(|witness| witness.holds).gather());
        let mut outcome = self.update(&operation.effects, &bindings)?;
        for step in &operation.goal_steps {
            let next = self.step(step, &bindings)?;
            let adopts = matches!(self.analysis.shapes[step.shape].kind, ShapeKind::Adopt(_));
            let next = if adopts { self.attempt(next) } else { next };
            outcome = self.sequence(outcome, next)?;
        }
        Ok(self.only_if(precondition, outcome))
    }

    /// One and then the other, all or nothing.
    pub fn sequence(&mut self, mut first: Outcome, second: Outcome) -> Budgeted<Outcome> {
        self.circuit.spend(2 * first.writes.len())?;
        let mut between = first.after();
        for (leaf, value) in second.writes {
            first.writes.insert(leaf, between.apply(&mut self.circuit, value)?);
        }
        let enabled = between.apply(&mut self.circuit, second.enabled)?;
        Ok(self.only_if(enabled, first))
    }

    /// GOAL's rule for infeasible capabilities: a step that is not enabled changes nothing.
    pub fn attempt(&mut self, Outcome { enabled, mut writes }: Outcome) -> Outcome {
        for (&leaf, value) in &mut writes {
            let before = self.circuit.leaf(leaf);
            *value = self.circuit.choose(enabled, *value, before);
        }
        Outcome { enabled: Bit::TRUE, writes }
    }
}
