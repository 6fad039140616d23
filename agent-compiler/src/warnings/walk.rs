//! Visits the parts of a program.

use crate::logic::written::with_nested;
use crate::model::{
    Claim, Effect, EffectKind, Formula, FormulaKind, MetaAction, Program, Property, PropertyKind, Step, StepKind,
};

#[derive(Clone, Copy)]
pub enum Node<'p> {
    Formula(&'p FormulaKind),
    Effect(&'p EffectKind),
    Step(&'p StepKind),
}

pub type Visit<'v, 'p> = dyn FnMut(Node<'p>) + 'v;

/// What the agent and the world can do: actions, events, the first plan and the bodies of rules.
pub fn behaviour<'p>(program: &'p Program, visit: &mut Visit<'_, 'p>) {
    for action in program.actions.values().chain(program.events.values()) {
        formula(&action.precondition, visit);
        action.effects.iter().for_each(|it| effect(it, visit));
        steps(&action.goal_steps, visit);
    }
    program.starts().chain(program.rules.values().map(|rule| &rule.body)).for_each(|body| steps(&body.steps, visit));
}

/// The formulas that steer it: laws, goals, and the conditions of rules.
pub fn conditions<'p>(program: &'p Program, visit: &mut Visit<'_, 'p>) {
    program.laws.iter().chain(&program.goals).for_each(|statement| formula(&statement.formula, visit));
    for rule in program.rules.values() {
        formula(&rule.condition, visit);
        rule.preference.iter().flat_map(|it| &it.counts).for_each(|count| formula(&count.condition, visit));
        rule.subgoal.iter().for_each(|subgoal| formula(&subgoal.formula, visit));
    }
    for goal in program.typed_goals.values() {
        formula(&goal.formula, visit);
        goal.kind.trigger().into_iter().for_each(|it| formula(it, visit));
    }
}

/// Checks and proofs.
pub fn claims<'p>(program: &'p Program, visit: &mut Visit<'_, 'p>) {
    program.checks.iter().for_each(|check| property(&check.property, visit));
    program.questions().iter().for_each(|question| formula(&question.formula, visit));
    program.proofs.iter().for_each(|proof| claim(&proof.claim, visit));
}

pub fn claim<'p>(whole: &'p Claim, visit: &mut Visit<'_, 'p>) {
    match whole {
        Claim::Invariant(kept) => formula(kept, visit),
        Claim::Triple { before: p, after: q, .. }
        | Claim::Unless(p, q)
        | Claim::Ensures(p, q)
        | Claim::LeadsTo(p, q) => {
            [p, q].into_iter().for_each(|it| formula(it, visit));
        }
    }
    whole.steps().for_each(|step| steps(std::slice::from_ref(step), visit));
}

pub fn formula<'p>(whole: &'p Formula, visit: &mut Visit<'_, 'p>) {
    visit(Node::Formula(&whole.kind));
    whole.children().into_iter().for_each(|child| formula(child, visit));
}

fn effect<'p>(whole: &'p Effect, visit: &mut Visit<'_, 'p>) {
    visit(Node::Effect(&whole.kind));
    match &whole.kind {
        EffectKind::Add(_) | EffectKind::AddFor(..) | EffectKind::Remove(_) | EffectKind::For { .. } => {}
        EffectKind::AddParts(it) | EffectKind::RemoveParts(it) | EffectKind::If { condition: it, .. } => {
            formula(it, visit)
        }
        EffectKind::Let { binder, .. } => binder.formulas().into_iter().for_each(|it| formula(it, visit)),
    }
    whole.kind.children().into_iter().for_each(|it| effect(it, visit));
}

pub fn steps<'p>(list: &'p [Step], visit: &mut Visit<'_, 'p>) {
    for step in with_nested(list) {
        visit(Node::Step(&step.kind));
        step.kind.formulas().into_iter().for_each(|it| formula(it, visit));
        if let StepKind::Update(update) = &step.kind {
            effect(update, visit);
        }
    }
}

pub fn property<'p>(whole: &'p Property, visit: &mut Visit<'_, 'p>) {
    use PropertyKind::*;
    match &whole.kind {
        Init | Done | Blocked | Idle | Stopped | EnabledRule(_) | Member(_) => {}
        Condition(it) | Intends(it) => formula(it, visit),
        Achieves { goal, failure: second } | Maintains { goal, trigger: second } => {
            [goal, second].into_iter().for_each(|it| formula(it, visit));
        }
        Committed(list) => steps(list, visit),
        EnabledStep(step) => steps(std::slice::from_ref(step), visit),
        Can(moves, inner) | After(moves, inner) => {
            for one in moves {
                match one {
                    MetaAction::Apply(_) => {}
                    MetaAction::Execute(step) | MetaAction::Bare(step) => steps(std::slice::from_ref(step), visit),
                    MetaAction::Commit(list) | MetaAction::Uncommit(list) => steps(list, visit),
                }
            }
            property(inner, visit);
        }
        Not(it)
        | Forall(_, it)
        | Exists(_, it)
        | AllPaths(it)
        | SomePath(it)
        | Next(it)
        | Always(it)
        | Eventually(it) => property(it, visit),
        And(parts) | Or(parts) => parts.iter().for_each(|it| property(it, visit)),
        Implies(p, q) | Iff(p, q) | Temporal(_, p, q) | Counted { condition: p, then: q, .. } => {
            [p, q].into_iter().for_each(|it| property(it, visit))
        }
    }
}
