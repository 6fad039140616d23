//! Which plane holds which bit of the state.

use super::numbers::{Number, bounded, width, width_of};
use super::obstacle::{MOST_STATE_BITS, of_predicate};
use super::ports::LIVE;
use super::{Cause, Obstacle, Sliceable, Slicer};
use crate::analyse::Vocabulary;
use crate::gather::Gather;
use crate::logic::facts::{rank, tuple_at, tuple_count};
use crate::model::{Domain, Note, PredicateId, PredicateKind, Program, Run, Value};
use crate::symbolic::{Bit, Leaf};
use std::collections::BTreeMap;
use std::ops::Range;

/// A wire for each plane but those of the plans.
pub type State = Vec<Bit>;

/// One atom, or one `one` place. As the population's `Slot`.
#[derive(Clone, Debug)]
pub struct Slot {
    /// The atom is held, or the place is filled. The negation of an open atom follows it.
    pub holds: usize,
    /// The value's distance from the least. A note shares these with the place that it is about.
    pub value: Range<usize>,
    /// If it can lapse: whether it counts, and then its deadline.
    pub count: Option<Range<usize>>,
    /// The plane of each note about it, and the value that the note asks of a place, if just one.
    pub notes: BTreeMap<usize, Option<Value>>,
}

/// The slots of one predicate.
#[derive(Clone, Debug)]
pub struct Store {
    /// The arguments that pick a slot.
    pub keys: Vec<Domain>,
    /// Those of a `one` place.
    pub values: Option<Domain>,
    pub slots: Vec<Slot>,
}

/// A number in planes, as its distance from `low`. As the population's `Stored`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stored {
    pub low: Value,
    pub planes: Vec<usize>,
}

impl Stored {
    /// A number for each of the domains, side by side from the plane `first`.
    pub fn packed(mut first: usize, domains: &[Domain]) -> Vec<Self> {
        let next = |domain: &Domain| {
            let planes: Vec<_> = (first..).take(width_of(domain.hull())).gather();
            first += planes.len();
            Self { low: domain.low(), planes }
        };
        domains.iter().map(next).gather()
    }

    pub(super) fn read(&self, state: &[Bit], range: Run) -> Sliceable<Number> {
        Ok(Number::stored(self.planes.iter().map(|&plane| state[plane]).gather(), bounded(range.low, range.high)?))
    }
}

/// What each lane has for itself.
#[derive(Clone, Debug, Default)]
pub struct LanePlanes {
    pub running: usize,
    /// The values of a running action's own variables.
    pub witness: Range<usize>,
    /// For `select(fair)`: one more than the number of the rule that was taken last, and the values of its variables.
    pub last_rule: Range<usize>,
    pub last_values: Range<usize>,
    /// The lowest first.
    pub layers: Vec<LayerPlanes>,
}

/// A part of the plan that has its own number.
#[derive(Clone, Debug, Default)]
pub struct LayerPlanes {
    /// The `react` rule whose steps it holds.
    pub rule: Option<usize>,
    /// The most that it needs room for.
    pub(super) most_steps: usize,
    /// A stack of the values in the plan's steps, the last step's first. It grows as plans are found.
    pub fields: Vec<usize>,
    /// Likewise for the counts of `sleep` and `within`.
    pub counts: Vec<Range<usize>>,
    /// The plan's number.
    pub control: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Planes {
    pub stores: BTreeMap<PredicateId, Store>,
    pub notes: Range<usize>,
    /// The `goal` items, then the adoptable goals.
    pub goals: Range<usize>,
    /// The lane that is tried first.
    pub turn: Range<usize>,
    pub lanes: Vec<LanePlanes>,
    /// The planes of the plans start here.
    pub(super) first_of_plans: usize,
    pub len: usize,
}

impl Planes {
    pub(super) fn for_beliefs(program: &Program, vocabulary: &Vocabulary) -> Result<Self, Obstacle> {
        let (mut planes, mut largest) = (Self { len: LIVE + 1, ..Self::default() }, None);
        let mut check = |planes: &Self, id: PredicateId, more: u64| {
            largest = largest.max(Some((more, id)));
            let is_large = more.saturating_add(planes.len as u64) > MOST_STATE_BITS as u64;
            largest.filter(|_| is_large).map_or(Ok(()), |(_, id)| Err(of_predicate(Cause::LargeState, program, id)))
        };
        let shape_of = |id: PredicateId| {
            let mut keys = vocabulary.atoms.domains(id).to_vec();
            let values = keys.pop_if(|_| program.predicates[id].one);
            Store { keys, values, slots: Vec::new() }
        };
        for (id, predicate) in program.predicates.iter() {
            let signs = match predicate.kind {
                PredicateKind::Closed => 1,
                PredicateKind::Open => 2,
                _ => continue,
            };
            let mut store = shape_of(id);
            let value = store.values.as_ref().map_or(0, |values| width_of(values.hull()));
            let count = program.lapsing.get(&id).map(|&most| 1 + width(most.into()));
            let slots = tuple_count(&store.keys);
            check(&planes, id, slots.saturating_mul((signs + value + count.unwrap_or(0)) as u64))?;
            for _ in 0..slots {
                let (holds, value) = (planes.take(signs).start, planes.take(value));
                store.slots.push(Slot { holds, value, count: count.map(|it| planes.take(it)), notes: BTreeMap::new() });
            }
            planes.stores.insert(id, store);
        }
        let first = planes.len;
        for (&of, note) in program.notes.iter().flat_map(|(of, notes)| notes.iter().map(move |note| (of, note))) {
            let store = shape_of(note.predicate);
            if store.values.is_some() && !planes.stores.contains_key(&of) {
                return Err(of_predicate(Cause::StaticNews, program, of));
            }
            check(&planes, of, tuple_count(&store.keys))?;
            planes.add_note(of, note, store);
        }
        Ok(Self { notes: first..planes.len, ..planes })
    }

    fn add_note(&mut self, of: PredicateId, note: &Note, mut store: Store) {
        for own in 0..tuple_count(&store.keys) {
            let mut slot = Slot { holds: self.take(1).start, value: 0..0, count: None, notes: BTreeMap::new() };
            let atom = note.all_arguments(&tuple_at(&store.keys, own)[note.lanes_apart().len()..], |it| it);
            if let Some(about) = self.stores.get_mut(&of)
                && let Some(at) = rank(&about.keys, &atom[..about.keys.len()])
            {
                let (value, about) = (atom.get(about.keys.len()).copied(), &mut about.slots[at as usize]);
                about.notes.insert(slot.holds, value);
                slot.value = if store.values.is_some() { about.value.clone() } else { 0..0 };
            }
            store.slots.push(slot);
        }
        self.stores.insert(note.predicate, store);
    }

    fn take(&mut self, count: usize) -> Range<usize> {
        self.len += count;
        self.len - count..self.len
    }

    pub(super) fn add(&mut self, count: usize) -> Sliceable<Range<usize>> {
        if self.len + count > MOST_STATE_BITS { Err(Cause::LargeState) } else { Ok(self.take(count)) }
    }

    /// The planes of the beliefs, notes and goals.
    pub fn mind(&self) -> Range<usize> {
        LIVE + 1..self.goals.end
    }
}

impl Slicer<'_> {
    /// What the planes hold before the step.
    pub(super) fn wires(&mut self, planes: impl IntoIterator<Item = usize>) -> Vec<Bit> {
        planes.into_iter().map(|plane| self.encoder.circuit.leaf(Leaf::Plane(plane))).gather()
    }

    pub(super) fn inputs(&mut self) -> State {
        self.wires(0..self.planes.first_of_plans)
    }

    pub(super) fn own_planes(&self) -> &LanePlanes {
        &self.planes.lanes[self.lane]
    }

    pub(super) fn store(&mut self, number: &Number, stored: &Stored, state: &mut [Bit]) {
        let bits = self.circuit().offset(number, stored.low, stored.planes.len());
        stored.planes.iter().zip(bits).for_each(|(&plane, bit)| state[plane] = bit);
    }
}
