//! Abstract plans that are never revised, revisions that never end, and recoveries from what cannot fail.

use rustc_hash::FxHashSet;

use super::walk::{self, Node};
use super::{Lint, Linter};
use crate::diagnostic::Diagnostic;
use crate::model::{RuleKind, Step, StepKind};

impl Linter<'_> {
    pub(super) fn unrevised_plans(&mut self) {
        let program = self.program;
        let (mut revised, mut used) = (FxHashSet::default(), FxHashSet::default());
        let plan = |node| if let Node::Step(StepKind::Abstract(plan, _)) = node { Some(*plan) } else { None };
        // A `recover` rule can replace one only along with a failed action before it.
        for rule in program.rules.values() {
            let skipped = usize::from(rule.kind == RuleKind::Recover);
            walk::steps(&rule.head[skipped..], &mut |node| revised.extend(plan(node)));
        }
        walk::behaviour(program, &mut |node| used.extend(plan(node)));
        for (id, plan) in program.plans.iter().filter(|(id, _)| !revised.contains(id)) {
            if used.contains(&id) || self.is_own(&plan.item) {
                let (name, arguments) = (&plan.item.name, if plan.arguments.is_empty() { "" } else { "(..)" });
                let message =
                    format!("no rule revises the abstract plan `{}`, so a plan that reaches it stops", name.text);
                let help =
                    format!("add `revise name: {{ {}{arguments} }} => {{ steps }}`, or make it an `action`", name.text);
                self.warn(Lint::UnrevisedPlan, &plan.item.allow, Diagnostic::error(name.span, message).help(help));
            }
        }
    }

    pub(super) fn endless_revisions(&mut self) {
        let mut longer_head_before = false;
        for rule in self.program.rules.values().filter(|rule| rule.kind == RuleKind::Revise) {
            let (head, body) = (&rule.head, &rule.body.steps);
            let matches_again =
                body.len() >= head.len() && head.iter().zip(body).all(|(head, body)| self.is_same_step(head, body));
            // An earlier rule may match what this one made of the plan, and end the loop.
            let may_be_rescued = longer_head_before && body.len() > head.len();
            if matches_again && !may_be_rescued {
                let name = &rule.item.name;
                let outcome = if body.len() > head.len() { "until the plan is full" } else { "and nothing is done" };
                let message = format!("`{}` rewrites its head to itself, so it applies again {outcome}", name.text);
                let warning = Diagnostic::error(body[0].span.to(body[head.len() - 1].span), message)
                    .help("start the body with a step that makes the condition false; to pause, start it with `wait`");
                self.warn(Lint::EndlessRevision, &rule.item.allow, warning);
            }
            longer_head_before |= head.len() > 1;
        }
    }

    pub(super) fn impossible_recoveries(&mut self) {
        for rule in self.program.rules.values().filter(|rule| rule.kind == RuleKind::Recover) {
            let Some(first) = rule.head.first().filter(|step| !matches!(step.kind, StepKind::Action(..))) else {
                continue;
            };
            let (name, step) = (&rule.item.name.text, self.sources.excerpt(first.span));
            let message = format!("`{name}` can never fire: its head starts with `{step}`, which no host can fail");
            let help = "start the head with the action that may fail; to replace any other step, write a `revise` rule";
            self.warn(Lint::ImpossibleRecovery, &rule.item.allow, Diagnostic::error(first.span, message).help(help));
        }
    }

    fn is_same_step(&self, head: &Step, body: &Step) -> bool {
        match (&head.kind, &body.kind) {
            (StepKind::Action(a, head), StepKind::Action(b, body)) => a == b && head == body,
            (StepKind::Abstract(a, head), StepKind::Abstract(b, body)) => a == b && head == body,
            _ => self.sources.text(head.span) == self.sources.text(body.span),
        }
    }
}
