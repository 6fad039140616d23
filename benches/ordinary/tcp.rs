//! A protocol machine with 11 states. A tick is one input, then one step.

#[path = "by_hand/tcp.rs"]
mod baseline;

use baseline::{Act, next_input, step};
use tcp::{Action, Agent, Event, Input, State};

dribble_agent::include_agent!("ordinary/tcp.agent");

fn by_hand(inputs: &[Input], mut act: impl FnMut(Act)) -> u64 {
    let mut state = State::Closed;
    inputs.iter().for_each(|&input| step(&mut state, input, &mut act));
    inputs.len() as u64
}

fn agent(inputs: &[Input], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    for &input in inputs {
        agent.observe(Event::Receive(input)).unwrap();
        steps += u64::from(agent.step(&mut host).is_ok());
    }
    steps
}

fn main() {
    let (all, mut state) = (Input::all().collect::<Vec<_>>(), State::Closed);
    let inputs = timing::input(1 << 17, |rng| next_input(&mut state, &all, rng));
    timing::compare!(&inputs[..], agent, by_hand, Agent, State);
}
