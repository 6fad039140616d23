//! A tick changes the urgency of one job, then makes one step. The baseline scans the jobs.

use urgent::{Action, Agent, Belief, Job, Urgency};

dribble_agent::include_agent!("numbers/urgent.agent");

const JOBS: usize = 1000;

#[derive(Clone, Copy)]
struct Change {
    job: u16,
    urgency: u16,
}

#[derive(Debug)]
#[expect(dead_code, reason = "the host reads the field")]
enum Act {
    Work(u16),
}

type Jobs = [u16; JOBS];

fn by_hand(changes: &[Change], mut act: impl FnMut(Act)) -> u64 {
    let mut jobs: Jobs = std::array::from_fn(|job| job as u16 % 500);
    for &Change { job, urgency } in changes {
        jobs[usize::from(job)] = urgency;
        // Two passes are faster than one, since the first is vectorised.
        let most = jobs.iter().copied().max();
        act(Act::Work(jobs.iter().position(|&it| Some(it) == most).unwrap_or(0) as u16));
    }
    changes.len() as u64
}

fn agent(changes: &[Change], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    for &Change { job, urgency } in changes {
        agent.set(Belief::Urgency(Job::new(job.into()).unwrap(), Urgency::new(urgency.into()).unwrap()), true).unwrap();
        steps += u64::from(agent.step(&mut host).is_ok());
    }
    steps
}

fn main() {
    let changes = timing::input(1 << 14, |rng| Change { job: rng.below(JOBS) as u16, urgency: rng.below(1000) as u16 });
    timing::compare!(&changes[..], agent, by_hand, Agent, Jobs);
}
