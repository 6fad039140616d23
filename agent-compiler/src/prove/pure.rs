//! Pure logic, in which laws and `one` play no part: consistency, equivalence, and the literals of a formula.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::budget::Budgeted;
use super::circuit::{Bit, Gate};
use super::leaf::{Kinds, Leaf};
use super::logic::Logic;
use super::solver::Query;

#[derive(Clone, Copy)]
pub struct Literal {
    pub leaf: Leaf,
    pub positive: bool,
}

#[derive(Default)]
pub struct Meanings {
    satisfiable: FxHashMap<Bit, bool>,
    canonical: FxHashMap<Bit, Bit>,
    /// The canonical formulas that are no conjunctions of literals, by their [`Logic::fingerprint`].
    others: FxHashMap<u64, Vec<Bit>>,
}

impl Logic<'_> {
    /// The literals of a formula that is written as a consistent conjunction of them, as a canonical one is if it can be.
    pub fn as_literals(&mut self, formula: Bit) -> Budgeted<Option<Vec<Literal>>> {
        let (parts, mut seen) = (self.circuit.conjuncts(formula)?, FxHashSet::default());
        let literal = |bit: Bit| {
            let leaf = self.circuit.as_leaf(bit).filter(|&leaf| seen.insert(leaf))?;
            Some(Literal { leaf, positive: bit.is_positive() })
        };
        Ok(parts.into_iter().map(literal).collect())
    }

    pub fn is_satisfiable(&mut self, formula: Bit) -> Budgeted<bool> {
        if let Some(&known) = self.meanings.satisfiable.get(&formula) {
            return Ok(known);
        }
        let satisfiable = self.as_literals(formula)?.is_some()
            || Query::new(&mut self.circuit, &[formula])?.solve(&mut self.circuit)?.is_some();
        self.meanings.satisfiable.insert(formula, satisfiable);
        Ok(satisfiable)
    }

    pub fn entails(&mut self, premise: Bit, conclusion: Bit) -> Budgeted<bool> {
        let exception = self.circuit.and(premise, !conclusion);
        Ok(!self.is_satisfiable(exception)?)
    }

    /// The literals that follow from a formula. `None` if it is inconsistent.
    pub fn consequences(&mut self, formula: Bit) -> Budgeted<Option<Vec<Literal>>> {
        if let Some(literals) = self.as_literals(formula)? {
            return Ok(Some(literals));
        }
        let mut query = Query::new(&mut self.circuit, &[formula])?;
        let Some(model) = query.solve(&mut self.circuit)? else { return Ok(None) };
        let in_model = |leaf| Literal { leaf, positive: model.contains(&leaf) };
        let mut possible: Vec<Literal> = query.leaves().into_iter().map(in_model).collect();
        let mut certain = Vec::new();
        while let Some(literal) = possible.pop() {
            let opposite = self.circuit.leaf(literal.leaf).signed(!literal.positive);
            match query.solve_with(&mut self.circuit, opposite)? {
                Some(other) => possible.retain(|it| other.contains(&it.leaf) == it.positive),
                None => certain.push(literal),
            }
        }
        Ok(Some(certain))
    }

    /// The same bit for all equivalent formulas.
    pub fn canonical(&mut self, formula: Bit) -> Budgeted<Bit> {
        if let Some(&known) = self.meanings.canonical.get(&formula) {
            return Ok(known);
        }
        let Some(literals) = self.consequences(formula)? else { return Ok(Bit::FALSE) };
        let literals = literals.iter().map(|it| self.circuit.leaf(it.leaf).signed(it.positive)).collect();
        let conjunction = self.circuit.all(literals);
        let canonical = if self.entails(conjunction, formula)? { conjunction } else { self.first_equivalent(formula)? };
        self.meanings.canonical.insert(formula, canonical);
        Ok(canonical)
    }

    fn first_equivalent(&mut self, formula: Bit) -> Budgeted<Bit> {
        let fingerprint = self.fingerprint(formula)?;
        for other in self.meanings.others.get(&fingerprint).cloned().unwrap_or_default() {
            if self.entails(formula, other)? && self.entails(other, formula)? {
                return Ok(other);
            }
        }
        self.meanings.others.entry(fingerprint).or_default().push(formula);
        Ok(formula)
    }

    /// The formula's truth in 64 arbitrary worlds. Equivalent formulas agree on it, and few others do.
    fn fingerprint(&mut self, formula: Bit) -> Budgeted<u64> {
        let mut truths = FxHashMap::from_iter([(Bit::TRUE, u64::MAX), (Bit::FALSE, 0)]);
        for bit in self.circuit.cone(formula, Kinds::ALL, |_| false)? {
            let truth = match self.circuit.gate(bit) {
                Gate::Leaf(leaf) => FxBuildHasher.hash_one(FxBuildHasher.hash_one(leaf)),
                Gate::And(inputs) => inputs.iter().fold(u64::MAX, |all, input| all & truths[input]),
            };
            truths.extend([(bit, truth), (!bit, !truth)]);
        }
        Ok(truths[&formula])
    }
}
