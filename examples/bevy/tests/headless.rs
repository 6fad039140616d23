use bevy_ecs::prelude::*;
use mine::{Mind, Ore, PIT, Position, Troll, frame};

fn mine(ore: u32) -> (World, Schedule) {
    let mut world = World::new();
    world.insert_resource(Ore { in_pit: ore, at_home: 0 });
    (world, frame())
}

#[test]
fn a_thousand_miners_bring_all_the_ore_home() {
    let (mut world, mut frame) = mine(1500);
    world.spawn_batch((0..1000).map(|_| Mind::default()));
    let mut after_two_ways = || {
        (0..2 * PIT).for_each(|_| frame.run(&mut world));
        world.resource::<Ore>().at_home
    };
    assert_eq!([after_two_ways(), after_two_ways(), after_two_ways(), after_two_ways()], [0, 1000, 1500, 1500]);
}

#[test]
fn a_troll_interrupts_the_walk_of_the_miner_who_sees_it() {
    let (mut world, mut frame) = mine(9);
    let [near, far] = [2, 0].map(|tile| world.spawn((Mind::default(), Position(tile))).id());
    let troll = world.spawn((Troll, Position(PIT))).id();
    let mut tiles = |world: &mut World| {
        frame.run(world);
        [near, far].map(|miner| world.get::<Position>(miner).unwrap().0)
    };
    assert_eq!([tiles(&mut world), tiles(&mut world)], [[3, 1], [2, 2]]);
    world.despawn(troll);
    assert_eq!([tiles(&mut world), tiles(&mut world), tiles(&mut world)], [[1, 3], [0, 4], [1, 5]]);
}
