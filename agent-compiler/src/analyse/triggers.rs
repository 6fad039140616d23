//! `new`: a condition on a rule's notes, and the writes that keep those.
//!
//! Invariant: each atom of a note is true of the predicate that it is about. So `new p` needs only the note read.
//! With `rule r: new p`, the effect `+p` also adds `r`'s note if `p` was false, `-p` removes it, and so does firing `r`.

use super::{Effects, Initial, Lowerer, Rule, Vocabulary, Write};
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::facts::{Facts, tuple_at, tuple_count};
use crate::logic::variables::{Variables, all_numeric, number, term_of, terms_of};
use crate::model::{Comparison, Note, NotedLane, PredicateId, Program, RuleId, Term};
use crate::source::Span;

/// One `new p(..)` of a rule.
#[derive(Clone, Debug)]
pub struct Trigger {
    pub note: PredicateId,
    /// The note's own.
    pub arguments: Vec<Term>,
    /// `p(..)`, without a test of the arguments' types.
    pub atom: Cond,
}

impl Trigger {
    pub fn is_new(&self) -> Cond {
        Cond::Holds(Relation::Atom(self.note), self.arguments.clone())
    }
}

/// What a rule's transition does first.
pub(super) fn noting(triggers: &[Trigger]) -> Effects {
    let write = |it: &Trigger| Write::always(false, Relation::Atom(it.note), it.arguments.clone());
    Effects::plain(triggers.iter().map(write).gather(), Cond::TRUE)
}

impl Rule {
    /// Leaves out of the search the atoms that its notes imply.
    pub(super) fn trust_notes(&mut self) {
        let parts = self.applies.conjuncts();
        let is_implied = |part: &Cond| self.triggers.iter().any(|it| it.atom == *part && parts.contains(&it.is_new()));
        if !self.triggers.is_empty() {
            self.applies = Cond::all(parts.iter().filter(|part| !is_implied(part)).cloned().gather::<Vec<_>>());
        }
    }
}

/// The writes to `note` that go with a write of its predicate, as far as that changes an atom.
pub fn note_writes(program: &Program, variables: &Variables, note: &Note, write: &Write) -> Vec<Write> {
    let fixed = write.arguments.iter().zip(&note.constants);
    let mut agreements: Vec<_> =
        fixed.filter_map(|(term, it)| Some(variables.compare(Comparison::Equal, term, &number((*it)?)))).gather();
    let own = |adds, agrees: Cond| Write {
        variables: [&write.variables[..], &note.lanes_apart()].concat(),
        guard: write.guard.clone().and(agrees),
        adds,
        relation: Relation::Atom(note.predicate),
        arguments: [terms_of(&note.lanes_apart()), note.own_arguments(&write.arguments)].concat(),
    };
    let mut writes = vec![own(write.adds, Cond::all(agreements.clone()))];
    // The note lacks the last argument, so another value does not take its place by itself.
    let is_displaced = write.predicate().is_some_and(|it| program.predicates[it].one && write.adds);
    if let Some(is_same) = agreements.pop().filter(|_| is_displaced && !program.predicates[note.predicate].one) {
        writes.push(own(false, Cond::all(agreements).and(!is_same)));
    }
    writes.retain(|write| write.guard != Cond::FALSE);
    writes
}

/// First beliefs are new.
pub(super) fn first_notes(program: &Program, vocabulary: &Vocabulary, initial: &mut Initial) {
    for (&of, notes) in &program.notes {
        let facts = vocabulary.statics.get(&of).map(|&it| &vocabulary.facts[it]);
        let tuples: Vec<_> = facts.or(initial.get(&Relation::Atom(of))).into_iter().flat_map(Facts::tuples).gather();
        for note in notes.iter().filter(|_| !tuples.is_empty()) {
            let relation = Relation::Atom(note.predicate);
            let facts = initial.entry(relation).or_insert_with(|| Facts::new(vocabulary.domains(relation)));
            let lanes = vocabulary.variables.domains(&note.lanes_apart());
            for tuple in &tuples {
                if tuple.iter().zip(&note.constants).all(|(&value, constant)| constant.is_none_or(|it| it == value)) {
                    for lane in 0..tuple_count(&lanes) {
                        facts.insert(&[tuple_at(&lanes, lane), note.own_arguments(tuple)].concat());
                    }
                }
            }
        }
    }
}

impl Write {
    pub fn is_of_note(&self, vocabulary: &Vocabulary) -> bool {
        self.predicate().is_some_and(|it| vocabulary.notes.contains(&it))
    }
}

impl Lowerer<'_> {
    /// For a rule whose condition has been worded.
    pub(super) fn triggers(&mut self, rule: RuleId) -> Vec<Trigger> {
        let (program, mut triggers) = (self.program, Vec::new());
        let condition = &program.rules[rule].condition;
        for (part, atom) in condition.conjuncts().into_iter().filter_map(|it| Some((it, it.trigger()?))) {
            let notes = program.notes_of(atom.predicate);
            let Ok(at) = notes.binary_search_by_key(&rule, |note| note.rule) else { continue };
            let arguments = all_numeric(&atom.arguments);
            let typed = self.vocabulary.variables.all_within(&arguments, self.vocabulary.atoms.domains(atom.predicate));
            let parameters = notes[at].lane.iter().zip(&program.rules[rule].variables);
            let apart = parameters.filter(|(it, _)| matches!(it, NotedLane::Apart(_))).map(|(_, &it)| term_of(it));
            let own = apart.chain(notes[at].own_arguments(&arguments)).gather();
            let atom = self.vocabulary.is_true(atom.predicate, arguments);
            let trigger = Trigger { note: notes[at].predicate, arguments: own, atom };
            self.wording.add_news(condition.span, part.span, typed.and(trigger.is_new()));
            triggers.push(trigger);
        }
        triggers
    }

    /// What an event adds `is_news` even if it was true.
    pub(super) fn keep_notes(&mut self, effects: &mut Effects, is_news: bool, span: Span) {
        let (program, mut writes) = (self.program, Vec::new());
        let removed: Vec<_> = effects.writes.iter().filter(|it| !it.adds).map(|it| it.relation).gather();
        for write in &effects.writes {
            let notes = if let Relation::Atom(it) = write.relation { program.notes_of(it) } else { &[] };
            let was_false = || !Cond::Holds(write.relation, write.arguments.clone());
            // An atom that is removed and added at once stays as new as it was.
            let may_return = !notes.is_empty() && removed.contains(&write.relation);
            for mut own in notes
                .iter()
                .flat_map(|it| note_writes(program, &self.vocabulary.variables, it, write))
                .gather::<Vec<_>>()
            {
                if own.adds && !is_news {
                    let was_new = Cond::Holds(own.relation, own.arguments.clone()).and(Cond::Const(may_return));
                    own.guard = own.guard.and(was_false().or(was_new));
                }
                if !self.can_copy(own.guard.size(), span) {
                    return;
                }
                writes.push(own);
            }
        }
        effects.writes.extend(writes);
    }
}
