//! One tower, built in three styles (van Riemsdijk 2002, chapter 4).
//!
//! GOAL has goals and no plans, 3APL has plans and no goals, and Dribble has both.

use dribble_agent::{Stop, agent};

agent! {
    /// A goal picks a plan, and revision rules mend it.
    mod dribble {
        include "examples/blocks.agent";

        goal on(A, B) && on(B, C) && on(C, Floor);

        rule build: on(x, y) && G(on(x, z)) => { move(x, y, z) }
        revise free_source: { move(x, y, z) } if on(a, x) => { move(a, x, Floor); move(x, y, z) }
        revise free_target: { move(x, y, z) } if z != Floor && on(a, z) => { move(a, z, Floor); move(x, y, z) }
    }
}

agent! {
    /// Each rule acts at once. What a plan would remember is adopted as a goal.
    mod goal {
        include "examples/blocks.agent";

        goal on(A, B) && on(B, C) && on(C, Floor);

        rule unstack: on(x, y) && y != Floor && G(clear(y)) => do move(x, y, Floor);
        rule dig: on(x, y) && y != Floor && !clear(x) && G(clear(y)) => do adopt(clear(x));
        rule free_source: on(x, y) && !clear(x) && G(on(x, z)) => do adopt(clear(x));
        rule free_target: on(x, y) && !clear(z) && G(on(x, z)) => do adopt(clear(z));
        // Only onto a place that stays put: with no plan to keep it on course, the agent would undo its work for ever.
        rule stack: on(x, y) && G(on(x, z)) && !exists w: Place { G(on(z, w)) } => do move(x, y, z);

        check succeeds: eventually done;
    }
}

agent! {
    /// The first plan says what to do and in which order. Nothing says what it is for.
    mod three_apl {
        include "examples/blocks.agent";

        plan put(Block, Place);
        start { put(C, Floor); put(B, C); put(A, B) }

        revise locate: { put(x, z) } if on(x, y) => { move(x, y, z) }
        revise free_source: { move(x, y, z) } if on(a, x) => { move(a, x, Floor); move(x, y, z) }
        revise free_target: { move(x, y, z) } if z != Floor && on(a, z) => { move(a, z, Floor); move(x, y, z) }
    }
}

const MOST_STEPS: usize = 100;

struct Story {
    style: &'static str,
    transitions: Vec<String>,
    stop: Stop,
    beliefs: Vec<String>,
}

/// Each module has an `Agent` type of its own.
macro_rules! story {
    ($style:literal, $module:ident) => {{
        let (mut agent, mut transitions) = ($module::Agent::new(), Vec::new());
        let stop = loop {
            match agent.step(&mut ()) {
                Ok(_) if transitions.len() == MOST_STEPS => break Stop::Limit,
                Ok(transition) => transitions.push(transition.to_string()),
                Err(stop) => break stop,
            }
        };
        Story { style: $style, transitions, stop, beliefs: agent.beliefs().map(|it| it.to_string()).collect() }
    }};
}

fn stories() -> [Story; 3] {
    [story!("Dribble", dribble), story!("GOAL", goal), story!("3APL", three_apl)]
}

fn main() {
    let stories = stories();
    let print_row = |cell: &dyn Fn(&Story) -> String| {
        println!("{}", stories.iter().map(|story| format!("{:38}", cell(story))).collect::<String>().trim_end());
    };
    print_row(&|story| story.style.to_owned());
    print_row(&|_| "-".repeat(35));
    for row in 0..stories.iter().map(|story| story.transitions.len()).max().unwrap_or(0) {
        print_row(&|story| story.transitions.get(row).cloned().unwrap_or_default());
    }
    print_row(&|_| "-".repeat(35));
    print_row(&|story| story.stop.to_string());
    print_row(&|story| story.beliefs.join(", "));
}

#[test]
fn all_three_build_the_same_tower() {
    for story in stories() {
        assert_eq!(story.stop, Stop::Done, "{}", story.style);
        assert_eq!(story.beliefs, ["on(A, B)", "on(B, C)", "on(C, Floor)"], "{}", story.style);
    }
}

#[test]
fn goal_never_plans_and_three_apl_never_consults_a_goal() {
    let uses = |story: &Story, kind| story.transitions.iter().any(|it| it.starts_with(kind));
    let kinds = stories().map(|story| [uses(&story, "rule"), uses(&story, "revise")]);
    assert_eq!(kinds, [[true, true], [true, false], [false, true]]);
}
