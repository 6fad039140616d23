//! The unknowns that circuits speak of.

use std::collections::{BTreeMap, BTreeSet};

use crate::analyse::Vocabulary;
use crate::gather::Gather;
use crate::logic::cond::Relation;
use crate::logic::facts::{rank, tuple_at};
use crate::model::{PredicateId, TypedGoalId, Value};

/// An atom with a value for each argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Fact {
    pub predicate: PredicateId,
    /// The place of its arguments in lexicographic order.
    pub rank: u64,
}

impl Fact {
    pub fn arguments(self, vocabulary: &Vocabulary) -> Vec<Value> {
        tuple_at(vocabulary.atoms.domains(self.predicate), self.rank)
    }
}

/// Facts of which at most one is true.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    first: Fact,
    values: u64,
}

impl Place {
    pub fn facts(self) -> impl Iterator<Item = Fact> {
        (0..self.values).map(move |value| Fact { rank: self.first.rank + value, ..self.first })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Leaf {
    Closed(Fact),
    /// The belief base holds this literal of an open atom.
    Held {
        fact: Fact,
        positive: bool,
    },
    /// The belief base holds this sentence of the text.
    Sentence(usize),
    /// This plain goal is held. The `goal` items come first.
    Goal(usize),
    /// The member of this rank is active.
    Active(TypedGoalId, u64),
    /// The atom's truth in some world. It stands in formulas, never in conditions.
    Open(Fact),
    /// Likewise: a condition has the atom's definition in its place.
    Derived(Fact),
    /// One variable of a rule or action has one of its values.
    Selector(usize),
    /// A bit of a sliced agent's state.
    Plane(usize),
    /// A bit of what it is told: the host's answers, or an event.
    Input(usize),
    /// A bit of the time, which it shares with its neighbours.
    Clock(usize),
}

impl Leaf {
    /// `None` for a tuple outside its types, and for a relation that has no leaves.
    pub fn of(vocabulary: &Vocabulary, relation: Relation, tuple: &[Value]) -> Option<Self> {
        let fact = |predicate| Some(Fact { predicate, rank: rank(vocabulary.atoms.domains(predicate), tuple)? });
        let below = |end| usize::try_from(tuple[0]).ok().filter(|&number| number < end);
        match relation {
            Relation::Atom(it) if vocabulary.is_open(it) => fact(it).map(Self::Open),
            Relation::Atom(it) if vocabulary.is_derived(it) => fact(it).map(Self::Derived),
            Relation::Atom(it) => fact(it).map(Self::Closed),
            Relation::Held(it, positive) => fact(it).map(|fact| Self::Held { fact, positive }),
            Relation::Sentence => below(vocabulary.sentence_count).map(Self::Sentence),
            Relation::Item => below(vocabulary.item_count).map(Self::Goal),
            Relation::Active(goal) => rank(&vocabulary.typed[goal].domains, tuple).map(|it| Self::Active(goal, it)),
            _ => None,
        }
    }

    /// The `one` place to which it gives a value, if any.
    pub fn place(self, vocabulary: &Vocabulary) -> Option<Place> {
        let Self::Closed(fact) = self else { return None };
        let values = vocabulary.places.get(&fact.predicate).map(|&it| vocabulary.atoms.blocks[it].columns())?;
        Some(Place { first: Fact { rank: fact.rank - fact.rank % values, ..fact }, values })
    }

    /// The groups of which a belief base holds at most one: values of a `one` place, and opposite literals.
    pub fn rivals(vocabulary: &Vocabulary, leaves: impl IntoIterator<Item = Self>) -> Vec<BTreeSet<Self>> {
        let mut places = BTreeMap::<Place, BTreeSet<Self>>::new();
        let mut open = BTreeMap::<Fact, BTreeSet<Self>>::new();
        for leaf in leaves {
            if let Self::Held { fact, .. } = leaf {
                open.entry(fact).or_default().insert(leaf);
            } else if let Some(place) = leaf.place(vocabulary) {
                places.entry(place).or_default().insert(leaf);
            }
        }
        places.into_values().chain(open.into_values()).gather()
    }

    pub fn kind(self) -> Kinds {
        match self {
            Self::Closed(_) | Self::Held { .. } | Self::Sentence(_) => Kinds::BELIEF,
            Self::Goal(_) | Self::Active(..) => Kinds::GOAL,
            Self::Open(_) => Kinds::OPEN,
            Self::Derived(_) => Kinds::DERIVED,
            Self::Selector(_) | Self::Plane(_) | Self::Input(_) | Self::Clock(_) => Kinds::CONTROL,
        }
    }
}

/// A set of kinds of leaf, so that a walk can pass by the gates that have none of them below.
#[derive(Clone, Copy, Default)]
pub struct Kinds(u8);

impl Kinds {
    pub const BELIEF: Self = Self(1);
    pub const GOAL: Self = Self(2);
    pub const OPEN: Self = Self(4);
    pub const DERIVED: Self = Self(8);
    pub const CONTROL: Self = Self(16);
    pub const STATE: Self = Self::BELIEF.with(Self::GOAL);
    pub const ALL: Self = Self(u8::MAX);

    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}
