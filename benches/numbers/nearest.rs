//! A tick moves four targets and the turret, then makes one step.

use nearest::{Action, Agent, Event, Metre, Target};

dribble_agent::include_agent!("numbers/nearest.agent");

const TARGETS: usize = 200;

#[derive(Clone, Copy)]
struct Point {
    x: u8,
    y: u8,
}

struct Tick {
    own: Point,
    moves: [(u8, Point); 4],
}

#[derive(Debug)]
#[expect(dead_code, reason = "the host reads the field")]
enum Act {
    Aim(u8),
}

type Targets = [Point; TARGETS];

fn by_hand(ticks: &[Tick], mut act: impl FnMut(Act)) -> u64 {
    let mut targets: Targets = std::array::from_fn(|t| Point { x: t as u8, y: 199 - t as u8 });
    for Tick { own, moves } in ticks {
        for &(target, to) in moves {
            targets[usize::from(target)] = to;
        }
        let (mut nearest, mut least) = (0, u32::MAX);
        for (target, at) in targets.iter().enumerate() {
            let distance = u32::from(at.x.abs_diff(own.x)) + u32::from(at.y.abs_diff(own.y));
            if distance < least {
                (nearest, least) = (target, distance);
            }
        }
        act(Act::Aim(nearest as u8));
    }
    ticks.len() as u64
}

fn agent(ticks: &[Tick], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    let metre = |it: u8| Metre::new(it.into()).unwrap();
    for Tick { own, moves } in ticks {
        for &(target, to) in moves {
            agent.observe(Event::Moves(Target::new(target.into()).unwrap(), metre(to.x), metre(to.y))).unwrap();
        }
        agent.observe(Event::Carried(metre(own.x), metre(own.y))).unwrap();
        steps += u64::from(agent.step(&mut host).is_ok());
    }
    steps
}

fn main() {
    let point = |rng: &mut timing::Rng| Point { x: rng.below(256) as u8, y: rng.below(256) as u8 };
    let ticks = timing::input(1 << 13, |rng| Tick {
        own: point(rng),
        moves: std::array::from_fn(|_| (rng.below(TARGETS) as u8, point(rng))),
    });
    timing::compare!(&ticks[..], agent, by_hand, Agent, Targets);
}
