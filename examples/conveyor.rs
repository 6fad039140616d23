//! The README's cell, mended: an arm picks parts from a belt, and the two never move into each other.

use cell::{Action, Agent};
use dribble_agent::{Host, Outcome, Refused};

struct Sensors {
    millimetres: u16,
}

dribble_agent::agent! {
    /// A tick is a millisecond.
    mod cell {
        #![world(Sensors)]
        input pred part = |sensors| sensors.millimetres < 40;
        pred picking, arm_low, belt_on;

        action lower { +arm_low; }
        action grip;
        action raise { -arm_low; }
        action alarm;
        action start_belt;
        action stop_belt { -belt_on; }

        rule pick: part && !belt_on => {
            +picking;
            wait !belt_on;
            lower;
            try { within 500 { grip } } else { alarm };
            raise;
            -picking
        }

        lane belt {
            rule feed: !part && !picking && !belt_on => do { +belt_on; start_belt }
            rule halt: part && belt_on => do stop_belt;
        }

        #[running]
        check no_crash: always !(arm_low && belt_on);
        #[running]
        check never_hangs: arm_low leadsto !arm_low;
    }
}

/// The gripper cannot hold the second part, and an operator takes it away.
struct Plant {
    now: u32,
    sensors: Sensors,
    is_moving: bool,
    parts: u32,
    log: Vec<String>,
}

impl Host<Action> for Plant {
    fn perform(&mut self, action: Action) -> Outcome {
        match action {
            Action::Grip if self.parts == 1 => return Outcome::Running,
            Action::Grip | Action::Alarm => (self.parts, self.sensors.millimetres) = (self.parts + 1, 300),
            Action::StartBelt | Action::StopBelt => self.is_moving = action == Action::StartBelt,
            Action::Lower | Action::Raise => {}
        }
        self.log.push(format!("{:5} ms  {action}", self.now));
        Outcome::Done
    }

    fn cancel(&mut self, action: Action) {
        self.log.push(format!("{:5} ms  {action} is cancelled", self.now));
    }
}

fn simulate() -> Result<Vec<String>, Refused> {
    let sensors = Sensors { millimetres: 300 };
    let (mut agent, mut plant) = (Agent::new(), Plant { now: 0, sensors, is_moving: false, parts: 0, log: Vec::new() });
    while plant.parts < 3 {
        agent.sense(&plant.sensors)?;
        if agent.step(&mut plant).is_err() {
            agent.advance(10);
            plant.now += 10;
            plant.sensors.millimetres -= u16::from(plant.is_moving) * 5;
        }
    }
    Ok(plant.log)
}

fn main() -> Result<(), Refused> {
    println!("{}", simulate()?.join("\n"));
    Ok(())
}

#[test]
fn only_the_second_grip_runs_out_of_time() {
    let log = simulate().unwrap();
    let grips = Vec::from_iter(log.iter().filter_map(|line| line.split_once("grip")).map(|it| it.1));
    assert_eq!(grips, ["", " is cancelled", ""]);
}
