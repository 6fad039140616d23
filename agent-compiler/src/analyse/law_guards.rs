//! Laws over closed atoms as guards, so that a change is refused before it is made.
//!
//! This is the simplification of integrity constraints. The laws hold before any change, so an instance that is
//! broken afterwards has an atom that the change wrote, and only those instances are tested. The law that no two trains
//! share a block gives `+on(t, b)` the guard `!exists u { on(u, b) && u != t }`.

use super::regression::{Regression, written_predicates};
use super::{Effects, Write};
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::simplify::are_alike;
use crate::logic::variables::{Substitution, terms_of};
use crate::model::{PredicateId, PredicateKind, Program, Term, VariableId};
use std::collections::{BTreeMap, BTreeSet};

/// The host's `set` of one atom, as a guarded command.
#[derive(Clone, Debug)]
pub struct Percept {
    pub arguments: Vec<VariableId>,
    /// As [`Effects::keeps_laws`].
    pub may_add: Option<Cond>,
    pub may_remove: Option<Cond>,
}

/// An atom in a law's negation.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Occurrence {
    relation: Relation,
    /// `None` for an argument that an inner quantifier decides.
    arguments: Vec<Option<Term>>,
    /// More of the relation can break the law.
    positive: bool,
}

impl Regression<'_> {
    pub fn percepts(&mut self, program: &Program) -> BTreeMap<PredicateId, Percept> {
        let constrained = self.laws.constrained.iter().copied();
        let closed = constrained.filter(|&it| program.predicates[it].kind == PredicateKind::Closed);
        closed.map(|predicate| (predicate, self.percept(predicate))).gather()
    }

    fn percept(&mut self, predicate: PredicateId) -> Percept {
        let arguments = self.vocabulary.variables.fresh_for(self.vocabulary.atoms.domains(predicate));
        let [may_add, may_remove] = [true, false]
            .map(|adds| self.keeps_laws(&[Write::always(adds, Relation::Atom(predicate), terms_of(&arguments))]));
        Percept { arguments, may_add, may_remove }
    }

    pub fn guard_laws(&mut self, effects: &mut Effects) {
        effects.keeps_laws = self.keeps_laws(&effects.writes);
    }

    fn keeps_laws(&mut self, writes: &[Write]) -> Option<Cond> {
        let (laws, written) = (self.laws, written_predicates(writes));
        if !written.is_disjoint(&laws.in_theory) || writes.iter().any(|write| write.relation == Relation::Sentence) {
            return None;
        }
        let mut breaches: Vec<Cond> = Vec::new();
        if !written.is_disjoint(&laws.constrained) {
            for law in laws.closed.iter().filter(|law| !law.inputs.is_disjoint(&written)) {
                for part in law.holds.conjuncts() {
                    let broken = self.unfold(&!part.clone(), &written)?;
                    self.add_breaches(broken, writes, &mut breaches)?;
                }
            }
        }
        self.simplify(!Cond::any(breaches))
    }

    /// Adds the ways in which `writes` can make `broken` true, each once.
    fn add_breaches(&mut self, broken: Cond, writes: &[Write], breaches: &mut Vec<Cond>) -> Option<()> {
        let (variables, body) = self.instantiate(&broken, &mut Substitution::new())?.prenex();
        let after = self.before(writes, &body)?;
        for occurrence in occurrences(&body, &variables) {
            for write in writes.iter().filter(|write| write.relation == occurrence.relation) {
                let columns = match () {
                    () if write.adds == occurrence.positive => write.arguments.len(),
                    // It removes the value that the place had.
                    () if write.adds && self.is_place(write.relation) => write.arguments.len() - 1,
                    () => continue,
                };
                let (own, reaches) = self.reaches(write, occurrence.arguments[..columns].iter().map(Option::as_ref))?;
                let breach = Cond::exists(&[&variables[..], &own].concat(), reaches.and(after.clone()));
                let breach = self.instantiate(&breach, &mut Substitution::new())?;
                let breach = self.simplify(breach)?;
                let variables = &self.vocabulary.variables;
                if !breaches.iter().any(|known| are_alike(variables, known, &breach, &mut Substitution::new())) {
                    breaches.push(breach);
                }
            }
        }
        Some(())
    }
}

fn occurrences(body: &Cond, outer: &[VariableId]) -> BTreeSet<Occurrence> {
    let mut found = BTreeSet::new();
    body.visit_atoms(true, &mut |relation, arguments, positive| {
        let visible = |term: &Term| term.variables().all(|it| outer.contains(&it)).then(|| term.clone());
        found.insert(Occurrence { relation, arguments: arguments.iter().map(visible).gather(), positive });
    });
    found
}
