//! Plain goals: a leaf for each `goal` item, and one for each goal that the caller says can be adopted.

use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use dribble_agent_runtime::private::AtomLiteral;

use super::{Bindings, Bit, Encoder, Kinds, Leaf, Outcome, Query, Substitution};
use crate::analyse::{DropGoals, Effects};
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::fuel::Budgeted;
use crate::logic::prop::Prop;
use crate::model::{PredicateId, Value};

/// Equivalent goals are equal.
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Goal {
    /// Those that it entails.
    pub literals: BTreeSet<AtomLiteral>,
    /// 0 for a conjunction of literals.
    pub class: usize,
}

#[derive(Default)]
pub struct Goals {
    list: Vec<Goal>,
    /// For each, the states that believe it.
    believed: Vec<Bit>,
    numbers: FxHashMap<Goal, usize>,
    /// The adopted ones.
    with_atom: FxHashMap<u32, Vec<usize>>,
    with_class: BTreeMap<usize, usize>,
    /// What conditions on the adopted goal at hand read. `None` stands for the goal `true`.
    at_hand: Option<usize>,
    /// The goals that may answer other than `true` did to something that it was asked.
    differing: Vec<usize>,
    valid: FxHashMap<Bit, bool>,
}

impl<'a> Encoder<'a> {
    /// Comes before any [`Self::add_goal`]. Without it, steps leave goals out of account.
    pub fn add_items(&mut self) -> Budgeted<()> {
        for item in &self.analysis.items {
            let believed = self.condition(&item.believed, &Bindings::default())?;
            self.push_goal(Goal { literals: item.literals.iter().copied().gather(), class: item.class }, believed);
        }
        Ok(())
    }

    /// Whether it is new. All goals are added before any condition on goals is read.
    pub fn add_goal(&mut self, goal: Goal) -> Budgeted<bool> {
        if self.has_goal(&goal) {
            return Ok(false);
        }
        let (number, believed) = (self.goals.list.len(), self.believes_goal(&goal)?);
        goal.literals.iter().for_each(|it| self.goals.with_atom.entry(it.atom()).or_default().push(number));
        self.goals.with_class.extend((goal.class != 0).then_some((goal.class, number)));
        self.push_goal(goal, believed);
        Ok(true)
    }

    fn push_goal(&mut self, goal: Goal, believed: Bit) {
        self.goals.numbers.insert(goal.clone(), self.goals.list.len());
        self.goals.list.push(goal);
        self.goals.believed.push(believed);
    }

    pub fn has_goal(&self, goal: &Goal) -> bool {
        self.goals.numbers.contains_key(goal)
    }

    /// For each plain goal, the states that believe it.
    pub fn believed_goals(&self) -> &[Bit] {
        &self.goals.believed
    }

    fn adopted(&self) -> Range<usize> {
        self.analysis.items.len()..self.goals.list.len()
    }

    fn believes_goal(&mut self, goal: &Goal) -> Budgeted<Bit> {
        let formula = match goal.class.checked_sub(1) {
            Some(class) => self.prop(&self.analysis.class_formulas[class])?,
            None => self.prop(&Prop::all(goal.literals.iter().copied().map(Prop::Literal)))?,
        };
        self.believed(formula)
    }

    /// The goal that the writes of an `adopt` build, for known values. `None` if it is inconsistent.
    pub fn goal_of(&mut self, adoption: &'a Effects, known: &Bindings) -> Budgeted<Option<Goal>> {
        if self.ground(&adoption.typed, known)? != Bit::TRUE {
            return Ok(None);
        }
        let (mut goal, atoms) = (Goal::default(), &self.analysis.vocabulary.atoms);
        for write in &adoption.writes {
            self.each_instance(&write.variables, &write.guard, known, &mut |encoder, inner, _| {
                let tuple = inner.known.values(&write.arguments);
                match (encoder.ground(&write.guard, inner)?, write.relation) {
                    (Bit::FALSE, _) => {}
                    (_, Relation::GoalLiteral(predicate, positive)) => {
                        goal.literals.extend(atoms.number(predicate, &tuple).map(|it| AtomLiteral::new(it, positive)));
                    }
                    _ => goal.class = tuple[0] as usize,
                }
                Ok(())
            })?;
        }
        let clashes = |it: &AtomLiteral| goal.literals.contains(&AtomLiteral::new(it.atom(), !it.is_positive()));
        Ok((!goal.literals.iter().any(clashes)).then_some(goal))
    }

    /// GOAL's `adopt`, whatever the capacity.
    pub(super) fn adopt(&mut self, adoption: &'a Effects, bindings: &Bindings) -> Budgeted<Outcome> {
        let (mut enabled, mut writes) = (Vec::new(), BTreeMap::new());
        self.each_case(&bindings.open_variables(), bindings, &mut |encoder, known, conditions| {
            let Some(goal) = encoder.goal_of(adoption, known)? else { return Ok(()) };
            let (when, believed) = (encoder.circuit.all(conditions.to_vec()), encoder.believes_goal(&goal)?);
            enabled.push(encoder.circuit.and(when, !believed));
            if let Some(leaf) = encoder.goals.numbers.get(&goal).copied().map(Leaf::Goal) {
                let held = writes.entry(leaf).or_insert(encoder.circuit.leaf(leaf));
                *held = encoder.circuit.or(*held, when);
            }
            Ok(())
        })?;
        Ok(Outcome { enabled: self.circuit.any(enabled), writes })
    }

    /// GOAL's `drop`.
    pub(super) fn drop_goals(&mut self, dropping: &'a DropGoals, bindings: &Bindings) -> Budgeted<Outcome> {
        if self.goals.list.is_empty() {
            return Ok(Outcome::unchanged(Bit::TRUE));
        }
        let mut change = self.change(&dropping.items, bindings)?;
        self.each_adopted(&dropping.adopted, bindings, &mut |goal, when| change.remove(goal, when))?;
        Ok(Outcome { enabled: Bit::TRUE, writes: self.apply(change)? })
    }

    pub(super) fn any_adopted(&mut self, body: &'a Cond, bindings: &Bindings) -> Budgeted<Bit> {
        let mut found = Vec::new();
        self.each_adopted(body, bindings, &mut |goal, when| found.push((goal, when)))?;
        let held = found.into_iter().map(|(goal, when)| {
            let held = self.circuit.leaf(goal);
            self.circuit.and(held, when)
        });
        let held = held.gather();
        Ok(self.circuit.any(held))
    }

    /// Visits the adopted goals of which `body` can be true, with the condition that it is.
    ///
    /// It is grounded for the goal `true` first. A goal that would answer the same to all that was asked then gives the
    /// same result, so only the others are looked at.
    fn each_adopted(&mut self, body: &'a Cond, bindings: &Bindings, visit: &mut dyn FnMut(Leaf, Bit)) -> Budgeted<()> {
        if self.adopted().is_empty() {
            return Ok(());
        }
        let mut variables = bindings.open_variables();
        variables.retain(|&variable| body.mentions(variable));
        self.each_case(&variables, bindings, &mut |encoder, known, conditions| {
            (encoder.goals.at_hand, encoder.goals.differing) = (None, Vec::new());
            let usual = encoder.ground(body, known)?;
            encoder.circuit.spend(encoder.goals.differing.len())?;
            let mut goals: BTreeSet<usize> = std::mem::take(&mut encoder.goals.differing).into_iter().gather();
            goals.extend(if usual == Bit::FALSE { 0..0 } else { encoder.adopted() });
            for goal in goals {
                encoder.goals.at_hand = Some(goal);
                let holds = encoder.ground(body, known)?;
                if holds != Bit::FALSE {
                    visit(Leaf::Goal(goal), encoder.circuit.all([conditions, &[holds]].concat()));
                }
            }
            Ok(())
        })
    }

    /// The value that the goal at hand gives the atom, if any.
    fn goal_value(&mut self, atom: u32) -> Option<bool> {
        let Goals { list, at_hand, with_atom, differing, .. } = &mut self.goals;
        let Some(goal) = at_hand else {
            differing.extend(with_atom.get(&atom).into_iter().flatten());
            return None;
        };
        [true, false].into_iter().find(|&value| list[*goal].literals.contains(&AtomLiteral::new(atom, value)))
    }

    pub(super) fn goal_has_literal(&mut self, predicate: PredicateId, tuple: &[Value], positive: bool) -> Bit {
        let atom = self.analysis.vocabulary.atoms.number(predicate, tuple);
        Bit::constant(atom.and_then(|atom| self.goal_value(atom)) == Some(positive))
    }

    pub(super) fn goal_has_class(&mut self, class: usize) -> Bit {
        let Goals { list, at_hand, with_class, differing, .. } = &mut self.goals;
        if at_hand.is_none() {
            differing.extend(with_class.range(class..=if class == 0 { usize::MAX } else { class }).map(|it| it.1));
        }
        Bit::constant(at_hand.map_or(0, |goal| list[goal].class) == class)
    }

    /// Whether the literals of the goal at hand entail a pure formula.
    pub(super) fn goal_entails(&mut self, formula: Bit) -> Budgeted<Bit> {
        let mut values = Vec::new();
        for leaf in self.circuit.leaves(formula, Kinds::ALL)? {
            if let Leaf::Closed(fact) | Leaf::Open(fact) | Leaf::Derived(fact) = leaf {
                let atom = self.analysis.vocabulary.atoms.blocks[fact.predicate].number_at(fact.rank);
                values.extend(self.goal_value(atom as u32).map(|value| (leaf, Bit::constant(value))));
            }
        }
        let rest = Substitution::new(values).apply(&mut self.circuit, formula)?;
        if !self.goals.valid.contains_key(&rest) {
            let exception = Query::new(&mut self.circuit, &[!rest])?.solve(&mut self.circuit)?;
            self.goals.valid.insert(rest, exception.is_none());
        }
        Ok(Bit::constant(self.goals.valid[&rest]))
    }

    /// The states with no more adopted goals than the agent has room for.
    pub fn goals_fit(&mut self) -> Budgeted<Bit> {
        let adopted: Vec<Bit> = self.adopted().map(|number| self.circuit.leaf(Leaf::Goal(number))).gather();
        self.circuit.at_most(self.analysis.goal_capacity, &adopted)
    }
}
