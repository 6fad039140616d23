//! Two armies in one `Population`, which is a resource. A soldier's body is an entity, and knows its agent's index.
//!
//! Each frame runs three systems: [`survey`] turns components into columns, [`think`] hands those to the population
//! and steps it, and [`obey`] turns its orders back into components.

mod field;

pub use field::{HEIGHT, WIDTH};

use bevy_ecs::prelude::*;
use dribble_agent::population::{Batch, Column, PopulationHost};
use field::Field;
use soldier::{Action, Belief, Event, Heading, Health, Population, Range};
use std::time::{Duration, Instant};

dribble_agent::include_agent!("src/battle/soldier.agent");

/// Its index in the population, and in every column.
#[derive(Component)]
pub struct Soldier(pub usize);

/// In pixels.
#[derive(Component, Clone, Copy)]
pub struct Position {
    pub x: f32,
    pub y: f32,
}

#[derive(Component, Clone, Copy, PartialEq, Eq)]
pub enum Army {
    Red,
    Blue,
}

#[derive(Component)]
pub struct IsStanding(pub bool);

/// The minds, and what goes in and out of them.
#[derive(Resource)]
pub struct Minds {
    pub population: Population,
    /// For each heading.
    enemies: [Vec<Range>; 4],
    hits: Vec<Option<Event>>,
    orders: Orders,
    /// What [`think`] has taken, in all.
    pub thinking: Duration,
}

/// Each soldier's action in this frame.
struct Orders(Vec<Option<Action>>);

impl PopulationHost<Action> for Orders {
    fn perform(&mut self, action: Action, batch: &mut Batch<'_>) {
        batch.agents().iter().for_each(|soldier| self.0[soldier] = Some(action));
    }

    /// All shots in one heading come together, whatever their range.
    fn perform_each(&mut self, actions: &mut Column<'_, Action>, _batch: &mut Batch<'_>) {
        actions.iter().for_each(|(soldier, action)| self.0[soldier] = Some(action));
    }
}

impl Minds {
    pub fn healths(&self) -> Vec<Option<Health>> {
        let mut healths = vec![None; self.population.len()];
        self.population.read_values(Belief::Health, &mut healths);
        healths
    }
}

/// The armies face each other, with so many soldiers in all.
pub fn muster(soldiers: usize) -> World {
    let (mut world, mut field) = (World::new(), Field::new());
    let armies = [Army::Red, Army::Blue].into_iter().cycle();
    world.spawn_batch(
        (0..soldiers).zip(armies).map(|(index, army)| (Soldier(index), field.camp(army), army, IsStanding(true))),
    );
    world.insert_resource(field);
    world.insert_resource(Minds {
        population: Population::new(soldiers),
        enemies: [(); 4].map(|()| vec![field::OUT_OF_SIGHT; soldiers]),
        hits: vec![None; soldiers],
        orders: Orders(vec![None; soldiers]),
        thinking: Duration::ZERO,
    });
    world
}

/// The systems of one frame, in order.
pub fn frame() -> Schedule {
    let mut schedule = Schedule::default();
    schedule.add_systems((survey, think, obey).chain());
    schedule
}

fn survey(
    bodies: Query<(&Soldier, &Position, &Army, &IsStanding)>,
    mut field: ResMut<Field>,
    mut minds: ResMut<Minds>,
) {
    let (field, Minds { enemies, hits, .. }) = (&mut *field, &mut *minds);
    field.look_around(bodies.iter().filter(|body| body.3.0).map(|(_, &position, &army, _)| (position, army)));
    for (&Soldier(index), &position, &army, &IsStanding(is_standing)) in &bodies {
        enemies.iter_mut().zip(field.enemies(position, army)).for_each(|(column, range)| column[index] = range);
        hits[index] = is_standing.then(|| field.take_arrow(position, army)).flatten().map(Event::Hit);
    }
}

fn think(mut minds: ResMut<Minds>) {
    let (Minds { population, enemies, hits, orders, thinking }, start) = (&mut *minds, Instant::now());
    population.advance(1);
    for (heading, ranges) in Heading::all().zip(enemies) {
        population.believe_each(ranges, |range| Belief::Enemy(heading, range)).expect("there is no law to break");
    }
    population.observe_each(hits).expect("every soldier has a health");
    population.step(orders);
    *thinking += start.elapsed();
}

fn obey(
    mut bodies: Query<(&Soldier, &mut Position, &Army, &mut IsStanding)>,
    mut field: ResMut<Field>,
    mut minds: ResMut<Minds>,
) {
    let (field, orders) = (&mut *field, &mut minds.orders.0);
    for (&Soldier(index), mut position, &army, mut is_standing) in &mut bodies {
        match orders[index].take() {
            Some(Action::Shoot(to, range)) => field.shoot(*position, army, to, range),
            Some(Action::March(to)) => *position = field.walk(*position, to, 1.0),
            Some(Action::FallBack(from)) => *position = field.walk(*position, from, -3.0),
            Some(Action::Fall) => is_standing.0 = false,
            Some(Action::Reinforce) => (*position, is_standing.0) = (field.camp(army), true),
            Some(Action::Bandage) | None => {}
        }
    }
}
