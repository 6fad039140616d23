//! Swaps the agent for a restored one at random points, so that the interpreter judges how that one goes on.

use dribble_agent::Snapshot;
use std::cell::RefCell;

thread_local! {
    static RNG: RefCell<fastrand::Rng> = const { RefCell::new(fastrand::Rng::with_seed(0)) };
}

pub fn is_due() -> bool {
    RNG.with_borrow_mut(|rng| rng.u8(..3) == 0)
}

/// The snapshot as it comes back from both formats.
pub fn read_back(snapshot: &Snapshot) -> Snapshot {
    let json = serde_json::to_string(snapshot).unwrap();
    let from_json: Snapshot = serde_json::from_str(&json).unwrap();
    assert_eq!(postcard::from_bytes(&postcard::to_allocvec(snapshot).unwrap()).as_ref(), Ok(&from_json));
    from_json
}

macro_rules! reload {
    ($module:ident) => {
        |agent| {
            if snapshots::is_due() {
                let snapshot = snapshots::read_back(&agent.snapshot());
                let restored = $module::Agent::restore(&snapshot).unwrap_or_else(|it| panic!("{it}\n{snapshot:#?}"));
                assert!(restored == *agent, "{snapshot:#?}\ncame back as another agent: {:#?}", restored.snapshot());
                *agent = restored;
            }
        }
    };
}
