//! A snapshot outlives edits to its program.

use super::version_1::JSON;
use super::{Agent, saved};
use serde_json::{Value, json};

dribble_agent::include_agent!("features/snapshots/edited.agent");

fn sorted(list: &Value) -> Vec<String> {
    let mut texts: Vec<_> = list.as_array().unwrap().iter().map(Value::to_string).collect();
    texts.sort();
    texts
}

#[test]
fn loads_after_items_move_and_types_grow() {
    let agent: edited::Agent = serde_json::from_str(JSON).unwrap();
    let (before, after) = (&serde_json::from_str::<Value>(JSON).unwrap()["agent"], &json!(agent)["agent"]);
    assert_eq!(sorted(&after["beliefs"]), sorted(&before["beliefs"]));
    assert_eq!(after["reactions"], before["reactions"]);
    assert_eq!(after["select"], before["select"]);
    assert_eq!(after["host"], json!({ "running": "drive(Yard) with n = 9, from = Hall" }));
    let renamed = before["plan"].to_string().replace("(m)", "(left)").replace(" m ", " left ");
    let renamed = renamed.replace("(r)", "(room)").replace(" r:", " room:").replace(" r ", " room ");
    assert_eq!(after["plan"].to_string(), renamed.replace(" k:", " extra:").replace("(k ", "(extra "));

    let ground = |list: &Value| Vec::from_iter(list.as_array().unwrap().iter().map(|it| it["ground"].clone()));
    assert_eq!(
        ground(&after["sentences"]),
        ["!locked(Yard) || !locked(Cellar) || !locked(Kitchen) || !locked(Hall)", "locked(Yard) || rain"]
    );
    assert_eq!(
        ground(&after["goals"]),
        [
            "!locked(Hall) && held(Bag)",
            "(delivered(Crate) && !held(Crate)) || (delivered(Bag) && !held(Bag)) || (delivered(Box) && !held(Box))",
            "lit || held(Box)",
            "seen(Cellar) && seen(Hall) && seen(Kitchen) && seen(Yard)",
        ]
    );
    // The method's body does not read its new variable. The new goal `deliver(Crate)` is not active.
    let waiting = json!([{ "waiting": "carry with p = Bag, n = 9, home = Hall, spare = Crate" }]);
    assert_eq!(after["active"][1]["entries"], waiting);
    assert_eq!(Vec::from_iter(agent.active().map(|it| it.to_string())), ["chores", "deliver(Bag)", "deliver(Box)"]);
}

dribble_agent::agent! {
    mod old {
        #![allow(warnings)]
        pred lit, warm;
        goal lit && warm;
        action light { +lit; }
        plan rest;
        start { light; rest }
    }
}

dribble_agent::agent! {
    mod new {
        #![allow(warnings)]
        #![select(random)]
        #![plan_capacity(2)]
        pred warm, lit;
        action light { +lit; }
        plan rest;
    }
}

#[test]
fn loads_after_the_items_that_made_its_goal_and_plan_are_removed() {
    let mut agent = new::Agent::restore(&old::Agent::new().snapshot()).unwrap();
    assert_eq!(Vec::from_iter(agent.goals().map(|goal| goal.to_string())), ["warm && lit"]);
    assert_eq!(agent.step(&mut ()).unwrap().to_string(), "execute light");
    assert_eq!(Vec::from_iter(agent.plan().map(|step| step.to_string())), ["rest"]);
}

#[test]
fn a_new_variable_that_is_read_takes_the_value_that_its_condition_finds() {
    let mut snapshot = saved();
    snapshot["agent"]["host"]["running"] = json!("drive(Yard) with from = Kitchen");
    snapshot["agent"]["active"][1]["entries"][0]["waiting"] = json!("carry with p = Bag, n = 9");
    let after = &json!(serde_json::from_value::<Agent>(snapshot).unwrap())["agent"];
    assert_eq!(after["host"]["running"], "drive(Yard) with from = Kitchen, n = 9");
    assert_eq!(after["active"][1]["entries"][0]["waiting"], "carry with p = Bag, home = Kitchen, n = 9");
}
