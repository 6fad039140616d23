//! Inputs with many values. `random.rs` compares the reductions with a search through every valuation.

use dribble_agent::agent;
use dribble_agent::check::Limit;

agent! {
    mod kiln {
        type Reading = 0..=1000;
        input pred heat(one Reading), pressure(one Reading), fuel(one Reading);
        pred burning, venting;
        believe heat(20) && pressure(100) && fuel(800);

        action ignite if fuel(n) && n >= 50 { +burning; }
        action quench { -burning; }
        action vent { +venting; }
        action seal { -venting; }

        react relieve: pressure(p) && p > 900 && !venting => { vent }
        rule warm: heat(t) && t < 600 && !burning && fuel(n) && n > 100 => do ignite;
        rule cool: heat(t) && t > 850 && burning => do quench;
        rule close: pressure(p) && p + 50 < 700 && venting => do seal;

        #[running]
        check reads_nothing: always some eventually burning;
        #[running]
        check cools: !eventually always (burning && exists t: Reading { heat(t) && t > 850 });
        #[should_fail]
        check not_at_that_pressure: always !(venting && pressure(333));
        #[should_fail]
        check never_both: always !(burning && venting);
    }
}

#[test]
fn an_input_is_stored_only_if_the_property_reads_it_and_then_by_its_class() {
    assert!(kiln::check::reads_nothing().states() < 30, "{}", kiln::check::reads_nothing());
    assert!(kiln::check::cools().states() < 90, "{}", kiln::check::cools());
}

#[test]
fn a_counterexample_has_real_readings_and_replays() {
    let (verdict, mut agent) = (kiln::check::not_at_that_pressure(), kiln::Agent::new());
    let story = verdict.counterexample().unwrap();
    let moves = Vec::from_iter(story.moves().iter().map(ToString::to_string));
    assert_eq!(moves, ["input pressure(901)", "react relieve(901)", "execute vent", "input pressure(333)"]);
    story.replay(&mut agent).unwrap();
    assert!(agent.believes(kiln::Belief::Venting));
    kiln::check::never_both().counterexample().unwrap().replay(&mut kiln::Agent::new()).unwrap();
}

#[test]
fn a_verdict_says_what_it_assumes() {
    assert_eq!(
        kiln::check::cools().assumptions(),
        "the agent moves as `step` does; fairness covers its turns; actions may be running, but not for ever, and \
         never fail; the world changes only the inputs `heat`, `pressure`, `fuel` (a `one` place that starts with a \
         value keeps one)"
    );
}

agent! {
    mod valve {
        type Side = Left | Right;
        input pred open_valve, shut_valve, pointer(one Side);
        law !(open_valve && shut_valve);

        check the_laws_bind_the_world: always !(open_valve && shut_valve);
        check inputs_change_together: always (open_valve -> some next shut_valve);
        check what_starts_empty_can_be_so_again: always some eventually !pointer(_);
        #[should_fail]
        check no_change_is_owed: eventually open_valve;
    }
}

#[test]
#[allow(unnameable_test_items)]
fn too_many_valuations_are_unknown() {
    agent! {
        mod wall {
            type Switch = 0..40;
            input pred on(Switch);
            check some_state: always (on(0) || !on(_) || on(_));
        }
    }
    assert_eq!(wall::check::some_state().limit(), Some(Limit::Inputs));
}
