//! Checks and proofs.

use super::attribute::{find, is_bare};
use super::formula::Context;
use super::lookup::{Meaning, Space};
use super::{Resolver, all, count, formula};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::model::{
    Check, Claim, Duration, Formula, MetaAction, Proof, Property, PropertyKind, RuleInstance, RuleKind, Step, Strategy,
    Term, TripleMove, VariableId,
};
use crate::parse::syntax::{self, Call, FormulaKind as Written, ItemKind, Modal, Parameter};
use crate::source::Span;

impl<'a> Resolver<'a> {
    pub(super) fn claims(&mut self) {
        for &item in self.items {
            self.begin_item();
            match &item.kind {
                ItemKind::Check(property) => self.check(item, property),
                ItemKind::Proof(claim) => {
                    let header = self.item(item);
                    self.declare(Space::Proof, &item.name, "a proof");
                    let should_fail = find(item, "should_fail").is_some();
                    let claim = self.claim(item, claim).filter(|_| !self.current.failed);
                    let duration = if find(item, "instant").is_some() { Duration::Instant } else { Duration::Unstated };
                    self.program.proofs.extend(claim.map(|claim| Proof { item: header, claim, duration, should_fail }));
                }
                _ => {}
            }
        }
        // A proof speaks of the whole program, and may assume those above it.
        if !self.errors.is_empty() {
            self.program.proofs.clear();
        }
    }

    fn check(&mut self, item: &'a syntax::Item, property: &'a syntax::Formula) {
        let header = self.item(item);
        let is_new =
            self.declare(Space::Check, &item.name, "a check") && self.require_expressible(&item.name, &item.name.text);
        let strategy = match find(item, "any") {
            None => Strategy::Step,
            Some(any) if is_bare(any) => Strategy::Any,
            Some(any) => self.choice(any, &[("fair", Strategy::AnyFair)]).unwrap_or(Strategy::Any),
        };
        let max_states = find(item, "max_states").and_then(|limit| self.amount(limit, 1..=u32::MAX.into()));
        self.team.is_asking = self.team.is_whole;
        let property =
            self.property(property).filter(|_| !self.current.failed).unwrap_or_else(|| trivial_property(item.span));
        self.team.is_asking = false;
        let prompt = find(item, "prompt").is_some();
        let (failures, should_fail) = (find(item, "failures").is_some(), find(item, "should_fail").is_some());
        let for_test = item.attributes.iter().filter(|it| matches!(&*it.name.text, "ignore" | "cfg"));
        let test_attributes = for_test.map(|it| self.sources.rust_tokens(it.span)).collect();
        let duration = self.duration(item);
        if is_new {
            let (lossy, exhaustive) = (find(item, "lossy").is_some(), find(item, "exhaustive").is_some());
            let item = header;
            let check = Check {
                item,
                property,
                strategy,
                failures,
                prompt,
                lossy,
                exhaustive,
                duration,
                should_fail,
                max_states,
                test_attributes,
            };
            self.tell_members(&check);
            self.program.checks.push(check);
        }
    }

    fn duration(&mut self, item: &syntax::Item) -> Duration {
        match (find(item, "running"), find(item, "instant")) {
            (Some(running), Some(instant)) => {
                let error = Diagnostic::error(instant.span, "a check cannot be both `instant` and `running`");
                self.report(error.note(running.span, "the other one").help("keep one of the two"));
                Duration::Running
            }
            (Some(_), None) => Duration::Running,
            (None, Some(_)) => Duration::Instant,
            (None, None) => Duration::Unstated,
        }
    }

    fn triple_move(&mut self, step: &'a syntax::Step) -> Option<TripleMove> {
        let syntax::StepKind::Rule(call) = &step.kind else {
            return self.atomic_step(step, "in a Hoare triple").map(TripleMove::Step);
        };
        let instance = self.instance(RuleKind::Goal, call)?;
        let rule = &self.program.rules[instance.rule];
        if self.team.in_instances.pop().is_some() {
            let error =
                Diagnostic::error(step.span, "a Hoare triple cannot hold a rule that names the agent's parameter");
            self.report(
                error.note(rule.item.name.span, "this one does").help("ask a `check` with `after { rule .. }`"),
            );
        } else if !rule.body.atomic {
            let error = Diagnostic::error(step.span, "a Hoare triple can hold only a rule with a `do`");
            let help = "write its steps in the triple, or ask a `check` with `after { rule .. }`";
            self.report(error.note(rule.item.name.span, "this one makes a plan").help(help));
        }
        Some(TripleMove::Rule(RuleInstance { span: step.span, ..instance }))
    }

    fn claim(&mut self, item: &syntax::Item, claim: &'a syntax::Claim) -> Option<Claim> {
        let mut condition = |formula| self.formula(formula, Context::GoalCondition);
        let (kind, left, right): (fn(Formula, Formula) -> Claim, _, _) = match claim {
            syntax::Claim::Invariant(formula) => return Some(Claim::Invariant(condition(formula)?)),
            syntax::Claim::Triple { before, steps, after } => {
                let (before, after) = (condition(before), condition(after));
                let moves = all(steps.iter().map(|step| self.triple_move(step)));
                return Some(Claim::Triple { before: before?, moves: moves?, after: after? });
            }
            syntax::Claim::Unless(left, right) => (Claim::Unless, condition(left), condition(right)),
            syntax::Claim::Ensures(left, right) => (Claim::Ensures, condition(left), condition(right)),
            syntax::Claim::LeadsTo(left, right) => (Claim::LeadsTo, condition(left), condition(right)),
        };
        let is_readable = |step: &syntax::Step| !matches!(step.kind, syntax::StepKind::Unreadable);
        let makes_plan = |body: &syntax::Body| body.atomic.is_none() && body.steps.iter().all(is_readable);
        let is_plan = |item: &&syntax::Item| matches!(&item.kind, ItemKind::Rule(rule) if makes_plan(&rule.body));
        if let Some(rule) = self.items.iter().copied().find(is_plan) {
            let message =
                "a proof with `unless`, `ensures` or `leadsto` needs a program whose rules are all `do` rules";
            let error = Diagnostic::error(item.name.span, message).note(rule.name.span, "this one makes a plan");
            self.report(error.help("write `check` for `prove`: a check explores plans too"));
        }
        Some(kind(left?, right?))
    }

    fn property(&mut self, written: &'a syntax::Formula) -> Option<Property> {
        let kind = match &written.kind {
            Written::Modal(modal) if self.team.is_whole && !self.suits_team(modal, written.span) => return None,
            Written::Modal(modal) => {
                let outer = std::mem::take(&mut self.team.in_instances);
                let (kind, own) = (self.modal(modal), std::mem::replace(&mut self.team.in_instances, outer));
                // Such an instance applies for at most one value of the agent's parameter.
                let over =
                    if matches!(**modal, Modal::After(..)) { PropertyKind::Forall } else { PropertyKind::Exists };
                if own.is_empty() { kind? } else { over(own, Box::new(Property { kind: kind?, span: written.span })) }
            }
            Written::Not(inner) if is_modal(written) => PropertyKind::Not(self.boxed(inner)?),
            Written::And(parts) if is_modal(written) => {
                PropertyKind::And(all(parts.iter().map(|part| self.property(part)))?)
            }
            Written::Or(parts) if is_modal(written) => {
                PropertyKind::Or(all(parts.iter().map(|part| self.property(part)))?)
            }
            Written::Implies(left, right) if is_modal(written) => self.pair(PropertyKind::Implies, left, right)?,
            Written::Iff(left, right) if is_modal(written) => self.pair(PropertyKind::Iff, left, right)?,
            Written::Forall(variables, body) if is_modal(written) => {
                self.over(PropertyKind::Forall, variables, body)?
            }
            Written::Exists(variables, body) if is_modal(written) => {
                self.over(PropertyKind::Exists, variables, body)?
            }
            _ => match self.formula(written, Context::GoalCondition)? {
                condition if self.team.is_whole => return Some(self.lift(condition)),
                condition => PropertyKind::Condition(condition),
            },
        };
        Some(Property { kind, span: written.span })
    }

    fn boxed(&mut self, written: &'a syntax::Formula) -> Option<Box<Property>> {
        self.property(written).map(Box::new)
    }

    fn pair(
        &mut self,
        kind: impl FnOnce(Box<Property>, Box<Property>) -> PropertyKind,
        left: &'a syntax::Formula,
        right: &'a syntax::Formula,
    ) -> Option<PropertyKind> {
        let (left, right) = (self.boxed(left), self.boxed(right));
        Some(kind(left?, right?))
    }

    fn over(
        &mut self,
        kind: fn(Vec<VariableId>, Box<Property>) -> PropertyKind,
        variables: &'a [Parameter],
        body: &'a syntax::Formula,
    ) -> Option<PropertyKind> {
        let (variables, body) = self.scoped(|resolver| (resolver.bind_declared(variables), resolver.boxed(body)));
        Some(kind(variables?, body?))
    }

    fn modal(&mut self, modal: &'a Modal) -> Option<PropertyKind> {
        Some(match modal {
            Modal::AllPaths(inner) => PropertyKind::AllPaths(self.boxed(inner)?),
            Modal::SomePath(inner) => PropertyKind::SomePath(self.boxed(inner)?),
            Modal::Next(inner) => PropertyKind::Next(self.boxed(inner)?),
            Modal::Always(inner) => PropertyKind::Always(self.boxed(inner)?),
            Modal::Eventually(inner) => PropertyKind::Eventually(self.boxed(inner)?),
            Modal::Temporal(operator, left, right) => {
                self.pair(|left, right| PropertyKind::Temporal(*operator, left, right), left, right)?
            }
            Modal::Can(moves, inner) | Modal::After(moves, inner) => {
                let (moves, inner) = (all(moves.iter().map(|one| self.one_move(one))), self.boxed(inner));
                (if matches!(modal, Modal::Can(..)) { PropertyKind::Can } else { PropertyKind::After })(moves?, inner?)
            }
            Modal::Init => PropertyKind::Init,
            Modal::Done => PropertyKind::Done,
            Modal::Blocked => PropertyKind::Blocked,
            Modal::Idle => PropertyKind::Idle,
            Modal::Stopped => PropertyKind::Stopped,
            Modal::Committed(steps) => PropertyKind::Committed(self.steps(steps, None)?),
            Modal::EnabledStep(step) => PropertyKind::EnabledStep(self.atomic_step(step, "inside `enabled`")?),
            Modal::EnabledRule(kind, call) => PropertyKind::EnabledRule(self.instance(*kind, call)?),
            Modal::Achieves(goal, failure) => {
                let context = Context::Plain("inside `achieves`");
                let never = Some(formula::constant(false, goal.span));
                let (goal, failure) = (
                    self.formula(goal, context),
                    failure.as_ref().map_or(never, |failure| self.formula(failure, context)),
                );
                PropertyKind::Achieves { goal: goal?, failure: failure? }
            }
            Modal::Maintains(goal, trigger) => {
                let context = Context::Plain("inside `maintains`");
                let (goal, trigger) = (self.formula(goal, context), self.formula(trigger, context));
                PropertyKind::Maintains { goal: goal?, trigger: trigger? }
            }
            Modal::Intends(subgoal) => {
                PropertyKind::Intends(self.formula(subgoal, Context::Plain("inside `intends`"))?)
            }
        })
    }

    fn one_move(&mut self, written: &'a syntax::MetaAction) -> Option<MetaAction> {
        Some(match written {
            syntax::MetaAction::Apply(kind, call) => MetaAction::Apply(self.instance(*kind, call)?),
            syntax::MetaAction::Execute(step) => MetaAction::Execute(self.step(step, None)?),
            syntax::MetaAction::Commit(steps) => MetaAction::Commit(self.steps(steps, None)?),
            syntax::MetaAction::Uncommit(steps) => MetaAction::Uncommit(self.steps(steps, None)?),
            syntax::MetaAction::Bare(step) => MetaAction::Bare(self.bare_move(step)?),
        })
    }

    fn bare_move(&mut self, step: &'a syntax::Step) -> Option<Step> {
        let resolved = self.step(step, None)?;
        if resolved.kind.is_atomic() {
            return Some(resolved);
        }
        let help = "write `execute` in front of a step of the plan, or `commit { .. }` around one to put there";
        self.error(
            Span::at(step.span.first),
            format!("`{}` is no move by itself", self.sources.token(step.span.first).text),
            help,
        );
        None
    }

    fn instance(&mut self, kind: RuleKind, call: &'a Call) -> Option<RuleInstance> {
        let name = &call.name.text;
        let Some(entry) = self.look_up(Space::Rule, &call.name) else {
            self.unknown(Space::Rule, &call.name, "rule", "name a `rule`, `revise` or `react` item");
            return None;
        };
        let Meaning::Rule(id) = entry.meaning else { return self.give_up() };
        let rule = &self.program.rules[id];
        let (found, variables) = (rule.kind, self.program.without_identity(&rule.variables).to_vec());
        let has_identity = variables.len() < rule.variables.len();
        if found != kind {
            let message = format!("`{name}` is a `{}` item, not a `{}` item", found.keyword(), kind.keyword());
            let error = Diagnostic::error(call.name.span, message).note(entry.span, "it is declared here");
            self.report(error.help("write `rule`, `revise` or `react` as it is declared; other items are no moves"));
            return None;
        } else if variables.len() != call.arguments.len() {
            let names: Vec<&str> = variables.iter().map(|id| self.program.variables[*id].name.text.as_str()).gather();
            let help =
                format!("an instance gives a value to each variable of the rule: `{name}({})`", names.join(", "));
            self.wrong_count(call, count(variables.len(), "value"), entry.span, help);
            return None;
        }
        let values = all(call.arguments.iter().zip(variables).map(|(written, variable)| {
            let term = self.term(written)?;
            let variable = &self.program.variables[variable];
            let place = || format!("the range of the rule's variable `{}`", variable.name.text);
            let Some(error) = self.misfit(written, &term, &variable.domain, place) else { return Some(term) };
            self.report(error);
            None
        }));
        let mut values = values?;
        if let Some(variable) = has_identity.then(|| self.new_identity()).flatten() {
            values.push(Term::variable(self.program.variables[variable].domain.sort, variable));
            self.team.in_instances.push(variable);
        }
        Some(RuleInstance { rule: id, values, span: call.span })
    }
}

pub fn trivial_property(span: Span) -> Property {
    Property { kind: PropertyKind::Condition(formula::constant(true, span)), span }
}

/// Whether it is more than a condition.
fn is_modal(formula: &syntax::Formula) -> bool {
    match formula.kind {
        Written::Modal(_) => true,
        Written::Believes(_) | Written::Goal(_) => false,
        _ => formula.children().into_iter().any(is_modal),
    }
}
