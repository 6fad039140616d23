//! Miners whose minds are compiled agents, as components in `bevy_ecs`.
//!
//! Each frame runs three systems: [`perceive`] tells the agents about the world, [`think`] steps them and turns their
//! actions into components, and [`walk`] moves the bodies.

pub mod battle;

use bevy_ecs::prelude::*;
use dribble_agent::{Host, Outcome};
use miner::{Action, Place};

dribble_agent::include_agent!("src/miner.agent");

/// The tile of the pit. Home is tile 0.
pub const PIT: i32 = 5;
/// How many tiles away a miner notices the troll.
const SIGHT: i32 = 2;
/// Bounds the time that one agent takes in a frame.
const STEPS_PER_FRAME: u64 = 8;

/// An agent is a small value without a heap, so it lies in Bevy's tables like any other component.
#[derive(Component, Default)]
#[require(Position, Destination)]
pub struct Mind(pub miner::Agent);

/// A tile on the road from home to the pit.
#[derive(Component, Default)]
pub struct Position(pub i32);

/// The tile that a body is walking to.
#[derive(Component, Default)]
pub struct Destination(pub Option<i32>);

/// What the miners fear.
#[derive(Component)]
pub struct Troll;

/// Where the ore is.
#[derive(Resource)]
pub struct Ore {
    pub in_pit: u32,
    pub at_home: u32,
}

/// What one miner's inputs read.
pub struct Surroundings<'a> {
    tile: i32,
    trolls: &'a [i32],
}

/// The systems of one frame, in order.
pub fn frame() -> Schedule {
    let mut schedule = Schedule::default();
    schedule.add_systems((perceive, think, walk).chain());
    schedule
}

pub fn perceive(mut miners: Query<(&mut Mind, &Position)>, trolls: Query<&Position, With<Troll>>) {
    let trolls = &Vec::from_iter(trolls.iter().map(|troll| troll.0));
    for (mut mind, position) in &mut miners {
        mind.0.sense(&Surroundings { tile: position.0, trolls }).expect("the program has no law to break");
    }
}

pub fn think(mut miners: Query<(&mut Mind, &Position, &mut Destination)>, mut ore: ResMut<Ore>) {
    for (mut mind, position, mut destination) in &mut miners {
        mind.0.run(&mut Body { position, destination: &mut destination, ore: &mut ore }, STEPS_PER_FRAME);
    }
}

pub fn walk(mut bodies: Query<(&mut Position, &Destination)>) {
    for (mut position, destination) in &mut bodies {
        position.0 += destination.0.map_or(0, |tile| (tile - position.0).signum());
    }
}

/// The part of the world that one miner's actions touch.
struct Body<'a> {
    position: &'a Position,
    destination: &'a mut Destination,
    ore: &'a mut Ore,
}

impl Host<Action> for Body<'_> {
    fn perform(&mut self, action: Action) -> Outcome {
        match action {
            Action::Walk(place) => {
                let tile = if place == Place::Pit { PIT } else { 0 };
                self.destination.0 = (self.position.0 != tile).then_some(tile);
                if self.destination.0.is_some() {
                    return Outcome::Running;
                }
            }
            Action::Dig if self.ore.in_pit == 0 => return Outcome::Failed,
            Action::Dig => self.ore.in_pit -= 1,
            Action::Unload => self.ore.at_home += 1,
        }
        Outcome::Done
    }

    fn cancel(&mut self, _action: Action) {
        self.destination.0 = None;
    }
}
