//! A vacuum robot behind a `Host`: percepts come in, driving takes time, and vacuuming fails when the bin is full.

use cleaner::{Action, Agent, Belief, Event, Room};
use dribble_agent::{Host, Outcome, Refused, agent};

agent! {
    /// Cleans the rooms that it is asked to.
    mod cleaner {
        // The host may adopt one goal for each room.
        #![goal_capacity(3)]

        type Room = Hall | Kitchen | Study;

        pred at(one Room), dirty(Room), cat_ahead;
        def door(a: Room, b: Room) = a != b && (a == Hall || b == Hall);

        believe at(Hall);

        event spill(r: Room) { +dirty(r); }

        action drive(to: Room) if at(from) && door(from, to) { +at(to); }
        action vacuum(r: Room) if at(r) { -dirty(r); }
        action empty_bin;

        plan go(Room);

        rule clean: G(!dirty(r)) => { go(r); vacuum(r) }

        revise arrived: { go(r) } if at(r) => {}
        revise next_door: { go(r) } if at(here) && door(here, r) => { drive(r) }
        revise through_hall: { go(r) } => { drive(Hall); drive(r) }

        react spare_the_cat: cat_ahead => { wait !cat_ahead }
        recover bin_full: { vacuum(r) } => { empty_bin; vacuum(r) }
    }
}

const TICKS_PER_DRIVE: u32 = 3;

/// The simulated hardware.
#[derive(Default)]
struct Robot {
    ticks_driven: u32,
    bin_is_full: bool,
    /// What the hardware did in this tick.
    news: Vec<String>,
}

impl Host<Action> for Robot {
    fn perform(&mut self, action: Action) -> Outcome {
        match action {
            Action::Drive(to) => {
                self.ticks_driven += 1;
                self.news.push(format!("wheels: {}/{TICKS_PER_DRIVE} of the way to {to}", self.ticks_driven));
                if self.ticks_driven < TICKS_PER_DRIVE {
                    return Outcome::Running;
                }
                self.ticks_driven = 0;
            }
            Action::Vacuum(_) if self.bin_is_full => {
                self.news.push("fan: the bin is full".to_owned());
                return Outcome::Failed;
            }
            Action::Vacuum(_) => self.bin_is_full = true,
            Action::EmptyBin => self.bin_is_full = false,
        }
        Outcome::Done
    }

    fn cancel(&mut self, action: Action) {
        self.ticks_driven = 0;
        self.news.push(format!("wheels: {action} cancelled"));
    }
}

/// Tells the agent what its sensors and its owner say at this tick.
fn perceive(agent: &mut Agent, tick: u32) -> Result<(), Refused> {
    for (when, room) in [(0, Room::Kitchen), (4, Room::Study)] {
        if tick == when {
            agent.observe(Event::Spill(room))?;
            agent.adopt([!Belief::Dirty(room)])?;
        }
    }
    agent.set(Belief::CatAhead, (3..5).contains(&tick))
}

/// One line for each tick: what the agent did, and what the hardware did.
fn simulate() -> Result<Vec<String>, Refused> {
    let (mut agent, mut robot, mut lines) = (Agent::new(), Robot::default(), Vec::new());
    for tick in 0..22 {
        perceive(&mut agent, tick)?;
        let thought = match agent.step(&mut robot) {
            Ok(transition) => transition.to_string(),
            Err(stop) => format!("({stop})"),
        };
        let news = std::mem::take(&mut robot.news).join("; ");
        lines.push(format!("{tick:2}  {thought:34}{news}").trim_end().to_owned());
    }
    Ok(lines)
}

fn main() -> Result<(), Refused> {
    println!("{}", simulate()?.join("\n"));
    Ok(())
}

#[test]
fn the_robot_stops_for_the_cat_recovers_from_a_full_bin_and_cleans_both_rooms() {
    let story = simulate().unwrap().join("\n");
    let mut rest = story.as_str();
    for expected in [
        "(waiting)",
        "react spare_the_cat",
        "drive(Kitchen) cancelled",
        "(blocked)",
        "execute vacuum(Kitchen)",
        "revise through_hall(Study)",
        "recover bin_full(Study)",
        "execute empty_bin",
        "execute vacuum(Study)",
        "(done)",
    ] {
        rest = rest.split_once(expected).unwrap_or_else(|| panic!("no `{expected}` in its turn:\n{story}")).1;
    }
    assert_eq!(story.matches("cancelled").count(), 1);
}
