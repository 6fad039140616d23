//! `picker` with 100 items.

#[path = "../any_size/picker.rs"]
mod workload;

dribble_agent::include_agent!("ordinary/picker.agent");

const ITEMS: usize = 100;

fn main() {
    workload::compare();
}
