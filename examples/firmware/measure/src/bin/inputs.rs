//! `sense`, `observe`, `view` and `actions`, to search for panics and formatting.
#![no_std]
#![no_main]

use core::hint::black_box;
use dribble_agent::{Outcome, prelude::*};
use measure::agents::porter::{Agent, Door, Event};
use measure::probe::Answer;

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut agent = Agent::new();
    loop {
        let (agent, door) = (black_box(&mut agent), black_box(Door::new(0)));
        let Some(door) = door else { continue };
        _ = black_box(agent.sense(black_box(&[0; 4])));
        _ = black_box(agent.observe(Event::Order(door)));
        black_box((agent.view().load(), agent.view().locked(door)));
        if let Ok(transition) = agent.step(black_box(&mut Answer(Outcome::Done))) {
            transition.actions().for_each(|action| _ = black_box(action));
        }
    }
}
