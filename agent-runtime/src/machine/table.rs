//! A small agent's commonest transitions, looked up by its beliefs and goals. That trades the rules' branches, which a
//! processor cannot predict, for loads.

use super::{Machine, Moved};
use crate::goals::GoalSlots;
use crate::program::{Instance, Program};
use crate::storage::{Blank, Pending, Plan, out_of_line};
use crate::transition::RawTransition;
use crate::{Host, Outcome};

pub struct StepTable<P: Program> {
    /// By [`Program::situation`]. Their number is a power of two.
    pub situations: &'static [Situation<P>],
    /// The first `rule` whose condition holds in each situation, or [`NO_RULE`].
    pub rules: &'static [u16],
    /// By the steps' codes.
    pub steps: &'static [TabledStep<P>],
    /// Few transitions are missing, so the code for those is best kept out of the caller's loop.
    pub is_nearly_whole: bool,
}

pub const NO_RULE: u16 = u16::MAX;

pub struct Situation<P: Program> {
    /// The body of the `rule` to fire. Empty if there is none, or the table cannot tell.
    pub plan: P::Plan,
    /// A bit for each action that is enabled, that no rule revises, and that has its usual [`Effect`].
    pub ready: u32,
}

/// Aligned, so that finding one takes no multiplication.
#[repr(align(8))]
pub struct TabledStep<P: Program> {
    pub step: P::Step,
    pub effect: Effect,
}

/// The effect is the step's and not the situation's, so that the next situation does not wait for this one's load.
#[derive(Clone, Copy, Default)]
pub struct Effect {
    pub keep: u16,
    pub set: u16,
}

impl<P: Program> Machine<P> {
    #[inline(always)]
    pub(super) fn step_with(&mut self, table: &StepTable<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        if !self.goals().adopted.may_hold()
            && let Some(moved) = self.step_by_table(table, host)
        {
            return moved;
        }
        self.mind.goals.adopted.set_may_hold(false);
        if table.is_nearly_whole {
            out_of_line(self, move |machine| machine.step_by_rules(host))
        } else {
            self.step_by_rules(host)
        }
    }

    /// The transition of an agent without adopted goals, if the table has it.
    #[inline(always)]
    fn step_by_table(&mut self, table: &StepTable<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Option<Moved<P>> {
        // Reactions follow percepts, so this branch is often guessed wrong: it must not wait for a load.
        if let Some(reaction) = self.find_reaction(|_| true) {
            return Some(self.react(reaction, host));
        }
        let row = usize::from(P::situation(&self.mind)) % table.situations.len().max(1);
        let (situation, &rule) = (table.situations.get(row)?, table.rules.get(row)?);
        let Some(code) = self.plan.first_code() else {
            self.plan = situation.plan;
            if self.plan.is_empty() {
                return (rule == NO_RULE).then(|| Err(self.rest()));
            }
            return Some(Ok(RawTransition::whole_rule(Instance { rule, values: P::Values::BLANK })));
        };
        let TabledStep { step, effect } = table.steps.get(code).filter(|_| situation.ready >> (code % 32) & 1 == 1)?;
        let before = (self.mind.beliefs, self.mind.goals.items, self.plan, self.pending);
        let outcome = self.ask(*step, P::Witness::BLANK, host);
        if outcome == Outcome::Done {
            // This changes nothing, but spares a load of each where rustc cannot tell that the host leaves them alone.
            (self.mind.beliefs, self.mind.goals.items, self.plan, self.pending) = before;
            P::take_effect(&mut self.mind, effect);
            self.plan.pop_from(self.plan.len());
            if self.pending.first().is_some() {
                self.plan_changed();
            }
        }
        Some(self.conclude(*step, outcome))
    }
}
