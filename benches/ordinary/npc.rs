//! A game character with 20 rules over numeric levels. A tick is three percepts, perhaps a hit, then one step.

use npc::{Action, Agent, Belief, Damage, Event, Level};

dribble_agent::include_agent!("ordinary/npc.agent");

struct Tick {
    distance: u8,
    enemy: bool,
    noise: bool,
    /// 0 for none.
    damage: u8,
}

#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
enum Act {
    Respawn, Drink, Flee, Hide, Stab, Block, Throw, Burst, Shoot, Snipe, Charge, Reload, Bandage, Rest, Search, Loot,
    Craft, Patrol,
}

#[derive(Default)]
struct Npc {
    health: u8,
    ammo: u8,
    stamina: u8,
    distance: u8,
    potions: u8,
    grenades: u8,
    enemy: bool,
    noise: bool,
    covered: bool,
}

impl Npc {
    fn respawn(&mut self) {
        *self = Self { health: 100, ammo: 60, stamina: 100, potions: 3, grenades: 2, covered: false, ..*self };
    }

    #[inline]
    fn choose(&self) -> Act {
        let Self { health, ammo, stamina, distance, potions, grenades, enemy, noise, covered } = *self;
        match () {
            () if health == 0 => Act::Respawn,
            () if health < 25 && potions > 0 => Act::Drink,
            () if enemy => match () {
                () if health < 25 && stamina >= 20 => Act::Flee,
                () if !covered && health < 50 => Act::Hide,
                () if distance < 5 && stamina >= 10 => Act::Stab,
                () if distance < 5 => Act::Block,
                () if (20..30).contains(&distance) && grenades > 0 => Act::Throw,
                () if distance < 20 && ammo >= 20 => Act::Burst,
                () if distance < 60 && ammo > 0 => Act::Shoot,
                () if covered && ammo >= 2 => Act::Snipe,
                () if health > 70 && stamina > 50 => Act::Charge,
                () if ammo < 5 => Act::Reload,
                () => Act::Hide,
            },
            () if ammo < 40 => Act::Reload,
            () if health < 60 => Act::Bandage,
            () if stamina < 40 => Act::Rest,
            () if noise => Act::Search,
            () if potions < 2 => Act::Loot,
            () if grenades == 0 => Act::Craft,
            () => Act::Patrol,
        }
    }

    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) {
        let action = self.choose();
        act(action);
        match action {
            Act::Respawn => self.respawn(),
            Act::Drink => (self.health, self.potions) = (self.health + 40, self.potions - 1),
            Act::Flee => (self.stamina, self.covered) = (self.stamina - 20, false),
            Act::Hide => self.covered = true,
            Act::Stab => self.stamina -= 10,
            Act::Block => self.stamina += 2,
            Act::Throw => self.grenades -= 1,
            Act::Burst => self.ammo -= 5,
            Act::Shoot => self.ammo -= 1,
            Act::Snipe => self.ammo -= 2,
            Act::Charge => (self.stamina, self.covered) = (self.stamina - 15, false),
            Act::Reload => self.ammo += 30,
            Act::Bandage => self.health += 10,
            Act::Rest => self.stamina += 25,
            Act::Search => (self.noise, self.covered) = (false, false),
            Act::Loot => self.potions += 1,
            Act::Craft => self.grenades += 1,
            Act::Patrol => self.covered = false,
        }
    }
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
