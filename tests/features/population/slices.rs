//! Worlds from a slice, and values into one, for planes and for an array.

use dribble_agent::agent;
use dribble_agent::prelude::*;

pub struct World<'a> {
    fuel: Option<i32>,
    ranges: &'a [i32],
}

macro_rules! program {
    ($name:ident, $($obstacle:tt)*) => {
        agent! {
            mod $name {
                #![allow(warnings)]
                #![world(World<'_>)]
                type Fuel = -5..=1000;
                type Side = Left | Right;
                input pred fuel(one Fuel) = |w| w.fuel.and_then(Fuel::new);
                input pred range(Side, one Fuel) = |w, side| Fuel::saturating(w.ranges[side as usize]);
                input pred near(Side) = |w, side| w.ranges[side as usize] < 4;
                law !(near(Left) && near(Right));
                // Only between two writes of one update could this be believed.
                goal near(Left) && !range(Left, 0) && !range(Left, 3) && !range(Left, 1) && !range(Left, 2);
                action greet(s: Side);
                action wish;
                rule met: new near(s) => do greet(s);
                rule hope: G(near(Left)) => do wish;
                $($obstacle)*
            }
        }
    };
}
program!(sliced,);
program!(array, type Id = 0..400; pred large(Id););

macro_rules! test {
    ($test:ident, $program:ident, $is_sliced:literal) => {
        #[test]
        fn $test() {
            use $program::{Agent, Belief, Fuel, Population, Side};
            assert_eq!(Population::STORAGE.is_bit_sliced(), $is_sliced);
            let (mut rng, mut population, mut agents) =
                (fastrand::Rng::with_seed(1), Population::new(2100), vec![Agent::new(); 2100]);
            // A goal that the planes cannot hold.
            agents[2050].adopt([Belief::Fuel(Fuel::new(1000).unwrap())]).unwrap();
            population.replace(2050, &agents[2050]);
            population.__always_defer();
            for len in [2200, 0, 2060, 100, 2100] {
                // In an array it waits, behind `sense` and then behind the readers.
                let refuel = |population: &mut Population, agents: &mut [Agent]| {
                    population.believe_each(&vec![Fuel::new(500).unwrap(); len / 2], Belief::Fuel).unwrap();
                    agents[..len / 2]
                        .iter_mut()
                        .for_each(|it| it.set(Belief::Fuel(Fuel::new(500).unwrap()), true).unwrap());
                };
                refuel(&mut population, &mut agents);
                let ranges = Vec::from_iter((0..2 * len).map(|_| rng.i32(0..20)));
                let world = |ranges| World { fuel: rng.bool().then(|| rng.i32(-9..1000)), ranges };
                let worlds = Vec::from_iter(ranges.chunks(2).map(world));
                let refusals = agents
                    .iter_mut()
                    .zip(&worlds)
                    .enumerate()
                    .filter_map(|(at, (it, world))| Some((at, it.sense(world).err()?)));
                let refusals = Vec::from_iter(refusals);
                assert_eq!(population.sense(&worlds).err().map_or(Vec::new(), |it| it.iter().collect()), refusals);
                assert!(len < 2000 || !refusals.is_empty());
                population.step(&mut ());
                agents.iter_mut().for_each(|agent| _ = agent.step(&mut ()));
                assert!(population.iter().eq(agents.iter().cloned()));

                refuel(&mut population, &mut agents);
                let (mut fuel, mut ranges, mut sides) = (vec![Fuel::new(7); 2101], vec![None; 2070], vec![None; 2100]);
                population.read_values(Belief::Fuel, &mut fuel);
                population.read_values(|range| Belief::Range(Side::Right, range), &mut ranges);
                population.read_values(Belief::Near, &mut sides);
                assert!(fuel.into_iter().eq(agents.iter().map(|it| it.view().fuel()).chain([Fuel::new(7)])));
                assert!(ranges.into_iter().eq(agents[..2070].iter().map(|it| it.view().range(Side::Right))));
                assert!(sides.into_iter().eq(agents.iter().map(|it| Side::all().find(|&side| it.view().near(side)))));
            }
        }
    };
}
test!(planes_sense_and_are_read_as_agents_are, sliced, true);
test!(an_array_senses_and_is_read_as_agents_are, array, false);

agent! {
    mod reader {
        #![allow(warnings)]
        #![world([u8])]
        input pred long = |bytes| bytes.len() > 2;
    }
}

#[test]
fn a_world_without_a_size_comes_by_reference() {
    let mut population = reader::Population::new(3);
    population.sense(&[b"a", b"four"]).unwrap();
    assert!(population.believers(reader::Belief::Long).iter().eq([1]));
}
