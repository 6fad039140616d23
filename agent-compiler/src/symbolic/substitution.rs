//! Composition of circuits.

use rustc_hash::FxHashMap;

use super::circuit::{Bit, Circuit, Gate};
use super::leaf::{Kinds, Leaf};
use crate::gather::Gather;
use crate::logic::fuel::Budgeted;

/// Replaces leaves by circuits, all at once.
pub struct Substitution {
    values: FxHashMap<Leaf, Bit>,
    /// Leaves of these kinds are false unless they have a value.
    cleared: Kinds,
    replaced: Kinds,
    results: FxHashMap<Bit, Bit>,
}

impl Substitution {
    pub fn new(values: impl IntoIterator<Item = (Leaf, Bit)>) -> Self {
        let values: FxHashMap<Leaf, Bit> = values.into_iter().collect();
        let replaced = values.keys().fold(Kinds::default(), |kinds, leaf| kinds.with(leaf.kind()));
        Self { values, cleared: Kinds::default(), replaced, results: FxHashMap::default() }
    }

    /// Of the leaves of these kinds, just those given are true.
    pub fn exactly<'l>(kinds: Kinds, leaves: impl IntoIterator<Item = &'l Leaf>) -> Self {
        let values = leaves.into_iter().filter(|leaf| leaf.kind().meets(kinds)).map(|&leaf| (leaf, Bit::TRUE));
        Self { cleared: kinds, replaced: kinds, ..Self::new(values) }
    }

    pub fn apply(&mut self, circuit: &mut Circuit, root: Bit) -> Budgeted<Bit> {
        if let Some(leaf) = circuit.as_leaf(root) {
            circuit.spend(1)?;
            return Ok(self.value(leaf, root.positive()).signed(root.is_positive()));
        }
        for bit in circuit.cone(root, self.replaced, |bit| self.results.contains_key(&bit))? {
            circuit.spend(1)?;
            debug_assert!(bit.is_positive(), "results are kept by a gate's positive output");
            let result = match circuit.gate(bit) {
                Gate::Leaf(leaf) => self.value(*leaf, bit),
                Gate::And(inputs) => {
                    let results: Vec<Bit> = inputs.iter().map(|&input| self.result(input)).gather();
                    if results[..] == inputs[..] { bit } else { circuit.all(results) }
                }
            };
            self.results.insert(bit, result);
        }
        Ok(self.result(root))
    }

    fn value(&self, leaf: Leaf, own: Bit) -> Bit {
        match self.values.get(&leaf) {
            Some(&value) => value,
            None if leaf.kind().meets(self.cleared) => Bit::FALSE,
            None => own,
        }
    }

    fn result(&self, bit: Bit) -> Bit {
        self.results.get(&bit.positive()).map_or(bit, |result| result.signed(bit.is_positive()))
    }
}
