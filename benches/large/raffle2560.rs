//! `raffle` with 2,560 devices.

#[path = "../any_size/raffle.rs"]
mod workload;

dribble_agent::include_agent!("large/raffle2560.agent");

const DEVICES: usize = 2560;

fn main() {
    workload::compare();
}
