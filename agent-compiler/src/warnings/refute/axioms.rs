//! What a program guarantees about its atoms.

use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

use super::claim::{Claim, Literal, Symbol};
use super::made::{Made, made_by};
use super::translate::{Scope, Signature};
use super::{Effort, Premise, Translator};
use crate::analyse::Analysis;
use crate::gather::Gather;
use crate::logic::cond::Relation;
use crate::logic::facts::Facts;
use crate::logic::fuel::Budgeted;
use crate::logic::variables::numbers;
use crate::model::{Domain, PredicateId, Term, Value};
use crate::sorting::Sorting;

/// Laws that one question may draw on.
const MOST_LAWS: usize = 16;
/// An atom that more entries than these could make true is taken to be possible.
const MOST_CASES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Axiom {
    /// Its last argument has at most one value.
    One(PredicateId),
    /// Its atoms are false unless the program makes them true: always so for a static predicate.
    OnlyMade(PredicateId),
    Law(usize),
}

pub struct Axioms<'a> {
    analysis: &'a Analysis,
    made: FxHashMap<PredicateId, Made>,
    laws_about: FxHashMap<PredicateId, Vec<usize>>,
    law_predicates: Vec<BTreeSet<PredicateId>>,
}

/// The axioms of one attempt.
pub struct Assumed<'a> {
    pub all: &'a Axioms<'a>,
    /// Ascending.
    pub chosen: &'a [Axiom],
}

impl<'a> Axioms<'a> {
    pub fn of(analysis: &'a Analysis, signature: &Signature) -> Self {
        let mut axioms =
            Self { analysis, made: made_by(analysis), laws_about: FxHashMap::default(), law_predicates: Vec::new() };
        for (index, law) in analysis.laws.closed.iter().enumerate() {
            let mut effort = Effort::new(2 * u64::from(law.span.token_count()) + 100);
            let mut translator = Translator::new(signature, &mut effort);
            let is_small = axioms.law(index, &mut translator).is_ok();
            let predicates = if is_small { translator.mentioned } else { BTreeSet::new() };
            predicates.iter().for_each(|predicate| axioms.laws_about.entry(*predicate).or_default().push(index));
            axioms.law_predicates.push(predicates);
        }
        axioms
    }

    pub fn law(&self, index: usize, translator: &mut Translator) -> Budgeted<Claim> {
        let (laws, scope) = (&self.analysis.laws, &mut Scope::new());
        let closed = translator.condition(&laws.closed[index].holds, scope)?;
        Ok(Claim::All(vec![closed, translator.believed(&laws.open[index], scope)?]))
    }

    /// Those that bear on the `predicates`, directly or through laws.
    pub fn about(&self, mut predicates: BTreeSet<PredicateId>, premise: Premise) -> Vec<Axiom> {
        let (vocabulary, mut axioms, mut laws) = (&self.analysis.vocabulary, Vec::new(), BTreeSet::new());
        let mut pending: Vec<PredicateId> = predicates.iter().copied().gather();
        while let Some(id) = pending.pop() {
            let only_made = vocabulary.statics.contains_key(&id)
                || premise == Premise::NoPercepts && !vocabulary.derived.contains_key(&id);
            axioms.extend(vocabulary.places.contains(&id).then_some(Axiom::One(id)));
            axioms.extend(only_made.then_some(Axiom::OnlyMade(id)));
            for &law in self.laws_about.get(&id).into_iter().flatten().take(MOST_LAWS) {
                if laws.len() < MOST_LAWS && laws.insert(law) {
                    pending.extend(self.law_predicates[law].iter().filter(|it| predicates.insert(**it)));
                }
            }
        }
        axioms.extend(laws.into_iter().map(Axiom::Law));
        axioms.order();
        axioms
    }
}

impl Assumed<'_> {
    fn has(&self, axiom: Axiom) -> bool {
        self.chosen.binary_search(&axiom).is_ok()
    }

    pub fn is_one(&self, literal: &Literal) -> bool {
        literal.positive && matches!(literal.symbol, Symbol::Relation(Relation::Atom(it)) if self.has(Axiom::One(it)))
    }

    /// What follows for the arguments of `literal` from the tuples that its relation can have.
    pub fn consequence(&self, literal: &Literal, effort: &mut Effort) -> Budgeted<Claim> {
        let Analysis { vocabulary, initial, .. } = self.all.analysis;
        let table = match literal.symbol {
            Symbol::Relation(Relation::Facts(table)) => table,
            Symbol::Relation(Relation::Atom(it)) if self.has(Axiom::OnlyMade(it)) => {
                match vocabulary.statics.get(&it) {
                    Some(table) => *table,
                    None if literal.positive => {
                        let first = initial.get(&Relation::Atom(it)).or(initial.get(&Relation::Held(it, true)));
                        let arguments = &literal.arguments[..vocabulary.atoms.domains(it).len()];
                        return among(arguments, first, self.all.made.get(&it).unwrap_or(&Made::default()), effort);
                    }
                    None => return Ok(Claim::constant(true)),
                }
            }
            _ => return Ok(Claim::constant(true)),
        };
        let facts = &vocabulary.facts[table];
        if literal.positive {
            return among(&literal.arguments, Some(facts), &Made::default(), effort);
        }
        Ok(Claim::constant(!constants(&literal.arguments).is_some_and(|tuple| facts.contains(&tuple))))
    }
}

fn constants(terms: &[Term]) -> Option<Vec<Value>> {
    terms.iter().map(Term::as_constant).gather()
}

/// What follows if the arguments are one of the facts, or are made.
fn among(arguments: &[Term], facts: Option<&Facts>, made: &Made, effort: &mut Effort) -> Budgeted<Claim> {
    let (tuple, mut families) = (constants(arguments), made.families.iter().cloned());
    if tuple.as_ref().is_some_and(|it| made.single.contains(it) || facts.is_some_and(|facts| facts.contains(it))) {
        return Ok(Claim::constant(true));
    }
    let listed = facts.into_iter().flat_map(Facts::tuples).chain(made.single.iter().cloned());
    let listed = listed.take(if tuple.is_none() { usize::MAX } else { 0 });
    let mut cases = Vec::new();
    for family in families.by_ref().chain(listed.map(|tuple| tuple.iter().map(|&it| numbers(it, it)).gather())) {
        effort.spend(1)?;
        let admits = |(term, values): (&Term, &Domain)| term.as_constant().is_none_or(|it| values.contains(it));
        if arguments.iter().zip(&family).all(admits) {
            cases.push(Translator::fit(arguments, family.iter()));
        }
        if cases.len() > MOST_CASES {
            return Ok(Claim::constant(true));
        }
    }
    Ok(Claim::Any(cases))
}
