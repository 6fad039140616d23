//! `plant` with 24 units.

#[path = "../any_size/plant.rs"]
mod workload;

dribble_agent::include_agent!("ordinary/plant.agent");

const UNITS: usize = 24;

fn main() {
    workload::compare();
}
