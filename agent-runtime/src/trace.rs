//! Transitions as `tracing` events.

use crate::machine::Stepped;
use crate::program::Program;

/// Reports a transition that a user's agent has made. The model checker and `explain` move copies, and do not call it.
#[inline(always)]
pub fn traced<P: Program>(moved: Stepped<P>) -> Stepped<P> {
    #[cfg(feature = "tracing")]
    if let Ok(made) = &moved {
        tracing::debug!(
            target: "dribble_agent",
            agent = module_of::<P>(),
            lane = P::HAS_LANES.then(|| tracing::field::display(P::SCHEMA.lane(made.lane()))),
            kind = made.kind(),
            rule = made.rule().map(|rule| rule.signature.name),
            action = made.action().map(tracing::field::display),
            "{made}"
        );
    }
    moved
}

/// The path of the module that the user wrote.
#[cfg(feature = "tracing")]
fn module_of<P: Program>() -> &'static str {
    P::MODULE_PATH.rsplit_once("::").map_or(P::MODULE_PATH, |(parent, _)| parent)
}
