//! The errors and warnings, as rustc shows them. `TRYBUILD=overwrite cargo test --test errors` renews the `.stderr` files.

use dribble_agent::include_agent;

#[test]
fn messages_are_as_recorded() {
    trybuild::TestCases::new().compile_fail("tests/errors/*.rs");
}

// Only inside rustc are accents composed, as they are in the Rust code that uses the names.
include_agent!("tests/errors/files/decomposed.agent");

#[test]
fn a_name_is_the_same_however_its_accents_are_composed() {
    assert!(decomposed::Agent::new().believes(decomposed::Belief::At(decomposed::Lieu::Café)));
    assert_eq!("Café".parse(), Ok(decomposed::Lieu::Café));
}
