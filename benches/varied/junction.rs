//! `select(fair)` among three rules of two variables, under a closed law over static facts. A tick is perhaps a car,
//! then one step.

use junction::{Action, Agent, Arm, Event};
use timing::ones;

dribble_agent::include_agent!("varied/junction.agent");

const ARMS: usize = 6;
const STREAMS: usize = ARMS * ARMS;

/// For each stream, those that it conflicts with.
const CONFLICTS: [u64; STREAMS] = {
    let (mut table, mut pair) = ([0; STREAMS], 0);
    while pair < STREAMS * STREAMS {
        let (one, other) = (pair / STREAMS, pair % STREAMS);
        let (a, b, c, d) = (one / ARMS, one % ARMS, other / ARMS, other % ARMS);
        if a < c && (b == d || (c <= b && b < d)) {
            table[one] |= 1 << other;
            table[other] |= 1 << one;
        }
        pair += 1;
    }
    table
};

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    ShowGreen(u8, u8),
    LetThrough(u8, u8),
    ShowRed(u8, u8),
}

#[derive(Clone, Copy, Default)]
enum Phase {
    #[default]
    Admit,
    Serve,
    Close,
}

#[derive(Default)]
struct Junction {
    waiting: u64,
    green: u64,
    phase: Phase,
    /// The first stream that has yet to have its turn in this phase.
    turn: u8,
}

impl Junction {
    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        let (mut phase, mut among) = (self.phase, !0 << self.turn);
        // The rest of this phase, the other two, and then this one from its start.
        for _ in 0..4 {
            let (found, next) = match phase {
                Phase::Admit => {
                    let is_clear = |&stream: &usize| CONFLICTS[stream] & self.green == 0;
                    (ones(self.waiting & !self.green & among).find(is_clear), Phase::Serve)
                }
                Phase::Serve => (ones(self.waiting & self.green & among).next(), Phase::Close),
                Phase::Close => (ones(self.green & !self.waiting & among).next(), Phase::Admit),
            };
            if let Some(stream) = found {
                let (from, to) = ((stream / ARMS) as u8, (stream % ARMS) as u8);
                let (action, lights) = match phase {
                    Phase::Admit => (Act::ShowGreen(from, to), &mut self.green),
                    Phase::Serve => (Act::LetThrough(from, to), &mut self.waiting),
                    Phase::Close => (Act::ShowRed(from, to), &mut self.green),
                };
                act(action);
                *lights ^= 1 << stream;
                (self.phase, self.turn) = (phase, stream as u8 + 1);
                return true;
            }
            (phase, among) = (next, !0);
        }
        false
    }
}

fn by_hand(cars: &[Option<(u8, u8)>], mut act: impl FnMut(Act)) -> u64 {
    let (mut junction, mut steps) = (Junction::default(), 0);
    for &car in cars {
        if let Some((from, to)) = car {
            junction.waiting |= 1 << (from * ARMS as u8 + to);
        }
        steps += u64::from(junction.step(&mut act));
    }
    steps
}

fn agent(cars: &[Option<(u8, u8)>], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    for &car in cars {
        if let Some((from, to)) = car {
            agent.observe(Event::Arrive(Arm::new(from.into()).unwrap(), Arm::new(to.into()).unwrap())).unwrap();
        }
        steps += u64::from(agent.step(&mut host).is_ok());
    }
    steps
}

fn main() {
    let cars = timing::input(1 << 16, |rng| rng.one_in(3).then(|| (rng.below(ARMS) as u8, rng.below(ARMS) as u8)));
    timing::compare!(&cars[..], agent, by_hand, Agent, Junction);
}
