//! The first state, worked out in full, since `Agent::new` is a constant; and the errors that only it can show.

use super::believe::Tuples;
use super::{Analyser, Component, Derivation, GoalItem, Laws, OnDemand, Vocabulary};
use crate::diagnostic::Diagnostic;
use crate::logic::atoms::GroundAtom;
use crate::logic::cond::Relation;
use crate::logic::evaluate::{Assignment, World};
use crate::logic::facts::{Facts, rank};
use crate::logic::fuel::{Budgeted, Fuel};
use crate::logic::theory::Theory;
use crate::logic::variables::{Variables, terms_of};
use crate::model::{PredicateId, Value};
use std::collections::BTreeSet;

/// The tuples of each relation of the first belief base. A relation that is missing is empty.
pub type Initial = Tuples;

/// A belief base, and all that follows from it.
pub struct Beliefs<'a> {
    pub vocabulary: &'a Vocabulary,
    pub theory: &'a Theory,
    pub fuel: &'a Fuel,
    pub tuples: Tuples,
}

impl World for Beliefs<'_> {
    fn variables(&self) -> &Variables {
        &self.vocabulary.variables
    }

    fn fuel(&self) -> &Fuel {
        self.fuel
    }

    fn listed(&self, relation: Relation) -> Option<&Facts> {
        if let Relation::Facts(facts) = relation {
            Some(&self.vocabulary.facts[facts])
        } else {
            self.tuples.get(&relation)
        }
    }

    fn computed(&self, relation: Relation, tuple: &[Value]) -> Budgeted<bool> {
        match relation {
            Relation::Atom(predicate) => {
                self.vocabulary.on_demand.get(&predicate).map_or(Ok(false), |search| self.search(search, tuple))
            }
            Relation::Def(def) => {
                let def = &self.vocabulary.defs[&def];
                self.evaluate(&def.body, &mut Assignment::of(&def.parameters, tuple))
            }
            Relation::Believed(question) => {
                let index = rank(&self.vocabulary.domains(relation), tuple);
                let cases = index.and_then(|index| self.vocabulary.questions[question].cases.get(index as usize));
                let entailed = cases
                    .is_some_and(|cases| cases.iter().all(|case| self.theory.rules_out(case, |atom| self.value(atom))));
                self.fuel.burn(1).map(|()| entailed)
            }
            _ => Ok(false),
        }
    }
}

impl Beliefs<'_> {
    fn search(&self, search: &OnDemand, start: &[Value]) -> Budgeted<bool> {
        let (mut seen, mut stack) = (BTreeSet::from([start.to_vec()]), vec![start.to_vec()]);
        while let Some(tuple) = stack.pop() {
            let mut assignment = Assignment::of(&search.parameters, &tuple);
            if self.evaluate(&search.outright, &mut assignment)? {
                return Ok(true);
            }
            for call in &search.calls {
                let next = self.collect(&call.variables, &call.context, &call.arguments, &mut assignment)?;
                stack.extend(next.into_iter().filter(|tuple| seen.insert(tuple.clone())));
            }
        }
        Ok(false)
    }

    fn derive(&mut self, component: &Component) -> Budgeted<()> {
        for trigger in &component.triggers {
            let relation = Relation::Atom(trigger.predicate);
            self.tuples.insert(relation, Facts::new(self.vocabulary.domains(relation)));
        }
        let mut fresh = Vec::new();
        self.draw(&component.seeds, &mut Assignment::default(), &mut fresh)?;
        while let Some((predicate, tuple)) = fresh.pop() {
            for trigger in component.triggers.iter().filter(|trigger| trigger.predicate == predicate) {
                self.draw(&trigger.derivations, &mut Assignment::of(&trigger.variables, &tuple), &mut fresh)?;
            }
        }
        Ok(())
    }

    fn draw(
        &mut self,
        derivations: &[Derivation],
        assignment: &mut Assignment,
        fresh: &mut Vec<(PredicateId, Vec<Value>)>,
    ) -> Budgeted<()> {
        for Derivation { predicate, variables, cond } in derivations {
            let arguments = terms_of(&variables[..self.vocabulary.atoms.domains(*predicate).len()]);
            for tuple in self.collect(variables, cond, &arguments, assignment)? {
                if self.tuples.get_mut(&Relation::Atom(*predicate)).is_some_and(|facts| facts.insert(&tuple)) {
                    fresh.push((*predicate, tuple));
                }
            }
        }
        Ok(())
    }

    /// What the belief base holds of an atom, without inference. Running out of fuel shows at the next use of it.
    fn value(&self, atom: u32) -> Option<bool> {
        let holds = |relation, tuple: &[Value]| self.holds(relation, tuple).unwrap_or(false);
        match self.vocabulary.atoms.decode(atom) {
            GroundAtom::Sentence(index) => Some(holds(Relation::Sentence, &[index as Value])),
            GroundAtom::Atom(it, tuple) if self.vocabulary.atoms.is_open(atom) => {
                [true, false].into_iter().find(|&sign| holds(Relation::Held(it, sign), &tuple))
            }
            GroundAtom::Atom(it, tuple) => Some(holds(Relation::Atom(it), &tuple)),
        }
    }

    /// Notes what the group entails. False if it is inconsistent.
    fn settle(&mut self, group: usize) -> bool {
        let Some(literals) = self.theory.diagrams[group].consequences(|atom| self.value(atom)) else { return false };
        for literal in literals {
            if let GroundAtom::Atom(predicate, tuple) = self.vocabulary.atoms.decode(literal.atom()) {
                let relation = Relation::Implied(predicate, literal.is_positive());
                self.tuples
                    .entry(relation)
                    .or_insert_with(|| Facts::new(self.vocabulary.domains(relation)))
                    .insert(&tuple);
            }
        }
        true
    }
}

impl Analyser<'_> {
    pub(super) fn initial(&mut self, believed: &Tuples, laws: &Laws, items: &[GoalItem]) -> Initial {
        if self.first_state_is_unknown {
            return Initial::new();
        }
        let mut beliefs =
            Beliefs { vocabulary: &self.vocabulary, theory: &laws.theory, fuel: &self.fuel, tuples: believed.clone() };
        let mut findings = Vec::new();
        for component in &self.vocabulary.stored {
            let span = self.program.predicates[component.triggers[0].predicate].item.name.span;
            findings.push((span, beliefs.derive(component).map(|()| None)));
        }
        let broken = |span, what| {
            Diagnostic::error(span, format!("the first beliefs are inconsistent with this {what}"))
                .help("change it, or the `believe` items")
        };
        for law in &laws.closed {
            findings.push((
                law.span,
                beliefs
                    .evaluate(&law.holds, &mut Assignment::default())
                    .map(|holds| (!holds).then(|| broken(law.span, "law"))),
            ));
        }
        for (index, group) in laws.theory.groups.iter().enumerate() {
            if !beliefs.settle(index) {
                let is_false = |prop: &crate::logic::prop::Prop| {
                    prop.restricted(&|atom| beliefs.value(atom)) == crate::logic::prop::Prop::Const(false)
                };
                let (span, what) = match group.iter().find(|axiom| is_false(&axiom.prop)) {
                    Some(axiom) => (axiom.span, "formula"),
                    None => (
                        group[group.len() - 1].span,
                        "formula, taken with the other laws and sentences about its atoms",
                    ),
                };
                findings.push((span, Ok(Some(broken(span, what)))));
            }
        }
        // Inconsistent beliefs entail every goal.
        let is_consistent = findings.iter().all(|(_, finding)| matches!(finding, Ok(None)));
        for item in items.iter().filter(|_| is_consistent) {
            let error = Diagnostic::error(item.span, "this goal is believed from the start")
                .help("a goal is dropped once it is believed: remove it, or change the `believe` items");
            findings.push((
                item.span,
                beliefs.evaluate(&item.believed, &mut Assignment::default()).map(|believed| believed.then_some(error)),
            ));
        }
        let tuples = beliefs.tuples;
        for (span, finding) in findings {
            let error = self
                .within_budget(span, finding)
                .flatten()
                .filter(|_| self.errors.last().is_none_or(|last| last.span != span));
            self.errors.extend(error);
        }
        tuples
    }
}
