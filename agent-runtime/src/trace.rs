//! Transitions as `tracing` events.

use crate::machine::Moved;
use crate::program::Program;

/// Reports a transition that a user's agent has made. The model checker and `explain` move copies, and do not call it.
#[inline(always)]
pub fn traced<P: Program>(moved: Moved<P>) -> Moved<P> {
    #[cfg(feature = "tracing")]
    if let Ok(made) = &moved {
        tracing::debug!(
            target: "dribble_agent",
            agent = module_of::<P>(),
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
