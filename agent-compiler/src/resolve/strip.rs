//! What is emitted beside errors.

use super::claim::trivial_property;
use super::formula::constant;
use crate::gather::Gather;
use crate::ids::IdVec;
use crate::model::{Action, Check, GoalKind, Identity, Lane, Member, Options, Predicate, Program, TypedGoal};

/// A program with the same Rust interface and no behaviour, so that the user's own code adds no errors.
pub fn declarations_only(program: &Program) -> Program {
    let signature = |it: &Action| Action {
        fair: it.fair,
        ..Action::signature(it.item.clone(), it.parameters.clone(), it.item.span)
    };
    let typed_goal = |goal: &TypedGoal| TypedGoal {
        kind: GoalKind::Achieve { unless: None },
        dormant: true,
        formula: constant(true, goal.item.span),
        ..goal.clone()
    };
    let check = |check: &Check| Check { property: trivial_property(check.item.span), ..check.clone() };
    let is_belief = |predicate: &&Predicate| predicate.kind.is_belief();
    let mut predicates: IdVec<_, _> = program.predicates.values().filter(is_belief).cloned().collect();
    let identity = program
        .identity()
        .map(|it| Identity { predicate: predicates.push(program.predicates[it.predicate].clone()), ..it.clone() });
    Program {
        roster: program.roster.clone(),
        member: program.member.clone().map(|member| Member { identity, questions: Vec::new(), ..member }),
        module: program.module.clone(),
        options: Options { plan_capacity: None, goal_capacity: None, goal_size: None, ..program.options.clone() },
        names: program.names.clone(),
        name_docs: program.name_docs.clone(),
        types: program.types.clone(),
        constants: program.constants.clone(),
        variables: program.variables.clone(),
        predicates,
        actions: program.actions.values().map(signature).collect(),
        events: program.events.values().map(signature).collect(),
        typed_goals: program.typed_goals.values().map(typed_goal).collect(),
        lanes: program.lanes.values().map(|lane| Lane { start: None, ..lane.clone() }).collect(),
        has_time: program.has_time,
        checks: program.checks.iter().map(check).gather(),
        ..Program::default()
    }
}
