//! The states that a small agent can reach, as a picture.

mod dot;
pub(crate) mod explore;
#[cfg(feature = "svg")]
mod rows;
#[cfg(feature = "svg")]
mod svg;

use crate::Inspect;
use explore::Moves;
use std::fmt;

/// Every state that an agent can reach by its own moves, its events and its inputs, with a host that answers `Done`.
///
/// Inputs change one at a time, and a number takes one value of each range that the program tells apart.
///
/// A state shows the beliefs that are not the same in all, its goals, its plan, and how `step` stops there if it does.
///
/// ```
/// use dribble_agent::explain::StateGraph;
///
/// dribble_agent::agent! {
///     mod lamp {
///         pred lit;
///         action switch_on { +lit; }
///         event blow if lit { -lit; }
///         rule light: !lit => do switch_on;
///     }
/// }
///
/// let graph = StateGraph::of_steps(&lamp::Agent::new(), 100)?;
/// assert_eq!((graph.states(), graph.edges()), (2, 2));
/// assert!(graph.to_dot().contains(r#"0 -> 1 [label="rule light"]"#));
/// # Ok::<(), dribble_agent::explain::TooManyStates>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StateGraph {
    name: &'static str,
    /// The first is where the search started.
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Node {
    lines: Vec<String>,
    role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Start,
    Moving,
    Done,
    Stuck,
}

/// The moves, or the events, that lead from one state to another.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Edge {
    from: usize,
    to: usize,
    is_event: bool,
    lines: Vec<String>,
}

/// The agent can reach more states than a [`StateGraph`] was allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyStates {
    max_states: usize,
}

impl StateGraph {
    /// The agent moves as `step` does. With `select(random)`, it takes any candidate.
    ///
    /// # Errors
    /// If it can reach more than `max_states`.
    pub fn of_steps(agent: &impl Inspect, max_states: usize) -> Result<Self, TooManyStates> {
        agent.__graph(Moves::Steps, max_states)
    }

    /// The agent makes any of its `choices`.
    ///
    /// # Errors
    /// If it can reach more than `max_states`.
    pub fn of_choices(agent: &impl Inspect, max_states: usize) -> Result<Self, TooManyStates> {
        agent.__graph(Moves::Choices, max_states)
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.nodes.len()
    }

    /// The number of arrows. Moves between the same two states share one, and so do events.
    pub fn edges(&self) -> usize {
        self.edges.len()
    }
}

impl Role {
    /// As `0xRRGGBB`.
    fn fill(self) -> u32 {
        match self {
            Self::Start => 0xdb_e8_ff,
            Self::Moving => 0xf6_f7_f9,
            Self::Done => 0xd9_f2_e1,
            Self::Stuck => 0xfd_e0_e0,
        }
    }
}

impl fmt::Display for TooManyStates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the agent can reach more than {} states: allow more, or draw it with smaller types", self.max_states)
    }
}

impl std::error::Error for TooManyStates {}
