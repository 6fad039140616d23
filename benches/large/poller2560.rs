//! `poller` with 2,560 devices.

#[path = "../any_size/poller.rs"]
mod workload;

dribble_agent::include_agent!("large/poller2560.agent");

const DEVICES: usize = 2560;

fn main() {
    workload::compare();
}
