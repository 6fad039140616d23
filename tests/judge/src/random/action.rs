//! Actions, events, abstract plans and effects.

use super::formula::{LOGIC_BUDGET, Place};
use super::scope::Scope;
use super::trial::action_is_enabled;
use super::vocabulary::{Callee, Kind, Predicate};
use super::{Writer, applied, block};

/// An item with a precondition and effects.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Command {
    Action,
    Event,
    /// An event that hands over goals.
    Order,
}

impl Writer {
    pub(super) fn actions(&mut self) {
        if self.features.revision {
            self.several(0..=2, |writer| {
                let (name, arguments) = (writer.fresh("job"), writer.signature(0..=2, 70_000));
                let types: Vec<_> = arguments.iter().map(|of| of.name.clone()).collect();
                writer.items.push(format!("plan {};", applied(&name, &types)));
                writer.callees.push(Callee { name, arguments, is_action: false });
            });
        }
        let actions =
            self.several(2..=5, |writer| writer.redraft(action_is_enabled, |writer| writer.command(Command::Action)));
        self.callees.extend(actions);
        self.several(0..=2, |writer| writer.command(Command::Event));
    }

    pub(super) fn orders(&mut self) {
        self.several(1..=2, |writer| writer.command(Command::Order));
    }

    fn command(&mut self, kind: Command) -> Callee {
        let (word, prefix) = match kind {
            Command::Action => ("action", "act"),
            Command::Event => ("event", "happen"),
            Command::Order => ("event", "order"),
        };
        let (name, arguments) = (self.fresh(prefix), self.signature(0..=3, 70_000));
        let mut scope = Scope::new(1);
        let parameters = self.parameters(&mut scope, &arguments);
        scope.budget = self.pick(&[20, 70, 300]);
        let mut precondition = String::new();
        if self.chance(45) {
            precondition = format!(" if {}", self.binding_condition(&mut scope, Place::Condition));
        }
        scope.budget = self.pick(&[20, 70, 300]);
        let mut effects = self.several(0..=4, |writer| writer.effect(&scope, 2));
        if kind == Command::Order {
            effects.extend(self.several(1..=2, |writer| {
                writer.activation(&scope, 65).unwrap_or_else(|| format!("adopt({})", writer.wish(&scope)))
            }));
            self.rng.shuffle(&mut effects);
        }
        self.items.push(format!("{word} {}{precondition} {}", applied(&name, &parameters), block(&effects)));
        Callee { name, arguments, is_action: true }
    }

    pub(super) fn effect(&mut self, scope: &Scope, depth: u32) -> String {
        if let Some(effect) = self.effect_with_let(scope, depth) {
            return effect;
        }
        let effects = |writer: &mut Self, scope: &Scope| block(&writer.several(1..=2, |w| w.effect(scope, depth - 1)));
        match (self.rng.u32(0..100), self.type_within(scope.budget)) {
            (0..8, _) if depth > 0 => format!("if {} {}", self.test(scope), effects(self, scope)),
            (8..15, _) if depth > 0 => {
                format!("if {} {} else {}", self.test(scope), effects(self, scope), effects(self, scope))
            }
            (15..25, Some(of)) if depth > 0 => {
                let mut inner = scope.clone();
                let declaration = self.parameters(&mut inner, &[of]).join(", ");
                let mut body = effects(self, &inner);
                if self.chance(70) {
                    body = format!("{{ if {} {body} }}", self.test(&inner));
                }
                format!("for {declaration} {body}")
            }
            _ => self.update(scope),
        }
    }

    /// An effect that may also be a step.
    pub(super) fn update(&mut self, scope: &Scope) -> String {
        if let Some(effect) = self.lapsing(scope) {
            return effect;
        } else if self.chance(if self.features.open { 25 } else { 5 }) {
            let adds = self.chance(60);
            let parts = self.several(1..=2, |writer| writer.part(scope, adds)).join(" && ");
            return format!("{}({parts})", if adds { "+" } else { "-" });
        }
        let predicate = self.changeable();
        let sign = match predicate.kind {
            Kind::Open => self.pick(&["+", "+", "+!", "+!", "-", "-!"]),
            _ => self.pick(&["+", "+", "+", "+", "-", "-", "+!"]),
        };
        let wildcards = if sign == "-" { 30 } else { 0 };
        format!("{sign}{}", applied(&predicate.name, &self.patterns(scope, &predicate.arguments, wildcards)))
    }

    fn changeable(&mut self) -> Predicate {
        let kinds = [Kind::Closed, Kind::One, Kind::Open];
        let wanted = self.pick(&self.wanted.clone());
        let is_own = |predicate: &Predicate| kinds.contains(&predicate.kind) && !predicate.is_input;
        let own = Vec::from_iter(self.predicates.iter().filter(|it| is_own(it)).cloned());
        if is_own(&wanted) && self.chance(35) { wanted } else { self.pick(&own) }
    }

    /// A part of a formula to be believed, or no longer believed.
    fn part(&mut self, scope: &Scope, adds: bool) -> String {
        if self.features.open && self.chance(70) {
            return format!("({})", self.sentence(scope));
        }
        let (first, second) = (self.changeable(), self.changeable());
        match (self.rng.u32(0..4), self.type_within(scope.budget.min(LOGIC_BUDGET))) {
            (0, Some(of)) => {
                let mut inner = scope.clone();
                let declaration = self.parameters(&mut inner, &[of]).join(", ");
                format!("forall {declaration} {{ {} -> {} }}", self.comparison(&inner), self.atom(&inner, &first))
            }
            (1, _) if adds => format!("!({} || {})", self.atom(scope, &first), self.atom(scope, &second)),
            _ => self.atom(scope, &first),
        }
    }
}
