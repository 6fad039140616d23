//! What can happen next: the agent's turn, with the host's answers, and the events.

use super::{Checkable, Selection, limit_of};
use crate::Limit;
use dribble_agent_runtime::private::{Machine, Moved, RawTransition, Symbol};
use dribble_agent_runtime::{Host, Outcome};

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
    /// `apply` of the choice, or else `step`, while the host fails the action in that place.
    Turn { choice: Option<RawTransition<P>>, failing: Option<usize> },
    /// The event in this place among all.
    Event(usize),
}

/// A host that does every action but one.
pub(super) struct Failing {
    place: Option<usize>,
    asked: usize,
}

impl Failing {
    #[inline(always)]
    pub fn at(place: Option<usize>) -> Self {
        Self { place, asked: 0 }
    }
}

impl<A> Host<A> for Failing {
    #[inline(always)]
    fn perform(&mut self, _action: A) -> Outcome {
        self.asked += 1;
        if matches!(self.place, Some(place) if place + 1 == self.asked) { Outcome::Failed } else { Outcome::Done }
    }
}

pub(super) struct Paths<P: Checkable> {
    pub strategy: Strategy,
    failures: bool,
    pub events: Vec<P::Event>,
}

impl<P: Checkable> Paths<P> {
    pub fn new(strategy: Strategy, failures: bool) -> Self {
        Self { strategy, failures, events: P::Event::all().collect() }
    }

    /// Visits each state that can follow `now`.
    #[inline(always)]
    pub fn each_next(&self, now: &Machine<P>, mut visit: impl FnMut(Cause<P>, &Machine<P>)) -> Result<(), Limit> {
        match self.strategy {
            Strategy::Step if P::Selector::IS_RANDOM && picks_at_random(now) => self.any_candidate(now, &mut visit)?,
            Strategy::Step => self.turn(now, None, &mut visit)?,
            Strategy::Any | Strategy::AnyFair => self.any_choice(now, &mut visit)?,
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
        Ok(())
    }

    fn any_choice(&self, now: &Machine<P>, visit: &mut impl FnMut(Cause<P>, &Machine<P>)) -> Result<(), Limit> {
        let mut result = None;
        now.any_choice(|choice| {
            result = Some(self.turn(now, Some(choice), visit));
            matches!(result, Some(Err(_)))
        });
        if result.is_none() {
            visit(Cause::Turn { choice: None, failing: None }, now);
        }
        result.unwrap_or(Ok(()))
    }

    fn any_candidate(&self, now: &Machine<P>, visit: &mut impl FnMut(Cause<P>, &Machine<P>)) -> Result<(), Limit> {
        let mut result = Ok(());
        let take = |candidate| {
            result = self.turn(now, Some(RawTransition::from(candidate)), visit);
            result.is_err()
        };
        now.any_candidate(take);
        result
    }

    /// One transition: with a host that does everything, then, for `#[failures]`, with each action failed.
    #[inline]
    fn turn(
        &self,
        now: &Machine<P>,
        choice: Option<RawTransition<P>>,
        visit: &mut impl FnMut(Cause<P>, &Machine<P>),
    ) -> Result<(), Limit> {
        let (mut failing, mut actions) = (None, 0);
        loop {
            let (mut next, mut host) = (now.clone(), Failing::at(failing));
            let moved = match choice {
                Some(choice) => next.take(choice, &mut host),
                None => step(&mut next, &mut host),
            };
            if let Err(stop) = moved
                && let Some(limit) = limit_of(stop)
            {
                return Err(limit);
            }
            visit(Cause::Turn { choice, failing }, &next);
            if !self.failures {
                return Ok(());
            }
            actions = actions.max(host.asked);
            match failing.map_or(0, |place| place + 1) {
                place if place < actions => failing = Some(place),
                _ => return Ok(()),
            }
        }
    }
}

/// The one copy of the inlined `step` that the checker needs.
#[inline(never)]
pub(super) fn step<P: Checkable>(machine: &mut Machine<P>, host: &mut Failing) -> Moved<P> {
    machine.step(host)
}

/// Whether `step` comes as far as to draw a number.
fn picks_at_random<P: Checkable>(now: &Machine<P>) -> bool {
    let mut next = now.clone();
    step(&mut next, &mut Failing::at(None)).is_ok() && next.selector != now.selector
}
