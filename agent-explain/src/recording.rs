//! A run, kept so that it can be looked at.

use crate::Recordable;
use crate::page::{self, Moment, Story};
use dribble_agent_runtime::private::with_room;
use dribble_agent_runtime::{Host, Run, Stop};
use std::collections::HashMap;
use std::fmt::{self, Display};
use std::path::Path;
use std::sync::Arc;
use std::{fs, io};

/// The states of one run, and what led to each. It becomes one self-contained HTML page.
///
/// It follows an `Agent` or a `Team`.
///
/// It keeps a copy of each distinct state, and explains them only when it writes the page.
///
/// ```
/// use dribble_agent::explain::Recording;
///
/// dribble_agent::agent! {
///     mod lamp {
///         pred dark, lit;
///         action switch_on { +lit; }
///         rule dusk: dark && !lit => { switch_on }
///     }
/// }
///
/// let mut agent = lamp::Agent::new();
/// let mut recording = Recording::new(&agent);
/// agent.set(lamp::Belief::Dark, true)?;
/// recording.run(&mut agent, &mut (), 100);
///
/// assert_eq!(recording.label(2), Some("rule dusk"));
/// assert!(recording.to_html().starts_with("<!doctype html>"));
/// # Ok::<(), dribble_agent::Refused>(())
/// ```
#[derive(Clone)]
pub struct Recording<A> {
    states: Vec<Arc<A>>,
    numbers: HashMap<Arc<A>, usize>,
    /// Never empty.
    moments: Vec<Moment>,
    pub(crate) loop_start: Option<usize>,
}

impl<A: Recordable> Recording<A> {
    /// Starts with the agent as it is now, which is step 0.
    pub fn new(agent: &A) -> Self {
        let mut recording = Self { states: Vec::new(), numbers: HashMap::new(), moments: Vec::new(), loop_start: None };
        recording.record("start", agent);
        recording
    }

    /// Calls the agent's `step`, and records what comes of it.
    ///
    /// If the agent has changed since it was last recorded, that is recorded first, as `percepts`. A stop is recorded
    /// once, however often it is repeated.
    ///
    /// # Errors
    /// As the agent's `step`.
    pub fn step(&mut self, agent: &mut A, host: &mut (impl Host<A::Action> + ?Sized)) -> Result<A::Transition, Stop> {
        self.note_percepts(agent);
        let result = agent.__take_step(host);
        match result.map_err(|stop| format!("stop {stop}")) {
            Ok(transition) => self.record(transition, agent),
            Err(stop) if self.ends_with(agent) && self.label(self.steps()) == Some(&stop) => {}
            Err(stop) => self.record(stop, agent),
        }
        result
    }

    /// Lets ticks pass for the agent, and records that as `advance 500`. Only these move the page's clock.
    pub fn advance(&mut self, agent: &mut A, ticks: u32) {
        self.note_percepts(agent);
        agent.__take_ticks(ticks);
        self.record(format_args!("advance {ticks}"), agent);
    }

    fn note_percepts(&mut self, agent: &A) {
        if !self.ends_with(agent) {
            self.record("percepts", agent);
        }
    }

    /// Calls [`Self::step`] until the agent stops, or `max_steps` times.
    pub fn run(&mut self, agent: &mut A, host: &mut (impl Host<A::Action> + ?Sized), max_steps: u64) -> Run {
        let stopped =
            (0..max_steps).find_map(|steps| self.step(agent, host).err().map(|stop| Run::__new(steps, stop, 0)));
        stopped.unwrap_or(Run::__new(max_steps, Stop::Limit, 0))
    }

    /// Records the agent after something else has happened to it, under a label of your own.
    ///
    /// For a label that is a `Transition`, or `event` and an `Event`, the page shows the item in the source.
    pub fn record(&mut self, label: impl Display, agent: &A) {
        let state = self.numbers.get(agent).copied().unwrap_or_else(|| {
            let copy = with_room::<A, _>(|| Arc::new(agent.clone()));
            self.numbers.insert(Arc::clone(&copy), self.states.len());
            self.states.push(copy);
            self.states.len() - 1
        });
        let (label, with_lane) = (label.to_string(), format!("{label:#}"));
        self.moments.push(Moment { with_lane: Some(with_lane).filter(|it| *it != label), label, state });
    }

    /// How many steps it holds after step 0: transitions, stops, percepts and your own.
    pub fn steps(&self) -> usize {
        self.moments.len() - 1
    }

    /// What happened at a step.
    pub fn label(&self, step: usize) -> Option<&str> {
        self.moments.get(step).map(|moment| moment.label.as_str())
    }

    /// The agent after a step. A clone of it goes on as the original would have.
    pub fn agent(&self, step: usize) -> Option<&A> {
        self.moments.get(step).map(|moment| &*self.states[moment.state])
    }

    /// The page. It needs no other file and no network, and holds the program's source.
    #[must_use]
    pub fn to_html(&self) -> String {
        with_room::<A, _>(|| {
            let members = &|state: usize| self.states[state].__members();
            page::html(&Story { team: A::__TEAM, members, moments: &self.moments, loop_start: self.loop_start })
        })
    }

    /// Writes [`Self::to_html`] to a file.
    ///
    /// # Errors
    /// If the file cannot be written. The error names it.
    pub fn save_html(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let named = |error: io::Error| {
            io::Error::new(error.kind(), format!("cannot write `{}`: {error}", path.as_ref().display()))
        };
        fs::write(&path, self.to_html()).map_err(named)
    }

    fn ends_with(&self, agent: &A) -> bool {
        self.agent(self.steps()) == Some(agent)
    }
}

impl<A: Recordable> fmt::Debug for Recording<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recording").field("steps", &self.steps()).finish_non_exhaustive()
    }
}
