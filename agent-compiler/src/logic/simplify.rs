//! Tidies the conditions that substitution makes, so that the planner sees what a person would have written.
//!
//! Contextual simplification: each part of a conjunction may assume the literals beside it, and each part of a
//! disjunction their negations. A `one` place has one value, and the one-point rule removes a variable that an equation
//! fixes. So `ammo(a) && a >= 20 && exists b { ammo(b) && b >= 5 }` becomes `ammo(a) && a >= 20`.

use super::cond::{Cond, Relation};
use super::variables::{Substitution, Variables, has_many_gaps, number, solve, substitute, term_of};
use crate::gather::Gather;
use crate::model::{Comparison, Domain, PredicateId, Term, VariableId};
use std::collections::BTreeSet;

/// The work grows with the square of a condition's size, so a larger one stays as it is.
const MOST_NODES: usize = 1024;

pub struct Simplifier<'a> {
    variables: &'a mut Variables,
    /// The predicates with a `one` place.
    places: &'a BTreeSet<PredicateId>,
    /// Literals that hold wherever the part at hand matters.
    known: Vec<Cond>,
}

impl<'a> Simplifier<'a> {
    pub fn new(variables: &'a mut Variables, places: &'a BTreeSet<PredicateId>) -> Self {
        Self { variables, places, known: Vec::new() }
    }

    /// An equivalent condition.
    pub fn simplify(&mut self, cond: Cond) -> Cond {
        if cond.size() > MOST_NODES { cond } else { self.part(cond) }
    }

    fn part(&mut self, cond: Cond) -> Cond {
        match cond {
            Cond::Const(_) => cond,
            Cond::Holds(relation, arguments) => self.holds(relation, arguments),
            Cond::Within(term, domain) => self.within(&term, &domain),
            Cond::Not(inner) => !self.part(*inner),
            Cond::And(parts) => self.join(true, parts),
            Cond::Or(parts) => self.join(false, parts),
            Cond::Iff(left, right) => self.part(*left).iff(self.part(*right)),
            Cond::Exists(variables, body) => self.exists(variables, *body),
            Cond::AnyAdopted(body) => Cond::any_adopted(self.part(*body)),
            Cond::Count(variables, body, total) => Cond::Count(variables, Box::new(self.part(*body)), total),
        }
    }

    fn join(&mut self, conjunction: bool, mut parts: Vec<Cond>) -> Cond {
        let outer = self.known.len();
        let (literals, others): (Vec<_>, Vec<_>) = (0..parts.len()).partition(|&at| parts[at].is_literal());
        for at in literals.into_iter().chain(others) {
            parts[at] = self.part(std::mem::replace(&mut parts[at], Cond::TRUE));
            let assumed = parts[at].clone().signed(conjunction).into_conjuncts();
            self.known.extend(assumed.into_iter().filter(Cond::is_literal));
        }
        self.known.truncate(outer);
        Cond::join(conjunction, parts)
    }

    fn holds(&self, relation: Relation, arguments: Vec<Term>) -> Cond {
        let keys = arguments.len().saturating_sub(1);
        let is_place = matches!(relation, Relation::Atom(it) if self.places.contains(&it));
        for (known, positive) in self.known.iter().map(Cond::unsigned) {
            match known {
                Cond::Holds(other, _) if *other != relation => {}
                Cond::Holds(_, others) if *others == arguments => return Cond::Const(positive),
                Cond::Holds(_, others) if is_place && positive && others[..keys] == arguments[..keys] => {
                    return match self.variables.compare(Comparison::Equal, &others[keys], &arguments[keys]) {
                        Cond::Within(term, domain) => self.within(&term, &domain),
                        settled => settled,
                    };
                }
                _ => {}
            }
        }
        Cond::Holds(relation, arguments)
    }

    fn within(&self, term: &Term, domain: &Domain) -> Cond {
        let mut possible = self.variables.range_of(term);
        for (known, positive) in self.known.iter().map(Cond::unsigned) {
            if let Cond::Within(other, values) = known
                && other == term
                && !has_many_gaps(values)
            {
                possible = if positive { possible.intersection(values) } else { possible.without(values) };
            }
        }
        match () {
            () if domain.includes(&possible) => Cond::TRUE,
            () if domain.intersection(&possible).is_empty() => Cond::FALSE,
            () => Cond::Within(term.clone(), domain.clone()),
        }
    }

    fn exists(&mut self, mut variables: Vec<VariableId>, body: Cond) -> Cond {
        let body = self.part(body);
        if let Cond::Or(branches) = body {
            return Cond::any(branches.into_iter().map(|it| self.exists(variables.clone(), it)).gather::<Vec<_>>());
        }
        let fixed = body.conjuncts().iter().find_map(|conjunct| match conjunct {
            Cond::Within(term, domain) if domain.size() == 1 => {
                variables.iter().find_map(|&it| Some((it, solve(term, &number(domain.low()), it)?)))
            }
            _ => None,
        });
        let Some((variable, value)) = fixed else { return Cond::exists(&variables, body) };
        variables.retain(|&it| it != variable);
        let fits = self.variables.within(&value, self.variables.domain(variable));
        let body = fits.and(self.variables.instantiate(&body, &mut Substitution::from([(variable, value)])));
        self.exists(variables, body)
    }
}

/// Whether `right` is `left`, but for `renaming`, the names of bound variables and the order of parts.
pub fn are_alike(variables: &Variables, left: &Cond, right: &Cond, renaming: &mut Substitution) -> bool {
    match (left, right) {
        (Cond::Const(_), _) => left == right,
        (Cond::Holds(relation, arguments), Cond::Holds(other, others)) => {
            relation == other && arguments.iter().zip(others).all(|(own, other)| *own == substitute(other, renaming))
        }
        (Cond::Within(..), Cond::Within(term, domain)) => {
            *left == variables.within(&substitute(term, renaming), domain)
        }
        (Cond::Not(left), Cond::Not(right)) | (Cond::AnyAdopted(left), Cond::AnyAdopted(right)) => {
            are_alike(variables, left, right, renaming)
        }
        (Cond::And(left), Cond::And(right)) | (Cond::Or(left), Cond::Or(right)) if left.len() == right.len() => {
            let mut unmatched: Vec<_> = right.iter().gather();
            left.iter().all(|part| {
                let found = unmatched.iter().position(|other| are_alike(variables, part, other, renaming));
                found.map(|at| unmatched.remove(at)).is_some()
            })
        }
        (Cond::Exists(own, left), Cond::Exists(others, right)) => {
            renaming.extend(others.iter().zip(own).map(|(&other, &own)| (other, term_of(own))));
            variables.domains(own) == variables.domains(others) && are_alike(variables, left, right, renaming)
        }
        _ => false,
    }
}
