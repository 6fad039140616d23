//! The world in which an agent acts.

/// The host's answer to an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Outcome {
    /// The action has happened: its effects apply, and it leaves the plan.
    Done,
    /// The action takes time: a later `step` asks again, or calls [`Host::cancel`].
    Running,
    /// The action has no effects. A `recover` rule takes over, or else the plan is dropped.
    Failed,
}

/// Carries out an agent's actions.
///
/// `()` answers [`Outcome::Done`] to everything, and any `FnMut(A) -> Outcome` is a host too.
pub trait Host<A> {
    /// Starts `action`, or goes on with it if the last answer was [`Outcome::Running`].
    fn perform(&mut self, action: A) -> Outcome;

    /// Called once when the agent turns away from an action that was running.
    fn cancel(&mut self, _action: A) {}
}

impl<A> Host<A> for () {
    #[inline]
    fn perform(&mut self, _action: A) -> Outcome {
        Outcome::Done
    }
}

impl<A, F: FnMut(A) -> Outcome + ?Sized> Host<A> for F {
    #[inline]
    fn perform(&mut self, action: A) -> Outcome {
        self(action)
    }
}
