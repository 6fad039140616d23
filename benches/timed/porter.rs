//! In each tick, both sides go on until all lanes wait. The baseline is three flat state machines, called in turn. The
//! sides agree on the set of actions that end in each tick, since the baseline has no turns to interleave.

use dribble_agent::Outcome;
use porter::{Action, Agent, Belief};

dribble_agent::include_agent!("timed/porter.agent");

#[derive(Clone, Copy)]
struct Tick {
    person_near: bool,
    battery_low: bool,
    has_arrived: bool,
    has_grip: bool,
}

// The bits below these are those of the stations.
const GRAB: u8 = 16;
const STOW: u8 = 32;
const LAMP_ON: u8 = 64;
const LAMP_OFF: u8 = 128;

#[derive(Clone, Copy)]
enum Arm {
    Stowed,
    Grabbing { attempts: u8, ticks: u8 },
    Holding { ticks: u8 },
}

struct Robot {
    station: u8,
    arm: Arm,
    /// Until the next blink may start.
    lamp_ticks: u8,
}

impl Robot {
    fn arm(&mut self, tick: Tick) -> u8 {
        let (arm, ended) = match self.arm {
            Arm::Stowed => return 0,
            Arm::Holding { ticks: 1 } => (Arm::Stowed, STOW),
            Arm::Holding { ticks } => (Arm::Holding { ticks: ticks - 1 }, 0),
            Arm::Grabbing { attempts: 1, ticks: 1 } => (Arm::Holding { ticks: 4 }, 0),
            Arm::Grabbing { .. } if tick.has_grip => (Arm::Holding { ticks: 4 }, GRAB),
            Arm::Grabbing { attempts, ticks: 1 } => (Arm::Grabbing { attempts: attempts - 1, ticks: 8 }, 0),
            Arm::Grabbing { attempts, ticks } => (Arm::Grabbing { attempts, ticks: ticks - 1 }, 0),
        };
        self.arm = arm;
        ended
    }

    fn wheels(&mut self, tick: Tick) -> u8 {
        if !matches!(self.arm, Arm::Stowed) || tick.person_near || !tick.has_arrived {
            return 0;
        }
        (self.station, self.arm) = ((self.station + 1) % 4, Arm::Grabbing { attempts: 3, ticks: 9 });
        1 << self.station | self.arm(tick)
    }

    fn lamp(&mut self, tick: Tick) -> u8 {
        self.lamp_ticks = self.lamp_ticks.saturating_sub(1);
        match self.lamp_ticks {
            0 if tick.battery_low => {
                self.lamp_ticks = 20;
                LAMP_ON
            }
            15 => LAMP_OFF,
            _ => 0,
        }
    }
}

fn by_hand(ticks: &[Tick], mut act: impl FnMut(u8)) -> u64 {
    let mut robot = Robot { station: 0, arm: Arm::Stowed, lamp_ticks: 0 };
    for &tick in ticks {
        act(robot.arm(tick) | robot.wheels(tick) | robot.lamp(tick));
    }
    ticks.len() as u64
}

fn agent(ticks: &[Tick], mut act: impl FnMut(u8)) -> u64 {
    let mut agent = Agent::new();
    for &tick in ticks {
        let mut ended = 0;
        let mut host = |action| {
            ended |= match action {
                Action::Drive(_) if !tick.has_arrived => return Outcome::Running,
                Action::Grab if !tick.has_grip => return Outcome::Running,
                Action::Drive(to) => 1 << to.get(),
                Action::Grab => GRAB,
                Action::Stow => STOW,
                Action::LampOn => LAMP_ON,
                Action::LampOff => LAMP_OFF,
            };
            Outcome::Done
        };
        agent.advance(1);
        agent.set(Belief::PersonNear, tick.person_near).unwrap();
        agent.set(Belief::BatteryLow, tick.battery_low).unwrap();
        while agent.step(&mut host).is_ok() {}
        act(ended);
    }
    ticks.len() as u64
}

fn main() {
    let (mut person_near, mut battery_low) = (false, false);
    let ticks = timing::input(1 << 18, |rng| {
        person_near ^= rng.one_in(if person_near { 10 } else { 60 });
        battery_low ^= rng.one_in(300);
        Tick { person_near, battery_low, has_arrived: rng.one_in(20), has_grip: rng.one_in(8) }
    });
    timing::compare!(&ticks[..], agent, by_hand, Agent, Robot);
}
