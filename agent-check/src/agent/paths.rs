//! What can happen next: the agent's turn, with the host's answers; the events; changes of the inputs; and ticks.

use super::packing::pack;
use super::script::{Answer, Script, Scripted, draws, picks_at_random, step};
use super::ticks::{self, Counts, LostTrack, Ticking};
use super::world::Sensors;
use super::{Check, Checkable, Selection, limit_of, untimed};
use crate::bits::pack_into;
use crate::{Limit, memory};
use dribble_agent_runtime::private::{LaneTransition, Machine, RawTransition, Signature, Symbol};
use dribble_agent_runtime::{Outcome, Stop};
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
pub(crate) enum Cause<P: Checkable> {
    Turn(Turn<P>),
    /// The event in this place among all.
    Event(usize),
    /// The stored inputs take the valuation of this number.
    Inputs(usize),
    Ticks(u32),
}

/// `apply` of the choice, or else `step`.
#[derive(Clone, Copy)]
pub(crate) struct Turn<P: Checkable> {
    pub choice: Option<LaneTransition<P>>,
    pub script: Script,
    /// The host says again that the running action has not ended.
    pub goes_on_running: bool,
    /// The number of the valuation that the inputs that are not stored have during it.
    pub inputs: usize,
}

/// All that the search keeps of a turn.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Arrival {
    state: Vec<u64>,
    goes_on_running: bool,
}

impl Arrival {
    pub fn of<P: Checkable>(turn: &Turn<P>, next: &Machine<P>) -> Self {
        let mut state = Vec::new();
        pack_into(&mut state, |packer| {
            pack(next, packer);
            if const { Machine::<P>::HAS_TIME } {
                ticks::pack_starts(next, packer);
            }
        });
        Self { state, goes_on_running: turn.goes_on_running }
    }
}

pub(crate) struct Paths<P: Checkable> {
    pub strategy: Strategy,
    /// What the host may answer beside `Done`.
    pub outcomes: Vec<Outcome>,
    /// Which member of an `agent` item it is.
    pub position: usize,
    pub is_prompt: bool,
    pub ticking: Ticking,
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
            position: 0,
            is_prompt: check.prompt,
            ticking: if P::JUMPS.get(number) == Some(&true) { Ticking::InJumps } else { Ticking::OneByOne },
            events: P::Event::all().collect(),
            stored: sensors(true)?,
            unstored: sensors(false)?,
        })
    }

    pub fn initial(position: usize) -> Machine<P> {
        let mut machine = Machine::new(Selection::INITIAL);
        machine.take_position(position);
        machine
    }

    /// Visits each state that can follow `now`.
    #[inline(always)]
    pub fn each_next(
        &self,
        now: &Machine<P>,
        is_adrift: bool,
        mut visit: impl FnMut(Cause<P>, &Machine<P>),
    ) -> Result<(), Limit> {
        if const { !P::INPUTS.is_empty() } && !self.unstored.is_empty() {
            self.each_sensing_turn(now, &mut visit)?;
        } else {
            self.each_turn(now, &mut |turn, next| visit(Cause::Turn(turn), next))?;
        }
        self.each_event(now, &mut visit);
        if const { Machine::<P>::HAS_TIME }
            && let Some(deadline) = now.next_deadline().filter(|_| !self.is_prompt || ticks::is_at_rest(now))
        {
            if self.ticking == Ticking::Untimed {
                untimed::each_tick(now, &mut |next| visit(Cause::Ticks(1), next))?;
            } else {
                let (mut next, ticks) = (now.clone(), if is_adrift { deadline } else { 1 });
                next.advance(ticks);
                visit(Cause::Ticks(ticks), &next);
            }
        }
        if const { !P::INPUTS.is_empty() } { self.each_change(now, &mut visit) } else { Ok(()) }
    }

    #[inline(always)]
    pub fn each_event(&self, now: &Machine<P>, visit: &mut impl FnMut(Cause<P>, &Machine<P>)) {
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
    }

    /// Whether `next` is adrift.
    #[inline(always)]
    pub fn drifts(
        &self,
        now: &Machine<P>,
        is_adrift: bool,
        cause: Cause<P>,
        next: &Machine<P>,
    ) -> Result<bool, LostTrack> {
        match cause {
            _ if matches!(self.ticking, Ticking::OneByOne | Ticking::Untimed) => Ok(false),
            Cause::Ticks(ticks) => Ok(Some(ticks) < now.next_deadline()),
            _ if is_adrift => Counts::between(now, next).stay_adrift(self.ticking),
            _ => Ok(false),
        }
    }

    pub fn each_change(&self, now: &Machine<P>, visit: &mut dyn FnMut(Cause<P>, &Machine<P>)) -> Result<(), Limit> {
        let (from, mut to, mut number, mut lawful) = (self.stored.read(now), self.stored.first(), 0, 0);
        loop {
            let mut next = now.clone();
            if self.stored.change(&mut next, &from, &to) {
                visit(Cause::Inputs(number), &next);
                lawful += 1;
            }
            if lawful > MOST_STORED_VALUATIONS {
                return Err(Limit::Inputs);
            } else if !self.stored.count_up(&mut to) {
                return Ok(());
            }
            number += 1;
        }
    }

    /// The turns under every valuation of the inputs that are not stored. Those that end alike count once.
    fn each_sensing_turn(&self, now: &Machine<P>, visit: &mut dyn FnMut(Cause<P>, &Machine<P>)) -> Result<(), Limit> {
        let mut seen = FxHashSet::default();
        self.unstored.each_valuation(now, |sensing, valuation, inputs| {
            self.each_turn_under(sensing, valuation, &mut |turn, next| {
                if seen.insert(Arrival::of(&turn, next)) {
                    visit(Cause::Turn(Turn { inputs, ..turn }), next);
                }
            })
        })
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
            Strategy::Step if const { P::HAS_LANES } => self.each_step_of_lanes(now, visit),
            Strategy::Step if P::Selector::IS_RANDOM && picks_at_random(now, Script::ALL_DONE) => {
                self.any_candidate(now, visit)
            }
            Strategy::Step => self.turn(now, None, Script::ALL_DONE, visit).map(drop),
            Strategy::Any | Strategy::AnyFair => self.any_choice(now, visit),
        }
    }

    /// One more lane passes the turn on each time, for as long as a later one then has an action to ask for.
    fn each_step_of_lanes(
        &self,
        now: &Machine<P>,
        visit: &mut impl FnMut(Turn<P>, &mut Machine<P>),
    ) -> Result<(), Limit> {
        let mut script = Script::ALL_DONE;
        loop {
            if P::Selector::IS_RANDOM && picks_at_random(now, script) {
                let drawing = |draw| Script { draw: Some(draw), ..script };
                let made =
                    |draw| drawing(draw).drawing(&mut now.clone(), |next| step(next, &mut Scripted::with(script)));
                return draws(made)
                    .into_iter()
                    .try_for_each(|draw| self.turn(now, None, drawing(draw), visit).map(drop));
            } else if self.turn(now, None, script, visit)? == Passed::No {
                return Ok(());
            }
            script.passes += 1;
        }
    }

    fn any_choice(&self, now: &Machine<P>, visit: &mut impl FnMut(Turn<P>, &mut Machine<P>)) -> Result<(), Limit> {
        let mut result = None;
        now.any_choice(|choice| {
            result = Some(self.turn(now, Some(choice), Script::ALL_DONE, visit).map(drop));
            matches!(result, Some(Err(_)))
        });
        if result.is_none() {
            visit(Turn { choice: None, script: Script::ALL_DONE, goes_on_running: false, inputs: 0 }, &mut now.clone());
        }
        result.unwrap_or(Ok(()))
    }

    fn any_candidate(&self, now: &Machine<P>, visit: &mut impl FnMut(Turn<P>, &mut Machine<P>)) -> Result<(), Limit> {
        let mut result = Ok(());
        let take = |candidate| {
            result = self.turn(now, Some(RawTransition::from(candidate).into()), Script::ALL_DONE, visit).map(drop);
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
        choice: Option<LaneTransition<P>>,
        mut script: Script,
        visit: &mut impl FnMut(Turn<P>, &mut Machine<P>),
    ) -> Result<Passed, Limit> {
        let (outcomes, mut tried, mut actions, mut passed) = (self.outcomes.as_slice(), 0, 0, Passed::No);
        let mut lane = None;
        loop {
            let (mut next, mut host, mut goes_on_running) = (now.clone(), Scripted::with(script), false);
            let moved = match choice {
                Some(choice) => next.take(choice, &mut host),
                None => script.drawing(&mut next, |next| step(next, &mut host)),
            };
            if let Err(stop) = moved {
                goes_on_running = stop == Stop::Waiting && goes_on(now, choice);
                limit_of(stop).map_or(Ok(()), Err)?;
            }
            let mover = if const { P::HAS_LANES } { moved.ok().map(|made| made.lane()) } else { None };
            if tried == 0 {
                (actions, lane) = (host.asked.saturating_sub(script.passes), mover);
            }
            if const { P::HAS_LANES } && choice.is_none() && mover.is_some() && mover != lane {
                passed = Passed::ToAnother;
            } else {
                visit(Turn { choice, script, goes_on_running, inputs: 0 }, &mut next);
            }
            if tried == actions * outcomes.len() {
                return Ok(passed);
            }
            script.answer = Some(Answer { place: tried / outcomes.len(), outcome: outcomes[tried % outcomes.len()] });
            tried += 1;
        }
    }
}

/// Whether an answer of `Running` let another lane move. That turn is left to a script with one more pass.
#[derive(PartialEq, Eq)]
enum Passed {
    No,
    ToAnother,
}

/// Whether a turn that stops as `Waiting` was all about an action that ran already. A step of several lanes is more.
#[inline(always)]
fn goes_on<P: Checkable>(now: &Machine<P>, choice: Option<LaneTransition<P>>) -> bool {
    match choice {
        _ if const { !P::HAS_LANES } => now.running.is_some(),
        Some(choice) => now.running_lanes().any(|lane| lane == choice.lane()),
        None => false,
    }
}
