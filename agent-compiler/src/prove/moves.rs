//! Everything that can change a mental state, each with all its instances at once.

use super::bindings::{Binding, Bindings, Case};
use super::budget::Budgeted;
use super::circuit::Bit;
use super::goals::Origin;
use super::leaf::Leaf;
use super::logic::Logic;
use super::solver::Model;
use super::steps::Outcome;
use crate::logic::written::with_nested;
use crate::model::{Action, Formula, GoalKind, Program, Rule, RuleKind, Step, StepKind, TypedGoalId, VariableId};

#[derive(Clone, Copy)]
pub enum Mutation<'a> {
    Action(&'a Action),
    Event(&'a Action),
    /// A step in the body of a rule, or else of `start`. It may be executed long after the rule's condition held.
    Step(&'a Step, Option<&'a Rule>),
    /// A rule or method with `do`.
    Rule(&'a Rule),
    /// An `achieve` goal is given up. One that is achieved goes too, but no `G` can tell.
    Abandon(TypedGoalId, &'a Formula),
}

impl<'a> Mutation<'a> {
    /// What must keep an invariant.
    pub fn single_steps(program: &'a Program) -> Vec<Self> {
        let start = program.start.iter().map(|body| (body, None));
        let bodies = start.chain(program.rules.values().map(|rule| (&rule.body, Some(rule))));
        let steps = bodies.flat_map(|(body, rule)| {
            let is_basic =
                |step: &&Step| matches!(step.kind, StepKind::Update(_) | StepKind::Adopt(_) | StepKind::Drop(_));
            with_nested(&body.steps).into_iter().filter(is_basic).map(move |step| Self::Step(step, rule))
        });
        program.actions.values().map(Self::Action).chain(steps).chain(Self::unplanned(program)).collect()
    }

    /// What must keep `p` or reach `q`, in a program whose rules are all `do` rules.
    pub fn transitions(program: &'a Program) -> Vec<Self> {
        let start = program.start.iter().flat_map(|body| with_nested(&body.steps)).map(|step| Self::Step(step, None));
        program.rules.values().map(Self::Rule).chain(start).chain(Self::unplanned(program)).collect()
    }

    fn unplanned(program: &'a Program) -> impl Iterator<Item = Self> {
        let endings = program.typed_goals.iter().filter_map(|(id, goal)| match &goal.kind {
            GoalKind::Achieve { unless } => unless.as_ref().map(|failure| Self::Abandon(id, failure)),
            GoalKind::Perform { .. } | GoalKind::Maintain { .. } => None,
        });
        program.events.values().map(Self::Event).chain(endings)
    }

    pub fn variables(self, program: &'a Program) -> &'a [VariableId] {
        match self {
            Self::Action(action) | Self::Event(action) => &action.parameters,
            Self::Rule(rule) | Self::Step(_, Some(rule)) => &rule.variables,
            Self::Step(_, None) => &[],
            Self::Abandon(id, _) => &program.typed_goals[id].parameters,
        }
    }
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

impl Logic<'_> {
    pub fn instances(&mut self, made: Mutation) -> Budgeted<Instances> {
        let (mut bindings, mut chosen) = (Bindings::default(), Vec::new());
        for &variable in made.variables(self.program) {
            let mut cases = Vec::new();
            for value in self.program.variables[variable].domain.values() {
                self.circuit.budget.spend(2)?;
                self.selectors += 1;
                cases.push(Case { value, when: self.circuit.leaf(Leaf::Selector(self.selectors)) });
            }
            let selectors: Vec<Bit> = cases.iter().map(|case| case.when).collect();
            chosen.extend([self.circuit.at_most(1, &selectors)?, self.circuit.any(selectors)]);
            bindings.bind(variable, Binding::Cases(cases.into()));
        }
        let mut adoptions = Vec::new();
        let outcome = match made {
            Mutation::Action(action) | Mutation::Event(action) => self.perform(action, &bindings)?,
            Mutation::Step(step, _) => self.step(step, &bindings)?,
            Mutation::Rule(rule) => self.apply_rule(rule, &bindings, &mut adoptions)?,
            Mutation::Abandon(id, failure) => self.abandon(id, failure, &bindings)?,
        };
        Ok(Instances { bindings, chosen: self.circuit.all(chosen), outcome, adoptions })
    }

    /// GOAL's rule for conditional actions. A method runs in a later transition than the one that read its condition.
    fn apply_rule(&mut self, rule: &Rule, bindings: &Bindings, adoptions: &mut Vec<Outcome>) -> Budgeted<Outcome> {
        let applies =
            if rule.kind == RuleKind::Method { Bit::TRUE } else { self.condition(&rule.condition, bindings)? };
        let mut outcome = Outcome::unchanged(applies);
        for step in &rule.body.steps {
            let next = self.step(step, bindings)?;
            outcome = self.sequence(outcome, next)?;
            if matches!(step.kind, StepKind::Adopt(_)) {
                adoptions.push(outcome.clone());
            }
        }
        Ok(outcome)
    }

    /// A4 and R5.
    fn abandon(&mut self, id: TypedGoalId, failure: &Formula, bindings: &Bindings) -> Budgeted<Outcome> {
        let mut outcome = Outcome::unchanged(self.modality(Self::believed, failure, bindings)?);
        // The item's instances were noted in the order in which they are visited here.
        let Some(mut number) = self.goals.list.iter().position(|goal| goal.origin == Origin::Achieve(id)) else {
            return Ok(outcome);
        };
        self.each_case(&self.program.typed_goals[id].parameters, bindings, &mut |logic, _, conditions| {
            let (active, chosen) = (logic.circuit.leaf(Leaf::Goal(number)), logic.circuit.all(conditions.to_vec()));
            outcome.writes.insert(Leaf::Goal(number), logic.circuit.and(active, !chosen));
            number += 1;
            Ok(())
        })?;
        Ok(outcome)
    }

    /// The values that the solver chose.
    pub fn instance_in(&self, model: &Model, instances: &Instances) -> Bindings {
        let mut known = Bindings::default();
        for variable in instances.bindings.variables() {
            let is_chosen = |case: &&Case| self.circuit.as_leaf(case.when).is_some_and(|leaf| model.contains(&leaf));
            if let Some(Binding::Cases(cases)) = instances.bindings.get(variable)
                && let Some(case) = cases.iter().find(is_chosen)
            {
                known.bind(variable, Binding::Known(case.value));
            }
        }
        known
    }
}
