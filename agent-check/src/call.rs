//! A move of a counterexample, as the call that a user's program would make.

use crate::agent::{AgentCall, Checkable};
use crate::team::{CheckableTeam, TeamCall};
use dribble_agent_runtime::private::{Crew, Machine, with_room};

/// What makes a move again.
#[derive(Clone)]
pub struct Call(pub(crate) Callee);

#[derive(Clone)]
pub(crate) enum Callee {
    Agent(AgentCall),
    Team(TeamCall),
}

/// What came of a call, in print.
pub struct Told(pub(crate) String);

impl Told {
    fn of(text: Option<String>) -> Self {
        Self(text.unwrap_or_else(|| "nothing".to_owned()))
    }
}

impl Call {
    pub(crate) fn is_event(&self) -> bool {
        match &self.0 {
            Callee::Agent(call) => call.is_event(),
            Callee::Team(call) => call.is_event(),
        }
    }

    /// Makes the call on an agent.
    pub fn make<P: Checkable>(&self, machine: &mut Machine<P>) -> Told {
        let Callee::Agent(call) = &self.0 else { return Told::of(None) };
        Told::of(with_room::<Machine<P>, _>(|| call.make(machine)))
    }

    /// Makes the call on a team.
    pub fn make_in_team<C: CheckableTeam>(&self, crew: &mut Crew<C>) -> Told {
        let Callee::Team(call) = &self.0 else { return Told::of(None) };
        Told::of(with_room::<Crew<C>, _>(|| call.make(crew)))
    }
}
