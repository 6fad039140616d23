//! Archers: a tick of the clock, four distances and perhaps a hit.

use crate::{Hearer, Workload};
use archer::{Action, Agent, Belief, Damage, Distance, Event, Population, Target};
use dribble_agent::population::PopulationHost;
use timing::Rng;

dribble_agent::include_agent!("characters/archer.agent");

pub struct Archers;

pub struct Tick {
    distances: [Vec<Distance>; 4],
    hit: Vec<Option<Event>>,
}

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Respawn,
    Restock,
    Dodge,
    Shoot(u8),
    Approach(u8),
}

#[derive(Clone, Copy)]
enum Hunt {
    Off,
    Starting,
    Approaching,
    Waiting,
    Ending,
}

pub struct Archer {
    distances: [u8; 4],
    health: u8,
    arrows: u8,
    reloading: u8,
    winded: u8,
    timeout: u8,
    target: u8,
    hunt: Hunt,
}

impl Archer {
    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) {
        self.hunt = match self.hunt {
            Hunt::Off => return self.choose(act),
            Hunt::Starting => {
                self.timeout = 8;
                Hunt::Approaching
            }
            Hunt::Ending => Hunt::Off,
            _ if self.timeout == 0 => Hunt::Off,
            Hunt::Approaching => {
                act(Act::Approach(self.target));
                Hunt::Waiting
            }
            Hunt::Waiting if self.distances[usize::from(self.target % 4)] < 25 => Hunt::Ending,
            Hunt::Waiting => Hunt::Waiting,
        };
    }

    #[inline]
    fn choose(&mut self, act: &mut impl FnMut(Act)) {
        let ranks = self.distances.iter().zip(0..).map(|(&distance, target)| u32::from(distance) << 2 | target);
        let nearest = ranks.fold(u32::MAX, u32::min);
        let (distance, target) = (nearest >> 2, nearest as u8 % 4);
        if self.health == 0 {
            act(Act::Respawn);
            (self.health, self.arrows) = (100, 20);
        } else if self.arrows == 0 {
            act(Act::Restock);
            self.arrows = 20;
        } else if self.winded == 0 && distance < 5 {
            act(Act::Dodge);
            self.winded = 20;
        } else if self.reloading == 0 && distance < 25 {
            act(Act::Shoot(target));
            (self.arrows, self.reloading) = (self.arrows - 1, 5);
        } else {
            (self.hunt, self.target) = (Hunt::Starting, target);
        }
    }
}

impl Workload for Archers {
    crate::generated!(archer);

    type Plain = Archer;
    type Tick = Tick;

    fn ticks(count: usize, agents: usize, rng: &mut Rng) -> Vec<Tick> {
        let tick = |_| Tick {
            distances: [(); 4].map(|()| (0..agents).filter_map(|_| Distance::new(rng.below(101) as i32)).collect()),
            hit: (0..agents)
                .map(|_| Damage::new(1 + rng.below(30) as i32).filter(|_| rng.one_in(6)).map(Event::Hit))
                .collect(),
        };
        (0..count).map(tick).collect()
    }

    fn plain() -> Archer {
        Archer {
            distances: [0; 4],
            health: 100,
            arrows: 20,
            reloading: 0,
            winded: 0,
            timeout: 0,
            target: 0,
            hunt: Hunt::Off,
        }
    }

    #[inline(never)]
    fn by_hand(all: &mut [Archer], tick: &Tick, host: &mut impl Hearer) {
        let (distances, hits) = (tick.distances.each_ref().map(|column| &column[..all.len()]), &tick.hit[..all.len()]);
        for (index, archer) in all.iter_mut().enumerate() {
            for count in [&mut archer.reloading, &mut archer.winded, &mut archer.timeout] {
                *count = count.saturating_sub(1);
            }
            archer.distances = distances.map(|column| column[index].get() as u8);
            archer.health =
                archer.health.saturating_sub(hits[index].map_or(0, |Event::Hit(damage)| damage.get() as u8));
            archer.step(&mut |action| host.hear(index, action));
        }
    }

    #[inline(never)]
    fn alone(all: &mut [Agent], tick: &Tick, host: &mut impl Hearer) {
        for (index, agent) in all.iter_mut().enumerate() {
            agent.advance(1);
            for (target, column) in Target::all().zip(&tick.distances) {
                _ = agent.set(Belief::Distance(target, column[index]), true);
            }
            _ = tick.hit[index].map(|hit| agent.observe(hit));
            _ = agent.step(&mut host.of(index));
        }
    }

    #[inline(never)]
    fn together(all: &mut Population, tick: &Tick, host: &mut impl PopulationHost<Action>) {
        all.advance(1);
        for (target, column) in Target::all().zip(&tick.distances) {
            _ = all.believe_each(column, |distance| Belief::Distance(target, distance));
        }
        _ = all.observe_each(&tick.hit);
        all.step(host);
    }
}
