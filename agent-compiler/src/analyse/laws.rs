//! Laws and sentences, and the questions that need them.

use super::conditions::{is_atom, is_open_atom};
use super::{Laws, Lowerer};
use crate::gather::Gather;
use crate::logic::atoms::GroundAtom;
use crate::logic::cond::{Cond, Relation};
use crate::logic::fuel::Budgeted;
use crate::logic::parts::{self, Leaf};
use crate::logic::prop::Prop;
use crate::logic::theory::{Axiom, Theory};
use crate::logic::variables::Substitution;
use crate::logic::written::{all_steps, believed_formulas};
use crate::model::{Formula, PredicateId};
use crate::source::Span;
use std::collections::BTreeSet;

#[derive(Clone, Debug)]
pub struct ClosedLaw {
    pub holds: Cond,
    pub inputs: BTreeSet<PredicateId>,
    pub span: Span,
}

impl Lowerer<'_> {
    /// `B` of an open predicate that no law or sentence mentions needs no logic, so those are told apart first.
    pub(super) fn find_tied_predicates(&mut self) {
        let program = self.program;
        let mut formulas = Vec::new();
        for law in &program.laws {
            if self.uses_open(&law.formula) {
                formulas.push(self.pure(&law.formula, &mut Substitution::new()));
            }
        }
        for formula in believed_formulas(program, &all_steps(program)) {
            if self.uses_open(formula) {
                for part in self.outer_parts(formula) {
                    if !parts::are_literals(&self.split(part.formula.clone(), is_atom, part.span)) {
                        formulas.push(part.formula);
                    }
                }
            }
        }
        let inputs: Vec<_> = formulas.iter().flat_map(|formula| self.vocabulary.inputs(formula)).gather();
        self.vocabulary.tied = inputs.into_iter().filter(|&predicate| self.is_open(predicate)).gather();
        self.vocabulary.ties = formulas;
    }

    pub(super) fn laws(&mut self) -> Laws {
        let (mut laws, mut axioms) = (Laws::default(), Vec::new());
        for law in &self.program.laws {
            let span = law.formula.span;
            let (holds, open) = self.split_law(&law.formula);
            let inputs = self.vocabulary.inputs(&holds);
            laws.constrained.extend(&inputs);
            laws.in_theory.extend(self.vocabulary.inputs(&open));
            laws.closed.push(ClosedLaw { holds, inputs, span });
            let ground = self.report.within_budget(span, self.instances(&[], &open)).into_iter().flatten();
            axioms.extend(ground.flat_map(Prop::into_conjuncts).map(|prop| Axiom { prop, span }));
            laws.open.push(open);
        }
        let atoms = &self.vocabulary.atoms;
        for (index, sentence) in self.sentences.list.iter().enumerate().filter(|(_, it)| it.can_be_added) {
            let meaning = self.meanings.other(sentence.meaning);
            let held = if sentence.is_permanent() { Prop::TRUE } else { Prop::atom(atoms.sentence(index)) };
            // An atom that it mentions without depending on it may be closed, and must not join a group.
            axioms.push(Axiom { prop: (!held).or(meaning.essence()), span: sentence.span });
            let predicate_of =
                |&atom| if let GroundAtom::Atom(predicate, _) = atoms.decode(atom) { Some(predicate) } else { None };
            laws.in_theory.extend(meaning.atoms.iter().filter_map(predicate_of));
        }
        laws.constrained.extend(&laws.in_theory);
        match Theory::new(axioms, atoms, &self.report.fuel) {
            Ok(theory) => laws.theory = theory,
            Err(large) => _ = self.report.within_budget::<()>(large.span, Err(large.cause)),
        }
        laws
    }

    /// The condition on closed atoms alone, and the pure formula that is left.
    fn split_law(&mut self, law: &Formula) -> (Cond, Cond) {
        if !self.uses_open(law) {
            return (self.condition(law), Cond::TRUE);
        }
        let parts = self.pure_parts(law, is_open_atom(self.program));
        let open = parts::join(&parts, |leaf| match leaf {
            Leaf::False => Cond::TRUE,
            Leaf::Literal { predicate, arguments, positive } => {
                Cond::Holds(Relation::Atom(*predicate), arguments.clone()).signed(*positive)
            }
            Leaf::Disjunction(either) => either.clone(),
        });
        (parts::join(&parts, |leaf| Cond::Const(!matches!(leaf, Leaf::False))), open)
    }

    pub(super) fn answer_questions(&mut self, theory: &mut Theory) {
        for id in self.vocabulary.questions.ids() {
            let question = &self.vocabulary.questions[id];
            if !question.cases.is_empty() {
                continue;
            }
            let cases: Budgeted<_> = self.instances(&question.variables, &question.formula).and_then(|props| {
                props.into_iter().map(|prop| theory.cases(prop, question.of_beliefs, &self.report.fuel)).gather()
            });
            self.vocabulary.questions[id].cases = self.report.within_budget(question.span, cases).unwrap_or_default();
        }
    }
}
