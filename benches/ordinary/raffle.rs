//! `raffle` with 256 devices.

#[path = "../any_size/raffle.rs"]
mod workload;

dribble_agent::include_agent!("ordinary/raffle.agent");

const DEVICES: usize = 256;

fn main() {
    workload::compare();
}
