//! Typed goals. In a tick one machine overheats and one breaks, and the agent runs until it rests.

use crate::UNITS;
use crate::plant::{Action, Agent, Belief, Goal, Unit};
use timing::{Bits, first};

const WORDS: usize = UNITS.div_ceil(64);

#[derive(Clone, Copy, Debug)]
enum Act {
    RunFan(u8),
    Restart(u8),
    FetchPart(u8),
    FitPart(u8),
}

/// How far a `cool` goal is through its round.
#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Ready,
    Chosen,
    Ran,
    Finished,
}

/// Makes each of the agent's transitions, the bookkeeping ones too.
struct Plant {
    hot: Bits<WORDS>,
    broken: Bits<WORDS>,
    worn: Bits<WORDS>,
    /// The `cool` goals that are not `Ready`.
    cooling: Bits<WORDS>,
    repairing: Bits<WORDS>,
    phase: [Phase; UNITS],
    /// The first action of the method that a `repair` goal has chosen.
    chosen: [Option<Act>; UNITS],
    next: Option<Act>,
}

impl Plant {
    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        if let Some(unit) = first(WORDS, |at| self.repairing.0[at] & !self.broken.0[at]) {
            self.repairing.put(unit, false);
        } else if let Some(action) = self.next.take() {
            act(action);
            match action {
                Act::RunFan(unit) => self.hot.put(unit.into(), false),
                Act::FetchPart(unit) => self.next = Some(Act::FitPart(unit)),
                Act::Restart(unit) | Act::FitPart(unit) => {
                    self.broken.put(unit.into(), false);
                    self.worn.put(unit.into(), matches!(action, Act::Restart(_)));
                }
            }
        } else if let Some(unit) = first(WORDS, |at| self.hot.0[at] | self.cooling.0[at]) {
            self.phase[unit] = match self.phase[unit] {
                Phase::Ready => Phase::Chosen,
                Phase::Chosen => {
                    self.next = Some(Act::RunFan(unit as u8));
                    Phase::Ran
                }
                Phase::Ran => Phase::Finished,
                Phase::Finished => Phase::Ready,
            };
            self.cooling.put(unit, self.phase[unit] != Phase::Ready);
        } else if let Some(unit) = self.repairing.first() {
            self.next = self.chosen[unit].take();
            if self.next.is_none() {
                let worn = self.worn.get(unit);
                self.chosen[unit] = Some(if worn { Act::FetchPart(unit as u8) } else { Act::Restart(unit as u8) });
            }
        } else {
            return false;
        }
        true
    }
}

fn by_hand(ticks: &[(u8, u8)], mut act: impl FnMut(Act)) -> u64 {
    let none = Bits::EMPTY;
    let mut plant = Plant {
        hot: none,
        broken: none,
        worn: none,
        cooling: none,
        repairing: none,
        phase: [Phase::Ready; UNITS],
        chosen: [None; UNITS],
        next: None,
    };
    let mut steps = 0;
    for &(hot, broken) in ticks {
        plant.hot.put(hot.into(), true);
        plant.broken.put(broken.into(), true);
        plant.repairing.put(broken.into(), true);
        while plant.step(&mut act) {
            steps += 1;
        }
    }
    steps
}

fn agent(ticks: &[(u8, u8)], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    for &(hot, broken) in ticks {
        let (hot, broken) = (Unit::new(hot.into()).unwrap(), Unit::new(broken.into()).unwrap());
        agent.set(Belief::Hot(hot), true).unwrap();
        agent.set(Belief::Broken(broken), true).unwrap();
        agent.activate(Goal::Repair(broken));
        steps += agent.run(&mut host, 1000).steps;
    }
    steps
}

pub fn compare() {
    let ticks = timing::input(1 << 13, |rng| (rng.below(UNITS) as u8, rng.below(UNITS) as u8));
    timing::compare!(&ticks[..], agent, by_hand, Agent, Plant);
}
