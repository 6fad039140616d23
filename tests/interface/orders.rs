//! Goals that steps and events hand over.

use depot::{Agent, Event, Slot};
use dribble_agent::{Refused, Stop, agent};

agent! {
    mod depot {
        #![goal_capacity(1)]
        type Slot = 0..3;
        pred sent(Slot), wrapped(Slot), calls(Slot), last(one Slot);

        event order(s: Slot) { activate deliver(s + 1); +calls(s); }
        event wish(s: Slot) { +calls(s); adopt(wrapped(s) && calls(s)); }
        event grant(s: Slot) { adopt(wrapped(s)); +wrapped(s); }
        dormant achieve deliver(s: Slot): sent(s);
        method post: sent(s) => do +sent(s);
        rule follow_up: last(s) => { activate deliver(s + 1); -last(s) }
    }
}

fn slot(number: i32) -> Slot {
    Slot::new(number).unwrap()
}

#[test]
fn an_event_whose_goal_does_not_fit_changes_nothing() {
    let mut agent = Agent::new();
    agent.observe(Event::Wish(slot(0))).unwrap();
    let before = agent.clone();
    assert_eq!(agent.observe(Event::Wish(slot(1))), Err(Refused::GoalsFull));
    assert_eq!(agent.observe(Event::Order(slot(2))), Err(Refused::NotEnabled));
    assert_eq!(agent, before);
}

#[test]
fn goals_follow_the_other_effects() {
    let mut agent = Agent::new();
    agent.observe(Event::Grant(slot(1))).unwrap();
    assert_eq!(agent.goals().count(), 0);
}

#[test]
fn the_step_does_what_the_host_does() {
    let (mut stepped, mut told) = (Agent::new(), Agent::new());
    stepped.set(depot::Belief::Last(slot(0)), true).unwrap();
    stepped.run(&mut (), 3);
    told.activate(depot::Goal::Deliver(slot(1)));
    assert_eq!(stepped, told);
}

#[test]
fn a_goal_outside_its_type_blocks_the_step() {
    let mut agent = Agent::new();
    agent.set(depot::Belief::Last(slot(2)), true).unwrap();
    assert_eq!(agent.run(&mut (), 3).stop, Stop::Blocked);
    #[cfg(feature = "explain")]
    assert!(agent.explain().to_string().contains("that goal is outside its type"), "{}", agent.explain());
}
