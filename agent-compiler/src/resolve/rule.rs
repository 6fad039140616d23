//! Rules of every kind, methods, and bodies.

use super::formula::{self, Context};
use super::lookup::{Meaning, Space};
use super::variable::Undeclared;
use super::{Resolver, all};
use crate::limits;
use crate::model::{self, Body, Rule, RuleKind, Step, Subgoal, VariableId};
use crate::parse::syntax::{self, ItemKind, Operand, StepKind};
use crate::source::Span;

impl<'a> Resolver<'a> {
    pub(super) fn rules(&mut self) {
        let mut seen = 0;
        for &item in self.items {
            let ItemKind::Rule(rule) = &item.kind else { continue };
            self.begin_item();
            self.declare(Space::Rule, &item.name, if rule.kind == RuleKind::Method { "a method" } else { "a rule" });
            seen += 1;
            if seen == limits::RULES + 1 {
                let message = format!("`{}` is past the limit of {} rules and methods", item.name.text, limits::RULES);
                self.error(
                    item.name.span,
                    message,
                    "let one rule with variables stand for many, with a `static pred` as its table",
                );
            } else if seen <= limits::RULES
                && let Some(rule) = self.rule(item, rule).filter(|_| !self.current.failed)
                && self.add_notes(&rule).is_some()
            {
                let id = self.program.rules.push(rule);
                self.names.define(Space::Rule, &item.name.text, Meaning::Rule(id));
            }
        }
    }

    fn rule(&mut self, item: &'a syntax::Item, rule: &'a syntax::Rule) -> Option<Rule> {
        let lane = self.lane_of(item)?;
        let header = self.item_in_lane(item, lane);
        let (identity, parameters) = (self.bind_identity(item.span), self.bind_declared(&item.parameters));
        let mut undeclared = Undeclared::default();
        rule.head.iter().for_each(|head| self.search_steps(&head.steps, &mut undeclared));
        rule.subgoal.iter().for_each(|subgoal| self.search_formula(subgoal, &mut undeclared));
        let identifying = item.parameters.len() + undeclared.len();
        rule.condition.iter().for_each(|condition| self.search_formula(condition, &mut undeclared));
        rule.preference.iter().for_each(|preference| self.search_term(&preference.term, &mut undeclared));
        // A step that could not be read may have bound any variable.
        if rule.head.iter().flat_map(|head| &head.steps).any(|step| matches!(step.kind, StepKind::Unreadable)) {
            return None;
        }
        let context = if rule.kind == RuleKind::Goal { Context::GoalCondition } else { Context::Condition };
        let others = self.bind_undeclared(undeclared, item.parameters.len(), rule.condition.as_ref(), context);

        if let (RuleKind::Goal | RuleKind::React, Some(condition)) = (rule.kind, &rule.condition) {
            self.current.triggers.extend(condition.conjuncts().iter().map(|it| it.span));
        }
        let mut wildcards = Vec::new();
        let head = rule.head.as_ref().map_or(Some(Vec::new()), |head| self.head(head, rule.kind, &mut wildcards));
        let subgoal =
            rule.subgoal.as_ref().map(|subgoal| self.formula(subgoal, Context::Plain("in the subgoal of a method")));
        let condition = match &rule.condition {
            Some(condition) => self.formula(condition, context),
            None => Some(formula::constant(true, item.name.span)),
        };
        let preference = rule.preference.as_ref().map_or(Some(None), |it| self.preference(it, context).map(Some));
        let body = self.body(&rule.body, Some(rule.kind));
        // Which methods serve a goal is the same for all members.
        let name = self.identity_name().filter(|name| self.bound(name).is_some_and(|it| it.variable == identity));
        if let Some((text, subgoal)) = name.zip(rule.subgoal.as_ref())
            && let Some(span) = self.sources.find_word(subgoal.span, text)
        {
            self.refuse_identity(&model::Name { text: text.to_owned(), span });
        }
        let subgoal = match subgoal {
            Some(formula) => Some(Subgoal { formula: formula?, identifying }),
            None => None,
        };
        let variables = [parameters?, others?, Vec::from_iter(identity)].concat();
        Some(Rule {
            item: header,
            kind: rule.kind,
            lane,
            variables,
            head: head?,
            wildcards,
            subgoal,
            condition: self.with_identity(identity, condition?),
            preference: preference?,
            body: body?,
        })
    }

    fn head(&mut self, head: &'a syntax::Body, kind: RuleKind, wildcards: &mut Vec<VariableId>) -> Option<Vec<Step>> {
        if head.steps.is_empty() {
            let help = "name the steps that it replaces; a `rule` acts on an empty plan, and a `react` rule on any";
            self.error(head.span, format!("the head of a `{}` rule cannot be empty", kind.keyword()), help);
        }
        let arguments = head.steps.iter().flat_map(|step| match &step.kind {
            StepKind::Call(call) => Vec::from_iter(&call.arguments),
            StepKind::Send(send) => send.arguments(),
            _ => Vec::new(),
        });
        let is_arithmetic = |term: &&syntax::Term| matches!(term.whole(), None | Some(Operand::Operation(..)));
        for argument in arguments.filter(is_arithmetic) {
            if argument.words().any(|word| self.bound(&word.text).is_some_and(|binding| binding.variable.is_some())) {
                let help = format!(
                    "write a new variable, and `m == {}` in the condition",
                    self.sources.excerpt(argument.span)
                );
                self.error(
                    argument.span,
                    "an argument in a head is a variable, a constant or `_`, not arithmetic",
                    help,
                );
            }
        }
        self.steps(&head.steps, Some(wildcards))
    }

    /// A step in the `do` of a `react` rule.
    fn reaction_step(&mut self, step: &'a syntax::Step) -> Option<Step> {
        let resolved = self.atomic_step(step, "in a `do`")?;
        let model::StepKind::Action(action, _) = resolved.kind else { return Some(resolved) };
        let name = &self.program.actions[action].item.name.text;
        let what =
            if matches!(step.kind, StepKind::Send(_)) { "`send`".to_owned() } else { format!("the action `{name}`") };
        let message = format!("{what} cannot stand in the `do` of a `react` rule");
        let help = "such a rule leaves a running action alone; to interrupt it, write the steps in braces without `do`";
        self.error(Span::at(step.span.first), message, help);
        None
    }

    /// The body of a rule of this kind, or else of a `start`.
    pub(super) fn body(&mut self, body: &'a syntax::Body, kind: Option<RuleKind>) -> Option<Body> {
        let keyword = kind.map_or("start", RuleKind::keyword);
        if body.steps.is_empty() && matches!(kind, Some(RuleKind::Goal | RuleKind::React)) {
            let help = "it would apply for ever and do nothing: give it a step, or remove it";
            self.error(body.span, format!("the body of a `{keyword}` item cannot be empty"), help);
        }
        let steps = match (body.atomic, kind) {
            (Some(_), Some(RuleKind::Goal | RuleKind::Method)) => {
                all(body.steps.iter().map(|step| self.atomic_step(step, "in a `do`")))
            }
            (Some(_), Some(RuleKind::React)) => all(body.steps.iter().map(|step| self.reaction_step(step))),
            (Some(span), _) => {
                let message = format!("the body of a `{keyword}` item cannot be a `do`");
                self.error(
                    span,
                    message,
                    "only `rule`, `react` and `method` take `do`: write the steps in braces without it",
                );
                self.steps(&body.steps, None)
            }
            (None, _) => self.steps(&body.steps, None),
        };
        Some(Body { steps: steps?, atomic: body.atomic.is_some(), span: body.span })
    }
}
