//! Inputs with closures.
#![allow(clippy::redundant_closure, reason = "one closure is there to call a function around the macro")]

use dribble_agent::prelude::*;
use dribble_agent::{Refused, agent, include_agent};
use std::cell::Cell;

#[derive(Default)]
struct Sensors {
    celsius: f32,
    volts: f64,
    distances: [f32; 2],
    gear: Option<robot::Gear>,
    asked: Cell<u32>,
}

const REACH: f32 = 2.5;

fn is_hot(sensors: &Sensors) -> bool {
    sensors.asked.set(sensors.asked.get() + 1);
    sensors.celsius > 80.5
}

agent! {
    mod robot {
        #![world(Sensors)]
        const SCALE = 10;
        type Enemy = Orc | Troll;
        type Percent = 0..=100;
        type Gear = Low | High;

        input pred door_open;
        input pred hot = |w| is_hot(w);
        input pred near(Enemy) = |w, e| w.distances[usize::from(e == Enemy::Troll)] < REACH;
        input pred charge(one Percent) = |w| Percent::saturating(w.volts * f64::from(SCALE));
        input pred gear(one Gear) = |w| w.gear;
        input pred paces(Enemy, one Percent) = |w, e| Percent::saturating(w.distances[usize::from(e == Enemy::Troll)]);

        believe gear(Low);
        law !(hot && gear(High));
        goal charge(100);
        action flee(e: Enemy);
        rule run: near(e) && paces(e, n) && n < 2 || door_open => do flee(e);
    }
}

fn beliefs(agent: &robot::Agent) -> String {
    agent.beliefs().map(|it| it.to_string()).collect::<Vec<_>>().join("; ")
}

#[test]
fn each_closure_is_asked_once_for_each_of_its_arguments() {
    let mut agent = robot::Agent::new();
    agent.set(robot::Belief::DoorOpen, true).unwrap();
    let world = Sensors { celsius: 81.0, volts: 4.26, distances: [7.0, 1.4], ..Sensors::default() };
    agent.sense(&world).unwrap();
    assert_eq!(beliefs(&agent), "door_open; hot; near(Troll); charge(43); paces(Orc, 7); paces(Troll, 1)");
    assert_eq!(world.asked.get(), 1);

    agent
        .sense(&Sensors {
            volts: 99.0,
            distances: [0.0, f32::NAN],
            gear: Some(robot::Gear::High),
            ..Sensors::default()
        })
        .unwrap();
    assert_eq!(beliefs(&agent), "door_open; near(Orc); charge(100); gear(High); paces(Orc, 0); paces(Troll, 0)");
    assert_eq!(agent.goals().count(), 0);
}

#[test]
fn the_answers_are_one_update() {
    let mut agent = robot::Agent::new();
    agent.sense(&Sensors { gear: Some(robot::Gear::High), ..Sensors::default() }).unwrap();
    // Written one by one, `hot` would meet the old gear.
    agent.sense(&Sensors { celsius: 99.0, gear: Some(robot::Gear::Low), ..Sensors::default() }).unwrap();

    let before = agent.clone();
    let unlawful = Sensors { celsius: 99.0, volts: 10.0, gear: Some(robot::Gear::High), ..Sensors::default() };
    assert_eq!(agent.sense(&unlawful), Err(Refused::Inconsistent));
    assert_eq!(agent, before);
}

#[test]
fn saturating_takes_any_small_number() {
    use robot::Percent;
    let values = [Percent::saturating(200_u8), Percent::saturating(-7), Percent::saturating(41.5_f32)];
    assert_eq!(values.map(Percent::get), [100, 0, 42]);
}

pub struct Scan<'a> {
    row: &'a str,
}

include_agent!("interface/rover.agent");

#[test]
fn a_world_may_borrow_and_closures_may_stand_in_a_file() {
    let mut agent = rover::Agent::new();
    agent.sense(&Scan { row: &String::from("#  ") }).unwrap();
    assert_eq!(agent.step(&mut ()).unwrap().to_string(), "rule follow(Right)");
    agent.sense(&Scan { row: "  # }" }).unwrap();
    assert_eq!((agent.view().exit().map(rover::Range::get), agent.view().blank()), (Some(4), false));
    agent.sense(&Scan { row: "   " }).unwrap();
    assert_eq!((agent.view().exit(), agent.view().blank()), (None, true));
}

#[test]
fn closures_see_the_items_of_a_function() {
    const LIMIT: u8 = 3;
    agent! {
        mod local {
            #![world([u8])]
            #[allow(unused_predicate)]
            input pred long = |bytes| bytes.len() > usize::from(LIMIT);
        }
    }
    let mut agent = local::Agent::new();
    agent.sense(b"four").unwrap();
    assert!(agent.view().long());
}

#[cfg(feature = "explain")]
#[test]
fn an_explanation_names_the_input_that_is_missing() {
    let mut agent = rover::Agent::new();
    agent.sense(&Scan { row: "# #" }).unwrap();
    let text = agent.explain().to_string();
    assert!(text.contains("`!wall(side)` is false for any side"), "{text}");
}
