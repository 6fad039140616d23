//! APL's operators for goals and intentions, as conditions.

use super::checks::Property;
use super::conditions::is_atom;
use super::{Analyser, MethodTables, indexes};
use crate::logic::atoms::Block;
use crate::logic::cond::{Cond, Relation};
use crate::logic::facts::{Facts, tuple_at};
use crate::logic::meaning::Meaning;
use crate::logic::parts;
use crate::logic::variables::{Substitution, term_of, terms_of};
use crate::model::{Formula, GoalKind, TypedGoal, VariableId};
use std::collections::BTreeMap;

impl Analyser<'_> {
    /// Ga and Gm: an active goal of the wanted kind entails `formula`, and its trigger is equivalent to `second`.
    pub(super) fn has_typed_goal(
        &mut self,
        is_wanted: impl Fn(&GoalKind) -> bool,
        formula: &Formula,
        second: &Formula,
    ) -> Cond {
        let parts = parts::split(self.pure(formula, &mut Substitution::new()), &is_atom);
        let mut ways = Vec::new();
        for (id, goal) in self.program.typed_goals.iter().filter(|(_, goal)| is_wanted(&goal.kind)) {
            let family = self.goals.typed[id].clone();
            let parameters = self.vocabulary.variables.fresh_for(&family.domains);
            let member = terms_of(&parameters);
            let entails = self.member_entails(&family, &member, &parts, formula.span);
            let is_equivalent = self.has_trigger(goal, &parameters, second).unwrap_or(Cond::FALSE);
            let is_active = Cond::Holds(Relation::Active(id), member);
            ways.push(Cond::exists(&parameters, Cond::all([is_active, entails, is_equivalent])));
        }
        Cond::any(ways)
    }

    /// Whether the `unless` or `when` of the goal with these `parameters` is equivalent to `formula`.
    fn has_trigger(&mut self, goal: &TypedGoal, parameters: &[VariableId], formula: &Formula) -> Option<Cond> {
        let trigger = match &goal.kind {
            GoalKind::Achieve { unless: Some(trigger) } | GoalKind::Maintain { when: trigger, .. } => {
                self.pure(trigger, &mut Substitution::new())
            }
            _ => Cond::FALSE,
        };
        let pure = self.pure(formula, &mut Substitution::new());
        let variables = Vec::from_iter(pure.free_variables());
        let mut ranks: BTreeMap<Meaning, Vec<u64>> = BTreeMap::new();
        for (meaning, rank) in self.meanings_of(&variables, &pure, formula.span)?.into_iter().zip(0..) {
            ranks.entry(meaning).or_default().push(rank);
        }
        let [own, others] = [parameters, &variables].map(|it| self.vocabulary.variables.domains(it));
        let mut facts = Facts::new([&own[..], &others].concat());
        for (meaning, member) in self.meanings_of(&goal.parameters, &trigger, formula.span)?.iter().zip(0..) {
            let equivalent = ranks.get(meaning).map_or(&[][..], Vec::as_slice);
            self.within_budget(formula.span, self.fuel.burn(equivalent.len() as u64))?;
            for &rank in equivalent {
                facts.insert(&[tuple_at(&own, member), tuple_at(&others, rank)].concat());
            }
        }
        let facts = self.vocabulary.facts.push(facts);
        Some(self.vocabulary.fact(facts, terms_of(&[parameters, &variables].concat())))
    }

    /// I: the κ of an entry entails `formula`.
    pub(super) fn intends(&mut self, tables: &MethodTables, formula: &Formula) -> Property {
        let Some(subgoals) = self.subgoals_of_entries(tables).filter(|it| !it.is_empty()) else {
            return Property::Condition(Cond::FALSE);
        };
        let entries = indexes(subgoals.len());
        let entry = self.vocabulary.variables.fresh("entry", entries.clone());
        let pure = self.pure(formula, &mut Substitution::new());
        let entails = self.tabulate_entailment(&[entries], &subgoals, &[term_of(entry)], &pure, formula.span);
        Property::Intends { entry, entails }
    }

    fn subgoals_of_entries(&mut self, tables: &MethodTables) -> Option<Vec<Meaning>> {
        let mut subgoals = vec![Meaning::Inconsistent; tables.entry_count()];
        for (id, rule) in self.program.rules.iter() {
            let Some(subgoal) = &rule.subgoal else { continue };
            let identifying = &rule.variables[..subgoal.identifying];
            let pure = self.pure(&subgoal.formula, &mut Substitution::new());
            let meanings = self.meanings_of(identifying, &pure, subgoal.formula.span)?;
            let ranks = Block::packed(self.vocabulary.variables.domains(identifying), 0);
            for method in tables.methods.iter().filter(|method| method.rule == id) {
                subgoals[method.entry] = meanings[ranks.number(&method.values)? as usize].clone();
            }
        }
        Some(subgoals)
    }
}
