//! Connections: one input each.

#[path = "../ordinary/by_hand/tcp.rs"]
mod baseline;

use crate::{Hearer, Workload};
use dribble_agent::population::PopulationHost;
use tcp::{Action, Agent, Event, Input, Population, State};
use timing::Rng;

dribble_agent::include_agent!("ordinary/tcp.agent");

pub struct Connections;

impl Workload for Connections {
    crate::generated!(tcp);

    type Plain = State;
    type Tick = Vec<Option<Event>>;

    /// The last resets them all, so that the inputs still fit when they repeat.
    fn ticks(count: usize, agents: usize, rng: &mut Rng) -> Vec<Self::Tick> {
        let (all, mut states) = (Vec::from_iter(Input::all()), vec![State::Closed; agents]);
        let tick =
            |_| states.iter_mut().map(|state| Some(Event::Receive(baseline::next_input(state, &all, rng)))).collect();
        (1..count).map(tick).chain([vec![Some(Event::Receive(Input::Rst)); agents]]).collect()
    }

    fn plain() -> State {
        State::Closed
    }

    #[inline(never)]
    fn by_hand(all: &mut [State], tick: &Self::Tick, host: &mut impl Hearer) {
        for (index, (state, event)) in all.iter_mut().zip(tick).enumerate() {
            if let &Some(Event::Receive(input)) = event {
                baseline::step(state, input, &mut |action| host.hear(index, action));
            }
        }
    }

    #[inline(never)]
    fn alone(all: &mut [Agent], tick: &Self::Tick, host: &mut impl Hearer) {
        for (index, (agent, event)) in all.iter_mut().zip(tick).enumerate() {
            _ = event.map(|event| agent.observe(event));
            _ = agent.step(&mut host.of(index));
        }
    }

    #[inline(never)]
    fn together(all: &mut Population, tick: &Self::Tick, host: &mut impl PopulationHost<Action>) {
        _ = all.observe_each(tick);
        all.step(host);
    }
}
