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
/// `()` answers [`Outcome::Done`] to everything, and any `FnMut(A) -> Outcome` is a host too. A host whose
/// actions take time implements the trait, so that it hears when the agent turns away from one:
///
/// ```
/// use dribble_agent::{Host, Outcome, Stop};
/// use gate::{Action, Agent, Belief};
///
/// dribble_agent::agent! {
///     mod gate {
///         pred shut, obstacle;
///         goal shut;
///         action lower { +shut; }
///         rule close: G(shut) => { lower }
///         react hold: obstacle => { wait !obstacle }
///     }
/// }
///
/// #[derive(Default)]
/// struct Motor {
///     is_on: bool,
///     is_at_end_stop: bool,
/// }
///
/// impl Host<Action> for Motor {
///     fn perform(&mut self, Action::Lower: Action) -> Outcome {
///         self.is_on = !self.is_at_end_stop;
///         if self.is_on { Outcome::Running } else { Outcome::Done }
///     }
///
///     fn cancel(&mut self, _action: Action) {
///         self.is_on = false;
///     }
/// }
///
/// let (mut agent, mut motor) = (Agent::new(), Motor::default());
/// assert_eq!(agent.run(&mut motor, 10).stop, Stop::Waiting);
/// assert!(motor.is_on);
///
/// agent.set(Belief::Obstacle, true)?;
/// assert_eq!(agent.run(&mut motor, 10).stop, Stop::Blocked);
/// assert!(!motor.is_on);
///
/// agent.set(Belief::Obstacle, false)?;
/// motor.is_at_end_stop = true;
/// assert_eq!(agent.run(&mut motor, 10).stop, Stop::Done);
/// # Ok::<(), dribble_agent::Refused>(())
/// ```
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
