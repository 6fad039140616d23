//! The `= check` lines of the traces.

use agent_judge::trace::expected_verdicts;
use dribble_agent::check::{Replay, Verdict};
use std::fmt::Debug;

/// Replays the counterexample, if there is one, and sees that its loop closes.
pub fn replayed<Agent: Replay + Clone + Eq + Debug>(verdict: Verdict, mut agent: Agent) -> Verdict {
    let Some(story) = verdict.counterexample() else { return verdict };
    let mut at_loop_start = None;
    for (place, made) in story.moves().iter().enumerate() {
        if story.loop_start() == Some(place) {
            at_loop_start = Some(agent.clone());
        }
        made.replay(&mut agent).unwrap();
    }
    assert_eq!(at_loop_start, story.loop_start().map(|_| agent), "{verdict}");
    verdict
}

pub fn compare(found: &[Verdict], trace: &str) {
    let expected = expected_verdicts(trace);
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        assert_eq!((found.name(), found.holds(), found.fails()), (&*expected.name, expected.holds, !expected.holds));
        assert!(expected.states.is_none_or(|states| states == found.states()), "{found}, against {expected:?}");
    }
}
