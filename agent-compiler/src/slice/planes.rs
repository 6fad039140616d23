//! Which plane holds which bit of the state.

use super::obstacle::MOST_STATE_BITS;
use super::{Obstacle, Sliceable};
use crate::analyse::Vocabulary;
use crate::logic::facts::tuple_count;
use crate::model::{PredicateId, PredicateKind, Program};
use crate::symbolic::{Fact, Leaf};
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
    /// What each plane holds.
    pub leaves: Vec<Leaf>,
}

impl Planes {
    // As in the population's crate.
    pub const LIVE: usize = 0;
    pub const RUNNING: usize = 1;

    pub(super) fn for_atoms(program: &Program, vocabulary: &Vocabulary) -> Sliceable<Self> {
        let mut planes = Self { leaves: vec![Leaf::Plane(Self::LIVE), Leaf::Plane(Self::RUNNING)], ..Self::default() };
        for (id, predicate) in program.predicates.iter() {
            let domains = vocabulary.atoms.domains(id);
            let facts = (0..tuple_count(domains)).map(|rank| Fact { predicate: id, rank });
            let atoms = match predicate.kind {
                PredicateKind::Closed => {
                    let own = planes.add(facts.map(Leaf::Closed))?;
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
                    let literals = facts.flat_map(|fact| [true, false].map(|positive| Leaf::Held { fact, positive }));
                    planes.add(literals)?.step_by(2).map(atom).collect()
                }
                _ => continue,
            };
            planes.atoms.insert(id, atoms);
        }
        Ok(planes)
    }

    pub(super) fn add(&mut self, leaves: impl Iterator<Item = Leaf>) -> Sliceable<Range<usize>> {
        let first = self.leaves.len();
        self.leaves.extend(leaves.take(MOST_STATE_BITS));
        if self.leaves.len() > MOST_STATE_BITS { Err(Obstacle::LargeState) } else { Ok(first..self.leaves.len()) }
    }

    /// Planes for a number below `end`.
    pub(super) fn add_number(&mut self, end: usize) -> Sliceable<Range<usize>> {
        self.add((self.leaves.len()..).take(end.next_power_of_two().ilog2() as usize).map(Leaf::Plane))
    }

    pub fn of(&self, leaf: Leaf) -> Option<usize> {
        self.leaves.iter().position(|&it| it == leaf)
    }

    /// The planes of the beliefs and the goals.
    pub(super) fn mind(&self) -> Range<usize> {
        Self::RUNNING + 1..self.goals.end
    }
}
