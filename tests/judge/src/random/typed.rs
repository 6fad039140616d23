//! Typed goals and their methods.

use super::checks::Aim;
use super::formula::{LOGIC_BUDGET, Place};
use super::scope::{Binding, Scope, Variable};
use super::trial::rule_applies;
use super::vocabulary::{Callee, tuple_count};
use super::{Writer, applied};

/// What the methods of a typed goal are written from.
pub(super) struct Written {
    scope: Scope,
    parts: Vec<String>,
}

impl Writer {
    pub(super) fn typed_goal(&mut self) {
        let goal = self.typed_goal_item();
        self.methods(&goal);
    }

    pub(super) fn typed_goal_item(&mut self) -> Written {
        let (count, most) = (self.pick(&[0, 0, 1, 1, 2]), self.pick(&[9, 70, 257]));
        let types = self.signature(count..=count, if self.lane_variables.is_empty() { most } else { 4 });
        let mut scope = self.lane_scope(1);
        let parameters = self.parameters(&mut scope, &types);
        scope.budget = LOGIC_BUDGET;
        let parts = self.several(1..=3, |writer| {
            if writer.chance(75) { writer.wanted_literal(&scope) } else { format!("({})", writer.wish(&scope)) }
        });
        let second = self.formula(&scope, Place::Logic, 1);
        let (word, ending) = match self.rng.u32(0..if self.features.apl { 6 } else { 8 }) {
            0..2 => ("achieve", String::new()),
            2 => ("achieve", format!(" unless {second} && {}", self.leaf(&scope, Place::Logic))),
            3 => ("achieve", format!(" unless {second}")),
            4..6 => ("maintain", format!(" when {second}{}", self.pick(&["", " retry"]))),
            _ => ("perform", self.pick(&["", " redo"]).to_owned()),
        };
        let trigger = ending.trim_end_matches(" retry").splitn(3, ' ').nth(2).unwrap_or("false").to_owned();
        let declarations = scope.variables.iter().map(Variable::declaration).collect();
        self.aims.push(Aim { parameters: declarations, parts: parts.clone(), trigger });
        let types = Vec::from_iter(scope.variables.iter().map(|variable| variable.of.clone()));
        let many = tuple_count(&types) > 9;
        let dormant = if many || self.chance(25) { "dormant " } else { "" };
        let goal = Callee { name: self.fresh("aim"), arguments: types, is_action: false };
        let name = applied(&goal.name, &parameters);
        self.typed_goals.push(goal);
        self.items.push(format!("{dormant}{word} {name}: {}{ending};", parts.join(" && ")));
        Written { scope, parts }
    }

    pub(super) fn methods(&mut self, Written { scope, parts }: &Written) {
        self.several(1..=4, |writer| {
            let subgoal = match writer.rng.u32(0..10) {
                0 => parts.join(" && "),
                1 if writer.features.any_goals => {
                    format!("{} || {}", writer.pick(parts), writer.wanted_literal(scope))
                }
                _ => writer.pick(parts),
            };
            writer.redraft(rule_applies, |writer| writer.method(&subgoal, &scope.variables));
        });
    }

    /// A method whose subgoal is written with the goal's own variables.
    fn method(&mut self, subgoal: &str, variables: &[Variable]) {
        let mentioned =
            |variable: &&Variable| subgoal.split(|c: char| !c.is_alphanumeric()).any(|word| word == variable.name);
        let mut scope = Scope::new(1);
        let mut parameters = Vec::new();
        for variable in variables.iter().filter(mentioned) {
            if is_argument(&variable.name, subgoal) && self.chance(70) {
                scope.add(Variable { binding: Binding::Implicit, ..variable.clone() });
            } else {
                scope.add(variable.clone());
                parameters.push(variable.declaration());
            }
        }
        if self.chance(25) {
            let types = self.signature(1..=1, if scope.variables.is_empty() { 65 } else { 4 });
            parameters.extend(self.parameters(&mut scope, &types));
        }
        scope.budget = self.pick(&[9, 70]);
        let mut condition = String::new();
        if self.chance(55) {
            condition = format!(" if {}", self.binding_condition(&mut scope, Place::Condition));
        }
        condition += &self.preference(&scope, Place::Condition);
        let body = if self.chance(4) { "{}".to_owned() } else { self.body(&scope) };
        let name = applied(&self.fresh("way"), &parameters);
        self.items.push(format!("method {name}: {subgoal}{condition} => {body}"));
    }
}

/// Whether the variable surely stands as a whole argument of an atom.
fn is_argument(variable: &str, formula: &str) -> bool {
    !["abs(", "min(", "max("].iter().any(|function| formula.contains(function))
        && formula.split(['(', ',', ')']).any(|piece| piece.trim() == variable)
}
