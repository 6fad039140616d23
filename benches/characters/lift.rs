//! Lifts: one time in six, a call.

#[path = "../ordinary/by_hand/lift.rs"]
mod baseline;

use crate::{Hearer, Workload};
use baseline::{FLOORS, Lift};
use dribble_agent::population::PopulationHost;
use lift::{Action, Agent, Event, Floor, Population};
use timing::Rng;

dribble_agent::include_agent!("ordinary/lift.agent");

pub struct Lifts;

impl Workload for Lifts {
    crate::generated!(lift);

    type Plain = Lift;
    type Tick = Vec<Option<Event>>;

    fn ticks(count: usize, agents: usize, rng: &mut Rng) -> Vec<Self::Tick> {
        let mut call = |_| Floor::new(rng.below(FLOORS) as i32).filter(|_| rng.one_in(6)).map(Event::Call);
        (0..count).map(|_| (0..agents).map(&mut call).collect()).collect()
    }

    fn plain() -> Lift {
        Lift::FIRST
    }

    #[inline(never)]
    fn by_hand(all: &mut [Lift], tick: &Self::Tick, host: &mut impl Hearer) {
        for (index, (lift, event)) in all.iter_mut().zip(tick).enumerate() {
            if let Some(Event::Call(floor)) = event {
                lift.called.put(floor.get() as usize, true);
            }
            lift.step(&mut |action| host.hear(index, action));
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
