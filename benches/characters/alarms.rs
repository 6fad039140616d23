//! Satellites: a percept and, one time in 16, a fault.

#[path = "../ordinary/by_hand/alarms.rs"]
mod baseline;

use crate::{Hearer, Workload};
use alarms::{Action, Agent, Belief, Event, Fault, Population};
use baseline::Satellite;
use dribble_agent::population::PopulationHost;
use timing::Rng;

dribble_agent::include_agent!("ordinary/alarms.agent");

pub struct Satellites;

pub struct Tick {
    eclipse: Vec<bool>,
    fault: Vec<Option<Event>>,
}

impl Workload for Satellites {
    crate::generated!(alarms);

    type Plain = Satellite;
    type Tick = Tick;

    fn ticks(count: usize, agents: usize, rng: &mut Rng) -> Vec<Tick> {
        let (faults, mut eclipse) = (Vec::from_iter(Event::all()), Vec::from_iter((0..agents).map(|_| rng.one_in(2))));
        let tick = |_| {
            eclipse.iter_mut().for_each(|eclipse| *eclipse ^= rng.one_in(100));
            let fault = (0..agents).map(|_| rng.one_in(16).then(|| faults[rng.below(faults.len())])).collect();
            Tick { eclipse: eclipse.clone(), fault }
        };
        (0..count).map(tick).collect()
    }

    fn plain() -> Satellite {
        Satellite::FIRST
    }

    #[inline(never)]
    fn by_hand(all: &mut [Satellite], tick: &Tick, host: &mut impl Hearer) {
        let names = Vec::from_iter(Fault::all());
        for (index, ((satellite, &eclipse), event)) in all.iter_mut().zip(&tick.eclipse).zip(&tick.fault).enumerate() {
            satellite.eclipse = eclipse;
            if let &Some(Event::Raise(fault)) = event {
                satellite.faults |= 1 << fault as u32;
            }
            satellite.step(&names, &mut |action| host.hear(index, action));
        }
    }

    #[inline(never)]
    fn alone(all: &mut [Agent], tick: &Tick, host: &mut impl Hearer) {
        for (index, ((agent, &eclipse), event)) in all.iter_mut().zip(&tick.eclipse).zip(&tick.fault).enumerate() {
            _ = agent.set(Belief::Eclipse, eclipse);
            _ = event.map(|event| agent.observe(event));
            _ = agent.step(&mut host.of(index));
        }
    }

    #[inline(never)]
    fn together(all: &mut Population, tick: &Tick, host: &mut impl PopulationHost<Action>) {
        _ = all.set_each(Belief::Eclipse, &tick.eclipse);
        _ = all.observe_each(&tick.fault);
        all.step(host);
    }
}
