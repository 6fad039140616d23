//! From a path to what happened on it, by running the agent along it.

use super::Checkable;
use super::paths::{Arrival, Cause, Paths, Turn};
use super::script::{Asking, Script, Scripted};
use super::ticks::forget_starts;
use super::world::{Valuation, observe, update};
use crate::call::{Call, Callee};
use crate::counterexample::{Counterexample, Facts, LanePlan, Move};
use crate::space::Path;
use dribble_agent_runtime::private::{AtomLiteral, Lanes, Machine, Symbol, believed_literals};
use dribble_agent_runtime::{Host, Literal, Outcome};

struct Teller<'a, P: Checkable> {
    paths: &'a Paths<P>,
    now: Machine<P>,
    /// That of the inputs that the search does not store, and that the agent here does.
    unstored: Valuation,
    is_adrift: bool,
    /// Those that have passed since the last move told, and have changed nothing so far.
    untold_ticks: u32,
    facts: Facts,
    moves: Vec<Move>,
}

pub(crate) fn tell<P: Checkable>(paths: &Paths<P>, path: &Path) -> Counterexample {
    let now = Paths::<P>::initial(0);
    let (facts, unstored) = (facts(&now), paths.unstored.first());
    let mut teller = Teller { paths, facts, now, unstored, is_adrift: false, untold_ticks: 0, moves: Vec::new() };
    let (start, mut loop_start, mut at_loop_start) = (teller.facts.clone(), None, None);
    if !P::SCHEMA.member.is_empty() {
        teller.make(Method::Become(paths.position));
    }
    for (at, &place) in path.moves.iter().enumerate() {
        if path.loop_start == Some(at) {
            teller.tell_ticks();
            (loop_start, at_loop_start) = (Some(teller.moves.len()), Some(teller.unstored.clone()));
        }
        teller.follow(place);
    }
    teller.tell_ticks();
    at_loop_start.into_iter().for_each(|valuation| teller.sense(valuation));
    Counterexample::new(start, teller.moves, loop_start, teller.facts)
}

impl<P: Checkable> Teller<'_, P> {
    /// Goes to the successor at `place`. An edge past the last repeats the first.
    fn follow(&mut self, place: usize) {
        let (paths, mut stored, mut found, mut count) = (self.paths, self.now.clone(), None, 0);
        if const { !P::INPUTS.is_empty() } {
            paths.unstored.turn(&mut stored, &self.unstored, &paths.unstored.first());
        }
        stored.advance(self.untold_ticks);
        let visit = |cause, next: &Machine<P>| {
            if count == 0 || count == place {
                found = Some((cause, next.clone()));
            }
            count += 1;
        };
        let found = paths.each_next(&stored, self.is_adrift, visit).ok().and(found);
        let (cause, next) = found.expect("the search came this way");
        self.is_adrift = matches!(paths.drifts(&stored, self.is_adrift, cause, &next), Ok(true));
        if let Cause::Ticks(ticks) = cause {
            self.untold_ticks += ticks;
        }
        if !matches!(cause, Cause::Ticks(ticks) if Some(ticks) < stored.next_deadline()) {
            self.tell_ticks();
        }
        match cause {
            Cause::Ticks(_) => {}
            Cause::Event(event) => self.make(Method::Observe { event }),
            Cause::Inputs(number) => self.make(change_of_inputs(paths, &stored, number)),
            Cause::Turn(turn) => {
                let Turn { choice, script, .. } =
                    if const { P::INPUTS.is_empty() } { turn } else { self.prepare(turn, &next) };
                let place = |choice| self.now.choices().position(|it| it == choice).expect("it was offered");
                self.make(Method::Turn { choice: choice.map(place), script });
            }
        }
    }

    /// Changes as few inputs as it can for a turn that leads to `next`, and returns that turn.
    fn prepare(&mut self, mut turn: Turn<P>, next: &Machine<P>) -> Turn<P> {
        let (sensors, wanted) = (&self.paths.unstored, Arrival::of(&turn, next));
        let mut valuation = sensors.nth(turn.inputs);
        for at in 0..valuation.len() {
            let (mut fewer, mut sensing, mut found) = (valuation.clone(), self.now.clone(), None);
            fewer[at] = self.unstored[at];
            sensors.turn(&mut sensing, &self.unstored, &fewer);
            _ = self.paths.each_turn_under(&sensing, &fewer, &mut |turn, next| {
                found = found.or((Arrival::of(&turn, next) == wanted).then_some(turn));
            });
            if let Some(found) = found {
                (valuation, turn) = (fewer, found);
            }
        }
        self.sense(valuation);
        turn
    }

    fn sense(&mut self, valuation: Valuation) {
        if valuation != self.unstored {
            self.make(sensing::<P>(self.paths.unstored.changes(&self.unstored, &valuation)));
            self.unstored = valuation;
        }
    }

    fn tell_ticks(&mut self) {
        if let ticks @ 1.. = std::mem::take(&mut self.untold_ticks) {
            self.make(Method::Advance(ticks));
        }
    }

    fn make(&mut self, method: Method) {
        let call = Call(Callee::Agent(method));
        let (told, after) = (call.make(&mut self.now), facts(&self.now));
        forget_starts(&mut self.now);
        self.moves.push(Move::new(told, self.facts.changes_to(&after), call));
        self.facts = after;
    }
}

/// To the valuation of the stored inputs that has this number.
pub(crate) fn change_of_inputs<P: Checkable>(paths: &Paths<P>, now: &Machine<P>, number: usize) -> Method {
    sensing::<P>(paths.stored.changes(&paths.stored.read(now), &paths.stored.nth(number)))
}

pub(crate) fn sensing<P: Checkable>(literals: Vec<Literal<P::Belief>>) -> Method {
    Method::Update(literals.iter().map(|it| AtomLiteral::new(it.belief().number(), it.is_positive())).collect())
}

pub(crate) fn facts<P: Checkable>(machine: &Machine<P>) -> Facts {
    fn texts(items: impl Iterator<Item: ToString>) -> Vec<String> {
        items.map(|item| item.to_string()).collect()
    }
    let (mut beliefs, mut goals) = (texts(believed_literals(machine.beliefs())), texts(machine.plain_goals()));
    machine.beliefs().sentences(&mut |sentence| beliefs.push(format!("({sentence})")));
    goals.extend(texts(machine.active_goals()));
    let plan = |lane| {
        let name = if lane == 0 { "plan".to_owned() } else { format!("lane {}", P::SCHEMA.lane(lane)) };
        LanePlan { name, steps: texts(machine.steps_of(lane)) }
    };
    Facts { beliefs, goals, plans: (0..P::Lanes::COUNT).map(plan).collect(), deadlock: Vec::new() }
}

#[derive(Clone)]
pub enum Method {
    /// `apply` of the choice at this place among `choices()`, or else `step`.
    Turn {
        choice: Option<usize>,
        script: Script,
    },
    /// Of the event at this place among all.
    Observe {
        event: usize,
    },
    Update(Vec<AtomLiteral>),
    Advance(u32),
    /// A new agent turns into the member at this position.
    Become(usize),
}

impl Method {
    /// What came of it, in print.
    pub(crate) fn call<P: Checkable>(&self, machine: &mut Machine<P>) -> Option<String> {
        match *self {
            Self::Turn { choice, script } => {
                let mut host = Scripted::with(script);
                turn(machine, choice, script.draw, |_| false, &mut |action| host.perform(action))
            }
            Self::Advance(ticks) => {
                machine.advance(ticks);
                Some(format!("advance {ticks}"))
            }
            Self::Observe { event } => P::Event::all()
                .nth(event)
                .filter(|&event| observe(machine, event))
                .map(|event| format!("event {event}")),
            Self::Update(ref literals) if const { !P::INPUTS.is_empty() } => change(machine, literals),
            Self::Update(_) => None,
            Self::Become(position) => {
                *machine = Paths::initial(position);
                Some(format!("as {}", machine.member_name()?))
            }
        }
    }
}

fn change<P: Checkable>(machine: &mut Machine<P>, literals: &[AtomLiteral]) -> Option<String> {
    let literal = |it: &AtomLiteral| Some(Literal::new(P::Belief::from_number(it.atom())?, it.is_positive()));
    let literals = literals.iter().map(literal).collect::<Option<Vec<_>>>()?;
    let texts = literals.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
    update(machine, &literals)
        .then(|| if texts.is_empty() { "inputs stay".to_owned() } else { format!("input {texts}") })
}

/// `is_mail` tells the actions that a mailbox answers, and not the host.
pub(crate) fn turn<P: Checkable>(
    machine: &mut Machine<P>,
    choice: Option<usize>,
    draw: Option<u64>,
    is_mail: fn(P::Action) -> bool,
    perform: &mut dyn FnMut(P::Action) -> Outcome,
) -> Option<String> {
    let choice = if let Some(place) = choice { Some(machine.choices().nth(place)?) } else { None };
    let (mut answers, mut are_all_done) = (Vec::new(), true);
    let moved = Asking(&mut |action| {
        let outcome = perform(action);
        are_all_done &= outcome == Outcome::Done;
        answers.push(match outcome {
            Outcome::Done => action.to_string(),
            Outcome::Running if is_mail(action) => format!("no room to {action}"),
            Outcome::Running => format!("the host is busy with {action}"),
            Outcome::Failed => format!("the host fails {action}"),
        });
        outcome
    })
    .turn(machine, choice, draw);
    let text = match moved {
        Ok(transition) if transition.lane() > 0 => format!("{transition:#}"),
        Ok(transition) => transition.to_string(),
        Err(stop) => format!("stop {stop}"),
    };
    let says_all = moved.is_ok_and(|transition| transition.action().is_some()) && are_all_done;
    Some(if says_all || answers.is_empty() { text } else { format!("{text}: {}", answers.join(", ")) })
}
