//! What mistakes leave unknown about the first beliefs. A law or a goal gets an error only if it would whatever way
//! they are mended.

use std::collections::BTreeSet;

use super::Vocabulary;
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::model::{PredicateId, PredicateKind, Program};

#[derive(Default)]
pub(super) struct Taint {
    /// More of their atoms may be meant to be believed.
    incomplete: BTreeSet<PredicateId>,
    /// Even those that are stated may be the mistake.
    pub disputed: BTreeSet<PredicateId>,
}

impl Taint {
    /// `errors` are those found in the `believe` items. None if they touch the static facts, which conditions have
    /// folded in.
    pub fn new(program: &Program, errors: &[Diagnostic]) -> Option<Self> {
        let faults: BTreeSet<u32> = errors.iter().map(|error| error.span.first).gather();
        let parts = program.beliefs.iter().flat_map(|belief| belief.formula.conjuncts());
        let disputed =
            program.predicates_in(parts.filter(|part| faults.range(part.span.first..=part.span.last).next().is_some()));
        if disputed.iter().any(|id| program.predicates[*id].kind == PredicateKind::Static) {
            return None;
        }
        let mut taint = Self { incomplete: program.incomplete.clone(), disputed };
        if !taint.is_empty() {
            for (id, predicate) in program.predicates.iter() {
                if let PredicateKind::Derived(def) = predicate.kind
                    && taint.affects(program.predicates_in([&program.defs[def].body]))
                {
                    taint.disputed.insert(id);
                }
            }
        }
        Some(taint)
    }

    fn is_empty(&self) -> bool {
        self.incomplete.is_empty() && self.disputed.is_empty()
    }

    fn affects(&self, predicates: BTreeSet<PredicateId>) -> bool {
        predicates.into_iter().any(|id| !self.trust_atom(id, false))
    }

    /// Whether an atom of `predicate` is certain to be as it is: stated, or not.
    pub fn trust_atom(&self, predicate: PredicateId, is_stated: bool) -> bool {
        !self.disputed.contains(&predicate) && (is_stated || !self.incomplete.contains(&predicate))
    }

    /// Whether `cond`, found to have `value`, is certain to have it: it rests on no absence that is in doubt.
    pub fn trust(&self, cond: &Cond, value: bool, vocabulary: &Vocabulary) -> bool {
        if self.is_empty() {
            return true;
        }
        let mut reads = BTreeSet::new();
        cond.visit_signed(value, &mut |relation, sign| _ = reads.insert((relation, sign)));
        reads.into_iter().all(|(relation, sign)| match relation {
            Relation::Atom(id) | Relation::Held(id, _) | Relation::Implied(id, _) => self.trust_atom(id, sign),
            _ => !self.affects(vocabulary.inputs_of(relation)),
        })
    }
}
