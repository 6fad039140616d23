//! Arithmetic at its limits, and preferences among instances that may not go through.

use dribble_agent::prelude::*;
use dribble_agent::{Stop, agent};

agent! {
    mod extremes {
        type Edge = -2147483648 | -1 | 0 | 2147483647;
        pred pair(Edge, Edge), quotient(one Edge), square;
        action report(a: Edge, b: Edge) { -pair(a, b); }

        rule squares: pair(a, b) && a * b == 2147483647 * 2147483647 + 2 * 2147483647 + 1 && !square => do +square;
        rule divides: pair(a, b) => do { +quotient(a / b); report(a, b) }
    }
}

#[test]
fn arithmetic_is_exact_and_a_step_without_a_value_is_not_enabled() {
    use extremes::{Agent, Belief, Edge};
    let after = |a, b| {
        let mut agent = Agent::new();
        agent.set(Belief::Pair(Edge::new(a).unwrap(), Edge::new(b).unwrap()), true).unwrap();
        assert_eq!(agent.run(&mut (), 9).stop, Stop::Done);
        (agent.view().square(), agent.view().quotient().map(Edge::get))
    };
    assert_eq!(after(i32::MIN, i32::MIN), (true, None));
    assert_eq!(after(i32::MIN, -1), (false, None));
    assert_eq!(after(i32::MAX, i32::MIN), (false, Some(0)));
    assert_eq!(after(-1, 0), (false, None));
}

agent! {
    mod ordered {
        type Level = 0..=5;
        pred level(Level), taken(Level);
        believe level(1) && level(2) && level(4) && taken(4);
        action beep;

        rule far: m == abs(n - 3) && level(n) => { beep }
        rule want: level(n) by highest n => do adopt(taken(n));
    }
}

#[test]
fn instances_follow_a_computed_variable_and_only_those_that_apply_compete() {
    let choices = ordered::Agent::new().choices().map(|it| it.to_string()).collect::<Vec<_>>();
    assert_eq!(choices, ["rule far(1, 2)", "rule far(1, 4)", "rule far(2, 1)", "rule want(2)"]);
}

agent! {
    mod proved {
        #![allow(unfair_select)]
        type Seat = 0..4;
        pred taken(Seat);
        rule sit(s: Seat): !taken(s) && count t: Seat { taken(t) } < 3 by lowest s => do +taken(s);

        prove fills_in_order: !taken(3) unless false;
        prove first: { !taken(1) && !taken(2) } rule sit(2) { !taken(2) };
        check never_full: always count t: Seat { taken(t) } <= 3;
        #[should_fail]
        check never_three: always count t: Seat { taken(t) } < 3;
    }
}
