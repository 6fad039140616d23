//! Sliced populations against agents alone, on random programs. `build.rs` tells how to run more of them.

#[path = "../features/population/agreement.rs"]
mod agreement;

use agreement::{Met, Trial, agreement};

include!(concat!(env!("OUT_DIR"), "/sliced.rs"));

#[test]
fn sliced_populations_agree_with_agents_alone() {
    let met: Met = CHECKS.iter().flat_map(|check| Trial::USUAL.iter().flat_map(check)).collect();
    println!("{} programs met: {met:?}", CHECKS.len());
    for expected in ["NotEnabled", "blocked", "cancelled", "failed", "idle", "running", "several actions", "strays"] {
        assert!(met.contains(expected), "no program met `{expected}`");
    }
}
