//! The public value types go by their printed names.

use super::courier::{Action, Belief, Event, Goal, Level, Parcel, Room};
use dribble_agent::Literal;
use serde_json::{from_str, json};

#[test]
fn values_go_by_their_printed_names() {
    let level = Level::new(-2).unwrap();
    let values = (
        Room::Yard,
        level,
        Belief::Battery(level),
        !Belief::Alarm,
        Action::Beep,
        Event::Ring,
        Goal::Deliver(Parcel::Bag),
    );
    let expected = json!(["Yard", -2, "battery(-2)", "!alarm", "beep", "ring", "deliver(Bag)"]);
    assert_eq!(json!(values), expected);
    assert_eq!(serde_json::from_value(expected).ok(), Some(values));
    assert_eq!(postcard::from_bytes(&postcard::to_allocvec(&values).unwrap()), Ok(values));
}

#[test]
fn a_wrong_value_is_named() {
    let errors = [
        (from_str::<Room>(r#""Box""#).unwrap_err(), "`Box` is not a value of type `Room`"),
        (from_str::<Level>("10").unwrap_err(), "`10` is not a value of type `Level`, a whole number from -2 to 9"),
        (from_str::<Literal<Belief>>(r#""!fog""#).unwrap_err(), "`fog` is not the name of a predicate"),
    ];
    for (error, cause) in errors {
        assert!(error.to_string().starts_with(cause), "{error}");
    }
}

dribble_agent::agent! {
    mod clashing {
        #![allow(warnings)]
        type Result = Ok | Err;
        type Snapshot = Some | None;
        type S = D;
        pred serde(Result, Snapshot, S);
        believe serde(Ok, None, D);
    }
}

#[test]
fn a_program_may_use_the_names_that_saving_uses() {
    assert_eq!(json!(clashing::Agent::new())["agent"]["beliefs"], json!(["serde(Ok, None, D)"]));
}
