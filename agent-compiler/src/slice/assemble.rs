//! Adds the cases of all plans up to circuits.

use super::decoder::Decoder;
use super::explore::{Explored, Numbered, Successors, Transition};
use super::obstacle::MOST_GATES;
use super::ports::{ACTIVE, LIVE, PICK};
use super::{Cause, Output, Outputs, PlacedSignal, Sliceable, SlicedLane, Slicer, Slicing};
use crate::gather::Gather;
use crate::logic::fuel::Fuel;
use crate::model::Select;
use crate::symbolic::{Bit, Circuit, FanIn, Leaf, Substitution};
use std::collections::{BTreeMap, BTreeSet};

/// A disjunction. Each condition stands with the plans under which it counts, so that many share it.
#[derive(Default)]
struct Sum(BTreeMap<Bit, BTreeSet<Numbered>>);

impl Sum {
    fn add(&mut self, plan: Numbered, when: Bit) {
        if when != Bit::FALSE {
            self.0.entry(when).or_default().insert(plan);
        }
    }

    /// The conditions under the same plans are joined first.
    fn total(&self, circuit: &mut Circuit, decoder: &mut Decoder) -> Sliceable<Bit> {
        let mut by_plans = BTreeMap::<_, Vec<Bit>>::new();
        self.0.iter().for_each(|(&when, among)| by_plans.entry(among).or_default().push(when));
        by_plans.into_iter().try_fold(Bit::FALSE, |total, (among, conditions)| {
            let (any, is_among) = (circuit.any(conditions), decoder.is_among(circuit, among)?);
            let counts = circuit.and(any, is_among);
            Ok(circuit.or(total, counts))
        })
    }
}

impl Circuit {
    pub(super) fn as_plane(&self, wire: Bit) -> Option<usize> {
        if let Some(Leaf::Plane(plane)) = self.as_leaf(wire).filter(|_| wire.is_positive()) {
            Some(plane)
        } else {
            None
        }
    }
}

impl Slicer<'_> {
    pub(super) fn assemble(&mut self) -> Sliceable<Slicing> {
        let adoptable = self.add_goals()?;
        self.add_lanes()?;
        let explored = (0..self.planes.lanes.len()).map(|lane| self.explore(lane)).gather::<Sliceable<Vec<_>>>()?;
        let (mut contests, mut lanes) = (self.settle_contests(&explored)?, Vec::new());
        for (lane, explored) in explored.into_iter().enumerate() {
            self.lane = lane;
            lanes.push(self.lane_circuits(explored, &mut contests)?);
        }
        let (event_bytes, read_by_goals) = (self.event_bytes(), self.read_by_goals()?);
        let (settle, events) = (self.settle_circuit()?, self.event_circuits(&event_bytes)?);
        let circuits =
            lanes.iter().flat_map(|it| [&it.step, &it.smooth_step, &it.tally]).chain([&settle]).chain(&events);
        let size = |it: &Outputs| self.encoder.circuit.size(it.iter().map(|output| output.wire)) + it.len();
        if circuits.map(size).sum::<usize>() > MOST_GATES {
            return Err(Cause::LargeCircuit);
        }
        Ok(Slicing {
            circuit: std::mem::replace(self.circuit(), Circuit::new(FanIn::Two, Fuel::new(0))),
            planes: self.planes.clone(),
            adoptable,
            read_by_goals,
            lanes,
            settle,
            events,
            event_bytes,
            shortest_count: self.shortest_count,
        })
    }

    fn lane_circuits(&mut self, explored: Explored, contests: &mut Substitution) -> Sliceable<SlicedLane> {
        let raised = explored.all.iter().chain(&explored.smooth).flat_map(|it| &it.signals);
        let mut signals: Vec<PlacedSignal> = Vec::new();
        for signal in raised.map(|it| it.signal.clone()).gather::<BTreeSet<_>>() {
            signals.push(self.place(signal, signals.last().map_or(self.planes.len, |last| last.end)));
        }
        let smooth_step = self.step_circuit(&explored, &signals, true)?;
        let mut step = self.step_circuit(&explored, &signals, false)?;
        let mut tally = Outputs::new();
        if self.program.options.select == Select::Random {
            let wire = |plane: usize| explored.tally.get(plane).copied().unwrap_or(Bit::FALSE);
            tally.extend((0..PICK.len()).map(|plane| Output { plane, wire: wire(plane) }));
        }
        for output in step.iter_mut().chain(&mut tally) {
            output.wire = contests.apply(&mut self.encoder.circuit, output.wire)?;
        }
        Ok(SlicedLane { layers: explored.layers, signals, step, smooth_step, tally })
    }

    /// What a transition does to the numbers of the layers.
    fn renumbering(&self, decoder: &Decoder, from: Numbered, transition: &Transition) -> Outputs {
        let (layers, mut writes) = (&self.planes.lanes[self.lane].layers, Outputs::new());
        let mut put = |layer: usize, changed: usize, number: usize| {
            let bits = layers[layer].control.clone().take(decoder.width(layer)).enumerate();
            let bits = bits.filter(|(bit, _)| changed >> bit & 1 == 1);
            writes.extend(bits.map(|(bit, plane)| Output { plane, wire: Bit::constant(number >> bit & 1 == 1) }));
        };
        put(from.layer, from.number ^ transition.to, transition.to);
        transition.reaction.inspect(|it| put(it.layer, it.number, it.number));
        let dropped = 0..if transition.drops_all { from.layer } else { 0 };
        dropped.clone().for_each(|layer| put(layer, usize::MAX, 0));
        let counts = layers[dropped].iter().flat_map(|layer| &layer.counts);
        writes.extend(counts.map(|count| Output { plane: count.start, wire: Bit::FALSE }));
        writes
    }

    /// It has an output for each plane that can change, and for each signal but those that the smooth one cannot raise.
    fn step_circuit(&mut self, explored: &Explored, signals: &[PlacedSignal], is_smooth: bool) -> Sliceable<Outputs> {
        let all = if is_smooth { &explored.smooth } else { &explored.all };
        let decoder = &mut self.decoder(self.lane, &explored.layers, is_smooth);
        let (live, has_lanes) = (self.wires([LIVE])[0], self.planes.lanes.len() > 1);
        // A plane's next value is `rises || before && !falls`.
        let (mut rises, mut falls) = (BTreeMap::<usize, Sum>::new(), BTreeMap::<usize, Sum>::new());
        for &Successors { from, ref transitions, signals: ref raised } in all {
            for transition in transitions {
                let (renumbering, circuit) = (self.renumbering(decoder, from, transition), self.circuit());
                for &Output { plane, wire } in transition.writes.iter().chain(&renumbering) {
                    circuit.spend(4)?;
                    rises.entry(plane).or_default().add(from, circuit.and(transition.when, wire));
                    falls.entry(plane).or_default().add(from, if wire == Bit::TRUE { !wire } else { transition.when });
                }
            }
            for raised in raised {
                let first = signals[signals.partition_point(|it| it.signal < raised.signal)].plane;
                for (plane, &wire) in (first..).zip([&Bit::TRUE].into_iter().chain(&raised.column)) {
                    rises.entry(plane).or_default().add(from, self.circuit().and(raised.when, wire));
                }
            }
        }
        let unraised = signals.iter().flat_map(|it| it.plane..it.end).filter(|_| !is_smooth);
        unraised.for_each(|plane| _ = rises.entry(plane).or_default());

        let circuit = &mut self.encoder.circuit;
        let active = if has_lanes { circuit.leaf(Leaf::Input(ACTIVE)) } else { live };
        let mut outputs = Outputs::new();
        for (&plane, sum) in &rises {
            let mut wire = sum.total(circuit, decoder)?;
            let mut falls = falls.get(&plane).map_or(Ok(Bit::FALSE), |sum| sum.total(circuit, decoder))?;
            let is_state = plane < self.planes.len;
            // What the planes hold where there is no agent does not matter, nor does a column beside its signal.
            let is_masked = if is_state { has_lanes } else { signals.iter().any(|it| it.plane == plane) };
            if is_masked {
                (wire, falls) = (circuit.and(active, wire), circuit.and(active, falls));
            }
            if is_state {
                let before = circuit.leaf(Leaf::Plane(plane));
                let stays = circuit.and(before, !falls);
                wire = circuit.or(stays, wire);
            }
            outputs.push(Output { plane, wire });
        }
        Ok(outputs)
    }
}
