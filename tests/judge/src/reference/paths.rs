//! What can happen next on the paths of a check, and the moves of dynamic logic.

use dribble_agent_compiler::model::{self, Duration, Step, Strategy};

use super::ground::{Bindings, Reading};
use super::moves::{Instance, Transition, Turn};
use super::plan::PlanStep;
use super::{Interpreter, Stop};
use crate::subject::{Answer, ScriptedHost};

/// A plan or a goal base has overflowed.
#[derive(Clone, Copy, Debug)]
pub struct Full;

/// What a check's attributes say of its paths.
#[derive(Clone, Copy)]
pub struct Assumptions {
    pub strategy: Strategy,
    pub failures: bool,
    pub running: bool,
}

impl Assumptions {
    pub fn of(check: &model::Check) -> Self {
        Self { strategy: check.strategy, failures: check.failures, running: check.duration == Duration::Running }
    }
}

#[derive(Clone, Debug)]
pub struct Successor {
    pub state: Interpreter,
    /// The transition, `event ..`, `input ..` or `stop ..`.
    pub text: String,
    /// Every path has turns without end. To hear again that an action is running is none.
    pub is_turn: bool,
    /// The host's last answer.
    pub answer: Answer,
    /// The weakly fair move that it makes, as that prints.
    pub fair: Option<String>,
}

impl Successor {
    fn of_the_world(state: Interpreter, text: String) -> Self {
        Self { state, text, is_turn: false, answer: Answer::Done, fair: None }
    }
}

impl Interpreter {
    pub fn successors(&self, assumed: Assumptions) -> Result<Vec<Successor>, Full> {
        let (context, program) = (self.context(), &self.context().program);
        let turns = match assumed.strategy {
            Strategy::Step => self.turns(),
            _ => self.moves().into_iter().map(|choice| Turn { choice, candidate: None }).collect(),
        };
        let rest = || Successor::of_the_world(self.clone(), format!("stop {}", self.rest()));
        let mut all = Vec::from_iter(turns.is_empty().then(|| Successor { is_turn: true, ..rest() }));
        let others = [assumed.failures.then_some(Answer::Failed), assumed.running.then_some(Answer::Running)];
        for turn in &turns {
            all.extend(self.after_turn(turn, assumed, &[])?);
            for last in others.into_iter().flatten() {
                // The host does so many actions and answers otherwise to the next, until the turn has no next one.
                let mut answers = vec![last];
                while let Some(successor) = self.after_turn(turn, assumed, &answers)? {
                    all.push(successor);
                    answers.insert(0, Answer::Done);
                }
            }
        }
        for event in program.events.values() {
            for bindings in Bindings::default().extensions(program, &event.parameters) {
                let values = bindings.values(&event.parameters);
                let Some(state) = self.observing(event, &values) else { continue };
                let text = format!("event {}", context.item_text(&event.item, &event.parameters, &values));
                all.push(Successor { fair: event.fair.then(|| text.clone()), ..Successor::of_the_world(state, text) });
            }
        }
        for (state, news) in self.after_inputs() {
            let news = Vec::from_iter(news.iter().map(|literal| context.literal_text(literal))).join(", ");
            let text = if news.is_empty() { "inputs stay".to_owned() } else { format!("input {news}") };
            all.push(Successor::of_the_world(state, text));
        }
        Ok(all)
    }

    /// `None` if the turn does not need all the answers.
    fn after_turn(&self, turn: &Turn, assumed: Assumptions, answers: &[Answer]) -> Result<Option<Successor>, Full> {
        let (mut state, mut host) = (self.clone(), ScriptedHost::answering(answers.iter().copied()));
        let (text, is_turn) = match state.take_turn(turn, &mut host) {
            Ok(made) => (self.context().report(&made).text, true),
            Err(Stop::Waiting) => ("stop waiting".to_owned(), self.running.is_none()),
            Err(_) => return Err(Full),
        };
        let is_fair = is_turn && assumed.strategy == Strategy::AnyFair;
        let fair = is_fair.then(|| self.context().report(&turn.choice).text);
        let answer = answers.last().copied().unwrap_or(Answer::Done);
        Ok(host.answers.is_empty().then_some(Successor { state, text, is_turn, answer, fair }))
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
            model::MetaAction::Uncommit(steps) if self.is_committed_to(steps, bindings) => {
                next.running = None;
                next.drop_plan();
            }
            model::MetaAction::Uncommit(_) => return Ok(None),
            model::MetaAction::Bare(it) => match self.doing(&step(it)) {
                Some(after) => next = after,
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
