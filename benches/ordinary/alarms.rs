//! 24 `react` rules over a routine. A tick is a percept, one time in 16 a fault, then one step.

use alarms::{Action, Agent, Belief, Event, Fault};

dribble_agent::include_agent!("ordinary/alarms.agent");

/// The faults that matter in sunlight, and in eclipse.
const WATCHED: [u32; 2] = [0xbb_bbbb, 0x77_7777];

struct Tick {
    eclipse: bool,
    fault: Option<Fault>,
}

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Isolate(Fault),
    Report(Fault),
    Clear(Fault),
    Scan,
    Store,
    Transmit,
}

struct Satellite {
    faults: u32,
    handling: u32,
    eclipse: bool,
    /// The last step first.
    plan: [Act; 51],
    len: u8,
}

impl Satellite {
    fn push<const N: usize>(&mut self, steps: [Act; N]) {
        self.plan[usize::from(self.len)..][..N].copy_from_slice(&steps);
        self.len += N as u8;
    }

    #[inline]
    fn step(&mut self, names: &[Fault], act: &mut impl FnMut(Act)) {
        let more_urgent = self.handling.wrapping_sub(1) & !self.handling;
        let due = self.faults & WATCHED[usize::from(self.eclipse)] & more_urgent;
        if due != 0 {
            let index = due.trailing_zeros() as usize;
            let fault = names[index];
            self.handling |= 1 << index;
            self.push([Act::Clear(fault), if index < 8 { Act::Isolate(fault) } else { Act::Report(fault) }]);
        } else if self.len == 0 {
            self.push([Act::Transmit, Act::Store, Act::Scan]);
        } else {
            self.len -= 1;
            let action = self.plan[usize::from(self.len)];
            act(action);
            if let Act::Clear(fault) = action {
                self.faults &= !(1 << fault as u32);
                self.handling &= !(1 << fault as u32);
            }
        }
    }
}

fn by_hand(ticks: &[Tick], mut act: impl FnMut(Act)) -> u64 {
    let names: Vec<_> = Fault::all().collect();
    let mut satellite = Satellite { faults: 0, handling: 0, eclipse: false, plan: [Act::Scan; 51], len: 0 };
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
