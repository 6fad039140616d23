//! The searches that follow one whose jumps have lost track of the ticks (`ticks.rs`).
//!
//! An over-approximation of the paths can only prove a linear property, and an under-approximation only refute it. So
//! they are tried in turn, and the exact search, which may have a state for each tick, comes last.

use super::Ticking;
use crate::property::Property;
use crate::search::Settings;
use crate::temporal::{Answer, Decision};

struct Fallback {
    ticking: Ticking,
    max_states: u64,
}

const EXACT: Fallback = Fallback { ticking: Ticking::OneByOne, max_states: u64::MAX };

/// Short counts have fewer states than their abstraction, so they get a try first.
const FOR_LINEAR: &[Fallback] = &[
    Fallback { ticking: Ticking::OneByOne, max_states: 10_000 },
    Fallback { ticking: Ticking::Untimed, max_states: u64::MAX },
    Fallback { ticking: Ticking::Sampled, max_states: 200_000 },
    EXACT,
];

/// What follows the `decision` of a search that has lost track. A violation that it found before then is real.
pub(crate) fn with_fallbacks(
    mut decision: Decision,
    property: &Property,
    settings: &Settings,
    mut search: impl FnMut(Ticking, &Settings) -> Decision,
) -> Decision {
    if matches!(decision.answer, Answer::Fails(_)) {
        return decision;
    }
    for &Fallback { ticking, max_states } in if property.is_linear() { FOR_LINEAR } else { &[EXACT] } {
        decision = search(ticking, &Settings { max_states: settings.max_states.min(max_states), ..*settings });
        if is_conclusive(ticking, &decision.answer) {
            break;
        }
    }
    decision
}

fn is_conclusive(ticking: Ticking, answer: &Answer) -> bool {
    match answer {
        Answer::Holds => matches!(ticking, Ticking::OneByOne | Ticking::Untimed),
        Answer::Fails(_) => matches!(ticking, Ticking::OneByOne | Ticking::Sampled),
        Answer::Unknown(..) => false,
    }
}
