//! From a path to what happened on it, by running the agent along it.

use super::paths::{Cause, Failing, Paths};
use super::{Checkable, Selection};
use crate::counterexample::{Counterexample, Facts, Move};
use crate::space::Path;
use dribble_agent_runtime::private::{Machine, Symbol, believed_literals};
use dribble_agent_runtime::{Host, Outcome};

pub(super) fn tell<P: Checkable>(paths: &Paths<P>, path: &Path) -> Counterexample {
    let mut now = Machine::<P>::new(Selection::INITIAL);
    let start = facts(&now);
    let (mut before, mut moves) = (start.clone(), Vec::new());
    for &place in &path.moves {
        let mut causes = Vec::new();
        paths.each_next(&now, |cause, _| causes.push(cause)).expect("the search came this way");
        let call = Call(match causes[place] {
            Cause::Turn { choice: None, failing } => Method::Step { failing },
            Cause::Turn { choice: Some(choice), failing } => {
                Method::Apply { choice: now.choices().position(|it| it == choice).expect("it was offered"), failing }
            }
            Cause::Event(event) => Method::Observe { event },
        });
        let told = call.make(&mut now);
        let after = facts(&now);
        moves.push(Move::new(told, before.changes_to(&after), call));
        before = after;
    }
    Counterexample::new(start, moves, path.loop_start, before)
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
#[derive(Clone, Copy)]
pub struct Call(Method);

/// What came of a call, in print.
pub struct Told(pub(crate) String);

/// `failing` is the place of the action that the host fails, `choice` a place among `choices()`, and `event` one among
/// all events.
#[derive(Clone, Copy)]
enum Method {
    Step { failing: Option<usize> },
    Apply { choice: usize, failing: Option<usize> },
    Observe { event: usize },
}

/// Notes the actions that the host does.
struct Witness {
    host: Failing,
    done: Vec<String>,
    failed: Option<String>,
}

impl<A: ToString> Host<A> for Witness {
    fn perform(&mut self, action: A) -> Outcome {
        let (text, outcome) = (action.to_string(), self.host.perform(action));
        match outcome {
            Outcome::Done => self.done.push(text),
            _ => self.failed = Some(text),
        }
        outcome
    }
}

impl Call {
    pub(crate) fn is_event(self) -> bool {
        matches!(self.0, Method::Observe { .. })
    }

    /// Makes the call.
    pub fn make<P: Checkable>(self, machine: &mut Machine<P>) -> Told {
        let told = match self.0 {
            Method::Step { failing } => Some(turn(machine, None, failing)),
            Method::Apply { choice, failing } => {
                let choice = machine.choices().nth(choice);
                choice.map(|choice| turn(machine, Some(choice), failing))
            }
            Method::Observe { event } => P::Event::all()
                .nth(event)
                .filter(|&event| machine.mind.observe(event).is_ok())
                .map(|event| format!("event {event}")),
        };
        Told(told.unwrap_or_else(|| "nothing".to_owned()))
    }
}

fn turn<P: Checkable>(
    machine: &mut Machine<P>,
    choice: Option<dribble_agent_runtime::private::RawTransition<P>>,
    failing: Option<usize>,
) -> String {
    let mut host = Witness { host: Failing::at(failing), done: Vec::new(), failed: None };
    let moved = match choice {
        Some(choice) => machine.apply(choice, &mut host),
        None => machine.step(&mut host),
    };
    let transition = match moved {
        Ok(transition) => transition,
        Err(stop) => return format!("stop {stop}"),
    };
    let mut notes = Vec::new();
    if transition.action().is_none() || host.failed.is_some() {
        notes.extend(host.done);
    }
    notes.extend(host.failed.map(|action| format!("the host fails {action}")));
    if notes.is_empty() { transition.to_string() } else { format!("{transition}: {}", notes.join(", ")) }
}
