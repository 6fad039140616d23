//! The same agent with actions that are futures. A storm rises while the vent opens.
//!
//! Nothing here names an executor: `src/bin/embassy.rs` runs it on the chip, and `examples/tokio.rs` on the desktop.

use crate::agent::{Action, Agent, Belief, Climate};
use core::fmt::Arguments;
use core::ops::ControlFlow;
use dribble_agent::{Clock, Literal, Notice, Outcome};

#[derive(Clone, Copy)]
struct Change {
    tick: u64,
    literal: Literal<Belief>,
}

const WEATHER: [Change; 5] = [
    Change { tick: 1, literal: Literal::new(Belief::Climate(Climate::Hot), true) },
    Change { tick: 6, literal: Literal::new(Belief::Dry, true) },
    Change { tick: 11, literal: Literal::new(Belief::Storm, true) },
    Change { tick: 41, literal: Literal::new(Belief::Storm, false) },
    Change { tick: 56, literal: Literal::new(Belief::Dry, false) },
];
const LAST_TICK: u64 = 150;
const TRAVEL_TICKS: u64 = 20;

/// Runs for as long as it lives, so that dropping an action's future stops its motor.
struct Motor {
    action: Action,
    log: fn(Arguments<'_>),
}

impl Motor {
    fn start(action: Action, log: fn(Arguments<'_>)) -> Self {
        log(format_args!("motor on: {action}"));
        Self { action, log }
    }
}

impl Drop for Motor {
    fn drop(&mut self) {
        (self.log)(format_args!("motor off: {}", self.action));
    }
}

pub async fn tell(clock: impl Clock + Copy, log: fn(Arguments<'_>)) {
    // The closures own what they use, so that rustc can tell that the future is `Send`, as `tokio::spawn` needs.
    let perform = move |action| async move {
        if let Action::OpenVent | Action::ShutVent | Action::Water = action {
            let _motor = Motor::start(action, log);
            if action == Action::Water {
                core::future::pending::<()>().await;
            }
            clock.sleep_until(clock.now() + TRAVEL_TICKS).await;
        }
        Outcome::Done
    };
    let mut weather = WEATHER.into_iter();
    let next_percept = async move || {
        let change = weather.next();
        clock.sleep_until(change.map_or(LAST_TICK, |change| change.tick)).await;
        change.map(|change| change.literal)
    };
    let mut agent = Agent::new();
    let run = agent.run_with_clock(&clock, perform, next_percept, |agent, notice| {
        match notice {
            Notice::Percept(None) => return ControlFlow::Break(()),
            Notice::Percept(Some(literal)) => match agent.update([literal]) {
                Ok(()) => log(format_args!("percept: {literal}")),
                Err(refused) => log(format_args!("{literal} is {refused}")),
            },
            Notice::Moved(transition) => log(format_args!("{transition}")),
            _ => {}
        }
        ControlFlow::Continue(())
    });
    run.await;
}
