//! Teams. The team and each of its `agent` items are a [`Program`] of their own, which starts with the shared items.

use super::{Duration, Formula, Item, Name, PredicateId, Program, Strategy, Term, TypeId, VariableId};
use crate::ids::{IdVec, define_ids};
use crate::source::Span;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::ops::Range;

define_ids!(RoleId, EnvelopeId);

/// What all programs of a team know of it. A shared type has the same [`TypeId`] in each.
#[derive(Clone, Debug, Default)]
pub struct Roster {
    pub module: Name,
    pub roles: IdVec<RoleId, Role>,
    pub envelopes: IdVec<EnvelopeId, Envelope>,
    /// By [`Envelope::as_message`].
    pub envelopes_by_name: FxHashMap<String, EnvelopeId>,
    /// The names of the items that stand outside the agents.
    pub shared: BTreeSet<Span>,
}

/// An `agent` item, which is a member for each value of its parameter.
#[derive(Clone, Debug)]
pub struct Role {
    pub item: Item,
    pub parameter: Option<RoleParameter>,
    /// Their numbers.
    pub members: Range<u64>,
}

#[derive(Clone, Debug)]
pub struct RoleParameter {
    pub name: Name,
    pub of: TypeId,
}

/// A `message` item, with one way to address it.
#[derive(Clone, Debug)]
pub struct Envelope {
    pub to: RoleId,
    pub addressing: Addressing,
    pub message: Item,
    /// The receiver if it is [`Addressing::One`], and then the message's own.
    pub parameters: Vec<RoleParameter>,
    /// Named as the runtime's `Signature` has it: `bidder(#).win`.
    pub as_message: Item,
    /// The same after `send`.
    pub as_action: Item,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Addressing {
    /// The role has no parameter.
    Only,
    One,
    All,
}

impl Addressing {
    pub fn name(self, role: &str, message: &str) -> String {
        match self {
            Self::Only => format!("{role}.{message}"),
            Self::One => format!("{role}(#).{message}"),
            Self::All => format!("{role}(_).{message}"),
        }
    }
}

impl Envelope {
    pub fn types(&self) -> Vec<TypeId> {
        Vec::from_iter(self.parameters.iter().map(|it| it.of))
    }

    /// Without the receiver.
    pub fn own_parameters(&self) -> &[RoleParameter] {
        &self.parameters[usize::from(self.addressing == Addressing::One)..]
    }
}

impl Roster {
    /// That of an action that is a `send`, or of a message's signature.
    pub fn envelope(&self, item: &Item) -> Option<&Envelope> {
        let name = &item.name.text;
        Some(&self.envelopes[*self.envelopes_by_name.get(name.strip_prefix("send ").unwrap_or(name))?])
    }

    /// One envelope for each `message` item.
    pub fn messages(&self) -> impl Iterator<Item = &Envelope> {
        self.envelopes.values().filter(|it| it.addressing != Addressing::One)
    }

    pub fn member_count(&self) -> u64 {
        self.roles.values().last().map_or(0, |last| last.members.end)
    }
}

/// What the program of an `agent` item has beside an ordinary one.
#[derive(Clone, Debug)]
pub struct Member {
    pub role: RoleId,
    pub identity: Option<Identity>,
    pub questions: Vec<Question>,
    pub team_checks: Vec<TeamCheck>,
}

/// The parameter is the value of a hidden `one` place, which nothing writes. Each rule, action or event that names it
/// has one more variable, after all others, and asks for that atom.
#[derive(Clone, Debug)]
pub struct Identity {
    pub predicate: PredicateId,
    /// It stands for the parameter in every `start`.
    pub in_starts: VariableId,
    /// All that do.
    pub variables: BTreeSet<VariableId>,
}

/// A condition that a check of the team asks of a member.
#[derive(Clone, Debug)]
pub struct Question {
    pub variables: Vec<VariableId>,
    pub formula: Formula,
    /// The place of the check. `None` if it reads only static facts.
    pub check: Option<usize>,
}

/// Where a check of the team asks one.
#[derive(Clone, Debug)]
pub struct Asked {
    pub role: RoleId,
    /// The value of the member's parameter. Without one, the role's first member is asked.
    pub member: Option<Term>,
    pub question: usize,
    pub values: Vec<VariableId>,
}

/// What a member needs to know of a check of its team.
#[derive(Clone, Debug)]
pub struct TeamCheck {
    pub item: Item,
    pub strategy: Strategy,
    pub prompt: bool,
    pub duration: Duration,
    pub should_fail: bool,
    /// It has `next`, `init`, or a word for how the team stops.
    pub sees_any_change: bool,
}

impl Program {
    pub fn identity(&self) -> Option<&Identity> {
        self.member.as_ref()?.identity.as_ref()
    }

    pub fn role(&self) -> Option<&Role> {
        Some(&self.roster.as_ref()?.roles[self.member.as_ref()?.role])
    }

    pub fn envelope(&self, item: &Item) -> Option<&Envelope> {
        self.roster.as_ref()?.envelope(item)
    }

    /// Whether this is a member, and the item is its team's.
    pub fn inherits(&self, item: &Item) -> bool {
        self.member.is_some() && self.roster.as_ref().is_some_and(|it| it.shared.contains(&item.name.span))
    }

    pub fn team_checks(&self) -> &[TeamCheck] {
        self.member.as_ref().map_or(&[], |it| &it.team_checks)
    }

    pub fn questions(&self) -> &[Question] {
        self.member.as_ref().map_or(&[], |it| &it.questions)
    }

    /// Those of a rule or action that the user has written.
    pub fn without_identity<'v>(&self, variables: &'v [VariableId]) -> &'v [VariableId] {
        match variables.split_last() {
            Some((last, own)) if self.identity().is_some_and(|it| it.variables.contains(last)) => own,
            _ => variables,
        }
    }
}
