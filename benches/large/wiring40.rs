//! `wiring` with 40 circuits.

#[path = "../any_size/wiring.rs"]
mod workload;

dribble_agent::include_agent!("large/wiring40.agent");

const CIRCUITS: usize = 40;

fn main() {
    workload::compare();
}
