//! Conditions, as the compiler's analysis leaves them: `def`s, `B` and `G` are reduced to reading relations.

use crate::wire::{wire_enums, wire_structs};

/// A number, or a name by its place in [`Outline::names`](crate::Outline::names).
pub type Value = i64;
pub type DomainId = usize;
pub type VariableId = usize;
pub type RelationId = usize;

wire_structs! {
    /// Both ends are included.
    struct Run { low: Value, high: Value }

    struct Domain {
        has_names: bool,
        /// Ascending.
        runs: Vec<Run>,
    }

    struct Variable { name: String, domain: DomainId, is_computed: bool }

    struct Summand { variable: VariableId, factor: Value }

    struct Operation { factor: Value, operator: Operator, operands: Vec<Term> }

    struct Term { constant: Value, summands: Vec<Summand>, operations: Vec<Operation> }

    struct Column { domain: DomainId, weight: u64 }

    /// A tuple's number is `first`, plus each value's position in its column times that column's weight.
    struct Relation {
        /// Empty unless the user declared it.
        name: String,
        source: Source,
        first: u64,
        columns: Vec<Column>,
    }
}

wire_enums! {
    /// What tells whether a tuple is in a relation.
    enum Source {
        /// A closed or derived predicate.
        Closed { has_one_place: bool },
        /// The believed literals of an open predicate.
        Open { positive: bool },
        /// The tuples' numbers, ascending.
        Facts { numbers: Vec<u64> },
        Def { parameters: Vec<VariableId>, body: Cond },
        /// The questions that the beliefs entail.
        Believed,
        /// The `goal` items that are held.
        Item,
        /// The typed goals that are active.
        Active,
        /// The literals of the adopted goal at hand.
        GoalLiteral { positive: bool },
        GoalClass,
        /// The questions that the adopted goal at hand entails.
        GoalEntails,
    }

    enum Cond {
        Const { value: bool },
        Holds { relation: RelationId, arguments: Vec<Term> },
        Within { term: Term, domain: DomainId },
        Not { inner: Box<Cond> },
        And { parts: Vec<Cond> },
        Or { parts: Vec<Cond> },
        Iff { left: Box<Cond>, right: Box<Cond> },
        Exists { variables: Vec<VariableId>, free: Vec<VariableId>, body: Box<Cond> },
        AnyAdopted { body: Box<Cond> },
        /// So many values of the variables make the body true.
        Count { variables: Vec<VariableId>, free: Vec<VariableId>, body: Box<Cond>, total: Term },
    }

    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
    enum Operator {
        Multiply,
        Divide,
        Remainder,
        Abs,
        Min,
        Max,
        /// -1, 0 or 1, as the first operand is less, equal or greater. It compares what is too large to subtract.
        Order,
    }

    /// A formula without variables. `All` of nothing is true, and `Any` of nothing false.
    enum Ground {
        Literal { atom: u64, positive: bool },
        All { parts: Vec<Ground> },
        Any { parts: Vec<Ground> },
        Iff { left: Box<Ground>, right: Box<Ground> },
    }
}

impl Operator {
    /// `Abs` ignores `right`. To divide by zero gives 0: a condition beside the term rules that out.
    pub fn apply(self, left: i128, right: i128) -> i128 {
        match self {
            Self::Multiply => left.saturating_mul(right),
            Self::Divide => left.checked_div(right).unwrap_or(0),
            Self::Remainder => left.checked_rem(right).unwrap_or(0),
            Self::Abs => left.saturating_abs(),
            Self::Min => left.min(right),
            Self::Max => left.max(right),
            Self::Order => left.cmp(&right) as i128,
        }
    }

    pub fn divides(self) -> bool {
        matches!(self, Self::Divide | Self::Remainder)
    }
}

impl Domain {
    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.runs.iter().flat_map(|run| run.low..=run.high)
    }

    pub fn least(&self) -> Value {
        self.runs.first().map_or(0, |run| run.low)
    }

    pub fn size(&self) -> u64 {
        self.runs.iter().map(|run| run.high.abs_diff(run.low) + 1).sum()
    }

    /// The inverse of [`Self::position`].
    pub fn value_at(&self, position: u64) -> Option<Value> {
        let mut rest = Value::try_from(position).ok()?;
        for run in &self.runs {
            if rest <= run.high - run.low {
                return Some(run.low + rest);
            }
            rest -= run.high - run.low + 1;
        }
        None
    }

    /// How many values come before `value`, if it is one of them.
    pub fn position(&self, value: Value) -> Option<u64> {
        let mut before = 0;
        for run in &self.runs {
            if value <= run.high {
                return (run.low <= value).then(|| before + value.abs_diff(run.low));
            }
            before += run.high.abs_diff(run.low) + 1;
        }
        None
    }
}
