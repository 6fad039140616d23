//! The first beliefs, the laws and the plain goals.

use std::collections::BTreeMap;

use super::formula::{LOGIC_BUDGET, Place};
use super::scope::Scope;
use super::vocabulary::{Kind, MOST_ATOMS, Predicate, tuple_count};
use super::{Writer, applied};

impl Writer {
    pub(super) fn statements(&mut self) {
        self.choose_wanted();
        for predicate in self.predicates_of(&[Kind::Closed, Kind::One, Kind::Static]) {
            self.facts(&predicate);
        }
        if self.features.open {
            self.sentences =
                self.several(1..=3, |writer| writer.formula(&Scope::new(LOGIC_BUDGET), Place::Sentence, 2));
            self.several(0..=3, |writer| {
                let belief = writer.sentence(&Scope::new(LOGIC_BUDGET));
                writer.offer(&format!("believe {belief};"));
            });
        }
        if self.features.laws {
            self.several(1..=3, |writer| {
                let law = writer.law();
                writer.offer(&format!("law {law};"));
            });
        }
        let most_goals = self.pick(&[2, 4, 4, 10]);
        self.several(0..=most_goals, |writer| {
            let goal = writer.goal();
            writer.offer(&format!("goal {goal};"));
        });
    }

    pub(super) fn choose_wanted(&mut self) {
        let kinds = [Kind::Closed, Kind::One, Kind::Open, Kind::ClosedDef];
        let mut possible = self.predicates_of(&kinds[..if self.features.any_goals { 4 } else { 3 }]);
        possible.retain(|predicate| predicate.cost <= LOGIC_BUDGET);
        self.wanted = self.several(2..=4, |writer| writer.pick(&possible));
    }

    /// Believes a sparse, a dense or a functional relation.
    fn facts(&mut self, predicate: &Predicate) {
        let atoms = tuple_count(&predicate.arguments);
        if predicate.kind != Kind::One
            && (2..=MOST_ATOMS).contains(&atoms)
            && self.chance(if atoms > 600 { 10 } else { 25 })
        {
            let mut scope = Scope::new(1);
            let declarations = self.parameters(&mut scope, &predicate.arguments).join(", ");
            let names: Vec<_> = scope.variables.iter().map(|variable| variable.name.clone()).collect();
            let (guard, atom) = (self.comparison(&scope), applied(&predicate.name, &names));
            self.items.push(format!("believe forall {declarations} {{ {guard} -> {atom} }};"));
            return;
        }
        let functional = predicate.kind == Kind::One || self.chance(30);
        let draws = if atoms == 1 { self.pick(&[0, 1]) } else { self.pick(&[0, 1, 2, 4, 8, 8, 30, atoms.min(120)]) };
        let mut facts = BTreeMap::new();
        for draw in 0..draws.max(usize::from(predicate.kind == Kind::Static)) {
            let value = |of| if draw < 8 || self.chance(40) { self.constant(of) } else { self.pick(&of.values) };
            let values: Vec<_> = predicate.arguments.iter().map(value).collect();
            let key = values[..values.len().saturating_sub(usize::from(functional))].to_vec();
            facts.insert(key, applied(&predicate.name, &values));
        }
        if !facts.is_empty() {
            self.items.push(format!("believe {};", facts.into_values().collect::<Vec<_>>().join(" && ")));
        }
    }

    /// A formula over open atoms, often one that the program has used before.
    pub(super) fn sentence(&mut self, scope: &Scope) -> String {
        if self.chance(50) {
            let sentence = self.pick(&self.sentences.clone());
            return if self.chance(30) { format!("!(!({sentence}) || false)") } else { sentence };
        }
        let depth = self.pick(&[0, 1, 1, 2]);
        self.formula(&scope.capped(LOGIC_BUDGET), Place::Sentence, depth)
    }

    fn law(&mut self) -> String {
        let mut scope = Scope::new(if self.features.open { 17 } else { 300 });
        let types = self.signature(0..=2, scope.budget);
        let declarations = self.parameters(&mut scope, &types).join(", ");
        let premise = self.several(1..=2, |writer| writer.leaf(&scope, Place::Logic)).join(" && ");
        let law = format!("{premise} -> {}", self.formula(&scope, Place::Logic, 1));
        if types.is_empty() { law } else { format!("forall {declarations} {{ {law} }}") }
    }

    fn goal(&mut self) -> String {
        let mut scope = Scope::new(LOGIC_BUDGET);
        match self.type_within(257) {
            Some(of) if self.chance(15) => {
                let declaration = self.parameters(&mut scope, &[of]).join(", ");
                let predicates = self.predicates_of(&[Kind::Closed, Kind::One]);
                let predicate = self.pick(&predicates);
                format!("forall {declaration} {{ {} -> {} }}", self.comparison(&scope), self.atom(&scope, &predicate))
            }
            _ => self.several(1..=2, |writer| format!("({})", writer.wish(&scope))).join(" && "),
        }
    }
}
