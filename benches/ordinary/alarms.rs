//! 24 `react` rules over a routine. A tick is a percept, one time in 16 a fault, then one step.

#[path = "by_hand/alarms.rs"]
mod baseline;

use alarms::{Action, Agent, Belief, Event, Fault};
use baseline::{Act, Satellite};

dribble_agent::include_agent!("ordinary/alarms.agent");

struct Tick {
    eclipse: bool,
    fault: Option<Fault>,
}

fn by_hand(ticks: &[Tick], mut act: impl FnMut(Act)) -> u64 {
    let names: Vec<_> = Fault::all().collect();
    let mut satellite = Satellite::FIRST;
    for tick in ticks {
        satellite.eclipse = tick.eclipse;
        if let Some(fault) = tick.fault {
            satellite.faults |= 1 << fault as u32;
        }
        satellite.step(&names, &mut act);
    }
    ticks.len() as u64
}

fn agent(ticks: &[Tick], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    for tick in ticks {
        agent.set(Belief::Eclipse, tick.eclipse).unwrap();
        if let Some(fault) = tick.fault {
            agent.observe(Event::Raise(fault)).unwrap();
        }
        steps += u64::from(agent.step(&mut host).is_ok());
    }
    steps
}

fn main() {
    let (faults, mut eclipse) = (Fault::all().collect::<Vec<_>>(), false);
    let ticks = timing::input(1 << 18, |rng| {
        eclipse ^= rng.one_in(100);
        Tick { eclipse, fault: rng.one_in(16).then(|| faults[rng.below(faults.len())]) }
    });
    timing::compare!(&ticks[..], agent, by_hand, Agent, Satellite);
}
