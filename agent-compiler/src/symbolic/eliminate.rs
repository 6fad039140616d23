//! "Some world makes these true", as a circuit without open atoms.
//!
//! This is Dechter's bucket elimination, least connected atom first, so the result grows with how tightly the formulas
//! are knit and not with their number. Eliminating `o` from `(!a || o) && (!b || !o)` leaves `!a || !b`.

use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::{Bit, Circuit, Kinds, Leaf, Substitution};
use crate::gather::Gather;
use crate::logic::fuel::Budgeted;

pub fn in_some_world(circuit: &mut Circuit, formulas: Vec<Bit>) -> Budgeted<Bit> {
    let mut remaining = Remaining::default();
    formulas.into_iter().try_for_each(|formula| remaining.add(circuit, formula))?;
    let mut queue: BinaryHeap<_> = remaining.parts_with.keys().map(|&atom| Reverse((0, atom))).collect();
    while let Some(Reverse((last_seen, atom))) = queue.pop() {
        let neighbours = remaining.neighbours(circuit, atom)?;
        if neighbours > last_seen {
            queue.push(Reverse((neighbours, atom)));
            continue;
        }
        let bucket = circuit.all(remaining.take(atom));
        let if_true = Substitution::new([(atom, Bit::TRUE)]).apply(circuit, bucket)?;
        let if_false = Substitution::new([(atom, Bit::FALSE)]).apply(circuit, bucket)?;
        let either = circuit.or(if_true, if_false);
        remaining.add(circuit, either)?;
    }
    debug_assert!(remaining.atoms_of.is_empty(), "every part with an open atom was in some bucket");
    Ok(circuit.all(remaining.settled))
}

/// A conjunction.
#[derive(Default)]
struct Remaining {
    /// The parts without open atoms.
    settled: Vec<Bit>,
    atoms_of: FxHashMap<Bit, Vec<Leaf>>,
    parts_with: BTreeMap<Leaf, BTreeSet<Bit>>,
}

impl Remaining {
    fn add(&mut self, circuit: &mut Circuit, formula: Bit) -> Budgeted<()> {
        let parts = if circuit.mentions(formula, Kinds::OPEN) { circuit.conjuncts(formula)? } else { vec![formula] };
        for part in parts {
            let atoms = circuit.leaves(part, Kinds::OPEN)?;
            circuit.spend(4 * atoms.len())?;
            if atoms.is_empty() {
                self.settled.push(part);
                continue;
            }
            for &atom in &atoms {
                self.parts_with.entry(atom).or_default().insert(part);
            }
            self.atoms_of.insert(part, atoms);
        }
        Ok(())
    }

    fn neighbours(&self, circuit: &mut Circuit, atom: Leaf) -> Budgeted<usize> {
        let parts = self.parts_with.get(&atom).into_iter().flatten();
        let atoms: Vec<&Leaf> = parts.filter_map(|part| self.atoms_of.get(part)).flatten().gather();
        circuit.spend(1 + 2 * atoms.len())?;
        Ok(FxHashSet::from_iter(atoms.iter().copied()).len())
    }

    fn take(&mut self, atom: Leaf) -> Vec<Bit> {
        let parts = self.parts_with.remove(&atom).unwrap_or_default();
        for part in &parts {
            for other in self.atoms_of.remove(part).unwrap_or_default() {
                self.parts_with.entry(other).and_modify(|parts| _ = parts.remove(part));
            }
        }
        parts.into_iter().gather()
    }
}
