//! A recursive `def` over a graph that the host gives once. A tick is two edits, and the agent runs until it rests.

use make::{Action, Agent, Belief, Event, Target};
use timing::{Rng, ones};

dribble_agent::include_agent!("varied/make.agent");

const TARGETS: usize = 48;

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Compile(u8),
}

#[derive(Clone)]
struct Make {
    /// What each target depends on, directly or not: worked out when the graph is read.
    below: [u64; TARGETS],
    dependents: [u64; TARGETS],
    dirty: u64,
}

impl Make {
    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        let Some(target) = ones(self.dirty).find(|&it| self.below[it] & self.dirty == 0) else { return false };
        act(Act::Compile(target as u8));
        self.dirty = self.dirty & !(1 << target) | self.dependents[target];
        true
    }
}

struct Input {
    agent: Agent,
    make: Make,
    edits: Vec<[u8; 2]>,
}

fn by_hand(input: &Input, mut act: impl FnMut(Act)) -> u64 {
    let (mut make, mut steps) = (input.make.clone(), 0);
    for edits in &input.edits {
        edits.iter().for_each(|target| make.dirty |= 1 << target);
        while make.step(&mut act) {
            steps += 1;
        }
    }
    steps
}

fn target(number: usize) -> Target {
    Target::new(number as i32).unwrap()
}

fn agent(input: &Input, act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (input.agent.clone(), timing::host(act), 0);
    for edits in &input.edits {
        edits.iter().for_each(|&edited| agent.observe(Event::Edit(target(edited.into()))).unwrap());
        steps += agent.run(&mut host, 1000).steps;
    }
    steps
}

fn main() {
    let mut input = Input {
        agent: Agent::new(),
        make: Make { below: [0; TARGETS], dependents: [0; TARGETS], dirty: 0 },
        edits: timing::input(1 << 11, |rng| [(); 2].map(|()| rng.below(TARGETS) as u8)),
    };
    // Targets depend on those before them in a shuffled order.
    let (mut rng, mut order) = (Rng(1), (0..TARGETS).collect::<Vec<_>>());
    (1..TARGETS).for_each(|index| order.swap(index, rng.below(index + 1)));
    for (index, &later) in order.iter().enumerate() {
        for _ in 0..index.min(2) {
            let earlier = order[rng.below(index)];
            input.agent.set(Belief::Depends(target(later), target(earlier)), true).unwrap();
            input.make.below[later] |= input.make.below[earlier] | 1 << earlier;
            input.make.dependents[earlier] |= 1 << later;
        }
    }
    timing::compare!(&input, agent, by_hand, Agent, Make);
}
