//! What waiting costs: lanes and members that have nothing to do, and ticks in which nothing runs out.

use criterion::{Criterion, criterion_group, criterion_main};
use std::hint::black_box;

macro_rules! workshop {
    ($name:ident, $benches:literal) => {
        dribble_agent::agent! {
            mod $name {
                type Bench = 0..$benches;
                pred ordered(Bench), cut(Bench);
                action saw(b: Bench) { +cut(b); }
                action glue(b: Bench) { -cut(b); }

                lane joiner(b: Bench) {
                    rule make: ordered(b) => { saw(b); wait cut(b); glue(b) }
                }
            }
        }
    };
}

workshop!(ten, 10);
workshop!(thousand, 1000);

macro_rules! rally {
    ($name:ident, $players:literal) => {
        dribble_agent::agent! {
            mod $name {
                #![mailbox(2)]
                type Player = 0..$players;

                agent player(me: Player) {
                    pred served, partner(one Player);
                    message ball { +served; }
                    action hit { -served; }
                    rule play: served && partner(p) => { hit; send player(p).ball }
                }
            }
        }
    };
}

rally!(small_team, 10);
rally!(large_team, 1000);

dribble_agent::agent! {
    mod leases {
        type Lease = 0..1000;
        pred held(Lease);
        event grant(l: Lease) { +held(l) for 2_147_483_647; }
    }
}

fn lanes(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("ten_busy_lanes");
    macro_rules! measure {
        ($name:ident) => {
            let mut agent = $name::Agent::new();
            for bench in $name::Bench::all().step_by($name::Bench::all().count() / 10) {
                agent.set($name::Belief::Ordered(bench), true).unwrap();
            }
            let mut host = timing::host(|action| _ = black_box(action));
            group.bench_function(concat!("of_", stringify!($name)), |it| it.iter(|| agent.step(&mut host).unwrap()));
        };
    }
    measure!(ten);
    measure!(thousand);
    group.finish();
}

/// Ten players, spread over the team, pass ten balls round.
fn members(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("ten_busy_members");
    macro_rules! measure {
        ($name:ident) => {
            let mut team = $name::Team::new();
            let busy: Vec<_> = $name::Player::all().step_by($name::Player::all().count() / 10).collect();
            for (&player, &partner) in busy.iter().zip(busy.iter().cycle().skip(1)) {
                team.player_mut(player)
                    .update([$name::player::Belief::Served, $name::player::Belief::Partner(partner)])
                    .unwrap();
            }
            let mut host = timing::host(|action| _ = black_box(action));
            group.bench_function(concat!("of_", stringify!($name)), |it| it.iter(|| team.step(&mut host).unwrap()));
        };
    }
    measure!(small_team);
    measure!(large_team);
    group.finish();
}

/// A thousand counts are under way, and none runs out.
fn advance(criterion: &mut Criterion) {
    let (mut agent, mut group) = (leases::Agent::new(), criterion.benchmark_group("advance"));
    leases::Lease::all().for_each(|lease| agent.observe(leases::Event::Grant(lease)).unwrap());
    for ticks in [1, 2_000_000_000] {
        let pass = |agent: &mut leases::Agent| agent.advance(black_box(ticks));
        group.bench_function(ticks.to_string(), |it| {
            it.iter_batched_ref(|| agent.clone(), pass, criterion::BatchSize::NumIterations(64));
        });
    }
    group.finish();
}

criterion_group!(benches, lanes, members, advance);
criterion_main!(benches);
