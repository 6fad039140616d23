//! Planned conditions: loops, lookups and masks, in the order in which they run.

use super::Width;
use super::tables::View;
use crate::logic::cond::{QuestionId, Relation};
use crate::model::{Domain, Run, Term, VariableId};

/// `first + weight * position + ..`
#[derive(Clone, Debug)]
pub struct Index {
    pub first: u64,
    pub coordinates: Vec<Coordinate>,
}

impl Index {
    pub fn as_constant(&self) -> Option<u64> {
        self.coordinates.is_empty().then_some(self.first)
    }
}

#[derive(Clone, Debug)]
pub struct Coordinate {
    pub position: Position,
    pub weight: u64,
}

/// How many values of a domain come before that of a term.
#[derive(Clone, Debug)]
pub enum Position {
    /// It is this term, which is known to be below `size`.
    Offset { offset: Term, size: u64 },
    /// It is this term where that is below `size`, and does not matter elsewhere.
    Checked { offset: Term, size: u64 },
    /// The domain has gaps.
    Among(Term, Domain),
}

/// One row of a view that is not made of bits.
#[derive(Clone, Debug)]
pub struct Slot {
    pub view: View,
    pub row: Index,
}

#[derive(Clone, Debug)]
pub enum Test {
    Const(bool),
    Bit(View, Index),
    /// A word's bits under `mask` are `value`.
    Mask {
        view: View,
        word: u64,
        mask: u64,
        value: u64,
    },
    /// The slot holds this position.
    Has(Slot, Index),
    Within(Term, Domain),
    GoalClass(Term),
    /// A `def` or a derived predicate that has a function.
    Call(Relation, Vec<Term>),
    Question {
        id: QuestionId,
        instance: Index,
    },
    Not(Box<Test>),
    All(Vec<Test>),
    Any(Vec<Test>),
    Iff(Box<Test>, Box<Test>),
    Exists(Search),
    AnyAdopted(Box<Test>),
}

impl std::ops::Not for Test {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Const(value) => Self::Const(!value),
            Self::Not(inner) => *inner,
            other => Self::Not(Box::new(other)),
        }
    }
}

/// Each stage runs inside the one before it. `None` if nothing can be found.
#[derive(Clone, Debug)]
pub struct Search(pub Option<Vec<Stage>>);

#[derive(Clone, Debug)]
pub enum Stage {
    If(Test),
    Let(VariableId, Term),
    /// Each value in the slot, ascending.
    Lookup(VariableId, Slot),
    Count(VariableId, Run),
    /// Each value of a domain with wide gaps.
    Walk(VariableId, Domain),
    /// Each of a few values, ascending and once.
    Pick(VariableId, Vec<Term>),
    /// `base` plus the position of each set bit.
    Ones {
        variable: VariableId,
        base: Term,
        word: Width,
        row: Row,
    },
}

/// A word with a bit for each of some consecutive values of a variable.
#[derive(Clone, Debug)]
pub enum Row {
    Mask(u64),
    /// The bits from `start + skip`, moved up by `raise`.
    Window {
        view: View,
        start: Index,
        skip: Term,
        raise: u64,
        is_in_one_word: bool,
    },
    /// The bit at the slot's position plus the term.
    Place(Slot, Term),
    Only(Term),
    Below(Term),
    AllIf(Test),
    Not(Box<Row>),
    And(Vec<Row>),
    Or(Vec<Row>),
    AnyAdopted(Box<Row>),
}
