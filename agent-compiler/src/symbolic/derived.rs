//! Derived atoms, defined exactly by unrolling their least fixed point: Kleene iteration on each cycle of ground atoms.
//!
//! After each round, an atom's circuit implies the atom. From `a = p || b` and `b = q && a`, the rounds give `a = p`
//! and `b = q && p`, and then nothing new.

use rustc_hash::FxHashMap;

use super::{Bindings, Bit, Encoder, Kinds, Leaf, Substitution};
use crate::gather::Gather;
use crate::graph::components;
use crate::logic::fuel::Budgeted;

struct Equation {
    atom: Leaf,
    body: Bit,
    /// The derived atoms in the body.
    uses: Vec<Leaf>,
}

impl Encoder<'_> {
    /// With each derived atom replaced by its definition.
    pub(super) fn without_derived(&mut self, formula: Bit) -> Budgeted<Bit> {
        if !self.circuit.mentions(formula, Kinds::DERIVED) {
            return Ok(formula);
        }
        let atoms = self.circuit.leaves(formula, Kinds::DERIVED)?;
        self.define(atoms.clone())?;
        self.with_definitions(formula, &atoms)
    }

    fn with_definitions(&mut self, formula: Bit, atoms: &[Leaf]) -> Budgeted<Bit> {
        let defined = |atom: &Leaf| (*atom, self.definitions.get(atom).copied().unwrap_or(Bit::FALSE));
        Substitution::new(atoms.iter().map(defined)).apply(&mut self.circuit, formula)
    }

    fn define(&mut self, mut wanted: Vec<Leaf>) -> Budgeted<()> {
        let (mut equations, mut numbers) = (Vec::new(), FxHashMap::default());
        while let Some(atom) = wanted.pop() {
            if !self.definitions.contains_key(&atom) && !numbers.contains_key(&atom) {
                numbers.insert(atom, equations.len());
                let body = self.body_of(atom)?;
                let uses = self.circuit.leaves(body, Kinds::DERIVED)?;
                wanted.extend(&uses);
                equations.push(Equation { atom, body, uses });
            }
        }
        let edges = |equation: &Equation| equation.uses.iter().filter_map(|atom| numbers.get(atom).copied()).gather();
        for cycle in components(&equations.iter().map(edges).gather::<Vec<_>>()) {
            // In any state, each round but the last makes another atom of the cycle true.
            for _ in 0..cycle.nodes.len() {
                let mut changed = false;
                for Equation { atom, body, uses } in cycle.nodes.iter().rev().map(|&node| &equations[node]) {
                    let next = self.with_definitions(*body, uses)?;
                    changed |= self.definitions.insert(*atom, next).unwrap_or(Bit::FALSE) != next;
                }
                if !changed {
                    break;
                }
            }
        }
        Ok(())
    }

    fn body_of(&mut self, atom: Leaf) -> Budgeted<Bit> {
        let Leaf::Derived(fact) = atom else { return Ok(Bit::FALSE) };
        let vocabulary = &self.analysis.vocabulary;
        let definition = &vocabulary.derived[&fact.predicate];
        self.ground(&definition.body, &Bindings::of(&definition.parameters, &fact.arguments(vocabulary)))
    }
}
