//! A game character with 20 rules over numeric levels. A tick is three percepts, perhaps a hit, then one step.

#[path = "by_hand/npc.rs"]
mod baseline;

use baseline::{Act, Npc};
use npc::{Action, Agent, Belief, Damage, Event, Level};

dribble_agent::include_agent!("ordinary/npc.agent");

struct Tick {
    distance: u8,
    enemy: bool,
    noise: bool,
    /// 0 for none.
    damage: u8,
}

fn by_hand(ticks: &[Tick], mut act: impl FnMut(Act)) -> u64 {
    let mut npc = Npc::default();
    npc.respawn();
    for tick in ticks {
        (npc.distance, npc.enemy, npc.noise) = (tick.distance, tick.enemy, tick.noise);
        if tick.damage > 0 {
            npc.health = npc.health.saturating_sub(tick.damage);
        }
        npc.step(&mut act);
    }
    ticks.len() as u64
}

fn agent(ticks: &[Tick], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    for tick in ticks {
        agent.set(Belief::Distance(Level::new(tick.distance.into()).unwrap()), true).unwrap();
        agent.set(Belief::Enemy, tick.enemy).unwrap();
        agent.set(Belief::Noise, tick.noise).unwrap();
        if let Some(damage) = Damage::new(tick.damage.into()) {
            agent.observe(Event::Hit(damage)).unwrap();
        }
        steps += u64::from(agent.step(&mut host).is_ok());
    }
    steps
}

fn main() {
    let mut enemy = false;
    let ticks = timing::input(1 << 17, |rng| {
        enemy ^= rng.one_in(12);
        let damage = if enemy && rng.one_in(3) { 1 + rng.below(30) as u8 } else { 0 };
        Tick { distance: rng.below(101) as u8, enemy, noise: rng.one_in(4), damage }
    });
    timing::compare!(&ticks[..], agent, by_hand, Agent, Npc);
}
