//! Adds the cases of all plans up to circuits.

use super::explore::{Explored, Successors};
use super::obstacle::MOST_GATES;
use super::signals::{ACTIVE, PICK};
use super::{Cause, Output, Outputs, PlacedSignal, Planes, Sliceable, SlicedLane, Slicer, Slicing};
use crate::gather::Gather;
use crate::logic::fuel::Fuel;
use crate::model::Select;
use crate::symbolic::{Bit, Circuit, FanIn, Leaf, Substitution};
use std::collections::{BTreeMap, BTreeSet};

/// A disjunction. Each condition stands with the numbers of the plans under which it counts, so that many share it.
#[derive(Default)]
struct Sum(BTreeMap<Bit, BTreeSet<usize>>);

impl Sum {
    fn add(&mut self, control: usize, when: Bit) {
        if when != Bit::FALSE {
            self.0.entry(when).or_default().insert(control);
        }
    }
}

/// Tells plans apart by their numbers.
struct Decoder {
    bits: Vec<Bit>,
    possible: BTreeSet<usize>,
    known: BTreeMap<BTreeSet<usize>, Bit>,
}

impl Decoder {
    /// The conditions under the same plans are joined first.
    fn total(&mut self, circuit: &mut Circuit, sum: Option<&Sum>) -> Sliceable<Bit> {
        let mut by_plans = BTreeMap::<_, Vec<Bit>>::new();
        sum.into_iter().flat_map(|sum| &sum.0).for_each(|(&when, among)| by_plans.entry(among).or_default().push(when));
        let mut total = Bit::FALSE;
        for (among, conditions) in by_plans {
            circuit.spend(among.len() + conditions.len())?;
            if !self.known.contains_key(among) {
                self.known.insert(among.clone(), circuit.is_among(&self.bits, among, &self.possible));
            }
            let any = circuit.any(conditions);
            let counts = circuit.and(any, self.known[among]);
            total = circuit.or(total, counts);
        }
        Ok(total)
    }
}

impl Circuit {
    /// Whether a number that is one of `possible`, with these bits from the lowest up, is among `members`.
    pub(super) fn is_among(&mut self, bits: &[Bit], members: &BTreeSet<usize>, possible: &BTreeSet<usize>) -> Bit {
        self.is_among_from(0, bits, members, possible).unwrap_or(Bit::FALSE)
    }

    /// `None` where no number is possible.
    fn is_among_from(
        &mut self,
        first: usize,
        bits: &[Bit],
        members: &BTreeSet<usize>,
        possible: &BTreeSet<usize>,
    ) -> Option<Bit> {
        let [is_any, is_possible] =
            [members, possible].map(|it| it.range(first..first + (1 << bits.len())).next().is_some());
        let Some((&top, lower)) = bits.split_last().filter(|_| is_any) else {
            return is_possible.then_some(Bit::constant(is_any));
        };
        match [first, first + (1 << lower.len())].map(|first| self.is_among_from(first, lower, members, possible)) {
            [Some(low), Some(high)] => Some(self.choose(top, high, low)),
            [low, high] => low.or(high),
        }
    }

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
        let smooth_step = self.step_circuit(&explored.smooth, explored.smooth_bits, &signals, false)?;
        let mut step = self.step_circuit(&explored.all, self.own_planes().control.len(), &signals, true)?;
        let mut tally = Outputs::new();
        if self.program.options.select == Select::Random {
            let wire = |plane: usize| explored.tally.get(plane).copied().unwrap_or(Bit::FALSE);
            tally.extend((0..PICK.len()).map(|plane| Output { plane, wire: wire(plane) }));
        }
        for output in step.iter_mut().chain(&mut tally) {
            output.wire = contests.apply(&mut self.encoder.circuit, output.wire)?;
        }
        let Explored { controls, smooth_bits, .. } = explored;
        Ok(SlicedLane { controls, smooth_bits, signals, step, smooth_step, tally })
    }

    /// It has an output for each plane that can change, and for each signal that it can raise or, if `is_whole`, not.
    fn step_circuit(
        &mut self,
        all: &[Successors],
        bits: usize,
        signals: &[PlacedSignal],
        is_whole: bool,
    ) -> Sliceable<Outputs> {
        let control: Vec<_> = self.own_planes().control.clone().take(bits).gather();
        let possible = all.iter().map(|it| it.from).gather();
        let mut decoder = Decoder { bits: self.wires(control.clone()), possible, known: BTreeMap::new() };
        let (live, has_lanes) = (self.wires([Planes::LIVE])[0], self.planes.lanes.len() > 1);
        let circuit = &mut self.encoder.circuit;

        // A plane's next value is `rises || before && !falls`.
        let (mut rises, mut falls) = (BTreeMap::<usize, Sum>::new(), BTreeMap::<usize, Sum>::new());
        for &Successors { from, ref transitions, signals: ref raised } in all {
            for transition in transitions {
                let flipped = control.iter().enumerate().filter(|(bit, _)| (from ^ transition.to) >> bit & 1 == 1);
                let flipped = flipped.map(|(bit, &plane)| Output { plane, wire: Bit::constant(from >> bit & 1 == 0) });
                for Output { plane, wire } in transition.writes.iter().copied().chain(flipped) {
                    circuit.spend(4)?;
                    rises.entry(plane).or_default().add(from, circuit.and(transition.when, wire));
                    falls.entry(plane).or_default().add(from, if wire == Bit::TRUE { !wire } else { transition.when });
                }
            }
            for raised in raised {
                let first = signals[signals.partition_point(|it| it.signal < raised.signal)].plane;
                for (plane, &wire) in (first..).zip([&Bit::TRUE].into_iter().chain(&raised.column)) {
                    rises.entry(plane).or_default().add(from, circuit.and(raised.when, wire));
                }
            }
        }
        let unraised = signals.iter().flat_map(|it| it.plane..it.end).filter(|_| is_whole);
        unraised.for_each(|plane| _ = rises.entry(plane).or_default());

        let active = if has_lanes { circuit.leaf(Leaf::Input(ACTIVE)) } else { live };
        let mut outputs = Outputs::new();
        for (&plane, sum) in &rises {
            let (mut wire, mut falls) =
                (decoder.total(circuit, Some(sum))?, decoder.total(circuit, falls.get(&plane))?);
            let is_state = plane < self.planes.len;
            // What a vacant lane of the planes holds does not matter, nor does a column beside its signal.
            if if is_state { has_lanes } else { signals.iter().any(|it| it.plane == plane) } {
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
