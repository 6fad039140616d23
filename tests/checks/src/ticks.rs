//! Long waits. `random.rs` compares the jumps with a search that goes tick by tick.

use dribble_agent::agent;

agent! {
    mod sprinkler {
        type Reading = 0..=1000;
        input pred moisture(one Reading), wind(one Reading), tank(one Reading);
        pred resting, watered, twice;
        believe moisture(500) && wind(0) && tank(1000);

        action spray if !resting { +resting for 600_000; +watered; if watered { +twice; } }
        rule water: moisture(m) && m < 300 && wind(w) && w < 700 && tank(t) && t > 50 => { within 250_000 { spray } }

        #[running]
        check recovers: resting leadsto !resting;
        #[running]
        #[should_fail]
        check once_only: always !twice;
    }
}

agent! {
    mod beacon {
        pred lit, done_blinking;
        action on { +lit; }
        action off { -lit; }
        start { on; sleep 500; off; sleep 2_000_000_000; +done_blinking }

        check ends: eventually done_blinking;
        #[should_fail]
        check goes_on: always !done_blinking;
    }
}

agent! {
    /// Three counts start at any time beside each other.
    mod turret {
        input pred enemy;
        pred reloading, lamp, shots(one Shots);
        type Shots = 0..=2;
        believe shots(0);
        action fire if !reloading && shots(n) { +reloading for 600_000; +shots(min(n + 1, 2)); }
        rule shoot: enemy && !reloading => { within 90_000 { fire } }
        lane beacon { rule blink: true => { +lamp; sleep 50_000; -lamp; sleep 50_000 } }

        #[running]
        check reloads: reloading leadsto !reloading;
        #[running]
        #[should_fail]
        check fires_once: always !shots(2);
    }
}

#[test]
fn counts_that_overlap_take_few_states_too() {
    assert!(turret::check::reloads().states() < 2000, "{}", turret::check::reloads());
    turret::check::fires_once().counterexample().unwrap().replay(&mut turret::Agent::new()).unwrap();
}

#[test]
fn a_wait_takes_a_few_states_however_long_it_is() {
    assert!(beacon::check::ends().states() < 20, "{}", beacon::check::ends());
    assert!(sprinkler::check::recovers().states() < 200, "{}", sprinkler::check::recovers());
}

#[test]
fn a_counterexample_tells_a_wait_in_one_move() {
    let verdict = beacon::check::goes_on();
    let story = verdict.counterexample().unwrap();
    let waits = story.moves().iter().map(ToString::to_string).filter(|it| it.starts_with("advance"));
    assert_eq!(Vec::from_iter(waits), ["advance 500", "advance 2000000000"]);
    story.replay(&mut beacon::Agent::new()).unwrap();
}
