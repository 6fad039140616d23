//! `start` and the four kinds of rule.

use super::formula::Place;
use super::scope::{Binding, Scope};
use super::trial::rule_applies;
use super::vocabulary::Kind;
use super::{Shape, Writer, applied};

impl Writer {
    pub(super) fn rules(&mut self) {
        let features = &self.features;
        if features.revision && features.control && self.chance(50) {
            self.several(1..=2, Self::share_if);
        }
        if self.chance(25) {
            let steps = self.steps(&Scope::new(1), 1..=4, 0, 2);
            self.items.push(format!("start {steps}"));
        }
        if self.features.shape == Shape::ManyRules {
            self.ground_rules();
        }
        if self.features.shape == Shape::Joins {
            self.several(6..=10, |writer| writer.redraft(rule_applies, Self::join_rule));
        }
        if self.features.shape == Shape::Sensors {
            self.several(0..=2, Self::gauge_rule);
        }
        let count = if self.features.typed { 0..=2 } else { 1..=5 };
        self.several(count, |writer| writer.redraft(rule_applies, Self::goal_rule));
        if self.features.revision {
            self.revisions();
        }
        if self.features.reactions {
            self.several(1..=3, |writer| {
                // A reaction that stayed applicable would leave no turn to anything else, so most clear a flag of their own.
                let alarm = writer.declare(Kind::Closed, Vec::new()).name;
                writer.redraft(rule_applies, |writer| writer.reaction(&alarm));
            });
        }
        if self.features.typed {
            self.several(1..=3, Self::typed_goal);
        }
        if self.features.orders && (self.features.typed || self.features.adoption) {
            self.several(0..=2, |writer| writer.redraft(rule_applies, Self::goal_rule));
            self.orders();
        }
        if self.features.triggers {
            self.several(0..=2, |writer| writer.redraft(rule_applies, Self::reaction_at_once));
            if self.chance(25) {
                self.many_triggers();
            }
        }
        if self.features.lanes {
            self.several(1..=if self.is_brief { 1 } else { 3 }, Self::lane);
        }
    }

    /// Declares a parameter now and then.
    pub(super) fn rule_parameters(&mut self, scope: &mut Scope) -> Vec<String> {
        let count = self.pick(&[0, 0, 0, 1, 1, 2]);
        let types = self.signature(count..=count, scope.budget.min(70));
        self.parameters(scope, &types)
    }

    pub(super) fn goal_rule(&mut self) {
        let budget = self.pick(&[70, 300, 300, 1_200, 4_300]);
        let mut scope = self.lane_scope(if self.lane_variables.is_empty() { budget } else { 20 });
        let parameters = self.rule_parameters(&mut scope);
        let triggers = self.triggers(&mut scope, 50);
        let mut condition = self.binding_condition(&mut scope, Place::RuleCondition);
        if !triggers.is_empty() {
            condition = format!("{triggers}({condition})");
        }
        condition += &self.preference(&scope, Place::RuleCondition);
        let (name, body) = (self.fresh("go"), self.body(&scope));
        self.items.push(format!("rule {}: {condition} => {body}", applied(&name, &parameters)));
    }

    pub(super) fn reaction(&mut self, alarm: &str) {
        let mut scope = self.reaction_scope();
        let parameters = self.rule_parameters(&mut scope);
        let (triggers, condition) =
            (self.triggers(&mut scope, 50), self.binding_condition(&mut scope, Place::Condition));
        let mut steps = self.steps(&scope, 1..=2, 0, 1);
        if self.chance(85) {
            steps = format!("{}; -{alarm} }}", steps.trim_end_matches('}').trim_end());
            self.longest_block = self.longest_block.max(3);
        }
        let (name, preference) = (self.fresh("alarm"), self.preference(&scope, Place::Condition));
        self.items.push(format!(
            "react {}: {triggers}{alarm} && ({condition}){preference} => {steps}",
            applied(&name, &parameters)
        ));
    }

    pub(super) fn reaction_scope(&mut self) -> Scope {
        let budget = self.pick(&[20, 300]);
        self.lane_scope(if self.lane_variables.is_empty() { budget } else { 20 })
    }

    fn revisions(&mut self) {
        let plans = self.callees.iter().filter(|callee| !callee.is_action).count();
        self.several(0..=3, |writer| writer.redraft(rule_applies, |writer| writer.revision("revise", None)));
        for plan in 0..plans {
            self.several(1..=2, |writer| writer.redraft(rule_applies, |writer| writer.revision("revise", Some(plan))));
            if self.chance(80) {
                self.expansion(plan);
            }
        }
        self.several(0..=3, |writer| {
            let action = writer.rng.usize(plans..writer.callees.len());
            writer.redraft(rule_applies, |writer| writer.revision("recover", Some(action)));
        });
    }

    /// A revision that always applies, so that the abstract plan does not block the agent.
    fn expansion(&mut self, plan: usize) {
        let (callee, mut scope) = (self.callees[plan].clone(), Scope::new(1));
        let variables: Vec<_> =
            callee.arguments.iter().map(|of| self.bind(&mut scope, of, Binding::Implicit).name).collect();
        let body = self.steps(&scope, 0..=3, if self.features.recursion { 0 } else { plan + 1 }, 1);
        let name = self.fresh("expand");
        self.items.push(format!("revise {name}: {{ {} }} => {body}", applied(&callee.name, &variables)));
    }

    fn revision(&mut self, word: &str, first: Option<usize>) {
        let mut scope = Scope::new(self.pick(&[70, 300]));
        let mut parameters = if self.chance(30) { self.rule_parameters(&mut scope) } else { Vec::new() };
        let head = self.head(&mut scope, first);
        parameters.extend(head.parameters);
        let mut condition = String::new();
        if self.chance(if first.is_some() { 45 } else { 85 }) {
            condition = format!(" if {}", self.binding_condition(&mut scope, Place::Condition));
        }
        condition += &self.preference(&scope, Place::Condition);
        let first_callee = if self.features.recursion { 0 } else { head.first_safe_callee.max(1) };
        let (name, body) = (self.fresh("mend"), self.steps(&scope, 0..=3, first_callee, 1));
        self.items.push(format!("{word} {}: {}{condition} => {body}", applied(&name, &parameters), head.text));
    }
}
