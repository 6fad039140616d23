//! Saving and restoring. `tests/differential` also does both throughout its random runs.

mod edits;
mod large;
mod parameters;
#[cfg(feature = "population")]
mod populations;
mod refusals;
mod teams;
mod values;
mod version_1;
mod version_2;

use courier::{Action, Agent, Belief, Event, Parcel, Room};
use dribble_agent::Outcome;

dribble_agent::include_agent!("features/snapshots/version_1/courier.agent");

/// An agent with something in every part of its state.
fn busy() -> Agent {
    let mut agent = Agent::new();
    agent.run(&mut (), 2);
    for text in ["method sweep for chores", "run sweep for chores", "run carry(Box, Hall, 9) for deliver(Box)"] {
        let choice = agent.choices().find(|choice| choice.to_string() == text).expect(text);
        agent.apply(choice, &mut ()).unwrap();
    }
    agent.step(&mut ()).unwrap();
    agent.observe(Event::Ring).unwrap();
    agent.adopt([Belief::Held(Parcel::Bag).into(), !Belief::Locked(Room::Hall)]).unwrap();
    for cause in [Belief::Smoke, Belief::Fire] {
        agent.set(cause, true).unwrap();
        agent.step(&mut ()).unwrap();
    }
    agent.step(&mut |_: Action| Outcome::Running).unwrap_err();
    // The precondition's `from` is now other than a new search would find.
    agent.set(Belief::At(Room::Kitchen), true).unwrap();
    agent
}

fn saved() -> serde_json::Value {
    serde_json::to_value(busy()).unwrap()
}

#[test]
fn continues_alike_from_every_moment_of_a_run() {
    let (mut agent, mut steps) = (busy(), 0);
    loop {
        let from_json: Agent = serde_json::from_str(&serde_json::to_string(&agent).unwrap()).unwrap();
        let mut from_postcard: Agent = postcard::from_bytes(&postcard::to_allocvec(&agent).unwrap()).unwrap();
        assert_eq!([&from_json, &from_postcard], [&agent, &agent]);
        let transition = agent.step(&mut ());
        assert_eq!(from_postcard.step(&mut ()), transition);
        if transition.is_err() || steps == 100 {
            break;
        }
        steps += 1;
    }
    assert!(steps > 20, "only {steps} steps");
}

#[test]
fn a_running_action_is_asked_again_and_keeps_its_values() {
    let (mut agent, mut asked): (Agent, _) = (serde_json::from_value(saved()).unwrap(), Vec::new());
    let mut host = |action| {
        asked.push(action);
        Outcome::Done
    };
    agent.run(&mut host, 3);
    assert_eq!(asked, [Action::Drive(Room::Yard), Action::Beep]);
    assert!(agent.believes(Belief::Seen(Room::Hall)) && !agent.believes(Belief::Seen(Room::Kitchen)));
}

dribble_agent::agent! {
    mod dice {
        #![select(random)]
        type Face = 1..=6;
        action show(face: Face);
        rule roll(face: Face): true => do show(face);
    }
}

#[test]
fn the_random_state_carries_on() {
    let mut agent = dice::Agent::with_seed(u64::MAX - 1);
    assert_eq!(serde_json::to_value(&agent).unwrap()["agent"]["select"]["random"], "fffffffffffffffe");
    agent.run(&mut (), 5);
    let mut restored = dice::Agent::restore(&agent.snapshot()).unwrap();
    for _ in 0..20 {
        assert_eq!(restored.step(&mut ()), agent.step(&mut ()));
    }
    let text = serde_json::to_string(&dice::Agent::with_seed(7)).unwrap().replace("007", "07");
    let error = serde_json::from_str::<dice::Agent>(&text).unwrap_err().to_string();
    assert!(error.contains("`000000000000007` is not 16 hexadecimal digits"), "{error}");
}

dribble_agent::agent! {
    mod brink {
        #![allow(warnings)]
        type High = 2147483645..=2147483647;
        pred high(one High);
        believe high(2147483647);
        rule climb: high(h) => { wait high(h + 1) }
    }
}

#[test]
fn a_step_may_hold_a_sum_past_an_i32() {
    let mut agent = brink::Agent::new();
    agent.step(&mut ()).unwrap();
    assert_eq!(serde_json::to_value(&agent).unwrap()["agent"]["plan"][0], "wait high(2147483648)");
    assert_eq!(brink::Agent::restore(&agent.snapshot()), Ok(agent));
}
