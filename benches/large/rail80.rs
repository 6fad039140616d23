//! `rail` with 80 trains on 640 blocks.

#[path = "../any_size/rail.rs"]
mod workload;

dribble_agent::include_agent!("large/rail80.agent");

const TRAINS: usize = 80;
const BLOCKS: usize = 640;

fn main() {
    workload::compare();
}
