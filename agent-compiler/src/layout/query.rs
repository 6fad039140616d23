//! Planned conditions: loops, lookups and masks, in the order in which they run.

use super::Width;
use super::tables::{Form, View};
use crate::gather::Gather;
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

impl Slot {
    /// It holds at most one value.
    pub fn is_place(&self) -> bool {
        matches!(self.view.form, Form::Places(_))
    }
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
    /// The test reads the union of the adopted goals as if it were one.
    InUnion(Box<Test>),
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
    /// The value of a `one` place that is known to have one.
    Read(VariableId, Slot),
    Count(VariableId, Run),
    /// The same, without one value for each `per` of `skipped`, if that is positive.
    CountFrom {
        variable: VariableId,
        run: Run,
        skipped: Term,
        per: u64,
    },
    /// `select(fair)`: the least value that the last of `variables` can have in an instance after the last one taken.
    Resume {
        bound: VariableId,
        variables: Vec<VariableId>,
        /// The rule has no other variables.
        is_whole: bool,
    },
    Wanted(Vec<VariableId>, Wanted),
    /// The rest of the search, in two versions.
    Either {
        test: Test,
        then: Search,
        otherwise: Search,
    },
    /// The rest of the search, in parts that run one after another.
    Each(Vec<Search>),
    /// Each value of a domain with wide gaps.
    Walk(VariableId, Domain),
    /// Each of a few values, ascending and once.
    Pick(VariableId, Vec<Term>),
    Sift(Box<super::sieve::Sieve>),
    /// How many solutions the search has.
    Tally(VariableId, Search),
    /// The same, from the counter of a view.
    Counter(VariableId, View, Index),
    /// Each value that the variable has in the search's solutions, ascending and once.
    Sorted(VariableId, Search),
    /// A `Count` or `Ones`, from its last value to its first.
    Reversed(Box<Stage>),
    /// `base` plus the position of each set bit.
    Ones {
        variable: VariableId,
        base: Term,
        word: Width,
        row: Row,
    },
}

/// The values that the literals of adopted goals have in some columns. As the runtime's `Column`.
#[derive(Clone, Debug)]
pub struct Wanted {
    pub positive: bool,
    pub first: Index,
    pub len: u64,
    pub period: u64,
    pub weight: u64,
    pub domains: Vec<Domain>,
    /// Of each column, in the position that the loop gives.
    pub weights: Vec<u64>,
}

impl Search {
    /// The stages before the first loop, if they ask for an atom, which most values fail.
    pub fn selective_start(stages: &[Stage]) -> Option<Self> {
        let is_straight = |stage: &&Stage| match stage {
            Stage::Lookup(_, slot) => slot.is_place(),
            other => matches!(other, Stage::If(_) | Stage::Let(..) | Stage::Read(..)),
        };
        let is_atom = |test: &Test| matches!(test, Test::Bit(..) | Test::Has(..));
        let is_selective = |stage: &Stage| match stage {
            Stage::If(Test::All(parts)) => parts.iter().any(is_atom),
            other => matches!(other, Stage::If(test) if is_atom(test)),
        };
        let start: Vec<_> = stages.iter().take_while(is_straight).cloned().gather();
        start.iter().any(is_selective).then_some(Self(Some(start)))
    }

    /// For a search that is known to succeed. If it has no loop, it needs no test.
    pub fn assured(self) -> Self {
        let read = |stage: &Stage| match stage {
            Stage::If(_) => Some(Stage::If(Test::Const(true))),
            Stage::Let(..) => Some(stage.clone()),
            Stage::Lookup(it, slot) if slot.is_place() => Some(Stage::Read(*it, slot.clone())),
            _ => None,
        };
        let reads = self.0.as_ref().and_then(|stages| stages.iter().map(read).gather::<Option<_>>());
        Self(reads.or(self.0))
    }

    /// A guess at how often its body runs.
    pub fn expected_solutions(&self) -> u64 {
        let Some(stages) = &self.0 else { return 0 };
        stages.iter().map(Stage::expected_turns).product::<f64>().ceil() as u64
    }
}

impl Stage {
    /// The variable to which it gives at most one value.
    pub fn determined(&self) -> Option<VariableId> {
        match self {
            Self::Let(it, _) | Self::Read(it, _) | Self::Tally(it, _) | Self::Counter(it, ..) => Some(*it),
            Self::Lookup(it, slot) if slot.is_place() => Some(*it),
            _ => None,
        }
    }

    /// Whether it runs what follows at most once.
    pub fn is_straight(&self) -> bool {
        matches!(self, Self::If(_)) || self.determined().is_some()
    }

    fn expected_turns(&self) -> f64 {
        match self {
            Self::Count(_, run) | Self::CountFrom { run, .. } => run.size() as f64,
            Self::Walk(_, domain) => domain.size() as f64,
            Self::Pick(_, values) => values.len() as f64,
            Self::Ones { word, row, .. } => word.bits() as f64 * row.density(),
            Self::Either { then, otherwise, .. } => {
                then.expected_solutions().max(otherwise.expected_solutions()) as f64
            }
            Self::Each(branches) => branches.iter().map(|it| it.expected_solutions() as f64).sum(),
            Self::Sorted(_, search) => search.expected_solutions() as f64,
            Self::Reversed(stage) => stage.expected_turns(),
            _ => 1.0,
        }
    }
}

impl Row {
    /// A guess at the share of its bits that are set. Most relations are sparse, and their negations dense.
    fn density(&self) -> f64 {
        match self {
            Self::Window { .. } | Self::Place(..) | Self::Only(_) => 1.0 / 32.0,
            Self::And(parts) => parts.iter().map(Self::density).product(),
            Self::Or(parts) => parts.iter().map(Self::density).sum::<f64>().min(1.0),
            _ => 1.0,
        }
    }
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
    /// All but what the [`Stage::CountFrom`] of this variable skips of its first word.
    Unskipped(VariableId),
    AllIf(Test),
    Not(Box<Row>),
    And(Vec<Row>),
    Or(Vec<Row>),
    AnyAdopted(Box<Row>),
    /// As [`Test::InUnion`].
    InUnion(Box<Row>),
}
