//! `select(random)` among about 44% of the devices. A tick is two percepts, then one step.

use crate::DEVICES;
use crate::raffle::{Action, Agent, Belief, Device};
use timing::{Bits, Rng};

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

struct Raffle {
    online: Bits<WORDS>,
    muted: Bits<WORDS>,
    rng: Rng,
}

impl Raffle {
    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        let due = |at: usize| self.online.0[at] & !self.muted.0[at];
        let counts: [usize; WORDS] = std::array::from_fn(|at| due(at).count_ones() as usize);
        let total = counts.iter().sum();
        if total == 0 {
            return false;
        }
        // The same generator as the agent's, so that both draw the same device.
        let (mut rank, mut at) = (self.rng.below(total), 0);
        while rank >= counts[at] {
            (rank, at) = (rank - counts[at], at + 1);
        }
        let word = (0..rank).fold(due(at), |word, _| word & (word - 1));
        let device = at * 64 + word.trailing_zeros() as usize;
        act(Act::Poll(device as u16));
        true
    }
}

fn by_hand(ticks: &[Tick], mut act: impl FnMut(Act)) -> u64 {
    let (mut raffle, mut steps) = (Raffle { online: Bits::EMPTY, muted: Bits::EMPTY, rng: Rng(7) }, 0);
    for tick in ticks {
        raffle.online.put(tick.device.into(), tick.online);
        raffle.muted.put(tick.device.into(), tick.muted);
        steps += u64::from(raffle.step(&mut act));
    }
    steps
}

fn agent(ticks: &[Tick], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::with_seed(7), timing::host(act), 0);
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
    timing::compare!(&ticks[..], agent, by_hand, Agent, Raffle);
}
