//! What the user reads.

use crate::messages;

#[track_caller]
fn assert_message(items: &str, lines: &[&str]) {
    assert_eq!(messages(items), [lines.join("\n")]);
}

#[test]
fn a_broken_invariant_shows_the_action_and_only_what_matters() {
    assert_message(
        "type Room = Hall | Yard; pred at(one Room), shut(Room), lit, raining; believe at(Hall);
        action shut_door(r: Room) if r != Yard && lit { +shut(r); }
        prove free: invariant forall r: Room { at(r) -> !shut(r) };",
        &[
            "`free` does not hold: the action `shut_door(Hall)` breaks it",
            "  beliefs: at(Hall); lit",
            "  changes: +shut(Hall)",
        ],
    );
}

#[test]
fn an_invariant_may_be_false_at_first() {
    assert_message(
        "type T = A | B; pred has(T), paid(T); believe has(B);
        prove honest: invariant forall t: T { has(t) -> paid(t) };",
        &["`honest` does not hold: it is false at first", "  where: has(B); !paid(B)"],
    );
}

#[test]
fn steps_sentences_and_goals_are_quoted_with_their_values() {
    assert_message(
        "type N = 1..=2; open pred p(N), q; goal p(2);
        rule hint(n: N): true => { +(p(n) || q) }
        prove unsure: invariant G(p(2));",
        &[
            "`unsure` does not hold: the step `+(p(2) || q)` of `hint` breaks it",
            "  beliefs: !q",
            "  goals: p(2)",
            "  changes: +(p(2) || q); drops goal p(2)",
        ],
    );
}

#[test]
fn a_triple_names_the_steps_that_were_not_enabled() {
    assert_message(
        "pred fuel, ready, away; action drive if fuel { +away; } prove leaves: { ready } -ready; drive { away };",
        &[
            "`leaves` does not hold: `away` can be false afterwards",
            "  beliefs: ready",
            "  changes: -ready",
            "  not enabled: drive",
        ],
    );
}

#[test]
fn unless_names_the_rule_or_event() {
    assert_message(
        "pred lit, day; rule save: !day => do -lit; prove on: lit unless day;",
        &[
            "`on` does not hold: the rule `save` neither keeps `lit` nor reaches `day`",
            "  beliefs: lit",
            "  changes: -lit",
        ],
    );
    assert_message(
        "pred lit; event outage { -lit; } prove on: lit unless false;",
        &["`on` does not hold: the event `outage` does not keep `lit`", "  beliefs: lit", "  changes: -lit"],
    );
    assert_message(
        "pred p, q; achieve aim: p unless q; prove keen: G(p) unless p;",
        &[
            "`keen` does not hold: abandoning `aim` neither keeps `G(p)` nor reaches `p`",
            "  beliefs: q",
            "  goals: achieve aim",
            "  changes: drops goal achieve aim",
        ],
    );
}

#[test]
fn ensures_shows_where_the_rules_fall_short() {
    assert_message(
        "pred hungry, food, fed; rule eat: hungry && food => do +fed; prove eats: hungry ensures fed;",
        &["`eats` does not hold: no rule reaches `fed` from this state", "  beliefs: hungry"],
    );
    assert_message(
        "pred day, fed; rule lunch: !day => do +fed; rule dinner: day => do +fed; prove eats: true ensures fed;",
        &[
            "`eats` does not hold: no one rule instance always reaches `fed`",
            "the rule `lunch` does not apply here",
            "  beliefs: day",
        ],
    );
}

#[test]
fn a_true_claim_may_not_be_marked_as_failing() {
    assert_message(
        "pred p; #[should_fail] prove sets: { true } +p { p };",
        &["`sets` holds, but is marked `#[should_fail]`"],
    );
}
