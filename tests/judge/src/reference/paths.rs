//! What can happen next on the paths of a check, and the moves of dynamic logic.

use dribble_agent_compiler::model::{self, Duration, Step, Strategy};

use super::ground::{Bindings, Reading};
use super::lanes::{Choice, Outcome};
use super::moves::{Instance, Transition};
use super::plan::PlanStep;
use super::{Interpreter, Stop};
use crate::subject::{Answer, HostCall, ScriptedHost};

/// A plan or a goal base has overflowed.
#[derive(Clone, Copy, Debug)]
pub struct Full;

/// What a check's attributes say of its paths.
#[derive(Clone, Copy)]
pub struct Assumptions {
    pub strategy: Strategy,
    pub failures: bool,
    pub running: bool,
    pub prompt: bool,
}

impl Assumptions {
    pub fn of(check: &model::Check) -> Self {
        let running = check.duration == Duration::Running;
        Self { strategy: check.strategy, failures: check.failures, running, prompt: check.prompt }
    }
}

#[derive(Clone, Debug)]
pub struct Successor {
    pub state: Interpreter,
    /// The transition, `event ..`, `input ..`, `advance 1` or `stop ..`.
    pub text: String,
    /// Every path has turns without end. To hear again that an action is running is none.
    pub is_turn: bool,
    /// The host's answers but for `Done`.
    pub answers: Vec<Answer>,
    /// The weakly fair move that it makes, as that prints.
    pub fair: Option<String>,
}

impl Successor {
    fn of_the_world(state: Interpreter, text: String) -> Self {
        Self { state, text, is_turn: false, answers: Vec::new(), fair: None }
    }
}

impl Interpreter {
    pub fn successors(&self, assumed: Assumptions) -> Result<Vec<Successor>, Full> {
        let (context, program) = (self.context(), &self.context().program);
        let choices = if assumed.strategy == Strategy::Step { Vec::new() } else { self.all_moves() };
        let mut all = Vec::new();
        for choice in choices.iter().map(Some).chain(choices.is_empty().then_some(None)) {
            self.after_turn(choice, assumed, &[], &mut all)?;
        }
        if self.next_deadline().is_some() && !(assumed.prompt && self.has_work()) {
            let (mut state, text) = (self.clone(), "advance 1".to_owned());
            state.advance(1);
            all.push(Successor { fair: Some(text.clone()), ..Successor::of_the_world(state, text) });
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

    /// Of `apply`, or else of `step`, under every host whose answers start so.
    fn after_turn(
        &self,
        choice: Option<&Choice>,
        assumed: Assumptions,
        answers: &[Answer],
        all: &mut Vec<Successor>,
    ) -> Result<(), Full> {
        let host = ScriptedHost::answering(answers.iter().copied());
        let outcomes = choice.map_or_else(|| self.stepping(&host), |choice| vec![self.applying(choice, &host)]);
        let mut asked = 0;
        for Outcome { result, state, host } in outcomes.into_iter().filter(|it| it.host.answers.is_empty()) {
            asked = host.calls.iter().filter(|call| matches!(call, HostCall::Perform(_))).count().max(asked);
            let asks_again = match choice {
                Some(choice) => self.focusing(&choice.lane).running.is_some(),
                None => !self.has_lanes() && self.running.is_some(),
            };
            let (text, is_turn) = match result {
                Ok(made) => (self.context().report(&made).with_lane(), true),
                Err(Stop::PlanFull | Stop::GoalsFull) => return Err(Full),
                Err(stop) => (format!("stop {stop}"), !asks_again),
            };
            let fair = choice.filter(|_| is_turn && assumed.strategy == Strategy::AnyFair);
            let fair = fair.map(|choice| self.context().report(choice).with_lane());
            let answers = answers.iter().copied().filter(|&answer| answer != Answer::Done).collect();
            all.push(Successor { state, text, is_turn, answers, fair });
        }
        let others = [assumed.failures.then_some(Answer::Failed), assumed.running.then_some(Answer::Running)];
        for other in others.into_iter().flatten() {
            for done in 0..asked.saturating_sub(answers.len()) {
                self.after_turn(choice, assumed, &[answers, &vec![Answer::Done; done], &[other]].concat(), all)?;
            }
        }
        Ok(())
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

    fn after_choice(&self, transition: &Transition) -> Result<Option<Self>, Full> {
        let Some(choice) = self.offering(transition) else { return Ok(None) };
        let outcome = self.applying(&choice, &ScriptedHost::default());
        outcome.result.map(|_| Some(outcome.state)).map_err(|_| Full)
    }

    /// A check means a rule in the first lane where it applies, and a step in the main lane.
    pub fn offering(&self, transition: &Transition) -> Option<Choice> {
        let is_rule = matches!(transition, Transition::Rule(_));
        self.all_moves().into_iter().find(|it| it.transition == *transition && (is_rule || it.lane == self.lane))
    }
}
