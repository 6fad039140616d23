//! Typed goals, and which methods serve them.

use super::{Lowerer, Rule};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::ids::IdVec;
use crate::logic::cond::Cond;
use crate::logic::facts::tuple_at;
use crate::logic::fuel::{Budgeted, INSTANCES, OverBudget};
use crate::logic::meaning::Meaning;
use crate::model::{GoalKind, RuleId, TypedGoalId, Value};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug)]
pub struct TypedGoal {
    pub believed: Cond,
    /// Its `unless` or `when` is believed.
    pub triggered: Cond,
}

/// A method with the values that identify it.
#[derive(Clone, Debug)]
pub struct Serving {
    /// The rule's number at run time.
    pub number: usize,
    pub rule: RuleId,
    pub values: Vec<Value>,
    pub entry: usize,
}

/// Each typed goal, by its number, has a stretch of the methods and a stretch of the entries.
#[derive(Clone, Debug, Default)]
pub struct MethodTables {
    pub methods: Vec<Serving>,
    /// One longer than there are goals.
    pub first_method: Vec<usize>,
    pub first_entry: Vec<usize>,
}

impl MethodTables {
    pub fn entry_count(&self) -> usize {
        self.first_entry.last().copied().unwrap_or(0)
    }
}

struct Offer {
    method: Serving,
    subgoal: Meaning,
}

/// Every method, found by the atoms of its κ, so that a goal is not compared with them all.
#[derive(Default)]
struct Offers {
    list: Vec<Offer>,
    by_atom: BTreeMap<u32, Vec<usize>>,
    always_true: Vec<usize>,
}

impl Lowerer<'_> {
    pub(super) fn typed_goals(&mut self) -> IdVec<TypedGoalId, TypedGoal> {
        let (program, mut reported) = (self.program, false);
        let lower = |(id, goal): (TypedGoalId, &crate::model::TypedGoal)| {
            let fits = self.vocabulary.typed[id].end() <= INSTANCES;
            if !fits && !std::mem::replace(&mut reported, true) {
                let message =
                    format!("with `{}`, the typed goals have more than {INSTANCES} instances", goal.item.name.text);
                self.report.errors.push(
                    Diagnostic::error(goal.item.name.span, message).help("give it fewer parameters, or smaller types"),
                );
            }
            let pure = fits.then(|| self.worded_goal(goal.formula.span, &goal.formula));
            let meanings = pure.and_then(|pure| self.meanings_of(&goal.parameters, &pure, goal.formula.span));
            let family = self.family(self.vocabulary.typed[id].domains.clone(), meanings.unwrap_or_default());
            if matches!(goal.kind, GoalKind::Achieve { .. }) {
                self.goals.achievers.add(id, &family.meanings, family.predicates(), &self.meanings);
            }
            self.goals.typed.push(family);
            let triggered = goal.kind.trigger().map_or(Cond::FALSE, |it| self.believes(it));
            TypedGoal { believed: self.believes(&goal.formula), triggered }
        };
        program.typed_goals.iter().map(lower).collect()
    }

    pub(super) fn method_tables(&mut self, rules: &[Rule]) -> MethodTables {
        let offers = self.offers(rules);
        let mut tables = MethodTables { methods: Vec::new(), first_method: vec![0], first_entry: vec![0] };
        for (id, goal) in self.program.typed_goals.iter() {
            let family = self.goals.typed[id].clone();
            let served = family.meanings.iter().try_for_each(|meaning| self.serve(meaning, &offers, &mut tables));
            self.report.within_budget(goal.formula.span, served);
        }
        tables
    }

    fn offers(&mut self, rules: &[Rule]) -> Offers {
        let mut offers = Offers::default();
        for (number, rule) in rules.iter().enumerate() {
            let Some(subgoal) = &self.program.rules[rule.id].subgoal else { continue };
            let identifying = &rule.variables[..subgoal.identifying];
            let domains = self.vocabulary.variables.domains(identifying);
            for (rank, meaning) in
                self.meanings_as_written(identifying, &subgoal.formula).into_iter().flatten().enumerate()
            {
                let (index, atoms) = (offers.list.len(), self.meanings.atoms(&meaning));
                match meaning {
                    Meaning::Literals(_) if atoms.is_empty() => offers.always_true.push(index),
                    Meaning::Literals(_) => offers.by_atom.entry(atoms[0]).or_default().push(index),
                    _ => atoms.into_iter().for_each(|atom| offers.by_atom.entry(atom).or_default().push(index)),
                }
                let method = Serving { number, rule: rule.id, values: tuple_at(&domains, rank as u64), entry: 0 };
                offers.list.push(Offer { method, subgoal: meaning });
            }
        }
        offers
    }

    /// Appends one goal's methods and entries.
    fn serve(&mut self, goal: &Meaning, offers: &Offers, tables: &mut MethodTables) -> Budgeted<()> {
        let related: BTreeSet<usize> = if *goal == Meaning::Inconsistent {
            (0..offers.list.len()).gather()
        } else {
            let sharing = self.meanings.atoms(goal).into_iter().filter_map(|atom| offers.by_atom.get(&atom)).flatten();
            sharing.chain(&offers.always_true).copied().gather()
        };
        let mut entries = FxHashMap::default();
        for offer in related.into_iter().map(|index| &offers.list[index]) {
            if self.meanings.entails(goal, &offer.subgoal, &self.report.fuel)? {
                let next = tables.entry_count() + entries.len();
                tables
                    .methods
                    .push(Serving { entry: *entries.entry(&offer.subgoal).or_insert(next), ..offer.method.clone() });
            }
        }
        tables.first_entry.push(tables.entry_count() + entries.len());
        tables.first_method.push(tables.methods.len());
        if tables.methods.len() as u64 > INSTANCES { Err(OverBudget::Methods) } else { Ok(()) }
    }
}
