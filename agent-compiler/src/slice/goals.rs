//! Plain goals: a plane for each `goal` item, and one for each goal that an `adopt` step can add.

use super::execute::Rehearsal;
use super::obstacle::MOST_STATE_BITS;
use super::states::State;
use super::{GroundStep, Obstacle, Sliceable, Slicer};
use crate::analyse::ShapeKind;
use crate::symbolic::{Bindings, Bit, Leaf};
use std::collections::BTreeSet;

impl Slicer<'_> {
    pub(super) fn add_goals(&mut self) -> Sliceable<()> {
        self.encoder.add_items()?;
        let mut goals = BTreeSet::new();
        for shape in self.analysis.shapes.values() {
            let ShapeKind::Adopt(adoption) = &shape.kind else { continue };
            for values in self.tuples(&shape.variables())? {
                match self.encoder.goal_of(adoption, &Bindings::of(&shape.variables(), &values))? {
                    Some(goal) if goal.class != 0 => return Err(Obstacle::AdoptsFormula),
                    goal => goals.extend(goal.filter(|goal| !self.encoder.has_goal(goal))),
                }
                if goals.len() > MOST_STATE_BITS {
                    return Err(Obstacle::LargeState);
                }
            }
        }
        self.planes.goals = self.planes.add((0..self.analysis.items.len() + goals.len()).map(Leaf::Goal))?;
        goals.iter().try_for_each(|goal| self.encoder.add_goal(goal.clone()).map(drop))?;
        self.tables.adoptable = goals.into_iter().collect();
        Ok(())
    }

    /// GOAL's `adopt`. It overflows if it is enabled and the goal is new, and there is no room.
    pub(super) fn adopt(&mut self, step: &GroundStep, state: &mut State) -> Sliceable<Rehearsal> {
        let attempt = self.attempt_at_first(step)?;
        let Some(plane) = attempt.outcome.writes.keys().find_map(|&goal| self.planes.of(goal)) else {
            return Ok(Rehearsal { applies: Bit::FALSE, overflows: Bit::FALSE });
        };
        let (applies, capacity) = (self.moved(attempt.outcome.enabled, state)?, self.analysis.goal_capacity);
        let adoptable = self.planes.goals.start + self.analysis.items.len()..self.planes.goals.end;
        let held = adoptable.clone().map(|it| if it == plane { Bit::TRUE } else { state[it] });
        let held: Vec<_> = held.filter(|_| adoptable.contains(&plane)).collect();
        let circuit = self.circuit();
        let fits = circuit.at_most(capacity, &held)?;
        let is_added = circuit.and(applies, fits);
        state[plane] = circuit.or(state[plane], is_added);
        Ok(Rehearsal { applies, overflows: circuit.and(applies, !fits) })
    }
}
