//! Plan steps, in bodies and in heads.

use super::formula::Context;
use super::lookup::{Meaning, Space};
use super::term::Wildcards;
use super::{Resolver, all};
use crate::model::{Formula, Step, StepKind, VariableId};
use crate::parse::syntax::{self, Branch, Call, StepKind as Written};
use crate::source::Span;

/// Present while the head of a rule is resolved: the variables for its `_`.
pub type Head<'h> = Option<&'h mut Vec<VariableId>>;

const NO_WILDCARDS: Wildcards =
    Wildcards::Refuse { place: "in a step to be done", help: "write a constant, or a variable that the rule binds" };

impl<'a> Resolver<'a> {
    pub(super) fn steps(&mut self, steps: &'a [syntax::Step], mut head: Head) -> Option<Vec<Step>> {
        all(steps.iter().map(|step| self.step(step, head.as_deref_mut())))
    }

    pub(super) fn step(&mut self, step: &'a syntax::Step, head: Head) -> Option<Step> {
        let kind = match &step.kind {
            Written::Unreadable => return self.give_up(),
            Written::Call(call) => self.call_step(call, head)?,
            Written::Literal { .. } | Written::Parts { .. } => StepKind::Update(self.effect(step, head)?),
            Written::Adopt(goal) => StepKind::Adopt(self.formula(goal, Context::Plain("inside `adopt`"))?),
            Written::Drop(goal) => StepKind::Drop(self.formula(goal, Context::Plain("inside `drop`"))?),
            Written::Activate(_) if head.is_some() => {
                let help = "match the steps before it, or put it behind an abstract plan";
                self.error(Span::at(step.span.first), "`activate` cannot stand in a head", help);
                return None;
            }
            Written::Activate(call) => match self.call(Space::TypedGoal, call, NO_WILDCARDS)? {
                (Meaning::TypedGoal(id), arguments) => StepKind::Activate(id, arguments),
                _ => return self.give_up(),
            },
            Written::Rule(_) => {
                let help = "put it directly between the triple's conditions";
                self.error(step.span, "a rule cannot stand inside a step", help);
                return None;
            }
            Written::If { branches, otherwise } => return self.conditional(branches, otherwise, step.span, head),
            Written::While(branch) => {
                let (condition, body) = (self.step_condition(&branch.condition), self.steps(&branch.steps, head));
                StepKind::While { condition: condition?, body: body? }
            }
            Written::Wait(condition) => StepKind::Wait(self.step_condition(condition)?),
            Written::Fail => StepKind::Fail,
            Written::For(..) => {
                let help = "move the loop into an action, or repeat steps with `while`";
                self.error(Span::at(step.span.first), "`for` is an effect, not a step of a plan", help);
                return None;
            }
        };
        Some(Step { kind, span: step.span })
    }

    /// The condition of an `if`, `while` or `wait`. In a head, its variables are the rule's, and bound already.
    pub(super) fn step_condition(&mut self, condition: &'a syntax::Formula) -> Option<Formula> {
        self.closed_over(condition, Context::Condition)
    }

    fn call_step(&mut self, call: &'a Call, head: Head) -> Option<StepKind> {
        match self.call(Space::Step, call, head.map_or(NO_WILDCARDS, Wildcards::Collect))? {
            (Meaning::Action(id), arguments) => Some(StepKind::Action(id, arguments)),
            (Meaning::Plan(id), arguments) => Some(StepKind::Abstract(id, arguments)),
            _ => self.give_up(),
        }
    }

    fn conditional(
        &mut self,
        branches: &'a [Branch],
        otherwise: &'a [syntax::Step],
        span: Span,
        mut head: Head,
    ) -> Option<Step> {
        let resolved = all(branches.iter().map(|branch| {
            let (condition, then) =
                (self.step_condition(&branch.condition), self.steps(&branch.steps, head.as_deref_mut()));
            Some((branch.keyword, condition?, then?))
        }));
        let mut otherwise = self.steps(otherwise, head)?;
        for (keyword, condition, then) in resolved?.into_iter().rev() {
            otherwise = vec![Step { kind: StepKind::If { condition, then, otherwise }, span: keyword.to(span) }];
        }
        otherwise.pop()
    }

    /// A step that is done at once, in the place named.
    pub(super) fn atomic_step(&mut self, step: &'a syntax::Step, place: &str) -> Option<Step> {
        let resolved = self.step(step, None)?;
        let word = &self.sources.token(step.span.first).text;
        let what = match resolved.kind {
            _ if resolved.kind.is_atomic() => return Some(resolved),
            StepKind::Abstract(..) => format!("the abstract plan `{word}`"),
            _ => format!("`{word}`"),
        };
        let help = "only actions, updates, `adopt`, `drop` and `activate` are done at once; other steps need a plan, \
                    as in `=> { steps }`";
        self.error(Span::at(step.span.first), format!("{what} cannot stand {place}"), help);
        None
    }
}
