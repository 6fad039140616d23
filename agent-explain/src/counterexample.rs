//! The model checker's runs as recordings.

use crate::{Inspect, Recording};
use dribble_agent_check::{Counterexample, Replay, ReplayError};
use dribble_agent_runtime::private::with_room;

impl<A: Inspect + Replay> Recording<A> {
    /// Replays a counterexample on a new agent. The page marks the steps that repeat for ever.
    ///
    /// ```
    /// use dribble_agent::explain::Recording;
    ///
    /// dribble_agent::agent! {
    ///     mod lamp {
    ///         pred lit;
    ///         event spark { +lit; }
    ///         #[should_fail]
    ///         check stays_dark: always !lit;
    ///     }
    /// }
    ///
    /// let verdict = lamp::check::stays_dark();
    /// let recording = Recording::<lamp::Agent>::of_counterexample(verdict.counterexample().unwrap())?;
    /// assert_eq!(recording.label(1), Some("event spark"));
    /// # Ok::<(), dribble_agent::check::ReplayError>(())
    /// ```
    ///
    /// # Errors
    /// If the counterexample is of another program.
    pub fn of_counterexample(counterexample: &Counterexample) -> Result<Self, ReplayError> {
        let mut agent = with_room::<A, _>(Box::<A>::default);
        let mut recording = Self::new(&*agent);
        for made in counterexample.moves() {
            made.replay(&mut *agent)?;
            recording.record(made, &agent);
        }
        recording.loop_start = counterexample.loop_start().map(|place| place + 1);
        Ok(recording)
    }
}
