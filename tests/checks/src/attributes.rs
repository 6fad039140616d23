//! What each attribute adds to the paths.

use dribble_agent::agent;

agent! {
    mod door {
        pred rung, knocked, answered;

        action answer { +answered; }
        #[fair]
        event ring { +rung; }
        event knock { +knocked; }

        rule open: rung && !answered => do answer;

        check a_fair_event_happens: eventually rung;
        #[should_fail]
        check another_need_not: eventually knocked;
        #[should_fail]
        check nor_after_a_move: after { +rung } eventually knocked;
        check though_it_may: after { +rung } some eventually knocked;
        check events_do_not_starve_the_agent: rung leadsto answered;
        #[failures]
        #[should_fail]
        check the_host_may_always_fail: rung leadsto answered;
        #[failures]
        check or_stop_failing: always some eventually answered;
    }
}

agent! {
    mod dice {
        #![select(random)]
        type Face = 1..=6;
        pred shows(one Face), jammed;

        rule roll(face: Face): !shows(_) => do +shows(face);
        rule jam: shows(6) => { +jammed; -jammed }

        check any_candidate_may_be_picked: forall face: Face { some next shows(face) };
        check ends: eventually shows(_);
    }
}

#[test]
fn the_seed_is_no_part_of_a_state() {
    assert_eq!(dice::check::ends().states(), 1 + 6 + 2);
}

agent! {
    /// Its checks make steps that no rule does.
    mod supposed {
        #![allow(warnings)]
        type Level = 0..=3;
        pred level(one Level), lit;
        open pred wet, cold;
        believe level(0);

        action unused(n: Level) if level(n - 1) { +level(n); }
        rule raise: level(0) => { +level(1) }

        check an_action: enabled(unused(1)) && !enabled(unused(2)) && can { unused(1); unused(2) } level(2);
        check another_value: can { +level(3) } level(3);
        check a_sentence: can { +(wet || cold); +!wet } B(cold);
        check a_goal: can { adopt(lit || wet) } (G(lit || wet || cold) && !G(lit));
        check a_long_plan: can { commit { +lit; unused(1); unused(2); unused(3) } } eventually (level(3) && done);
        #[should_fail]
        check replayed_on_the_real_agent: always enabled(unused(1));
    }
}

#[test]
fn a_counterexample_about_such_steps_is_one_of_the_real_agent() {
    let (verdict, mut agent) = (supposed::check::replayed_on_the_real_agent(), supposed::Agent::new());
    verdict.counterexample().unwrap().replay(&mut agent).unwrap();
    assert!(agent.believes("level(1)".parse::<supposed::Belief>().unwrap()));
}

agent! {
    mod gate {
        pred ajar, through, alarm, rung;
        believe ajar;
        event shut if !through { -ajar; }
        event smoke if !rung { +alarm; }
        action pass if ajar { +through; }
        action ring { -alarm; +rung; }
        start { pass }
        react warn: alarm => { ring }

        #[instant]
        check safe_in_theory: always (through -> ajar);
        #[running]
        #[should_fail]
        check not_in_the_field: always (through -> ajar);
        #[running]
        check no_action_runs_for_ever: eventually always stopped;
        #[running]
        check a_reaction_cuts_in: alarm leadsto rung;
        #[running]
        check stops_are_told_apart: always (stopped <-> done || blocked || idle) && some eventually blocked;
    }
}

#[test]
fn a_counterexample_says_when_the_host_is_busy() {
    let (verdict, mut agent) = (gate::check::not_in_the_field(), gate::Agent::new());
    let story = verdict.counterexample().unwrap();
    let moves = Vec::from_iter(story.moves().iter().map(ToString::to_string));
    assert_eq!(moves, ["stop waiting: the host is busy with pass", "event shut", "execute pass"]);
    story.replay(&mut agent).unwrap();
    assert!(agent.believes(gate::Belief::Through) && !agent.believes(gate::Belief::Ajar));
}
