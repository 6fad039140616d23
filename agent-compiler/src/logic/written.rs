//! Walks over the program as written.

use crate::gather::Gather;
use crate::model::{Effect, EffectKind, Formula, FormulaKind, Program, Step, StepKind, Term, VariableId};
use crate::sorting::Sorting;
use std::collections::BTreeSet;

/// The steps and those nested in them, in the order written.
pub fn with_nested<'p>(steps: impl IntoIterator<Item = &'p Step>) -> Vec<&'p Step> {
    let (mut all, mut unread) = (Vec::new(), Vec::from_iter(steps));
    unread.reverse();
    while let Some(step) = unread.pop() {
        all.push(step);
        unread.extend(step.kind.children().into_iter().rev());
    }
    all
}

/// Every step that can get onto the plan, and those that events take.
pub fn all_steps(program: &Program) -> Vec<&Step> {
    let bodies = program.starts().chain(program.rules.values().map(|rule| &rule.body)).chain(&program.supposed);
    with_nested(bodies.flat_map(|body| &body.steps).chain(program.events.values().flat_map(|it| &it.goal_steps)))
}

/// The formulas of the `believe` items, and of the `+(..)` effects of actions, events and `steps`.
pub fn believed_formulas<'p>(program: &'p Program, steps: &[&'p Step]) -> Vec<&'p Formula> {
    let updates = steps.iter().filter_map(|step| if let StepKind::Update(it) = &step.kind { Some(it) } else { None });
    let operations = program.actions.values().chain(program.events.values());
    let mut unread: Vec<&Effect> = operations.flat_map(|operation| &operation.effects).chain(updates).gather();
    let mut formulas: Vec<_> = program.beliefs.iter().map(|belief| &belief.formula).gather();
    while let Some(effect) = unread.pop() {
        if let EffectKind::AddParts(formula) = &effect.kind {
            formulas.push(formula);
        }
        unread.extend(effect.kind.children());
    }
    formulas
}

/// Ascending, each once.
pub fn variables_of<'t>(terms: impl IntoIterator<Item = &'t Term>) -> Vec<VariableId> {
    let mut variables: Vec<VariableId> = terms.into_iter().flat_map(Term::variables).gather();
    variables.order();
    variables.dedup();
    variables
}

/// Ascending, each once.
pub fn free_variables(formula: &Formula) -> Vec<VariableId> {
    let (mut terms, mut bound, mut unread) = (Vec::new(), BTreeSet::<VariableId>::new(), vec![formula]);
    while let Some(formula) = unread.pop() {
        match &formula.kind {
            FormulaKind::Atom(atom) => terms.extend(&atom.arguments),
            FormulaKind::Use(_, arguments) => terms.extend(arguments),
            FormulaKind::Compare(_, left, right) => terms.extend([left, right]),
            FormulaKind::Forall(variables, _) | FormulaKind::Exists(variables, _) => bound.extend(variables),
            FormulaKind::Counted(count, _) => bound.extend(count.variables.iter().chain([&count.total])),
            _ => {}
        }
        unread.extend(formula.children());
    }
    variables_of(terms).into_iter().filter(|variable| !bound.contains(variable)).gather()
}
