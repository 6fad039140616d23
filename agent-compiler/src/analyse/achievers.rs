//! The `achieve` items by the literals that they entail, so that a `G` is not compared with them all.

use crate::gather::Gather;
use crate::logic::atoms::Atoms;
use crate::logic::cond::Cond;
use crate::logic::meaning::{Meaning, Meanings};
use crate::logic::parts::{Leaf, Part};
use crate::model::{PredicateId, Term, TypedGoalId};
use dribble_agent_runtime::private::AtomLiteral;
use std::collections::BTreeSet;

#[derive(Default)]
pub(super) struct Achievers {
    all: Vec<TypedGoalId>,
    /// Those with an instance that entails everything.
    inconsistent: Vec<TypedGoalId>,
    /// The literals of the items with one instance.
    by_literal: BTreeSet<(AtomLiteral, TypedGoalId)>,
    /// The predicates of those literals, and of the other items' literals.
    single: BTreeSet<(PredicateId, TypedGoalId)>,
    several: BTreeSet<(PredicateId, TypedGoalId)>,
}

fn under<Key: Ord + Copy>(index: &BTreeSet<(Key, TypedGoalId)>, key: Key) -> impl Iterator<Item = TypedGoalId> {
    index.range((key, TypedGoalId(0))..=(key, TypedGoalId(u32::MAX))).map(|&(_, goal)| goal)
}

impl Achievers {
    /// `predicates` are those of the instances' literals.
    pub fn add(
        &mut self,
        goal: TypedGoalId,
        instances: &[Meaning],
        predicates: impl Iterator<Item = PredicateId>,
        meanings: &Meanings,
    ) {
        self.all.push(goal);
        self.inconsistent.extend(instances.contains(&Meaning::Inconsistent).then_some(goal));
        let predicates = predicates.map(|predicate| (predicate, goal));
        if let [only] = instances {
            self.by_literal.extend(meanings.literals(only).iter().map(|&literal| (literal, goal)));
            self.single.extend(predicates);
        } else {
            self.several.extend(predicates);
        }
    }

    /// Leaves out items that lack the first literal that `parts` ask for without a guard.
    pub fn that_may_entail(&self, parts: &[Part], atoms: &Atoms) -> BTreeSet<TypedGoalId> {
        let required = parts.iter().find_map(|part| match &part.leaf {
            Leaf::Literal { predicate, arguments, positive } if part.guard == Cond::TRUE => {
                let tuple: Option<Vec<_>> = arguments.iter().map(Term::as_constant).gather();
                let atom = tuple.and_then(|tuple| atoms.number(*predicate, &tuple));
                Some((*predicate, atom.map(|atom| AtomLiteral::new(atom, *positive))))
            }
            _ => None,
        });
        let Some((predicate, literal)) = required else { return self.all.iter().copied().gather() };
        let mut goals: BTreeSet<_> = under(&self.several, predicate).chain(self.inconsistent.iter().copied()).gather();
        match literal {
            Some(literal) => goals.extend(under(&self.by_literal, literal)),
            None => goals.extend(under(&self.single, predicate)),
        }
        goals
    }
}
