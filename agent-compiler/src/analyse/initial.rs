//! The first state, worked out in full, since `Agent::new` is a constant; and the errors that only it can show.

use super::believe::Tuples;
use super::lower::{FirstBeliefs, Lowered};
use super::report::Report;
use super::taint::Taint;
use super::{Component, Derivation, GoalItem, Laws, OnDemand, Vocabulary};
use crate::diagnostic::Diagnostic;
use crate::logic::atoms::GroundAtom;
use crate::logic::cond::{Cond, Relation};
use crate::logic::evaluate::{Assignment, World};
use crate::logic::facts::{Facts, rank};
use crate::logic::fuel::{Budgeted, Fuel};
use crate::logic::prop::Prop;
use crate::logic::theory::{Axiom, Theory};
use crate::logic::variables::{Variables, terms_of};
use crate::model::{PredicateId, Program, Value};
use crate::source::Span;
use std::collections::BTreeSet;

/// The tuples of each relation of the first belief base. A relation that is missing is empty.
pub type Initial = Tuples;

/// A belief base, and all that follows from it.
struct Beliefs<'a> {
    vocabulary: &'a Vocabulary,
    theory: &'a Theory,
    fuel: &'a Fuel,
    tuples: Tuples,
    taint: Taint,
}

/// What came of one test of the first state.
struct Finding {
    span: Span,
    error: Budgeted<Option<Diagnostic>>,
}

impl World for Beliefs<'_> {
    fn variables(&self) -> &Variables {
        &self.vocabulary.variables
    }

    fn fuel(&self) -> &Fuel {
        self.fuel
    }

    fn listed(&self, relation: Relation) -> Option<&Facts> {
        self.vocabulary.facts_of(relation).or_else(|| self.tuples.get(&relation))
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
                cases.map_or(Ok(false), |cases| self.theory.entails(cases, |atom| self.value(atom), self.fuel))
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

    /// What the belief base is certain to hold of an atom, without inference. Running out of fuel shows at the next use of it.
    fn value(&self, atom: u32) -> Option<bool> {
        let holds = |relation, tuple: &[Value]| self.holds(relation, tuple).unwrap_or(false);
        match self.vocabulary.atoms.decode(atom) {
            GroundAtom::Sentence(index) => Some(holds(Relation::Sentence, &[index as Value])),
            GroundAtom::Atom(it, tuple) if self.vocabulary.atoms.is_open(atom) => [true, false]
                .into_iter()
                .find(|&sign| holds(Relation::Held(it, sign), &tuple))
                .filter(|_| self.taint.trust_atom(it, true)),
            GroundAtom::Atom(it, tuple) => {
                Some(holds(Relation::Atom(it), &tuple)).filter(|&value| self.taint.trust_atom(it, value))
            }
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

    fn is_certainly(&self, cond: &Cond, value: bool) -> Budgeted<bool> {
        let found = self.evaluate(cond, &mut Assignment::default())?;
        Ok(found == value && self.taint.trust(cond, value, self.vocabulary))
    }

    /// Tests the laws and the sentences. What a broken one reads is disputed from then on: inconsistent beliefs would
    /// entail any goal.
    fn test_consistency(&mut self, laws: &Laws) -> Vec<Finding> {
        let (mut findings, mut disputed) = (Vec::new(), BTreeSet::new());
        for law in &laws.closed {
            let is_broken = self.is_certainly(&law.holds, false);
            if is_broken == Ok(true) {
                disputed.extend(self.vocabulary.inputs(&law.holds));
            }
            findings
                .push(Finding { span: law.span, error: is_broken.map(|it| it.then(|| inconsistent(law.span, "law"))) });
        }
        for (index, group) in laws.theory.groups.iter().enumerate() {
            if !self.settle(index) {
                let error = self.blame(group);
                findings.push(Finding { span: error.span, error: Ok(Some(error)) });
                for atom in group.iter().flat_map(|axiom| axiom.prop.atoms()) {
                    if let GroundAtom::Atom(predicate, _) = self.vocabulary.atoms.decode(atom) {
                        disputed.insert(predicate);
                    }
                }
            }
        }
        self.taint.disputed.extend(disputed);
        findings
    }

    /// The error for a group that is inconsistent.
    fn blame(&self, group: &[Axiom]) -> Diagnostic {
        match group.iter().find(|axiom| axiom.prop.restricted(&|atom| self.value(atom)) == Prop::Const(false)) {
            Some(axiom) => inconsistent(axiom.span, "formula"),
            None => inconsistent(
                group[group.len() - 1].span,
                "formula, taken with the other laws and sentences about its atoms",
            ),
        }
    }

    fn test_goal(&self, goal: &GoalItem) -> Finding {
        let error = || {
            Diagnostic::error(goal.span, "this goal is believed from the start")
                .help("a goal is dropped once it is believed: remove it, or change the `believe` items")
        };
        Finding { span: goal.span, error: self.is_certainly(&goal.believed, true).map(|it| it.then(error)) }
    }
}

fn inconsistent(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("the first beliefs are inconsistent with this {what}"))
        .help("change it, or the `believe` items")
}

/// The first atoms of a predicate that is a component by itself. `None` past the budget.
pub(super) fn first_atoms(
    vocabulary: &Vocabulary,
    of: &Component,
    first: &Initial,
    laws: &Laws,
    fuel: &Fuel,
) -> Option<Facts> {
    let (tuples, taint) = (first.clone(), Taint::default());
    let mut beliefs = Beliefs { vocabulary, theory: &laws.theory, fuel, tuples, taint };
    beliefs.derive(of).ok()?;
    beliefs.tuples.remove(&Relation::Atom(of.members().next()?))
}

pub(super) fn first_state(
    program: &Program,
    vocabulary: &Vocabulary,
    lowered: &mut Lowered,
    report: &mut Report,
) -> Initial {
    let Some(FirstBeliefs { tuples, taint }) = lowered.beliefs.take().filter(|_| !report.is_past_budget) else {
        return Initial::new();
    };
    let Lowered { laws, items, .. } = lowered;
    let mut beliefs = Beliefs { vocabulary, theory: &laws.theory, fuel: &report.fuel, tuples, taint };
    let mut findings = Vec::new();
    for component in &vocabulary.stored {
        let span = program.predicates[component.triggers[0].predicate].item.name.span;
        findings.push(Finding { span, error: beliefs.derive(component).map(|()| None) });
    }
    findings.extend(beliefs.test_consistency(laws));
    findings.extend(items.iter().map(|goal| beliefs.test_goal(goal)));
    let tuples = beliefs.tuples;
    for Finding { span, error } in findings {
        let error = report.within_budget(span, error).flatten();
        // One law can break several groups.
        if report.errors.last().is_none_or(|last| last.span != span) {
            report.errors.extend(error);
        }
    }
    tuples
}
