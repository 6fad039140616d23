//! The writes for one part of a formula: its literals, or the number of the sentence or goal that it is.

use super::Lowerer;
use super::conditions::is_atom;
use super::effects::{Draft, Scope, Target};
use super::proofs::is_for_proof;
use super::vocabulary::indexes;
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::logic::atoms::GroundAtom;
use crate::logic::cond::{Cond, Relation};
use crate::logic::facts::{Facts, tuple_at};
use crate::logic::meaning::Meaning;
use crate::logic::parts::{self, Leaf, Part};
use crate::logic::prop::Prop;
use crate::logic::variables::{Substitution, number, terms_of};
use crate::model::{Domain, Formula, PredicateId, PredicateKind, Term, Value, VariableId};
use crate::source::Span;
use dribble_agent_runtime::private::AtomLiteral;
use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub(super) struct Sentence {
    /// Its place among the meanings.
    pub meaning: usize,
    pub span: Span,
    pub is_first_belief: bool,
    pub can_be_added: bool,
    pub can_be_removed: bool,
}

impl Sentence {
    pub fn is_permanent(&self) -> bool {
        self.is_first_belief && !self.can_be_removed
    }
}

#[derive(Default)]
pub(super) struct Sentences {
    pub list: Vec<Sentence>,
    pub by_meaning: BTreeMap<usize, usize>,
}

/// For each instance of a formula, the literals that it entails, as facts over its variables and their arguments.
#[derive(Default)]
pub(super) struct LiteralFacts(pub BTreeMap<(PredicateId, bool), Facts>);

impl Lowerer<'_> {
    /// A part that is written as guarded literals needs no table. Any other is looked up by its variables' values.
    pub(super) fn draft_part(&mut self, formula: Cond, target: Target, scope: &Scope, span: Span, draft: &mut Draft) {
        let first = draft.writes.len();
        let parts = self.split(formula.clone(), is_atom, span);
        if parts::are_literals(&parts) && (target == Target::Adopt || formula.is_unipolar(is_atom)) {
            // An inconsistent part, such as an atom outside its types, was never believed: there is nothing to remove.
            let is_consistent = |leaf: &Leaf| Cond::Const(target != Target::Retract || !matches!(leaf, Leaf::False));
            let consistent = parts::join(&parts, is_consistent);
            let consistent = self.vocabulary.variables.instantiate(&consistent, &mut Substitution::new());
            if !self.can_copy(parts.len() * (scope.guard.size() + consistent.size()), span) {
                return;
            }
            for Part { variables, guard, leaf } in parts {
                let scope = scope.inside(&variables, guard.and(consistent.clone()));
                match leaf {
                    Leaf::Literal { predicate, arguments, positive } => {
                        self.write_part_literal(predicate, arguments, positive, target, scope, span, draft)
                    }
                    _ if target == Target::Retract => {}
                    _ => draft.require(&scope, Cond::FALSE),
                }
            }
        } else {
            self.draft_instances(&formula, target, scope, span, draft);
        }
        for write in &draft.writes[first..] {
            let is_derived = |it| matches!(self.program.predicates[it].kind, PredicateKind::Derived(_));
            self.vocabulary.adopts_derived |= matches!(write.relation, Relation::GoalLiteral(it, _) if is_derived(it));
        }
    }

    #[expect(clippy::too_many_arguments, reason = "a literal, and where it goes")]
    fn write_part_literal(
        &mut self,
        id: PredicateId,
        arguments: Vec<Term>,
        positive: bool,
        target: Target,
        scope: Scope,
        span: Span,
        draft: &mut Draft,
    ) {
        let predicate = &self.program.predicates[id];
        if predicate.kind != PredicateKind::Closed || target != Target::Retract || positive {
            self.write_literal(id, arguments, positive, target, scope, draft);
        } else if !is_for_proof(self.program) {
            let name = &predicate.item.name.text;
            let message = format!("`{name}` is closed, so there is no belief `!{name}` to remove");
            let help = format!("make it true with `+{name}`, or declare it with `open pred`");
            self.report.errors.push(Diagnostic::error(span, message).help(help));
        }
    }

    fn draft_instances(&mut self, formula: &Cond, target: Target, scope: &Scope, span: Span, draft: &mut Draft) {
        let variables: Vec<_> = formula.free_variables().into_iter().gather();
        let Some(meanings) = self.meanings_of(&variables, formula, span) else { return };
        let domains = self.vocabulary.variables.domains(&variables);
        let (mut inconsistent, mut literals, mut numbered) =
            (Facts::new(domains.clone()), LiteralFacts::default(), Vec::new());
        for (rank, meaning) in meanings.iter().enumerate() {
            let tuple = tuple_at(&domains, rank as u64);
            if target == Target::Adopt || matches!(meaning, Meaning::Literals(_)) {
                self.note_literals(&mut literals, &domains, &tuple, self.meanings.literals(meaning));
            }
            match *meaning {
                Meaning::Inconsistent => _ = inconsistent.insert_rank(rank as u64),
                Meaning::Literals(_) => {}
                Meaning::Other(other) if target == Target::Adopt => {
                    numbered.push([tuple, vec![self.class_of(other, span) as Value]].concat())
                }
                Meaning::Other(other) => match self.sentence_of(other, target, span) {
                    Some(sentence) => numbered.push([tuple, vec![sentence as Value]].concat()),
                    None => return,
                },
            }
        }
        if target != Target::Retract {
            let inconsistent = self.vocabulary.facts.push(inconsistent);
            draft.require(scope, !self.vocabulary.fact(inconsistent, terms_of(&variables)));
        }
        for ((predicate, positive), facts) in literals.0 {
            for (scope, arguments) in self.each_row(facts, &variables, scope, span) {
                self.write_part_literal(predicate, arguments, positive, target, scope, span, draft);
            }
        }
        let relation = if target == Target::Adopt { Relation::GoalClass } else { Relation::Sentence };
        let count = numbered.iter().filter_map(|tuple| tuple.last()).max().map_or(0, |&last| last as usize + 1);
        let mut facts = Facts::new([domains, vec![indexes(count)]].concat());
        numbered.iter().for_each(|tuple| _ = facts.insert(tuple));
        for (scope, arguments) in self.each_row(facts, &variables, scope, span) {
            draft.write(scope, target != Target::Retract, relation, arguments);
        }
    }

    /// The scopes in which the returned terms are the rest of a fact that starts with `variables`.
    fn each_row(
        &mut self,
        facts: Facts,
        variables: &[VariableId],
        scope: &Scope,
        span: Span,
    ) -> Vec<(Scope, Vec<Term>)> {
        if !self.can_copy(if variables.is_empty() { facts.len() } else { 1 } * scope.guard.size(), span) {
            return Vec::new();
        }
        if variables.is_empty() {
            return facts.tuples().map(|tuple| (scope.clone(), tuple.into_iter().map(number).gather())).gather();
        }
        let rest = self.vocabulary.variables.fresh_for(&facts.domains[variables.len()..]);
        let facts = self.vocabulary.facts.push(facts);
        vec![(
            scope.inside(&rest, self.vocabulary.fact(facts, terms_of(&[variables, &rest].concat()))),
            terms_of(&rest),
        )]
    }

    pub(super) fn meanings_of(&mut self, variables: &[VariableId], formula: &Cond, span: Span) -> Option<Vec<Meaning>> {
        let instances = self.instances(variables, formula);
        let meanings = instances
            .and_then(|props| props.into_iter().map(|prop| self.meanings.of(prop, &self.report.fuel)).gather());
        self.report.within_budget(span, meanings)
    }

    pub(super) fn meanings_as_written(&mut self, variables: &[VariableId], formula: &Formula) -> Option<Vec<Meaning>> {
        let pure = self.pure(formula, &mut Substitution::new());
        self.meanings_of(variables, &pure, formula.span)
    }

    /// A ground formula as a user would write it.
    pub(super) fn text_of(&self, formula: &Prop) -> String {
        formula.text(&|atom| self.vocabulary.atoms.text(self.program, atom))
    }

    pub(super) fn note_literals(
        &self,
        facts: &mut LiteralFacts,
        domains: &[Domain],
        tuple: &[Value],
        literals: &[AtomLiteral],
    ) {
        let atoms = &self.vocabulary.atoms;
        for literal in literals {
            if let GroundAtom::Atom(predicate, arguments) = atoms.decode(literal.atom()) {
                let empty = || Facts::new([domains, atoms.domains(predicate)].concat());
                facts
                    .0
                    .entry((predicate, literal.is_positive()))
                    .or_insert_with(empty)
                    .insert(&[tuple, &arguments].concat());
            }
        }
    }

    fn sentence_of(&mut self, meaning: usize, target: Target, span: Span) -> Option<usize> {
        let atoms = &self.vocabulary.atoms;
        if let Some(&closed) = self.meanings.other(meaning).atoms.iter().find(|&&atom| !atoms.is_open(atom))
            && !is_for_proof(self.program)
        {
            let closed = atoms.text(self.program, closed);
            let message = format!(
                "this is not a conjunction of literals, so it is a sentence, and a sentence cannot depend on the closed atom `{closed}`"
            );
            let help = "declare the predicate with `open pred`, or state the formula as a `law`";
            self.report.errors.push(Diagnostic::error(span, message).help(help));
            return None;
        }
        let Sentences { list, by_meaning } = &mut self.sentences;
        let index = *by_meaning.entry(meaning).or_insert_with(|| {
            list.push(Sentence { meaning, span, is_first_belief: false, can_be_added: false, can_be_removed: false });
            list.len() - 1
        });
        list[index].can_be_added |= target == Target::Believe;
        list[index].can_be_removed |= target == Target::Retract;
        self.vocabulary.sentence_count = list.len();
        Some(index)
    }
}
