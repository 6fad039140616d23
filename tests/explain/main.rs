//! Explanations, recordings and state graphs, as a user meets them.
#![allow(deprecated, reason = "these agents get stuck on purpose, which the compiler warns of")]

mod debug;
mod goals;
mod graphs;
mod laws;
mod recordings;
mod rules;
mod steps;

use dribble_agent::explain::Finding;

dribble_agent::include_agent!("explain/tower.agent");

fn failing(finding: Option<&Finding>) -> Vec<&str> {
    finding.unwrap().failures().iter().map(|failure| failure.text()).collect()
}

#[track_caller]
fn assert_says(text: impl ToString, wanted: &str) {
    assert!(text.to_string().contains(wanted), "no `{wanted}` in:\n{}", text.to_string());
}
