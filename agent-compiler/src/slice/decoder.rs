//! Which plan is uppermost, from the numbers in the planes.

use super::explore::{Layer, Numbered};
use super::{Sliceable, Slicer};
use crate::gather::Gather;
use crate::symbolic::{Bit, Circuit};
use std::collections::{BTreeMap, BTreeSet};

struct LayerBits {
    bits: Vec<Bit>,
    possible: BTreeSet<usize>,
    /// All layers above it are empty.
    is_uncovered: Bit,
}

pub struct Decoder {
    layers: Vec<LayerBits>,
    known: BTreeMap<BTreeSet<Numbered>, Bit>,
}

impl Slicer<'_> {
    /// The smooth circuit reads only the low bits.
    pub(super) fn decoder(&mut self, lane: usize, layers: &[Layer], is_smooth: bool) -> Decoder {
        let (mut all, mut is_uncovered) = (Vec::new(), Bit::TRUE);
        for (at, layer) in layers.iter().enumerate().rev() {
            let planes = self.planes.lanes[lane].layers[at].control.clone();
            let bits = self.wires(planes.take(if is_smooth { layer.smooth_bits } else { usize::MAX }));
            let is_empty = !self.circuit().any(bits.clone());
            all.push(LayerBits { possible: layer.numbers(bits.len()), bits, is_uncovered });
            is_uncovered = self.circuit().and(is_uncovered, is_empty);
        }
        all.reverse();
        Decoder { layers: all, known: BTreeMap::new() }
    }
}

impl Decoder {
    pub fn width(&self, layer: usize) -> usize {
        self.layers[layer].bits.len()
    }

    /// Whether the uppermost plan is one of these.
    pub fn is_among(&mut self, circuit: &mut Circuit, plans: &BTreeSet<Numbered>) -> Sliceable<Bit> {
        circuit.spend(plans.len())?;
        if let Some(&known) = self.known.get(plans) {
            return Ok(known);
        }
        let mut any = Bit::FALSE;
        for own in Vec::from_iter(plans).chunk_by(|plan, next| plan.layer == next.layer) {
            let LayerBits { bits, possible, is_uncovered } = &self.layers[own[0].layer];
            let is_it = is_among(circuit, 0, bits, &own.iter().map(|it| it.number).gather(), possible);
            let is_it = circuit.and(*is_uncovered, is_it.unwrap_or(Bit::FALSE));
            any = circuit.or(any, is_it);
        }
        Ok(*self.known.entry(plans.clone()).or_insert(any))
    }
}

/// For a number of which `bits` are the low ones, and the others those of `first`. `None` where none is possible.
fn is_among(
    circuit: &mut Circuit,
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
    match [first, first + (1 << lower.len())].map(|first| is_among(circuit, first, lower, members, possible)) {
        [Some(low), Some(high)] => Some(circuit.choose(top, high, low)),
        [low, high] => low.or(high),
    }
}
