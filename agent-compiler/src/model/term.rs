//! Terms, kept as linear sums.

use super::{Sort, Value, VariableId};

/// `constant + factor * variable + ..`. A name is a lone constant or a lone variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term {
    pub sort: Sort,
    pub constant: Value,
    /// Ascending by variable; no factor is zero.
    pub summands: Vec<Summand>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Summand {
    pub variable: VariableId,
    pub factor: Value,
}

impl Term {
    pub fn constant(sort: Sort, constant: Value) -> Self {
        Self { sort, constant, summands: Vec::new() }
    }

    pub fn variable(sort: Sort, variable: VariableId) -> Self {
        Self { sort, constant: 0, summands: vec![Summand { variable, factor: 1 }] }
    }

    /// `self + factor * other`.
    #[must_use]
    pub fn plus(mut self, factor: Value, other: &Self) -> Self {
        self.constant = self.constant.saturating_add(factor.saturating_mul(other.constant));
        for added in &other.summands {
            let scaled = factor.saturating_mul(added.factor);
            match self.summands.binary_search_by_key(&added.variable, |summand| summand.variable) {
                Ok(at) => self.summands[at].factor = self.summands[at].factor.saturating_add(scaled),
                Err(at) => self.summands.insert(at, Summand { variable: added.variable, factor: scaled }),
            }
        }
        self.summands.retain(|summand| summand.factor != 0);
        self
    }

    pub fn as_constant(&self) -> Option<Value> {
        self.summands.is_empty().then_some(self.constant)
    }

    pub fn as_variable(&self) -> Option<VariableId> {
        match self.summands[..] {
            [Summand { variable, factor: 1 }] if self.constant == 0 => Some(variable),
            _ => None,
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = VariableId> + '_ {
        self.summands.iter().map(|summand| summand.variable)
    }

    pub fn evaluate(&self, value_of: impl Fn(VariableId) -> Value) -> Value {
        let add = |sum: Value, summand: &Summand| {
            sum.saturating_add(summand.factor.saturating_mul(value_of(summand.variable)))
        };
        self.summands.iter().fold(self.constant, add)
    }
}
