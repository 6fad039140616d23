//! What a belief base entails, and whether it is consistent, as conditions on what it holds.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::eliminate::in_some_world;
use super::{Bindings, Bit, Encoder, Kinds, Leaf};
use crate::analyse::proofs::Sentence;
use crate::gather::Gather;
use crate::logic::fuel::Budgeted;

#[derive(Default)]
pub struct Theory {
    /// The parts of laws, and of "this sentence is true if it is held", that mention each open atom.
    axioms: BTreeMap<Leaf, Vec<Bit>>,
    /// Together: the belief base has a world that keeps the laws.
    pub consistent: Vec<Bit>,
    believed: FxHashMap<Bit, Bit>,
}

impl Encoder<'_> {
    /// `sentences` are those that the beliefs may hold.
    pub fn close_theory(&mut self, sentences: &BTreeMap<usize, Sentence>) -> Budgeted<()> {
        let laws = &self.analysis.laws;
        for law in laws.closed.iter().map(|law| &law.holds).chain(&laws.open) {
            let law = self.condition(law, &Bindings::default())?;
            self.add_axiom(Bit::TRUE, law)?;
        }
        for (&number, sentence) in sentences {
            let (held, sentence) = (self.circuit.leaf(Leaf::Sentence(number)), self.prop(&sentence.formula)?);
            self.add_axiom(held, sentence)?;
        }
        let mut seen = BTreeSet::new();
        for atom in self.theory.axioms.keys().copied().gather::<Vec<_>>() {
            let group = self.bearing_on(vec![atom], &mut seen)?;
            let consistent = in_some_world(&mut self.circuit, group)?;
            self.theory.consistent.push(consistent);
        }
        Ok(())
    }

    /// The belief base has a world that keeps the laws.
    pub fn is_consistent(&mut self) -> Bit {
        self.circuit.all(self.theory.consistent.clone())
    }

    fn add_axiom(&mut self, held: Bit, formula: Bit) -> Budgeted<()> {
        for part in self.circuit.conjuncts(formula)? {
            let axiom = self.circuit.or(!held, part);
            let atoms = self.circuit.leaves(axiom, Kinds::OPEN)?;
            if atoms.is_empty() {
                self.theory.consistent.push(axiom);
            }
            atoms.into_iter().for_each(|atom| self.theory.axioms.entry(atom).or_default().push(axiom));
        }
        Ok(())
    }

    /// All that is believed of these open atoms and of those tied to them, but for the atoms already `seen`.
    fn bearing_on(&mut self, mut unread: Vec<Leaf>, seen: &mut BTreeSet<Leaf>) -> Budgeted<Vec<Bit>> {
        let mut found = BTreeSet::new();
        while let Some(atom) = unread.pop() {
            let Leaf::Open(fact) = atom else { continue };
            if !seen.insert(atom) {
                continue;
            }
            for positive in [true, false] {
                let (held, truth) = (self.circuit.leaf(Leaf::Held { fact, positive }), self.circuit.leaf(atom));
                found.insert(self.circuit.or(!held, truth.signed(positive)));
            }
            for &axiom in self.theory.axioms.get(&atom).into_iter().flatten() {
                if found.insert(axiom) {
                    unread.extend(self.circuit.leaves(axiom, Kinds::OPEN)?);
                }
            }
        }
        Ok(found.into_iter().gather())
    }

    /// `B(formula)`, in a consistent state: no world of the belief base makes the formula false.
    pub(super) fn believed(&mut self, formula: Bit) -> Budgeted<Bit> {
        let formula = self.without_derived(formula)?;
        if !self.circuit.mentions(formula, Kinds::OPEN) {
            return Ok(formula);
        }
        let parts = self.circuit.conjuncts(formula)?;
        let parts = parts.into_iter().map(|part| self.believed_part(part)).gather::<Budgeted<_>>()?;
        Ok(self.circuit.all(parts))
    }

    fn believed_part(&mut self, part: Bit) -> Budgeted<Bit> {
        if let Some(&known) = self.theory.believed.get(&part) {
            return Ok(known);
        }
        let atoms = self.circuit.leaves(part, Kinds::OPEN)?;
        let mut counterexample = self.bearing_on(atoms, &mut BTreeSet::new())?;
        counterexample.push(!part);
        let believed = !in_some_world(&mut self.circuit, counterexample)?;
        self.theory.believed.insert(part, believed);
        Ok(believed)
    }
}
