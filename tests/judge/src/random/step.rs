//! Plan steps, bodies and heads.

use super::formula::Place;
use super::scope::{Binding, Scope, Variable};
use super::vocabulary::{Callee, Type};
use super::{Writer, applied, block};

/// An `if` that stands in bodies and in heads, so that the heads can match.
#[derive(Clone)]
pub struct SharedIf {
    /// With [`PLACEHOLDER`] for its one free variable, if it has one.
    text: String,
    of: Option<Type>,
}

const PLACEHOLDER: &str = "$";

/// The head of a `revise` or `recover` rule.
pub struct Head {
    pub text: String,
    pub parameters: Vec<String>,
    /// A body that uses only the callees from this one on cannot lead back to the head.
    pub first_safe_callee: usize,
}

impl Writer {
    pub(super) fn share_if(&mut self) {
        let (mut scope, of) = (Scope::new(1), self.type_within(65));
        if let Some(of) = of.clone() {
            scope.add(Variable { name: PLACEHOLDER.to_owned(), of, binding: Binding::Placeholder });
        }
        let condition = self.formula(&scope, Place::Condition, 1);
        let [then, otherwise] = [1, 0].map(|least| self.several(least..=1, |writer| writer.call(&scope, 0, false)));
        self.shared_ifs
            .push(SharedIf { text: format!("if {condition} {} else {}", block(&then), block(&otherwise)), of });
    }

    /// A body for a `rule` or a method.
    pub(super) fn body(&mut self, scope: &Scope) -> String {
        if self.features.atomic && self.chance(55) {
            let count = self.pick(&[1, 1, 2, 3]);
            let steps = self.several(count..=count, |writer| writer.basic_step(&scope.with_budget(9), 0, true));
            self.longest_block = self.longest_block.max(steps.len());
            return format!("do {}", block(&steps));
        }
        self.steps(scope, 1..=4, 0, 2)
    }

    pub(super) fn steps(
        &mut self,
        scope: &Scope,
        count: std::ops::RangeInclusive<u32>,
        first_callee: usize,
        depth: u32,
    ) -> String {
        let steps = self.several(count, |writer| writer.step(&scope.with_budget(70), first_callee, depth));
        self.longest_block = self.longest_block.max(steps.len());
        block(&steps)
    }

    fn step(&mut self, scope: &Scope, first_callee: usize, depth: u32) -> String {
        if let Some(step) = self.block_step(scope, first_callee, depth) {
            return step;
        } else if !self.features.control || depth == 0 {
            return self.basic_step(scope, first_callee, false);
        }
        let nested = |writer: &mut Self, least| writer.steps(scope, least..=2, first_callee, depth - 1);
        match (self.rng.u32(0..100), self.try_pick(&self.shared_ifs.clone())) {
            (0..6, _) => format!("if {} {}", self.test(scope), nested(self, 0)),
            (6..13, _) => format!("if {} {} else {}", self.test(scope), nested(self, 1), nested(self, 1)),
            (13..19, _) => format!("while {} {}", self.test(scope), nested(self, 1)),
            (19..23, _) => format!("wait {}", self.test(scope)),
            (23..26, _) => "fail".to_owned(),
            (26..42, Some(shared)) if first_callee == 0 => {
                let Some(of) = &shared.of else { return shared.text };
                let variable = self.variable_for(scope, of).map(|variable| variable.name);
                shared.text.replace(PLACEHOLDER, &variable.unwrap_or_else(|| self.constant(of)))
            }
            _ => self.basic_step(scope, first_callee, false),
        }
    }

    pub(super) fn basic_step(&mut self, scope: &Scope, first_callee: usize, atomic: bool) -> String {
        if let Some(activation) = self.activation(scope, 25) {
            return activation;
        }
        match self.rng.u32(0..100) {
            0..14 if self.features.adoption => format!("adopt({})", self.wish(scope)),
            14..20 if self.features.adoption => format!("drop({})", self.wish(scope)),
            20..42 => self.update(scope),
            _ => self.call(scope, first_callee, atomic),
        }
    }

    /// Of a goal that is written already.
    pub(super) fn activation(&mut self, scope: &Scope, percent: u32) -> Option<String> {
        (self.features.orders && !self.typed_goals.is_empty() && self.chance(percent)).then(|| {
            let goal = self.pick(&self.typed_goals.clone());
            format!("activate {}", applied(&goal.name, &self.terms(scope, &goal.arguments)))
        })
    }

    fn call(&mut self, scope: &Scope, first_callee: usize, atomic: bool) -> String {
        let callees = self.callees[first_callee..].iter().filter(|callee| callee.is_action || !atomic);
        match self.try_pick(&callees.cloned().collect::<Vec<_>>()) {
            Some(callee) => applied(&callee.name, &self.terms(scope, &callee.arguments)),
            None => self.update(scope),
        }
    }

    /// A head of one to three steps, which starts with this callee or with an `if`.
    pub(super) fn head(&mut self, scope: &mut Scope, first: Option<usize>) -> Head {
        let mut head = Head { text: String::new(), parameters: Vec::new(), first_safe_callee: 0 };
        let mut steps = Vec::new();
        for position in 0..self.pick(&[1, 1, 1, 1, 1, 1, 2, 2, 2, 3]) {
            let given = first.filter(|_| position == 0);
            match self.try_pick(&self.shared_ifs.clone()) {
                Some(shared) if given.is_none() && self.chance(45) => {
                    let variable = shared.of.map(|of| self.bind(scope, &of, Binding::Declared));
                    head.parameters.extend(variable.as_ref().map(Variable::declaration));
                    steps.push(shared.text.replace(PLACEHOLDER, variable.as_ref().map_or("", |bound| &bound.name)));
                }
                _ => {
                    let index = given.unwrap_or_else(|| self.rng.usize(..self.callees.len()));
                    head.first_safe_callee = head.first_safe_callee.max(index + 1);
                    steps.push(self.pattern(scope, &self.callees[index].clone()));
                }
            }
        }
        Head { text: block(&steps), ..head }
    }

    fn pattern(&mut self, scope: &mut Scope, callee: &Callee) -> String {
        let mut arguments = Vec::new();
        for of in &callee.arguments {
            arguments.push(match (self.rng.u32(0..10), self.variable_for(scope, of)) {
                (0..2, _) => "_".to_owned(),
                (2, _) => self.constant(of),
                (3..5, Some(variable)) => variable.name,
                _ => {
                    // The plan gives this variable its value, so it costs no search.
                    scope.budget *= of.size();
                    self.bind(scope, of, Binding::Implicit).name
                }
            });
        }
        applied(&callee.name, &arguments)
    }
}
