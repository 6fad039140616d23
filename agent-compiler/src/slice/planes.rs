//! Which plane holds which bit of the state.

use super::obstacle::MOST_STATE_BITS;
use super::{Obstacle, Sliceable};
use crate::analyse::Vocabulary;
use crate::logic::facts::tuple_count;
use crate::model::{PredicateId, PredicateKind, Program};
use std::collections::BTreeMap;
use std::ops::Range;

/// As the population's `AtomPlanes`.
#[derive(Clone, Debug)]
pub struct AtomPlanes {
    pub positive: usize,
    pub negative: Option<usize>,
    pub rivals: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Planes {
    /// The atoms of each closed or open predicate, by rank.
    pub atoms: BTreeMap<PredicateId, Vec<AtomPlanes>>,
    /// The `goal` items, then the adoptable goals.
    pub goals: Range<usize>,
    pub witness: Range<usize>,
    /// Of `select(fair)`.
    pub position: Range<usize>,
    pub len: usize,
}

impl Planes {
    // As in the population's crate.
    pub const LIVE: usize = 0;
    pub const RUNNING: usize = 1;

    pub(super) fn for_atoms(program: &Program, vocabulary: &Vocabulary) -> Sliceable<Self> {
        let mut planes = Self { len: Self::RUNNING + 1, ..Self::default() };
        for (id, predicate) in program.predicates.iter() {
            let domains = vocabulary.atoms.domains(id);
            let count = tuple_count(domains).min(MOST_STATE_BITS as u64) as usize;
            let atoms = match predicate.kind {
                PredicateKind::Closed => {
                    let own = planes.add(count)?;
                    let place = domains.last().filter(|_| predicate.one).map(|last| last.size() as usize);
                    let rivals = |plane: usize, size: usize| {
                        let first = plane - (plane - own.start) % size;
                        first..first + size
                    };
                    let atom = |positive| AtomPlanes {
                        positive,
                        negative: None,
                        rivals: place.map_or(0..0, |size| rivals(positive, size)),
                    };
                    own.clone().map(atom).collect()
                }
                PredicateKind::Open => {
                    let atom = |at| AtomPlanes { positive: at, negative: Some(at + 1), rivals: at + 1..at + 2 };
                    planes.add(2 * count)?.step_by(2).map(atom).collect()
                }
                _ => continue,
            };
            planes.atoms.insert(id, atoms);
        }
        Ok(planes)
    }

    pub(super) fn add(&mut self, count: usize) -> Sliceable<Range<usize>> {
        self.len += count;
        if self.len > MOST_STATE_BITS { Err(Obstacle::LargeState) } else { Ok(self.len - count..self.len) }
    }

    /// Planes for a number below `end`.
    pub(super) fn add_number(&mut self, end: usize) -> Sliceable<Range<usize>> {
        self.add(end.next_power_of_two().ilog2() as usize)
    }

    /// The planes of the beliefs and the goals.
    pub(super) fn mind(&self) -> Range<usize> {
        Self::RUNNING + 1..self.goals.end
    }
}
