//! Large relations, and rules whose instances take every kind of index to find.

use super::formula::Place;
use super::scope::{Binding, Scope};
use super::vocabulary::{Kind, tuple_count};
use super::{Writer, applied};

impl Writer {
    pub(super) fn large_relations(&mut self) {
        let mut types = self.types.clone();
        // The first type is the large one.
        types.extend([(); 3].map(|()| self.types[0].clone()));
        for kind in [Kind::Closed, Kind::Closed, Kind::One, Kind::Static, Kind::Static] {
            let mut arguments = vec![self.pick(&types), self.pick(&types)];
            let atoms = tuple_count(&arguments);
            if kind == Kind::Static && self.chance(60) {
                arguments.extend(self.type_within(1_000_000 / atoms));
                self.rng.shuffle(&mut arguments);
            }
            self.declare(kind, arguments);
        }
    }

    /// A rule about one or two variables, each tested in several ways.
    pub(super) fn join_rule(&mut self) {
        let mut scope = Scope::new(4_300);
        let count = self.pick(&[1, 1, 2]);
        let mut types = self.signature(count..=count, scope.budget);
        if count == 1 && self.chance(60) {
            types = vec![self.types[0].clone()];
        }
        let parameters: Vec<_> =
            types.iter().map(|of| self.bind(&mut scope, of, Binding::Declared).declaration()).collect();
        // One `_` as large as the variable itself is worth the interpreter's time.
        scope.budget = if count == 1 && types[0].size() <= 65 { 65 } else { scope.budget };
        let mut tests = vec![self.relation_test(&scope)];
        tests.extend(self.several(0..=2, |writer| match writer.rng.u32(0..10) {
            0..3 => format!("!{}", writer.relation_test(&scope)),
            3..5 => format!("({} || {})", writer.relation_test(&scope), writer.leaf(&scope, Place::RuleCondition)),
            5..7 => writer.comparison(&scope),
            7..9 => writer.one_of(&scope),
            _ => writer.formula(&scope, Place::RuleCondition, 1),
        }));
        let (name, body) = (self.fresh("join"), self.steps(&scope, 1..=1, 0, 0));
        self.items.push(format!("rule {}: {} => {body}", applied(&name, &parameters), tests.join(" && ")));
    }

    fn relation_test(&mut self, scope: &Scope) -> String {
        let mut relations = self.predicates_of(&[Kind::Closed, Kind::One, Kind::Static]);
        relations.retain(|relation| relation.arguments.len() > 1);
        let variable = self.pick(&scope.variables);
        if relations.iter().any(|relation| relation.arguments.contains(&variable.of)) && self.chance(85) {
            relations.retain(|relation| relation.arguments.contains(&variable.of));
        }
        let relation = self.pick(&relations);
        let others = scope.without(&variable);
        let mut arguments = self.patterns(&others, &relation.arguments, 40);
        let mut places: Vec<_> = relation.arguments.iter().enumerate().collect();
        places.retain(|(_, of)| of.numeric == variable.of.numeric);
        if relation.arguments.contains(&variable.of) && self.chance(80) {
            places.retain(|(_, of)| **of == variable.of);
        }
        if let Some((column, _)) = self.try_pick(&places) {
            let shifts = ["", "", "", "", " + 1", " - 1", " + 3", " - 7", " + 33", " - 64"];
            arguments[column] =
                format!("{}{}", variable.name, if variable.of.numeric { self.pick(&shifts) } else { "" });
        }
        applied(&relation.name, &arguments)
    }
}
