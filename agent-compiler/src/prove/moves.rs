//! Everything that can change a mental state, each with all its instances at once.

use super::Prover;
use crate::analyse::proofs::{Proofs, Site};
use crate::analyse::{BodyKind, Preference, Rule, ShapeKind};
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::evaluate::Assignment;
use crate::logic::facts::tuple_count;
use crate::logic::fuel::Budgeted;
use crate::logic::variables::terms_of;
use crate::model::{ActionId, EventId, GoalKind, PredicateId, RuleKind, TypedGoalId, VariableId};
use crate::sorting::Sorting;
use crate::symbolic::{Bindings, Bit, Case, Fact, Leaf, Model, Outcome};

#[derive(Clone, Copy)]
pub enum Mutation<'a> {
    Action(ActionId),
    Event(EventId),
    Lapse(PredicateId),
    /// The inputs take other values, all at once.
    Inputs,
    /// A step in the body of a rule, or else of `start`. It may be executed long after the rule's condition held.
    Step(&'a Site, Option<&'a Rule>),
    /// A rule or method with `do`.
    Rule(&'a Rule),
    /// An `achieve` goal is given up. One that is achieved goes too, but no `G` can tell.
    Abandon(TypedGoalId),
}

/// A move whose variables the solver chooses.
pub struct Instances {
    bindings: Bindings,
    /// Each variable has exactly one value.
    pub chosen: Bit,
    pub outcome: Outcome,
    /// The outcome up to each `adopt` of a rule, where its goals must fit.
    pub adoptions: Vec<Outcome>,
}

impl<'a> Prover<'a> {
    /// What must keep an invariant.
    pub(super) fn single_steps(&self) -> Vec<Mutation<'a>> {
        let Proofs { analysis, start, bodies, .. } = self.proofs;
        let mut rules = Vec::from_iter(&analysis.rules);
        rules.order_by(|rule| rule.id);
        let sites = rules.into_iter().flat_map(|rule| bodies[rule.id].iter().map(move |site| (site, Some(rule))));
        let sites = start.iter().map(|site| (site, None)).chain(sites);
        let steps = sites.filter(|(site, _)| !matches!(analysis.shapes[site.step.shape].kind, ShapeKind::Action(_)));
        let steps = steps.map(|(site, rule)| Mutation::Step(site, rule));
        analysis.actions.ids().map(Mutation::Action).chain(steps).chain(self.unplanned()).gather()
    }

    /// What must keep `p` or reach `q`, in a program whose rules are all `do` rules.
    pub(super) fn transitions(&self) -> Vec<Mutation<'a>> {
        let start = self.proofs.start.iter().map(|site| Mutation::Step(site, None));
        self.proofs.analysis.rules.iter().map(Mutation::Rule).chain(start).chain(self.unplanned()).gather()
    }

    fn unplanned(&self) -> impl Iterator<Item = Mutation<'a>> {
        let analysis = &self.proofs.analysis;
        let endings = analysis.typed_goals.iter().filter(|&(id, goal)| {
            matches!(self.program.typed_goals[id].kind, GoalKind::Achieve { .. }) && goal.triggered != Cond::FALSE
        });
        let inputs = self.program.inputs().next().map(|_| Mutation::Inputs);
        let lapses = self.proofs.lapses.keys().copied().map(Mutation::Lapse);
        analysis
            .events
            .ids()
            .map(Mutation::Event)
            .chain(inputs)
            .chain(lapses)
            .chain(endings.map(|(id, _)| Mutation::Abandon(id)))
    }

    pub(super) fn variables(&self, made: Mutation<'a>) -> Vec<VariableId> {
        let own: &[VariableId] = match made {
            Mutation::Lapse(id) => &self.proofs.lapses[&id].parameters,
            Mutation::Action(id) => &self.proofs.analysis.actions[id].parameters,
            Mutation::Event(id) => &self.proofs.analysis.events[id].parameters,
            Mutation::Rule(rule) | Mutation::Step(_, Some(rule)) => &rule.variables,
            Mutation::Step(_, None) | Mutation::Inputs => &[],
            Mutation::Abandon(id) => &self.program.typed_goals[id].parameters,
        };
        // A step may also use those of a `let` or a lane.
        let used = if let Mutation::Step(site, _) = made { &site.variables[..] } else { &[] };
        own.iter().chain(used.iter().filter(|it| !own.contains(it))).copied().gather()
    }

    pub(super) fn instances(&mut self, made: Mutation<'a>) -> Budgeted<Instances> {
        let (analysis, mut bindings, mut chosen) = (self.encoder.analysis, Bindings::default(), Vec::new());
        for variable in self.variables(made) {
            let mut cases = Vec::new();
            for value in analysis.vocabulary.variables.domain(variable).values() {
                cases.push(Case { value, when: self.selector()? });
            }
            let selectors: Vec<Bit> = cases.iter().map(|case| case.when).gather();
            chosen.extend([self.circuit().at_most(1, &selectors)?, self.circuit().any(selectors)]);
            bindings.open.push((variable, cases.into()));
        }
        let mut adoptions = Vec::new();
        let outcome = match made {
            Mutation::Action(id) => self.encoder.perform(&analysis.actions[id], &bindings)?,
            Mutation::Event(id) => self.encoder.perform(&analysis.events[id], &bindings)?,
            Mutation::Lapse(id) => self.encoder.perform(&self.proofs.lapses[&id], &bindings)?,
            Mutation::Inputs => self.change_inputs()?,
            Mutation::Step(site, _) => self.encoder.step(&site.step, &bindings)?,
            Mutation::Rule(rule) => self.apply_rule(rule, &bindings, &mut adoptions)?,
            Mutation::Abandon(id) => self.abandon(id, &bindings)?,
        };
        Ok(Instances { bindings, chosen: self.circuit().all(chosen), outcome, adoptions })
    }

    /// An unknown that the solver is free to choose.
    fn selector(&mut self) -> Budgeted<Bit> {
        self.circuit().spend(2)?;
        self.selectors += 1;
        Ok(self.encoder.circuit.leaf(Leaf::Selector(self.selectors)))
    }

    /// Each atom of an input gets any value. A `one` place becomes empty only if it starts so.
    fn change_inputs(&mut self) -> Budgeted<Outcome> {
        let (vocabulary, mut outcome) = (&self.encoder.analysis.vocabulary, Outcome::unchanged(Bit::TRUE));
        for predicate in self.program.inputs() {
            for rank in 0..tuple_count(vocabulary.atoms.domains(predicate)) {
                outcome.writes.insert(Leaf::Closed(Fact { predicate, rank }), self.selector()?);
            }
        }
        let mut required = Vec::new();
        for place in Leaf::rivals(vocabulary, outcome.writes.keys().copied()) {
            let after: Vec<Bit> = place.iter().map(|leaf| outcome.writes[leaf]).gather();
            required.push(self.circuit().at_most(1, &after)?);
            if place.iter().any(|&leaf| self.holds_at_first(leaf)) {
                let before = place.iter().map(|&leaf| self.circuit().leaf(leaf)).gather();
                let (was_filled, is_filled) = (self.circuit().any(before), self.circuit().any(after));
                required.push(self.circuit().or(!was_filled, is_filled));
            }
        }
        outcome.enabled = self.circuit().all(required);
        self.encoder.settle(outcome, None)
    }

    /// GOAL's rule for conditional actions. A method runs in a later transition than the one that read its condition.
    pub(super) fn apply_rule(
        &mut self,
        rule: &'a Rule,
        bindings: &Bindings,
        adoptions: &mut Vec<Outcome>,
    ) -> Budgeted<Outcome> {
        let mut outcome = self.apply_unranked(rule, bindings, adoptions)?;
        if let Some(preference) = rule.preference.as_ref().filter(|_| rule.kind != RuleKind::Method) {
            let is_beaten = self.is_beaten(rule, preference, bindings)?;
            outcome.enabled = self.circuit().and(outcome.enabled, !is_beaten);
        }
        Ok(outcome)
    }

    /// Another instance would apply, and has a better value.
    fn is_beaten(&mut self, rule: &'a Rule, preference: &'a Preference, own: &Bindings) -> Budgeted<Bit> {
        let (mut rivals, mut ways) = (Vec::new(), Vec::new());
        self.encoder.each_case(&rule.variables, &Bindings::default(), &mut |_, case, _| {
            rivals.push(case.known.values(&terms_of(&rule.variables)));
            Ok(())
        })?;
        let shapes = &self.encoder.analysis.shapes;
        let has_action = rule.body.iter().any(|step| matches!(shapes[step.shape].kind, ShapeKind::Action(_)));
        for values in rivals {
            let rival = self.apply_unranked(rule, &Bindings::of(&rule.variables, &values), &mut Vec::new())?;
            if rival.enabled == Bit::FALSE {
                continue;
            }
            let mut changes = vec![Bit::constant(has_action)];
            for (&leaf, &after) in &rival.writes {
                let before = self.circuit().leaf(leaf);
                changes.push(self.circuit().iff(before, !after));
            }
            let mut both = own.clone();
            both.known.extend(&preference.rivals, &values);
            let (is_better, changes) =
                (self.encoder.condition(&preference.is_beaten, &both)?, self.circuit().any(changes));
            ways.push(self.circuit().all(vec![rival.enabled, changes, is_better]));
        }
        Ok(self.circuit().any(ways))
    }

    fn apply_unranked(
        &mut self,
        rule: &'a Rule,
        bindings: &Bindings,
        adoptions: &mut Vec<Outcome>,
    ) -> Budgeted<Outcome> {
        let is_exact = rule.kind != RuleKind::Method && rule.body_kind != BodyKind::Rehearsed;
        let guard = Some(&rule.applies).filter(|it| is_exact && self.encoder.is_cheap(it, bindings));
        let condition = if rule.kind == RuleKind::Method { &Cond::TRUE } else { guard.unwrap_or(&rule.condition) };
        // A claim ranges over all states, those too in which a note has outlived its atom.
        let parts = [condition].into_iter().chain(rule.triggers.iter().map(|trigger| &trigger.atom));
        let parts = parts.map(|part| self.encoder.condition(part, bindings)).gather::<Budgeted<_>>()?;
        let applies = self.circuit().all(parts);
        let mut outcome = Outcome { enabled: applies, ..self.encoder.write(&rule.noting, bindings)? };
        for site in &self.proofs.bodies[rule.id] {
            let next = self.encoder.step(&site.step, bindings)?;
            outcome = self.encoder.sequence(outcome, next)?;
            adoptions.extend(site.goal.map(|_| outcome.clone()));
        }
        // The agent tests the guard and nothing else.
        Ok(if guard.is_some() { Outcome { enabled: applies, ..outcome } } else { outcome })
    }

    /// A4 and R5.
    fn abandon(&mut self, id: TypedGoalId, bindings: &Bindings) -> Budgeted<Outcome> {
        let (analysis, parameters) = (self.encoder.analysis, &self.program.typed_goals[id].parameters);
        let mut outcome = Outcome::unchanged(self.encoder.condition(&analysis.typed_goals[id].triggered, bindings)?);
        self.encoder.each_case(parameters, bindings, &mut |encoder, case, conditions| {
            let tuple: Vec<_> = parameters.iter().filter_map(|&it| case.known.get(it)).gather();
            if let Some(leaf) = Leaf::of(&analysis.vocabulary, Relation::Active(id), &tuple) {
                let (active, chosen) = (encoder.circuit.leaf(leaf), encoder.circuit.all(conditions.to_vec()));
                outcome.writes.insert(leaf, encoder.circuit.and(active, !chosen));
            }
            Ok(())
        })?;
        Ok(outcome)
    }

    /// The values that the solver chose.
    pub(super) fn instance_in(&self, model: &Model, instances: &Instances) -> Assignment {
        let is_chosen = |case: &&Case| self.encoder.circuit.as_leaf(case.when).is_some_and(|it| model.contains(&it));
        let mut values = Assignment::default();
        for (variable, cases) in &instances.bindings.open {
            cases.iter().find(is_chosen).into_iter().for_each(|case| values.push(*variable, case.value));
        }
        values
    }
}
