//! A scheduler of jobs with up to three dependencies each. In a tick it fills the idle workers, and one finishes.

use jobs::{Action, Agent, Belief, Event, Job, Worker};
use timing::{Bits, Rng, ones};

dribble_agent::include_agent!("ordinary/jobs.agent");

const JOBS: usize = 200;
const WORDS: usize = JOBS.div_ceil(64);

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Launch(u8, u16),
}

#[derive(Clone)]
struct Scheduler {
    needs: [Bits<WORDS>; JOBS],
    waiting: Bits<WORDS>,
    done: Bits<WORDS>,
    runs: [Option<u16>; 4],
}

impl Scheduler {
    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        let Some(worker) = self.runs.iter().position(Option::is_none) else { return false };
        let is_ready = |&job: &usize| (0..WORDS).all(|at| self.needs[job].0[at] & !self.done.0[at] == 0);
        let ready = (0..WORDS).find_map(|at| ones(self.waiting.0[at]).map(|bit| at * 64 + bit).find(is_ready));
        let Some(job) = ready else { return false };
        act(Act::Launch(worker as u8, job as u16));
        self.waiting.put(job, false);
        self.runs[worker] = Some(job as u16);
        true
    }
}

struct Input {
    agent: Agent,
    scheduler: Scheduler,
    /// For each build, the seed that says which worker finishes when.
    builds: Vec<u64>,
}

fn by_hand(input: &Input, mut act: impl FnMut(Act)) -> u64 {
    let mut steps = 0;
    for &seed in &input.builds {
        let (mut scheduler, mut rng, mut left) = (input.scheduler.clone(), Rng(seed), JOBS);
        while left > 0 {
            while scheduler.step(&mut act) {
                steps += 1;
            }
            if let Some(job) = scheduler.runs[rng.below(4)].take() {
                scheduler.done.put(job.into(), true);
                left -= 1;
            }
        }
    }
    steps
}

fn agent(input: &Input, act: impl FnMut(Action)) -> u64 {
    let (mut host, mut steps) = (timing::host(act), 0);
    for &seed in &input.builds {
        let (mut agent, mut rng, mut left) = (input.agent.clone(), Rng(seed), JOBS);
        while left > 0 {
            steps += agent.run(&mut host, 1000).steps;
            if agent.observe(Event::Finished(Worker::new(rng.below(4) as i32).unwrap())).is_ok() {
                left -= 1;
            }
        }
    }
    steps
}

fn main() {
    let none = Bits::EMPTY;
    let mut input = Input {
        agent: Agent::new(),
        scheduler: Scheduler { needs: [none; JOBS], waiting: none, done: none, runs: [None; 4] },
        builds: timing::input(3200 / JOBS, |rng| rng.below(1 << 30) as u64),
    };
    // Jobs depend on those before them in a shuffled order.
    let (mut rng, mut order) = (Rng(1), (0..JOBS).collect::<Vec<_>>());
    (1..JOBS).for_each(|index| order.swap(index, rng.below(index + 1)));
    let job = |number: usize| Job::new(number as i32).unwrap();
    for (index, &later) in order.iter().enumerate() {
        input.scheduler.waiting.put(later, true);
        for _ in 0..index.min(3) {
            let earlier = order[rng.below(index)];
            input.agent.set(Belief::Needs(job(later), job(earlier)), true).unwrap();
            input.scheduler.needs[later].put(earlier, true);
        }
    }
    timing::compare!(&input, agent, by_hand, Agent, Scheduler);
}
