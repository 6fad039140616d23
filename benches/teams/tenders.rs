//! The baseline has a ring buffer and a state machine for each member, and gives them their turns as `Team::step` does.
//! It too skips the members that have nothing to do, by a mask.

use tenders::{Action, Belief, Job, Team, manager, worker};

dribble_agent::include_agent!("teams/tenders.agent");

const WORKERS: usize = 49;
const ALL: u64 = (1 << (WORKERS + 1)) - 1;

/// An action: `OPEN`, `CLOSE` with its job, or a job with the worker that carries it out.
type Deed = u16;
const OPEN: Deed = 1 << 15;
const CLOSE: Deed = 1 << 14;

#[derive(Clone, Copy)]
struct Ring<T, const N: usize> {
    slots: [T; N],
    oldest: u8,
    len: u8,
}

impl<T: Copy, const N: usize> Ring<T, N> {
    fn has_room(&self) -> bool {
        usize::from(self.len) < N
    }

    fn push(&mut self, message: T) -> bool {
        let has_room = self.has_room();
        if has_room {
            self.slots[usize::from(self.oldest + self.len) % N] = message;
            self.len += 1;
        }
        has_room
    }

    fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        let message = self.slots[usize::from(self.oldest) % N];
        self.oldest = (self.oldest + 1) % N as u8;
        Some(message)
    }
}

#[derive(Clone, Copy)]
enum ToManager {
    Bid { worker: u8, cost: u8 },
    Report,
}

#[derive(Clone, Copy)]
enum ToWorker {
    Call(u8),
    Award(u8),
}

#[derive(Clone, Copy)]
enum Stage {
    Idle,
    Opening(u8),
    Calling(u8),
    Collecting(u8),
    Choosing(u8),
    Awarding { job: u8, worker: u8 },
    Awaiting(u8),
    Closing(u8),
}

#[derive(Clone, Copy)]
enum Task {
    None,
    Working(u8),
    Reporting,
}

#[derive(Clone, Copy)]
struct Worker {
    mail: Ring<ToWorker, 4>,
    asked: Option<u8>,
    awarded: Option<u8>,
    task: Task,
}

struct Net {
    mail: Ring<ToManager, 64>,
    wanted: Option<u8>,
    heard: u8,
    lowest: u8,
    cheapest: u8,
    reported: bool,
    stage: Stage,
    workers: [Worker; WORKERS],
    /// The manager is 0.
    turn: usize,
    awake: u64,
}

enum Turn {
    Took,
    Stepped,
}

impl Net {
    fn manager(&mut self, act: &mut impl FnMut(Deed)) -> Option<Turn> {
        if let Some(message) = self.mail.pop() {
            match message {
                ToManager::Bid { worker, cost } => {
                    self.heard += 1;
                    if cost < self.lowest {
                        (self.lowest, self.cheapest) = (cost, worker);
                    }
                }
                ToManager::Report => self.reported = true,
            }
            return Some(Turn::Took);
        }
        self.stage = match self.stage {
            Stage::Idle => Stage::Opening(self.wanted?),
            Stage::Opening(job) => {
                act(OPEN);
                (self.heard, self.lowest) = (0, 255);
                Stage::Calling(job)
            }
            Stage::Calling(job) if self.workers.iter().all(|it| it.mail.has_room()) => {
                self.workers.iter_mut().for_each(|it| _ = it.mail.push(ToWorker::Call(job)));
                self.awake = ALL;
                Stage::Collecting(job)
            }
            Stage::Collecting(job) if usize::from(self.heard) == WORKERS => Stage::Choosing(job),
            Stage::Choosing(job) => Stage::Awarding { job, worker: self.cheapest },
            Stage::Awarding { job, worker } if self.workers[usize::from(worker)].mail.push(ToWorker::Award(job)) => {
                self.awake |= 2 << worker;
                Stage::Awaiting(job)
            }
            Stage::Awaiting(job) if self.reported => Stage::Closing(job),
            Stage::Closing(job) => {
                act(CLOSE | Deed::from(job));
                (self.wanted, self.reported) = (None, false);
                Stage::Idle
            }
            _ => return None,
        };
        Some(Turn::Stepped)
    }

    fn worker(&mut self, number: usize, act: &mut impl FnMut(Deed)) -> Option<Turn> {
        let worker = &mut self.workers[number];
        if let Some(message) = worker.mail.pop() {
            match message {
                ToWorker::Call(job) => worker.asked = Some(job),
                ToWorker::Award(job) => worker.awarded = Some(job),
            }
            return Some(Turn::Took);
        }
        match (worker.task, worker.asked) {
            (Task::None, Some(job)) => {
                let cost = ((number as u32 * 37 + u32::from(job) * 101) % 251) as u8;
                self.mail.push(ToManager::Bid { worker: number as u8, cost }).then(|| worker.asked = None)?;
                self.awake |= 1;
            }
            (Task::None, None) => worker.task = Task::Working(worker.awarded?),
            (Task::Working(job), _) => {
                act((number as Deed) << 4 | Deed::from(job));
                (worker.awarded, worker.task) = (None, Task::Reporting);
            }
            (Task::Reporting, _) => {
                self.mail.push(ToManager::Report).then(|| worker.task = Task::None)?;
                self.awake |= 1;
            }
        }
        Some(Turn::Stepped)
    }

    fn step(&mut self, act: &mut impl FnMut(Deed)) -> bool {
        // No mailbox ever fills here, so a member that cannot move need not be tried until it gets mail.
        let mut member = self.turn;
        while self.awake != 0 {
            if self.awake >> member & 1 == 0 {
                let ahead = self.awake >> member << member;
                member = if ahead == 0 { self.awake } else { ahead }.trailing_zeros() as usize;
            }
            match if member == 0 { self.manager(act) } else { self.worker(member - 1, act) } {
                Some(made) => {
                    self.turn = member + usize::from(matches!(made, Turn::Stepped));
                    return true;
                }
                None => self.awake &= !(1 << member),
            }
        }
        false
    }
}

fn by_hand(jobs: &[u8], mut act: impl FnMut(Deed)) -> u64 {
    let worker = Worker {
        mail: Ring { slots: [ToWorker::Call(0); 4], oldest: 0, len: 0 },
        asked: None,
        awarded: None,
        task: Task::None,
    };
    let (mail, workers) = (Ring { slots: [ToManager::Report; 64], oldest: 0, len: 0 }, [worker; WORKERS]);
    let mut net = Net {
        mail,
        wanted: None,
        heard: 0,
        lowest: 0,
        cheapest: 0,
        reported: false,
        stage: Stage::Idle,
        workers,
        turn: 0,
        awake: ALL,
    };
    let mut transitions = 0;
    for &job in jobs {
        (net.wanted, net.awake) = (Some(job), net.awake | 1);
        while net.step(&mut act) {
            transitions += 1;
        }
    }
    transitions
}

fn agent(jobs: &[u8], mut act: impl FnMut(Deed)) -> u64 {
    let (mut team, mut transitions) = (Team::new(), 0);
    let mut host = timing::host(|action| match action {
        Action::Manager(manager::Action::Open) => act(OPEN),
        Action::Manager(manager::Action::Close(job)) => act(CLOSE | job.get() as Deed),
        Action::Worker(number, worker::Action::CarryOut(job)) => act((number.get() as Deed) << 4 | job.get() as Deed),
        _ => unreachable!("a host hears of no `send`"),
    });
    for &job in jobs {
        team.set(Belief::Manager(manager::Belief::Wanted(Job::new(job.into()).unwrap())), true).unwrap();
        while team.step(&mut host).is_ok() {
            transitions += 1;
        }
    }
    transitions
}

fn main() {
    let jobs = timing::input(1 << 10, |rng| rng.below(16) as u8);
    timing::compare!(&jobs[..], agent, by_hand, Team, Net);
}
