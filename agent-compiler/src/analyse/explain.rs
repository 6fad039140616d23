//! What explanations and warnings need: conditions kept in the parts that the user wrote, and where steps stand.
//!
//! Nothing is lowered a second time, so a program compiles to the same agent with or without explanations.

use super::shapes::Shapes;
use super::{Lowerer, StepValue};
use crate::gather::Gather;
use crate::logic::cond::Cond;
use crate::logic::variables::Substitution;
use crate::logic::written::all_steps;
use crate::model::{End, Formula, FormulaKind, PredicateId, StepKind, VariableId};
use crate::source::Span;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, Default)]
pub struct Wording {
    /// By the span of the whole condition.
    conditions: FxHashMap<Span, Conjunction>,
    /// Each goal as a pure formula: by the span of an item's formula, or of the shape that adopts or drops it.
    goals: FxHashMap<Span, Cond>,
    /// The static predicates whose facts were folded in, by the atom or the outermost use of a `def`.
    pub(super) folded: BTreeSet<(Span, PredicateId)>,
    /// The steps that are neither actions nor abstract plans, as written.
    pub sites: Vec<Site>,
    /// The text of each sentence that can be held, by its atom.
    pub sentences: BTreeMap<u32, String>,
}

#[derive(Clone, Debug, Default)]
pub struct Conjunction {
    /// Some values of these make all the conjuncts true.
    pub locals: Vec<VariableId>,
    pub conjuncts: Vec<Conjunct>,
}

#[derive(Clone, Debug)]
pub struct Conjunct {
    pub span: Span,
    pub holds: Cond,
    /// For `G(f)`: `B(f)`.
    pub believed: Option<Cond>,
    /// It reads the note for a `new`. Another conjunct, with the same span, reads the atom.
    pub is_news: bool,
}

#[derive(Clone, Debug)]
pub struct Site {
    pub span: Span,
    pub step: StepValue,
    /// The whole condition of a `wait` or `provided`.
    pub condition: Option<Span>,
    pub conjuncts: Vec<Span>,
}

impl Wording {
    /// `None` where no condition was written.
    pub fn condition(&self, span: Span) -> Option<&Conjunction> {
        self.conditions.get(&span)
    }

    pub(super) fn add_news(&mut self, condition: Span, span: Span, holds: Cond) {
        let conjunct = Conjunct { span, holds, believed: None, is_news: true };
        self.conditions.entry(condition).or_default().conjuncts.push(conjunct);
    }

    pub fn goal(&self, span: Span) -> Option<&Cond> {
        self.goals.get(&span)
    }

    /// The static predicates that the text at `span` reads, though its lowering may not.
    pub fn folded(&self, span: Span) -> impl Iterator<Item = PredicateId> {
        let rest = self.folded.range((Span::at(span.first), PredicateId(0))..);
        rest.take_while(move |(at, _)| at.first <= span.last).map(|&(_, predicate)| predicate)
    }
}

fn conjuncts(formula: &Formula) -> Vec<&Formula> {
    formula.conjuncts().into_iter().filter(|part| !matches!(part.kind, FormulaKind::Constant(true))).gather()
}

/// The variables that a `wait` introduces, and the conjunction in which it does.
fn opened(condition: &Formula) -> (&[VariableId], &Formula) {
    match &condition.kind {
        FormulaKind::Exists(locals, body) if matches!(body.kind, FormulaKind::And(_)) => (locals, body),
        _ => (&[], condition),
    }
}

impl Lowerer<'_> {
    /// As [`Self::condition`], for one that explanations take apart.
    pub(super) fn worded_condition(&mut self, condition: &Formula) -> Cond {
        self.word(condition.span, &[], condition)
    }

    /// As [`Self::pure`], for the goal at `span`.
    pub(super) fn worded_goal(&mut self, span: Span, formula: &Formula) -> Cond {
        let pure = self.pure(formula, &mut Substitution::new());
        self.wording.goals.insert(span, pure.clone());
        pure
    }

    pub(super) fn worded_wait(&mut self, condition: &Formula) -> Cond {
        let (locals, body) = opened(condition);
        self.word(condition.span, locals, body)
    }

    fn word(&mut self, span: Span, locals: &[VariableId], body: &Formula) -> Cond {
        let conjuncts: Vec<_> = conjuncts(body).into_iter().map(|part| self.conjunct(part)).gather();
        let whole = Cond::exists(locals, Cond::all(conjuncts.iter().map(|part| part.holds.clone())));
        if !conjuncts.is_empty() {
            self.wording.conditions.insert(span, Conjunction { locals: locals.to_vec(), conjuncts });
        }
        whole
    }

    fn conjunct(&mut self, formula: &Formula) -> Conjunct {
        let FormulaKind::Goal(goal) = &formula.kind else {
            return Conjunct { span: formula.span, holds: self.condition(formula), believed: None, is_news: false };
        };
        let (is_wanted, believed) = (self.is_wanted(goal, &mut Substitution::new()), self.believes(goal));
        Conjunct {
            span: formula.span,
            holds: is_wanted.and(!believed.clone()),
            believed: Some(believed),
            is_news: false,
        }
    }

    pub(super) fn word_steps_and_sentences(&mut self, shapes: &Shapes) -> Wording {
        for step in all_steps(self.program) {
            let condition = match &step.kind {
                StepKind::Action(..) | StepKind::Abstract(..) => continue,
                StepKind::Wait(condition) | StepKind::End(End::Provided(condition)) => Some(condition),
                _ => None,
            };
            let Some(value) = self.steps(shapes, std::slice::from_ref(step)).values.pop() else { continue };
            let conjuncts = condition.into_iter().flat_map(|it| conjuncts(opened(it).1)).map(|it| it.span).gather();
            let condition = condition.map(|it| it.span);
            self.wording.sites.push(Site { span: step.span, step: value, condition, conjuncts });
        }
        let atoms = &self.vocabulary.atoms;
        for (index, sentence) in self.sentences.list.iter().enumerate().filter(|(_, it)| it.can_be_added) {
            let text = self.text_of(&self.meanings.other(sentence.meaning).prop);
            self.wording.sentences.insert(atoms.sentence(index), text);
        }
        std::mem::take(&mut self.wording)
    }
}
