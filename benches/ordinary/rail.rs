//! `rail` with 8 trains on 64 blocks.

#[path = "../any_size/rail.rs"]
mod workload;

dribble_agent::include_agent!("ordinary/rail.agent");

const TRAINS: usize = 8;
const BLOCKS: usize = 64;

fn main() {
    workload::compare();
}
