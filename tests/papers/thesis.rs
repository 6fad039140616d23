//! The agents of sections 4.6 and 4.7 of van Riemsdijk's thesis.

use dribble_agent::{Outcome, Stop, agent};

/// A program in the blocks world.
macro_rules! blocks {
    ($name:ident { $($items:tt)* }) => {
        agent! {
            mod $name {
                type Block = A | B | C;
                type Place = Block | Floor;
                pred on(Block, one Place);
                def clear(z: Place) = z == Floor || !on(_, z);

                action move(x: Block, y: Place, z: Place) if on(x, y) && clear(x) && clear(z) { +on(x, z); }
                $($items)*
                revise rho2: { move(x, y, z) } if on(a, x) => { move(a, x, Floor); move(x, y, z) }
                revise rho3: { move(x, y, z) } if z != Floor && on(a, z) => { move(a, z, Floor); move(x, y, z) }
            }
        }
    };
}

/// The actions of a run to its end, and the beliefs then.
macro_rules! run {
    ($program:ident) => {{
        let (mut agent, mut actions) = ($program::Agent::new(), Vec::new());
        let host = &mut |action: $program::Action| {
            actions.push(action.to_string());
            Outcome::Done
        };
        assert_eq!(agent.run(host, 100).stop, Stop::Done);
        Run { actions, beliefs: Vec::from_iter(agent.beliefs().map(|it| it.to_string())).join(" ") }
    }};
}

struct Run {
    actions: Vec<String>,
    beliefs: String,
}

const TOWER: &str = "on(A, B) on(B, C) on(C, Floor)";

blocks!(by_plan {
    believe on(C, Floor) && on(B, C) && on(A, Floor);
    plan put(Block, Place);
    start { put(C, Floor); put(B, C); put(A, B) }
    revise rho1: { put(x, z) } if on(x, y) => { move(x, y, z) }
});
blocks!(by_plan_that_skips {
    believe on(C, Floor) && on(B, C) && on(A, Floor);
    plan put(Block, Place);
    start { put(C, Floor); put(B, C); put(A, B) }
    revise believed: { put(x, z) } if on(x, z) => {}
    revise rho1: { put(x, z) } if on(x, y) => { move(x, y, z) }
});
blocks!(by_goal {
    believe on(C, Floor) && on(B, C) && on(A, Floor);
    goal on(A, B) && on(B, C) && on(C, Floor);
    rule g1: on(x, y) && G(on(x, z)) => { move(x, y, z) }
});

/// Figure 4.9.
#[test]
fn s4_6_1_a_plan_needs_a_rule_to_drop_what_is_believed() {
    let wasteful = run!(by_plan);
    assert_eq!((wasteful.actions.len(), &*wasteful.beliefs), (4, TOWER));
    assert_eq!(run!(by_plan_that_skips).actions, ["move(A, Floor, B)"]);
    assert_eq!(run!(by_goal).actions, ["move(A, Floor, B)"]);
}

blocks!(plan_from_the_top {
    believe on(A, Floor) && on(B, Floor) && on(C, Floor);
    plan put(Block, Place);
    start { put(A, B); put(B, C) }
    revise rho1: { put(x, z) } if on(x, y) => { move(x, y, z) }
});
blocks!(goal_from_the_top {
    believe on(A, Floor) && on(B, Floor) && on(C, Floor);
    goal on(A, B) && on(B, C);
    rule g1: on(x, y) && G(on(x, z)) => { move(x, y, z) }
});
blocks!(beliefs_from_the_top {
    pred wanted(Block, Place);
    believe on(A, Floor) && on(B, Floor) && on(C, Floor) && wanted(A, B) && wanted(B, C);
    rule rho: on(x, y) && wanted(x, z) => { move(x, y, z); -wanted(x, z) }
});

const UNDONE: &str = "on(A, Floor) on(B, C) on(C, Floor)";

#[test]
fn s4_6_1_a_part_that_is_undone_is_a_goal_again_but_no_part_of_a_plan() {
    let (with_plan, with_goal) = (run!(plan_from_the_top), run!(goal_from_the_top));
    assert_eq!([with_plan.beliefs, with_goal.beliefs], [UNDONE, TOWER]);
    assert_eq!(with_plan.actions, with_goal.actions[..3]);
}

#[test]
fn s4_6_2_a_goal_that_is_a_belief_does_not_return() {
    assert_eq!(run!(beliefs_from_the_top).beliefs, UNDONE);
}

agent! {
    mod adopting {
        type State = 1..=5;
        pred phi(one State);
        action pi(i: State) if phi(i) { +phi(i + 1); }
        rule g: phi(i) && G(phi(i + 1)) => { pi(i) }
        rule g_prime(i: State): i > 1 && !phi(i) && G(phi(i + 1)) => do adopt(phi(i));
    }
}

agent! {
    mod not_adopting {
        type State = 1..=5;
        pred phi(one State);
        action pi(i: State) if phi(i) { +phi(i + 1); }
        rule g: phi(i) && i < 4 && G(phi(4)) => { pi(i) }
    }
}

/// The numbers of the plans that take the agent from one state to another. `None` if it does not get there.
macro_rules! way {
    ($program:ident, $from:expr, $to:expr) => {{
        let [from, to] = [$from, $to].map(|it| $program::Belief::Phi($program::State::new(it).unwrap()));
        let (mut agent, mut plans) = ($program::Agent::new(), Vec::new());
        agent.set(from, true).and_then(|()| agent.adopt([to])).unwrap();
        let host = &mut |$program::Action::Pi(number)| {
            plans.push(number.get());
            Outcome::Done
        };
        (agent.run(host, 100).stop == Stop::Done).then_some(plans)
    }};
}

fn pairs_of_states() -> impl Iterator<Item = (i32, i32)> {
    (1..=5).flat_map(|from| (1..=5).map(move |to| (from, to))).filter(|(from, to)| from != to)
}

#[test]
fn s4_7_2_adopted_subgoals_lead_from_any_state_to_any_later_one() {
    for (from, to) in pairs_of_states() {
        assert_eq!(way!(adopting, from, to), (from < to).then(|| Vec::from_iter(from..to)), "from {from} to {to}");
    }
}

#[test]
fn s4_7_3_without_adoption_the_rules_serve_one_goal() {
    for (from, to) in pairs_of_states() {
        assert_eq!(way!(not_adopting, from, to), (from < to && to == 4).then(|| Vec::from_iter(from..to)));
    }
}
