//! The `believe` items: first the static facts, which everything else reads, then the other first beliefs.

use super::conditions::is_atom;
use super::effects::{Draft, Scope, Target};
use super::outer_parts::OuterPart;
use super::{Lowerer, Write};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::logic::atoms::call_text;
use crate::logic::cond::{Cond, Relation};
use crate::logic::evaluate::{Assignment, World};
use crate::logic::facts::Facts;
use crate::logic::parts::Leaf;
use crate::model::{PredicateId, PredicateKind, Value};
use crate::source::Span;
use std::collections::BTreeMap;

/// The tuples of each relation of the belief base.
pub type Tuples = BTreeMap<Relation, Facts>;

/// A closed or open literal that a `believe` item denies.
struct Denial {
    relation: Relation,
    tuple: Vec<Value>,
    span: Span,
}

impl Lowerer<'_> {
    pub(super) fn first_beliefs(&mut self) -> Tuples {
        let program = self.program;
        let settled = self.static_facts();
        self.find_tied_predicates();
        let (mut tuples, mut denials) = (Tuples::new(), Vec::new());
        let parts: Vec<_> = program.beliefs.iter().flat_map(|it| self.outer_parts(&it.formula)).gather();
        for (part, _) in parts.into_iter().zip(settled).filter(|(_, settled)| !settled) {
            let mut draft = Draft::default();
            self.draft_part(
                part.formula,
                Target::Believe,
                &Scope::EVERYWHERE.inside(&part.variables, Cond::TRUE),
                part.span,
                &mut draft,
            );
            let possible = self
                .vocabulary
                .known(&self.report.fuel)
                .evaluate(&Cond::all(draft.requirements), &mut Assignment::default());
            if self.report.within_budget(part.span, possible) == Some(false) {
                let help = "it contradicts itself, a static fact, or the types of its arguments";
                self.report.errors.push(
                    Diagnostic::error(part.span, "the first beliefs are inconsistent: this can never be true")
                        .help(help),
                );
                continue;
            }
            for write in &draft.writes {
                for tuple in self.tuples_of(write, part.span) {
                    if write.adds {
                        self.add_first_belief(&mut tuples, write.relation, &tuple, part.span);
                    } else {
                        denials.push(Denial { relation: write.relation, tuple, span: part.span });
                    }
                }
            }
        }
        if let Some(identity) = program.identity() {
            let first = [program.variables[identity.in_starts].domain.low()];
            self.add_first_belief(&mut tuples, Relation::Atom(identity.predicate), &first, program.module.span);
        }
        self.report_contradictions(&tuples, denials);
        self.sentences.list.iter_mut().for_each(|sentence| sentence.is_first_belief = true);
        tuples
    }

    /// Returns, for each outer part of the `believe` items, whether it says nothing but static facts.
    fn static_facts(&mut self) -> Vec<bool> {
        let program = self.program;
        let is_static = |predicate| program.predicates[predicate].kind == PredicateKind::Static;
        let parts: Vec<OuterPart> = program.beliefs.iter().flat_map(|it| self.outer_parts(&it.formula)).gather();
        let (mut tuples, mut settled) = (Tuples::new(), Vec::new());
        for outer in parts {
            let mut only_facts = true;
            for part in self.split(outer.formula, is_atom, outer.span) {
                match part.leaf {
                    Leaf::Literal { predicate, arguments, positive: true } if is_static(predicate) => {
                        let variables = [&outer.variables[..], &part.variables].concat();
                        let write = Write {
                            variables,
                            guard: part.guard,
                            adds: true,
                            relation: Relation::Atom(predicate),
                            arguments,
                        };
                        for tuple in self.tuples_of(&write, outer.span) {
                            self.add_first_belief(&mut tuples, write.relation, &tuple, outer.span);
                        }
                    }
                    _ => only_facts = false,
                }
            }
            settled.push(only_facts);
        }
        for predicate in program.predicates.ids().filter(|&it| is_static(it)) {
            let none = || Facts::new(self.vocabulary.atoms.domains(predicate).to_vec());
            let facts = tuples.remove(&Relation::Atom(predicate)).unwrap_or_else(none);
            self.vocabulary.statics.insert(predicate, self.vocabulary.facts.push(facts));
        }
        settled
    }

    fn tuples_of(&mut self, write: &Write, span: Span) -> Vec<Vec<Value>> {
        let known = self.vocabulary.known(&self.report.fuel);
        let tuples = known.collect(&write.variables, &write.guard, &write.arguments, &mut Assignment::default());
        self.report.within_budget(span, tuples).unwrap_or_default()
    }

    fn add_first_belief(&mut self, tuples: &mut Tuples, relation: Relation, tuple: &[Value], span: Span) {
        // More sentences are found later, so their relation gets all the room that it could need.
        let domains = || {
            if relation == Relation::Sentence {
                vec![super::vocabulary::indexes(u32::MAX as usize)]
            } else {
                self.vocabulary.domains(relation)
            }
        };
        let facts = tuples.entry(relation).or_insert_with(|| Facts::new(domains()));
        if let Relation::Atom(predicate) = relation
            && self.program.predicates[predicate].one
            && let [keys @ .., value] = tuple
            && let Some(&rival) = facts.row(keys.len(), &mut tuple.to_vec()).iter().find(|&it| it != value)
        {
            let [first, second] = [&[keys, &[rival]].concat(), tuple].map(|tuple| self.atom_text(predicate, tuple));
            let message =
                format!("the first beliefs are inconsistent: `{first}` and `{second}` give a `one` place two values");
            if self.report.errors.last().is_none_or(|last| last.span != span) {
                self.report.errors.push(
                    Diagnostic::error(span, message).help("believe one of them, or remove `one` from the declaration"),
                );
            }
            return;
        }
        facts.insert(tuple);
    }

    fn report_contradictions(&mut self, tuples: &Tuples, denials: Vec<Denial>) {
        let mut reported = Vec::new();
        for Denial { relation, tuple, span } in denials {
            if let Relation::Atom(predicate) | Relation::Held(predicate, true) = relation
                && reported.last() != Some(&span)
                && tuples.get(&relation).is_some_and(|facts| facts.contains(&tuple))
            {
                reported.push(span);
                let atom = self.atom_text(predicate, &tuple);
                let message = format!("the first beliefs are inconsistent: they hold both `{atom}` and `!{atom}`");
                self.report.errors.push(Diagnostic::error(span, message).help("remove one of the two"));
            }
        }
    }

    fn atom_text(&self, predicate: PredicateId, tuple: &[Value]) -> String {
        call_text(
            self.program,
            &self.program.predicates[predicate].item.name.text,
            self.vocabulary.atoms.domains(predicate),
            tuple,
        )
    }
}
