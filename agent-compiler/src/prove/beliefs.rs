//! What a belief base entails, and whether it is consistent, as conditions on what it holds.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::bindings::Bindings;
use super::budget::Budgeted;
use super::circuit::Bit;
use super::eliminate::in_some_world;
use super::leaf::{Kinds, Leaf};
use super::logic::{Logic, Quote};
use crate::logic::written::free_variables;
use crate::model::{Formula, FormulaKind};

#[derive(Default)]
pub struct Theory {
    /// The sentences that the text can make the agent believe.
    pub sentences: Vec<Quote>,
    /// By their canonical formula.
    pub sentence_numbers: BTreeMap<Bit, usize>,
    /// The parts of laws, and of "this sentence is true if it is held", that mention each open atom.
    axioms: BTreeMap<Leaf, Vec<Bit>>,
    /// Together: the belief base has a world that keeps the laws.
    pub consistent: Vec<Bit>,
    believed: FxHashMap<Bit, Bit>,
}

impl Logic<'_> {
    /// Notes the sentences among the parts of a formula, for all values of its variables.
    pub fn may_believe(&mut self, formula: &Formula) -> Budgeted<()> {
        if let FormulaKind::And(parts) = &formula.kind {
            return parts.iter().try_for_each(|part| self.may_believe(part));
        }
        self.each_case(&free_variables(formula), &Bindings::default(), &mut |logic, known, _| {
            logic.each_part(formula, known, &mut |logic, part| {
                let sentence = logic.canonical(part.formula)?;
                if sentence != Bit::FALSE && logic.as_literals(sentence)?.is_none() {
                    let Theory { sentences, sentence_numbers, .. } = &mut logic.theory;
                    sentence_numbers.entry(sentence).or_insert_with(|| {
                        sentences.push(Quote { span: part.written.span, bindings: part.bindings.clone() });
                        sentences.len() - 1
                    });
                }
                Ok(())
            })
        })
    }

    /// Comes after all sentences are noted, and before any `B` is read.
    pub fn close_theory(&mut self) -> Budgeted<()> {
        for law in &self.program.laws {
            let law = self.condition(&law.formula, &Bindings::default())?;
            self.add_axiom(Bit::TRUE, law)?;
        }
        for (sentence, number) in self.theory.sentence_numbers.clone() {
            let (held, sentence) = (self.circuit.leaf(Leaf::Sentence(number)), self.without_derived(sentence)?);
            self.add_axiom(held, sentence)?;
        }
        let mut seen = BTreeSet::new();
        for atom in self.theory.axioms.keys().copied().collect::<Vec<_>>() {
            let group = self.bearing_on(vec![atom], &mut seen)?;
            let consistent = in_some_world(&mut self.circuit, group)?;
            self.theory.consistent.push(consistent);
        }
        Ok(())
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
        Ok(found.into_iter().collect())
    }

    /// `B(formula)`, in a consistent state: no world of the belief base makes the formula false.
    pub fn believed(&mut self, formula: Bit) -> Budgeted<Bit> {
        let formula = self.without_derived(formula)?;
        if !self.circuit.mentions(formula, Kinds::OPEN) {
            return Ok(formula);
        }
        let parts = self.circuit.conjuncts(formula)?;
        let parts = parts.into_iter().map(|part| self.believed_part(part)).collect::<Budgeted<_>>()?;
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
