//! The bodies of actions and events, and typed goals.

use super::formula::{self, Context};
use super::lookup::{Meaning, Space};
use super::signature::{ActionOrEvent, DeclaredAction};
use super::variable::Undeclared;
use super::{Resolver, all};
use crate::model::{Action, GoalKind, Methods, TypedGoal};
use crate::parse::syntax::{self, ItemKind, StepKind};

impl<'a> Resolver<'a> {
    pub(super) fn action_bodies(&mut self, actions: &[DeclaredAction<'a>]) {
        for DeclaredAction { id, item, body } in actions {
            self.begin_item();
            let parameters = self.action_mut(*id).parameters.clone();
            let identity = self.bind_identity(item.span);
            self.rebind(&item.parameters, &parameters);
            let mut undeclared = Undeclared::default();
            body.precondition.iter().for_each(|precondition| self.search_formula(precondition, &mut undeclared));
            let locals =
                self.bind_undeclared(undeclared, parameters.len(), body.precondition.as_ref(), Context::Condition);
            let precondition = match &body.precondition {
                Some(precondition) => self.formula(precondition, Context::Condition),
                None => Some(formula::constant(true, item.name.span)),
            };
            let is_goal_step = |effect: &&syntax::Step| {
                matches!((id, &effect.kind), (ActionOrEvent::Event(_), StepKind::Adopt(_) | StepKind::Activate(_)))
            };
            let effects = all(body.effects.iter().filter(|it| !is_goal_step(it)).map(|it| self.effect(it, None)));
            let goal_steps = all(body.effects.iter().filter(is_goal_step).map(|it| self.step(it, None)));
            if let (Some(locals), Some(precondition), Some(effects), Some(goal_steps), false) =
                (locals, precondition, effects, goal_steps, self.current.failed)
            {
                let (precondition, action) = (self.with_identity(identity, precondition), self.action_mut(*id));
                (action.locals, action.precondition) = (locals.into_iter().chain(identity).collect(), precondition);
                (action.effects, action.goal_steps) = (effects, goal_steps);
            }
        }
    }

    fn action_mut(&mut self, id: ActionOrEvent) -> &mut Action {
        match id {
            ActionOrEvent::Action(id) => &mut self.program.actions[id],
            ActionOrEvent::Event(id) => &mut self.program.events[id],
        }
    }

    pub(super) fn typed_goals(&mut self) {
        for &item in self.items {
            let ItemKind::TypedGoal(goal) = &item.kind else { continue };
            self.begin_item();
            let is_new = self.declare(Space::TypedGoal, &item.name, "a typed goal")
                && self.declare_variant(Space::TypedGoal, &item.name, "Goal");
            let Some(lane) = self.lane_of(item) else { continue };
            let header = self.item_in_lane(item, lane);
            let parameters = self.parameters(item);
            let formula = self.formula(&goal.formula, Context::Plain("in a typed goal"));
            let kind = self.goal_kind(item, &goal.kind);
            let Some(parameters) = parameters.filter(|_| is_new) else { continue };
            let stand_in = (formula::constant(true, item.span), GoalKind::Achieve { unless: None });
            let (formula, kind) = formula.zip(kind).filter(|_| !self.current.failed).unwrap_or(stand_in);
            let goal = TypedGoal { item: header, kind, dormant: goal.dormant, lane, parameters, formula };
            let id = self.program.typed_goals.push(goal);
            self.names.define(Space::TypedGoal, &item.name.text, Meaning::TypedGoal(id));
        }
    }

    fn goal_kind(&mut self, item: &syntax::Item, kind: &'a syntax::GoalKind) -> Option<GoalKind> {
        let context = Context::Plain("in a typed goal");
        Some(match kind {
            syntax::GoalKind::Achieve { unless: None } => GoalKind::Achieve { unless: None },
            syntax::GoalKind::Achieve { unless: Some(unless) } => {
                GoalKind::Achieve { unless: Some(self.formula(unless, context)?) }
            }
            syntax::GoalKind::Maintain { when, retry } => {
                GoalKind::Maintain { when: self.formula(when, context)?, retry: *retry }
            }
            syntax::GoalKind::Perform { .. } if self.program.options.methods == Methods::Any => {
                let message = format!("the `perform` goal `{}` could never end under `methods(any)`", item.name.text);
                self.error(
                    item.name.span,
                    message,
                    "`any` marks no method as tried: use `achieve`, or another `methods` option",
                );
                return None;
            }
            syntax::GoalKind::Perform { redo } => GoalKind::Perform { redo: *redo },
        })
    }
}
