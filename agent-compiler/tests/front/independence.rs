//! Each mistake gets one message, whatever other mistakes there are.

use crate::{Said, marked};

const SOUND: &str = "
    type Room = Hall | Yard; type Level = 0..=9;
    pred at(one Room), battery(one Level), lit;
    action drive(to: Room) { +at(to); }
    believe at(Hall);";

/// Items with one mistake, and the text that its message marks. What follows a mistake depends on it.
const MISTAKES: [(&str, &str); 28] = [
    ("type Door = 3..1; pred shut(Door); rule a: shut(d) => { +shut(2) }", "3..1"),
    ("type Box = Red(Room) | Blue; pred held(Box); rule b: held(Blue) => { -held(Red) }", "("),
    ("pred seen(Rom); rule c: seen(r) => { drive(r) }", "Rom"),
    ("const LOW = 0.5; def weak = battery(n) && n < LOW; rule d: weak => { +lit }", "0.5"),
    ("def near(r: Room) = at(r) && ; rule e: near(Hall) => { +lit }", ";"),
    ("action hum(r) { +lit; } rule f: lit => { hum(Hall) }", "r"),
    ("rule g: lit, raining => { +lit } check g: enabled(rule g);", ","),
    ("rule h: raining && raining => { +lit }", "raining"),
    ("rule i: at(X) => { drive(X) }", "X"),
    ("rule j: battery(n, n) => { +battery(n) }", "battery(n, n)"),
    ("rule k: battery > 3 => { +lit }", "battery"),
    ("rule l: lit => drive(Hall);", "drive"),
    ("rule m: lit and at(Hall) => { +lit }", "and"),
    ("rule n: lit { +lit }", "{"),
    ("type Step = Left | Right; pred went(Step); rule o: went(Left) => { +went(Right) }", "Step"),
    ("pred Dark; rule p: Dark => { -Dark }", "Dark"),
    ("acton ring; rule q: lit => { ring }", "acton"),
    ("achieve r: at(Moon); method r: at(Yard) => { drive(Yard) }", "Moon"),
    ("open pred wet; def slippery = wet; rule s: slippery => { +lit }", "slippery"),
    ("action hop {}, event land;", ","),
    ("type Side = Port | Bow, pred on(Side);", ","),
    ("pred early, plan wake;", ","),
    ("law lit || ; law true;", ";"),
    ("def vague = lit ^ law true;", "^"),
    ("goal lit && !lit;", "lit && !lit"),
    ("goal at(Hall);", "at(Hall)"),
    ("open pred cold; action guess { +(cold || lit); }", "cold || lit"),
    ("check t: always (lit ->);", ")"),
];

fn marks(mistakes: &[(&str, &str)]) -> Vec<String> {
    let items: Vec<&str> = mistakes.iter().map(|(items, _)| *items).collect();
    Said::about_items(&format!("{SOUND}\n{}", items.join("\n"))).errors.iter().map(|error| marked(error)).collect()
}

#[test]
fn one_mistake_gives_one_message() {
    assert!(marks(&[]).is_empty());
    for mistake in MISTAKES {
        assert_eq!(marks(&[mistake]), [mistake.1], "{}", mistake.0);
    }
}

#[test]
fn an_item_without_an_end_does_not_swallow_the_next() {
    assert_eq!(marks(&[("law lit ^ law rain; check c: always true\nlaw snow;", "")]), ["^", "rain", "true", "snow"]);
    assert_eq!(marks(&[("law true；\nlaw rain;", "")]), ["；", "rain"]);
}

#[test]
fn a_mistake_in_a_body_does_not_hide_one_in_the_condition() {
    assert_eq!(
        marks(&[("rule a: raining => drive(Hall); rule b: lit => { drive(Moon) }", "")]),
        ["raining", "drive", "Moon"]
    );
}

#[track_caller]
fn assert_marks(items: &str, expected: &[&str]) {
    let declarations = "pred warm, dry; open pred wet, cold; static pred door(Room, Room); def cosy = warm || cosy;";
    assert_eq!(marks(&[(declarations, ""), (items, "")]), expected, "{items}");
}

#[test]
fn a_mistake_in_the_first_beliefs_hides_no_error_that_would_outlast_it() {
    assert_marks("believe battery(10); law lit; goal !warm;", &["10", "lit", "!warm"]);
    assert_marks("believe battery(10) && warm; goal warm; goal !dry;", &["10", "warm", "!dry"]);
    assert_marks("believe lti; goal at(Hall); goal warm && !warm;", &["lti", "at(Hall)", "warm && !warm"]);
    assert_marks("believe lit &&; law !at(Hall); law wet; law !wet;", &[";", "!at(Hall)", "!wet"]);
    assert_marks("believe door(Hall, Moon); law at(Hall) -> wet; goal wet;", &["Moon", "wet"]);
    assert_marks("believe at(Yard); law lit; goal !warm;", &["at(Yard)", "lit", "!warm"]);
    assert_marks("believe lit && !lit; goal at(Hall);", &["!lit", "at(Hall)"]);
    assert_marks("believe wet; law !wet; law lit; goal at(Hall);", &["!wet", "lit", "at(Hall)"]);
}

#[test]
fn what_a_mended_belief_might_set_right_gets_no_error() {
    assert_marks("believe battery(10); law battery(_); goal !battery(9);", &["10"]);
    assert_marks("believe wram; law warm; law cosy; goal !warm; goal !cosy;", &["wram"]);
    assert_marks("believe wram; law !warm -> wet; law !warm -> !wet; goal wet;", &["wram"]);
    assert_marks("believe warm &&; law warm;", &[";"]);
    assert_marks("def heated = wram; believe heated; law warm;", &["wram"]);
    assert_marks("def heated(r: Room) = warm; believe heated(Moon); law warm;", &["Moon"]);
    assert_marks("believe door(Hall, Moon); law door(Hall, _); goal door(Hall, Yard) && lit;", &["Moon"]);
    assert_marks("believe door(Hall, Moon) && (door(Hall, _) -> lit); law lit;", &["Moon"]);
    assert_marks("believe at(Yard); law at(Yard); goal at(Hall);", &["at(Yard)"]);
    assert_marks("believe warm && !warm; law !cosy; goal warm;", &["!warm"]);
    assert_marks("believe wet; law !wet; goal wet; goal wet <-> cold;", &["!wet"]);
    assert_marks("law !at(Hall); goal at(Hall);", &["!at(Hall)"]);
}

#[test]
fn all_mistakes_come_in_one_build_in_any_order() {
    let (mut mistakes, mut rng) = (MISTAKES, fastrand::Rng::with_seed(0));
    for _ in 0..20 {
        assert_eq!(marks(&mistakes), mistakes.map(|(_, mark)| mark), "{mistakes:#?}");
        rng.shuffle(&mut mistakes);
    }
}
