//! `new`, and `react` rules with a `do`.

use super::formula::Place;
use super::scope::{Binding, Scope};
use super::vocabulary::Kind;
use super::{Writer, applied, block};

impl Writer {
    /// What goes in front of a condition, with its `&&`. It may be nothing.
    pub(super) fn triggers(&mut self, scope: &mut Scope, percent: u32) -> String {
        if !self.features.triggers || !self.chance(percent) {
            return String::new();
        }
        let mut predicates = self.predicates_of(&[Kind::Closed, Kind::One]);
        if self.chance(10) {
            predicates.extend(self.predicates_of(&[Kind::Static]));
        }
        predicates.extend(self.gauges.clone());
        let Some(mut predicate) = self.try_pick(&predicates) else { return String::new() };
        let mut text = String::new();
        for _ in 0..self.pick(&[1, 1, 1, 1, 2]) {
            let mut arguments = Vec::new();
            for of in &predicate.arguments {
                let known = self.variable_for(scope, of).filter(|_| self.chance(30));
                arguments.push(match known {
                    Some(variable) => variable.name,
                    None if of.size() <= scope.budget && self.chance(70) => {
                        self.bind(scope, of, Binding::Implicit).name
                    }
                    None => self.constant(of),
                });
            }
            text += &format!("new {} && ", applied(&predicate.name, &arguments));
            if self.chance(60) {
                predicate = self.pick(&predicates);
            }
        }
        text
    }

    pub(super) fn reaction_at_once(&mut self) {
        let mut scope = self.reaction_scope();
        let triggers = self.triggers(&mut scope, 80);
        let condition =
            if self.chance(40) { "true".to_owned() } else { self.binding_condition(&mut scope, Place::Condition) };
        let (scope, preference) = (scope.with_budget(9), self.preference(&scope, Place::Condition));
        let steps = self.several(1..=2, |writer| match writer.rng.u32(0..8) {
            0 if writer.features.adoption => format!("adopt({})", writer.wish(&scope)),
            1 if writer.features.adoption => format!("drop({})", writer.wish(&scope)),
            _ => writer.activation(&scope, 20).unwrap_or_else(|| writer.update(&scope)),
        });
        self.longest_block = self.longest_block.max(steps.len());
        let name = self.fresh("heed");
        self.items.push(format!("react {name}: {triggers}({condition}){preference} => do {}", block(&steps)));
    }

    /// So many in a row that the compiler sums their notes up.
    pub(super) fn many_triggers(&mut self) {
        let word = self.pick(&["rule", "react"]);
        self.several(8..=12, |writer| {
            let mut scope = Scope::new(70);
            let (name, triggers) = (writer.fresh("heed"), writer.triggers(&mut scope, 100));
            let body = writer.steps(&scope, 1..=1, 0, 0);
            writer.items.push(format!("{word} {name}: {triggers}true => {body}"));
        });
    }
}
