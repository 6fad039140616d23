//! A step with holes where its values go. Steps are the same if they have the same template and equal values.

use crate::gather::Gather;
use crate::logic::variables::Variables;
use crate::model::{
    Binder, Block, Count, Domain, Effect, EffectKind, End, Formula, FormulaKind, Operation, Step, StepKind, Term,
    VariableId,
};
use std::fmt::Write;

/// Equal for steps that are written the same way, up to their values and the names of bound variables.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    structure: String,
    /// Of the bound variables, in the order of their binders.
    domains: Vec<Domain>,
}

pub struct Template {
    pub key: Key,
    /// The part of each term that bound variables do not decide, in order.
    pub holes: Vec<Term>,
    /// The step, with each hole replaced by its filling.
    pub filled: Step,
}

impl Template {
    /// Holes past the end of `fillings` stay as they are.
    pub fn of(step: &Step, variables: &Variables, fillings: &[Term]) -> Self {
        let is_call = matches!(step.kind, StepKind::Action(..) | StepKind::Abstract(..));
        let mut walk = Walk { variables, fillings, is_call, bound: Vec::new(), key: Key::default(), holes: Vec::new() };
        let mut filled = step.clone();
        walk.step(&mut filled);
        Self { key: walk.key, holes: walk.holes, filled }
    }
}

struct Walk<'a> {
    variables: &'a Variables,
    fillings: &'a [Term],
    /// The step is an action or an abstract plan, which holds the values of its arguments.
    is_call: bool,
    bound: Vec<VariableId>,
    key: Key,
    holes: Vec<Term>,
}

impl Walk<'_> {
    /// Writes `label(..)` to the key, around what `inside` writes.
    fn node(&mut self, label: impl std::fmt::Debug, inside: impl FnOnce(&mut Self)) {
        _ = write!(self.key.structure, "{label:?}(");
        inside(self);
        self.key.structure.push(')');
    }

    fn binding(&mut self, variables: &[VariableId], inside: impl FnOnce(&mut Self)) {
        self.bound.extend(variables);
        self.key.domains.extend(self.variables.domains(variables));
        self.node(variables.len(), inside);
        self.bound.truncate(self.bound.len() - variables.len());
    }

    fn terms<'t>(&mut self, terms: impl IntoIterator<Item = &'t mut Term>) {
        terms.into_iter().for_each(|term| self.term(term));
    }

    /// A filling is a constant or a variable, so the filled term has the same template.
    fn term(&mut self, term: &mut Term) {
        let depth = |variable| self.bound.iter().position(|&it| it == variable);
        let bound: Vec<_> = term.summands.iter().filter_map(|it| Some((depth(it.variable)?, it.factor))).gather();
        let is_written = |it: &Operation| {
            !self.is_call && (it.stays || it.operands.iter().flat_map(Term::variables).any(|it| depth(it).is_some()))
        };
        let (mut hole, mut rest) = (term.clone(), Term { constant: 0, ..term.clone() });
        hole.summands.retain(|it| depth(it.variable).is_none());
        hole.operations.retain(|it| !is_written(it));
        rest.summands.retain(|it| depth(it.variable).is_some());
        rest.operations.retain(is_written);
        let filling = self.fillings.get(self.holes.len());
        self.holes.push(hole);
        self.node((term.sort, bound), |walk| {
            for operation in &mut rest.operations {
                walk.node((operation.factor, operation.operator), |walk| walk.terms(&mut operation.operands));
            }
        });
        if let Some(filling) = filling {
            *term = rest.plus(1, filling);
        }
    }

    fn formula(&mut self, formula: &mut Formula) {
        self.node(std::mem::discriminant(&formula.kind), |walk| match &mut formula.kind {
            FormulaKind::Constant(value) => walk.node(value, |_| ()),
            FormulaKind::Atom(atom) => walk.node(atom.predicate, |walk| walk.terms(&mut atom.arguments)),
            FormulaKind::Use(def, arguments) => walk.node(def, |walk| walk.terms(arguments)),
            FormulaKind::Compare(comparison, left, right) => walk.node(comparison, |walk| walk.terms([left, right])),
            FormulaKind::Not(inner)
            | FormulaKind::Believes(inner)
            | FormulaKind::Goal(inner)
            | FormulaKind::New(inner) => walk.formula(inner),
            FormulaKind::And(parts) | FormulaKind::Or(parts) => parts.iter_mut().for_each(|part| walk.formula(part)),
            FormulaKind::Implies(left, right) | FormulaKind::Iff(left, right) => {
                [left, right].into_iter().for_each(|it| walk.formula(it))
            }
            FormulaKind::Forall(variables, body) | FormulaKind::Exists(variables, body) => {
                walk.binding(variables, |walk| walk.formula(body))
            }
            FormulaKind::Counted(count, comparison) => {
                let Count { total, variables, condition } = &mut **count;
                walk.binding(variables, |walk| walk.formula(condition));
                walk.binding(&[*total], |walk| walk.formula(comparison));
            }
        });
    }

    fn binder(&mut self, Binder { variables, condition, preference }: &mut Binder, inside: impl FnOnce(&mut Self)) {
        self.binding(variables, |walk| {
            walk.formula(condition);
            if let Some(preference) = preference {
                for Count { variables, condition, .. } in &mut preference.counts {
                    walk.binding(variables, |walk| walk.formula(condition));
                }
                let totals: Vec<_> = preference.counts.iter().map(|count| count.total).gather();
                walk.node(preference.is_highest, |walk| walk.binding(&totals, |walk| walk.term(&mut preference.term)));
            }
            inside(walk);
        });
    }

    fn effects(&mut self, effects: &mut [Effect]) {
        self.node((), |walk| effects.iter_mut().for_each(|effect| walk.effect(effect)));
    }

    fn effect(&mut self, effect: &mut Effect) {
        self.node(std::mem::discriminant(&effect.kind), |walk| match &mut effect.kind {
            EffectKind::Add(it) | EffectKind::Remove(it) => {
                walk.node((it.atom.predicate, it.positive), |walk| walk.terms(&mut it.atom.arguments))
            }
            EffectKind::AddFor(it, ticks) => {
                walk.node(it.atom.predicate, |walk| walk.terms(it.atom.arguments.iter_mut().chain([ticks])))
            }
            EffectKind::Let { binder, then, otherwise } => {
                walk.binder(binder, |walk| walk.effects(then));
                walk.effects(otherwise);
            }
            EffectKind::AddParts(formula) | EffectKind::RemoveParts(formula) => walk.formula(formula),
            EffectKind::For { variables, body } => walk.binding(variables, |walk| walk.effects(body)),
            EffectKind::If { condition, then, otherwise } => {
                walk.formula(condition);
                walk.effects(then);
                walk.effects(otherwise);
            }
        });
    }

    fn steps(&mut self, steps: &mut [Step]) {
        self.node((), |walk| steps.iter_mut().for_each(|step| walk.step(step)));
    }

    fn step(&mut self, step: &mut Step) {
        self.node(std::mem::discriminant(&step.kind), |walk| match &mut step.kind {
            StepKind::Action(action, arguments) => walk.node(action, |walk| walk.terms(arguments)),
            StepKind::Abstract(plan, arguments) => walk.node(plan, |walk| walk.terms(arguments)),
            StepKind::Activate(goal, arguments) => walk.node(goal, |walk| walk.terms(arguments)),
            StepKind::Update(effect) => walk.effect(effect),
            StepKind::Adopt(formula) | StepKind::Drop(formula) | StepKind::Wait(formula) => walk.formula(formula),
            StepKind::Fail => {}
            StepKind::Let { binder, then, otherwise, repeats } => walk.node(repeats, |walk| {
                walk.binder(binder, |walk| walk.steps(then));
                walk.steps(otherwise);
            }),
            StepKind::Block(block) => {
                let attempts =
                    if let End::Retry { attempts, .. } = block.end() { attempts.as_variable() } else { None };
                let Block { amount, body, end } = &mut **block;
                walk.terms(amount);
                walk.steps(body);
                walk.binding(attempts.as_slice(), |walk| walk.step(end));
            }
            StepKind::End(end) => walk.node(end.kind(), |walk| match end {
                End::Wake | End::Within => {}
                End::Try { otherwise } => walk.steps(otherwise),
                End::Retry { attempts, body } => {
                    walk.term(attempts);
                    walk.steps(body);
                }
                End::Provided(condition) => walk.formula(condition),
            }),
            StepKind::If { condition, then, otherwise } => {
                walk.formula(condition);
                walk.steps(then);
                walk.steps(otherwise);
            }
            StepKind::While { condition, body } => {
                walk.formula(condition);
                walk.steps(body);
            }
        });
    }
}
