//! What the navigator meets, for the agent, its baseline and the behaviour tree.

use dribble_agent::{Host, Outcome};
use navigation::Belief;
pub use navigation::{Action, Agent};

dribble_agent::include_agent!("timed/navigation.agent");

#[derive(Clone, Copy)]
pub struct Tick {
    pub is_ordered: bool,
    pub is_localised: bool,
    /// Of the action that was running when the tick began.
    pub outcome: Outcome,
}

/// An action takes eight ticks on average, and one in four fails.
pub fn ticks() -> Vec<Tick> {
    timing::input(1 << 18, |rng| Tick {
        is_ordered: rng.one_in(4),
        is_localised: !rng.one_in(100),
        outcome: match rng.below(32) {
            0 => Outcome::Failed,
            1..4 => Outcome::Done,
            _ => Outcome::Running,
        },
    })
}

struct Servers<F> {
    act: F,
    news: Outcome,
    is_busy: bool,
}

impl<F: FnMut(Action)> Host<Action> for Servers<F> {
    #[inline]
    fn perform(&mut self, action: Action) -> Outcome {
        (self.act)(action);
        let outcome = match action {
            Action::ClearGlobal | Action::ClearLocal | Action::GiveUp => Outcome::Done,
            _ if self.is_busy => self.news,
            _ => Outcome::Running,
        };
        self.is_busy = outcome == Outcome::Running;
        outcome
    }

    #[inline]
    fn cancel(&mut self, action: Action) {
        (self.act)(action);
        self.is_busy = false;
    }
}

/// In each tick the agent steps until it stops. It counts ticks.
pub fn agent(ticks: &[Tick], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host) = (Agent::new(), Servers { act, news: Outcome::Running, is_busy: false });
    for tick in ticks {
        host.news = tick.outcome;
        agent.advance(1);
        agent.set(Belief::Localised, tick.is_localised).unwrap();
        if tick.is_ordered {
            agent.set(Belief::Ordered, true).unwrap();
        }
        while agent.step(&mut host).is_ok() {}
    }
    ticks.len() as u64
}
