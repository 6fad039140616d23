//! Where the atoms that diagrams test are kept, and their first values.

use crate::layout::tables::Tables;
use crate::logic::atoms::GroundAtom;
use crate::logic::cond::Relation;
use crate::model::{PredicateId, Value};

/// What holds an atom that is not open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Flags,
    Bits(PredicateId),
    Places(PredicateId),
    /// A derived predicate that is not stored.
    Computed(PredicateId),
    Sentences,
}

impl Tables<'_> {
    pub fn source(&self, atom: u32) -> Source {
        match self.analysis.vocabulary.atoms.decode(atom) {
            GroundAtom::Sentence(_) => Source::Sentences,
            GroundAtom::Atom(it, _) if self.is_flag(it) => Source::Flags,
            GroundAtom::Atom(it, _) if self.analysis.vocabulary.on_demand.contains_key(&it) => Source::Computed(it),
            GroundAtom::Atom(it, _) if self.program.predicates[it].one => Source::Places(it),
            GroundAtom::Atom(it, _) => Source::Bits(it),
        }
    }

    /// The number of the atom that a source's first bit or value stands for.
    pub fn first_atom(&self, source: Source) -> u64 {
        let atoms = &self.analysis.vocabulary.atoms;
        match source {
            Source::Flags => atoms.open_end,
            Source::Bits(it) | Source::Places(it) | Source::Computed(it) => atoms.blocks[it].first,
            Source::Sentences => atoms.first_sentence,
        }
    }

    /// The first of the atoms that can be read together with this one. `None` if it has to be computed.
    pub(super) fn region(&self, atom: u32) -> Option<u64> {
        let (atoms, number) = (&self.analysis.vocabulary.atoms, u64::from(atom));
        if atoms.is_open(atom) {
            return Some(number - number % 64);
        }
        match self.source(atom) {
            Source::Computed(_) => None,
            Source::Places(it) => Some(number - (number - atoms.blocks[it].first) % atoms.blocks[it].stride),
            source => Some(self.first_atom(source)),
        }
    }

    /// What the first beliefs hold of a stored atom, without inference.
    pub(super) fn first_value(&self, atom: u32) -> Option<bool> {
        let atoms = &self.analysis.vocabulary.atoms;
        let has = |relation, tuple: &[Value]| self.analysis.initial.get(&relation).is_some_and(|it| it.contains(tuple));
        match atoms.decode(atom) {
            GroundAtom::Sentence(index) => Some(has(Relation::Sentence, &[index as Value])),
            GroundAtom::Atom(it, tuple) if atoms.is_open(atom) => {
                [true, false].into_iter().find(|&sign| has(Relation::Held(it, sign), &tuple))
            }
            GroundAtom::Atom(it, tuple) => Some(has(Relation::Atom(it), &tuple)),
        }
    }
}
