//! Laws and sentences, and the questions that need them.

use super::conditions::is_atom;
use super::{Analyser, Laws};
use crate::logic::atoms::GroundAtom;
use crate::logic::cond::{Cond, Relation};
use crate::logic::fuel::Budgeted;
use crate::logic::parts::{self, Leaf};
use crate::logic::prop::Prop;
use crate::logic::theory::{Axiom, Theory};
use crate::logic::variables::Substitution;
use crate::model::{Effect, EffectKind, Formula, PredicateKind, Program, StepKind};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct ClosedLaw {
    pub holds: Cond,
    pub span: Span,
}

impl Analyser<'_> {
    /// `B` of an open predicate that no law or sentence mentions needs no logic, so those are told apart first.
    pub(super) fn find_tied_predicates(&mut self) {
        let program = self.program;
        let mut formulas = Vec::new();
        for law in &program.laws {
            if self.uses_open(&law.formula) {
                formulas.push(self.pure(&law.formula, &mut Substitution::new()));
            }
        }
        for formula in believed_formulas(program) {
            if self.uses_open(formula) {
                let parts = self.outer_parts(formula).into_iter().map(|part| part.formula);
                formulas.extend(parts.filter(|part| !parts::are_literals(&parts::split(part.clone(), &is_atom))));
            }
        }
        let inputs: Vec<_> = formulas.iter().flat_map(|formula| self.vocabulary.inputs(formula)).collect();
        self.vocabulary.tied = inputs.into_iter().filter(|&predicate| self.is_open(predicate)).collect();
    }

    pub(super) fn laws(&mut self) -> Laws {
        let (mut laws, mut axioms) = (Laws::default(), Vec::new());
        for law in &self.program.laws {
            let span = law.formula.span;
            let (holds, open) = self.split_law(&law.formula);
            laws.constrained.extend(self.vocabulary.inputs(&holds).into_iter().chain(self.vocabulary.inputs(&open)));
            laws.closed.push(ClosedLaw { holds, span });
            let ground = self.within_budget(span, self.instances(&[], &open)).into_iter().flatten();
            axioms.extend(ground.flat_map(Prop::into_conjuncts).map(|prop| Axiom { prop, span }));
        }
        let atoms = &self.vocabulary.atoms;
        for (index, sentence) in self.sentences.list.iter().enumerate().filter(|(_, it)| it.can_be_added) {
            let meaning = self.meanings.other(sentence.meaning);
            let is_permanent = sentence.is_first_belief && !sentence.can_be_removed;
            let held = if is_permanent { Prop::Const(true) } else { Prop::atom(atoms.sentence(index)) };
            // An atom that it mentions without depending on it may be closed, and must not join a group.
            let prop = meaning.prop.restricted(&|atom| meaning.atoms.binary_search(&atom).is_err().then_some(false));
            axioms.push(Axiom { prop: Prop::join(false, [!held, prop]), span: sentence.span });
            let predicate_of =
                |&atom| if let GroundAtom::Atom(predicate, _) = atoms.decode(atom) { Some(predicate) } else { None };
            laws.constrained.extend(meaning.atoms.iter().filter_map(predicate_of));
        }
        match Theory::new(axioms, atoms, &self.fuel) {
            Ok(theory) => laws.theory = theory,
            Err(large) => _ = self.within_budget::<()>(large.span, Err(large.cause)),
        }
        laws
    }

    /// The condition on closed atoms alone, and the pure formula that is left.
    fn split_law(&mut self, law: &Formula) -> (Cond, Cond) {
        if !self.uses_open(law) {
            return (self.condition(law), Cond::TRUE);
        }
        let program = self.program;
        let is_open =
            |relation| matches!(relation, Relation::Atom(it) if program.predicates[it].kind == PredicateKind::Open);
        let parts = parts::split(self.pure(law, &mut Substitution::new()), &is_open);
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
                props.into_iter().map(|prop| theory.cases(prop, question.of_beliefs, &self.fuel)).collect()
            });
            self.vocabulary.questions[id].cases = self.within_budget(question.span, cases).unwrap_or_default();
        }
    }
}

/// The formulas of `believe` items and of `+(..)` effects.
pub(super) fn believed_formulas(program: &Program) -> Vec<&Formula> {
    let operations = program.actions.values().chain(program.events.values());
    let mut effects: Vec<&Effect> = operations.flat_map(|operation| &operation.effects).collect();
    for step in super::shapes::all_steps(program) {
        if let StepKind::Update(effect) = &step.kind {
            effects.push(effect);
        }
    }
    let mut formulas: Vec<_> = program.beliefs.iter().map(|belief| &belief.formula).collect();
    while let Some(effect) = effects.pop() {
        match &effect.kind {
            EffectKind::AddParts(formula) => formulas.push(formula),
            EffectKind::If { then, otherwise, .. } => effects.extend(then.iter().chain(otherwise)),
            EffectKind::For { body, .. } => effects.extend(body),
            EffectKind::Add(_) | EffectKind::Remove(_) | EffectKind::RemoveParts(_) => {}
        }
    }
    formulas
}
