//! APL's operators for goals and intentions, as conditions.

use super::checks::Property;
use super::conditions::is_atom;
use super::{Lowerer, MethodTables, indexes};
use crate::logic::cond::Cond;
use crate::logic::facts::{Facts, rank, tuple_at};
use crate::logic::meaning::Meaning;
use crate::logic::variables::{Substitution, term_of, terms_of};
use crate::model::{Formula, GoalKind, TypedGoal, VariableId};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

impl Lowerer<'_> {
    /// Ga and Gm: an active goal of the wanted kind entails `formula`, and its trigger is equivalent to `second`.
    pub(super) fn has_typed_goal(
        &mut self,
        is_wanted: impl Fn(&GoalKind) -> bool,
        formula: &Formula,
        second: &Formula,
    ) -> Cond {
        let parts = self.pure_parts(formula, is_atom);
        let mut ways = Vec::new();
        for (id, goal) in self.program.typed_goals.iter().filter(|(_, goal)| is_wanted(&goal.kind)) {
            let parameters = self.vocabulary.variables.fresh_for(&self.goals.typed[id].domains);
            let entails = self.active_goal_entails(id, &parameters, &parts, formula.span);
            let is_equivalent = self.has_trigger(goal, &parameters, second).unwrap_or(Cond::FALSE);
            ways.push(Cond::exists(&parameters, entails.and(is_equivalent)));
        }
        Cond::any(ways)
    }

    /// Whether the `unless` or `when` of the goal with these `parameters` is equivalent to `formula`.
    fn has_trigger(&mut self, goal: &TypedGoal, parameters: &[VariableId], formula: &Formula) -> Option<Cond> {
        let trigger = goal.kind.trigger().map_or(Cond::FALSE, |it| self.pure(it, &mut Substitution::new()));
        let pure = self.pure(formula, &mut Substitution::new());
        let variables = Vec::from_iter(pure.free_variables());
        let mut ranks: FxHashMap<Meaning, Vec<u64>> = FxHashMap::default();
        for (meaning, rank) in self.meanings_of(&variables, &pure, formula.span)?.into_iter().zip(0..) {
            ranks.entry(meaning).or_default().push(rank);
        }
        let [own, others] = [parameters, &variables].map(|it| self.vocabulary.variables.domains(it));
        let mut facts = Facts::new([&own[..], &others].concat());
        for (meaning, member) in self.meanings_of(&goal.parameters, &trigger, formula.span)?.iter().zip(0..) {
            let equivalent = ranks.get(meaning).map_or(&[][..], Vec::as_slice);
            self.report.within_budget(formula.span, self.report.fuel.burn(equivalent.len() as u64))?;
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
        let mut by_rule: BTreeMap<_, Vec<_>> = BTreeMap::new();
        tables.methods.iter().for_each(|method| by_rule.entry(method.rule).or_default().push(method));
        for (id, methods) in by_rule {
            let rule = &self.program.rules[id];
            let subgoal = rule.subgoal.as_ref()?;
            let identifying = &rule.variables[..subgoal.identifying];
            let meanings = self.meanings_as_written(identifying, &subgoal.formula)?;
            let domains = self.vocabulary.variables.domains(identifying);
            for method in methods {
                subgoals[method.entry] = meanings[rank(&domains, &method.values)? as usize].clone();
            }
        }
        Some(subgoals)
    }
}
