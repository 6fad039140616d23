//! A move of a counterexample, as made on a real agent.

use super::Checkable;
use super::paths::Paths;
use super::script::{Asking, Script, Scripted};
use super::world::{observe, update};
use dribble_agent_runtime::private::{AtomLiteral, Machine, Symbol};
use dribble_agent_runtime::{Host, Literal, Outcome};

#[derive(Clone)]
pub enum AgentCall {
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

impl AgentCall {
    /// The change of the stored inputs to the valuation that has this number.
    pub(crate) fn change_of_inputs<P: Checkable>(paths: &Paths<P>, now: &Machine<P>, number: usize) -> Self {
        Self::update::<P>(&paths.stored.changes(&paths.stored.read(now), &paths.stored.nth(number)))
    }

    pub(crate) fn update<P: Checkable>(literals: &[Literal<P::Belief>]) -> Self {
        Self::Update(literals.iter().map(|it| AtomLiteral::new(it.belief().number(), it.is_positive())).collect())
    }

    pub(crate) fn is_event(&self) -> bool {
        !matches!(self, Self::Turn { .. })
    }

    /// What came of it, in print.
    pub(crate) fn make<P: Checkable>(&self, machine: &mut Machine<P>) -> Option<String> {
        match *self {
            Self::Turn { choice, script } => {
                let mut host = Scripted::with(script);
                make_turn(machine, choice, script.draw, |_| false, &mut |action| host.perform(action))
            }
            Self::Advance(ticks) => {
                machine.advance(ticks);
                Some(format!("advance {ticks}"))
            }
            Self::Observe { event } => P::Event::all()
                .nth(event)
                .filter(|&event| observe(machine, event))
                .map(|event| format!("event {event}")),
            Self::Update(ref literals) if const { !P::INPUTS.is_empty() } => make_update(machine, literals),
            Self::Update(_) => None,
            Self::Become(position) => {
                *machine = Paths::initial(position);
                Some(format!("as {}", machine.member_name()?))
            }
        }
    }
}

fn make_update<P: Checkable>(machine: &mut Machine<P>, literals: &[AtomLiteral]) -> Option<String> {
    let literal = |it: &AtomLiteral| Some(Literal::new(P::Belief::from_number(it.atom())?, it.is_positive()));
    let literals = literals.iter().map(literal).collect::<Option<Vec<_>>>()?;
    let texts = literals.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
    update(machine, &literals)
        .then(|| if texts.is_empty() { "inputs stay".to_owned() } else { format!("input {texts}") })
}

/// `is_mail` tells the actions that a mailbox answers, and not the host.
pub(crate) fn make_turn<P: Checkable>(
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
