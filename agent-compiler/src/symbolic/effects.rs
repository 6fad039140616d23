//! What writes do to the belief base: Dribble's T and GOAL's M.

use std::collections::{BTreeMap, BTreeSet};

use super::{Bindings, Bit, Encoder, Leaf, Outcome, Substitution};
use crate::analyse::{Effects, Write};
use crate::gather::Gather;
use crate::logic::fuel::Budgeted;
use crate::logic::written::variables_of;

/// The conditions under which each leaf is added or removed, all read before any of it happens.
#[derive(Default)]
pub(super) struct Change {
    added: BTreeMap<Leaf, Bit>,
    removed: BTreeMap<Leaf, Vec<Bit>>,
}

impl Change {
    pub fn remove(&mut self, leaf: Leaf, when: Bit) {
        self.removed.entry(leaf).or_default().push(when);
    }
}

impl<'a> Encoder<'a> {
    /// The writes alone, enabled if they fit.
    pub fn write(&mut self, effects: &'a Effects, bindings: &Bindings) -> Budgeted<Outcome> {
        let change = self.change(&effects.writes, bindings)?;
        Ok(Outcome { enabled: self.fits(effects, &change, bindings)?, writes: self.apply(change)? })
    }

    /// The writes, if they also keep the laws; and then the goals that are believed are dropped.
    pub fn update(&mut self, effects: &'a Effects, bindings: &Bindings) -> Budgeted<Outcome> {
        let written = self.write(effects, bindings)?;
        let guard = effects.keeps_laws.as_ref().filter(|guard| self.is_cheap(guard, bindings));
        let keeps_laws = guard.map(|guard| self.condition(guard, bindings)).transpose()?;
        self.settle(written, keeps_laws)
    }

    /// What follows any writes to the beliefs. `keeps_laws` spares the test of the laws themselves.
    pub fn settle(&mut self, Outcome { enabled, mut writes }: Outcome, keeps_laws: Option<Bit>) -> Budgeted<Outcome> {
        let mut required = vec![enabled];
        // Below, what the writes leave alone is as in any mental state: consistent, and not believed if a goal.
        let mut after = Substitution::new(writes.clone());
        if let Some(guard) = keeps_laws {
            required.push(guard);
        } else {
            for &before in &self.theory.consistent {
                required.extend(Some(after.apply(&mut self.circuit, before)?).filter(|&now| now != before));
            }
        }
        for number in 0..self.believed_goals().len() {
            let before = self.believed_goals()[number];
            let believed = after.apply(&mut self.circuit, before)?;
            if believed != before {
                let held = self.circuit.leaf(Leaf::Goal(number));
                writes.insert(Leaf::Goal(number), self.circuit.and(held, !believed));
            }
        }
        Ok(Outcome { enabled: self.circuit.all(required), writes })
    }

    fn fits(&mut self, effects: &'a Effects, change: &Change, bindings: &Bindings) -> Budgeted<Bit> {
        if self.is_cheap(&effects.fits, bindings) {
            return self.condition(&effects.fits, bindings);
        }
        let mut required = vec![self.condition(&effects.typed, bindings)?];
        for rivals in Leaf::rivals(&self.analysis.vocabulary, change.added.keys().copied()) {
            required.push(self.circuit.at_most(1, &Vec::from_iter(rivals.iter().map(|leaf| change.added[leaf])))?);
        }
        Ok(self.circuit.all(required))
    }

    pub(super) fn change(&mut self, writes: &'a [Write], bindings: &Bindings) -> Budgeted<Change> {
        let (mut added, mut removed) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::new());
        for write in writes {
            let (edited, used) = (if write.adds { &mut added } else { &mut removed }, variables_of(&write.arguments));
            self.each_instance(&write.variables, &write.guard, bindings, &mut |encoder, inner, outer| {
                let guard = encoder.condition(&write.guard, inner)?;
                if guard == Bit::FALSE {
                    return Ok(());
                }
                encoder.each_case(&used, inner, &mut |encoder, case, conditions| {
                    let tuple = case.known.values(&write.arguments);
                    if let Some(leaf) = Leaf::of(&encoder.analysis.vocabulary, write.relation, &tuple) {
                        let when = encoder.circuit.all([outer, conditions, &[guard]].concat());
                        edited.entry(leaf).or_default().push(when);
                    }
                    encoder.circuit.spend(4)
                })
            })?;
        }
        Ok(Change { added: added.into_iter().map(|(leaf, when)| (leaf, self.circuit.any(when))).gather(), removed })
    }

    /// The next value of each leaf: removals first, then additions, which displace the other values of a `one` place.
    pub(super) fn apply(&mut self, mut change: Change) -> Budgeted<BTreeMap<Leaf, Bit>> {
        let vocabulary = &self.analysis.vocabulary;
        for rivals in Leaf::rivals(vocabulary, change.added.keys().copied()) {
            if let Some(place) = rivals.first().and_then(|leaf| leaf.place(vocabulary)) {
                let filled = self.circuit.any(rivals.iter().map(|leaf| change.added[leaf]).gather());
                for fact in place.facts() {
                    self.circuit.spend(4)?;
                    change.remove(Leaf::Closed(fact), filled);
                }
            }
        }
        let (Change { added, mut removed }, mut writes) = (change, BTreeMap::new());
        for leaf in added.keys().chain(removed.keys()).copied().gather::<BTreeSet<_>>() {
            self.circuit.spend(8)?;
            let (before, lost) = (self.circuit.leaf(leaf), self.circuit.any(removed.remove(&leaf).unwrap_or_default()));
            let kept = self.circuit.and(before, !lost);
            writes.insert(leaf, self.circuit.or(kept, added.get(&leaf).copied().unwrap_or(Bit::FALSE)));
        }
        Ok(writes)
    }
}
