//! Plain goals as wires: one for each `goal` item, and one for each goal that an `adopt` step can add.

use super::conditions::{Scope, State};
use super::obstacle::MOST_STATE_BITS;
use super::{Conjunction, GroundStep, Obstacle, Sliceable, Slicer, Wire};
use crate::analyse::{DropGoals, Effects, ShapeKind};
use crate::logic::atoms::GroundAtom;
use crate::logic::cond::Relation;
use dribble_agent_runtime::private::AtomLiteral;
use std::collections::BTreeSet;

/// What came of an `adopt` step.
pub struct Adoption {
    /// The goal is consistent and not believed.
    pub is_enabled: Wire,
    /// It is enabled and new, and there is no room.
    pub overflows: Wire,
}

impl Slicer<'_> {
    pub(super) fn adoptable_planes(&self) -> impl Iterator<Item = (&Conjunction, usize)> {
        self.tables.adoptable.iter().zip(self.planes.goals.start + self.analysis.items.len()..)
    }

    fn item_for(&self, goal: &Conjunction) -> Option<usize> {
        let mut items = self.analysis.items.iter();
        items.position(|item| item.class == 0 && item.literals.iter().copied().collect::<Conjunction>() == *goal)
    }

    /// `None` if it is inconsistent.
    fn goal_to_adopt(&self, effects: &Effects, scope: &Scope) -> Sliceable<Option<Conjunction>> {
        let is_true = |cond, scope: &Scope| match self.cond(cond, scope)? {
            wire if wire.node() == Wire::FALSE.node() => Ok(wire == Wire::TRUE),
            _ => Err(Obstacle::AdoptsFormula),
        };
        if !is_true(&effects.fits, scope)? {
            return Ok(None);
        }
        let mut goal = Conjunction::new();
        for write in &effects.writes {
            for values in self.tuples(&write.variables)? {
                let scope = scope.with(&write.variables, &values);
                if is_true(&write.guard, &scope)? {
                    let Relation::GoalLiteral(predicate, positive) = write.relation else {
                        return Err(Obstacle::AdoptsFormula);
                    };
                    let atom = self.analysis.vocabulary.atoms.number(predicate, &scope.values(&write.arguments));
                    goal.extend(atom.map(|atom| AtomLiteral::new(atom, positive)));
                }
            }
        }
        Ok(Some(goal))
    }

    pub(super) fn adoptable_goals(&self) -> Sliceable<Vec<Conjunction>> {
        let (mut goals, state) = (BTreeSet::new(), self.inputs());
        for shape in self.analysis.shapes.values() {
            let ShapeKind::Adopt(effects) = &shape.kind else { continue };
            let fields: Vec<_> = shape.fields.iter().map(|field| field.variable).collect();
            for values in self.tuples(&fields)? {
                let goal = self.goal_to_adopt(effects, &Scope::of(&state).with(&fields, &values))?;
                goals.extend(goal.filter(|goal| self.item_for(goal).is_none()));
                if goals.len() > MOST_STATE_BITS {
                    return Err(Obstacle::LargeState);
                }
            }
        }
        Ok(goals.into_iter().collect())
    }

    fn believes_all(&self, goal: &Conjunction, state: &[Wire]) -> Sliceable<Wire> {
        let (atoms, scope) = (&self.analysis.vocabulary.atoms, Scope::of(state));
        self.fuel.burn(goal.len() as u64)?;
        goal.iter().try_fold(Wire::TRUE, |all, literal| {
            let GroundAtom::Atom(predicate, tuple) = atoms.decode(literal.atom()) else {
                return Err(Obstacle::Entailment);
            };
            let believed = if atoms.is_open(literal.atom()) {
                self.holds(Relation::Held(predicate, literal.is_positive()), &tuple, &scope)?
            } else {
                self.holds(Relation::Atom(predicate), &tuple, &scope)?.signed(literal.is_positive())
            };
            Ok(self.gates.and(all, believed))
        })
    }

    /// For each goal's plane.
    pub(super) fn believed_goals(&self, state: &[Wire]) -> Sliceable<Vec<Wire>> {
        let items = self.analysis.items.iter().map(|item| self.cond(&item.believed, &Scope::of(state)));
        items.chain(self.tables.adoptable.iter().map(|goal| self.believes_all(goal, state))).collect()
    }

    /// GOAL's `adopt`.
    pub(super) fn adopt(&self, step: &GroundStep, effects: &Effects, state: &mut State) -> Sliceable<Adoption> {
        let Some(goal) = self.goal_to_adopt(effects, &self.scope_of(step, state))? else {
            return Ok(Adoption { is_enabled: Wire::FALSE, overflows: Wire::FALSE });
        };
        let (gates, is_enabled) = (&self.gates, !self.believes_all(&goal, state)?);
        let (plane, is_full) = if let Some(item) = self.item_for(&goal) {
            (self.planes.goals.start + item, Wire::FALSE)
        } else {
            let (_, plane) = self.adoptable_planes().find(|it| *it.0 == goal).ok_or(Obstacle::AdoptsFormula)?;
            let others: Vec<_> = self.adoptable_planes().filter(|it| it.1 != plane).map(|it| state[it.1]).collect();
            self.fuel.burn((others.len() * others.len().min(self.analysis.goal_capacity)) as u64)?;
            (plane, gates.at_least(self.analysis.goal_capacity, &others))
        };
        state[plane] = gates.or(state[plane], gates.and(is_enabled, !is_full));
        Ok(Adoption { is_enabled, overflows: gates.and(is_enabled, is_full) })
    }

    /// GOAL's `drop`.
    pub(super) fn drop_goals(&self, step: &GroundStep, dropping: &DropGoals, state: &mut State) -> Sliceable<()> {
        let before = state.clone();
        let mut scope = self.scope_of(step, &before);
        self.write(&dropping.items, &scope, state)?;
        for (goal, plane) in self.adoptable_planes() {
            scope.goal = Some(goal);
            state[plane] = self.gates.and(state[plane], !self.cond(&dropping.adopted, &scope)?);
        }
        Ok(())
    }
}
