//! The baseline is one flat state machine with a countdown. It spends nothing on entering or leaving a block.

mod course;

use course::{Agent, Tick, agent};
use dribble_agent::Outcome;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Act {
    ComputePath,
    FollowPath,
    ClearGlobal,
    ClearLocal,
    Spin,
    BackUp,
    GiveUp,
}

#[derive(Clone, Copy)]
enum Phase {
    Idle,
    Driving(Act),
    Recovering(Act),
    Pausing,
}

struct Navigator {
    phase: Phase,
    is_ordered: bool,
    ticks_left: u8,
    attempts: u8,
    is_second_try: bool,
    next_recovery: u8,
}

impl Navigator {
    fn tick(&mut self, tick: Tick, act: &mut impl FnMut(Act)) {
        self.is_ordered |= tick.is_ordered;
        self.ticks_left = self.ticks_left.saturating_sub(1);
        match self.phase {
            Phase::Idle if self.is_ordered => {
                self.attempts = 6;
                self.attempt(tick, act);
            }
            Phase::Pausing if self.ticks_left == 0 => self.attempt(tick, act),
            Phase::Idle | Phase::Pausing => {}
            Phase::Recovering(action) => {
                act(action);
                if self.ticks_left == 0 || tick.outcome != Outcome::Running {
                    self.attempt(tick, act);
                }
            }
            Phase::Driving(action) => {
                act(action);
                match tick.outcome {
                    _ if !tick.is_localised => self.recover(tick, act),
                    _ if self.ticks_left == 0 => self.try_again(action, tick, act),
                    Outcome::Running => {}
                    Outcome::Failed => self.try_again(action, tick, act),
                    Outcome::Done if action == Act::ComputePath => self.drive(Act::FollowPath, false, act),
                    Outcome::Done => (self.phase, self.is_ordered) = (Phase::Idle, false),
                }
            }
        }
    }

    fn attempt(&mut self, tick: Tick, act: &mut impl FnMut(Act)) {
        if self.attempts == 0 {
            act(Act::GiveUp);
            (self.phase, self.is_ordered) = (Phase::Idle, false);
            return;
        }
        self.attempts -= 1;
        if tick.is_localised { self.drive(Act::ComputePath, false, act) } else { self.recover(tick, act) }
    }

    fn drive(&mut self, action: Act, is_second_try: bool, act: &mut impl FnMut(Act)) {
        act(action);
        (self.phase, self.is_second_try) = (Phase::Driving(action), is_second_try);
        self.ticks_left = if action == Act::ComputePath { 10 } else { 60 };
    }

    fn try_again(&mut self, action: Act, tick: Tick, act: &mut impl FnMut(Act)) {
        act(if action == Act::ComputePath { Act::ClearGlobal } else { Act::ClearLocal });
        if self.is_second_try { self.recover(tick, act) } else { self.drive(action, true, act) }
    }

    fn recover(&mut self, tick: Tick, act: &mut impl FnMut(Act)) {
        let recovery = self.next_recovery;
        self.next_recovery = (recovery + 1) % 4;
        match recovery {
            0 => {
                act(Act::ClearLocal);
                act(Act::ClearGlobal);
                self.attempt(tick, act);
            }
            2 => (self.phase, self.ticks_left) = (Phase::Pausing, 20),
            _ => {
                let action = if recovery == 1 { Act::Spin } else { Act::BackUp };
                act(action);
                (self.phase, self.ticks_left) = (Phase::Recovering(action), 30);
            }
        }
    }
}

fn by_hand(ticks: &[Tick], mut act: impl FnMut(Act)) -> u64 {
    let mut navigator = Navigator {
        phase: Phase::Idle,
        is_ordered: false,
        ticks_left: 0,
        attempts: 0,
        is_second_try: false,
        next_recovery: 0,
    };
    ticks.iter().for_each(|&tick| navigator.tick(tick, &mut act));
    ticks.len() as u64
}

fn main() {
    timing::compare!(&course::ticks()[..], agent, by_hand, Agent, Navigator);
}
