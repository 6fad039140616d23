//! A robot on a grid with walls. It is sent to a target, and takes up to 100 steps to get there.

use grid::{Action, Agent, Belief, Coord, Event};
use timing::Bits;

dribble_agent::include_agent!("ordinary/grid.agent");

const SIDE: usize = 64;
type Cell = (u16, u16);
type Map = [Bits<{ SIDE.div_ceil(64) }>; SIDE];

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Go(u16, u16),
    Arrive,
    Wipe,
}

#[derive(Clone)]
struct Robot {
    at: Cell,
    target: Option<Cell>,
    wall: Map,
    trail: Map,
}

impl Robot {
    #[inline]
    fn free(&self, x: u16, y: u16) -> Option<Cell> {
        let (a, b) = (usize::from(x), usize::from(y));
        (a < SIDE && b < SIDE && !self.wall[a].get(b) && !self.trail[a].get(b)).then_some((x, y))
    }

    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        let (Some((tx, ty)), (x, y)) = (self.target, self.at) else { return false };
        if (tx, ty) == (x, y) {
            act(Act::Arrive);
            self.target = None;
            return true;
        }
        let across = || if tx == x { None } else { self.free(if tx > x { x + 1 } else { x - 1 }, y) };
        let along = || if ty == y { None } else { self.free(x, if ty > y { y + 1 } else { y - 1 }) };
        let neighbours = [(x.wrapping_sub(1), y), (x, y.wrapping_sub(1)), (x, y + 1), (x + 1, y)];
        let detour = || neighbours.into_iter().find_map(|(x, y)| self.free(x, y));
        if let Some((x, y)) = across().or_else(along).or_else(detour) {
            act(Act::Go(x, y));
            self.at = (x, y);
            self.trail[usize::from(x)].put(y.into(), true);
        } else {
            act(Act::Wipe);
            self.trail = [Bits::EMPTY; SIDE];
            self.trail[usize::from(x)].put(y.into(), true);
        }
        true
    }
}

struct Input {
    agent: Agent,
    robot: Robot,
    targets: Vec<Cell>,
}

fn by_hand(input: &Input, mut act: impl FnMut(Act)) -> u64 {
    let (mut robot, mut steps) = (input.robot.clone(), 0);
    for &target in &input.targets {
        robot.target = Some(target);
        steps += (0..100).take_while(|_| robot.step(&mut act)).count() as u64;
    }
    steps
}

fn coord(number: u16) -> Coord {
    Coord::new(number.into()).unwrap()
}

fn agent(input: &Input, act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (input.agent.clone(), timing::host(act), 0);
    for &(x, y) in &input.targets {
        agent.observe(Event::Send(coord(x), coord(y))).unwrap();
        steps += agent.run(&mut host, 100).steps;
    }
    steps
}

fn main() {
    let mut input = Input {
        agent: Agent::new(),
        robot: Robot { at: (0, 0), target: None, wall: [Bits::EMPTY; SIDE], trail: [Bits::EMPTY; SIDE] },
        targets: timing::input(2000, |rng| (rng.below(SIDE) as u16, rng.below(SIDE) as u16)),
    };
    let mut rng = timing::Rng(1);
    for _ in 0..SIDE * SIDE / 8 {
        let (x, y) = (2 + rng.below(SIDE - 2), rng.below(SIDE));
        input.agent.set(Belief::Wall(coord(x as u16), coord(y as u16)), true).unwrap();
        input.robot.wall[x].put(y, true);
    }
    input.targets.retain(|&(x, y)| !input.robot.wall[usize::from(x)].get(y.into()));
    timing::compare!(&input, agent, by_hand, Agent, Robot);
}
