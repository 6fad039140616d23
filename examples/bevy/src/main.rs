//! Runs three miners without a window, and prints the road in each frame.

use bevy_ecs::prelude::*;
use mine::{Mind, Ore, PIT, Position, Troll, frame};

fn main() {
    let (mut world, mut frame) = (World::new(), frame());
    world.insert_resource(Ore { in_pit: 4, at_home: 0 });
    world.spawn_batch((0..3).map(|tile| (Mind::default(), Position(tile))));
    let troll = world.spawn((Troll, Position(PIT))).id();
    for number in 0..32 {
        if number == 6 {
            world.despawn(troll);
        }
        frame.run(&mut world);
        let mut road = ['.'; PIT as usize + 1];
        for (position, is_troll) in world.query::<(&Position, Has<Troll>)>().iter(&world) {
            road[position.0 as usize] = if is_troll { 'T' } else { 'm' };
        }
        let ore = world.resource::<Ore>();
        println!("home {} {} {} pit", ore.at_home, String::from_iter(road), ore.in_pit);
    }
}
