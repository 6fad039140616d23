//! Weakest preconditions, by regression: what must hold before some writes for a condition to hold after them.
//!
//! An atom holds afterwards if it is added, or if it held and is neither removed nor displaced from its `one` place.
//! After `+on(t, b)`, `on(u, c)` is `(u == t && c == b) || (u != t && on(u, c))`.

use super::{Laws, Vocabulary, Write};
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::fuel::Fuel;
use crate::logic::variables::{Substitution, substitute};
use crate::model::{PredicateId, Term, VariableId};
use std::collections::BTreeSet;

/// A longer guard would cost more to build than it saves: the change is tried on a copy instead.
pub(super) const MOST_NODES: usize = 512;
/// For the whole program. Running out is no error.
const STEPS: u64 = 1_000_000;

/// Its methods give `None` where the answer takes inference, or is too long.
pub(super) struct Regression<'a> {
    pub vocabulary: &'a mut Vocabulary,
    pub laws: &'a Laws,
    fuel: Fuel,
}

pub(super) fn written_predicates(writes: &[Write]) -> BTreeSet<PredicateId> {
    writes.iter().filter_map(Write::predicate).gather()
}

impl<'a> Regression<'a> {
    pub fn new(vocabulary: &'a mut Vocabulary, laws: &'a Laws) -> Self {
        Self { vocabulary, laws, fuel: Fuel::new(STEPS) }
    }

    /// Pays for a copy of `cond`.
    pub fn afford(&self, cond: &Cond) -> Option<()> {
        let size = cond.size();
        (size <= MOST_NODES && self.fuel.copy(size).is_ok()).then_some(())
    }

    pub fn instantiate(&mut self, cond: &Cond, substitution: &mut Substitution) -> Option<Cond> {
        self.afford(cond).map(|()| self.vocabulary.variables.instantiate(cond, substitution))
    }

    pub fn simplify(&mut self, cond: Cond) -> Option<Cond> {
        self.afford(&cond).map(|()| self.vocabulary.simplify(cond))
    }

    /// `cond`, with every `def` unfolded that reads one of `written`.
    pub fn unfold(&mut self, cond: &Cond, written: &BTreeSet<PredicateId>) -> Option<Cond> {
        self.rewrite_atoms(cond, |this, relation, arguments| {
            let atom = Cond::Holds(relation, arguments.to_vec());
            let is_computed = match relation {
                Relation::Atom(it) => this.vocabulary.derived.contains_key(&it),
                other => matches!(other, Relation::Def(_) | Relation::Believed(_)),
            };
            if !is_computed || this.vocabulary.inputs(&atom).is_disjoint(written) {
                return Some(atom);
            }
            let Relation::Def(def) = relation else { return None };
            let def = this.vocabulary.defs[&def].clone();
            let body = this.instantiate(&def.body, &mut def.parameters.into_iter().zip(arguments.to_vec()).gather())?;
            this.unfold(&body, written)
        })
    }

    /// The writes fit, and leave the theory alone.
    pub fn before(&mut self, writes: &[Write], cond: &Cond) -> Option<Cond> {
        let unfolded = self.unfold(cond, &written_predicates(writes))?;
        self.rewrite_atoms(&unfolded, |this, relation, arguments| this.atom_before(writes, relation, arguments))
    }

    fn rewrite_atoms(
        &mut self,
        cond: &Cond,
        mut replace: impl FnMut(&mut Self, Relation, &[Term]) -> Option<Cond>,
    ) -> Option<Cond> {
        let mut is_whole = self.afford(cond).is_some();
        let rewritten = cond.rewrite(true, &mut |part, _| match part {
            _ if !is_whole => Some(Cond::FALSE),
            Cond::Holds(relation, arguments) => {
                let replacement = replace(self, *relation, arguments);
                is_whole &= replacement.is_some();
                replacement
            }
            _ => None,
        });
        is_whole.then_some(rewritten)
    }

    fn atom_before(&mut self, writes: &[Write], relation: Relation, arguments: &[Term]) -> Option<Cond> {
        self.fuel.scan(writes.len()).ok()?;
        let (mut added, mut stays) = (Vec::new(), vec![Cond::Holds(relation, arguments.to_vec())]);
        for write in writes.iter().filter(|write| write.relation == relation) {
            let mut reaches = |columns: usize| {
                let (variables, cond) = self.reaches(write, arguments.iter().map(Some).take(columns))?;
                self.simplify(Cond::exists(&variables, cond))
            };
            if !write.adds {
                stays.push(!reaches(arguments.len())?);
                continue;
            }
            added.push(reaches(arguments.len())?);
            if self.is_place(relation) {
                let (variables, cond) = self.reaches(write, arguments[..arguments.len() - 1].iter().map(Some))?;
                stays.push(!Cond::exists(&variables, cond));
            }
        }
        Some(Cond::any(added).or(Cond::all(stays)))
    }

    pub fn is_place(&self, relation: Relation) -> bool {
        matches!(relation, Relation::Atom(it) if self.vocabulary.places.contains(&it))
    }

    /// The values of the returned variables with which `write` is made, and its arguments start as `pattern` says.
    pub fn reaches<'t>(
        &mut self,
        write: &Write,
        pattern: impl Iterator<Item = Option<&'t Term>>,
    ) -> Option<(Vec<VariableId>, Cond)> {
        let mut renaming = Substitution::new();
        let variables = self.vocabulary.variables.rename(&write.variables, &mut renaming);
        let pairs =
            pattern.zip(&write.arguments).filter_map(|(it, own)| Some((it?.clone(), substitute(own, &renaming))));
        let (wanted, own): (Vec<_>, Vec<_>) = pairs.unzip();
        let agrees = self.vocabulary.variables.all_equal(&wanted, &own);
        Some((variables, agrees.and(self.instantiate(&write.guard, &mut renaming)?)))
    }
}
