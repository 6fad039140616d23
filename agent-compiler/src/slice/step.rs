//! The runtime's `Machine::step_by_rules`, for one plan and all beliefs at once.

use super::conditions::Scope;
use super::numbers::Number;
use super::obstacle::Culprit;
use super::plans::{Case, Control};
use super::search::Solution;
use super::signals::Raised;
use super::{Cause, Signal, Sliceable, Slicer};
use crate::analyse::{BodyKind, Rule, ShapeKind};
use crate::layout::Order;
use crate::logic::cond::Cond;
use crate::model::RuleKind;
use crate::symbolic::Bit;
use dribble_agent_runtime::Stop;
use std::collections::BTreeMap;
use std::rc::Rc;

/// All that can come of one step with a given plan. At most one of the cases holds.
#[derive(Default)]
pub struct Ends {
    pub cases: Vec<Case>,
    pub signals: Vec<Raised>,
}

/// By the rule, the values in its head and lane, and the wires of the mind.
pub type InstanceCache = BTreeMap<(usize, Scope, Vec<Bit>), Rc<Instances>>;

/// Those of one rule that can apply, in order.
pub struct Instances {
    pub each: Vec<Solution>,
    pub first: Option<Solution>,
}

impl<'a> Slicer<'a> {
    pub(super) fn end(&mut self, case: Case) {
        self.ends.cases.extend((case.when != Bit::FALSE).then_some(case));
    }

    pub(super) fn stop(&mut self, stop: Stop, case: Case) {
        self.signal(Signal::Stopped(stop), case.when, Vec::new());
        self.end(case);
    }

    /// The rules of one kind that serve the lane, with their numbers.
    pub(super) fn rules(&self, kind: RuleKind) -> Vec<(usize, &'a Rule)> {
        let item = self.lane_item();
        let serves =
            |it: &Rule| !matches!(kind, RuleKind::Goal | RuleKind::React) || self.program.rules[it.id].lane == item;
        let rules = self.analysis.rules.iter().enumerate();
        Vec::from_iter(rules.filter(|(_, it)| it.kind == kind && it.applies != Cond::FALSE && serves(it)))
    }

    pub(super) fn instances(&mut self, number: usize, case: &Case) -> Sliceable<Rc<Instances>> {
        let (rule, mut scope) = (&self.analysis.rules[number], Scope::new());
        let mut matches = case.when != Bit::FALSE;
        for (pattern, step) in rule.head.iter().zip(&case.plan) {
            matches &= pattern.shape == step.shape;
            scope.extend(pattern.fields.iter().copied().zip(step.fields.iter().cloned()));
        }
        if rule.head.len() > case.plan.len() {
            if matches && self.layer > 0 {
                return Err(Cause::ManyPlans);
            }
            matches = false;
        }
        let parameters = if rule.head.is_empty() && self.program.rules[rule.id].lane == self.lane_item() {
            self.lane_values()
        } else {
            Vec::new()
        };
        for (&variable, &value) in rule.variables.iter().zip(&parameters) {
            matches &= self.bind(&mut scope, variable, &Number::constant(value))? == Bit::TRUE;
        }
        self.circuit().spend(4)?;
        if !matches {
            return Ok(Rc::new(Instances { each: Vec::new(), first: None }));
        }
        let key = (number, scope, case.state[self.planes.mind()].to_vec());
        if !self.instances.contains_key(&key) {
            let find = |it: &mut Self| it.find_instances(rule, parameters.len(), &key.1, &case.state);
            let instances = self.blaming(Culprit::Rule(rule.id), find)?;
            self.instances.insert(key.clone(), Rc::new(instances));
        }
        Ok(Rc::clone(&self.instances[&key]))
    }

    /// The first `bound` variables are in `scope`.
    fn find_instances(&mut self, rule: &'a Rule, bound: usize, scope: &Scope, state: &[Bit]) -> Sliceable<Instances> {
        let mut each = self.solutions(&rule.variables[bound..], &rule.applies, scope, state, Order::Ascending)?;
        for instance in each.iter_mut().filter(|_| rule.may_be_held_back()) {
            let goes_through = self.goes_through(rule, &instance.scope, state)?;
            instance.when = self.circuit().and(instance.when, goes_through);
        }
        each.retain(|instance| instance.when != Bit::FALSE);
        if let Some(preference) = &rule.preference {
            self.keep_best(&mut each, preference, state)?;
        }
        Ok(Instances { first: self.first(&rule.variables, &each)?, each })
    }

    /// Whether a `do` whose guard holds applies.
    fn goes_through(&mut self, rule: &'a Rule, scope: &Scope, state: &[Bit]) -> Sliceable<Bit> {
        let (steps, mut all) = (self.steps(&rule.body, scope)?, Vec::new());
        steps.iter().for_each(|step| all.push(!self.is_contested(step)));
        if matches!(rule.body_kind, BodyKind::Adopting | BodyKind::Rehearsed) {
            all.push(self.rehearse(rule, &steps, state)?.applies);
        }
        Ok(self.circuit().all(all))
    }

    /// The agents for which the first instance applies, and its values.
    pub(super) fn applying(&mut self, number: usize, rest: &mut Case) -> Sliceable<Option<(Case, Scope)>> {
        let Some(Solution { scope, when }) = self.instances(number, rest)?.first.clone() else { return Ok(None) };
        let case = Case { rule: Some(self.analysis.rules[number].id), ..self.split(rest, when) };
        Ok((case.when != Bit::FALSE).then_some((case, scope)))
    }

    pub(super) fn may_be_running(&self, control: &Control) -> bool {
        !self.is_smooth && control.plan.first().is_some_and(|it| matches!(self.kind_of(it.shape), ShapeKind::Action(_)))
    }

    pub(super) fn step(&mut self, control: &Control) -> Sliceable<Ends> {
        let plan = self.plan_of(self.lane, self.layer, control)?;
        let mut rest = self.case(plan, control.pending.clone());
        if !self.may_be_running(control) {
            rest.state[self.own_planes().running] = Bit::FALSE;
        }
        self.react(&mut rest)?;
        self.enforce_guards(&mut rest)?;
        if rest.plan.is_empty() {
            self.pick(rest)?;
            return Ok(std::mem::take(&mut self.ends));
        }
        // Dribble's application of a practical reasoning rule.
        for (number, rule) in self.rules(RuleKind::Revise) {
            if let Some((case, scope)) = self.applying(number, &mut rest)?
                && let Some(case) = self.interrupt(case, rule, &scope)?
            {
                self.end(case.released());
            }
        }
        self.execute(rest)?;
        Ok(std::mem::take(&mut self.ends))
    }

    fn react(&mut self, rest: &mut Case) -> Sliceable<()> {
        let (limit, before) = (rest.pending.iter().position(Option::is_some).unwrap_or(usize::MAX), rest.plan.len());
        for (number, rule) in self.rules(RuleKind::React).into_iter().filter(|it| it.0 < limit || it.1.reacts_at_once())
        {
            let Some((mut case, scope)) = self.applying(number, rest)? else { continue };
            if rule.reacts_at_once() {
                for step in self.begin(&mut case, rule, &scope)? {
                    self.do_step(&step, &mut case.state)?;
                }
                self.end(case);
            } else if let Some(layer) = self.own_planes().layers.iter().position(|it| it.rule == Some(number)) {
                if rule.body.is_empty() {
                    // It would be pending, with nothing in its layer to show for that.
                    return Err(Cause::ManyPlans);
                }
                self.cancel(&mut case)?;
                case.state = self.write(&rule.noting, &scope, &case.state)?;
                case.reaction = Some((layer, self.steps(&rule.body, &scope)?));
                self.end(case);
            } else if let Some(mut case) = self.interrupt(case, rule, &scope)? {
                case.state = self.write(&rule.noting, &scope, &case.state)?;
                case.pending[number] = Some(before);
                self.end(case);
            }
        }
        Ok(())
    }

    /// Replaces the rule's head by its body. `None` if the agents stop instead.
    fn interrupt(&mut self, mut case: Case, rule: &Rule, scope: &Scope) -> Sliceable<Option<Case>> {
        let body = self.steps(&rule.body, scope)?;
        if !self.has_room(&case, rule.head.len(), body.len()) {
            self.stop(Stop::PlanFull, case);
            return Ok(None);
        }
        self.cancel(&mut case)?;
        Ok(self.replace(&mut case, rule.head.len(), body).then_some(case))
    }
}
