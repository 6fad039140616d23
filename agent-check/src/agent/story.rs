//! From a path to what happened on it, by running the agent along it.

use super::paths::{Answer, Arrival, Cause, Paths, Scripted, Turn};
use super::world::{Valuation, update};
use super::{Checkable, Selection};
use crate::counterexample::{Counterexample, Facts, Move};
use crate::space::Path;
use dribble_agent_runtime::private::{AtomLiteral, Machine, Symbol, believed_literals, with_room};
use dribble_agent_runtime::{Host, Literal, Outcome};

struct Teller<'a, P: Checkable> {
    paths: &'a Paths<P>,
    now: Machine<P>,
    /// That of the inputs that the search does not store, and that the agent here does.
    unstored: Valuation,
    facts: Facts,
    moves: Vec<Move>,
}

pub(super) fn tell<P: Checkable>(paths: &Paths<P>, path: &Path) -> Counterexample {
    let now = Machine::<P>::new(Selection::INITIAL);
    let mut teller = Teller { paths, facts: facts(&now), now, unstored: paths.unstored.first(), moves: Vec::new() };
    let (start, mut loop_start, mut at_loop_start) = (teller.facts.clone(), None, None);
    for (at, &place) in path.moves.iter().enumerate() {
        if path.loop_start == Some(at) {
            (loop_start, at_loop_start) = (Some(teller.moves.len()), Some(teller.unstored.clone()));
        }
        teller.follow(place);
    }
    at_loop_start.into_iter().for_each(|valuation| teller.sense(valuation));
    Counterexample::new(start, teller.moves, loop_start, teller.facts)
}

impl<P: Checkable> Teller<'_, P> {
    /// Goes to the successor at `place`.
    fn follow(&mut self, place: usize) {
        let (paths, mut stored, mut found, mut count) = (self.paths, self.now.clone(), None, 0);
        if const { !P::INPUTS.is_empty() } {
            paths.unstored.turn(&mut stored, &self.unstored, &paths.unstored.first());
        }
        let visit = |cause, next: &Machine<P>| {
            found = found.take().or((count == place).then(|| (cause, next.clone())));
            count += 1;
        };
        let (cause, next) = paths.each_next(&stored, visit).ok().and(found).expect("the search came this way");
        match cause {
            Cause::Event(event) => self.make(Method::Observe { event }),
            Cause::Inputs(number) => {
                self.make(sensing::<P>(paths.stored.changes(&paths.stored.read(&stored), &paths.stored.nth(number))))
            }
            Cause::Turn(turn) => {
                let Turn { choice, answer, .. } =
                    if const { P::INPUTS.is_empty() } { turn } else { self.prepare(turn, &next) };
                let place = |choice| self.now.choices().position(|it| it == choice).expect("it was offered");
                self.make(Method::Turn { choice: choice.map(place), answer });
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

    fn make(&mut self, method: Method) {
        let (told, after) = (method.call(&mut self.now), facts(&self.now));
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
    Facts { beliefs, goals, plan: texts(machine.steps()) }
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
        answer: Option<Answer>,
    },
    /// Of the event at this place among all.
    Observe {
        event: usize,
    },
    Update(Vec<AtomLiteral>),
}

/// Notes the actions that the host does.
struct Witness {
    host: Scripted,
    done: Vec<String>,
    other: Option<String>,
}

impl<A: std::fmt::Display> Host<A> for Witness {
    fn perform(&mut self, action: A) -> Outcome {
        let (text, outcome) = (action.to_string(), self.host.perform(action));
        match outcome {
            Outcome::Done => self.done.push(text),
            Outcome::Running => self.other = Some(format!("the host is busy with {text}")),
            Outcome::Failed => self.other = Some(format!("the host fails {text}")),
        }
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
            Self::Turn { choice, answer } => turn(machine, choice, answer),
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

fn turn<P: Checkable>(machine: &mut Machine<P>, choice: Option<usize>, answer: Option<Answer>) -> Option<String> {
    let mut host = Witness { host: Scripted::with(answer), done: Vec::new(), other: None };
    let moved = match choice {
        Some(place) => {
            let choice = machine.choices().nth(place)?;
            machine.apply(choice, &mut host)
        }
        None => machine.step(&mut host),
    };
    let text = moved.map_or_else(|stop| format!("stop {stop}"), |transition| transition.to_string());
    if moved.is_ok_and(|transition| transition.action().is_some()) && host.other.is_none() {
        host.done.clear();
    }
    host.done.extend(host.other);
    Some(if host.done.is_empty() { text } else { format!("{text}: {}", host.done.join(", ")) })
}
