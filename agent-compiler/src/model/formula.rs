//! Formulas and conditions.

use super::{DefId, PredicateId, Term, Value, VariableId};
use crate::gather::Gather;
use crate::source::Span;

/// A formula, or a condition: only conditions hold [`FormulaKind::Believes`] and [`FormulaKind::Goal`].
///
/// Every variable is bound: `_` and the implicitly existential variables have their own
/// [`FormulaKind::Exists`]. In a condition, whatever stands outside `B` and `G` uses no open predicate.
#[derive(Clone, Debug)]
pub struct Formula {
    pub kind: FormulaKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum FormulaKind {
    Constant(bool),
    Atom(Atom),
    /// A use of a `def` that is not recursive. False if an argument is outside its parameter's type.
    Use(DefId, Vec<Term>),
    Compare(Comparison, Term, Term),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Implies(Box<Formula>, Box<Formula>),
    Iff(Box<Formula>, Box<Formula>),
    Forall(Vec<VariableId>, Box<Formula>),
    Exists(Vec<VariableId>, Box<Formula>),
    Believes(Box<Formula>),
    Goal(Box<Formula>),
    /// `new`, and an atom. It stands among the outer `&&` of a rule that has a [`Note`](super::Note) for it.
    New(Box<Formula>),
    /// A comparison, in whose terms the count's variable stands for it.
    Counted(Box<Count>, Box<Formula>),
}

/// `count variables { condition }`.
#[derive(Clone, Debug)]
pub struct Count {
    pub total: VariableId,
    pub variables: Vec<VariableId>,
    pub condition: Formula,
}

/// False if an argument is outside the predicate's type.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom {
    pub predicate: PredicateId,
    pub arguments: Vec<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    pub fn holds(self, left: Value, right: Value) -> bool {
        match self {
            Self::Equal => left == right,
            Self::NotEqual => left != right,
            Self::Less => left < right,
            Self::LessOrEqual => left <= right,
            Self::Greater => left > right,
            Self::GreaterOrEqual => left >= right,
        }
    }
}

impl Formula {
    /// The parts that its outer `&&` joins.
    pub fn conjuncts(&self) -> Vec<&Formula> {
        match &self.kind {
            FormulaKind::And(parts) => parts.iter().flat_map(Self::conjuncts).gather(),
            _ => vec![self],
        }
    }

    /// The atom after its `new`.
    pub fn trigger(&self) -> Option<&Atom> {
        let FormulaKind::New(inner) = &self.kind else { return None };
        if let FormulaKind::Atom(atom) = &inner.kind { Some(atom) } else { None }
    }

    /// Whether it has a `G`. No `def` does.
    pub fn reads_goals(&self) -> bool {
        matches!(self.kind, FormulaKind::Goal(_)) || self.children().into_iter().any(Self::reads_goals)
    }

    /// The formulas directly inside this one. A `def`'s body is not among them.
    pub fn children(&self) -> Vec<&Formula> {
        use FormulaKind::*;
        match &self.kind {
            Constant(_) | Atom(_) | Use(..) | Compare(..) => Vec::new(),
            Not(inner) | Forall(_, inner) | Exists(_, inner) | Believes(inner) | Goal(inner) | New(inner) => {
                vec![inner]
            }
            And(parts) | Or(parts) => parts.iter().gather(),
            Implies(left, right) | Iff(left, right) => vec![left, right],
            Counted(count, comparison) => vec![&count.condition, comparison],
        }
    }
}
