//! Finds and numbers the plans that one lane can have.
//!
//! Those that arise while every answer is `Done` come first, and the others start at the next power of two. So the
//! smooth circuit reads only the low bits of the number, and the high bits tell where it cannot serve.

use super::conditions::Scope;
use super::numbers::width;
use super::obstacle::MOST_PLANS;
use super::plans::{Case, Control};
use super::signals::Raised;
use super::{Cause, Output, Outputs, Sliceable, Slicer};
use crate::gather::Gather;
use crate::model::{RuleId, RuleKind};
use crate::symbolic::Bit;
use std::collections::{BTreeMap, BTreeSet};

/// A case, as what it changes.
pub struct Transition {
    pub when: Bit,
    pub to: usize,
    pub writes: Outputs,
}

/// All that can come of a step with the plan of this number.
pub struct Successors {
    pub from: usize,
    pub transitions: Vec<Transition>,
    pub signals: Vec<Raised>,
}

#[derive(Default)]
pub struct Explored {
    pub controls: BTreeMap<usize, Control>,
    known: BTreeMap<Control, usize>,
    /// The rule that first led to each plan.
    causes: BTreeMap<usize, RuleId>,
    next: usize,
    pub smooth_bits: usize,
    pub smooth: Vec<Successors>,
    pub all: Vec<Successors>,
    pub tally: Vec<Bit>,
}

impl Explored {
    pub fn numbers(&self) -> BTreeSet<usize> {
        self.controls.keys().copied().gather()
    }
}

impl Slicer<'_> {
    pub(super) fn explore(&mut self, lane: usize) -> Sliceable<Explored> {
        self.lane = lane;
        let reactions = self.analysis.rules.iter().filter(|rule| rule.kind == RuleKind::React).count();
        let (plan, mut explored) = (self.steps(self.first_plan(), &Scope::new())?, Explored::default());
        let first = Case { when: Bit::TRUE, state: self.inputs(), plan, pending: vec![None; reactions], rule: None };
        let (control, _) = self.form_of(&first)?;
        self.number(&mut explored, control, None)?;

        explored.smooth = self.follow(&mut explored, true)?;
        explored.smooth_bits = width(explored.next as u64 - 1);
        explored.next = 1 << explored.smooth_bits;
        explored.all = self.follow(&mut explored, false)?;
        explored.tally = std::mem::take(&mut self.tally);
        let last = explored.controls.keys().next_back().copied().unwrap_or(0);
        self.planes.lanes[lane].control = self.planes.add(width(last as u64))?;
        Ok(explored)
    }

    fn number(&mut self, explored: &mut Explored, control: Control, cause: Option<RuleId>) -> Sliceable<usize> {
        if let Some(&number) = explored.known.get(&control) {
            return Ok(number);
        }
        let number = explored.next;
        if let Some(rule) = cause {
            self.blame.add_plan(rule);
            explored.causes.insert(number, rule);
        }
        // Each step that is executed leaves another plan.
        if (explored.controls.len() + 1).max(control.plan.len()) > MOST_PLANS {
            return Err(Cause::ManyPlans);
        }
        explored.next += 1;
        explored.known.insert(control.clone(), number);
        explored.controls.insert(number, control);
        Ok(number)
    }

    /// Steps each plan, those that this finds too.
    fn follow(&mut self, explored: &mut Explored, is_smooth: bool) -> Sliceable<Vec<Successors>> {
        self.is_smooth = is_smooth;
        self.instances.clear();
        let (mut all, mut next) = (Vec::new(), 0);
        while let Some((from, control)) = explored.controls.range(next..).next().map(|(&at, it)| (at, it.clone())) {
            let (ends, mut transitions) = (self.step(&control)?, Vec::new());
            for case in ends.cases {
                let (after, writes) = self.form_of(&case)?;
                let writes = self.changes(&case, &control, &after, writes);
                let to = self.number(explored, after, case.rule.or(explored.causes.get(&from).copied()))?;
                transitions.push(Transition { when: case.when, to, writes });
            }
            all.push(Successors { from, transitions, signals: ends.signals });
            next = from + 1;
        }
        Ok(all)
    }

    /// The planes to which the case gives new wires. `writes` are those of its plan.
    fn changes(&mut self, case: &Case, before: &Control, after: &Control, mut writes: Outputs) -> Outputs {
        let [had, has] = [before, after].map(|it| it.plan.iter().filter(|step| step.count.is_some()).count());
        let ended = self.own_planes().counts.get(has..had).unwrap_or_default();
        writes.extend(ended.iter().map(|count| Output { plane: count.start, wire: Bit::FALSE }));
        writes.extend(case.state.iter().enumerate().map(|(plane, &wire)| Output { plane, wire }));
        // Where no action can be running, the plane is clear already.
        let is_idle = !self.may_be_running(before);
        let running = self.own_planes().running;
        self.circuit().charge(writes.len() / 2);
        writes.retain(|&Output { plane, wire }| match plane == running && is_idle {
            true => wire != Bit::FALSE,
            false => self.encoder.circuit.as_plane(wire) != Some(plane),
        });
        writes
    }
}
