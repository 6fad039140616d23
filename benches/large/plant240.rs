//! `plant` with 240 units.

#[path = "../any_size/plant.rs"]
mod workload;

dribble_agent::include_agent!("large/plant240.agent");

const UNITS: usize = 240;

fn main() {
    workload::compare();
}
