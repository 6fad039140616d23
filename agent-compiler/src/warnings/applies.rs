//! When an instance of a rule applies, as a claim.

use super::refute::{Claim, Scope, Translator};
use crate::logic::fuel::Budgeted;
use crate::model::{
    Action, Domain, Effect, EffectKind, Formula, FormulaKind, PredicateKind, Program, Rule, Step, StepKind, Term,
};

/// The arguments of an action or an abstract plan.
pub fn arguments(step: &Step) -> Option<&[Term]> {
    match &step.kind {
        StepKind::Action(_, arguments) | StepKind::Abstract(_, arguments) => Some(arguments),
        _ => None,
    }
}

fn domains<'p>(program: &'p Program, step: &Step) -> Vec<&'p Domain> {
    match step.kind {
        StepKind::Action(id, _) => {
            program.actions[id].parameters.iter().map(|it| &program.variables[*it].domain).collect()
        }
        StepKind::Abstract(id, _) => program.plans[id].arguments.iter().map(|it| &program.types[*it].domain).collect(),
        _ => Vec::new(),
    }
}

/// What must hold for the instance in `scope` to apply. Where [`is_exact`], it is also enough, if the head matches.
pub fn needs(program: &Program, rule: &Rule, translator: &mut Translator, scope: &mut Scope) -> Budgeted<Claim> {
    let mut parts = vec![translator.condition(&rule.condition, scope)?];
    for step in rule.head.iter().chain(&rule.body.steps) {
        let Some(arguments) = arguments(step) else { continue };
        parts.push(Translator::fit(&translator.terms(arguments, scope)?, domains(program, step).into_iter()));
    }
    // A method is chosen before its `do` is tried.
    if rule.body.atomic && rule.subgoal.is_none() {
        match &rule.body.steps[..] {
            [Step { kind: StepKind::Action(id, arguments), .. }, ..] => {
                let action = &program.actions[*id];
                let mut scope = action.parameters.iter().copied().zip(translator.terms(arguments, scope)?).collect();
                parts.push(translator.exists(&action.locals, &mut scope, |translator, scope| {
                    translator.condition(&action.precondition, scope)
                })?);
            }
            [Step { kind: StepKind::Update(update), .. }] => {
                if let Some((atom, added)) = closed_update(program, update) {
                    let holds = translator.condition(&atom, scope)?;
                    parts.push(if added { !holds } else { holds });
                }
            }
            _ => {}
        }
    }
    Ok(Claim::All(parts))
}

/// The atom of `+p` or `-p`, and whether it is added. Alone in a `do`, it applies only if it changes something.
fn closed_update(program: &Program, update: &Effect) -> Option<(Formula, bool)> {
    let (EffectKind::Add(literal) | EffectKind::Remove(literal)) = &update.kind else { return None };
    let atom = Formula { kind: FormulaKind::Atom(literal.atom.clone()), span: update.span };
    let is_closed = program.predicates[literal.atom.predicate].kind == PredicateKind::Closed;
    is_closed.then_some((atom, matches!(update.kind, EffectKind::Add(_))))
}

/// Whether [`needs`] leaves nothing out.
pub fn is_exact(program: &Program, rule: &Rule) -> bool {
    if !rule.body.atomic {
        return rule.head.iter().all(|step| arguments(step).is_some());
    }
    let fits = |effects: &[Effect]| always_fit(program, effects);
    let is_free = |action: &Action| matches!(action.precondition.kind, FormulaKind::Constant(true));
    let is_enabled = |step: &Step| match &step.kind {
        StepKind::Action(id, _) => is_free(&program.actions[*id]) && fits(&program.actions[*id].effects),
        StepKind::Update(update) => fits(std::slice::from_ref(update)),
        _ => false,
    };
    match &rule.body.steps[..] {
        [Step { kind: StepKind::Action(id, _), .. }, rest @ ..] => {
            fits(&program.actions[*id].effects) && rest.iter().all(is_enabled)
        }
        [only @ Step { kind: StepKind::Update(update), .. }] => {
            closed_update(program, update).is_some() && is_enabled(only)
        }
        _ => false,
    }
}

/// Whether effects plainly stay within their types, their `one` places and the laws.
fn always_fit(program: &Program, effects: &[Effect]) -> bool {
    const MOST_EFFECTS: usize = 16;
    let mut one_places = Vec::new();
    let mut fits = |effect: &Effect| match &effect.kind {
        EffectKind::Remove(_) => true,
        EffectKind::Add(literal) => {
            let predicate = &program.predicates[literal.atom.predicate];
            let within = |(term, of): (&Term, &_)| match (term.as_constant(), term.as_variable()) {
                (Some(value), _) => program.types[*of].domain.contains(value),
                (_, Some(variable)) => program.types[*of].domain.includes(&program.variables[variable].domain),
                _ => false,
            };
            let is_second = predicate.one && one_places.contains(&literal.atom.predicate);
            one_places.push(literal.atom.predicate);
            predicate.kind == PredicateKind::Closed
                && !is_second
                && literal.atom.arguments.iter().zip(&predicate.arguments).all(within)
        }
        _ => false,
    };
    effects.is_empty() || program.laws.is_empty() && effects.len() <= MOST_EFFECTS && effects.iter().all(&mut fits)
}
