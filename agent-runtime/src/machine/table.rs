//! A small agent's commonest transitions, looked up by its beliefs and goals. That trades the rules' branches, which a
//! processor cannot predict, for loads.

use super::{Machine, Moved};
use crate::goals::GoalSlots;
use crate::program::{Instance, Program};
use crate::storage::{Blank, Plan};
use crate::transition::Move;
use crate::{Host, Outcome, Stop};

/// The first three have a row for each value of [`Program::situation`].
pub struct StepTable<P: Program> {
    /// A bit for each action that is enabled, that no rule revises, and that has its [`Effect`].
    pub ready: &'static [u32],
    /// The body of the first `rule` that applies. Empty if there is none, or it is a `do`.
    pub plans: &'static [P::Plan],
    pub rules: &'static [u16],
    /// By the steps' codes.
    pub effects: &'static [Effect],
}

/// The effect is the step's and not the situation's, so that the next situation does not wait for this one's load.
#[derive(Clone, Copy, Default)]
pub struct Effect {
    pub keep: u16,
    pub set: u16,
}

impl<P: Program> Machine<P> {
    /// The transition when no reaction applies, if the table has it.
    #[inline(always)]
    pub(super) fn step_by_table(&mut self, host: &mut (impl Host<P::Action> + ?Sized)) -> Option<Moved<P>> {
        let table = P::STEP_TABLE.filter(|_| self.goals().adopted.held().is_empty())?;
        let bits = P::situation(&self.mind);
        let row = usize::from(bits);
        let (&ready, &plan, &rule) = (table.ready.get(row)?, table.plans.get(row)?, table.rules.get(row)?);
        let Some(code) = self.plan.first_code() else {
            self.plan = plan;
            let instance = Instance { rule, values: P::Values::BLANK };
            return (!self.plan.is_empty()).then_some(Ok(Move::Rule(instance)));
        };
        let effect = table.effects.get(code).filter(|_| ready >> (code % 32) & 1 == 1)?;
        let step = self.plan.get(0)?;
        let outcome = host.perform(P::action(step)?);
        self.running = (outcome == Outcome::Running).then_some(P::Witness::BLANK);
        Some(match outcome {
            Outcome::Done => {
                P::set_situation(&mut self.mind, bits & effect.keep | effect.set);
                self.plan.pop();
                self.plan_changed();
                Ok(Move::Execute(step))
            }
            Outcome::Running => Err(Stop::Waiting),
            Outcome::Failed => Ok(self.recover(step)),
        })
    }
}
