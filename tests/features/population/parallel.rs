//! `par_step` and percepts on several threads give what one thread gives.

use super::programs::{dice, guard, logician, typed};
use dribble_agent::Outcome;
use dribble_agent::population::{Actions, AgentSet};

fn answer<A>(agent: usize, _action: A) -> Outcome {
    [Outcome::Done, Outcome::Running, Outcome::Done, Outcome::Failed, Outcome::Done][agent % 5]
}

fn random_agents(len: usize, seed: u64) -> AgentSet {
    let mut rng = fastrand::Rng::with_seed(seed);
    AgentSet::from_words((0..len.div_ceil(64)).map(|_| rng.u64(..) & rng.u64(..)).collect())
}

#[test]
fn a_sliced_population_steps_alike() {
    const LEN: usize = 140_000;
    let [mut serial, mut parallel] = [(); 2].map(|()| guard::Population::new(LEN));
    let [mut expected, mut actions] = [(); 2].map(|()| Actions::new());
    for (tick, belief) in guard::Belief::all().enumerate() {
        serial.set(belief, &random_agents(LEN, tick as u64)).unwrap();
        parallel.set(belief, &random_agents(LEN, tick as u64)).unwrap();
        assert_eq!(parallel.par_step(&mut actions), serial.step(&mut expected));
        assert_eq!(parallel.par_step(&mut answer), serial.step(&mut answer));
    }
    assert!(expected.iter().count() > LEN && actions.iter().eq(expected.iter()));
    assert!((0..LEN).step_by(97).all(|index| parallel.get(index) == serial.get(index)));
}

#[test]
fn an_array_steps_alike() {
    let [mut serial, mut parallel] = [(); 2].map(|()| dice::Population::new(5000));
    let [mut expected, mut actions] = [(); 2].map(|()| Actions::new());
    assert_eq!(parallel.par_step(&mut answer), serial.step(&mut answer));
    assert_eq!(parallel.par_step(&mut actions), serial.step(&mut expected));
    assert!(actions.iter().eq(expected.iter()) && parallel == serial);
    assert!(dice::Action::all().all(|face| (700..970).contains(&actions.count(face))), "each has a seed of its own");
}

#[test]
fn an_array_takes_the_percepts_that_wait() {
    let [mut serial, mut parallel] = [(); 2].map(|()| typed::Population::new(5000));
    parallel.__always_defer();
    for (tick, belief) in typed::Belief::all().enumerate() {
        assert_eq!(
            parallel.set(belief, &random_agents(5000, tick as u64)),
            serial.set(belief, &random_agents(5000, tick as u64))
        );
        assert_eq!(parallel.par_step(&mut answer), serial.step(&mut answer));
    }
    assert!(parallel == serial && serial != typed::Population::new(5000));
}

#[test]
fn percepts_reach_the_right_agents_of_a_large_population() {
    let (mut guards, enemies) = (guard::Population::new(4_300_000), random_agents(4_300_000, 1));
    guards.set(guard::Belief::Enemy, &enemies).unwrap();
    assert!(guards.believers(guard::Belief::Enemy) == &enemies & &AgentSet::all(guards.len()));

    let (mut logicians, convinced) = (logician::Population::new(70_400), random_agents(70_400, 2));
    logicians.believe(logician::Belief::P, &convinced).unwrap();
    let refusals = logicians.believe(!logician::Belief::Q, &AgentSet::all(70_400)).unwrap_err();
    assert!(refusals.agents() == convinced);
}
