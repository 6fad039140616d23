//! Events with `for`, `if` and wildcards. A tick is one event, most often a frame, and the agent runs until it rests.

use switch::{Action, Agent, Event, Port, Station};
use timing::Bits;

dribble_agent::include_agent!("varied/switch.agent");

const PORTS: usize = 24;
const STATIONS: usize = 200;
const UNKNOWN: u8 = u8::MAX;

#[derive(Clone, Copy)]
enum Traffic {
    Frame { port: u8, from: u8, to: u8 },
    LinkUp(u8),
    LinkDown(u8),
    Age,
}

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Transmit(u8),
}

struct Switch {
    up: u32,
    owed: u32,
    behind: [u8; STATIONS],
    heard: Bits<{ STATIONS.div_ceil(64) }>,
}

impl Switch {
    #[inline]
    fn receive(&mut self, traffic: Traffic) {
        match traffic {
            Traffic::Frame { port, .. } if self.up >> port & 1 == 0 => {}
            Traffic::Frame { port, from, to } => {
                let known = self.behind[usize::from(to)];
                self.owed |= self.up & !(1 << port) & if known == UNKNOWN { !0 } else { 1 << known };
                self.behind[usize::from(from)] = port;
                self.heard.put(from.into(), true);
            }
            Traffic::LinkUp(port) => self.up |= 1 << port,
            Traffic::LinkDown(port) => {
                (self.up, self.owed) = (self.up & !(1 << port), self.owed & !(1 << port));
                self.behind.iter_mut().for_each(|it| *it = if *it == port { UNKNOWN } else { *it });
            }
            Traffic::Age => {
                (0..STATIONS).filter(|&it| !self.heard.get(it)).for_each(|it| self.behind[it] = UNKNOWN);
                self.heard = Bits::EMPTY;
            }
        }
    }

    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        if self.owed == 0 {
            return false;
        }
        act(Act::Transmit(self.owed.trailing_zeros() as u8));
        self.owed &= self.owed - 1;
        true
    }
}

fn by_hand(ticks: &[Traffic], mut act: impl FnMut(Act)) -> u64 {
    let mut switch = Switch { up: (1 << PORTS) - 1, owed: 0, behind: [UNKNOWN; STATIONS], heard: Bits::EMPTY };
    let mut steps = 0;
    for &traffic in ticks {
        switch.receive(traffic);
        while switch.step(&mut act) {
            steps += 1;
        }
    }
    steps
}

fn agent(ticks: &[Traffic], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    let (p, s) = (|it: u8| Port::new(it.into()).unwrap(), |it: u8| Station::new(it.into()).unwrap());
    for &traffic in ticks {
        // A frame is refused if its link is down.
        _ = agent.observe(match traffic {
            Traffic::Frame { port, from, to } => Event::Frame(p(port), s(from), s(to)),
            Traffic::LinkUp(port) => Event::LinkUp(p(port)),
            Traffic::LinkDown(port) => Event::LinkDown(p(port)),
            Traffic::Age => Event::Age,
        });
        steps += agent.run(&mut host, 1000).steps;
    }
    steps
}

fn main() {
    let ticks = timing::input(1 << 16, |rng| match rng.below(1000) {
        0 => Traffic::Age,
        1 | 2 => Traffic::LinkDown(rng.below(PORTS) as u8),
        3..40 => Traffic::LinkUp(rng.below(PORTS) as u8),
        _ => {
            let from = rng.below(STATIONS);
            Traffic::Frame { port: (from % PORTS) as u8, from: from as u8, to: rng.below(STATIONS) as u8 }
        }
    });
    timing::compare!(&ticks[..], agent, by_hand, Agent, Switch);
}
