//! Propositional logic, decided by trying both values of each atom.

use std::collections::{BTreeMap, BTreeSet};

use dribble_agent_compiler::model::{PredicateId, Value};

/// An atom with a value for each argument. Facts are ordered as `beliefs()` lists them.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Fact {
    pub predicate: PredicateId,
    pub arguments: Vec<Value>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal {
    pub fact: Fact,
    pub positive: bool,
}

impl Fact {
    pub fn both_literals(&self) -> [Literal; 2] {
        [true, false].map(|positive| Literal { fact: self.clone(), positive })
    }
}

impl Literal {
    #[must_use]
    pub fn opposite(&self) -> Self {
        Self { fact: self.fact.clone(), positive: !self.positive }
    }

    pub fn proposition(&self) -> Proposition {
        let atom = Proposition::Atom(self.fact.clone());
        if self.positive { atom } else { !atom }
    }
}

/// A formula without variables. The constructors fold constants, so one without atoms is a `Constant`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Proposition {
    Constant(bool),
    Atom(Fact),
    Not(Box<Proposition>),
    And(Vec<Proposition>),
    Or(Vec<Proposition>),
    Iff(Box<Proposition>, Box<Proposition>),
}

use Proposition::{And, Atom, Constant, Iff, Not, Or};

impl std::ops::Not for Proposition {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Constant(value) => Constant(!value),
            Not(inner) => *inner,
            And(parts) => Or(parts.into_iter().map(|part| !part).collect()),
            Or(parts) => And(parts.into_iter().map(|part| !part).collect()),
            Atom(_) | Iff(..) => Not(Box::new(self)),
        }
    }
}

impl Proposition {
    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(true, &mut parts.into_iter())
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(false, &mut parts.into_iter())
    }

    fn join(conjunction: bool, parts: &mut dyn Iterator<Item = Self>) -> Self {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                Constant(value) if value == conjunction => {}
                Constant(_) => return part,
                And(inner) if conjunction => kept.extend(inner),
                Or(inner) if !conjunction => kept.extend(inner),
                _ => kept.push(part),
            }
        }
        match kept.len() {
            0 => Constant(conjunction),
            1 => kept.remove(0),
            _ if conjunction => And(kept),
            _ => Or(kept),
        }
    }

    pub fn iff(left: Self, right: Self) -> Self {
        match (left, right) {
            (Constant(true), other) | (other, Constant(true)) => other,
            (Constant(false), other) | (other, Constant(false)) => !other,
            (left, right) => Iff(Box::new(left), Box::new(right)),
        }
    }

    /// Replaces each atom that `value_of` knows by its value.
    #[must_use]
    pub fn given(&self, value_of: &dyn Fn(&Fact) -> Option<bool>) -> Self {
        match self {
            Constant(_) => self.clone(),
            Atom(fact) => value_of(fact).map_or_else(|| self.clone(), Constant),
            Not(inner) => !inner.given(value_of),
            And(parts) => Self::all(parts.iter().map(|part| part.given(value_of))),
            Or(parts) => Self::any(parts.iter().map(|part| part.given(value_of))),
            Iff(left, right) => Self::iff(left.given(value_of), right.given(value_of)),
        }
    }

    /// Every atom, as often as it is written.
    pub fn facts(&self) -> Vec<&Fact> {
        match self {
            Constant(_) => Vec::new(),
            Atom(fact) => vec![fact],
            Not(inner) => inner.facts(),
            And(parts) | Or(parts) => parts.iter().flat_map(Self::facts).collect(),
            Iff(left, right) => [left.facts(), right.facts()].concat(),
        }
    }

    fn as_literal(&self) -> Option<(&Fact, bool)> {
        match self {
            Atom(fact) => Some((fact, true)),
            Not(inner) => inner.as_literal().map(|(fact, positive)| (fact, !positive)),
            _ => None,
        }
    }

    pub fn is_consistent(&self) -> bool {
        match self {
            Constant(value) => *value,
            Or(parts) => parts.iter().any(Self::is_consistent),
            And(parts) => {
                let forced: BTreeMap<_, _> = parts.iter().filter_map(Self::as_literal).collect();
                if forced.is_empty() {
                    // Unrelated parts are decided apart, or the search would multiply their cases.
                    unrelated_groups(parts).into_iter().all(|group| Self::all(group).holds_in_either_case())
                } else {
                    self.given(&|fact| forced.get(fact).copied()).is_consistent()
                }
            }
            Atom(_) | Not(_) | Iff(..) => self.holds_in_either_case(),
        }
    }

    fn holds_in_either_case(&self) -> bool {
        let first = self.facts()[0];
        [true, false].into_iter().any(|value| self.given(&|fact| (fact == first).then_some(value)).is_consistent())
    }

    pub fn entails(&self, other: &Self) -> bool {
        !Self::all([!other.clone(), self.clone()]).is_consistent()
    }

    pub fn is_equivalent(&self, other: &Self) -> bool {
        self.entails(other) && other.entails(self)
    }

    /// The literals whose conjunction is equivalent to this, if it is consistent and there are such.
    pub fn literals(&self) -> Option<Vec<Literal>> {
        let facts: BTreeSet<_> = self.facts().into_iter().collect();
        let entailed: Vec<_> = facts
            .into_iter()
            .flat_map(Fact::both_literals)
            .filter(|literal| self.entails(&literal.proposition()))
            .collect();
        let conjunction = Self::all(entailed.iter().map(Literal::proposition));
        (self.is_consistent() && conjunction.entails(self)).then_some(entailed)
    }
}

/// Sorts the parts into groups that share no atom.
fn unrelated_groups(parts: &[Proposition]) -> Vec<Vec<Proposition>> {
    struct Group<'a> {
        facts: BTreeSet<&'a Fact>,
        parts: Vec<Proposition>,
    }
    let mut groups: Vec<Group> = Vec::new();
    for part in parts {
        let mut merged = Group { facts: part.facts().into_iter().collect(), parts: Vec::new() };
        let related: Vec<_> = groups.extract_if(.., |group| !group.facts.is_disjoint(&merged.facts)).collect();
        for mut group in related {
            merged.facts.append(&mut group.facts);
            merged.parts.append(&mut group.parts);
        }
        merged.parts.push(part.clone());
        groups.push(merged);
    }
    groups.into_iter().map(|group| group.parts).collect()
}
