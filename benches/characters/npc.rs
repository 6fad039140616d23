//! Soldiers: three percepts and perhaps a hit.

#[path = "../ordinary/by_hand/npc.rs"]
mod baseline;

use crate::{Hearer, Workload};
use baseline::Npc;
use dribble_agent::population::PopulationHost;
use npc::{Action, Agent, Belief, Damage, Event, Level, Population};
use timing::Rng;

dribble_agent::include_agent!("ordinary/npc.agent");

pub struct Npcs;

pub struct Tick {
    distance: Vec<Level>,
    enemy: Vec<bool>,
    noise: Vec<bool>,
    hit: Vec<Option<Event>>,
}

impl Workload for Npcs {
    crate::generated!(npc);

    type Plain = Npc;
    type Tick = Tick;

    fn ticks(count: usize, agents: usize, rng: &mut Rng) -> Vec<Tick> {
        let mut enemy = Vec::from_iter((0..agents).map(|_| rng.one_in(2)));
        let tick = |_| {
            enemy.iter_mut().for_each(|enemy| *enemy ^= rng.one_in(12));
            let hit = |&enemy: &bool| {
                Damage::new(1 + rng.below(30) as i32).filter(|_| enemy && rng.one_in(3)).map(Event::Hit)
            };
            Tick {
                hit: enemy.iter().map(hit).collect(),
                distance: (0..agents).filter_map(|_| Level::new(rng.below(101) as i32)).collect(),
                enemy: enemy.clone(),
                noise: (0..agents).map(|_| rng.one_in(4)).collect(),
            }
        };
        (0..count).map(tick).collect()
    }

    fn plain() -> Npc {
        let mut npc = Npc::default();
        npc.respawn();
        npc
    }

    #[inline(never)]
    fn by_hand(all: &mut [Npc], tick: &Tick, host: &mut impl Hearer) {
        let percepts = tick.distance.iter().zip(&tick.enemy).zip(&tick.noise).zip(&tick.hit);
        for (index, (npc, (((distance, &enemy), &noise), hit))) in all.iter_mut().zip(percepts).enumerate() {
            (npc.distance, npc.enemy, npc.noise) = (distance.get() as u8, enemy, noise);
            npc.health = npc.health.saturating_sub(hit.map_or(0, |Event::Hit(damage)| damage.get() as u8));
            npc.step(&mut |action| host.hear(index, action));
        }
    }

    #[inline(never)]
    fn alone(all: &mut [Agent], tick: &Tick, host: &mut impl Hearer) {
        for (index, agent) in all.iter_mut().enumerate() {
            _ = agent.set(Belief::Distance(tick.distance[index]), true);
            _ = agent.set(Belief::Enemy, tick.enemy[index]);
            _ = agent.set(Belief::Noise, tick.noise[index]);
            _ = tick.hit[index].map(|hit| agent.observe(hit));
            _ = agent.step(&mut host.of(index));
        }
    }

    #[inline(never)]
    fn together(all: &mut Population, tick: &Tick, host: &mut impl PopulationHost<Action>) {
        _ = all.believe_each(&tick.distance, Belief::Distance);
        _ = all.set_each(Belief::Enemy, &tick.enemy);
        _ = all.set_each(Belief::Noise, &tick.noise);
        _ = all.observe_each(&tick.hit);
        all.step(host);
    }
}
