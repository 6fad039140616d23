//! What is done at once: a step as in a `do`, and an event.

use dribble_agent_compiler::model::{Action, StepKind, Value};

use super::Interpreter;
use super::effects::Change;
use super::ground::{Bindings, Reading, within_domains};
use super::mind::Mind;
use super::plan::PlanStep;
use super::typed::Goal;

impl Interpreter {
    #[must_use]
    pub fn with_mind(&self, mind: Mind) -> Self {
        Self { mind, ..self.clone() }
    }

    /// `None` if the step is not enabled. The plan stays as it is.
    pub fn doing(&self, step: &PlanStep) -> Option<Self> {
        let (context, mind, bindings) = (self.context(), &self.mind, &step.bindings);
        let mind = match step.kind {
            StepKind::Action(..) if !step.fits_types(&context.program) || self.is_contested(step) => None,
            StepKind::Action(id, terms) => {
                mind.performing(&context.program.actions[*id], &bindings.evaluate_all(terms))
            }
            StepKind::Update(effect) => {
                mind.changed(&Change::of(std::slice::from_ref(effect), bindings, &mind.beliefs))
            }
            StepKind::Adopt(goal) => mind.adopting(context.ground(goal, bindings)),
            StepKind::Drop(goal) => Some(mind.dropping(&context.ground(goal, bindings))),
            StepKind::Activate(item, terms) => {
                return self.activating(Goal { item: *item, values: bindings.evaluate_all(terms) });
            }
            other => panic!("a `do` holds {other:?}"),
        };
        mind.map(|mind| self.with_mind(mind))
    }

    /// As a plan or an event does it: an `adopt` that is not enabled does nothing.
    pub(super) fn doing_leniently(&self, step: &PlanStep) -> Option<Self> {
        self.doing(step).or_else(|| matches!(step.kind, StepKind::Adopt(_)).then(|| self.clone()))
    }

    /// The state after each step of a `do`. `None` if one is not enabled in its turn.
    pub fn doing_all(&self, steps: &[PlanStep]) -> Option<Vec<Self>> {
        let mut states: Vec<Self> = Vec::new();
        for step in steps {
            states.push(states.last().unwrap_or(self).doing(step)?);
        }
        Some(states)
    }

    fn activating(&self, goal: Goal) -> Option<Self> {
        within_domains(self.program(), &self.program().typed_goals[goal.item].parameters, &goal.values).then(|| {
            let mut next = self.clone();
            next.goals.entry(goal).or_default();
            next
        })
    }

    /// `None` if the event is not enabled. The goals may be more than fit.
    pub fn after_event(&self, event: &'static Action, arguments: &[Value]) -> Option<Self> {
        let witnesses = self.mind.witnesses(event, arguments)?;
        let bindings = Bindings::of(&event.parameters, arguments).with(&event.locals, &witnesses);
        let change = Change::of(&event.effects, &bindings, &self.mind.beliefs);
        let mut changed = self.with_mind(self.mind.changed(&change)?);
        changed.mind.notes.retain(|note| !change.added.literals.iter().any(|added| added.fact == note.fact));
        let steps = PlanStep::all(self.program(), &event.goal_steps, &bindings);
        steps.iter().try_fold(changed, |state, step| state.doing_leniently(step))
    }

    /// `None` if the event is refused.
    pub fn observing(&self, event: &'static Action, arguments: &[Value]) -> Option<Self> {
        self.after_event(event, arguments).filter(|next| next.mind.fits())
    }
}
