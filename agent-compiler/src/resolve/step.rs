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
        if let Some((span, what)) = self.barred_from_heads(step).filter(|_| head.is_some()) {
            self.error(
                span,
                format!("{what} cannot stand in a head"),
                "match the steps before it, or put it behind an abstract plan",
            );
            return None;
        }
        let kind = match &step.kind {
            Written::Unreadable => return self.give_up(),
            Written::Call(call) if self.is_sleep(call) => self.sleep_in_brackets(&call.arguments[0], step.span)?,
            Written::Block(block) => self.block(block, step.span)?,
            Written::Call(call) => self.call_step(call, head)?,
            Written::Send(send) => self.send(send, head.map_or(NO_WILDCARDS, Wildcards::Collect))?,
            Written::Literal { .. } | Written::Parts { .. } => StepKind::Update(self.effect(step, head)?),
            Written::Adopt(goal) => StepKind::Adopt(self.formula(goal, Context::Plain("inside `adopt`"))?),
            Written::Drop(goal) => StepKind::Drop(self.formula(goal, Context::Plain("inside `drop`"))?),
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
            Written::While(branch) if branch.binds.is_some() => {
                let (binder, then) = self.binder(branch, |it| it.steps(&branch.steps, None))?;
                StepKind::Let { binder, then, otherwise: Vec::new(), repeats: true }
            }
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

    fn is_sleep(&self, call: &'a Call) -> bool {
        call.name.text == "sleep" && call.arguments.len() == 1 && self.names.get(Space::Step, "sleep").is_none()
    }

    /// The part of a step that no head may hold, and what to call it.
    fn barred_from_heads(&self, step: &'a syntax::Step) -> Option<(Span, String)> {
        let first = Span::at(step.span.first);
        let span = match &step.kind {
            Written::Activate(_) | Written::Block(_) => first,
            Written::Call(call) if self.is_sleep(call) => first,
            Written::Literal { ticks: Some(ticks), .. } => Span::at(ticks.span.first - 1),
            Written::If { branches, .. } => branches.iter().find_map(|branch| branch.binds)?,
            Written::While(branch) => branch.binds?,
            _ => return None,
        };
        Some((span, format!("`{}`", self.sources.excerpt(span))))
    }

    /// The condition of an `if`, `while`, `wait` or `provided`. In a head, its variables are the rule's, and bound already.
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
            let kind = if branch.binds.is_some() {
                let (binder, then) = self.binder(branch, |it| it.steps(&branch.steps, None))?;
                StepKind::Let { binder, then, otherwise: Vec::new(), repeats: false }
            } else {
                let (condition, then) =
                    (self.step_condition(&branch.condition), self.steps(&branch.steps, head.as_deref_mut()));
                StepKind::If { condition: condition?, then: then?, otherwise: Vec::new() }
            };
            Some(Step { kind, span: branch.keyword.to(span) })
        }));
        let mut otherwise = self.steps(otherwise, head)?;
        for mut step in resolved?.into_iter().rev() {
            if let StepKind::If { otherwise: own, .. } | StepKind::Let { otherwise: own, .. } = &mut step.kind {
                *own = otherwise;
            }
            otherwise = vec![step];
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
