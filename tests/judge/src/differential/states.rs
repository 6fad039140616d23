//! Compiled agents are equal, and hash alike, exactly when the interpreter's states are equal.

use crate::reference::Interpreter;
use crate::subject::Compiled;

struct Visit {
    state: Interpreter,
    agent: Box<dyn Compiled>,
    hash: u64,
}

pub struct Seen {
    visits: Vec<Visit>,
    /// The agent holds a random generator, of which the interpreter knows nothing.
    random: bool,
}

impl Seen {
    pub fn new(random: bool) -> Self {
        Self { visits: Vec::new(), random }
    }

    pub fn record(&mut self, state: &Interpreter, agent: &dyn Compiled) -> Result<(), String> {
        let hash = agent.hash_code();
        let mut known = false;
        for visit in &self.visits {
            let (same_state, equal) = (visit.state == *state, visit.agent.equals(agent));
            let problem = match (same_state, equal) {
                _ if equal != (visit.hash == hash) => "`==` and the hash disagree",
                (true, false) if !self.random => "the agents differ, but the states are equal",
                (false, true) => "the agents are equal, but the states differ",
                _ => "",
            };
            if !problem.is_empty() {
                return Err(format!("{problem}\n    now: {state:?}\nearlier: {:?}", visit.state));
            }
            known |= equal;
        }
        if !known {
            self.visits.push(Visit { state: state.clone(), agent: agent.duplicate(), hash });
        }
        Ok(())
    }
}
