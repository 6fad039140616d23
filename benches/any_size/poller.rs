//! `select(fair)` among about 44% of the devices. A tick is two percepts, then one step.

use crate::DEVICES;
use crate::poller::{Action, Agent, Belief, Device};
use timing::Bits;

const WORDS: usize = DEVICES.div_ceil(64);

struct Tick {
    device: u16,
    online: bool,
    muted: bool,
}

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Poll(u16),
}

struct Poller {
    online: Bits<WORDS>,
    muted: Bits<WORDS>,
    turn: usize,
}

impl Poller {
    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        let due = |at: usize| self.online.0[at] & !self.muted.0[at];
        let next = timing::first_from(self.turn, WORDS, due).or_else(|| timing::first(WORDS, due));
        let Some(device) = next else { return false };
        self.turn = device + 1;
        act(Act::Poll(device as u16));
        true
    }
}

fn by_hand(ticks: &[Tick], mut act: impl FnMut(Act)) -> u64 {
    let (mut poller, mut steps) = (Poller { online: Bits::EMPTY, muted: Bits::EMPTY, turn: 0 }, 0);
    for tick in ticks {
        poller.online.put(tick.device.into(), tick.online);
        poller.muted.put(tick.device.into(), tick.muted);
        steps += u64::from(poller.step(&mut act));
    }
    steps
}

fn agent(ticks: &[Tick], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    for tick in ticks {
        let device = Device::new(tick.device.into()).unwrap();
        agent.set(Belief::Online(device), tick.online).unwrap();
        agent.set(Belief::Muted(device), tick.muted).unwrap();
        steps += u64::from(agent.step(&mut host).is_ok());
    }
    steps
}

pub fn compare() {
    let ticks = timing::input(1 << 16, |rng| Tick {
        device: rng.below(DEVICES) as u16,
        online: rng.one_in(2),
        muted: rng.one_in(8),
    });
    timing::compare!(&ticks[..], agent, by_hand, Agent, Poller);
}
