//! The program of an `agent` item as an [`Actor`].

use super::actor::{Actor, Arrival, Duty, Found, Kinds, Letter, Move, Packed, Portrait, Post};
use super::call::Act;
use super::moment::Question;
use crate::Limit;
use crate::agent::script::{Asking, draws, has_drawn};
use crate::agent::{AgentCall, Cause, Check, Checkable, Counts, Paths, Strategy, Ticking, limit_of};
use crate::agent::{packing, ticks, untimed, world};
use crate::bits::{Unpacker, pack_into};
use crate::temporal::Interner;
use dribble_agent_runtime::private::{
    Addressed, Cast, LaneTransition, Lanes, Machine, MessageOf, Plan, Queue, Role, Symbol,
};
use dribble_agent_runtime::{Outcome, Stop};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

/// With more messages, it is not worth asking whether a step commutes with all of them.
const MOST_TRIED_MESSAGES: usize = 1024;

/// The messages to each `agent` item, by its first member.
pub struct Letters<C: Cast>(Mutex<FxHashMap<usize, Interner<C::Message>>>);

impl<C: Cast> Default for Letters<C> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<C: Cast> Letters<C> {
    fn of(&self, message: C::Message) -> Letter {
        let (mut all, message) = (self.0.lock().unwrap_or_else(PoisonError::into_inner), message.to_all());
        all.entry(message.receiver_numbers().start).or_default().intern(message) + 1
    }

    fn message(&self, first_member: usize, letter: Letter) -> C::Message {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner)[&first_member].get(letter - 1)
    }
}

pub struct Brief<'a, C: Cast> {
    pub check: &'a Check,
    pub number: usize,
    pub ticking: Ticking,
    pub letters: &'a Letters<C>,
}

impl<C: Cast> Clone for Brief<'_, C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C: Cast> Copy for Brief<'_, C> {}

pub(super) struct Acting<'a, P: Role + Checkable> {
    paths: Paths<P>,
    messages: Vec<P::Event>,
    questions: Vec<Option<Question>>,
    letters: &'a Letters<P::Cast>,
    /// Fairness tells events and choices by how they print.
    duties: Mutex<Interner<String>>,
}

/// How a turn is to go. Past its `answers`, every action is done and every message fits.
#[derive(Clone, Default)]
struct Course {
    answers: Vec<Outcome>,
    draw: Option<u64>,
}

/// A turn that has been made.
struct Turn<P: Role + Checkable> {
    next: Machine<P>,
    made: Result<LaneTransition<P>, Stop>,
    asked: Vec<Asked<P>>,
}

struct Asked<P: Role> {
    message: Option<MessageOf<P>>,
    answer: Outcome,
}

impl<'a, P: Role + Checkable> Acting<'a, P> {
    pub fn new(Brief { check, number, ticking, letters }: Brief<'a, P::Cast>) -> Result<Self, Limit> {
        let mut paths = Paths::<P>::new(check, P::OWN_CHECKS + number)?;
        let messages = paths.events.extract_if(.., |event| P::message_of(0, *event).is_some()).collect();
        let questions = P::QUESTIONS.iter().map(|it| it.check.is_none_or(|own| own == number).then_some(*it));
        paths.ticking = ticking;
        Ok(Self { paths, messages, questions: questions.collect(), letters, duties: Mutex::default() })
    }

    fn unpacked(state: &[u64]) -> Machine<P> {
        packing::unpack(&mut Unpacker::new(state))
    }

    fn packed(&self, machine: &Machine<P>) -> Packed {
        let is_untimed = const { Machine::<P>::HAS_TIME } && self.paths.ticking == Ticking::Untimed;
        let (abstracted, mut words) = (is_untimed.then(|| untimed::abstracted(machine)), Vec::new());
        pack_into(&mut words, |packer| packing::pack(abstracted.as_ref().unwrap_or(machine), packer));
        words
    }

    fn arrival(&self, now: &Machine<P>, next: &Machine<P>) -> Arrival<Packed> {
        let counts = if const { Machine::<P>::HAS_TIME } { Counts::between(now, next) } else { Counts::default() };
        Arrival { to: self.packed(next), counts }
    }

    fn duty(&self, text: String) -> Duty {
        Duty::named(self.duties.lock().unwrap_or_else(PoisonError::into_inner).intern(text))
    }

    fn turn(now: &Machine<P>, choice: Option<LaneTransition<P>>, course: &Course) -> Turn<P> {
        let (mut next, mut asked) = (now.clone(), Vec::<Asked<P>>::new());
        let made = Asking(&mut |action| {
            let answer = course.answers.get(asked.len()).copied().unwrap_or(Outcome::Done);
            asked.push(Asked { message: P::sent(action), answer });
            answer
        })
        .turn(&mut next, choice, course.draw);
        Turn { next, made, asked }
    }

    /// Depth first through the answers that it can get, and the numbers that it can draw.
    fn each_course(
        &self,
        now: &Machine<P>,
        choice: Option<LaneTransition<P>>,
        visit: &mut dyn FnMut(Turn<P>, Option<u64>),
    ) -> Result<(), Limit> {
        let mut waiting = vec![Course::default()];
        while let Some(course) = waiting.pop() {
            let turn = Self::turn(now, choice, &course);
            if has_drawn(now, &turn.next) {
                let drawing = |draw| Course { draw: Some(draw), ..course.clone() };
                waiting
                    .extend(draws(|draw| Self::turn(now, choice, &drawing(draw)).made).into_iter().rev().map(drawing));
                continue;
            }
            turn.made.err().and_then(limit_of).map_or(Ok(()), Err)?;
            for (place, asked) in turn.asked.iter().enumerate().skip(course.answers.len()) {
                let others = if asked.message.is_some() { &[Outcome::Running][..] } else { &self.paths.outcomes };
                let before = turn.asked[..place].iter().map(|it| it.answer);
                waiting.extend(
                    others.iter().map(|&it| Course { answers: before.clone().chain([it]).collect(), ..course }),
                );
            }
            visit(turn, course.draw);
        }
        Ok(())
    }

    /// Adds the steps from `sensing`, which is `now` under a valuation of the inputs that are not stored.
    fn steps(&self, now: &Machine<P>, sensing: &Machine<P>, inputs: usize, steps: &mut Steps) -> Result<(), Limit> {
        let choices: Vec<_> =
            if self.paths.strategy == Strategy::Step { Vec::new() } else { sensing.choices().collect() };
        let (sensors, alone) = (&self.paths.unstored, choices.is_empty().then_some(None));
        let back = sensors.changes(&sensors.nth(inputs), &sensors.first());
        for place in (0..choices.len()).map(Some).chain(alone) {
            let choice = place.map(|place| choices[place]);
            self.each_course(sensing, choice, &mut |Turn { mut next, made, asked }, draw| {
                world::update(&mut next, &back);
                let waits_for_room = asked.last().is_some_and(|it| it.message.is_some());
                // That a `send` is running changes nothing for an agent with one plan.
                let next = if made.is_err() && waits_for_room && !P::HAS_LANES { now } else { &next };
                let arrival = self.arrival(now, next);
                let stays = made.is_err() && arrival.to == steps.from;
                let answers: Vec<_> = asked.iter().filter(|it| it.message.is_none()).map(|it| it.answer).collect();
                // To hold the inputs so that a member cannot move is fair. To let an action run for ever is not.
                if stays && (sensors.is_empty() || !answers.is_empty()) {
                    return;
                }
                let post = |it: &Asked<P>| {
                    let (message, fits) = (it.message?, it.answer == Outcome::Done);
                    Some(Post { receivers: message.receiver_numbers(), letter: self.letters.of(message), fits })
                };
                let posts: Box<[_]> = asked.iter().filter_map(post).collect();
                let own = choice.filter(|_| self.paths.strategy == Strategy::AnyFair);
                steps.any_moves |= !stays;
                for duty in [Duty::STEP].into_iter().chain(own.map(|it| self.duty(format!("{it:#}")))) {
                    let made = Move { duty: Some(duty), posts: posts.clone(), arrival: arrival.clone() };
                    if sensors.is_empty() || steps.seen.insert(made.clone()) {
                        let act = Act::Turn { choice: place, answers: answers.clone(), draw };
                        steps.found.push(Found { made, act, inputs: Some(inputs) });
                    }
                }
            })?;
        }
        Ok(())
    }

    fn answers(&self, machine: &Machine<P>) -> Box<[u64]> {
        let (mut words, mut values) = (Vec::new(), Vec::new());
        pack_into(&mut words, |packer| {
            for (number, question) in self.questions.iter().enumerate() {
                question.iter().for_each(|question| {
                    question.each_instance(&mut values, &mut |values| {
                        packer.put(P::answers(machine, number, values).into(), 1)
                    });
                });
            }
        });
        words.into()
    }
}

fn kinds_of(messages: impl Iterator<Item: Addressed>) -> Kinds {
    messages.fold(0, |kinds, message| kinds | 1 << message.to_all().split().symbol.min(63))
}

struct Steps<'a> {
    from: &'a [u64],
    found: Vec<Found>,
    any_moves: bool,
    /// Many valuations of the inputs lead to the same move, which counts once.
    seen: FxHashSet<Move<Packed>>,
}

impl<P: Role + Checkable> Actor for Acting<'_, P> {
    fn members(&self) -> Range<usize> {
        P::MEMBERS
    }

    fn mailbox(&self) -> usize {
        P::Mailbox::CAPACITY
    }

    fn kinds(&self) -> Kinds {
        kinds_of(self.messages.iter().filter_map(|&event| P::message_of(0, event)))
    }

    fn questions(&self) -> Vec<Option<Question>> {
        self.questions.clone()
    }

    fn has_world(&self) -> bool {
        !(self.paths.events.is_empty() && self.paths.stored.is_empty() && self.paths.unstored.is_empty())
    }

    fn initial(&self, position: usize) -> Packed {
        self.packed(&Paths::<P>::initial(position))
    }

    fn portrait(&self, state: &[u64]) -> Portrait {
        let now = Self::unpacked(state);
        let is_sending = |lane| now.plan_of(lane).get(0).and_then(P::action).and_then(P::sent).is_some();
        let mut transients: Vec<_> = now.running_lanes().filter(|&lane| P::HAS_LANES && !is_sending(lane)).collect();
        if const { Machine::<P>::HAS_TIME } && self.paths.ticking == Ticking::Untimed && !self.paths.is_prompt {
            transients.extend(untimed::aged(&now).map(|count| P::Lanes::COUNT + count));
        }
        let planned = (0..P::Lanes::COUNT).flat_map(|lane| now.steps_of(lane)).filter_map(|step| P::action(step.0));
        let recurring = P::RECURRING_SENDS.iter().filter_map(|&symbol| P::Action::at_rank(symbol, 0));
        let only_sends = &mut |action| if P::sent(action).is_some() { Outcome::Done } else { Outcome::Running };
        Portrait {
            answers: self.answers(&now),
            stop: Self::turn(&now, None, &Course::default()).made.err(),
            deadline: now.next_deadline(),
            is_at_rest: self.paths.is_prompt && ticks::rests(&now, |next| Asking(only_sends).turn(next, None, None)),
            sends_blindly: P::SENDS_BLINDLY && is_sending(0),
            may_send: kinds_of(planned.chain(recurring).filter_map(P::sent)),
            transients: transients.into_iter().map(|transient| transient as u32).collect(),
        }
    }

    fn moves(&self, state: &[u64]) -> Result<Vec<Found>, Limit> {
        let (now, paths) = (Self::unpacked(state), &self.paths);
        let mut steps = Steps { from: state, found: Vec::new(), any_moves: false, seen: FxHashSet::default() };
        paths.unstored.each_valuation(&now, |sensing, _, inputs| self.steps(&now, sensing, inputs, &mut steps))?;
        let mut found = if steps.any_moves { steps.found } else { Vec::new() };
        let mut visit = |cause, next: &Machine<P>| {
            let (duty, call) = match cause {
                Cause::Event(place) => {
                    let event = paths.events[place];
                    let number = P::Event::all().position(|it| it == event).unwrap_or(0);
                    (
                        P::is_fair(event).then(|| self.duty(format!("event {event}"))),
                        AgentCall::Observe { event: number },
                    )
                }
                Cause::Inputs(number) => (None, AgentCall::change_of_inputs(paths, &now, number)),
                Cause::Turn(_) | Cause::Ticks(_) => return,
            };
            let arrival = self.arrival(&now, next);
            if duty.is_some() || arrival.to != state || arrival.counts.starts {
                found.push(Found {
                    made: Move { duty, posts: Box::default(), arrival },
                    act: Act::World(call),
                    inputs: None,
                });
            }
        };
        paths.each_event(&now, &mut visit);
        if const { !P::INPUTS.is_empty() } {
            paths.each_change(&now, &mut visit)?;
        }
        Ok(found)
    }

    fn receive(&self, state: &[u64], letter: Letter) -> Arrival<Packed> {
        let now = Self::unpacked(state);
        let mut next = now.clone();
        P::event_of(self.letters.message(P::MEMBERS.start, letter)).map(|event| world::observe(&mut next, event));
        self.arrival(&now, &next)
    }

    fn after_each_message(&self, state: &[u64], kinds: Kinds) -> Option<Vec<Packed>> {
        let now = Self::unpacked(state);
        let after = |&event| {
            let mut next = now.clone();
            if world::observe(&mut next, event) { self.packed(&next) } else { state.to_vec() }
        };
        let messages =
            self.messages.iter().filter(|&&event| kinds_of(P::message_of(0, event).into_iter()) & kinds != 0);
        (self.messages.len() <= MOST_TRIED_MESSAGES).then(|| messages.map(after).collect())
    }

    fn advance(&self, state: &[u64], ticks: u32) -> Packed {
        let mut next = Self::unpacked(state);
        next.advance(ticks);
        self.packed(&next)
    }

    fn after_any_tick(&self, state: &[u64]) -> Result<Vec<Packed>, Limit> {
        let (now, mut after) = (Self::unpacked(state), Vec::new());
        if const { Machine::<P>::HAS_TIME } {
            after.extend(untimed::is_all_aged(&now).then(|| state.to_vec()));
            untimed::each_tick(&now, &mut |next| after.push(self.packed(next)))?;
        }
        Ok(after)
    }

    fn sensing(&self, from: usize, to: usize) -> AgentCall {
        let sensors = &self.paths.unstored;
        AgentCall::update::<P>(&sensors.changes(&sensors.nth(from), &sensors.nth(to)))
    }
}
