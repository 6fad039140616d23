//! The words in which a snapshot names what the compiler numbers: steps, sentences and goals.

mod declarations;
mod formulas;
mod wording;

use super::shapes::Shapes;
use super::{GoalItem, Lowerer, Rule, ShapeId};
use crate::gather::Gather;
use crate::logic::cond::Cond;
use crate::logic::written::all_steps;
use crate::model::{Domain, Program, RuleKind, Step, StepKind, Term};
use crate::source::Span;
use dribble_agent_runtime::private::AtomLiteral;
use std::collections::{BTreeMap, BTreeSet};
use wording::{Free, Printer};

#[derive(Clone, Debug)]
pub struct Glossary {
    pub declared: Vec<String>,
    /// A pattern for each way in which a shape is written.
    pub steps: BTreeSet<(ShapeId, String)>,
    pub sentences: Vec<KnownSentence>,
    pub goals: Vec<KnownGoal>,
    /// By the method's number: when its body is within its types.
    pub method_fits: BTreeMap<usize, Cond>,
}

#[derive(Clone, Debug)]
pub struct KnownFormula {
    pub ground: String,
    /// The patterns of the formulas that come to `ground` through quantifiers, `def`s or static facts.
    pub written: BTreeSet<String>,
}

#[derive(Clone, Debug)]
pub struct KnownSentence {
    pub formula: KnownFormula,
    pub number: usize,
    /// It is believed at first, and nothing removes it.
    pub is_permanent: bool,
}

/// A `goal` item, or a goal of an `adopt` step that is not a conjunction of literals.
#[derive(Clone, Debug)]
pub struct KnownGoal {
    pub formula: KnownFormula,
    pub item: Option<usize>,
    pub class: usize,
    pub literals: Vec<AtomLiteral>,
}

/// A step for each action and abstract plan: a saved plan may hold one that no rule uses any more.
pub(super) fn declared_steps(program: &Program) -> Vec<Step> {
    let least = |domain: &Domain| Term::constant(domain.sort, domain.low());
    let actions = program.actions.iter().map(|(id, action)| {
        StepKind::Action(id, action.parameters.iter().map(|&it| least(&program.variables[it].domain)).collect())
    });
    let plans = program.plans.iter().map(|(id, plan)| {
        StepKind::Abstract(id, plan.arguments.iter().map(|&it| least(&program.types[it].domain)).collect())
    });
    actions.chain(plans).map(|kind| Step { kind, span: Span::default() }).collect()
}

impl Lowerer<'_> {
    /// Comes last: it reads what the rest of the analysis has numbered.
    pub(super) fn glossary(&mut self, shapes: &Shapes, items: &[GoalItem], rules: &[Rule]) -> Glossary {
        let program = self.program;
        let methods = rules.iter().enumerate().filter(|(_, rule)| rule.kind == RuleKind::Method);
        let method_fits =
            methods.map(|(number, it)| (number, self.steps(shapes, &program.rules[it.id].body.steps).fit)).gather();
        let declared = declared_steps(program);
        let steps = all_steps(program).into_iter().chain(&declared).filter_map(|it| self.pattern(shapes, it)).gather();
        let (sentences, goals) = self.known_formulas(items);
        Glossary { declared: declarations::of(program), steps, sentences, goals, method_fits }
    }

    fn pattern(&self, shapes: &Shapes, step: &Step) -> Option<(ShapeId, String)> {
        let (shape, step) = self.over_fields(shapes, step)?;
        let fields = shapes.lowered[shape].fields.iter().enumerate();
        let free = fields.map(|(index, field)| (field.variable, Free::Field(index))).gather();
        Some((shape, Printer::new(self.program, &self.vocabulary.variables, free).step(&step)))
    }
}
