//! `run_with_clock` on tokio, whose paused clock jumps to the next timer. `cargo xtask firmware` runs it on embassy.

use dribble_agent::{Clock, Notice, Outcome, TokioClock, agent};
use robot::{Action, Agent, Belief};
use std::future::{pending, poll_fn};
use std::ops::ControlFlow::{Break, Continue};
use std::pin::pin;
use std::sync::mpsc::{Sender, channel};
use std::time::Duration;

agent! {
    mod robot {
        pred blocked;
        action drive;
        action lift;
        action sing;

        start { try { within 1_000_000 { drive } }; sleep 500_000 }
        lane arm { start { lift; lift } }
        lane voice { start { provided !blocked { sing } } }
    }
}

/// Tells when its action's future is dropped.
struct Motor(Action, TokioClock, Sender<String>);

impl Drop for Motor {
    fn drop(&mut self) {
        self.2.send(format!("{} {}", self.1.now(), self.0)).unwrap();
    }
}

/// Returns the last tick.
async fn work(log: Sender<String>) -> u64 {
    let (clock, mut is_told) = (TokioClock::new(Duration::from_secs(1)), false);
    let perform = move |action| {
        let motor = Motor(action, clock, log.clone());
        async move {
            let _motor = motor;
            if action == Action::Lift {
                clock.sleep_until(clock.now() + 30).await
            } else {
                pending().await
            }
            Outcome::Done
        }
    };
    let next_percept = async move || {
        if std::mem::replace(&mut is_told, true) { pending().await } else { clock.sleep_until(45).await }
    };
    let mut agent = Agent::new();
    let run = agent.run_with_clock(&clock, perform, next_percept, move |agent, notice| match notice {
        Notice::Percept(()) => agent.set(Belief::Blocked, true).map_or(Break(0), Continue),
        Notice::Moved(made) if made.to_string() == "execute wake" => Break(clock.now()),
        _ => Continue(()),
    });
    run.await
}

#[test]
fn lanes_work_side_by_side_and_the_task_sleeps_between_deadlines() {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build().unwrap();
    let (log, dropped) = channel();
    let task = runtime.spawn(async {
        let (mut work, mut polls) = (pin!(work(log)), 0);
        let counted = poll_fn(|context| {
            polls += 1;
            work.as_mut().poll(context)
        });
        (counted.await, polls)
    });
    let (last_tick, polls) = runtime.block_on(task).unwrap();
    assert_eq!(Vec::from_iter(dropped), ["30 lift", "45 sing", "60 lift", "1000000 drive"]);
    assert_eq!(last_tick, 1_500_000);
    assert!(polls < 40, "{polls} polls");
}
