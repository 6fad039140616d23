//! Sliced populations against agents alone, on random programs. `build.rs` tells how to run more of them.

#[path = "../features/population/agreement.rs"]
mod agreement;

use agreement::{Met, Trial, agreement};

include!(concat!(env!("OUT_DIR"), "/sliced.rs"));

// Few random programs that are sliced have a `do` of several actions, or an event that is refused.
dribble_agent::agent! {
    mod chores {
        pred dusty, wet;
        event dry if wet { -wet; }
        action sweep { -dusty; }
        action mop if !wet { +wet; }
        rule clean: dusty => do { sweep; mop }
    }
}

#[test]
fn sliced_populations_agree_with_agents_alone() {
    let chores: fn(&Trial) -> Met = agreement!(agreement, chores);
    let met: Met = CHECKS.into_iter().chain([chores]).flat_map(|check| Trial::USUAL.iter().flat_map(check)).collect();
    println!("{} programs met: {met:?}", CHECKS.len());
    for expected in ["NotEnabled", "blocked", "cancelled", "failed", "idle", "running", "several actions", "strays"] {
        assert!(met.contains(expected), "no program met `{expected}`");
    }
}
