//! Each warning comes where it is deserved, and not where a small change makes the program right.

use crate::{Said, marked, programs_in};

const DECLARATIONS: &str = "
    type Room = Hall | Yard | Lab; type N = 0..60000;
    pred p, q, at(one Room), count(one N), seen(N);
    open pred wet, cold;
    static pred door(Room, Room);
    believe door(Hall, Yard) && door(Yard, Lab);
    action a; action go(r: Room) { +at(r); } action tick(n: N) { +count(n); } action careful if p;";

/// The name of each warning, with the text that it marks.
fn names_and_marks(said: &Said) -> Vec<String> {
    assert_eq!(said.errors, [""; 0]);
    let name = |warning: &str| warning.rsplit_once("#[allow(").unwrap().1.split(')').next().unwrap().to_owned();
    said.warnings.iter().map(|warning| format!("{}: {}", name(warning), marked(warning))).collect()
}

#[track_caller]
fn warns(items: &str, expected: &[&str]) {
    let (options, items) = items.rsplit_once("|||").unwrap_or(("", items));
    let said = Said::about_items(&format!("#![allow(unused)] {options} {DECLARATIONS}\n{items}"));
    assert_eq!(names_and_marks(&said), expected, "{items}");
}

#[test]
fn conditions_that_cannot_hold() {
    let impossible = [
        "false",
        "p && !p",
        "(p || q) && !p && !q",
        "(p <-> q) && (p <-> !q)",
        "at(Hall) && at(Yard)",
        "at(x) && at(y) && x != y",
        "count(n) && n > 5 && n < 3",
        "count(n) && n >= 60000",
        "count(n) && count(n + 1)",
        "seen(n) && seen(m) && n < m && m < n",
        "seen(n) && n == m && !seen(m)",
        "seen(n) && !seen(_)",
        "door(Lab, Hall)",
        "!door(Hall, Yard)",
        "door(x, y) && door(y, x)",
        "B(wet) && B(!wet)",
        "B(wet && cold) && !B(cold)",
        "B(wet -> cold) && B(wet) && !B(cold)",
        "G(p) && p",
        "G(p && q) && !p && !G(p)",
        "G(at(x)) && at(x)",
    ];
    for condition in impossible {
        warns(&format!("rule r: {condition} => {{ a }}"), &[&format!("impossible_condition: {condition}")]);
    }
    let possible = [
        "seen(1) && seen(2)",
        "at(x) && at(y)",
        "seen(n) && !seen(m)",
        "seen(n) && !seen(n + 1) && n > 59998",
        "door(x, y) && door(y, z)",
        "!B(wet) && !B(!wet)",
        "G(p) && G(!q) && G(wet) && G(!wet)",
        "G(at(Hall) && at(Yard))",
        "G(p && q) && p",
        "G(p) && G(q) && !G(p && q)",
    ];
    possible.iter().for_each(|condition| warns(&format!("rule r: {condition} => {{ a }}"), &[]));
    // Only a sentence or a law lets a disjunction be believed without one of its parts.
    let undecided = "B(wet || cold) && !B(wet) && !B(cold)";
    warns(&format!("rule r: {undecided} => {{ a }}"), &[&format!("impossible_condition: {undecided}")]);
    warns(&format!("event e {{ +(wet || cold); }} rule r: {undecided} => {{ a }}"), &[]);
    warns(&format!("law p -> wet || cold; rule r: {undecided} => {{ a }}"), &[]);
    warns("rule r: q => do { -p; careful }", &["impossible_condition: do { -p; careful }"]);
    warns("rule r: q => do { +p; careful }", &[]);
    warns("law p -> q; rule r: p && !q => { a }", &["impossible_condition: p && !q"]);
    warns("law wet -> cold; rule r: B(wet) && !B(cold) => { a }", &["impossible_condition: B(wet) && !B(cold)"]);
    warns("law p -> q; rule r: G(p && !q) => { a }", &[]);
    warns("rule r: G(p && !p) => { a }", &["impossible_condition: G(p && !p)"]);
    warns("achieve g(x: Room, y: Room): at(x) && !at(y); rule r: G(at(x) && !at(x)) => { a }", &[]);
    warns("def low = count(n) && n < 5; rule r: low && count(7) => { a }", &["impossible_condition: low && count(7)"]);
    warns("#![goal_capacity(0)] ||| rule r: G(p) => { a }", &["impossible_condition: G(p)"]);
    warns("rule r: count(n) => { tick(n + 60000) }", &["impossible_condition: { tick(n + 60000) }"]);
    warns("rule r: !p => do careful;", &["impossible_condition: do careful"]);
    warns("rule r: p => do +p;", &["impossible_condition: do +p"]);
}

#[test]
fn rules_that_others_beat() {
    let beaten = [
        "rule x: true => { a } rule r: p => { a }",
        "rule x: p => { a } rule r: q && p => { a }",
        "rule x: p || q => { a } rule r: q => { a }",
        "rule x: p => { a } rule y: !p => { a } rule r: q => { a }",
        "rule x: at(s) => { go(s) } rule r: at(Hall) && p => { a }",
        "rule x: !at(Yard) => { a } rule r: at(Hall) => { a }",
        "rule x: count(n) && n < 50 => { a } rule r: count(m) && m < 20 => { a }",
        "rule x: G(at(s)) => { go(s) } rule r: G(at(t)) && p => { go(t) }",
        "rule x: B(wet || cold) => { a } rule r: B(wet) => { a }",
        "rule x: true => do careful; rule r: p => { a }",
        "rule x: p => do go(Hall); rule r: p && q => do a;",
        "rule r: p && q => { a } react x: p => { a }",
        "react x: p => { a } react r: p && q => { a }",
        "#![select(fair)] ||| revise x: { go(s) } => { a } revise r: { go(Hall); a } if p => {}",
        "recover x: { go(_) } => { a } recover r: { go(s) } if p => { a; a }",
    ];
    beaten.iter().for_each(|items| warns(items, &["shadowed_rule: r"]));
    let chosen = [
        "rule x: p && q => { a } rule r: p => { a }",
        "#![select(fair)] ||| rule x: true => { a } rule r: p => { a }",
        "#![select(random)] ||| rule x: true => { a } rule r: p => { a }",
        "rule x: true => do careful; rule r: q => { a }",
        "rule x: p => do +q; rule r: p => { a }",
        "rule x: p => do adopt(!p); rule r: p => { a }",
        "rule x: count(n) => { tick(n + 1) } rule r: count(n) => { a }",
        "action up if count(n) { +count(n + 1); } rule x: true => do up; rule r: count(_) => { a }",
        "law at(Hall) -> q; rule x: true => do go(Hall); rule r: p => { a }",
        "rule x: G(p) => { a } rule r: G(p && q) => { a }",
        "rule x: p => { a } react r: p && q => { a }",
        "revise x: { go(Hall) } => { a } revise r: { go(s) } => {}",
        "revise x: { go(s); a } => { a } revise r: { go(s) } => {}",
        "revise x: { go(s); go(s) } => { a } revise r: { go(s); go(t) } => {}",
        "recover x: { a } => { a; a } recover r: { a } => {}",
        "revise x: { a } => {} recover r: { a } => {}",
    ];
    chosen.iter().for_each(|items| warns(items, &[]));
}

#[test]
fn a_rule_is_found_beaten_among_thousands() {
    let rules = (0..3000).map(|n| format!("rule r{n}: seen({n}) && !seen({}) => do tick({n});\n", n + 1));
    warns(&(rules.collect::<String>() + "rule r: p && !seen(2001) && seen(2000) => { a }"), &["shadowed_rule: r"]);
}

#[test]
fn plans_that_get_nowhere() {
    warns("plan fetch; start { fetch }", &["unrevised_plan: fetch"]);
    let unrecoverable = ["unrevised_plan: fetch", "impossible_recovery: fetch"];
    warns("plan fetch; start { fetch } recover r: { fetch } => { a }", &unrecoverable);
    warns("recover r: { wait p; a } => { a }", &["impossible_recovery: wait p"]);
    warns("recover r: { a; wait p } => { a }", &[]);
    warns("plan fetch; start { a; fetch } revise r: { a; fetch } => {}", &[]);
    warns("revise r: { go(x) } if p => { go(x) }", &["endless_revision: go(x)"]);
    warns("revise r: { a; wait p } => { a; wait p; a }", &["endless_revision: a; wait p"]);
    warns("revise r: { tick(n) } => { tick(n + 1) }", &[]);
    warns("revise r: { go(x) } if p => { -p; go(x) }", &[]);
    warns("revise r: { a; a } => { a }", &[]);
    warns("revise x: { a; careful } => {} revise r: { a } => { a; careful }", &[]);
    warns("recover r: { a } => { a }", &[]);
}

#[test]
fn goals_that_are_never_believed() {
    warns("goal at(Hall) && at(Yard);", &["impossible_goal: at(Hall) && at(Yard)"]);
    warns("law !at(Lab); goal at(Lab);", &["impossible_goal: at(Lab)"]);
    warns("goal forall r: Room { at(r) };", &["impossible_goal: forall r: Room { at(r) }"]);
    warns("rule r: count(n) => do adopt(count(n) && count(n + 1));", &["impossible_goal: count(n) && count(n + 1)"]);
    warns("goal at(Hall) || at(Yard);", &[]);
    warns("perform tour: at(Hall) && at(Yard); method m: at(r) => { go(r) }", &[]);

    warns("goal at(Hall) && p;", &["unreachable_goal: p"]);
    warns("goal p || q;", &["unreachable_goal: p || q"]);
    warns("event e { +seen(1); -seen(2); } goal seen(2);", &["unreachable_goal: seen(2)"]);
    warns("event e { +!wet; } goal wet;", &["unreachable_goal: wet"]);
    warns("start { adopt(p) }", &["unreachable_goal: p"]);
    let reachable = [
        "event e { +p; } goal p || q;",
        "event e if count(n) { if q { +seen(n + 1); } } goal seen(2);",
        "start { +(p && q) } goal p;",
        "believe p; goal p && at(Hall);",
        "believe p; goal !p;",
        "law at(Hall) -> wet; goal wet;",
        "event e { +(wet || cold); +!cold; } goal wet;",
        "goal p; rule r: G(p) => do drop(p);",
    ];
    reachable.iter().for_each(|items| warns(items, &[]));
}

#[test]
fn goals_and_methods_that_do_not_meet() {
    let goal = "achieve g: at(Lab);";
    warns(goal, &["unserved_goal: g"]);
    warns(&format!("{goal} method m: at(r) => {{ go(r) }}"), &[]);
    warns(&format!("{goal} method m: at(Lab) || p => {{ go(Lab) }}"), &[]);
    warns(&format!("{goal} method m: at(Lab) && p => {{ go(Lab) }}"), &["unserved_goal: g", "idle_method: m"]);
    warns(&format!("{goal} rule r: G(at(r)) => {{ go(r) }}"), &[]);
    warns("maintain g: p when q; rule r: G(p) => { a }", &["unserved_goal: g"]);
    warns("dormant achieve g(r: Room): at(r); method m: at(Lab) => { go(Lab) }", &[]);
    warns("goal at(Lab); method m: at(r) => { go(r) }", &["idle_method: m"]);
}

#[test]
fn unused_items() {
    let items = "
        type T = A; pred read, written, never, in_def, checked, _spare; static pred table(T); believe table(A);
        action done { +written; } action idle; action only_in_head; action _later;
        def used = read; def unused = inner; def inner = in_def; def cycle = cycle;
        rule r: used => { done } recover x: { only_in_head } => {} check c: checked;";
    let expected = [
        "unused_predicate: never",
        "unused_predicate: table",
        "unused_action: idle",
        "unused_action: only_in_head",
        "unused_def: unused",
        "unused_def: inner",
        "unused_def: cycle",
        "host_only_predicate: c",
    ];
    assert_eq!(names_and_marks(&Said::about_items(items)), expected);
}

#[test]
fn claims_that_assume_too_much() {
    let of = |items: &str| {
        let mut found = names_and_marks(&Said::about_items(&format!("#![allow(unused)] pred p, q; {items}")));
        found.retain(|it| it.ends_with(": c"));
        found.join(", ").replace(": c", "")
    };
    let (always, fair) = ("check c: always true;", "#[any(fair)] check c:");
    for (items, expected) in [
        (format!("rule r: p => do +q; {always}"), "host_only_predicate"),
        (format!("action a if p; {always}"), "host_only_predicate"),
        ("def d = p; check c: always d;".to_owned(), "host_only_predicate"),
        ("prove c: invariant !p;".to_owned(), "host_only_predicate"),
        (format!("input pred i; static pred s; believe s; rule r: i && s && p => do -p; {always}"), ""),
        (format!("event e {{ +p; }} rule r: p => do +q; {always}"), ""),
        ("#[should_fail] check c: always p;".to_owned(), ""),
        (format!("input pred i; action a if i; {always}"), "instant_actions"),
        (format!("event e {{ +p; }} action a {{ if p {{ +q; }} }} {always}"), "instant_actions"),
        ("input pred i; def d = i; action a if d; prove c: invariant true;".to_owned(), "instant_actions"),
        (format!("input pred i; action a if i; #[running] {always}"), ""),
        ("input pred i; action a if i; #[instant] prove c: invariant true;".to_owned(), ""),
        (format!("event e {{ +p; }} action a if q {{ -q; -p; }} {always}"), ""),
        (format!("rule r: !p => do +p; {fair} eventually p;"), "unfair_select"),
        (format!("rule r: !p => do +p; {fair} !always !p;"), "unfair_select"),
        (format!("rule r: !p => do +p; {fair} always some eventually p;"), ""),
    ] {
        assert_eq!(of(&items), expected, "{items}");
    }
}

#[test]
fn allow_silences_what_it_names_where_it_stands() {
    let (rule, warned) = ("rule r: false => { a }", &["impossible_condition: false"]);
    warns(&format!("#[allow(impossible_condition)] {rule}"), &[]);
    warns(&format!("#[allow(warnings)] {rule}"), &[]);
    warns(&format!("#![allow(impossible_condition)] ||| {rule}"), &[]);
    warns(&format!("#![allow(warnings)] ||| {rule}"), &[]);
    warns(&format!("#[allow(shadowed_rule)] {rule}"), warned);
    warns(&format!("#[allow(impossible_condition)] action b; {rule}"), warned);
    warns("#[allow(unreachable_goal)] goal p; #[allow(unreachable_goal)] start { adopt(q) }", &[]);
}

#[test]
fn allow_silences_a_zero_divisor_in_every_kind_of_item() {
    let alone = [
        "@ rule r: p => { if seen(1 / 0) { a } }",
        "@ start { if seen(1 / 0) { a } }",
        "lane l { @ start { if seen(1 / 0) { a } } }",
        "@ lane l { start { if seen(1 / 0) { a } } }",
        "@ believe !seen(1 / 0);",
        "@ law !seen(1 / 0);",
        "@ goal seen(1) || seen(1 / 0);",
    ];
    let in_team = ["agent x { @ rule r: true => { send y.m(1 / 0) } }", "@ check c: always !y.p(1 / 0);"];
    let receiver = "type N = 0..=3; agent y { pred p(N); message m(n: N) { +p(n); } }";
    let programs = alone.map(|it| format!("{DECLARATIONS}\n{it}")).into_iter();
    for program in programs.chain(in_team.map(|it| format!("{receiver}\n{it}"))) {
        let count = |attribute| {
            let found = names_and_marks(&Said::about_items(&program.replace('@', attribute)));
            found.iter().filter(|it| it.starts_with("zero_divisor")).count()
        };
        assert_eq!((count(""), count("#[allow(zero_divisor)]")), (1, 0), "{program}");
    }
}

#[test]
fn the_conformance_cases_get_only_the_warnings_that_they_are_written_to_deserve() {
    let programs = programs_in("tests/conformance/cases");
    let mut found: Vec<String> = programs.iter().flat_map(|program| names_and_marks(&Said::about(program))).collect();
    // Their traces play the host, whom their checks leave out.
    found.retain(|it| !it.starts_with("host_only_predicate") && !it.starts_with("instant_actions"));
    assert_eq!(
        found,
        [
            "unreachable_goal: lit",
            "impossible_condition: do { first; never }",
            "unfair_select: settles",
            "unreachable_goal: r",
            "impossible_goal: p && !p",
            "unreachable_goal: r"
        ]
    );
}
