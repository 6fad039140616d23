//! A lift controller. A tick is perhaps a call, then one step.

use lift::{Action, Agent, Event, Floor};
use timing::{Bits, first_from};

dribble_agent::include_agent!("ordinary/lift.agent");

const FLOORS: usize = 16;
const WORDS: usize = FLOORS.div_ceil(64);

#[derive(Clone, Copy, Debug)]
enum Act {
    OpenDoor,
    CloseDoor,
    Up,
    Down,
    Turn,
}

struct Lift {
    called: Bits<WORDS>,
    at: u8,
    upward: bool,
    door_open: bool,
    next: Option<Act>,
}

impl Lift {
    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        let at = self.at as usize;
        let Some(action) = self.next.take() else {
            let Some(lowest) = self.called.first() else { return false };
            self.next = Some(match () {
                () if self.called.get(at) => Act::OpenDoor,
                () if self.upward && first_from(at, WORDS, |word| self.called.0[word]).is_some() => Act::Up,
                () if !self.upward && lowest < at => Act::Down,
                () => Act::Turn,
            });
            return true;
        };
        act(action);
        match action {
            Act::OpenDoor => (self.door_open, self.next) = (true, Some(Act::CloseDoor)),
            Act::CloseDoor => {
                self.door_open = false;
                self.called.put(at, false);
            }
            Act::Up => self.at += 1,
            Act::Down => self.at -= 1,
            Act::Turn => self.upward = !self.upward,
        }
        true
    }
}

fn by_hand(calls: &[Option<u8>], mut act: impl FnMut(Act)) -> u64 {
    let mut lift = Lift { called: Bits::EMPTY, at: 0, upward: true, door_open: false, next: None };
    let mut steps = 0;
    for &call in calls {
        if let Some(floor) = call {
            lift.called.put(floor.into(), true);
        }
        steps += u64::from(lift.step(&mut act));
    }
    steps
}

fn agent(calls: &[Option<u8>], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    for &call in calls {
        if let Some(floor) = call {
            agent.observe(Event::Call(Floor::new(floor.into()).unwrap())).unwrap();
        }
        steps += u64::from(agent.step(&mut host).is_ok());
    }
    steps
}

fn main() {
    let calls = timing::input(1 << 18, |rng| rng.one_in(6).then(|| rng.below(FLOORS) as u8));
    timing::compare!(&calls[..], agent, by_hand, Agent, Lift);
}
