use crate::tower;
use dribble_agent::{Outcome, agent};

#[test]
fn debug_shows_beliefs_goals_and_plan_by_name() {
    let mut agent = tower::Agent::new();
    agent.run(&mut (), 2);
    let expected = "Agent { beliefs: [on(A, Floor), on(B, Floor), on(C, A)], \
                    goals: [on(A, B) && on(B, C) && on(C, Floor)], plan: [move(C, A, Floor), move(A, Floor, B)], .. }";
    assert_eq!(format!("{agent:?}"), expected);
    assert!(format!("{agent:#?}").contains("    plan: [\n        move(C, A, Floor),\n"));
}

agent! {
    mod porter {
        open pred locked, alarm, lit;
        pred home, fed;
        believe !locked && lit;
        action walk { +home; }
        achieve arrive: home;
        method on_foot: home => { walk }
    }
}

#[test]
fn debug_shows_open_beliefs_adopted_and_typed_goals_and_a_running_action() {
    let mut agent = porter::Agent::new();
    agent.adopt([porter::Belief::Fed.into(), !porter::Belief::Alarm]).unwrap();
    agent.run(&mut |_| Outcome::Running, 9);
    let expected =
        "Agent { beliefs: [!locked, lit], goals: [!alarm && fed], active: [arrive], plan: [walk], running: walk, .. }";
    assert_eq!(format!("{agent:?}"), expected);
}
