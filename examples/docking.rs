//! A robot docks: with a timeout, three attempts, a battery guard and flashing lights. A check finds a race in the first
//! draft, and the mended program then runs against simulated hardware.

use dribble_agent::{Host, Outcome, Refused, agent};
use mended::{Action, Agent, Belief, Event, Lane};

agent! {
    /// A tick is a tenth of a second.
    mod draft {
        include "examples/docking.agent";

        lane lights {
            // `docking` may end between this rule and `flash_on`.
            rule warn: docking => { flash_on; wait !docking; flash_off }
        }

        // The lamp of a charging robot would tell people that it is about to move.
        rule charge: docked && !charging && !flashing => do close_relay;

        #[running]
        #[failures]
        #[should_fail]
        check dark_while_charging: always !(charging && flashing);
    }
}

agent! {
    mod mended {
        include "examples/docking.agent";

        lane lights {
            // `provided` cancels a `flash_on` that comes too late, and `try` goes on to `flash_off`.
            rule warn: docking => { try { provided docking { flash_on; wait !docking } }; flash_off }
        }

        rule charge: docked && !charging && !flashing => do close_relay;

        #[running]
        #[failures]
        check dark_while_charging: always !(charging && flashing);
        #[running]
        #[failures]
        check always_ends: docking leadsto !docking;
    }
}

/// The first approach misses the contacts, and never ends.
#[derive(Default)]
struct Robot {
    now: u32,
    approaches: u32,
    /// When the action under way ends.
    busy_until: Option<u32>,
    log: Vec<String>,
}

impl Host<Action> for Robot {
    fn perform(&mut self, action: Action) -> Outcome {
        if let Action::Approach | Action::BackOff = action {
            self.approaches += u32::from(action == Action::Approach && self.busy_until.is_none());
            let ticks = if action == Action::Approach && self.approaches == 1 { 9999 } else { 40 };
            if *self.busy_until.get_or_insert(self.now + ticks) > self.now {
                return Outcome::Running;
            }
            self.busy_until = None;
        }
        Outcome::Done
    }

    fn cancel(&mut self, action: Action) {
        self.busy_until = None;
        self.log.push(format!("{:4}  wheels: {action} cancelled", self.now));
    }
}

/// The loop sleeps until the agent's next deadline, or until the wheels stop.
fn simulate() -> Result<Vec<String>, Refused> {
    let (mut agent, mut robot) = (Agent::new(), Robot::default());
    agent.observe(Event::Recall)?;
    loop {
        while let Ok(transition) = agent.step(&mut robot) {
            let lane = if transition.lane() == Lane::Lights { "lights: " } else { "" };
            robot.log.push(format!("{:4}  {lane}{transition}", robot.now));
        }
        let wheels = robot.busy_until.map(|until| until - robot.now);
        let Some(ticks) = agent.next_deadline().into_iter().chain(wheels).min() else { break };
        agent.advance(ticks);
        robot.now += ticks;
    }
    assert!(agent.believes(Belief::Charging));
    Ok(robot.log)
}

fn main() -> Result<(), Refused> {
    println!("The draft:\n{}\n", draft::check::dark_while_charging());
    println!("The mended program:\n{}\n\n{}", mended::check::dark_while_charging(), simulate()?.join("\n"));
    Ok(())
}

#[test]
fn the_robot_docks_at_its_second_attempt() {
    let story = simulate().unwrap().join("\n");
    let mut rest = story.as_str();
    for expected in [
        "   0  lights: execute flash_on",
        " 300  wheels: approach cancelled",
        " 300  failed within",
        " 340  execute back_off",
        " 380  execute approach",
        " 380  lights: execute flash_off",
        " 380  rule charge",
    ] {
        rest = rest.split_once(expected).unwrap_or_else(|| panic!("no `{expected}` in its turn:\n{story}")).1;
    }
}
