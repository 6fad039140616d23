//! `wiring` with 4 circuits.

#[path = "../any_size/wiring.rs"]
mod workload;

dribble_agent::include_agent!("ordinary/wiring.agent");

const CIRCUITS: usize = 4;

fn main() {
    workload::compare();
}
