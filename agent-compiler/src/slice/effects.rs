//! What writes do to a state: Dribble's T and GOAL's M, with counts of ticks.

use super::conditions::{Picked, Scope};
use super::numbers::Number;
use super::planes::{Slot, State};
use super::{Sliceable, Slicer};
use crate::analyse::{Effects, Write};
use crate::layout::Order;
use crate::logic::cond::Relation;
use crate::model::{PredicateId, Run, Term};
use crate::symbolic::{Bit, Leaf};
use std::collections::BTreeMap;

/// What would come of some effects.
pub struct Update {
    pub fits: Bit,
    /// If they fit.
    pub keeps_laws: Bit,
    pub after: State,
}

/// The writes to one slot, or to the negation of an open atom. All their conditions read the state from before.
struct Edit {
    predicate: PredicateId,
    slot: Slot,
    removes: Bit,
    adds: Bit,
    /// Where it adds.
    value: Option<Number>,
    adds_for_good: Bit,
    /// Where it adds, but not for good: the longest count.
    ticks: Option<Number>,
}

/// By the plane that they set or clear.
type Edits = BTreeMap<usize, Edit>;

impl<'a> Slicer<'a> {
    /// The writes, and then the goals that are believed are dropped.
    pub(super) fn update(&mut self, effects: &'a Effects, scope: &Scope, before: &[Bit]) -> Sliceable<Update> {
        let (fits, mut after) = (self.holds(&effects.fits, scope, before)?, self.write(effects, scope, before)?);
        let keeps_laws = match &effects.keeps_laws {
            Some(guard) => self.holds(guard, scope, before)?,
            None => self.is_lawful(&after)?,
        };
        self.drop_believed_goals(Some(before), &mut after)?;
        Ok(Update { fits, keeps_laws, after })
    }

    pub(super) fn is_lawful(&mut self, state: &[Bit]) -> Sliceable<Bit> {
        self.analysis.laws.closed.iter().try_fold(Bit::TRUE, |all, law| {
            let holds = self.holds(&law.holds, &Scope::new(), state)?;
            Ok(self.circuit().and(all, holds))
        })
    }

    /// Removals first, then additions.
    pub(super) fn write(&mut self, effects: &'a Effects, scope: &Scope, before: &[Bit]) -> Sliceable<State> {
        let (mut edits, mut after) = (Edits::new(), before.to_vec());
        for (at, write) in effects.writes.iter().enumerate() {
            let ticks = effects.timed.iter().find(|it| it.write == at).map(|it| &it.ticks);
            self.note_write(write, ticks, scope, before, &mut edits)?;
        }
        for (plane, edit) in edits {
            let kept = self.circuit().and(before[plane], !edit.removes);
            after[plane] = self.circuit().or(kept, edit.adds);
            let values = self.planes.stores[&edit.predicate].values.as_ref().map(|values| values.low());
            if let Some((value, low)) = edit.value.as_ref().zip(values).filter(|_| !self.planes.notes.contains(&plane))
            {
                let (planes, circuit) = (edit.slot.value.clone(), self.circuit());
                let bits = circuit.offset(value, low, planes.len());
                after[planes.clone()].copy_from_slice(&circuit.choose_bits(edit.adds, &bits, &before[planes]));
            }
            self.recount(&edit, &mut after);
        }
        Ok(after)
    }

    /// Each write ends the slot's count. Then the longest new one is kept, unless the atom is also added for good.
    fn recount(&mut self, edit: &Edit, state: &mut [Bit]) {
        let Some((counts, deadline)) = edit.slot.count.clone().and_then(|it| state[it].split_first_mut()) else {
            return;
        };
        let starts = self.circuit().and(edit.adds, !edit.adds_for_good);
        let goes_on = self.circuit().all(vec![*counts, !edit.adds, !edit.removes]);
        *counts = self.circuit().or(starts, goes_on);
        if let Some(ticks) = &edit.ticks {
            let new = self.deadline(ticks, deadline.len());
            let chosen = self.circuit().choose_bits(edit.adds, &new, deadline);
            deadline.copy_from_slice(&chosen);
        }
    }

    /// On the block's clock, which wraps round.
    pub(super) fn deadline(&mut self, ticks: &Number, width: usize) -> Vec<Bit> {
        self.shortest_count = self.shortest_count.min(ticks.range.low.clamp(1, u32::MAX.into()) as u32);
        let circuit = self.circuit();
        let now = Vec::from_iter((0..width).map(|bit| circuit.leaf(Leaf::Clock(bit))));
        let ticks = circuit.offset(ticks, 0, width);
        circuit.add_bits(&now, &ticks, width)
    }

    fn note_write(
        &mut self,
        write: &'a Write,
        ticks: Option<&Term>,
        scope: &Scope,
        state: &[Bit],
        edits: &mut Edits,
    ) -> Sliceable<()> {
        let Some(predicate) = write.predicate() else { return Ok(()) };
        let (mut variables, mut arguments) = (write.variables.clone(), &write.arguments[..]);
        // `-at(_)` empties the place, without a look at each value.
        let mut wildcard = None;
        if let Some((last, keys)) = arguments.split_last().filter(|_| !write.adds && self.is_place(predicate))
            && let Some(variable) = last.as_variable().filter(|it| variables.contains(it) && !write.guard.mentions(*it))
            && !keys.iter().flat_map(Term::variables).any(|it| it == variable)
        {
            variables.retain(|&it| it != variable);
            (arguments, wildcard) = (keys, Some(self.analysis.vocabulary.variables.domain(variable)));
        }
        for solution in self.solutions(&variables, &write.guard, scope, state, Order::Any)? {
            let arguments = self.terms(arguments, &solution.scope)?;
            let value = arguments.last().filter(|_| self.is_place(predicate));
            let ticks = ticks.map(|ticks| self.term(ticks, &solution.scope)).transpose()?;
            for Picked { slot, when } in self.slots(predicate, &arguments)? {
                let (held, circuit) = (self.value_of(predicate, &slot, state), self.circuit());
                let when = circuit.and(solution.when, when);
                let plane = slot.holds + usize::from(matches!(write.relation, Relation::Held(_, false)));
                let edit = edits.entry(plane).or_insert_with(|| Edit::new(predicate, slot));
                if write.adds {
                    self.note_addition(edit, when, value, ticks.as_ref());
                    continue;
                }
                let is_there = match (wildcard, value) {
                    (Some(domain), _) => circuit.is_within(&held, domain)?,
                    (_, Some(value)) => circuit.is_equal(&held, value),
                    _ => Bit::TRUE,
                };
                let removes = circuit.and(when, is_there);
                edit.removes = circuit.or(edit.removes, removes);
            }
        }
        Ok(())
    }

    /// Effects that fit give a place one value at most.
    fn note_addition(&mut self, edit: &mut Edit, when: Bit, value: Option<&Number>, ticks: Option<&Number>) {
        let circuit = self.circuit();
        if let Some(value) = value {
            edit.value =
                Some(edit.value.take().map_or(value.clone(), |other| circuit.choose_number(when, value, &other)));
        }
        match (ticks.map(|ticks| ticks.narrowed(Run { low: 1, high: u32::MAX.into() })), &edit.ticks) {
            (None, _) => edit.adds_for_good = circuit.or(edit.adds_for_good, when),
            (Some(ticks), None) => edit.ticks = Some(ticks),
            (Some(ticks), Some(other)) => {
                let is_longer = circuit.is_less(other, &ticks);
                let wins = circuit.and(when, is_longer);
                let replaces = circuit.or(!edit.adds, wins);
                edit.ticks = Some(circuit.choose_number(replaces, &ticks, other));
            }
        }
        edit.adds = circuit.or(edit.adds, when);
    }

    /// Whether two states differ in a belief, a count, a note or a goal.
    pub(super) fn minds_differ(&mut self, left: &[Bit], right: &[Bit]) -> Bit {
        // The plane that says whether each matters.
        let mut needs = BTreeMap::new();
        for slot in self.planes.stores.values().flat_map(|store| &store.slots) {
            needs.extend(
                slot.value.clone().filter(|_| !self.planes.notes.contains(&slot.holds)).map(|it| (it, slot.holds)),
            );
            needs.extend(slot.count.iter().flat_map(|count| count.clone().skip(1).map(|it| (it, count.start))));
        }
        let circuit = &mut self.encoder.circuit;
        self.planes.mind().fold(Bit::FALSE, |any, plane| {
            let differs = circuit.xor(left[plane], right[plane]);
            let differs = circuit.and(differs, needs.get(&plane).map_or(Bit::TRUE, |&needed| left[needed]));
            circuit.or(any, differs)
        })
    }
}

impl Edit {
    fn new(predicate: PredicateId, slot: Slot) -> Self {
        Self {
            predicate,
            slot,
            removes: Bit::FALSE,
            adds: Bit::FALSE,
            value: None,
            adds_for_good: Bit::FALSE,
            ticks: None,
        }
    }
}
