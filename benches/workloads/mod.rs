//! Each workload twice: as an agent, and "by hand", which means in plain Rust without the macro.

mod breadth_first;
#[rustfmt::skip]
#[allow(clippy::new_without_default)]
pub mod by_hand;

use dribble_agent::include_agent;
use std::hint::black_box;
use timing::Sides;

include_agent!("workloads/tower8.agent");
include_agent!("workloads/blocks64.agent");
include_agent!("workloads/rules512.agent");
include_agent!("workloads/guard.agent");
include_agent!("workloads/reach32.agent");

/// Too long for the branch predictor to learn.
const INPUTS: usize = 1 << 18;

pub trait Workload: Default {
    const NAME: &str;
    const BYTES: Sides<usize>;
    type Action;
    type PlainAction;

    /// Makes one measurement's steps, and returns their number.
    fn agent(&self, host: impl FnMut(Self::Action)) -> u64;
    fn by_hand(&self, host: impl FnMut(Self::PlainAction)) -> u64;
    fn is_same(action: &Self::Action, plain: &Self::PlainAction) -> bool;

    /// The number of steps in a measurement. Panics unless both sides perform the same actions.
    fn agreed_steps(&self) -> u64 {
        let (mut actions, mut plain) = (Vec::new(), Vec::new());
        let steps = self.agent(|action| actions.push(action));
        assert_eq!((steps, actions.len()), (self.by_hand(|action| plain.push(action)), plain.len()), "{}", Self::NAME);
        assert!(!actions.is_empty() && actions.iter().zip(&plain).all(|(a, b)| Self::is_same(a, b)), "{}", Self::NAME);
        steps
    }
}

/// The host of every measurement.
pub fn consume<A>(action: A) {
    black_box(action);
}

const fn sizes<Agent, Baseline>() -> Sides<usize> {
    Sides { agent: size_of::<Agent>(), by_hand: size_of::<Baseline>() }
}

#[inline(always)]
fn count_steps(mut step: impl FnMut() -> bool) -> u64 {
    let mut steps = 0;
    while step() {
        steps += 1;
    }
    steps
}

fn random_inputs<T>(count: usize, mut input: impl FnMut(&mut fastrand::Rng) -> T) -> Vec<T> {
    let mut random = fastrand::Rng::with_seed(7);
    (0..count).map(|_| input(&mut random)).collect()
}

#[derive(Default)]
pub struct Tower8;

impl Workload for Tower8 {
    const NAME: &str = "tower8";
    const BYTES: Sides<usize> = sizes::<tower8::Agent, by_hand::Tower8>();
    type Action = tower8::Action;
    type PlainAction = [u8; 3];

    #[inline(never)]
    fn agent(&self, host: impl FnMut(tower8::Action)) -> u64 {
        let (mut agent, mut host) = (black_box(tower8::Agent::new()), timing::host(host));
        count_steps(|| agent.step(&mut host).is_ok())
    }

    #[inline(never)]
    fn by_hand(&self, mut host: impl FnMut([u8; 3])) -> u64 {
        let mut agent = black_box(by_hand::Tower8::new());
        count_steps(|| agent.step(&mut host))
    }

    fn is_same(&tower8::Action::Move(x, y, z): &tower8::Action, plain: &[u8; 3]) -> bool {
        [x as u8, y as u8, z as u8] == *plain
    }
}

#[derive(Default)]
pub struct Blocks64;

impl Workload for Blocks64 {
    const NAME: &str = "blocks64";
    const BYTES: Sides<usize> = sizes::<blocks64::Agent, by_hand::Blocks64>();
    type Action = blocks64::Action;
    type PlainAction = [u8; 2];

    #[inline(never)]
    fn agent(&self, host: impl FnMut(blocks64::Action)) -> u64 {
        let (mut agent, mut host) = (black_box(blocks64::Agent::new()), timing::host(host));
        count_steps(|| agent.step(&mut host).is_ok())
    }

    #[inline(never)]
    fn by_hand(&self, mut host: impl FnMut([u8; 2])) -> u64 {
        let mut agent = black_box(by_hand::Blocks64::new());
        count_steps(|| agent.step(&mut host))
    }

    fn is_same(&blocks64::Action::Move(x, y): &blocks64::Action, plain: &[u8; 2]) -> bool {
        [x as u8, y as u8] == *plain
    }
}

struct Reading {
    sensor: rules512::Sensor,
    value: bool,
}

pub struct Rules512(Vec<Reading>);

impl Default for Rules512 {
    fn default() -> Self {
        let sensors: Vec<_> = rules512::Sensor::all().collect();
        Self(random_inputs(INPUTS, |it| Reading { sensor: sensors[it.usize(..sensors.len())], value: it.bool() }))
    }
}

impl Workload for Rules512 {
    const NAME: &str = "rules512";
    const BYTES: Sides<usize> = sizes::<rules512::Agent, by_hand::Rules512>();
    type Action = rules512::Action;
    type PlainAction = u16;

    #[inline(never)]
    fn agent(&self, host: impl FnMut(rules512::Action)) -> u64 {
        let (mut agent, mut host) = (black_box(rules512::Agent::new()), timing::host(host));
        let steps = self.0.iter().map(|reading| {
            _ = agent.set(rules512::Belief::On(reading.sensor), reading.value);
            u64::from(agent.step(&mut host).is_ok())
        });
        steps.sum()
    }

    #[inline(never)]
    fn by_hand(&self, mut host: impl FnMut(u16)) -> u64 {
        let mut agent = black_box(by_hand::Rules512::default());
        let steps = self.0.iter().map(|reading| {
            agent.set(reading.sensor.get() as u8, reading.value);
            u64::from(agent.step(&mut host))
        });
        steps.sum()
    }

    fn is_same(&rules512::Action::Reply(reply): &rules512::Action, &plain: &u16) -> bool {
        reply.get() == i32::from(plain)
    }
}

#[derive(Clone, Copy)]
pub struct Percepts {
    pub enemy: bool,
    pub hurt: bool,
    pub noise: bool,
}

pub struct Guard(pub Vec<Percepts>);

impl Default for Guard {
    fn default() -> Self {
        Self(random_inputs(INPUTS, |it| Percepts {
            enemy: it.u8(..4) == 0,
            hurt: it.u8(..8) == 0,
            noise: it.u8(..4) == 0,
        }))
    }
}

impl Workload for Guard {
    const NAME: &str = "guard";
    const BYTES: Sides<usize> = sizes::<guard::Agent, by_hand::Guard>();
    type Action = guard::Action;
    type PlainAction = by_hand::Act;

    #[inline(never)]
    fn agent(&self, host: impl FnMut(guard::Action)) -> u64 {
        let (mut agent, mut host) = (black_box(guard::Agent::new()), timing::host(host));
        let steps = self.0.iter().map(|percepts| {
            _ = agent.set(guard::Belief::Enemy, percepts.enemy);
            _ = agent.set(guard::Belief::Hurt, percepts.hurt);
            _ = agent.set(guard::Belief::Noise, percepts.noise);
            u64::from(agent.step(&mut host).is_ok())
        });
        steps.sum()
    }

    #[inline(never)]
    fn by_hand(&self, mut host: impl FnMut(by_hand::Act)) -> u64 {
        let mut agent = black_box(by_hand::Guard::default());
        let steps = self.0.iter().map(|percepts| {
            (agent.enemy, agent.hurt, agent.noise) = (percepts.enemy, percepts.hurt, percepts.noise);
            u64::from(agent.step(&mut host))
        });
        steps.sum()
    }

    fn is_same(&action: &guard::Action, &plain: &by_hand::Act) -> bool {
        action as u8 == plain as u8
    }
}

struct Shift {
    x: reach32::Line,
    y: reach32::Line,
    is_wall: bool,
}

/// Before each step, one square becomes a wall (3 times in 10) or free.
pub struct Reach32(Vec<Shift>);

impl Default for Reach32 {
    fn default() -> Self {
        let lines: Vec<_> = reach32::Line::all().collect();
        Self(random_inputs(1 << 13, |it| Shift {
            x: lines[it.usize(..32)],
            y: lines[it.usize(..32)],
            is_wall: it.u8(..10) < 3,
        }))
    }
}

impl Workload for Reach32 {
    const NAME: &str = "reach32";
    const BYTES: Sides<usize> = sizes::<reach32::Agent, breadth_first::Grid>();
    type Action = reach32::Action;
    type PlainAction = bool;

    #[inline(never)]
    fn agent(&self, host: impl FnMut(reach32::Action)) -> u64 {
        let (mut agent, mut host) = (black_box(reach32::Agent::new()), timing::host(host));
        let steps = self.0.iter().map(|shift| {
            _ = agent.set(reach32::Belief::Wall(shift.x, shift.y), shift.is_wall);
            u64::from(agent.step(&mut host).is_ok())
        });
        steps.sum()
    }

    #[inline(never)]
    fn by_hand(&self, mut host: impl FnMut(bool)) -> u64 {
        let mut grid = black_box(breadth_first::Grid { walls: [false; 32 * 32] });
        for shift in &self.0 {
            grid.walls[(shift.x.get() * 32 + shift.y.get()) as usize] = shift.is_wall;
            host(grid.has_way());
        }
        self.0.len() as u64
    }

    fn is_same(&action: &reach32::Action, &has_way: &bool) -> bool {
        (action == reach32::Action::Advance) == has_way
    }
}
