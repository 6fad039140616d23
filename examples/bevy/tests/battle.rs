use mine::battle::{IsStanding, Minds, Soldier, frame, muster, soldier};

#[test]
fn the_armies_meet_and_only_those_without_health_fall() {
    assert!(soldier::Population::STORAGE.is_bit_sliced(), "{}", soldier::Population::STORAGE);
    let (mut world, mut frame) = (muster(2000), frame());
    (0..250).for_each(|_| frame.run(&mut world));
    let healths = world.resource::<Minds>().healths();
    let mut bodies = world.query::<(&Soldier, &IsStanding)>();
    let fallen = Vec::from_iter(bodies.iter(&world).filter(|body| !body.1.0).map(|body| body.0.0));
    assert!(!fallen.is_empty() && fallen.iter().all(|&soldier| healths[soldier].is_some_and(|it| it.get() == 0)));
}
