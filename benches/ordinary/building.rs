//! Many percepts. A tick is one `update` of 20 literals, for ten rooms, and then the agent runs until it rests.

use building::{Action, Agent, Belief, Degrees, Room};
use dribble_agent::Literal;
use timing::{Bits, first};

dribble_agent::include_agent!("ordinary/building.agent");

const ROOMS: usize = 60;
const WORDS: usize = ROOMS.div_ceil(64);

#[derive(Clone, Copy)]
struct Reading {
    room: u16,
    motion: bool,
    temperature: u8,
}

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Light(u16),
    Dim(u16),
    Heat(u16),
    Coast(u16),
}

struct Building {
    motion: Bits<WORDS>,
    lit: Bits<WORDS>,
    heated: Bits<WORDS>,
    temperature: [u8; ROOMS],
}

impl Building {
    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        if let Some(room) = first(WORDS, |at| self.motion.0[at] & !self.lit.0[at]) {
            act(Act::Light(room as u16));
            self.lit.put(room, true);
        } else if let Some(room) = first(WORDS, |at| self.lit.0[at] & !self.motion.0[at]) {
            act(Act::Dim(room as u16));
            self.lit.put(room, false);
        } else if let Some(room) = (0..ROOMS).find(|&room| self.temperature[room] < 18 && !self.heated.get(room)) {
            act(Act::Heat(room as u16));
            self.heated.put(room, true);
        } else if let Some(room) = (0..ROOMS).find(|&room| self.temperature[room] > 22 && self.heated.get(room)) {
            act(Act::Coast(room as u16));
            self.heated.put(room, false);
        } else {
            return false;
        }
        true
    }
}

fn by_hand(ticks: &[[Reading; 10]], mut act: impl FnMut(Act)) -> u64 {
    let none = Bits::EMPTY;
    let (mut building, mut steps) = (Building { motion: none, lit: none, heated: none, temperature: [20; ROOMS] }, 0);
    for readings in ticks {
        for reading in readings {
            building.motion.put(reading.room.into(), reading.motion);
            building.temperature[usize::from(reading.room)] = reading.temperature;
        }
        while building.step(&mut act) {
            steps += 1;
        }
    }
    steps
}

fn literals(reading: &Reading) -> [Literal<Belief>; 2] {
    let (room, degrees) = (Room::new(reading.room.into()).unwrap(), Degrees::new(reading.temperature.into()).unwrap());
    [Literal::new(Belief::Motion(room), reading.motion), Belief::Temperature(room, degrees).into()]
}

fn agent(ticks: &[[Reading; 10]], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    for readings in ticks {
        agent.update(readings.iter().flat_map(literals)).unwrap();
        steps += agent.run(&mut host, 1000).steps;
    }
    steps
}

fn main() {
    let mut rooms: [_; ROOMS] = std::array::from_fn(|at| Reading { room: at as u16, motion: false, temperature: 20 });
    let ticks = timing::input(1 << 14, |rng| {
        let wing = rng.below(ROOMS / 10) * 10;
        std::array::from_fn(|at| {
            let room = &mut rooms[wing + at];
            room.motion ^= rng.one_in(16);
            room.temperature = (room.temperature + rng.below(3) as u8 - 1).clamp(16, 24);
            *room
        })
    });
    timing::compare!(&ticks[..], agent, by_hand, Agent, Building);
}
