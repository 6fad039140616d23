//! `poller` with 256 devices.

#[path = "../any_size/poller.rs"]
mod workload;

dribble_agent::include_agent!("ordinary/poller.agent");

const DEVICES: usize = 256;

fn main() {
    workload::compare();
}
