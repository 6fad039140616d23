//! What can happen next: the agent's turn, with the host's answers; the events; and changes of the inputs.

use super::packing::pack;
use super::world::Sensors;
use super::{Check, Checkable, Selection, limit_of};
use crate::bits::pack_into;
use crate::{Limit, memory};
use dribble_agent_runtime::private::{Machine, Moved, RawTransition, Signature, Symbol};
use dribble_agent_runtime::{Host, Outcome, Stop};
use rustc_hash::FxHashSet;

/// Each lawful valuation of the stored inputs is a successor of every state, and a state itself.
const MOST_STORED_VALUATIONS: usize = 1 << 15;

/// Which transitions the agent may make.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    /// The one that `step` makes.
    Step,
    /// Any of `choices`.
    Any,
    /// Any of `choices`, weakly fair.
    AnyFair,
}

/// What leads from one state to the next.
#[derive(Clone, Copy)]
pub(super) enum Cause<P: Checkable> {
    Turn(Turn<P>),
    /// The event in this place among all.
    Event(usize),
    /// The stored inputs take the valuation of this number.
    Inputs(usize),
}

/// `apply` of the choice, or else `step`.
#[derive(Clone, Copy)]
pub(super) struct Turn<P: Checkable> {
    pub choice: Option<RawTransition<P>>,
    pub answer: Option<Answer>,
    /// The host says again that the running action has not ended.
    pub goes_on_running: bool,
    /// The number of the valuation that the inputs that are not stored have during it.
    pub inputs: usize,
}

/// The one answer in a turn that is not `Done`.
#[derive(Clone, Copy)]
pub(super) struct Answer {
    /// How many actions come before it.
    place: usize,
    outcome: Outcome,
}

pub(super) struct Scripted {
    answer: Option<Answer>,
    asked: usize,
}

impl Scripted {
    #[inline(always)]
    pub fn with(answer: Option<Answer>) -> Self {
        Self { answer, asked: 0 }
    }
}

impl<A> Host<A> for Scripted {
    #[inline(always)]
    fn perform(&mut self, _action: A) -> Outcome {
        self.asked += 1;
        match self.answer {
            Some(Answer { place, outcome }) if place + 1 == self.asked => outcome,
            _ => Outcome::Done,
        }
    }
}

/// All that the search keeps of a turn.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Arrival {
    state: Vec<u64>,
    goes_on_running: bool,
}

impl Arrival {
    pub fn of<P: Checkable>(turn: &Turn<P>, next: &Machine<P>) -> Self {
        let mut state = Vec::new();
        pack_into(&mut state, |packer| pack(next, packer));
        Self { state, goes_on_running: turn.goes_on_running }
    }
}

pub(super) struct Paths<P: Checkable> {
    pub strategy: Strategy,
    /// What the host may answer beside `Done`.
    outcomes: Vec<Outcome>,
    pub events: Vec<P::Event>,
    pub stored: Sensors<P>,
    /// In a stored state these are as they start.
    pub unstored: Sensors<P>,
}

impl<P: Checkable> Paths<P> {
    pub fn new(check: &Check, number: usize) -> Result<Self, Limit> {
        let outcomes = [check.failures.then_some(Outcome::Failed), check.running.then_some(Outcome::Running)];
        let (strategy, outcomes) = (check.strategy, outcomes.into_iter().flatten().collect());
        // Each may be a successor of every state.
        let events = P::Event::SIGNATURES.iter().map(Signature::count).fold(0, usize::saturating_add);
        memory::expect(events.saturating_mul(size_of::<P::Event>() + 64))?;
        let inputs = P::INPUTS.get(number).copied().unwrap_or_default();
        let sensors = |is_stored| Sensors::of(inputs.iter().filter(|it| it.is_stored == is_stored), strategy);
        Ok(Self {
            strategy,
            outcomes,
            events: P::Event::all().collect(),
            stored: sensors(true)?,
            unstored: sensors(false)?,
        })
    }

    /// Visits each state that can follow `now`.
    #[inline(always)]
    pub fn each_next(&self, now: &Machine<P>, mut visit: impl FnMut(Cause<P>, &Machine<P>)) -> Result<(), Limit> {
        if const { !P::INPUTS.is_empty() } && !self.unstored.is_empty() {
            self.each_sensing_turn(now, &mut visit)?;
        } else {
            self.each_turn(now, &mut |turn, next| visit(Cause::Turn(turn), next))?;
        }
        let (events, mut place) = (self.events.as_slice(), 0);
        while place < events.len() {
            if now.beliefs().event_precondition(events[place]).is_some() {
                let mut next = now.clone();
                if next.mind.observe(events[place]).is_ok() {
                    visit(Cause::Event(place), &next);
                }
            }
            place += 1;
        }
        if const { !P::INPUTS.is_empty() } { self.each_change(now, &mut visit) } else { Ok(()) }
    }

    fn each_change(&self, now: &Machine<P>, visit: &mut dyn FnMut(Cause<P>, &Machine<P>)) -> Result<(), Limit> {
        let (from, mut to, mut number, mut lawful) = (self.stored.read(now), self.stored.first(), 0, 0);
        loop {
            let mut next = now.clone();
            if self.stored.turn(&mut next, &from, &to) {
                visit(Cause::Inputs(number), &next);
                lawful += 1;
            }
            if lawful > MOST_STORED_VALUATIONS {
                return Err(Limit::Inputs);
            } else if !self.stored.advance(&mut to) {
                return Ok(());
            }
            number += 1;
        }
    }

    /// The turns under every valuation of the inputs that are not stored. Those that end alike count once.
    fn each_sensing_turn(&self, now: &Machine<P>, visit: &mut dyn FnMut(Cause<P>, &Machine<P>)) -> Result<(), Limit> {
        let (first, mut sensing, mut seen) = (self.unstored.first(), now.clone(), FxHashSet::default());
        let (mut valuation, mut before, mut inputs) = (first.clone(), first.clone(), 0);
        loop {
            self.each_turn_under(&sensing, &valuation, &mut |turn, next| {
                if seen.insert(Arrival::of(&turn, next)) {
                    visit(Cause::Turn(Turn { inputs, ..turn }), next);
                }
            })?;
            before.copy_from_slice(&valuation);
            if !self.unstored.advance(&mut valuation) {
                return Ok(());
            }
            self.unstored.turn(&mut sensing, &before, &valuation);
            inputs += 1;
        }
    }

    /// For a state whose inputs that are not stored have `valuation`. It visits states as they are stored.
    pub fn each_turn_under(
        &self,
        now: &Machine<P>,
        valuation: &[usize],
        visit: &mut dyn FnMut(Turn<P>, &Machine<P>),
    ) -> Result<(), Limit> {
        let back = self.unstored.changes(valuation, &self.unstored.first());
        self.each_turn(now, &mut |turn, next| {
            super::world::update(next, &back);
            visit(turn, next);
        })
    }

    #[inline(always)]
    fn each_turn(&self, now: &Machine<P>, visit: &mut impl FnMut(Turn<P>, &mut Machine<P>)) -> Result<(), Limit> {
        match self.strategy {
            Strategy::Step if P::Selector::IS_RANDOM && picks_at_random(now) => self.any_candidate(now, visit),
            Strategy::Step => self.turn(now, None, visit),
            Strategy::Any | Strategy::AnyFair => self.any_choice(now, visit),
        }
    }

    fn any_choice(&self, now: &Machine<P>, visit: &mut impl FnMut(Turn<P>, &mut Machine<P>)) -> Result<(), Limit> {
        let mut result = None;
        now.any_choice(|choice| {
            result = Some(self.turn(now, Some(choice), visit));
            matches!(result, Some(Err(_)))
        });
        if result.is_none() {
            visit(Turn { choice: None, answer: None, goes_on_running: false, inputs: 0 }, &mut now.clone());
        }
        result.unwrap_or(Ok(()))
    }

    fn any_candidate(&self, now: &Machine<P>, visit: &mut impl FnMut(Turn<P>, &mut Machine<P>)) -> Result<(), Limit> {
        let mut result = Ok(());
        let take = |candidate| {
            result = self.turn(now, Some(RawTransition::from(candidate)), visit);
            result.is_err()
        };
        now.any_candidate(take);
        result
    }

    /// One transition: with a host that does everything, and then with each other answer to each action.
    #[inline]
    fn turn(
        &self,
        now: &Machine<P>,
        choice: Option<RawTransition<P>>,
        visit: &mut impl FnMut(Turn<P>, &mut Machine<P>),
    ) -> Result<(), Limit> {
        let (outcomes, mut answer, mut tried, mut actions) = (self.outcomes.as_slice(), None, 0, 0);
        loop {
            let (mut next, mut host, mut goes_on_running) = (now.clone(), Scripted::with(answer), false);
            let moved = match choice {
                Some(choice) => next.take(choice, &mut host),
                None => step(&mut next, &mut host),
            };
            if let Err(stop) = moved {
                goes_on_running = stop == Stop::Waiting && now.running.is_some();
                limit_of(stop).map_or(Ok(()), Err)?;
            }
            visit(Turn { choice, answer, goes_on_running, inputs: 0 }, &mut next);
            actions = if tried == 0 { host.asked } else { actions };
            if tried == actions * outcomes.len() {
                return Ok(());
            }
            answer = Some(Answer { place: tried / outcomes.len(), outcome: outcomes[tried % outcomes.len()] });
            tried += 1;
        }
    }
}

/// The one copy of the inlined `step` that the checker needs.
#[inline(never)]
pub(super) fn step<P: Checkable>(machine: &mut Machine<P>, host: &mut Scripted) -> Moved<P> {
    machine.step(host)
}

/// Whether `step` comes as far as to draw a number.
fn picks_at_random<P: Checkable>(now: &Machine<P>) -> bool {
    let mut next = now.clone();
    step(&mut next, &mut Scripted::with(None)).is_ok() && next.selector != now.selector
}
