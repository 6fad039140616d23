//! Goals of several literals from the host. In a day it adopts three missions, and the agent runs until it rests.

use drone::{Action, Agent, Belief, Event, Site};

dribble_agent::include_agent!("varied/drone.agent");

const SITES: usize = 40;

/// Three sites to map, and one to sample.
#[derive(Clone, Copy)]
struct Mission {
    map: [u8; 3],
    sample: u8,
}

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Fly(u8),
    Recharge,
    Photograph(u8),
    Land,
    Scoop(u8),
    TakeOff,
}

/// Sets of sites.
#[derive(Clone, Copy, Default)]
struct Survey {
    mapped: u64,
    sampled: u64,
}

#[derive(Default)]
struct Drone {
    done: Survey,
    /// One that is complete is empty.
    missions: [Survey; 3],
    at: u8,
    charge: u8,
    homing: Option<Act>,
}

impl Drone {
    #[inline]
    fn fly(&mut self, site: u8, act: &mut impl FnMut(Act)) {
        act(Act::Fly(site));
        (self.at, self.charge) = (site, self.charge - 7);
    }

    #[inline]
    fn close_missions(&mut self) {
        for mission in &mut self.missions {
            if mission.mapped & !self.done.mapped == 0 && mission.sampled & !self.done.sampled == 0 {
                *mission = Survey::default();
            }
        }
    }

    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        let to_map = self.missions.iter().fold(0, |all, it| all | it.mapped) & !self.done.mapped;
        let to_sample = self.missions.iter().fold(0, |all, it| all | it.sampled) & !self.done.sampled;
        match self.homing.take() {
            Some(Act::Fly(base)) => {
                self.fly(base, act);
                self.homing = Some(Act::Recharge);
            }
            Some(recharge) => {
                act(recharge);
                self.charge = 100;
            }
            None if self.charge < 20 => self.homing = Some(Act::Fly(0)),
            None if to_map >> self.at & 1 == 1 => {
                act(Act::Photograph(self.at));
                self.done.mapped |= 1 << self.at;
                self.close_missions();
            }
            None if to_sample >> self.at & 1 == 1 => {
                [Act::Land, Act::Scoop(self.at), Act::TakeOff].into_iter().for_each(act);
                self.done.sampled |= 1 << self.at;
                self.close_missions();
            }
            None if to_map | to_sample != 0 => self.fly((to_map | to_sample).trailing_zeros() as u8, act),
            None => return false,
        }
        true
    }
}

fn by_hand(days: &[[Mission; 3]], mut act: impl FnMut(Act)) -> u64 {
    let (mut drone, mut steps) = (Drone { charge: 100, ..Drone::default() }, 0);
    for missions in days {
        drone.done = Survey::default();
        drone.missions = missions
            .map(|it| Survey { mapped: it.map.iter().fold(0, |all, site| all | 1 << site), sampled: 1 << it.sample });
        while drone.step(&mut act) {
            steps += 1;
        }
    }
    steps
}

fn agent(days: &[[Mission; 3]], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    let site = |number: u8| Site::new(number.into()).unwrap();
    for missions in days {
        agent.observe(Event::NewDay).unwrap();
        for mission in missions {
            let [a, b, c] = mission.map.map(|it| Belief::Mapped(site(it)));
            agent.adopt([a, b, c, Belief::Sampled(site(mission.sample))]).unwrap();
        }
        steps += agent.run(&mut host, 1000).steps;
    }
    steps
}

fn main() {
    let days = timing::input(1 << 12, |rng| {
        [(); 3].map(|()| Mission { map: [(); 3].map(|()| rng.below(SITES) as u8), sample: rng.below(SITES) as u8 })
    });
    timing::compare!(&days[..], agent, by_hand, Agent, Drone);
}
