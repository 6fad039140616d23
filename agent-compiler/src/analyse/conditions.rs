//! From formulas to conditions: `def`s unfolded, types tested, and `B` reduced to reading the belief base.

use super::Lowerer;
use super::vocabulary::{Definition, Question};
use crate::gather::Gather;
use crate::ids::IdVec;
use crate::logic::cond::{Cond, QuestionId, Relation};
use crate::logic::evaluate::{Assignment, World};
use crate::logic::facts::{tuple_at, tuple_count};
use crate::logic::fuel::{Budgeted, OverBudget};
use crate::logic::parts::{self, Leaf, Part};
use crate::logic::prop::Prop;
use crate::logic::variables::{Substitution, substitute, term_of, terms_of};
use crate::model::{Atom, Count, DefId, Formula, FormulaKind, PredicateId, PredicateKind, Program, Term, VariableId};
use crate::source::Span;
use std::collections::BTreeSet;

/// A `def` with more nodes than this, once unfolded, becomes a function.
const UNFOLDED_SIZE: u64 = 24;
/// What unfolding one node costs, in the budget's steps.
pub(super) const STEPS_PER_NODE: u64 = 20;

#[derive(Clone, Copy, Debug, Default)]
struct Summary {
    size: u64,
    uses_open: bool,
}

/// What the lowering keeps track of about `def`s and derived predicates.
#[derive(Default)]
pub(super) struct DefUses {
    defs: IdVec<DefId, Option<Summary>>,
    /// The derived predicate whose body is being lowered.
    pub inside: Option<PredicateId>,
    /// The derived predicates that something asks about with variables for arguments.
    pub searched: BTreeSet<PredicateId>,
    /// The outermost use of the `def` that is being unfolded.
    used_at: Option<Span>,
}

impl DefUses {
    pub fn new(program: &Program) -> Self {
        Self { defs: program.defs.ids().map(|_| None).collect(), ..Self::default() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    /// True or false of a state.
    Condition,
    /// A formula to reason about, so every `def` is unfolded.
    Pure,
}

impl Lowerer<'_> {
    pub(super) fn condition(&mut self, formula: &Formula) -> Cond {
        self.lower(formula, Reading::Condition, &mut Substitution::new())
    }

    pub(super) fn pure(&mut self, formula: &Formula, substitution: &mut Substitution) -> Cond {
        let size = self.summary(formula).size;
        match self.report.within_budget(formula.span, self.report.fuel.burn(size.saturating_mul(STEPS_PER_NODE))) {
            Some(()) => self.lower(formula, Reading::Pure, substitution),
            None => Cond::TRUE,
        }
    }

    /// No parts, past the budget.
    pub(super) fn split(&mut self, formula: Cond, is_uncertain: impl Fn(Relation) -> bool, span: Span) -> Vec<Part> {
        self.report.within_budget(span, parts::split(formula, &is_uncertain, &self.report.fuel)).unwrap_or_default()
    }

    pub(super) fn pure_parts(&mut self, formula: &Formula, is_uncertain: impl Fn(Relation) -> bool) -> Vec<Part> {
        let pure = self.pure(formula, &mut Substitution::new());
        self.split(pure, is_uncertain, formula.span)
    }

    /// Whether the budget allows copies of conditions with so many nodes together.
    pub(super) fn can_copy(&mut self, nodes: usize, span: Span) -> bool {
        self.report.within_budget(span, self.report.fuel.copy(nodes)).is_some()
    }

    /// `B(formula)`.
    pub(super) fn believes(&mut self, formula: &Formula) -> Cond {
        self.believes_with(formula, &mut Substitution::new())
    }

    pub(super) fn uses_open(&mut self, formula: &Formula) -> bool {
        self.summary(formula).uses_open
    }

    pub(super) fn is_open(&self, predicate: PredicateId) -> bool {
        self.program.predicates[predicate].kind == PredicateKind::Open
    }

    fn summary(&mut self, formula: &Formula) -> Summary {
        let own = match &formula.kind {
            FormulaKind::Atom(atom) => Summary { size: 1, uses_open: self.is_open(atom.predicate) },
            FormulaKind::Use(def, _) => self.def_summary(*def),
            _ => Summary { size: 1, uses_open: false },
        };
        formula.children().into_iter().fold(own, |sum, child| {
            let child = self.summary(child);
            Summary { size: sum.size.saturating_add(child.size), uses_open: sum.uses_open || child.uses_open }
        })
    }

    fn def_summary(&mut self, def: DefId) -> Summary {
        let summary = self.def_uses.defs[def].unwrap_or_else(|| self.summary(&self.program.defs[def].body));
        *self.def_uses.defs[def].insert(summary)
    }

    fn lower(&mut self, formula: &Formula, reading: Reading, substitution: &mut Substitution) -> Cond {
        let mut lower = |inner| self.lower(inner, reading, substitution);
        match &formula.kind {
            FormulaKind::Constant(value) => Cond::Const(*value),
            FormulaKind::Not(inner) => !lower(inner),
            FormulaKind::And(parts) => Cond::all(parts.iter().map(lower)),
            FormulaKind::Or(parts) => Cond::any(parts.iter().map(lower)),
            FormulaKind::Implies(left, right) => (!lower(left)).or(lower(right)),
            FormulaKind::Iff(left, right) => lower(left).iff(lower(right)),
            FormulaKind::Atom(atom) => self.atom(atom, formula.span, substitution),
            FormulaKind::Use(def, arguments) => {
                let outer = self.def_uses.used_at;
                self.def_uses.used_at = outer.or(Some(formula.span));
                let unfolded = self.use_of(*def, arguments, reading, substitution);
                self.def_uses.used_at = outer;
                unfolded
            }
            FormulaKind::Compare(comparison, left, right) => {
                let (variables, [left, right]) =
                    (&self.vocabulary.variables, [left, right].map(|it| substitute(it, substitution)));
                let compared = variables.compare(*comparison, &left, &right);
                Cond::all([variables.has_value(&left), variables.has_value(&right), compared])
            }
            FormulaKind::Counted(count, comparison) => {
                let total = self.vocabulary.variables.rename(&[count.total], substitution);
                let is_total = self.count(count, substitution);
                Cond::exists(&total, is_total.and(self.lower(comparison, reading, substitution)))
            }
            FormulaKind::Forall(variables, body) | FormulaKind::Exists(variables, body) => {
                let variables = self.vocabulary.variables.rename(variables, substitution);
                let quantify =
                    if matches!(formula.kind, FormulaKind::Forall(..)) { Cond::forall } else { Cond::exists };
                quantify(&variables, self.lower(body, reading, substitution))
            }
            // The rule adds the test of its note.
            FormulaKind::New(atom) => lower(atom),
            FormulaKind::Believes(inner) => self.believes_with(inner, substitution),
            FormulaKind::Goal(inner) => {
                self.is_wanted(inner, substitution).and(!self.believes_with(inner, substitution))
            }
        }
    }

    /// The count's variable has the right value.
    pub(super) fn count(&mut self, count: &Count, substitution: &mut Substitution) -> Cond {
        let variables = self.vocabulary.variables.rename(&count.variables, substitution);
        let body = self.lower(&count.condition, Reading::Condition, substitution);
        Cond::Count(variables, Box::new(body), substitute(&term_of(count.total), substitution))
    }

    /// `G(formula)`, but for its test that `formula` is not believed.
    pub(super) fn is_wanted(&mut self, formula: &Formula, substitution: &mut Substitution) -> Cond {
        let pure = self.pure(formula, substitution);
        self.some_goal_entails(pure, formula.span)
    }

    fn atom(&mut self, atom: &Atom, span: Span, substitution: &Substitution) -> Cond {
        let arguments: Vec<_> = atom.arguments.iter().map(|term| substitute(term, substitution)).gather();
        if let Some(&facts) = self.vocabulary.statics.get(&atom.predicate) {
            let fact = self.vocabulary.fact(facts, arguments);
            if let Cond::Const(_) = fact {
                self.wording.folded.insert((self.def_uses.used_at.unwrap_or(span), atom.predicate));
            }
            return fact;
        }
        if self.def_uses.inside != Some(atom.predicate) && arguments.iter().any(|term| term.as_constant().is_none()) {
            self.def_uses.searched.insert(atom.predicate);
        }
        let typed = self.vocabulary.variables.all_within(&arguments, self.vocabulary.atoms.domains(atom.predicate));
        typed.and(Cond::Holds(Relation::Atom(atom.predicate), arguments))
    }

    fn use_of(&mut self, id: DefId, arguments: &[Term], reading: Reading, substitution: &Substitution) -> Cond {
        let def = &self.program.defs[id];
        let (typed, mut inner) = self.bind(&def.parameters, arguments, substitution);
        if reading == Reading::Pure || self.def_summary(id).size <= UNFOLDED_SIZE {
            return typed.and(self.lower(&def.body, reading, &mut inner));
        }
        if !self.vocabulary.defs.contains_key(&id) {
            let body = self.condition(&def.body);
            self.vocabulary.defs.insert(id, Definition { parameters: def.parameters.clone(), body });
        }
        typed.and(Cond::Holds(Relation::Def(id), def.parameters.iter().map(|it| inner[it].clone()).gather()))
    }

    /// The test that `arguments` are within the parameters' types, and the substitution that passes them.
    pub(super) fn bind(
        &self,
        parameters: &[VariableId],
        arguments: &[Term],
        outer: &Substitution,
    ) -> (Cond, Substitution) {
        let variables = &self.vocabulary.variables;
        let arguments: Vec<_> = arguments.iter().map(|term| substitute(term, outer)).gather();
        (
            variables.all_within(&arguments, &variables.domains(parameters)),
            parameters.iter().copied().zip(arguments).gather(),
        )
    }

    /// The belief base is consistent and settles every closed atom, so those only guard what is asked of the open ones.
    fn believes_with(&mut self, formula: &Formula, substitution: &mut Substitution) -> Cond {
        if !self.uses_open(formula) {
            return self.lower(formula, Reading::Condition, substitution);
        }
        let is_open = is_open_atom(self.program);
        let pure = self.pure(formula, substitution);
        let parts = self.split(pure, is_open, formula.span);
        parts::join(&parts, |leaf| match leaf {
            Leaf::False => Cond::FALSE,
            Leaf::Literal { predicate, arguments, positive } => {
                self.vocabulary.believed_literal(*predicate, arguments, *positive)
            }
            Leaf::Disjunction(either) => {
                let is_tied = |relation| matches!(relation, Relation::Atom(it) if self.vocabulary.tied.contains(&it));
                if either.is_unipolar(is_open) && !either.reads(is_tied) {
                    return worst_case(either, is_open, |predicate, arguments, positive| {
                        self.vocabulary.believed_literal(predicate, arguments, positive)
                    });
                }
                let (question, arguments) = self.ask(either.clone(), true, formula.span);
                Cond::Holds(Relation::Believed(question), arguments)
            }
        })
    }

    /// Returns the question, and the arguments that pick this instance of it.
    pub(super) fn ask(&mut self, formula: Cond, of_beliefs: bool, span: Span) -> (QuestionId, Vec<Term>) {
        let variables: Vec<_> = formula.free_variables().into_iter().gather();
        let arguments = terms_of(&variables);
        (
            self.vocabulary.questions.push(Question { variables, formula, of_beliefs, span, cases: Vec::new() }),
            arguments,
        )
    }

    /// The instances of a pure formula, in the order of their variables' values.
    pub(super) fn instances(&self, variables: &[VariableId], formula: &Cond) -> Budgeted<Vec<Prop>> {
        let domains = self.vocabulary.variables.domains(variables);
        if tuple_count(&domains) > self.most_instances {
            return Err(OverBudget::Instances);
        }
        let known = self.vocabulary.known(&self.report.fuel);
        let ground = |rank| {
            known.ground(
                &self.vocabulary.atoms,
                formula,
                true,
                &mut Assignment::of(variables, &tuple_at(&domains, rank)),
            )
        };
        (0..tuple_count(&domains)).map(ground).gather()
    }
}

/// A formula in which no atom has both signs follows from some literals exactly if it is true when every atom that they
/// leave open takes the unfavourable value. `known` tells whether a literal is among them.
pub(super) fn worst_case(
    formula: &Cond,
    is_uncertain: impl Fn(Relation) -> bool,
    mut known: impl FnMut(PredicateId, &[Term], bool) -> Cond,
) -> Cond {
    formula.rewrite(true, &mut |part, positive| match part {
        Cond::Holds(relation @ Relation::Atom(predicate), arguments) if is_uncertain(*relation) => {
            Some(known(*predicate, arguments, positive).signed(positive))
        }
        _ => None,
    })
}

pub(super) fn is_atom(relation: Relation) -> bool {
    matches!(relation, Relation::Atom(_))
}

pub(super) fn is_open_atom(program: &Program) -> impl Fn(Relation) -> bool + Copy {
    |relation| matches!(relation, Relation::Atom(it) if program.predicates[it].kind == PredicateKind::Open)
}
