//! A lift controller. A tick is perhaps a call, then one step.

#[path = "by_hand/lift.rs"]
mod baseline;

use baseline::{Act, FLOORS, Lift};
use lift::{Action, Agent, Event, Floor};

dribble_agent::include_agent!("ordinary/lift.agent");

fn by_hand(calls: &[Option<u8>], mut act: impl FnMut(Act)) -> u64 {
    let mut lift = Lift::FIRST;
    let mut steps = 0;
    for &call in calls {
        if let Some(floor) = call {
            lift.called.put(floor.into(), true);
        }
        steps += u64::from(lift.step(&mut act));
    }
    steps
}

fn agent(calls: &[Option<u8>], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    for &call in calls {
        if let Some(floor) = call {
            agent.observe(Event::Call(Floor::new(floor.into()).unwrap())).unwrap();
        }
        steps += u64::from(agent.step(&mut host).is_ok());
    }
    steps
}

fn main() {
    let calls = timing::input(1 << 18, |rng| rng.one_in(6).then(|| rng.below(FLOORS) as u8));
    timing::compare!(&calls[..], agent, by_hand, Agent, Lift);
}
