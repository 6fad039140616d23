//! What it takes to mend a stored component after a change, rather than derive it anew.
//!
//! The algorithm is delete-and-rederive (DRed). A write to an input marks the atoms whose bodies it may have made false
//! or true. Once the change is complete:
//!
//! 1. those that may have become false are deleted, and so is all that rests on them;
//! 2. those, and the ones that may have become true, are tested, and consequences are drawn from each that holds.
//!
//! After the first phase every stored atom is in the new least fixed point, so no cycle can keep itself alive. With
//! `lit(n) = n == 0 || (wire(m, n) && lit(m))` and wires 0-1, 1-2 and 2-1, cutting 0-1 deletes `lit(1)`, then `lit(2)`,
//! and neither passes its test.

use super::uses::{Finder, Use};
use super::{Component, Derivation, Deriver, Members, OnDemand, Trigger, uses};
use crate::analyse::vocabulary::Definition;
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::facts::tuple_count;
use crate::logic::fuel::{Budgeted, Fuel};
use crate::model::{Domain, PredicateId, PredicateKind};
use std::collections::BTreeSet;

/// Fewer are derived anew about as fast as they are mended.
pub(super) const FEWEST_MENDED_ATOMS: u64 = 8;
/// Each of the two sets of marks takes at most so many words.
const MOST_MARK_WORDS: u64 = 4096;
/// The budget for copies of conditions, which also bounds the code.
const STEPS: u64 = 20_000;

#[derive(Clone, Debug)]
pub struct Mending {
    /// The inputs whose writes leave no marks: flags, and those read through a function or a component that is not
    /// mended. A change to one derives the component anew.
    pub unwatched: BTreeSet<PredicateId>,
    pub watches: Vec<Watch>,
    /// For each member, the atoms that may rest on one of its atoms.
    pub dependants: Vec<Trigger>,
    /// Where each atom rests on one other, a walk along the chain tells which to delete, and none needs rederiving.
    pub chain: Option<OnDemand>,
}

/// The atoms whose bodies a write to an input can change.
#[derive(Clone, Debug)]
pub struct Watch {
    pub trigger: Trigger,
    /// Adding can make them true and removing false; else the other way round.
    pub positive: bool,
}

/// The words that a set of such tuples takes with a word or more for each row, if rows have no gaps.
pub fn padded_words(domains: &[Domain]) -> Option<u64> {
    let (last, outer) = domains.split_last().filter(|(last, _)| last.is_contiguous())?;
    Some(tuple_count(outer).saturating_mul(last.size().div_ceil(64)))
}

impl Deriver<'_> {
    /// `None` if it would not pay. The components that this one reads have been planned.
    pub(super) fn mending(&mut self, component: &Component, search: Option<OnDemand>) -> Option<Mending> {
        let members: Members = component.members().gather();
        let domains = || members.iter().map(|&it| self.vocabulary.atoms.domains(it));
        let words = domains().try_fold(0, |sum, it| Some(padded_words(it)?.saturating_add(sum)))?;
        if words > MOST_MARK_WORDS || domains().map(tuple_count).sum::<u64>() < FEWEST_MENDED_ATOMS {
            return None;
        }
        let (watched, unwatched) = self.split_inputs(&members);
        let fuel = Fuel::new(STEPS);
        let mut watches = Vec::new();
        for (predicate, found) in self.uses_in(&members, &watched, &fuel).ok()? {
            let mut trigger = self.trigger(found.predicate);
            // What else the input holds is not the same before and after the write.
            let mut found = found;
            found.beside.retain(|it| !uses(it, &Members::from([found.predicate])));
            trigger.derivations.push(self.affected(predicate, &found, &trigger));
            watches.push(Watch { trigger, positive: found.positive });
        }
        let mut dependants: Vec<_> = members.iter().map(|&it| self.trigger(it)).gather();
        for (predicate, found) in self.uses_in(&members, &members, &fuel).ok()? {
            let trigger = dependants.iter_mut().find(|it| it.predicate == found.predicate)?;
            let affected = self.affected(predicate, &found, trigger);
            trigger.derivations.push(affected);
        }
        let chain = search.filter(|it| it.is_chain);
        (!watches.is_empty()).then_some(Mending { unwatched, watches, dependants, chain })
    }

    /// The inputs whose writers can leave marks, and the others.
    fn split_inputs(&self, members: &Members) -> (Members, Members) {
        let (mut watched, mut unwatched) = (Members::new(), Members::new());
        let vocabulary = &self.vocabulary;
        let is_mended =
            |id| vocabulary.stored.iter().any(|it| it.mending.is_some() && it.members().any(|member| member == id));
        let has_writers = |id| {
            let predicate = &self.program.predicates[id];
            is_mended(id) || predicate.kind == PredicateKind::Closed && !predicate.arguments.is_empty()
        };
        for member in members {
            vocabulary.derived[member].body.visit_signed(true, &mut |relation, _| match relation {
                Relation::Atom(it) if members.contains(&it) => {}
                Relation::Atom(it) if has_writers(it) => _ = watched.insert(it),
                _ => unwatched.extend(vocabulary.inputs_of(relation)),
            });
        }
        (&watched - &unwatched, unwatched)
    }

    /// Each use of `wanted`, with the member in whose body it stands.
    fn uses_in(&mut self, members: &Members, wanted: &Members, fuel: &Fuel) -> Budgeted<Vec<(PredicateId, Use)>> {
        let mut finder = Finder { wanted, members, variables: &mut self.vocabulary.variables, fuel };
        let mut found = Vec::new();
        for &member in members {
            let Definition { body, .. } = &self.vocabulary.derived[&member];
            found.extend(finder.find(body, true)?.into_iter().map(|it| (member, it)));
        }
        Ok(found)
    }

    /// The atoms of `predicate` for which the trigger's atom, used so, can matter.
    fn affected(&self, predicate: PredicateId, found: &Use, trigger: &Trigger) -> Derivation {
        let context = Cond::all(found.beside.iter().cloned());
        self.derivation(predicate, trigger, &found.arguments, &found.variables(), context)
    }
}
