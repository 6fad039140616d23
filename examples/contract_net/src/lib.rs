//! One team, whose checks are in `haulage.agent`, run in three ways. Each returns what the carriers did.

pub mod mqtt;
mod node;
pub mod tasks;

use dribble_agent::Outcome;
use haulage::{Action, Team};

dribble_agent::include_agent!("src/haulage.agent");

/// As a `Team`.
pub fn in_one_thread() -> Vec<Action> {
    let mut deeds = Vec::new();
    let mut host = |action| {
        deeds.push(action);
        Outcome::Done
    };
    Team::new().run(&mut host, u64::MAX);
    deeds
}
