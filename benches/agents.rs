//! Deliberation cycles a second, for each of the five tuned workloads as an agent and in plain Rust.

mod workloads;

use timing::{Comparison, Sides};
use workloads::{Blocks64, Guard, Reach32, Rules512, Tower8, Workload, consume};

fn compare<W: Workload>() {
    let workload = W::default();
    let timed: Sides<&dyn Fn() -> u64> =
        Sides { agent: &|| workload.agent(consume), by_hand: &|| workload.by_hand(consume) };
    Comparison { name: W::NAME, bytes: W::BYTES, agreed: &|| workload.agreed_steps(), timed }.run();
}

fn main() {
    compare::<Tower8>();
    compare::<Blocks64>();
    compare::<Rules512>();
    compare::<Guard>();
    compare::<Reach32>();
}
