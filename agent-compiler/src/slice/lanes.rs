//! Lanes. Each has its own plans and its own circuit, and the population tries them in turn.

use super::explore::{Explored, Numbered};
use super::numbers::{width, width_of};
use super::planes::LanePlanes;
use super::plans::{Control, Step};
use super::{Sliceable, Slicer};
use crate::analyse::{ShapeKind, StepValue};
use crate::model::{LaneId, RuleKind, Select, Value, VariableId};
use crate::symbolic::{Bit, Leaf, Substitution};
use std::collections::BTreeSet;

/// A lane asks whether another is running this action. A leaf stands for the answer until all plans have numbers.
pub struct Contest {
    lane: usize,
    action: Step,
}

impl<'a> Slicer<'a> {
    pub(super) fn add_lanes(&mut self) -> Sliceable<()> {
        let (analysis, is_fair) = (self.analysis, self.program.options.select == Select::Fair);
        let width_of_all = |all: &[VariableId]| -> usize {
            all.iter().map(|&it| width_of(analysis.vocabulary.variables.domain(it).hull())).sum()
        };
        let witness = analysis.actions.values().map(|action| width_of_all(&action.locals)).max().unwrap_or(0);
        self.planes.turn = self.planes.add(width(analysis.lane_count() - 1))?;
        for lane in 0..analysis.lane_count() as usize {
            self.lane = lane;
            let rules = if is_fair { self.rules(RuleKind::Goal) } else { Vec::new() };
            let last_values = rules.iter().map(|(_, rule)| width_of_all(&rule.variables)).max().unwrap_or(0);
            let planes = LanePlanes {
                running: self.planes.add(1)?.start,
                witness: self.planes.add(witness)?,
                last_rule: self.planes.add(rules.last().map_or(0, |(number, _)| width(*number as u64 + 1)))?,
                last_values: self.planes.add(last_values)?,
                ..LanePlanes::default()
            };
            self.planes.lanes.push(planes);
        }
        self.planes.first_of_plans = self.planes.len;
        Ok(())
    }

    pub(super) fn lane_item(&self) -> LaneId {
        let mut items = self.analysis.lanes.iter();
        items.find(|(_, it)| (self.lane as u64) < it.numbers.end()).map_or(LaneId::MAIN, |(item, _)| item)
    }

    /// Those of the item's parameters.
    pub(super) fn lane_values(&self) -> Vec<Value> {
        if self.lane == 0 { Vec::new() } else { self.analysis.lanes[self.lane_item()].numbers.tuple(self.lane as u64) }
    }

    pub(super) fn first_plan(&self) -> &'a [StepValue] {
        if self.lane == 0 {
            return &self.analysis.start;
        }
        let lanes = &self.analysis.lanes[self.lane_item()];
        lanes.starts.get(self.lane - lanes.numbers.first as usize).or(lanes.starts.first()).map_or(&[], Vec::as_slice)
    }

    /// Whether the step is an action that another lane is running.
    pub(super) fn is_contested(&mut self, step: &Step) -> Bit {
        if self.is_smooth || self.planes.lanes.len() == 1 || !matches!(self.kind_of(step.shape), ShapeKind::Action(_)) {
            return Bit::FALSE;
        }
        let is_it =
            |it: &Contest| it.lane == self.lane && it.action.shape == step.shape && it.action.fields == step.fields;
        let number = self.contests.iter().position(is_it).unwrap_or(self.contests.len());
        self.contests
            .extend((number == self.contests.len()).then(|| Contest { lane: self.lane, action: step.clone() }));
        self.circuit().charge(number);
        self.circuit().leaf(Leaf::Selector(number))
    }

    /// Puts the answers in the place of their leaves.
    pub(super) fn settle_contests(&mut self, lanes: &[Explored]) -> Sliceable<Substitution> {
        let mut answers = Vec::new();
        for (number, Contest { lane: own, action }) in std::mem::take(&mut self.contests).into_iter().enumerate() {
            let mut is_contested = Bit::FALSE;
            for (lane, explored) in lanes.iter().enumerate().filter(|(lane, _)| *lane != own) {
                let running = self.wires([self.planes.lanes[lane].running])[0];
                let mut decoder = self.decoder(lane, &explored.layers, false);
                for (layer, own) in explored.layers.iter().enumerate() {
                    self.circuit().spend(own.controls.len())?;
                    let starts_so =
                        |it: &(&usize, &Control)| it.1.plan.first().is_some_and(|it| it.shape == action.shape);
                    for (&number, control) in own.controls.iter().filter(starts_so) {
                        let (first, circuit) = (self.plan_of(lane, layer, control)?.swap_remove(0), self.circuit());
                        let mut all =
                            vec![running, decoder.is_among(circuit, &BTreeSet::from([Numbered { layer, number }]))?];
                        all.extend(first.fields.iter().zip(&action.fields).map(|(it, own)| circuit.is_equal(it, own)));
                        let runs_it = circuit.all(all);
                        is_contested = circuit.or(is_contested, runs_it);
                    }
                }
            }
            answers.push((Leaf::Selector(number), is_contested));
        }
        Ok(Substitution::new(answers))
    }
}
