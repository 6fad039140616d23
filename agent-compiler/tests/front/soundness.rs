//! No run of the reference interpreter belies a warning, whatever the host sets and adopts.

use std::collections::BTreeSet;

use agent_judge::differential::Script;
use agent_judge::reference::{Bindings, Reading};
use agent_judge::{Call, Interpreter, Subject};
use dribble_agent_compiler::Resolved;
use dribble_agent_compiler::analyse::analyse;
use dribble_agent_compiler::diagnostic::Warning;
use dribble_agent_compiler::lint::Lint;
use dribble_agent_compiler::model::Program;
use dribble_agent_compiler::warnings::warnings;

/// The rules that have the warning.
fn rules_with(lint: Lint, warnings: &[Warning], program: &Program) -> BTreeSet<String> {
    let places: Vec<u32> = warnings.iter().filter(|it| it.lint == lint).map(|it| it.diagnostic.span.first).collect();
    let items = program.rules.values().map(|rule| &rule.item);
    let warned = items.filter(|item| places.iter().any(|place| (item.span.first..=item.span.last).contains(place)));
    warned.map(|item| item.name.text.clone()).collect()
}

/// A random program, with its warnings.
struct Warned {
    seed: u64,
    text: String,
    program: Program,
    warnings: Vec<Warning>,
}

/// Only small ones, since the interpreter tries every instance of every rule.
fn programs() -> impl Iterator<Item = Warned> {
    let count = std::env::var("SOUNDNESS_PROGRAMS").map_or(150, |count| count.parse().unwrap());
    (0..count).filter_map(|seed| {
        let text = agent_judge::random::program(seed).replace("#![allow(warnings)]", "");
        let Resolved { sources, program, .. } = Resolved::from_bytes(text.as_bytes());
        let is_small = program.rules.len() <= 30 && program.types.values().all(|it| it.domain.size() <= 8);
        let warnings = is_small.then(|| warnings(&program, &sources, &analyse(&program).unwrap()))?;
        Some(Warned { seed, text, program, warnings })
    })
}

#[test]
fn a_goal_that_is_said_to_be_unreachable_is_not_reached_without_percepts() {
    let mut count = 0;
    for Warned { seed, text, program, warnings } in programs() {
        let places = warnings.iter().filter(|it| it.lint == Lint::UnreachableGoal).map(|it| it.diagnostic.span.first);
        let formulas = program.goals.iter().map(|goal| &goal.formula);
        let goals: Vec<_> =
            formulas.filter(|it| places.clone().any(|place| (it.span.first..=it.span.last).contains(&place))).collect();
        if goals.is_empty() {
            continue;
        }
        count += goals.len();
        let first = Interpreter::from_text(&text);
        let (mut script, mut agent) = (Script::new(seed, &text, first.context()), first.clone());
        for _ in 0..100 {
            let mut host = script.host();
            let is_percept = |call: &Call| matches!(call, Call::Update(_) | Call::Set(..) | Call::Forget(_));
            if let Some(call) = script.call(&agent).filter(|call| !is_percept(call)) {
                _ = agent.call(&call, &mut host);
            }
            _ = agent.step(&mut host);
            assert!(goals.iter().all(|goal| !agent.believed(goal, &Bindings::default())), "{text}");
        }
    }
    assert!(count > 5, "{count}");
}

#[test]
fn what_is_said_never_to_happen_never_does() {
    let (mut impossible_count, mut shadowed_count) = (0, 0);
    for Warned { seed, text, program, warnings } in programs() {
        let impossible = rules_with(Lint::ImpossibleCondition, &warnings, &program);
        let shadowed = rules_with(Lint::ShadowedRule, &warnings, &program);
        let is_hopeless =
            |span| warnings.iter().any(|it| it.lint == Lint::ImpossibleGoal && it.diagnostic.span == span);
        (impossible_count, shadowed_count) = (impossible_count + impossible.len(), shadowed_count + shadowed.len());
        if warnings
            .iter()
            .all(|it| !matches!(it.lint, Lint::ImpossibleCondition | Lint::ShadowedRule | Lint::ImpossibleGoal))
        {
            continue;
        }
        let first = Interpreter::from_text(&text);
        let (mut script, mut agent) = (Script::new(seed, &text, first.context()), first.clone());
        for turn in 1..=100 {
            let mut host = script.host();
            if let Some(call) = script.call(&agent) {
                _ = agent.call(&call, &mut host);
            }
            let offered = agent.choices().into_iter().filter(|choice| choice.kind != "skip");
            let belied = offered.filter_map(|choice| choice.rule).find(|rule| impossible.contains(rule));
            let taken = agent.step(&mut host).ok().and_then(|step| step.rule);
            let belied = belied.or(taken.filter(|rule| shadowed.contains(rule)));
            assert_eq!(belied, None, "{text}");
            for goal in program.goals.iter().filter(|goal| is_hopeless(goal.formula.span)) {
                assert!(!agent.believed(&goal.formula, &Bindings::default()), "{text}");
            }
            if turn % 25 == 0 {
                agent = first.clone();
            }
        }
    }
    assert!(impossible_count > 5 && shadowed_count > 5, "{impossible_count} and {shadowed_count}");
}
