//! Blocks, and failure.

use dribble_agent_compiler::model::{Block, End, StepKind, Value};

use super::Interpreter;
use super::ground::{Bindings, Reading};
use super::plan::PlanStep;

impl PlanStep {
    pub fn end(&self) -> Option<&'static End> {
        if let StepKind::End(end) = self.kind { Some(end) } else { None }
    }

    fn closes_a_block(&self) -> bool {
        self.end().is_some_and(|end| !matches!(end, End::Wake))
    }
}

impl Interpreter {
    /// What takes the block's place. `None` if it cannot be executed.
    pub(super) fn opening(&self, block: &'static Block, bindings: &Bindings) -> Option<Vec<PlanStep>> {
        let amount = block.amount.as_ref().map_or(Some(0), |amount| bindings.evaluate(amount))?;
        let mut steps = PlanStep::fitting(self.program(), block.steps(), bindings)?;
        let mut end = match block.end() {
            End::Retry { attempts, .. } => {
                let attempts_in_all = amount.clamp(1, i32::MAX.into()) as Value;
                PlanStep::new(
                    self.program(),
                    &block.end,
                    &bindings.with(&[attempts.as_variable()?], &[attempts_in_all]),
                )
            }
            _ => PlanStep::new(self.program(), &block.end, bindings),
        };
        match block.end() {
            End::Wake | End::Within => end.ticks = amount.max(0).try_into().ok()?,
            End::Try { otherwise } => drop(PlanStep::fitting(self.program(), otherwise, bindings)?),
            _ => {}
        }
        steps.push(end);
        Some(steps)
    }

    fn in_view(&self) -> &[PlanStep] {
        &self.plan[..self.plan.len() - self.pending.values().max().unwrap_or(&0)]
    }

    pub(super) fn is_in_attempt(&self) -> bool {
        self.in_view().iter().any(|step| matches!(step.end(), Some(End::Try { .. } | End::Retry { .. })))
    }

    /// The place in the plan of the end of the outermost `within` or `provided` that fails.
    pub(super) fn broken_block(&self) -> Option<usize> {
        let first_work = self.plan.iter().position(|step| !step.closes_a_block())?;
        let last_broken = self.in_view().iter().rposition(|step| match step.end() {
            Some(End::Within) => step.ticks == 0,
            Some(End::Provided(condition)) => !self.holds(condition, &step.bindings),
            _ => false,
        });
        last_broken.filter(|&place| first_work < place)
    }

    /// A failure, which the ends in view from the place `from` on may catch.
    pub(super) fn fail(&mut self, from: usize) {
        let mut steps = self.in_view().iter().enumerate().skip(from);
        match steps.find_map(|(place, step)| Some((place, self.catching(step)?))) {
            Some((place, steps)) => drop(self.plan.splice(..=place, steps)),
            None => self.drop_plan(),
        }
    }

    /// What the end puts in the place of the steps that a failure removes, if it catches.
    fn catching(&self, step: &PlanStep) -> Option<Vec<PlanStep>> {
        match step.end()? {
            End::Try { otherwise } => Some(PlanStep::all(self.program(), otherwise, &step.bindings)),
            End::Retry { attempts, body } => {
                let left = step.bindings.evaluate(attempts).filter(|&with_this_one| with_this_one > 1)? - 1;
                let bindings = step.bindings.with(&[attempts.as_variable()?], &[left as Value]);
                let end = PlanStep::of_kind(self.program(), step.kind, &bindings);
                Some([PlanStep::all(self.program(), body, &step.bindings), vec![end]].concat())
            }
            _ => None,
        }
    }
}
