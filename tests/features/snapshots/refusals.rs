//! What is gone, damaged or inconsistent is refused with its cause.

use super::version_1::{JSON, POSTCARD};
use super::{Agent, saved};
use dribble_agent::Snapshot;
use serde_json::{Value, json};

#[track_caller]
fn assert_refused(text: &str, cause: &str) {
    let error = serde_json::from_str::<Agent>(text).expect_err(cause).to_string();
    assert!(error.contains(cause), "expected: {cause}\n   found: {error}");
}

/// Puts `value` at `path` in the busy agent's state.
#[track_caller]
fn refuses(path: &str, value: Value, cause: &str) {
    let mut snapshot = saved();
    *snapshot["agent"].pointer_mut(path).expect(path) = value;
    assert_refused(&snapshot.to_string(), cause);
}

#[test]
fn what_is_gone_is_named() {
    for (path, text, cause) in [
        ("/beliefs/0", "near(Hall)", "`beliefs`: `near` is not the name of a predicate"),
        ("/beliefs/0", "at(Attic)", "in `at(Attic)`, `Attic` is not a value of type `Room`"),
        ("/beliefs/0", "at(Hall, Box)", "`at(Hall, Box)` has 2 arguments, and the program gives it 1"),
        ("/sentences/0/ground", "rain || fog", "`sentences`: `fog` is not the name of a predicate"),
        ("/sentences/1/ground", "rain || alarm", "nothing in the program believes the sentence `rain || alarm`"),
        ("/goals/0/ground", "seen(Attic) && lit", "`Attic` is not a value of type `Room`"),
        (
            "/goals/0/ground",
            "tidy || lit",
            "no `goal` item or `adopt` step of the program gives the goal `tidy || lit`",
        ),
        ("/plan/1", "fly(Hall)", "`plan`: `fly` is not the name of an action or an abstract plan"),
        ("/plan/1", "rest(10)", "`10` is not a value of type `Level`"),
        ("/plan/1", "while at(r) { take(Crate) }", "the program does not declare `Crate`"),
        ("/plan/1", "if exists n: Level { n + 1 > 2 && dark } {}", "the program does not declare `dark`"),
        ("/plan/1", "wait lit", "nothing in the program puts `wait lit` on the plan"),
        ("/plan/1", "+battery(99)", "nothing in the program puts `+battery(99)` on the plan"),
        ("/reactions/0/rule", "look", "`look` is not the name of a `react` item"),
        ("/host/running", "drive(Yard) with origin = Hall, n = 9", "there is no variable `origin`"),
        ("/active/0/goal", "return(Box)", "`return` is not the name of a typed goal"),
        ("/active/0/tried/0", "post with p = Box", "`post` is not the name of a `method` item"),
        ("/select/after_goal", "deliver(Crate)", "`select`: in `deliver(Crate)`, `Crate` is not a value"),
    ] {
        refuses(path, json!(text), cause);
    }
}

#[test]
fn inconsistent_beliefs_and_goals_are_refused() {
    refuses("/beliefs", json!(["at(Hall)", "at(Yard)"]), "`at(Yard)` gives a `one` place a second value");
    refuses("/beliefs", json!(["rain", "!rain"]), "they hold both `rain` and `!rain`");
    refuses("/beliefs", json!(["at(Yard)", "lit"]), "inconsistent with `!(at(Yard) && lit)`");
    refuses("/beliefs", json!(["alarm", "!locked(Kitchen)"]), "inconsistent with `alarm -> locked(Kitchen)`");
    refuses("/beliefs", json!(["!rain", "!locked(Yard)"]), "rain || locked(Yard)");
    refuses("/beliefs", json!(["lit"]), "the goal `held(Box) || lit` is believed");
    refuses("/beliefs", json!(["delivered(Bag)"]), "!held(Bag))` is believed");
    refuses("/goals/0/ground", json!("fire && locked(Kitchen)"), "the goal `fire && locked(Kitchen)` is believed");
    refuses("/goals/0/ground", json!("lit && !lit"), "the goal `lit && !lit` is inconsistent");
    let many = (0..9).map(|level| json!({ "ground": format!("battery({level})") })).collect();
    refuses("/goals", many, "there is no room for the goal `battery(8)`");
}

#[test]
fn impossible_bookkeeping_is_refused() {
    let (running, owns) = ("/host/running", json!({ "owns_plan": ["carry with p = Bag"] }));
    refuses("/plan", json!(vec!["beep"; 70_000]), "it has 70000 steps, and the program's `plan_capacity` is");
    refuses("/reactions/0/interrupted_steps", json!(u32::MAX), "`flee` is pending, but has no step of its own");
    refuses("/reactions/1/interrupted_steps", json!(13), "`cough` is pending, but has no step of its own");
    refuses("/reactions/1/rule", json!("flee"), "`flee` is pending twice");
    refuses("/reactions/1/interrupted_steps", json!(0), "`deliver(Box)` owns the plan, but has no step in it");
    refuses(running, json!("beep"), "`beep` is running, but is not the plan's first step");
    refuses(running, json!("drive(Yard) with from = Hall"), "the variable `n` has no value");
    refuses(running, json!("drive(Yard) with from = Box, n = 9"), "`Box` is not a value of `from`");
    refuses(running, json!("drive(Yard) with n = 9, n = 9"), "`n` has two values");
    refuses("/active/1/goal", json!("deliver(Box)"), "`deliver(Box)` is listed twice");
    refuses("/active/1/tried/0", json!("sweep"), "`sweep` is not a method for `deliver(Bag)`");
    refuses("/active/1/entries/0", owns, "owns the plan, and so does another");
    refuses("/active/2/entries", json!([{ "finished": ["sweep"] }, { "waiting": "sweep" }]), "two entries");
    refuses("/active/2/entries", json!([{ "finished": [] }]), "an entry of `chores` names no method");
    refuses("/active/2/entries", json!([{ "waiting": "order with n = -2" }]), "an argument outside its type");
}

#[test]
fn another_version_is_refused_whatever_it_holds() {
    let cause = "the snapshot has version 3, and this build reads versions 1 to 2";
    assert_refused(r#"{ "version": 3, "agent": 7, "more": [] }"#, cause);
    let sorted = json!({ "agent": { "moods": [] }, "declared": 7, "more": [], "version": 3 });
    assert_refused(&sorted.to_string(), cause);
    assert!(serde_json::from_value::<Agent>(sorted).unwrap_err().to_string().contains(cause));
    let snapshot: Snapshot = postcard::from_bytes(&[3, 0xff, 0xff]).unwrap();
    assert!(Agent::restore(&snapshot).unwrap_err().to_string().ends_with(cause));
}

#[test]
fn a_missing_or_unknown_field_is_refused() {
    for field in serde_json::from_str::<Value>(JSON).unwrap()["agent"].as_object().unwrap().keys() {
        let mut snapshot = saved();
        snapshot["agent"].as_object_mut().unwrap().remove(field);
        assert_refused(&snapshot.to_string(), &format!("missing field `{field}`"));
    }
    assert_refused(&JSON.replace("\"version\": 1,", ""), "missing field `version`");
    assert_refused(&JSON.replace("\"version\": 1,", "\"version\": 2,"), "missing field `declared`");
    assert_refused(&JSON.replace("\"plan\"", "\"plans\""), "unknown field `plans`");
}

#[test]
fn state_that_the_program_has_no_place_for_is_refused() {
    refuses("/lapses", json!([{ "belief": "lit", "ticks": 3 }]), "lit");
    refuses("/notes", json!([{ "rule": "look", "atoms": ["lit"] }]), "look");
    let lane = json!({ "lane": "lights", "plan": [], "reactions": [], "host": "idle", "select": "first", "notes": [] });
    refuses("/lanes", json!([lane]), "lights");
    let mut snapshot = saved();
    snapshot["declared"][0] = json!("pred at(");
    assert_refused(&snapshot.to_string(), "`pred at(` is not a declaration");
}

#[test]
fn huge_input_is_refused_in_few_words() {
    assert!(postcard::from_bytes::<Agent>(&[1, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x7f]).is_err());
    refuses("/goals/0/ground", json!("(".repeat(100_000)), "more than 512 brackets");
    refuses("/goals/0/ground", json!(vec!["lit"; 20_000].join(" <-> ")), "..`");
}

#[test]
fn damage_to_any_byte_is_refused_or_gives_an_agent_that_runs() {
    let mut rng = fastrand::Rng::with_seed(1);
    let files = [POSTCARD, super::version_2::COURIER_POSTCARD];
    for (file, at) in files.into_iter().flat_map(|file| (0..file.len()).map(move |at| (file, at))) {
        assert!(postcard::from_bytes::<Agent>(&file[..at]).is_err(), "cut at {at}");
        let mut damaged = file.to_vec();
        damaged[at] = if rng.bool() { damaged[at] ^ (1 << rng.u8(..8)) } else { *rng.choice(b"()!-,=#~@ 0").unwrap() };
        if let Ok(mut agent) = postcard::from_bytes::<Agent>(&damaged) {
            agent.run(&mut (), 30);
            assert_eq!(Agent::restore(&agent.snapshot()), Ok(agent));
        }
    }
}
