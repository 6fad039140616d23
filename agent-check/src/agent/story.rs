//! From a path to what happened on it, by running the agent along it.

use super::paths::{Arrival, Cause, Paths, Turn};
use super::script::{Script, Scripted};
use super::ticks::forget_starts;
use super::world::{Valuation, update};
use super::{Checkable, Selection};
use crate::counterexample::{Counterexample, Facts, LanePlan, Move};
use crate::space::Path;
use dribble_agent_runtime::private::{AtomLiteral, Lanes, Machine, Symbol, believed_literals, with_room};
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

pub(super) fn tell<P: Checkable>(paths: &Paths<P>, path: &Path) -> Counterexample {
    let now = Machine::<P>::new(Selection::INITIAL);
    let (facts, unstored) = (facts(&now), paths.unstored.first());
    let mut teller = Teller { paths, facts, now, unstored, is_adrift: false, untold_ticks: 0, moves: Vec::new() };
    let (start, mut loop_start, mut at_loop_start) = (teller.facts.clone(), None, None);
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
            Cause::Inputs(number) => {
                self.make(sensing::<P>(paths.stored.changes(&paths.stored.read(&stored), &paths.stored.nth(number))))
            }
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
        let (told, after) = (method.call(&mut self.now), facts(&self.now));
        forget_starts(&mut self.now);
        self.moves.push(Move::new(told, self.facts.changes_to(&after), Call(method)));
        self.facts = after;
    }
}

fn sensing<P: Checkable>(literals: Vec<Literal<P::Belief>>) -> Method {
    Method::Update(literals.iter().map(|it| AtomLiteral::new(it.belief().number(), it.is_positive())).collect())
}

fn facts<P: Checkable>(machine: &Machine<P>) -> Facts {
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
    Facts { beliefs, goals, plans: (0..P::Lanes::COUNT).map(plan).collect() }
}

/// A move, as the call that a user's program would make.
#[derive(Clone)]
pub struct Call(Method);

/// What came of a call, in print.
pub struct Told(pub(crate) String);

#[derive(Clone)]
enum Method {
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
}

/// Notes the actions that the host does.
struct Witness {
    host: Scripted,
    answers: Vec<String>,
    are_all_done: bool,
}

impl<A: std::fmt::Display> Host<A> for Witness {
    fn perform(&mut self, action: A) -> Outcome {
        let (text, outcome) = (action.to_string(), self.host.perform(action));
        self.are_all_done &= outcome == Outcome::Done;
        self.answers.push(match outcome {
            Outcome::Done => text,
            Outcome::Running => format!("the host is busy with {text}"),
            Outcome::Failed => format!("the host fails {text}"),
        });
        outcome
    }
}

impl Call {
    pub(crate) fn is_event(&self) -> bool {
        !matches!(self.0, Method::Turn { .. })
    }

    /// Makes the call.
    pub fn make<P: Checkable>(&self, machine: &mut Machine<P>) -> Told {
        with_room::<Machine<P>, _>(|| self.0.call(machine))
    }
}

impl Method {
    fn call<P: Checkable>(&self, machine: &mut Machine<P>) -> Told {
        let told = match *self {
            Self::Turn { choice, script } => turn(machine, choice, script),
            Self::Advance(ticks) => {
                machine.advance(ticks);
                Some(format!("advance {ticks}"))
            }
            Self::Observe { event } => P::Event::all()
                .nth(event)
                .filter(|&event| machine.mind.observe(event).is_ok())
                .map(|event| format!("event {event}")),
            Self::Update(ref literals) if const { !P::INPUTS.is_empty() } => change(machine, literals),
            Self::Update(_) => None,
        };
        Told(told.unwrap_or_else(|| "nothing".to_owned()))
    }
}

fn change<P: Checkable>(machine: &mut Machine<P>, literals: &[AtomLiteral]) -> Option<String> {
    let literal = |it: &AtomLiteral| Some(Literal::new(P::Belief::from_number(it.atom())?, it.is_positive()));
    let literals = literals.iter().map(literal).collect::<Option<Vec<_>>>()?;
    let texts = literals.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
    update(machine, &literals)
        .then(|| if texts.is_empty() { "inputs stay".to_owned() } else { format!("input {texts}") })
}

fn turn<P: Checkable>(machine: &mut Machine<P>, choice: Option<usize>, script: Script) -> Option<String> {
    let mut host = Witness { host: Scripted::with(script), answers: Vec::new(), are_all_done: true };
    let moved = match choice {
        Some(place) => {
            let choice = machine.choices().nth(place)?;
            machine.apply(choice, &mut host)
        }
        None => script.drawing(machine, |machine| machine.step(&mut host)),
    };
    let text = match moved {
        Ok(transition) if transition.lane() > 0 => format!("{transition:#}"),
        Ok(transition) => transition.to_string(),
        Err(stop) => format!("stop {stop}"),
    };
    let says_all = moved.is_ok_and(|transition| transition.action().is_some()) && host.are_all_done;
    Some(if says_all || host.answers.is_empty() { text } else { format!("{text}: {}", host.answers.join(", ")) })
}
