//! Formulas and conditions.

use super::scope::{Binding, Scope};
use super::vocabulary::{Kind, Predicate};
use super::{Writer, applied};

/// Where a formula stands, which decides what it may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// No open atom.
    Closed,
    /// Open and static atoms only.
    Sentence,
    /// Any atom.
    Logic,
    /// Any atom, mostly those that goals speak of, and no `_`.
    Wish,
    /// Closed atoms and `B`.
    Condition,
    /// `G` as well.
    RuleCondition,
}

impl Place {
    fn is_condition(self) -> bool {
        matches!(self, Self::Condition | Self::RuleCondition)
    }

    fn kinds(self) -> &'static [Kind] {
        use Kind::{Closed, ClosedDef, One, Open, OpenDef, Static};
        match self {
            Self::Closed | Self::Condition | Self::RuleCondition => &[Closed, One, Static, ClosedDef],
            Self::Sentence => &[Open, Static],
            Self::Logic | Self::Wish => &[Closed, One, Static, ClosedDef, Open, OpenDef],
        }
    }
}

/// The most atoms in a formula whose logic the compiler must work out.
pub const LOGIC_BUDGET: usize = 9;

impl Writer {
    pub(super) fn formula(&mut self, scope: &Scope, place: Place, depth: u32) -> String {
        if depth == 0 || self.chance(25) {
            return self.leaf(scope, place);
        }
        let operand = |writer: &mut Self| writer.formula(scope, place, depth - 1);
        match self.rng.u32(0..20) {
            0..5 => format!("({})", self.several(2..=3, operand).join(" && ")),
            5..10 => format!("({})", self.several(2..=3, operand).join(" || ")),
            10..12 => format!("({} -> {})", operand(self), operand(self)),
            12 => format!("({} <-> {})", operand(self), operand(self)),
            13..15 => format!("!({})", operand(self)),
            _ => self.quantified(scope, place, depth),
        }
    }

    fn quantified(&mut self, scope: &Scope, place: Place, depth: u32) -> String {
        let count = self.pick(&[1, 1, 1, 2]);
        let types = self.signature(count..=count, scope.budget);
        if types.is_empty() {
            return self.leaf(scope, place);
        }
        let mut inner = scope.clone();
        let declarations = self.parameters(&mut inner, &types).join(", ");
        let (word, link) = self.pick(&[("forall", "->"), ("exists", "&&")]);
        let mut body = self.formula(&inner, place, depth - 1);
        if self.chance(60) {
            body = format!("{} {link} {body}", self.leaf(&inner, place));
        }
        format!("{word} {declarations} {{ {body} }}")
    }

    pub(super) fn leaf(&mut self, scope: &Scope, place: Place) -> String {
        let conditional = place.is_condition();
        let leaf = if let Some(comparison) = conditional.then(|| self.counting_comparison(scope, place)).flatten() {
            comparison
        } else if !self.gauges.is_empty() && place != Place::Sentence && self.chance(if conditional { 40 } else { 8 }) {
            self.reading()
        } else if self.chance(2) {
            self.pick(&["true", "false"]).to_owned()
        } else if place == Place::RuleCondition && self.chance(20) {
            format!("G({})", self.wish(scope))
        } else if conditional && self.chance(if self.features.open { 35 } else { 3 }) {
            let depth = self.pick(&[0, 0, 1, 2]);
            format!("B({})", self.formula(&scope.capped(LOGIC_BUDGET), Place::Logic, depth))
        } else if !scope.variables.is_empty() && self.chance(18) {
            self.comparison(scope)
        } else {
            let predicate = self.predicate_for(scope, place);
            let inner = scope.with_budget(scope.budget / predicate.cost);
            let wildcards = if place == Place::Wish { 0 } else { 12 };
            applied(&predicate.name, &self.patterns(&inner, &predicate.arguments, wildcards))
        };
        if self.chance(35) { format!("!{leaf}") } else { leaf }
    }

    /// Prefers one that has a place for the newest variable.
    fn predicate_for(&mut self, scope: &Scope, place: Place) -> Predicate {
        let mut fitting = match place {
            Place::Wish if self.chance(80) => self.wanted.clone(),
            Place::Logic | Place::Sentence if self.features.open && self.chance(70) => {
                self.predicates_of(&[Kind::Open])
            }
            _ => self.predicates_of(place.kinds()),
        };
        fitting.retain(|predicate| predicate.cost <= scope.budget.max(1));
        if let Some(newest) = scope.variables.last()
            && fitting.iter().any(|predicate| predicate.arguments.contains(&newest.of))
            && self.chance(70)
        {
            fitting.retain(|predicate| predicate.arguments.contains(&newest.of));
        }
        self.try_pick(&fitting).unwrap_or_else(|| self.predicates_of(place.kinds())[0].clone())
    }

    /// Says that a variable has one of a few values.
    pub(super) fn one_of(&mut self, scope: &Scope) -> String {
        let variable = self.pick(&scope.variables);
        let others = scope.without(&variable);
        let cases =
            self.several(2..=4, |writer| format!("{} == {}", variable.name, writer.term(&others, &variable.of)));
        format!("({})", cases.join(" || "))
    }

    pub(super) fn comparison(&mut self, scope: &Scope) -> String {
        if self.chance(15) {
            return self.one_of(scope);
        }
        let variable = self.pick(&scope.variables);
        let others = scope.without(&variable);
        let mut sides = [variable.name, self.term(&others, &variable.of)];
        if self.chance(25) {
            sides.reverse();
        }
        format!("({} {} {})", sides[0], self.pick(&["==", "!=", "!=", "<", "<=", ">", ">="]), sides[1])
    }

    pub(super) fn atom(&mut self, scope: &Scope, predicate: &Predicate) -> String {
        applied(&predicate.name, &self.terms(scope, &predicate.arguments))
    }

    pub(super) fn wanted_literal(&mut self, scope: &Scope) -> String {
        let predicate = self.predicate_for(&scope.with_budget(LOGIC_BUDGET), Place::Wish);
        format!("{}{}", if self.chance(22) { "!" } else { "" }, self.atom(scope, &predicate))
    }

    /// A goal, or a formula for `G` or `drop`.
    pub(super) fn wish(&mut self, scope: &Scope) -> String {
        if self.features.any_goals && self.chance(40) {
            let depth = self.pick(&[1, 1, 2]);
            return self.formula(&scope.capped(LOGIC_BUDGET), Place::Wish, depth);
        }
        let literals = self.pick(&[1, 1, 1, 2, 3]);
        self.several(literals..=literals, |writer| writer.wanted_literal(scope)).join(" && ")
    }

    /// A condition that brings new variables into the scope, each as a whole argument of some atom.
    pub(super) fn binding_condition(&mut self, scope: &mut Scope, place: Place) -> String {
        let known = scope.variables.len();
        let mut parts = self.several(0..=2, |writer| writer.anchor(scope, place));
        let tests = if parts.is_empty() { 1..=2 } else { 0..=1 + u32::from(scope.variables.len() > known) };
        parts.extend(self.several(tests, |writer| {
            let depth = writer.pick(&[0, 0, 0, 1, 1, 2, 3]);
            writer.formula(scope, place, depth)
        }));
        self.rng.shuffle(&mut parts);
        let condition = parts.join(if self.chance(88) { " && " } else { " || " });
        match place.is_condition().then(|| self.equation(scope, place)).flatten() {
            Some(equation) if self.chance(50) => format!("{equation} && ({condition})"),
            Some(equation) => format!("({condition}) && {equation}"),
            None => condition,
        }
    }

    fn anchor(&mut self, scope: &mut Scope, place: Place) -> String {
        let (word, inner) = match place {
            Place::RuleCondition if self.chance(40) => ("G", Place::Wish),
            Place::Condition | Place::RuleCondition if self.features.open && self.chance(30) => ("B", Place::Logic),
            _ => ("", place),
        };
        let predicate = self.predicate_for(scope, inner);
        let mut arguments = Vec::new();
        for of in &predicate.arguments {
            arguments.push(if of.size() * predicate.cost <= scope.budget && self.chance(65) {
                self.bind(scope, of, Binding::Implicit).name
            } else {
                self.term(scope, of)
            });
        }
        let atom = applied(&predicate.name, &arguments);
        let sign = if self.chance(12) { "!" } else { "" };
        if word.is_empty() { format!("{sign}{atom}") } else { format!("{word}({sign}{atom})") }
    }

    /// The condition of an `if`, `while` or `wait`, whose new variables stay inside it.
    pub(super) fn test(&mut self, scope: &Scope) -> String {
        if self.chance(55) {
            self.leaf(scope, Place::Condition)
        } else {
            self.binding_condition(&mut scope.clone(), Place::Condition)
        }
    }
}
