//! How counterexamples print and replay.

use dribble_agent::{agent, include_agent};

include_agent!("../conformance/cases/goal_shopping.agent");

#[test]
fn the_manual_shows_the_real_counterexample() {
    let story = goal_shopping::check::correct().to_string();
    assert!(include_str!("../../../docs/verification.md").contains(&story), "{story}");
}

agent! {
    mod courier {
        pred loaded, delivered, storm;
        open pred wet, cold;
        goal delivered;

        action load { +loaded; }
        action drive { +delivered; -loaded; }
        event nothing;
        event weather if loaded { +storm; +(wet || cold); }

        rule go: G(delivered) && !storm => do { load; drive }
        recover shelter: { drive } => { wait !storm; drive }

        #[failures]
        #[should_fail]
        check never_blocked: always !blocked;
    }
}

#[test]
fn a_story_tells_each_move_and_what_it_changed() {
    let expected = "\
check `never_blocked` fails (6 states reached)
at first:
     beliefs  none
     goals    delivered
then:
  1. recover shelter: load, the host fails drive   +loaded; plan { wait; drive }
  2. event weather                                 +storm; +(wet || cold)
at last:
     beliefs  loaded; storm; (wet || cold)
     goals    delivered
     plan     wait; drive";
    assert_eq!(courier::check::never_blocked().to_string(), expected);
}

#[test]
fn a_story_is_replayed_move_by_move() {
    let (verdict, mut agent) = (courier::check::never_blocked(), courier::Agent::new());
    let [failure, weather] = verdict.counterexample().unwrap().moves() else { panic!("{verdict}") };
    assert_eq!((failure.is_event(), weather.is_event()), (false, true));
    assert_eq!(Vec::from_iter(failure.changes()), ["+loaded", "plan { wait; drive }"]);

    let too_early = weather.replay(&mut agent).unwrap_err();
    assert_eq!(too_early.to_string(), "expected `event weather`, but the agent did `nothing`");
    failure.replay(&mut agent).unwrap();
    weather.replay(&mut agent).unwrap();
    assert_eq!(agent.step(&mut ()), Err(dribble_agent::Stop::Blocked));
}

#[test]
fn a_test_fails_unless_the_verdict_is_as_marked() {
    let passes = |verdict: dribble_agent::Verdict, marked| std::panic::catch_unwind(|| verdict.assert(marked)).is_ok();
    assert!(!passes(goal_shopping::check::correct(), false));
    assert!(!passes(goal_shopping::check::can_succeed(), true));
}
