//! Numbers the plans, and adds their cases up to circuits.

use super::obstacle::{MOST_GATES, MOST_PLANS};
use super::states::ground_steps;
use super::step::Ends;
use super::{Control, Obstacle, Output, Outputs, Planes, Signal, Sliceable, Slicer, Slicing};
use crate::gather::Gather;
use crate::model::RuleKind;
use crate::symbolic::{Bindings, Bit, Circuit};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// A disjunction. Each condition stands with the numbers of the plans under which it counts, so that many share it.
#[derive(Clone, Default)]
struct Sum(BTreeMap<Bit, BTreeSet<usize>>);

impl Sum {
    fn add(&mut self, control: usize, when: Bit) {
        self.0.entry(when).or_default().insert(control);
    }

    /// `bits` hold the plan's number, which is below `plans`.
    fn total(&self, circuit: &mut Circuit, bits: &[Bit], plans: usize) -> Bit {
        self.0.iter().filter(|term| *term.0 != Bit::FALSE).fold(Bit::FALSE, |sum, (&when, among)| {
            let counts = circuit.is_among(bits, among, plans);
            let term = circuit.and(when, counts);
            circuit.or(sum, term)
        })
    }
}

/// The plans that can arise, in the order found.
#[derive(Default)]
struct Controls {
    list: Vec<Control>,
    numbers: BTreeMap<Control, usize>,
    planes: Range<usize>,
}

impl Controls {
    fn add(&mut self, control: &Control) -> Sliceable<()> {
        if !self.numbers.contains_key(control) {
            self.numbers.insert(control.clone(), self.list.len());
            self.list.push(control.clone());
        }
        // Each step that is executed leaves another plan.
        if self.list.len().max(control.plan.len()) > MOST_PLANS { Err(Obstacle::ManyPlans) } else { Ok(()) }
    }
}

impl Slicer<'_> {
    pub(super) fn assemble(mut self) -> Sliceable<Slicing> {
        let (mut controls, mut ends) = (Controls::default(), Vec::new());
        let reactions = self.analysis.rules.iter().filter(|rule| rule.kind == RuleKind::React).count();
        controls.add(&Control {
            plan: ground_steps(&self.analysis.start, &Bindings::default()),
            pending: vec![None; reactions],
        })?;
        while let Some(control) = controls.list.get(ends.len()) {
            let found = self.step(control, true)?;
            found.cases.iter().try_for_each(|case| controls.add(&case.control))?;
            ends.push(found);
        }
        let smooth_ends = controls.list.iter().map(|it| self.step(it, false)).collect::<Sliceable<Vec<_>>>()?;
        let signals: BTreeSet<_> = ends.iter().flat_map(|it| &it.signals).map(|it| it.0.clone()).gather();
        let signals = Vec::from_iter(signals);

        let mut planes = self.planes.clone();
        controls.planes = planes.add_number(controls.list.len())?;
        let (settle, events) = (self.settle_circuit(), self.event_circuits()?);
        let bits: Vec<_> = controls.planes.clone().map(|plane| self.circuit().leaf(planes.leaves[plane])).collect();
        let [step, smooth_step] = [ends, smooth_ends].map(|ends| self.step_circuit(&controls, &bits, &signals, &ends));
        let size = |it: &Outputs| self.encoder.circuit.size(it.iter().map(|output| output.wire)) + it.len();
        if [&step, &smooth_step, &settle].into_iter().chain(&events).map(size).sum::<usize>() > MOST_GATES {
            return Err(Obstacle::LargeCircuit);
        }
        Ok(Slicing {
            circuit: self.encoder.circuit,
            planes,
            tables: self.tables,
            controls: controls.list,
            control_planes: controls.planes,
            signals,
            step,
            smooth_step,
            settle,
            events,
        })
    }

    /// `ends` has an entry for each plan. The circuit with answers has met every plan and signal that can arise, so a
    /// case with any other cannot hold.
    fn step_circuit(&mut self, controls: &Controls, bits: &[Bit], signals: &[Signal], ends: &[Ends]) -> Outputs {
        let (inputs, state_len) = (self.inputs(), controls.planes.end);
        let mut rises = vec![Sum::default(); state_len + signals.len()];
        let mut falls = vec![Sum::default(); inputs.len()];
        for (from, ends) in ends.iter().enumerate() {
            let before = self.state_at(&controls.list[from], ends.has_answers);
            for case in &ends.cases {
                let Some(to) = controls.numbers.get(&case.control) else { continue };
                for (plane, &wire) in case.state.iter().enumerate().filter(|&(plane, &wire)| wire != before[plane]) {
                    rises[plane].add(from, self.circuit().and(case.when, wire));
                    falls[plane].add(from, self.circuit().and(case.when, !wire));
                }
                for (_, plane) in controls.planes.clone().enumerate().filter(|(bit, _)| to >> bit & 1 == 1) {
                    rises[plane].add(from, case.when);
                }
            }
            for (signal, when) in &ends.signals {
                signals.binary_search(signal).into_iter().for_each(|place| rises[state_len + place].add(from, *when));
            }
        }

        let circuit = self.circuit();
        let output = |(plane, rises): (usize, &Sum)| {
            let rises_now = rises.total(circuit, bits, controls.list.len());
            let wire = match falls.get(plane) {
                Some(falls) => {
                    let falls_now = falls.total(circuit, bits, controls.list.len());
                    let stays = circuit.and(inputs[plane], !falls_now);
                    circuit.or(stays, rises_now)
                }
                None if plane < state_len => rises_now,
                None if rises.0.is_empty() => return None,
                None => circuit.and(inputs[Planes::LIVE], rises_now),
            };
            Some(Output { plane, wire })
        };
        rises.iter().enumerate().filter_map(output).collect()
    }
}
