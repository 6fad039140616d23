//! Plain goals: a plane for each `goal` item, and one for each goal that an `adopt` step can add.

use super::conditions::Tuple;
use super::execute::Rehearsal;
use super::obstacle::{Culprit, MOST_STATE_BITS};
use super::planes::State;
use super::plans::Step;
use super::{Cause, Sliceable, Slicer};
use crate::analyse::{Effects, ShapeId, ShapeKind, StepValue};
use crate::gather::Gather;
use crate::logic::facts::{tuple_at, tuple_count};
use crate::logic::variables::number;
use crate::model::PredicateId;
use crate::symbolic::{Bindings, Bit, Goal, Kinds, Leaf, Outcome};
use std::collections::BTreeSet;

impl<'a> Slicer<'a> {
    /// Returns the adoptable ones.
    pub(super) fn add_goals(&mut self) -> Sliceable<Vec<Goal>> {
        self.encoder.add_items()?;
        let mut goals = BTreeSet::new();
        for (id, shape) in self.analysis.shapes.iter() {
            let ShapeKind::Adopt(adoption) = &shape.kind else { continue };
            let mut find = |it: &mut Self| it.find_goals(id, adoption, &mut goals);
            match self.program.rules.ids().find(|&rule| self.program.rules[rule].item.span.contains(shape.span)) {
                Some(rule) => self.blaming(Culprit::Rule(rule), find)?,
                None => find(self)?,
            }
        }
        self.planes.goals = self.planes.add(self.analysis.items.len() + goals.len())?;
        goals.iter().try_for_each(|goal| self.encoder.add_goal(goal.clone()).map(drop))?;
        Ok(goals.into_iter().gather())
    }

    fn find_goals(&mut self, shape: ShapeId, adoption: &'a Effects, goals: &mut BTreeSet<Goal>) -> Sliceable<()> {
        let variables = self.analysis.shapes[shape].variables();
        let domains = self.analysis.vocabulary.variables.domains(&variables);
        self.circuit().fuel.copy(usize::try_from(tuple_count(&domains)).unwrap_or(usize::MAX))?;
        for rank in 0..tuple_count(&domains) {
            match self.encoder.goal_of(adoption, &Bindings::of(&variables, &tuple_at(&domains, rank)))? {
                Some(goal) if goal.class != 0 => return Err(Cause::AdoptsFormula),
                goal => goals.extend(goal.filter(|goal| !self.encoder.has_goal(goal))),
            }
            if goals.len() > MOST_STATE_BITS {
                return Err(Cause::LargeState);
            }
        }
        Ok(())
    }

    pub(super) fn read_by_goals(&mut self) -> Sliceable<BTreeSet<PredicateId>> {
        let mut predicates = BTreeSet::new();
        for believed in self.encoder.believed_goals().to_vec() {
            for leaf in self.circuit().leaves(believed, Kinds::BELIEF)? {
                if let Leaf::Closed(fact) | Leaf::Held { fact, .. } = leaf {
                    predicates.insert(fact.predicate);
                }
            }
        }
        Ok(predicates)
    }

    /// Blind commitment. No goal that is held was believed `before`.
    pub(super) fn drop_believed_goals(&mut self, before: Option<&[Bit]>, state: &mut State) -> Sliceable<()> {
        for (plane, believed) in self.planes.goals.clone().zip(self.encoder.believed_goals().to_vec()) {
            let now = self.in_state(believed, state)?;
            if before.map(|before| self.in_state(believed, before)).transpose()? != Some(now) {
                state[plane] = self.circuit().and(state[plane], !now);
            }
        }
        Ok(())
    }

    /// What the symbolic layer makes of an `adopt` or `drop`, for each value of its fields.
    fn outcomes(&mut self, step: &Step) -> Sliceable<Vec<(Bit, Outcome)>> {
        let tuples = self.tuples(&step.fields, &self.field_domains(step.shape))?;
        let outcome = |Tuple { values, when }| {
            let step = StepValue { shape: step.shape, fields: values.into_iter().map(number).gather() };
            Ok((when, self.encoder.step(&step, &Bindings::default())?))
        };
        tuples.into_iter().map(outcome).gather()
    }

    /// GOAL's `drop`.
    pub(super) fn drop_goals(&mut self, step: &Step, state: &mut State) -> Sliceable<()> {
        let before = state.clone();
        for (when, outcome) in self.outcomes(step)? {
            for (leaf, stays) in outcome.writes {
                let Leaf::Goal(goal) = leaf else { continue };
                let (plane, stays) = (self.planes.goals.start + goal, self.in_state(stays, &before)?);
                let stays = self.circuit().or(!when, stays);
                state[plane] = self.circuit().and(state[plane], stays);
            }
        }
        Ok(())
    }

    /// GOAL's `adopt`. It overflows if it is enabled and the goal is new, and there is no room.
    pub(super) fn adopt(&mut self, step: &Step, state: &mut State) -> Sliceable<Rehearsal> {
        let (before, mut all) = (state.clone(), Rehearsal { applies: Bit::FALSE, overflows: Bit::FALSE });
        let adoptable = self.planes.goals.start + self.analysis.items.len()..self.planes.goals.end;
        let capacity = self.analysis.goal_capacity;
        let has_room = match capacity.checked_sub(1) {
            Some(most) => self.circuit().at_most(most, &before[adoptable.clone()])?,
            None => Bit::FALSE,
        };
        for (when, outcome) in self.outcomes(step)? {
            let Some(&Leaf::Goal(goal)) = outcome.writes.keys().next() else { continue };
            let (plane, is_enabled) = (self.planes.goals.start + goal, self.in_state(outcome.enabled, &before)?);
            let (circuit, is_item) = (self.circuit(), !adoptable.contains(&plane));
            let fits =
                if is_item || adoptable.len() <= capacity { Bit::TRUE } else { circuit.or(has_room, before[plane]) };
            let applies = circuit.and(when, is_enabled);
            let (is_added, overflows) = (circuit.and(applies, fits), circuit.and(applies, !fits));
            state[plane] = circuit.or(state[plane], is_added);
            all = Rehearsal {
                applies: circuit.or(all.applies, applies),
                overflows: circuit.or(all.overflows, overflows),
            };
        }
        Ok(all)
    }
}
