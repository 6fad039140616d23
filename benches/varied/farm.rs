//! `goal` items, and rules that `adopt` and `drop`. A season starts with a new agent. A tick is the weather, perhaps a
//! field that ripens, then one step.

use farm::{Action, Agent, Belief, Event, Field};

dribble_agent::include_agent!("varied/farm.agent");

const FIELDS: usize = 12;

#[derive(Clone, Copy)]
struct Tick {
    storm: bool,
    ripens: Option<u8>,
}

type Season = [Tick; 256];

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Drive(u8),
    Sow(u8),
    Reap(u8),
    Service,
}

#[derive(Default)]
struct Farm {
    sown: u16,
    ripe: u16,
    /// The fields whose harvest it has taken on.
    wanted: u16,
    storm: bool,
    serviced: bool,
    drive: Option<u8>,
    work: Option<Act>,
}

impl Farm {
    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        let (unclaimed, bare) = (self.ripe & !self.wanted, !self.sown & ((1 << FIELDS) - 1));
        if let Some(field) = self.drive.take() {
            act(Act::Drive(field));
        } else if let Some(action) = self.work.take() {
            act(action);
            match action {
                Act::Sow(field) => self.sown |= 1 << field,
                Act::Reap(field) => (self.ripe, self.wanted) = (self.ripe ^ 1 << field, self.wanted ^ 1 << field),
                _ => self.serviced = true,
            }
        } else if self.storm && self.wanted != 0 {
            self.wanted &= self.wanted - 1;
        } else if !self.storm && unclaimed != 0 {
            self.wanted |= 1 << unclaimed.trailing_zeros();
        } else if self.wanted != 0 {
            let field = self.wanted.trailing_zeros() as u8;
            (self.drive, self.work) = (Some(field), Some(Act::Reap(field)));
        } else if !self.storm && bare != 0 {
            let field = bare.trailing_zeros() as u8;
            (self.drive, self.work) = (Some(field), Some(Act::Sow(field)));
        } else if !self.serviced {
            self.work = Some(Act::Service);
        } else {
            return false;
        }
        true
    }
}

fn by_hand(seasons: &[Season], mut act: impl FnMut(Act)) -> u64 {
    let mut steps = 0;
    for season in seasons {
        let mut farm = Farm::default();
        for tick in season {
            farm.storm = tick.storm;
            if let Some(field) = tick.ripens {
                farm.ripe |= farm.sown & 1 << field;
            }
            steps += u64::from(farm.step(&mut act));
        }
    }
    steps
}

fn agent(seasons: &[Season], act: impl FnMut(Action)) -> u64 {
    let (mut host, mut steps) = (timing::host(act), 0);
    for season in seasons {
        let mut agent = Agent::new();
        for tick in season {
            agent.set(Belief::Storm, tick.storm).unwrap();
            if let Some(field) = tick.ripens {
                // It is refused if the field is bare.
                _ = agent.observe(Event::Ripen(Field::new(field.into()).unwrap()));
            }
            steps += u64::from(agent.step(&mut host).is_ok());
        }
    }
    steps
}

fn main() {
    let mut storm = false;
    let seasons = timing::input(1 << 9, |rng| {
        std::array::from_fn(|_| {
            storm ^= rng.one_in(if storm { 6 } else { 40 });
            Tick { storm, ripens: rng.one_in(4).then(|| rng.below(FIELDS) as u8) }
        })
    });
    timing::compare!(&seasons[..], agent, by_hand, Agent, Farm);
}
