//! Transitions as `tracing` events.

use crate::machine::Stepped;
use crate::program::Program;
use crate::team::{MemberMove, Role};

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

#[inline(always)]
pub fn traced_in_team<P: Role>(made: MemberMove<P>) -> MemberMove<P> {
    #[cfg(feature = "tracing")]
    tracing::debug!(
        target: "dribble_agent",
        agent = module_of::<P>(),
        member = P::member(made.position()).map(tracing::field::display),
        lane = made.own().filter(|_| P::HAS_LANES).map(|it| tracing::field::display(P::SCHEMA.lane(it.lane()))),
        kind = made.kind(),
        rule = made.rule(),
        action = made.own().and_then(|it| it.action()).map(tracing::field::display),
        "{made}"
    );
    made
}

/// The path of the module that the user wrote.
#[cfg(feature = "tracing")]
fn module_of<P: Program>() -> &'static str {
    P::MODULE_PATH.rsplit_once("::").map_or(P::MODULE_PATH, |(parent, _)| parent)
}
