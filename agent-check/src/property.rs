//! Properties as generated code states them: CTL* over numbered atomic propositions.

use crate::space::Instance;

/// A formula of CTL*, with dynamic logic's diamond.
#[derive(Clone, Debug)]
pub enum Property {
    /// Whatever a single state decides.
    Atom(Instance),
    /// The moves can be made, and the property holds on every path from where they lead.
    Can(Instance, Box<Self>),
    /// `!p`
    Not(Box<Self>),
    /// `p && q`, `forall`
    And(Vec<Self>),
    /// `p || q`, `exists`
    Or(Vec<Self>),
    /// `p <-> q`
    Iff(Box<Self>, Box<Self>),
    /// `all p`
    AllPaths(Box<Self>),
    /// `some p`
    SomePath(Box<Self>),
    /// `next p`
    Next(Box<Self>),
    /// `always p`
    Always(Box<Self>),
    /// `eventually p`
    Eventually(Box<Self>),
    /// `p until q`
    Until(Box<Self>, Box<Self>),
    /// `p weak_until q`
    WeakUntil(Box<Self>, Box<Self>),
    /// `always (p -> (p weak_until q))`
    Unless(Box<Self>, Box<Self>),
    /// `always (p -> eventually q)`
    LeadsTo(Box<Self>, Box<Self>),
    /// `p unless q` and `p leadsto q`
    Ensures(Box<Self>, Box<Self>),
}

impl Property {
    /// Whether it speaks of each path alone. Then more paths can only make it fail.
    pub(crate) fn is_linear(&self) -> bool {
        match self {
            Self::AllPaths(p) => p.is_linear(),
            Self::And(parts) => parts.iter().all(Self::is_linear),
            other => !other.branches(),
        }
    }

    fn branches(&self) -> bool {
        use Property::*;
        match self {
            Atom(_) => false,
            Can(..) | AllPaths(_) | SomePath(_) => true,
            Not(p) | Next(p) | Always(p) | Eventually(p) => p.branches(),
            And(parts) | Or(parts) => parts.iter().any(Self::branches),
            Iff(p, q) | Until(p, q) | WeakUntil(p, q) | Unless(p, q) | LeadsTo(p, q) | Ensures(p, q) => {
                p.branches() || q.branches()
            }
        }
    }
}

/// Generated code builds properties with these, since it can name neither `Box` nor `Vec`.
impl Property {
    /// The atomic proposition of that number.
    pub fn atom(index: usize, values: &[i64]) -> Self {
        Self::Atom(Instance { index, values: values.to_vec() })
    }

    /// `can { moves } self`, for the moves of that number.
    #[must_use]
    pub fn after_moves(self, index: usize, values: &[i64]) -> Self {
        Self::Can(Instance { index, values: values.to_vec() }, Box::new(self))
    }

    /// The conjunction.
    pub fn all_of(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::And(Vec::from_iter(parts))
    }

    /// The disjunction.
    pub fn any_of(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::Or(Vec::from_iter(parts))
    }

    /// An operand.
    pub fn boxed(self) -> Box<Self> {
        Box::new(self)
    }
}
