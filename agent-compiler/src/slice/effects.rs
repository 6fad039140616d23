//! Preconditions and effects as wires: the runtime's `Mind`, for beliefs.

use super::conditions::{Scope, State};
use super::{Circuit, GroundStep, Obstacle, Output, Planes, Sliceable, Slicer, Wire};
use crate::analyse::{Effects, Operation, ShapeKind, Write};
use crate::logic::cond::Relation;
use crate::logic::facts::rank;
use crate::model::Value;
use std::collections::BTreeSet;
use std::ops::Range;

/// Where a tuple lies, and the planes that adding it clears first.
pub struct Place {
    pub plane: usize,
    rivals: Range<usize>,
}

/// What would come of an action, update or event.
pub struct Attempt {
    /// Its precondition holds, unless it is running, and its effects fit.
    pub succeeds: Wire,
    /// If it succeeds.
    pub after: State,
    /// The number of the values of its precondition's variables, in binary.
    pub witness: Vec<Wire>,
}

impl Slicer<'_> {
    /// `None` for a tuple outside the relation's types.
    pub(super) fn place(&self, relation: Relation, tuple: &[Value]) -> Sliceable<Option<Place>> {
        let (predicate, positive) = match relation {
            Relation::Atom(predicate) => (predicate, true),
            Relation::Held(predicate, positive) => (predicate, positive),
            Relation::Item => {
                let item = usize::try_from(tuple[0]).ok().filter(|&item| item < self.analysis.items.len());
                return Ok(item.map(|item| Place { plane: self.planes.goals.start + item, rivals: 0..0 }));
            }
            _ => return Err(Obstacle::Entailment),
        };
        let atoms = self.planes.atoms.get(&predicate).ok_or(Obstacle::Entailment)?;
        let atom = rank(self.analysis.vocabulary.atoms.domains(predicate), tuple).map(|rank| &atoms[rank as usize]);
        Ok(atom.map(|atom| match atom.negative {
            Some(plane) if !positive => Place { plane, rivals: 0..0 },
            _ => Place { plane: atom.positive, rivals: atom.rivals.clone() },
        }))
    }

    /// Guards read `scope`; removals come first, then additions.
    pub(super) fn write(&self, writes: &[Write], scope: &Scope, state: &mut State) -> Sliceable<()> {
        let (mut removed, mut added) = (vec![Wire::FALSE; state.len()], vec![Wire::FALSE; state.len()]);
        for write in writes {
            for values in self.tuples(&write.variables)? {
                let scope = scope.with(&write.variables, &values);
                let Some(place) = self.place(write.relation, &scope.values(&write.arguments))? else { continue };
                let guard = self.cond(&write.guard, &scope)?;
                let cleared = if write.adds { place.rivals } else { place.plane..place.plane + 1 };
                removed[cleared].iter_mut().for_each(|wire| *wire = self.gates.or(*wire, guard));
                if write.adds {
                    added[place.plane] = self.gates.or(added[place.plane], guard);
                }
            }
        }
        for ((wire, removed), added) in state.iter_mut().zip(removed).zip(added) {
            *wire = self.gates.or(self.gates.and(*wire, !removed), added);
        }
        Ok(())
    }

    /// Drops the goals that are believed in `after`, and tells whether it keeps the laws. `before` is a state that is
    /// known to be settled.
    fn settle(&self, before: Option<&[Wire]>, after: &mut State) -> Sliceable<Wire> {
        let mut is_lawful = Wire::TRUE;
        for law in &self.analysis.laws.closed {
            let holds = |state| self.cond(&law.holds, &Scope::of(state));
            let wire = holds(after)?;
            if before.map(holds).transpose()? != Some(wire) {
                is_lawful = self.gates.and(is_lawful, wire);
            }
        }
        let (earlier, now) = (before.map(|it| self.believed_goals(it)).transpose()?, self.believed_goals(after)?);
        for (goal, plane) in self.planes.goals.clone().enumerate() {
            if earlier.as_ref().is_none_or(|earlier| earlier[goal] != now[goal]) {
                after[plane] = self.gates.and(after[plane], !now[goal]);
            }
        }
        Ok(is_lawful)
    }

    fn apply(&self, effects: &Effects, scope: &Scope, state: &[Wire]) -> Sliceable<Attempt> {
        let mut after = state.to_vec();
        self.write(&effects.writes, scope, &mut after)?;
        Ok(Attempt { succeeds: self.cond(&effects.fits, scope)?, after, witness: Vec::new() })
    }

    /// `resumed` tells for which values of the precondition's variables the operation is running already.
    fn operate(
        &self,
        operation: &Operation,
        arguments: &[Value],
        state: &[Wire],
        resumed: impl Fn(usize) -> Wire,
    ) -> Sliceable<Attempt> {
        let (gates, scope) = (&self.gates, Scope::of(state).with(&operation.parameters, arguments));
        let witness = vec![Wire::FALSE; self.planes.witness.len()];
        let mut all = Attempt { succeeds: Wire::FALSE, after: state.to_vec(), witness };
        let mut is_open = !state[Planes::RUNNING];
        for values in self.tuples(&operation.locals)? {
            let (scope, number) = (scope.with(&operation.locals, &values), self.witness_number(operation, &values));
            let holds = self.cond(&operation.precondition, &scope)?;
            if holds == Wire::FALSE {
                continue;
            }
            let is_chosen = gates.or(gates.and(is_open, holds), resumed(number));
            is_open = gates.and(is_open, !holds);
            let own = self.apply(&operation.effects, &scope, state)?;
            all.succeeds = gates.or(all.succeeds, gates.and(is_chosen, own.succeeds));
            let matters = if operation.locals.is_empty() { Wire::TRUE } else { is_chosen };
            for plane in self.planes.mind().filter(|&plane| own.after[plane] != state[plane]) {
                all.after[plane] = gates.choose(matters, own.after[plane], all.after[plane]);
            }
            for (_, wire) in all.witness.iter_mut().enumerate().filter(|(bit, _)| number >> bit & 1 == 1) {
                *wire = gates.or(*wire, is_chosen);
            }
        }
        Ok(all)
    }

    /// For an action or an update.
    pub(super) fn attempt(&self, step: &GroundStep, state: &[Wire]) -> Sliceable<Attempt> {
        let mut attempt = match &self.analysis.shapes[step.shape].kind {
            ShapeKind::Action(action) => {
                let action = &self.analysis.actions[*action];
                let is_witness = |number| {
                    let bits = if action.locals.is_empty() { &[] } else { &state[self.planes.witness.clone()] };
                    self.gates.is_among(bits, &BTreeSet::from([number]), self.tables.witnesses.len())
                };
                let resumed = |number| self.gates.and(state[Planes::RUNNING], is_witness(number));
                self.operate(action, &step.fields, state, resumed)?
            }
            ShapeKind::Update(effects) => self.apply(effects, &self.scope_of(step, state), state)?,
            _ => Attempt { succeeds: Wire::FALSE, after: state.to_vec(), witness: Vec::new() },
        };
        attempt.succeeds = self.gates.and(attempt.succeeds, self.settle(Some(state), &mut attempt.after)?);
        Ok(attempt)
    }

    pub(super) fn scope_of<'s>(&self, step: &GroundStep, state: &'s [Wire]) -> Scope<'s> {
        let fields: Vec<_> = self.analysis.shapes[step.shape].fields.iter().map(|field| field.variable).collect();
        Scope::of(state).with(&fields, &step.fields)
    }

    /// As the runtime holds them, but without zeros at the end.
    fn witness_of(&self, operation: &Operation, values: &[Value]) -> Vec<Value> {
        let mut offsets = self.offsets(&operation.locals, values);
        while offsets.pop_if(|last| *last == 0).is_some() {}
        offsets
    }

    fn witness_number(&self, operation: &Operation, values: &[Value]) -> usize {
        self.tables.witnesses.binary_search(&self.witness_of(operation, values)).unwrap_or(0)
    }

    /// In ascending order. The first is that of an action without such variables.
    pub(super) fn witnesses(&self) -> Sliceable<Vec<Vec<Value>>> {
        let mut witnesses = BTreeSet::from([Vec::new()]);
        for action in self.analysis.actions.values() {
            witnesses.extend(self.tuples(&action.locals)?.iter().map(|values| self.witness_of(action, values)));
        }
        Ok(witnesses.into_iter().collect())
    }

    pub(super) fn event_circuits(&self) -> Sliceable<Vec<Circuit>> {
        let (mut circuits, mut state) = (Vec::new(), self.inputs());
        // An event takes no notice of a running action.
        state[Planes::RUNNING] = Wire::FALSE;
        for event in self.analysis.events.values() {
            for arguments in self.tuples(&event.parameters)? {
                let attempt = self.operate(event, &arguments, &state, |_| Wire::FALSE)?;
                circuits.push(self.change_in_place(&state, attempt.after, attempt.succeeds));
            }
        }
        Ok(circuits)
    }

    pub(super) fn settle_circuit(&self) -> Sliceable<Circuit> {
        let mut after = self.inputs();
        let is_lawful = self.settle(None, &mut after)?;
        Ok(self.change_in_place(&self.inputs(), after, is_lawful))
    }

    fn change_in_place(&self, before: &[Wire], mut after: State, is_accepted: Wire) -> Circuit {
        after[Planes::LIVE] = self.gates.and(before[Planes::LIVE], is_accepted);
        let outputs = after.into_iter().enumerate().map(|(plane, wire)| Output { plane, wire });
        outputs.filter(|output| output.wire != before[output.plane]).collect()
    }
}
