//! `picker` with 1,000 items.

#[path = "../any_size/picker.rs"]
mod workload;

dribble_agent::include_agent!("large/picker1000.agent");

const ITEMS: usize = 1000;

fn main() {
    workload::compare();
}
