//! Logistics with one large goal. A measurement is `new`, then steps until it is reached.

use gripper::{Action, Agent, Hand};
use std::hint::black_box;

dribble_agent::include_agent!("ordinary/gripper.agent");

const BALLS: usize = 40;
const HELD: u8 = u8::MAX;
const HANDS: [Hand; 2] = [Hand::Left, Hand::Right];

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Go(u8),
    Pick(Hand, u16),
    Put(Hand, u16),
}

#[derive(Clone)]
struct Gripper {
    at: u8,
    lies: [u8; BALLS],
    wanted: [u8; BALLS],
    holds: [Option<u16>; 2],
}

impl Gripper {
    /// The same rooms as in `gripper.agent`.
    fn new() -> Self {
        let lies = std::array::from_fn(|ball| ((ball * 5 + 3) % 8) as u8);
        let wanted = std::array::from_fn(|ball| ((ball * ball + ball / 3) % 8) as u8);
        Self { at: 0, lies, wanted, holds: [None; 2] }
    }

    #[inline]
    #[allow(clippy::needless_range_loop, reason = "a hand is an index into two arrays")]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        for hand in 0..2 {
            if let Some(ball) = self.holds[hand].take_if(|ball| self.wanted[usize::from(*ball)] == self.at) {
                act(Act::Put(HANDS[hand], ball));
                self.lies[usize::from(ball)] = self.at;
                return true;
            }
        }
        if let Some(hand) = self.holds.iter().position(Option::is_none)
            && let Some(ball) = (0..BALLS).find(|&ball| self.lies[ball] == self.at && self.wanted[ball] != self.at)
        {
            act(Act::Pick(HANDS[hand], ball as u16));
            (self.lies[ball], self.holds[hand]) = (HELD, Some(ball as u16));
            return true;
        }
        let deliver = self.holds[0].or(self.holds[1]).map(|ball| self.wanted[usize::from(ball)]);
        let collect = || (0..BALLS).find(|&ball| self.lies[ball] != self.wanted[ball]).map(|ball| self.lies[ball]);
        let Some(room) = deliver.or_else(collect) else { return false };
        act(Act::Go(room));
        self.at = room;
        true
    }
}

fn by_hand(rounds: &[()], mut act: impl FnMut(Act)) -> u64 {
    let (start, mut steps) = (Gripper::new(), 0);
    for () in rounds {
        let mut gripper = black_box(start.clone());
        while gripper.step(&mut act) {
            steps += 1;
        }
    }
    steps
}

fn agent(rounds: &[()], act: impl FnMut(Action)) -> u64 {
    let (mut host, mut steps) = (timing::host(act), 0);
    for () in rounds {
        let mut agent = black_box(Agent::new());
        steps += agent.run(&mut host, 100_000).steps;
    }
    steps
}

fn main() {
    let rounds = timing::input(12_800 / BALLS, |_| ());
    timing::compare!(&rounds[..], agent, by_hand, Agent, Gripper);
}
