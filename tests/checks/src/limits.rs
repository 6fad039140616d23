//! A limit gives "unknown", and that fails the test however the check is marked.

use dribble_agent::agent;
use dribble_agent::check::{Limit, Verdict};

#[track_caller]
fn assert_unknown(verdict: Verdict, limit: Limit) {
    assert_eq!((verdict.holds(), verdict.fails(), verdict.limit()), (false, false, Some(limit)), "{verdict}");
    for should_fail in [false, true] {
        assert!(std::panic::catch_unwind(|| verdict.assert(should_fail)).is_err());
    }
}

/// Within a function, checks do not become tests.
#[test]
#[allow(unnameable_test_items)]
fn each_limit_is_unknown() {
    agent! {
        mod full {
            #![allow(warnings)]
            #![plan_capacity(3)]
            #![goal_capacity(1)]
            pred p, q, wishes;
            plan grow;
            action beep;

            rule first: true => { grow }
            revise longer: { grow } => { grow; beep }
            rule wish: wishes => do { adopt(p); adopt(q) }

            check plan_grows: always true;
            check goals_grow: can { +wishes; rule wish } true;
            check too_long: after { commit { beep; beep; beep; beep } } false;
            #[max_states(2)]
            check too_many: always true;
            check found_first: always !committed { grow; beep };
        }
    }
    assert_unknown(full::check::plan_grows(), Limit::PlanFull);
    assert_unknown(full::check::goals_grow(), Limit::GoalsFull);
    assert_unknown(full::check::too_long(), Limit::PlanFull);
    assert_unknown(full::check::too_many(), Limit::States);
    assert!(full::check::found_first().fails());
    assert!(full::check::plan_grows().to_string().ends_with("plan     grow; beep; beep"));
}

agent! {
    /// 100,000 states, each with ten successors.
    mod odometer {
        type Wheel = 0..5;
        type Digit = 0..10;
        pred shows(Wheel, one Digit);
        believe forall w: Wheel { shows(w, 0) };

        action up(w: Wheel) if shows(w, d) { if d == 9 { +shows(w, 0); } else { +shows(w, d + 1); } }
        event down(w: Wheel) if shows(w, d) { if d == 0 { +shows(w, 9); } else { +shows(w, d - 1); } }
        rule turn(w: Wheel): true => do up(w);

        #[any]
        #[instant]
        #[max_states(100_000)]
        check invariant: always forall w: Wheel { shows(w, _) };
        #[any]
        #[instant]
        check liveness: always some eventually forall w: Wheel { shows(w, 0) };
    }
}

#[test]
fn as_many_states_as_the_limit_are_not_too_many() {
    assert_eq!(odometer::check::invariant().to_string(), "check `invariant` holds in 100000 states");
}

dribble_agent::agent! {
    /// Its type has so many gaps that the agent, its checks and its extension each need a table of them.
    mod gaps {
        type Spot = A | B | C | D | E | F | G | H | I | J | K | L | M | N | O | P | Q | R | S;
        type Stop = A | C | E | G | I | K | M | O | Q | S;
        pred at(one Stop);
        action go(s: Stop) { +at(s); }
        rule leave(s: Spot): !at(_) && s > P => { go(s) }

        check first_that_fits: eventually always at(Q);
        check only_stops: always forall s: Spot { at(s) -> exists t: Stop { s == t } };
        check committed_plan: forall s: Stop { can { commit { go(s) }; execute go(s) } at(s) };
        #[should_fail]
        check last: eventually at(S);
    }
}
