//! A law over closed atoms. A tick sets one signal, then makes one step.

use crate::rail::{Action, Agent, Belief, Block};
use crate::{BLOCKS, TRAINS};
use timing::Bits;

const WORDS: usize = BLOCKS.div_ceil(64);

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Enter(u8, u16),
}

struct Rail {
    on: [u16; TRAINS],
    occupied: Bits<WORDS>,
    red: Bits<WORDS>,
}

impl Rail {
    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        let clear = |block: usize| block < BLOCKS && !self.red.get(block) && !self.occupied.get(block);
        let wrap = self.on.iter().position(|&block| usize::from(block) == BLOCKS - 1).filter(|_| clear(0));
        let advance = || self.on.iter().position(|&block| clear(usize::from(block) + 1));
        let Some(train) = wrap.or_else(advance) else { return false };
        let from = usize::from(self.on[train]);
        let to = (from + 1) % BLOCKS;
        act(Act::Enter(train as u8, to as u16));
        self.on[train] = to as u16;
        self.occupied.put(from, false);
        self.occupied.put(to, true);
        true
    }
}

fn by_hand(signals: &[(u16, bool)], mut act: impl FnMut(Act)) -> u64 {
    let mut rail = Rail { on: std::array::from_fn(|train| 3 * train as u16), occupied: Bits::EMPTY, red: Bits::EMPTY };
    rail.on.iter().for_each(|&block| rail.occupied.put(block.into(), true));
    let mut steps = 0;
    for &(block, red) in signals {
        rail.red.put(block.into(), red);
        steps += u64::from(rail.step(&mut act));
    }
    steps
}

fn agent(signals: &[(u16, bool)], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    for &(block, red) in signals {
        agent.set(Belief::Red(Block::new(block.into()).unwrap()), red).unwrap();
        steps += u64::from(agent.step(&mut host).is_ok());
    }
    steps
}

pub fn compare() {
    let signals = timing::input(1 << 15, |rng| (rng.below(BLOCKS) as u16, rng.one_in(16)));
    timing::compare!(&signals[..], agent, by_hand, Agent, Rail);
}
