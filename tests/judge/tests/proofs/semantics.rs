//! What a claim ranges over. Each true claim stands beside a false one that differs little.

use crate::assert_as_marked;

#[test]
fn entailment_uses_laws_and_sentences() {
    assert_as_marked(
        "open pred p, q, r; pred alarm; law alarm && q -> r;
        action guess { +(p || q); }
        prove by_cases: { alarm && B(!p) && !B(!q) && !B(!r) } guess { B(r) };
        #[should_fail] prove needs_the_alarm: { B(!p) && !B(!q) && !B(!r) } guess { B(r) };
        #[should_fail] prove knows_which: { B(p || q) } guess { B(p) || B(q) };
        prove refused: { B(!p) && B(!q) } guess { !B(p || q) };
        #[should_fail] prove removal_is_not_forgetting: { true } -q { !B(q) };",
    );
}

#[test]
fn a_derived_atom_cannot_support_itself() {
    assert_as_marked(
        "type Room = A | B | C | D; pred door(Room, Room);
        def reaches(a: Room, b: Room) = a == b || (door(a, c) && reaches(c, b));
        prove cut_off: { true } -door(_, D) { !reaches(A, D) };
        prove joined: { reaches(A, B) && reaches(C, D) } +door(B, C) { reaches(A, D) };
        #[should_fail] prove long_way_round: { !door(B, D) } -door(A, D); -door(A, C) { !reaches(A, D) };",
    );
}

#[test]
fn a_precondition_takes_the_first_values() {
    assert_as_marked(
        "type N = 0..=3; pred job(N), took(one N);
        action take if job(n) { +took(n); }
        prove least: { !job(0) && job(1) } take { took(1) };
        #[should_fail] prove any: { job(1) } take { took(1) };",
    );
}

#[test]
fn only_invariants_proved_above_are_assumed() {
    assert_as_marked(
        "pred a, b, c; action set_a { +a; +b; } action set_c if a && !b { +c; }
        #[should_fail] prove too_early: invariant !c;
        #[should_fail] prove untrue: invariant !a;
        #[should_fail] prove not_from_a_false_one: invariant !c;
        prove follows: invariant a -> b;
        prove never_c: invariant !c;",
    );
}

#[test]
fn an_invariant_is_kept_by_each_step_whatever_the_condition_was() {
    let program = "pred open_door, moving; prove safe: invariant !(open_door && moving);";
    assert_as_marked(&format!("{program} action go if !open_door {{ +moving; }} rule r: true => {{ go }}"));
    let failing = program.replace("prove", "#[should_fail] prove");
    assert_as_marked(&format!("{failing} rule r: !open_door => {{ while true {{ +moving }} }}"));
    assert_as_marked(&format!("{failing} rule r: true => do {{ +moving; -open_door }}"));
    assert_as_marked(&format!("{failing} event gust {{ +open_door; }}"));
}

#[test]
fn unless_counts_all_that_can_change_the_state() {
    let claim = "pred p, q, armed; prove stays: p && !armed unless armed;";
    assert_as_marked(&format!("{claim} rule r: armed => do -p;"));
    let failing = claim.replace("prove", "#[should_fail] prove");
    assert_as_marked(&format!("{failing} event e {{ -p; }}"));
    assert_as_marked(&format!("{failing} start {{ -p }}"));
    assert_as_marked(&format!("{failing} achieve g: q; method m: q if armed => do -p;"));
    assert_as_marked("pred p; achieve g: p; prove committed: G(p) unless p;");
    assert_as_marked("pred p, q; achieve g: p unless q; #[should_fail] prove committed: G(p) unless p;");
}

#[test]
fn ensures_needs_one_instance_of_a_rule() {
    assert_as_marked(
        "type T = A | B; pred job(T), done, rested;
        rule work: job(t) => do +done;
        event sleep { +rested; }
        prove by_one: job(B) ensures done;
        #[should_fail] prove by_either: job(_) ensures done;
        #[should_fail] prove by_an_event: true ensures rested;",
    );
}

#[test]
fn ensures_needs_room_for_the_goals_that_it_adopts() {
    let program = "type T = A | B; pred has(T); rule want(t: T): true => do adopt(has(t));";
    let claim = "prove wants: !has(A) ensures G(has(A));";
    assert_as_marked(&format!("#![goal_capacity(2)] {program} {claim}"));
    assert_as_marked(&format!("#![goal_capacity(1)] {program} #[should_fail] {claim}"));
}

#[test]
fn goals_are_read_one_at_a_time() {
    assert_as_marked(
        "pred p, q; goal p && q; rule r: true => do adopt(p);
        prove derived: { G(p && q) && !q } drop(p) { !G(q) };
        prove kept: { G(p && q) && !q } +p { G(q) };
        #[should_fail] prove another_goal: { G(p) } drop(q) { G(p) };
        #[should_fail] prove still_wanted: { true } drop(q) { !G(p) };",
    );
}

#[test]
fn two_values_for_one_place_disable_an_action() {
    assert_as_marked(
        "type T = A | B; pred at(one T), moved; action split(x: T, y: T) { +at(x); +at(y); +moved; }
        prove same: { true } split(A, A) { moved && at(A) && !at(B) };
        prove different: { !moved } split(A, B) { !moved };
        #[should_fail] prove both: { true } split(A, B) { moved };",
    );
}

#[test]
fn equivalent_sentences_are_one() {
    assert_as_marked(
        "open pred p, q; believe p || q;
        prove removed: { !B(p) && !B(q) } -(!p -> q) { !B(p || q) };
        #[should_fail] prove another: { !B(p) && !B(q) } -(p -> q) { !B(p || q) };",
    );
}

#[test]
fn a_triple_may_have_steps_that_no_agent_can() {
    assert_as_marked(
        "pred a, b; open pred o;
        prove removes_nothing: { !a } -(!a) { !a };
        prove binds: { a && !b } +(a || b); -a { a };
        prove entails: { a && !B(!o) } +(a -> o) { B(o) };",
    );
}

#[test]
fn a_claim_covers_the_goals_that_are_written_and_none_between_them() {
    assert_as_marked(
        "type N = 0..5; pred p(N), q; open pred o(N);
        start { adopt(p(1)); adopt(p(3)); +(o(1) || o(0)); +(o(3) || o(0)) }
        prove no_such_goal: { true } +q { !G(p(2)) };
        prove no_such_sentence: { !B(o(0)) && !B(o(2)) && !B(o(1) || o(0)) && !B(o(3) || o(0)) } +q { !B(o(2) || o(0)) };
        #[should_fail] prove such_a_goal: { true } +q { !G(p(3)) };
        prove claimed: { !p(2) } adopt(p(2)) { G(p(2)) };",
    );
}

#[test]
fn a_change_of_the_inputs_counts_as_an_event() {
    assert_as_marked(
        "type N = 0..=3; input pred hot, cold, level(one N), mark(one N); pred fan;
        believe level(1); law !(hot && cold);
        rule cool: hot => do +fan;
        #[should_fail] prove stays: hot unless fan;
        #[should_fail] prove quiet: invariant !hot;
        prove lawful: invariant hot -> !cold;
        prove has_a_reading: invariant level(_);
        #[should_fail] prove keeps_its_mark: mark(_) unless false;
        prove triples_see_no_change: { hot } +fan { hot };",
    );
}

#[test]
fn a_rule_in_a_triple_does_nothing_where_it_does_not_apply() {
    assert_as_marked(
        "type T = A | B; pred job(T), done(T), tired;
        action work(t: T) if !tired { +done(t); -job(t); }
        rule take: job(t) => do { work(t); +tired }
        prove applies: { job(A) && !tired } rule take(A) { done(A) && tired };
        prove no_job: { !job(A) && !tired } rule take(A) { !tired };
        prove not_enabled: { job(A) && job(B) && !done(B) && !tired } rule take(A); rule take(B) { !done(B) };
        #[should_fail] prove always: { job(A) } rule take(A) { done(A) };",
    );
}

#[test]
fn leadsto_follows_by_transitivity_and_disjunction_alone() {
    assert_as_marked(
        "type Stage = Start | Left | Right | End; pred at(one Stage), lucky; believe at(Start);
        rule fork: at(Start) => do { if_lucky }
        action if_lucky { if lucky { +at(Left); } else { +at(Right); } }
        rule left: at(Left) => do +at(End);
        rule right: at(Right) => do +at(End);
        prove forks: at(Start) ensures at(Left) || at(Right);
        prove from_left: at(Left) ensures at(End);
        #[should_fail] prove one_branch_is_missing: at(Start) leadsto at(End);
        prove from_right: at(Right) ensures at(End);
        prove both: at(Start) && lucky leadsto at(End) || lucky;
        #[should_fail] prove needs_the_invariant: true leadsto at(End);
        prove somewhere: invariant at(_);
        prove ends: true leadsto at(End);
        #[should_fail] prove backwards: at(End) leadsto at(Start);",
    );
}

#[test]
fn an_event_may_hand_over_goals() {
    let program = "pred sent, lit; dormant achieve deliver: sent;";
    assert_as_marked(&format!("{program} prove calm: invariant !G(sent) && !G(lit);"));
    for effect in ["activate deliver", "adopt(lit)"] {
        let claim = "#[should_fail] prove calm: invariant !G(sent) && !G(lit);";
        assert_as_marked(&format!("{program} event order {{ {effect}; }} {claim}"));
    }
}

#[test]
fn a_lapse_counts_as_an_event() {
    assert_as_marked(
        "pred armed, shielded, lit; action arm { +armed; +shielded for 5; +lit; } start { arm }
        prove stays_lit: invariant armed -> lit;
        prove at_once: { true } arm { shielded };
        #[should_fail] prove stays_shielded: invariant armed -> shielded;",
    );
}

#[test]
fn steps_in_blocks_and_lanes_must_keep_an_invariant() {
    for plan in ["start { try { beep } else { +hot } }", "lane heater { start { retry 2 { sleep 3; +hot } } }"] {
        assert_as_marked(&format!(
            "pred hot, wet; action beep; {plan} prove dry: invariant !wet;
            #[should_fail] prove cold: invariant !hot;"
        ));
    }
}
