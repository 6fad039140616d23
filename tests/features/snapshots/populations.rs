//! Populations, sliced and plain.

use dribble_agent::population::PopulationSnapshot;
use dribble_agent::{Outcome, agent};
use serde_json::json;

agent! {
    mod sentry {
        input pred alarm;
        pred armed;
        action arm { +armed; }
        action march;
        react wake: alarm && !armed => { arm }
        rule patrol: true => { march; march; march }
    }
}

agent! {
    mod equipped {
        #![allow(warnings)]
        pred armed, alarm, fed;
        believe fed;
        action march;
        action arm { +armed; }
        react wake: alarm && !armed => { arm }
        rule patrol: true => { march; march; march }
    }
}

fn sentries(len: usize) -> sentry::Population {
    let mut population = sentry::Population::new(len);
    population.step(&mut ());
    for index in (0..len).step_by(3) {
        population.modify(index, |agent| {
            agent.set(sentry::Belief::Alarm, true).unwrap();
            agent.run(&mut |_: sentry::Action| Outcome::Running, index as u64 % 4);
        });
    }
    population
}

#[test]
fn it_comes_back_and_goes_on_alike() {
    for len in [0, 1, 2100] {
        let mut saved = sentries(len);
        let from_json: sentry::Population = serde_json::from_value(json!(saved)).unwrap();
        let mut restored: sentry::Population = postcard::from_bytes(&postcard::to_allocvec(&saved).unwrap()).unwrap();
        assert_eq!([&from_json, &restored], [&saved, &saved]);
        assert_eq!(restored.step(&mut ()), saved.step(&mut ()));
        assert_eq!(restored, saved);
    }
}

#[test]
fn an_agent_like_another_takes_a_byte() {
    assert!(postcard::to_allocvec(&sentries(10_000)).unwrap().len() < 10_500);
}

#[test]
fn it_outlives_edits_as_an_agent_does() {
    let saved = sentries(8);
    let restored = equipped::Population::try_from(&PopulationSnapshot::from(&saved)).unwrap();
    let alone = saved.iter().map(|agent| equipped::Agent::restore(&agent.snapshot()).unwrap());
    assert!(restored.iter().eq(alone));
    assert_eq!(restored.believers(equipped::Belief::Fed).len(), 8);
}

#[test]
fn damage_is_refused_with_the_agent_and_the_cause() {
    for (path, value, cause) in [
        ("/population/agents/5", json!(99), "cannot restore agent 5: the list `states` has no entry 99"),
        ("/population/beliefs/0", json!("panic"), "agent 0's `beliefs`: `panic` is not the name of a predicate"),
        ("/population/random", json!(["00"]), "there are 8 agents, and 1 random states"),
        ("/version", json!(3), "the snapshot has version 3"),
    ] {
        let mut saved = json!(sentries(8));
        *saved.pointer_mut(path).unwrap() = value;
        let error = serde_json::from_value::<sentry::Population>(saved).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
