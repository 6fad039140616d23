//! The files of version 2 must load in every release. Never write them again.

use dribble_agent::Outcome;
use serde_json::json;

dribble_agent::include_agent!("features/snapshots/version_2/depot.agent");

pub const COURIER_POSTCARD: &[u8] = include_bytes!("version_2/courier.postcard");

/// With inputs, an order, and a running action before two `activate` steps.
fn busy_depot() -> depot::Agent {
    let mut agent = depot::Agent::with_seed(7);
    agent.update(["weight(Box, 250)", "door_open"].map(|it| it.parse::<depot::Belief>().unwrap())).unwrap();
    agent.observe(depot::Event::Order(depot::Parcel::Box)).unwrap();
    agent.run(&mut |_: depot::Action| Outcome::Running, 9);
    assert_eq!(agent.plan().count(), 3);
    agent
}

dribble_agent::include_agent!("features/snapshots/version_2/porter.agent");

/// With notes, an atom that is still new, and steps with arithmetic.
fn busy_porter() -> porter::Agent {
    let mut agent = porter::Agent::new();
    agent.update(["sees(Bo)", "sees(Cy)", "bell"].map(|it| it.parse::<porter::Belief>().unwrap())).unwrap();
    agent.run(&mut |_: porter::Action| Outcome::Running, 9);
    assert_eq!(agent.plan().count(), 3);
    agent
}

#[test]
fn notes_that_are_missing_have_not_fired_and_others_need_their_place() {
    let with = |notes| {
        let mut saved = serde_json::to_value(busy_porter()).unwrap();
        saved["agent"]["notes"] = notes;
        serde_json::from_value::<porter::Agent>(saved).map_err(|error| error.to_string())
    };
    assert_eq!(with(json!([])).unwrap().step(&mut ()).unwrap().to_string(), "react tally(1)");
    for (rule, atom, cause) in [
        ("greet", "sees(Al)", "`greet` has fired for `sees(Al)`, which is not believed"),
        ("greet", "bell", "`greet` has no `new` for `bell`"),
        ("owner", "away(Bo, 2)", "`owner` has no `new` for `away(Bo, 2)`"),
        ("greet", "visits(1)", "`visits` is not the name of a predicate after `new`"),
    ] {
        let error = with(json!([{ "rule": rule, "atoms": [atom] }])).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

dribble_agent::include_agent!("features/snapshots/version_2/ferry.agent");

/// With a lapse, every kind of end, a second attempt, and lanes that sleep and run.
fn busy_ferry() -> ferry::Agent {
    use ferry::{Action, Belief, Ramp};
    let (mut agent, mut has_failed) = (ferry::Agent::new(), false);
    let mut host = |action| match action {
        Action::Sound => Outcome::Done,
        _ if std::mem::replace(&mut has_failed, true) => Outcome::Running,
        _ => Outcome::Failed,
    };
    for (ramp, ticks) in [(Ramp::Bow, 15), (Ramp::Stern, 7)] {
        agent.set(Belief::Hailed(ramp), true).unwrap();
        agent.run(&mut host, 99);
        agent.advance(ticks);
    }
    agent.run(&mut host, 99);
    assert_eq!((agent.plan().count(), agent.next_deadline()), (6, Some(13)));
    agent
}

#[test]
fn counts_and_lanes_need_their_place() {
    for (path, value, cause) in [
        ("/lapses/0/ticks", json!(0), "`horn_cool` has 0 ticks left, and the program has room for 1 to 65535"),
        ("/lapses/0/belief", json!("storm"), "`storm` is to lapse, but is not believed"),
        ("/lapses/0/belief", json!("hailed(Bow)"), "nothing in the program lets `hailed(Bow)` lapse"),
        ("/plan/2", json!("end provided storm"), "nothing in the program puts `end provided storm` on the plan"),
        ("/lanes/1/lane", json!("deck(Bow)"), "`deck(Bow)` is listed twice"),
        ("/lanes/1/lane", json!("hold"), "`hold` is not the name of a lane"),
        ("/turn", json!("deck(Port)"), "`Port` is not a value of type `Ramp`"),
    ] {
        let mut saved = serde_json::to_value(busy_ferry()).unwrap();
        *saved["agent"].pointer_mut(path).unwrap() = value;
        let error = serde_json::from_value::<ferry::Agent>(saved).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

macro_rules! assert_loads {
    ($name:literal, $expected:expr) => {
        let expected = $expected;
        let json = include_str!(concat!("version_2/", $name, ".json"));
        assert_eq!(serde_json::from_str(json).ok().as_ref(), Some(&expected));
        let sorted: serde_json::Value = serde_json::from_str(json).unwrap();
        assert_eq!(serde_json::from_value(sorted).ok().as_ref(), Some(&expected));
        assert_eq!(postcard::from_bytes(include_bytes!(concat!("version_2/", $name, ".postcard"))), Ok(expected));
    };
}

#[test]
fn the_agents_load() {
    assert_loads!("courier", super::busy());
    assert_loads!("depot", busy_depot());
    assert_loads!("ferry", busy_ferry());
    assert_loads!("porter", busy_porter());
}

#[cfg(feature = "population")]
fn depots() -> depot::Population {
    let mut population = depot::Population::new(4);
    population.replace(2, &busy_depot());
    population
}

#[cfg(feature = "population")]
#[test]
fn the_population_loads() {
    assert_loads!("depots", depots());
}
