//! Variables that only one branch of `||` mentions. A tick is three percepts, then one step.

use pump::{Action, Agent, Belief, Flow};

dribble_agent::include_agent!("cliffs/pump.agent");

#[derive(Clone, Copy, Default)]
struct Reading {
    inflow: u16,
    outflow: u16,
    full: bool,
}

#[derive(Clone, Copy, Debug)]
enum Act {
    Start,
    Stop,
}

#[derive(Default)]
struct Pump {
    reading: Reading,
    pumping: bool,
}

impl Pump {
    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        let Reading { inflow, outflow, full } = self.reading;
        if self.pumping && (full || inflow <= outflow) {
            act(Act::Stop);
        } else if !self.pumping && !full && inflow > outflow + 100 {
            act(Act::Start);
        } else {
            return false;
        }
        self.pumping = !self.pumping;
        true
    }
}

fn by_hand(readings: &[Reading], mut act: impl FnMut(Act)) -> u64 {
    let (mut pump, mut steps) = (Pump::default(), 0);
    for &reading in readings {
        pump.reading = reading;
        steps += u64::from(pump.step(&mut act));
    }
    steps
}

fn agent(readings: &[Reading], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    for reading in readings {
        agent.set(Belief::Inflow(Flow::new(reading.inflow.into()).unwrap()), true).unwrap();
        agent.set(Belief::Outflow(Flow::new(reading.outflow.into()).unwrap()), true).unwrap();
        agent.set(Belief::Full, reading.full).unwrap();
        steps += u64::from(agent.step(&mut host).is_ok());
    }
    steps
}

fn main() {
    let readings = timing::input(1 << 16, |rng| Reading {
        inflow: rng.below(5001) as u16,
        outflow: rng.below(5001) as u16,
        full: rng.one_in(8),
    });
    timing::compare!(&readings[..], agent, by_hand, Agent, Pump);
}
