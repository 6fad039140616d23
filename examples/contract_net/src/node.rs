//! A member that runs alone, whatever carries its mail.

use crate::haulage::{Action, Member, Message, Parcel, carrier, depot};
use dribble_agent::{Outcome, Refused};

pub enum Node {
    Depot(depot::Agent),
    Carrier(crate::haulage::Carrier, carrier::Agent),
}

/// What a member has asked for.
#[derive(Default)]
pub struct Output {
    pub mail: Vec<Message>,
    pub deeds: Vec<Action>,
}

impl Node {
    pub fn new(member: Member) -> Self {
        match member {
            Member::Depot => Self::Depot(depot::Agent::new()),
            Member::Carrier(name) => Self::Carrier(name, carrier::Agent::of(name)),
        }
    }

    pub fn receive(&mut self, message: Message) -> Result<(), Refused> {
        match self {
            Self::Depot(agent) => agent.receive(message),
            Self::Carrier(_, agent) => agent.receive(message),
        }
    }

    /// Steps until it needs more mail.
    pub fn run(&mut self) -> Output {
        let mut output = Output::default();
        match self {
            Self::Depot(agent) => {
                let mut host = |depot::Action::Send(message)| {
                    output.mail.push(message);
                    Outcome::Done
                };
                agent.run(&mut host, u64::MAX)
            }
            Self::Carrier(name, agent) => {
                let mut host = |action| {
                    match action {
                        carrier::Action::Send(message) => output.mail.push(message),
                        own => output.deeds.push(Action::Carrier(*name, own)),
                    }
                    Outcome::Done
                };
                agent.run(&mut host, u64::MAX)
            }
        };
        output
    }

    pub fn has_finished(&self) -> bool {
        match self {
            Self::Depot(agent) => Parcel::all().all(|it| agent.believes(depot::Belief::Delivered(it))),
            Self::Carrier(_, agent) => agent.believes(carrier::Belief::Dismissed),
        }
    }
}
