//! What the search of a team needs to know of one `agent` item, in packed states.

use super::call::Act;
use super::moment::Question;
use crate::Limit;
use crate::agent::{AgentCall, Counts};
use dribble_agent_runtime::Stop;
use std::ops::Range;

pub type Packed = Vec<u64>;

/// A message in a mailbox. Those to one `agent` item are numbered from 1, as they are first sent.
pub type Letter = u32;

/// A bit for each `message` item. The last stands for all from there on.
pub type Kinds = u64;

/// Something that one member is weakly fair to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Duty(pub u32);

impl Duty {
    pub const STEP: Self = Self(0);
    pub const TAKE: Self = Self(1);
    pub const TICK: Self = Self(2);

    /// A `#[fair]` event, or a choice under `#[any(fair)]`.
    pub fn named(number: u32) -> Self {
        Self(3 + number)
    }
}

pub trait Actor: Sync {
    fn members(&self) -> Range<usize>;
    fn mailbox(&self) -> usize;
    /// Those that it can receive.
    fn kinds(&self) -> Kinds;
    /// Those that the check asks.
    fn questions(&self) -> Vec<Option<Question>>;
    /// Whether events or inputs can change it.
    fn has_world(&self) -> bool;

    fn initial(&self, position: usize) -> Packed;
    fn portrait(&self, state: &[u64]) -> Portrait;
    /// All but taking mail and ticks, in an order that depends on the state alone.
    fn moves(&self, state: &[u64]) -> Result<Vec<Found>, Limit>;
    fn receive(&self, state: &[u64], letter: Letter) -> Arrival<Packed>;
    /// After each of its messages of these kinds. `None` if those are too many.
    fn after_each_message(&self, state: &[u64], kinds: Kinds) -> Option<Vec<Packed>>;
    fn advance(&self, state: &[u64], ticks: u32) -> Packed;
    /// In the untimed abstraction. The first is the tick at which nothing runs out.
    fn after_any_tick(&self, state: &[u64]) -> Result<Vec<Packed>, Limit>;
    /// From one valuation of the inputs that are not stored to another.
    fn sensing(&self, from: usize, to: usize) -> AgentCall;
}

/// All that the search asks of a member's state.
#[derive(Default)]
pub struct Portrait {
    /// A bit for each instance of each question.
    pub answers: Box<[u64]>,
    /// With room in every mailbox, and a host that does everything.
    pub stop: Option<Stop>,
    pub deadline: Option<u32>,
    /// A prompt check lets a tick pass.
    pub is_at_rest: bool,
    /// Its next step is a `send`, whatever mail it takes first.
    pub sends_blindly: bool,
    /// Those that it may yet send.
    pub may_send: Kinds,
    /// What must not go on for ever: running actions of lanes, and counts without ticks.
    pub transients: Box<[u32]>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Arrival<To> {
    pub to: To,
    pub counts: Counts,
}

/// A move of one member, which can be made if its posts find the mailboxes as they say.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Move<To> {
    pub duty: Option<Duty>,
    pub posts: Box<[Post]>,
    pub arrival: Arrival<To>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Post {
    pub receivers: Range<usize>,
    pub letter: Letter,
    /// Whether all of them have room.
    pub fits: bool,
}

/// A move, with what a counterexample needs to make it again.
pub struct Found {
    pub made: Move<Packed>,
    pub act: Act,
    /// The valuation of the inputs that are not stored, if it reads them.
    pub inputs: Option<usize>,
}
