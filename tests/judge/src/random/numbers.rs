//! Arithmetic, `count`, equations and preferences.

use std::rc::Rc;

use super::Writer;
use super::formula::Place;
use super::scope::{Binding, Scope, Variable};
use super::vocabulary::TypeItem;

/// Products of three such numbers fit an `i64`, and the interpreter can try every value of most sums.
const MODEST: i64 = 400;

fn is_modest(variable: &Variable) -> bool {
    let is_small = |value: &String| value.parse::<i64>().is_ok_and(|it| it.abs() <= MODEST);
    variable.binding != Binding::Placeholder && variable.of.numeric && variable.of.values.iter().all(is_small)
}

impl Writer {
    /// A term with an operator in it. `None` if no variable suits one.
    pub(super) fn arithmetic(&mut self, scope: &Scope, percent: u32) -> Option<String> {
        let modest = Vec::from_iter(scope.variables.iter().filter(|it| is_modest(it)).map(|it| it.name.clone()));
        (self.features.numbers && !modest.is_empty() && self.chance(percent)).then_some(())?;
        let operand = |writer: &mut Self| match (writer.rng.u32(0..10), writer.pick(&modest)) {
            (0..3, _) => writer.pick(&["0", "1", "2", "2", "3", "-2", "7"]).to_owned(),
            (3, name) => format!("({name} - {})", writer.pick(&modest)),
            (4, name) => format!("({name} + 1)"),
            (5, name) => format!("-{name}"),
            (_, name) => name,
        };
        let (first, second) = (self.pick(&modest), operand(self));
        let term = match self.rng.u32(0..8) {
            0 => format!("{first} * {second}"),
            1 => format!("{first} / {second}"),
            2 => format!("{second} / {first}"),
            3 => format!("{first} % {second}"),
            4 | 5 => format!("abs({first} - {second})"),
            _ => format!("{}({first}, {second})", self.pick(&["min", "max"])),
        };
        Some(if self.chance(30) {
            format!("({term}) {} {}", self.pick(&["+", "-", "/", "%"]), operand(self))
        } else {
            term
        })
    }

    fn count(&mut self, scope: &Scope, place: Place) -> Option<String> {
        let count = self.pick(&[1, 1, 1, 2]);
        let (types, mut inner) = (self.signature(count..=count, scope.budget.max(5)), scope.clone());
        let declarations = self.parameters(&mut inner, &types).join(", ");
        let depth = self.pick(&[0, 0, 1]);
        (!types.is_empty()).then(|| format!("count {declarations} {{ {} }}", self.formula(&inner, place, depth)))
    }

    pub(super) fn counting_comparison(&mut self, scope: &Scope, place: Place) -> Option<String> {
        (self.features.numbers && self.chance(12)).then_some(())?;
        let count = self.count(scope, place)?;
        let other = if self.chance(15) { self.count(scope, place) } else { self.arithmetic(scope, 25) };
        let other = other.unwrap_or_else(|| self.pick(&["0", "1", "1", "2", "3"]).to_owned());
        Some(format!("({count} {} {other})", self.pick(&["==", "!=", "<", "<=", ">", ">="])))
    }

    /// Brings a variable into the scope that only this conjunct gives a range.
    pub(super) fn equation(&mut self, scope: &mut Scope, place: Place) -> Option<String> {
        (self.features.numbers && scope.budget >= 4 && self.chance(30)).then_some(())?;
        let term = match self.arithmetic(scope, 70) {
            Some(term) => format!("({term}) % 4"),
            None => format!("min({}, 3)", self.count(scope, place)?),
        };
        let (name, values) = (self.fresh("x"), Vec::from_iter((-3..=3).map(|it: i32| it.to_string())));
        // It has no declared type, and to stand as a whole argument here would give it one.
        let of = Rc::new(TypeItem { name: String::new(), numeric: true, favourites: values.clone(), values });
        scope.add(Variable { name: name.clone(), of, binding: Binding::Declared });
        Some(if self.chance(70) { format!("{name} == {term}") } else { format!("{term} == {name}") })
    }

    /// What may follow a rule's condition.
    pub(super) fn preference(&mut self, scope: &Scope, place: Place) -> String {
        if !self.features.numbers || scope.variables.is_empty() || self.chance(50) {
            return String::new();
        }
        let term = if self.chance(20) { self.count(scope, place) } else { self.arithmetic(scope, 50) };
        let term = term.unwrap_or_else(|| self.pick(&scope.variables).name);
        format!(" by {} {term}", self.pick(&["lowest", "highest"]))
    }
}
