//! `run_async`, on an executor that polls only when it has been woken.

use dribble_agent::{Notice, Outcome, Stop, agent};
use rover::{Action, Agent, Belief, Goal};
use std::future::{pending, poll_fn};
use std::ops::ControlFlow::{Break, Continue};
use std::pin::{Pin, pin};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Wake, Waker};

agent! {
    mod rover {
        pred there, rock, sunny, tidy, restless;
        achieve travel: there;

        action drive { +there; }
        action swerve { -rock; }
        action sweep;
        action mop { +tidy; }
        action fidget;

        method go: there => { drive }
        react dodge: rock => { swerve }
        rule clean: sunny && !tidy => do { sweep; mop }
        rule pace: restless => do fidget;
    }
}

#[derive(Default)]
struct Woken(AtomicBool);

impl Wake for Woken {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Relaxed);
    }
}

/// Polls until the future ends or sleeps.
fn settle<T>(mut future: Pin<&mut impl Future<Output = T>>) -> Poll<T> {
    let woken = Arc::new(Woken::default());
    for _ in 0..100 {
        let polled = future.as_mut().poll(&mut Context::from_waker(&Waker::from(woken.clone())));
        if polled.is_ready() || !woken.0.swap(false, Relaxed) {
            return polled;
        }
    }
    panic!("the runner never sleeps");
}

struct Mailbox<T>(Mutex<Vec<T>>);

impl<T> Mailbox<T> {
    fn new() -> Self {
        Self(Mutex::default())
    }

    fn post(&self, item: impl Into<T>) {
        self.0.lock().unwrap().push(item.into());
    }

    fn take_all(&self) -> Vec<T> {
        std::mem::take(&mut self.0.lock().unwrap())
    }

    /// The test polls again after it posts, so nothing needs waking.
    async fn next(&self) -> T {
        poll_fn(|_| self.0.lock().unwrap().pop().map_or(Poll::Pending, Poll::Ready)).await
    }
}

enum Percept {
    Believe(Belief),
    Abandon,
    Quit,
}

struct World {
    percepts: Mailbox<Percept>,
    answers: Mailbox<Outcome>,
    log: Mailbox<String>,
}

struct Underway<'a>(&'a World, Action);

impl Drop for Underway<'_> {
    fn drop(&mut self) {
        self.0.log.post(format!("drop {}", self.1));
    }
}

impl World {
    fn new() -> Self {
        Self { percepts: Mailbox::new(), answers: Mailbox::new(), log: Mailbox::new() }
    }

    /// Only `drive` takes time. Returns the number of actions started, which their futures count through a `&mut`.
    async fn run(&self, agent: &mut Agent) -> u32 {
        let mut started = 0;
        let mut host = async |action| {
            started += 1;
            if action != Action::Drive {
                return Outcome::Done;
            }
            self.log.post("start drive");
            let _underway = Underway(self, action);
            self.answers.next().await
        };
        let notify = |agent: &mut Agent, notice: Notice<Percept, rover::Transition>| {
            match notice {
                Notice::Percept(Percept::Believe(belief)) => agent.set(belief, true).unwrap(),
                Notice::Percept(Percept::Abandon) => agent.deactivate(Goal::Travel, &mut ()),
                Notice::Percept(Percept::Quit) => return Break(()),
                Notice::Moved(transition) => self.log.post(transition.to_string()),
                Notice::Stopped(stop) => self.log.post(stop.to_string()),
                _ => unreachable!(),
            }
            Continue(())
        };
        agent.run_async(&mut host, async || self.percepts.next().await, notify).await;
        started
    }

    #[track_caller]
    fn expect(&self, run: Pin<&mut impl Future>, lines: &[&str]) {
        assert!(settle(run).is_pending());
        assert_eq!(self.log.take_all(), lines);
    }
}

const SETTING_OFF: &[&str] = &["method go for travel", "run go for travel", "start drive"];

#[test]
fn percepts_arrive_while_an_action_is_pending_and_a_reaction_drops_it() {
    let (world, mut agent) = (World::new(), Agent::new());
    let mut run = pin!(world.run(&mut agent));
    world.expect(run.as_mut(), SETTING_OFF);
    world.percepts.post(Percept::Believe(Belief::Tidy));
    world.expect(run.as_mut(), &[]);
    world.percepts.post(Percept::Believe(Belief::Rock));
    world.expect(run.as_mut(), &["drop drive", "react dodge", "execute swerve", "start drive"]);
    world.answers.post(Outcome::Done);
    world.expect(run.as_mut(), &["drop drive", "execute drive", "achieved travel", "done"]);
    world.expect(run.as_mut(), &[]);
    world.percepts.post(Percept::Quit);
    assert_eq!(settle(run), Poll::Ready(3));
}

#[test]
fn running_asks_again_and_failed_fails() {
    let (world, mut agent) = (World::new(), Agent::new());
    let mut run = pin!(world.run(&mut agent));
    world.expect(run.as_mut(), SETTING_OFF);
    world.answers.post(Outcome::Running);
    world.expect(run.as_mut(), &["drop drive", "start drive"]);
    world.answers.post(Outcome::Failed);
    world.expect(run, &[&["drop drive", "failed drive", "reset travel"], SETTING_OFF].concat());
}

#[test]
fn deactivating_the_goal_drops_its_action_and_a_do_of_ready_futures_is_one_transition() {
    let (world, mut agent) = (World::new(), Agent::new());
    let mut run = pin!(world.run(&mut agent));
    world.expect(run.as_mut(), SETTING_OFF);
    world.percepts.post(Percept::Abandon);
    world.expect(run.as_mut(), &["drop drive", "done"]);
    world.percepts.post(Percept::Believe(Belief::Sunny));
    world.expect(run, &["rule clean", "done"]);
}

#[test]
fn the_next_run_starts_an_unfinished_action_again() {
    let (world, mut agent) = (World::new(), Agent::new());
    world.expect(pin!(world.run(&mut agent)), SETTING_OFF);
    world.expect(pin!(world.run(&mut agent)), &["drop drive", "start drive"]);
}

#[test]
fn an_agent_that_never_rests_still_yields_and_perceives() {
    let (world, mut agent) = (World::new(), Agent::new());
    agent.update([Belief::There, Belief::Restless]).unwrap();
    let (mut run, mut context) = (pin!(world.run(&mut agent)), Context::from_waker(Waker::noop()));
    for _ in 0..3 {
        assert!(run.as_mut().poll(&mut context).is_pending());
    }
    assert_eq!(world.log.take_all(), ["achieved travel", "rule pace", "rule pace"]);
    world.percepts.post(Percept::Quit);
    assert_eq!(run.poll(&mut context), Poll::Ready(2));
}

#[test]
fn a_stopped_agent_moves_again_if_notify_gives_it_work() {
    let (mut agent, mut host) = (Agent::new(), async |_| Outcome::Done);
    let run = agent.run_async(&mut host, pending::<()>, |agent, notice| match notice {
        Notice::Stopped(stop) if agent.believes(Belief::Tidy) => Break(stop),
        Notice::Stopped(_) => agent.set(Belief::Sunny, true).map_or(Break(Stop::Blocked), Continue),
        _ => Continue(()),
    });
    assert_eq!(settle(pin!(run)), Poll::Ready(Stop::Done));
}

#[test]
fn a_run_can_move_to_another_thread() {
    let answers = Arc::new(Mailbox::new());
    let run = Box::pin(async {
        let mut host = async move |_| answers.next().await;
        Agent::new().run_async(&mut host, async || pending::<()>().await, |_, _| Continue::<()>(())).await;
    });
    assert!(std::thread::spawn(move || settle(pin!(run))).join().unwrap().is_pending());
}
