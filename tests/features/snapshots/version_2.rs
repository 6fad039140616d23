//! The files of version 2 must load in every release. Never write them again.

use dribble_agent::Outcome;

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
