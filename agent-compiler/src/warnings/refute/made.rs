//! The atoms that the program itself, or an input of it, may make true.

use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

use crate::analyse::{Analysis, ShapeKind, Write};
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::{Substitution, substitute};
use crate::model::{Domain, PredicateId, Term, Value};

/// Those of one predicate, besides its first beliefs.
#[derive(Default)]
pub struct Made {
    pub single: BTreeSet<Vec<Value>>,
    /// A set of values for each argument.
    pub families: Vec<Vec<Domain>>,
}

pub fn made_by(analysis: &Analysis) -> FxHashMap<PredicateId, Made> {
    let (mut makers, no_fields) = (Makers { analysis, made: FxHashMap::default() }, Substitution::new());
    for operation in analysis.actions.values().chain(analysis.events.values()) {
        makers.writes(&operation.effects.writes, &no_fields);
    }
    for site in &analysis.wording.sites {
        let shape = &analysis.shapes[site.step.shape];
        let fields = shape.variables().into_iter().zip(site.step.fields.iter().cloned()).gather();
        match &shape.kind {
            ShapeKind::Update(effects) => makers.writes(&effects.writes, &fields),
            // A goal that is dropped is a note of the agent to itself, and need never come true.
            ShapeKind::Drop(_) => {
                analysis.wording.goal(shape.span).into_iter().for_each(|it| makers.affirmed(it, &fields, |_| true));
            }
            _ => {}
        }
    }
    for &input in &analysis.vocabulary.owned_by_world {
        makers.made.entry(input).or_default().families.push(analysis.vocabulary.atoms.domains(input).to_vec());
    }
    // A law can entail an open atom, but only constrains a closed one.
    for formula in &analysis.vocabulary.ties {
        makers.affirmed(formula, &no_fields, |predicate| analysis.vocabulary.is_open(predicate));
    }
    makers.made
}

struct Makers<'a> {
    analysis: &'a Analysis,
    made: FxHashMap<PredicateId, Made>,
}

impl Makers<'_> {
    fn writes(&mut self, writes: &[Write], fields: &Substitution) {
        for write in writes.iter().filter(|write| write.adds) {
            if let Relation::Atom(predicate) | Relation::Held(predicate, true) = write.relation {
                self.atom(predicate, &write.arguments, fields);
            }
        }
    }

    /// A consistent formula can entail only the atoms that it does not merely deny.
    fn affirmed(&mut self, formula: &Cond, fields: &Substitution, counts: impl Fn(PredicateId) -> bool) {
        formula.visit_atoms(true, &mut |relation, arguments, positive| match relation {
            Relation::Atom(predicate) if positive && counts(predicate) => self.atom(predicate, arguments, fields),
            _ => {}
        });
    }

    fn atom(&mut self, predicate: PredicateId, arguments: &[Term], fields: &Substitution) {
        let arguments: Vec<Term> = arguments.iter().map(|term| substitute(term, fields)).gather();
        let (made, variables) = (self.made.entry(predicate).or_default(), &self.analysis.vocabulary.variables);
        match arguments.iter().map(Term::as_constant).gather() {
            Some(tuple) => _ = made.single.insert(tuple),
            None => made.families.push(arguments.iter().map(|term| variables.range_of(term)).gather()),
        }
    }
}
