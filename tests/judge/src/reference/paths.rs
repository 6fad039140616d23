//! What can happen next on the paths of a check, and the moves of dynamic logic.

use dribble_agent_compiler::model::{self, Step, Strategy};

use super::ground::{Bindings, Reading};
use super::moves::{Instance, Transition, Turn};
use super::plan::PlanStep;
use super::{Interpreter, Stop};
use crate::subject::{Answer, ScriptedHost};

/// A plan or a goal base has overflowed.
#[derive(Clone, Copy, Debug)]
pub struct Full;

#[derive(Clone, Debug)]
pub struct Successor {
    pub state: Interpreter,
    /// The transition, `event ..` or `stop ..`.
    pub text: String,
    pub is_event: bool,
    pub host_failed: bool,
    /// The weakly fair move that it makes, as that prints.
    pub fair: Option<String>,
}

impl Interpreter {
    pub fn successors(&self, strategy: Strategy, failures: bool) -> Result<Vec<Successor>, Full> {
        let turns = match strategy {
            Strategy::Step => self.turns(),
            _ => self.moves().into_iter().map(|choice| Turn { choice, candidate: None }).collect(),
        };
        let plain = |state, text| Successor { state, text, is_event: false, host_failed: false, fair: None };
        let mut all = Vec::from_iter(turns.is_empty().then(|| plain(self.clone(), format!("stop {}", self.rest()))));
        for turn in &turns {
            let fair = (strategy == Strategy::AnyFair).then(|| self.context().report(&turn.choice).text);
            // The host does so many actions and fails the next, until the turn has no next one.
            for done in 0.. {
                let answers = std::iter::repeat_n(Answer::Done, done).chain([Answer::Failed]);
                let (mut state, mut host) = (self.clone(), ScriptedHost::answering(answers.filter(|_| failures)));
                let made = state.take_turn(turn, &mut host).map_err(|_| Full)?;
                let host_failed = failures && host.answers.is_empty();
                let text = self.context().report(&made).text;
                all.push(Successor { host_failed, fair: fair.clone(), ..plain(state, text) });
                if !host_failed {
                    break;
                }
            }
        }
        for event in self.program().events.values() {
            for bindings in Bindings::default().extensions(self.program(), &event.parameters) {
                let values = bindings.values(&event.parameters);
                let Some(mind) = self.mind.performing(event, &values) else { continue };
                let text = format!("event {}", self.context().item_text(&event.item, &event.parameters, &values));
                let fair = event.fair.then(|| text.clone());
                all.push(Successor { is_event: true, fair, ..plain(Self { mind, ..self.clone() }, text) });
            }
        }
        Ok(all)
    }

    pub fn is_committed_to(&self, steps: &'static [Step], bindings: &Bindings) -> bool {
        self.plan == PlanStep::all(self.program(), steps, bindings)
    }

    /// The thesis's function r; `None` for its error state.
    pub fn after(&self, made: &'static model::MetaAction, bindings: &Bindings) -> Result<Option<Self>, Full> {
        let step = |step| PlanStep::new(self.program(), step, bindings);
        let mut next = self.clone();
        match made {
            model::MetaAction::Apply(it) => {
                let instance = Instance { rule: it.rule, values: bindings.evaluate_all(&it.values) };
                return self.after_choice(&Transition::Rule(instance));
            }
            model::MetaAction::Execute(it) => return self.after_choice(&Transition::Execute(step(it))),
            model::MetaAction::Commit(steps) => match PlanStep::fitting(self.program(), steps, bindings) {
                Some(plan) if self.plan.is_empty() => next.plan = plan,
                _ => return Ok(None),
            },
            model::MetaAction::Uncommit(steps) if self.is_committed_to(steps, bindings) => next.drop_plan(),
            model::MetaAction::Uncommit(_) => return Ok(None),
            model::MetaAction::Bare(it) => match self.mind.doing(&step(it)) {
                Some(mind) => next.mind = mind,
                None => return Ok(None),
            },
        }
        if next.mind.fits() && next.plan.len() <= next.plan_capacity { Ok(Some(next)) } else { Err(Full) }
    }

    fn after_choice(&self, choice: &Transition) -> Result<Option<Self>, Full> {
        if !self.moves().contains(choice) {
            return Ok(None);
        }
        let mut next = self.clone();
        next.take(choice, &mut ScriptedHost::default()).map_err(|_| Full)?;
        Ok(Some(next))
    }

    /// Whether `step` would stop so.
    pub fn stops(&self, stop: Stop) -> bool {
        self.turns().is_empty() && self.rest() == stop
    }
}
