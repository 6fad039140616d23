//! The same agent with actions that are futures. A storm rises while the vent opens.
//!
//! Nothing here names an executor: `src/bin/embassy.rs` runs it on the chip, and `examples/tokio.rs` on the desktop.

use crate::agent::{Action, Agent, Belief, Climate};
use core::fmt::Arguments;
use core::ops::ControlFlow;
use dribble_agent::{Literal, Notice, Outcome};
use embedded_hal_async::delay::DelayNs;

#[derive(Clone, Copy)]
struct Change {
    after_ms: u32,
    literal: Literal<Belief>,
}

const WEATHER: [Change; 5] = [
    Change { after_ms: 100, literal: Literal::new(Belief::Climate(Climate::Hot), true) },
    Change { after_ms: 500, literal: Literal::new(Belief::Dry, true) },
    Change { after_ms: 500, literal: Literal::new(Belief::Storm, true) },
    Change { after_ms: 3000, literal: Literal::new(Belief::Storm, false) },
    Change { after_ms: 1500, literal: Literal::new(Belief::Dry, false) },
];
const QUIET_MS: u32 = 10_000;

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

pub async fn tell(mut motor_timer: impl DelayNs, mut weather_timer: impl DelayNs, log: fn(Arguments<'_>)) {
    // The closures own what they use, so that rustc can tell that the future is `Send`, as `tokio::spawn` needs.
    let mut host = async move |action| {
        if let Action::OpenVent | Action::ShutVent | Action::Water = action {
            let _motor = Motor::start(action, log);
            motor_timer.delay_ms(2000).await;
        }
        Outcome::Done
    };
    let mut weather = WEATHER.into_iter();
    let next_percept = async move || {
        let change = weather.next();
        weather_timer.delay_ms(change.map_or(QUIET_MS, |change| change.after_ms)).await;
        change.map(|change| change.literal)
    };
    let mut agent = Agent::new();
    let run = agent.run_async(&mut host, next_percept, |agent, notice| {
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
