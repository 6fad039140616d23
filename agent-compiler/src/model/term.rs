//! Terms, kept as linear sums of variables and of operations on further terms.

use super::{Run, Sort, Value, VariableId};
use crate::gather::Gather;

pub use dribble_agent_outline::Operator;

/// Sums and ranges of numbers up to this size cannot overflow. A term may go past it only inside an operation.
pub const LARGE: Value = 1 << 60;
/// A larger factor or constant is not multiplied out.
const MOST_FACTOR: Value = 1 << 20;
const MOST_CONSTANT: Value = 1 << 38;

/// `constant + factor * variable + .. + factor * operation + ..`. A name is a lone constant or a lone variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term {
    pub sort: Sort,
    pub constant: Value,
    /// Ascending by variable; no factor is zero.
    pub summands: Vec<Summand>,
    /// In the order written.
    pub operations: Vec<Operation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Summand {
    pub variable: VariableId,
    pub factor: Value,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Operation {
    /// Zero only if it `stays`.
    pub factor: Value,
    pub operator: Operator,
    /// One for `abs`, else two.
    pub operands: Vec<Term>,
    /// It may have no value, or one too large for a field. So it never cancels out, and a step on the plan holds its
    /// operands in place of its result.
    pub stays: bool,
}

/// The least and the greatest value, exact even where an `i64` would overflow.
#[derive(Clone, Copy, Debug)]
pub struct Interval {
    pub low: i128,
    pub high: i128,
}

impl Term {
    pub fn constant(sort: Sort, constant: Value) -> Self {
        Self { sort, constant, summands: Vec::new(), operations: Vec::new() }
    }

    pub fn variable(sort: Sort, variable: VariableId) -> Self {
        Self { summands: vec![Summand { variable, factor: 1 }], ..Self::constant(sort, 0) }
    }

    /// Constants are worked out, and a product with one is multiplied out.
    pub fn operation(operator: Operator, operands: Vec<Self>) -> Self {
        let (zero, first, last) = (Self::constant(Sort::Number, 0), &operands[0], &operands[operands.len() - 1]);
        let may_lack_value = operator.divides() && last.as_constant().is_none_or(|divisor| divisor == 0);
        if let (Some(left), Some(right), false) = (first.as_constant(), last.as_constant(), may_lack_value) {
            let result = operator.apply(left.into(), right.into());
            if result.abs() <= MOST_CONSTANT.into() {
                return Self::constant(Sort::Number, result as Value);
            }
        }
        for (scale, other) in [(first, last), (last, first)] {
            if let Some(scale) = scale.as_constant().filter(|&it| operator == Operator::Multiply && other.scales(it)) {
                return zero.plus(scale, other);
            }
        }
        let stays = may_lack_value || operands.iter().flat_map(|it| &it.operations).any(|it| it.stays);
        Self { operations: vec![Operation { factor: 1, operator, operands, stays }], ..zero }
    }

    fn scales(&self, by: Value) -> bool {
        let mut factors = self.summands.iter().map(|it| it.factor).chain(self.operations.iter().map(|it| it.factor));
        let is_within = |value: Value, most: Value| value.saturating_mul(by).saturating_abs() <= most;
        is_within(self.constant, MOST_CONSTANT) && factors.all(|factor| is_within(factor, MOST_FACTOR))
    }

    /// `self + factor * other`.
    #[must_use]
    pub fn plus(mut self, factor: Value, other: &Self) -> Self {
        // Only an argument far outside its type gets near this limit, and then the sum is not used.
        let add = |own: Value, added: Value| own.saturating_add(factor.saturating_mul(added)).clamp(-LARGE, LARGE);
        self.constant = add(self.constant, other.constant);
        for added in &other.summands {
            match self.summands.binary_search_by_key(&added.variable, |summand| summand.variable) {
                Ok(at) => self.summands[at].factor = add(self.summands[at].factor, added.factor),
                Err(at) => self.summands.insert(at, Summand { factor: add(0, added.factor), ..*added }),
            }
        }
        self.summands.retain(|summand| summand.factor != 0);
        for added in &other.operations {
            match self.operations.iter_mut().find(|it| it.operator == added.operator && it.operands == added.operands) {
                Some(own) => own.factor = add(own.factor, added.factor),
                None => self.operations.push(Operation { factor: add(0, added.factor), ..added.clone() }),
            }
        }
        self.operations.retain(|operation| operation.factor != 0 || operation.stays);
        self
    }

    pub fn is_linear(&self) -> bool {
        self.operations.is_empty()
    }

    pub fn as_constant(&self) -> Option<Value> {
        (self.summands.is_empty() && self.is_linear()).then_some(self.constant)
    }

    pub fn as_variable(&self) -> Option<VariableId> {
        match self.summands[..] {
            [Summand { variable, factor: 1 }] if self.constant == 0 && self.is_linear() => Some(variable),
            _ => None,
        }
    }

    /// Whether the two differ at most in their constants.
    pub fn is_parallel_to(&self, other: &Self) -> bool {
        self.summands == other.summands && self.operations == other.operations
    }

    /// The terms inside its operations, at any depth.
    pub fn operands(&self) -> Vec<&Self> {
        let direct = self.operations.iter().flat_map(|it| &it.operands);
        direct.flat_map(|operand| [vec![operand], operand.operands()].concat()).gather()
    }

    /// A variable comes once for each sum that it stands in.
    pub fn variables(&self) -> impl Iterator<Item = VariableId> + '_ {
        let inner = if self.is_linear() { Vec::new() } else { self.operands() };
        self.summands.iter().chain(inner.into_iter().flat_map(|it| &it.summands)).map(|summand| summand.variable)
    }

    pub fn mentions(&self, variable: VariableId) -> bool {
        self.variables().any(|it| it == variable)
    }

    /// The term has a value unless one of these is zero.
    pub fn divisors(&self) -> Vec<&Self> {
        let operations = [vec![self], self.operands()].concat().into_iter().flat_map(|it| &it.operations);
        operations.filter(|it| it.operator.divides()).map(|it| &it.operands[1]).gather()
    }

    pub fn evaluate(&self, value_of: &dyn Fn(VariableId) -> Value) -> Value {
        let mut sum = self.constant;
        for summand in &self.summands {
            sum = sum.wrapping_add(summand.factor.wrapping_mul(value_of(summand.variable)));
        }
        for Operation { factor, operator, operands, .. } in &self.operations {
            let [left, right] = [0, operands.len() - 1].map(|at| operands[at].evaluate(value_of).into());
            sum = sum.wrapping_add(factor.wrapping_mul(operator.apply(left, right) as Value));
        }
        sum
    }

    /// Interval arithmetic, from the range of each variable.
    pub fn interval(&self, hull_of: &dyn Fn(VariableId) -> Run) -> Interval {
        let mut sum = Interval { low: self.constant.into(), high: self.constant.into() };
        for summand in &self.summands {
            let Run { low, high } = hull_of(summand.variable);
            sum = sum.plus(summand.factor, Interval { low: low.into(), high: high.into() });
        }
        self.operations.iter().fold(sum, |sum, operation| sum.plus(operation.factor, operation.interval(hull_of)))
    }
}

impl Operation {
    /// Without its factor. Each operator is monotone in each operand between zero and an end, so the extremes lie there.
    pub fn interval(&self, hull_of: &dyn Fn(VariableId) -> Run) -> Interval {
        let left = self.operands[0].interval(hull_of);
        let right = self.operands.get(1).map_or(left, |it| it.interval(hull_of));
        if self.operator == Operator::Remainder {
            let most = (right.magnitude() - 1).max(0);
            return Interval { low: left.low.clamp(-most, 0), high: left.high.clamp(0, most) };
        }
        let extremes = |of: Interval| [of.low, of.high, -1, 0, 1].map(|it| it.clamp(of.low, of.high.max(of.low)));
        let rights = extremes(right).into_iter().filter(|&it| it != 0 || !self.operator.divides());
        let results: Vec<_> = rights.flat_map(|right| extremes(left).map(|it| self.operator.apply(it, right))).gather();
        Interval { low: *results.iter().min().unwrap_or(&0), high: *results.iter().max().unwrap_or(&0) }
    }
}

impl Interval {
    fn plus(self, factor: Value, other: Self) -> Self {
        let [a, b] = [other.low, other.high].map(|end| end.saturating_mul(factor.into()));
        Self { low: self.low.saturating_add(a.min(b)), high: self.high.saturating_add(a.max(b)) }
    }

    pub fn magnitude(self) -> i128 {
        self.low.saturating_abs().max(self.high.saturating_abs())
    }

    pub fn lies_within(self, low: impl Into<i128>, high: impl Into<i128>) -> bool {
        low.into() <= self.low && self.high <= high.into()
    }

    /// An end past [`LARGE`] is cut off a little beyond it.
    pub fn run(self) -> Run {
        let [low, high] = [self.low, self.high].map(|end| end.clamp((-2 * LARGE).into(), (2 * LARGE).into()) as Value);
        Run { low, high }
    }
}
