//! `select(random)` picks uniformly among instances, and a seed gives the same run on every platform.

use dice::{Action, Agent, Belief};

dribble_agent::agent! {
    mod dice {
        #![select(random)]
        type Face = 0..=4;
        pred tired;
        believe tired;

        action show(face: Face);
        action rest;

        rule throw(face: Face): face != 2 => do show(face);
        rule pause: tired => do rest;
    }
}

/// A character for each action.
fn run(agent: &mut Agent, steps: usize) -> String {
    let mut actions = String::new();
    let mut host = |action| {
        match action {
            Action::Show(face) => actions += &face.to_string(),
            Action::Rest => actions.push('x'),
        }
        dribble_agent::Outcome::Done
    };
    agent.run(&mut host, steps as u64);
    actions
}

/// The expected runs were worked out apart from the runtime, from SplitMix64 and the order of the candidates.
#[test]
fn a_seed_fixes_the_run() {
    assert_eq!(run(&mut Agent::with_seed(42), 32), "40110x1x141333410304x0340144x44x");
    assert_eq!(run(&mut Agent::with_seed(u64::MAX), 32), "xx134xx1400x0x143003143003x3400x");
}

/// Pearson's statistic, against equal shares for the characters of `candidates`.
fn chi_squared(actions: &str, candidates: &str) -> f64 {
    assert!(actions.chars().all(|action| candidates.contains(action)));
    let expected = actions.len() as f64 / candidates.len() as f64;
    candidates.chars().map(|it| (actions.matches(it).count() as f64 - expected).powi(2) / expected).sum()
}

/// One uniform run in a thousand exceeds this with 4 degrees of freedom, and fewer with 3.
const CRITICAL_VALUE: f64 = 18.47;

#[test]
fn each_instance_that_can_move_has_the_same_chance() {
    let mut agent = Agent::with_seed(1);
    assert!(chi_squared(&run(&mut agent, 20_000), "0134x") < CRITICAL_VALUE);
    agent.set(Belief::Tired, false).unwrap();
    assert!(chi_squared(&run(&mut agent, 20_000), "0134") < CRITICAL_VALUE);
}

#[test]
fn neighbouring_seeds_start_uniformly() {
    let first_actions: String = (0..20_000).map(|seed| run(&mut Agent::with_seed(seed), 1)).collect();
    assert!(chi_squared(&first_actions, "0134x") < CRITICAL_VALUE);
}
