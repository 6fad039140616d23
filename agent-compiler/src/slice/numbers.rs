//! Whole numbers as wires, with ripple-carry adders, comparators and restoring division.

use super::{Cause, Sliceable};
use crate::gather::Gather;
use crate::model::{Domain, Run, Value};
use crate::symbolic::{Bit, Circuit};

/// No sum of numbers up to this size overflows in the compiler.
const LARGEST: i128 = 1 << 40;

/// `base` plus an unsigned binary number, the lowest bit first. So adding a constant takes no gate.
///
/// Invariant: wherever its value matters, that lies in `range`, which starts at `base` or above. The value of an empty
/// `one` place does not matter, for one: every condition that reads it also asks that the place be filled.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Number {
    base: Value,
    bits: Vec<Bit>,
    pub range: Run,
}

/// The bits that the numbers up to `most` need.
pub fn width(most: u64) -> usize {
    (u64::BITS - most.leading_zeros()) as usize
}

pub fn width_of(range: Run) -> usize {
    width(range.high.abs_diff(range.low))
}

pub fn bounded(low: impl Into<i128>, high: impl Into<i128>) -> Sliceable<Run> {
    let (low, high) = (low.into(), high.into());
    if low.abs().max(high.abs()) > LARGEST {
        return Err(Cause::LargeNumbers);
    }
    Ok(Run { low: low as Value, high: high as Value })
}

impl Number {
    pub fn constant(value: Value) -> Self {
        Self { base: value, bits: Vec::new(), range: Run { low: value, high: value } }
    }

    /// `bits` hold its distance from the least value.
    pub fn stored(bits: Vec<Bit>, range: Run) -> Self {
        Self::new(range.low, bits, range)
    }

    pub fn unsigned(bits: Vec<Bit>) -> Self {
        let high = (1 << bits.len()) - 1;
        Self::stored(bits, Run { low: 0, high })
    }

    fn new(base: Value, mut bits: Vec<Bit>, range: Run) -> Self {
        if range.low >= range.high {
            return Self::constant(range.low);
        }
        bits.truncate(width(range.high.abs_diff(base)));
        let sum = |test: fn(Bit) -> bool| bits.iter().rev().fold(0, |sum, &bit| sum << 1 | Value::from(test(bit)));
        let ends = [sum(|bit| bit == Bit::TRUE), sum(|bit| bit != Bit::FALSE)];
        let [low, high] = ends.map(|end| (base + end).clamp(range.low, range.high));
        if low == high { Self::constant(low) } else { Self { base, bits, range: Run { low, high } } }
    }

    pub fn as_constant(&self) -> Option<Value> {
        self.bits.is_empty().then_some(self.base)
    }

    /// For a number that matters only where it lies in `range`.
    #[must_use]
    pub fn narrowed(&self, range: Run) -> Self {
        let [low, high] = [self.range.low, self.range.high].map(|end| end.min(range.high).max(range.low));
        Self::new(self.base, self.bits.clone(), Run { low, high })
    }

    /// By the ones' complement, which takes no gate either.
    #[must_use]
    pub fn negated(&self) -> Self {
        let (base, bits) = (-self.base - ((1 << self.bits.len()) - 1), self.bits.iter().map(|&bit| !bit).gather());
        Self::new(base, bits, Run { low: -self.range.high, high: -self.range.low })
    }
}

fn bit_at(bits: &[Bit], at: usize) -> Bit {
    bits.get(at).copied().unwrap_or(Bit::FALSE)
}

pub fn constant_bits(value: Value, width: usize) -> Vec<Bit> {
    (0..width).map(|at| Bit::constant(value >> at & 1 == 1)).gather()
}

impl Circuit {
    /// In one form whatever the signs, so that the generator can tell it.
    pub(super) fn xor(&mut self, left: Bit, right: Bit) -> Bit {
        self.iff(left.positive(), right.positive()).signed(left.is_positive() != right.is_positive())
    }

    /// The lowest `width` bits of the sum.
    pub(super) fn add_bits(&mut self, left: &[Bit], right: &[Bit], width: usize) -> Vec<Bit> {
        let (mut carry, mut sum) = (Bit::FALSE, Vec::new());
        for at in 0..width {
            let (left, right) = (bit_at(left, at), bit_at(right, at));
            let differ = self.xor(left, right);
            sum.push(self.xor(differ, carry));
            let (both, passed) = (self.and(left, right), self.and(differ, carry));
            carry = self.or(both, passed);
        }
        sum
    }

    /// The lowest `width` bits of its distance from `low`.
    pub(super) fn offset(&mut self, number: &Number, low: Value, width: usize) -> Vec<Bit> {
        self.add_bits(&number.bits, &constant_bits(number.base - low, width), width)
    }

    pub(super) fn choose_bits(&mut self, condition: Bit, then: &[Bit], otherwise: &[Bit]) -> Vec<Bit> {
        (0..then.len().max(otherwise.len()))
            .map(|at| self.choose(condition, bit_at(then, at), bit_at(otherwise, at)))
            .gather()
    }

    pub(super) fn are_same(&mut self, left: &[Bit], right: &[Bit]) -> Bit {
        match left.len().max(right.len()) {
            0 => Bit::TRUE,
            1 => !self.xor(bit_at(left, 0), bit_at(right, 0)),
            // By halves, so that the tests for different constants share most of their gates.
            len => {
                let [left, right] = [left, right].map(|bits| bits.split_at((len / 2).min(bits.len())));
                let (low, high) = (self.are_same(left.0, right.0), self.are_same(left.1, right.1));
                self.and(low, high)
            }
        }
    }

    fn is_below(&mut self, left: &[Bit], right: &[Bit]) -> Bit {
        (0..left.len().max(right.len())).fold(Bit::FALSE, |below, at| match (bit_at(left, at), bit_at(right, at)) {
            (left, Bit::TRUE) => self.or(!left, below),
            (left, Bit::FALSE) => self.and(!left, below),
            (left, right) => {
                let differ = self.xor(left, right);
                self.choose(differ, right, below)
            }
        })
    }

    /// Both from one base, and that base.
    fn aligned(&mut self, left: &Number, right: &Number) -> (Value, [Vec<Bit>; 2]) {
        let (low, high) = (left.range.low.min(right.range.low), left.range.high.max(right.range.high));
        let varying = [left, right].into_iter().filter(|it| it.as_constant().is_none());
        let base = varying.map(|it| it.base).find(|&base| base <= low).unwrap_or(low);
        (base, [left, right].map(|it| self.offset(it, base, width(high.abs_diff(base)))))
    }

    pub(super) fn is_less(&mut self, left: &Number, right: &Number) -> Bit {
        if left.range.high < right.range.low || left.range.low >= right.range.high {
            return Bit::constant(left.range.high < right.range.low);
        }
        let (_, [left, right]) = self.aligned(left, right);
        self.is_below(&left, &right)
    }

    pub(super) fn is_equal(&mut self, left: &Number, right: &Number) -> Bit {
        if left.range.high < right.range.low || left.range.low > right.range.high {
            return Bit::FALSE;
        }
        let (_, [left, right]) = self.aligned(left, right);
        self.are_same(&left, &right)
    }

    pub(super) fn is_within(&mut self, number: &Number, domain: &Domain) -> Sliceable<Bit> {
        if let Some(value) = number.as_constant() {
            return Ok(Bit::constant(domain.contains(value)));
        }
        let mut is_within = Bit::FALSE;
        for run in domain.intersection(&Domain::from_runs(domain.sort, vec![number.range])).runs() {
            self.spend(1)?;
            let [low, end] = [run.low, run.high + 1].map(Number::constant);
            let is_inside = if run.size() == 1 {
                self.is_equal(number, &low)
            } else {
                let (is_under, is_before_end) = (self.is_less(number, &low), self.is_less(number, &end));
                self.and(!is_under, is_before_end)
            };
            is_within = self.or(is_within, is_inside);
        }
        Ok(is_within)
    }

    pub(super) fn choose_number(&mut self, condition: Bit, then: &Number, otherwise: &Number) -> Number {
        if condition == Bit::TRUE || then == otherwise {
            return then.clone();
        } else if condition == Bit::FALSE {
            return otherwise.clone();
        }
        let range =
            Run { low: then.range.low.min(otherwise.range.low), high: then.range.high.max(otherwise.range.high) };
        let (base, [then, otherwise]) = self.aligned(then, otherwise);
        Number::new(base, self.choose_bits(condition, &then, &otherwise), range)
    }

    pub(super) fn sum(&mut self, left: &Number, right: &Number) -> Sliceable<Number> {
        let range = bounded(left.range.low + right.range.low, left.range.high + right.range.high)?;
        let base = left.base + right.base;
        Ok(Number::new(base, self.add_bits(&left.bits, &right.bits, width(range.high.abs_diff(base))), range))
    }

    /// How many of the wires are true.
    pub(super) fn count(&mut self, bits: &[Bit]) -> Sliceable<Number> {
        if bits.len() <= 1 {
            return Ok(Number::unsigned(bits.to_vec()));
        }
        let (left, right) = bits.split_at(bits.len() / 2);
        let (left, right) = (self.count(left)?, self.count(right)?);
        self.sum(&left, &right)
    }

    pub(super) fn scaled(&mut self, number: &Number, factor: Value) -> Sliceable<Number> {
        let mut sum = Number::constant(0);
        for shift in (0..Value::BITS as usize).filter(|shift| factor.unsigned_abs() >> shift & 1 == 1) {
            let range = bounded(i128::from(number.range.low) << shift, i128::from(number.range.high) << shift)?;
            let base = bounded(i128::from(number.base) << shift, 0)?.low;
            sum = self.sum(&sum, &Number::new(base, [&vec![Bit::FALSE; shift][..], &number.bits].concat(), range))?;
        }
        Ok(if factor < 0 { sum.negated() } else { sum })
    }

    /// Shift and add, over the bits of `left`.
    pub(super) fn product(&mut self, left: &Number, right: &Number) -> Sliceable<Number> {
        let mut sum = self.scaled(right, left.base)?;
        for (shift, &bit) in left.bits.iter().enumerate() {
            self.spend(1)?;
            let added = self.choose_number(bit, right, &Number::constant(0));
            let added = self.scaled(&added, 1 << shift)?;
            sum = self.sum(&sum, &added)?;
        }
        Ok(sum)
    }

    pub(super) fn is_negative(&mut self, number: &Number) -> Bit {
        self.is_less(number, &Number::constant(0))
    }

    pub(super) fn magnitude(&mut self, number: &Number) -> Number {
        let (is_negative, range) = (self.is_negative(number), Run { low: 0, high: Value::MAX });
        self.choose_number(is_negative, &number.negated().narrowed(range), &number.narrowed(range))
    }

    /// The quotient and the remainder, rounded as in Rust. Neither matters where the divisor is zero.
    pub(super) fn division(&mut self, dividend: &Number, divisor: &Number) -> Sliceable<[Number; 2]> {
        let [top, bottom] = [dividend, divisor].map(|it| {
            let magnitude = self.magnitude(it);
            self.offset(&magnitude, 0, width(magnitude.range.high.unsigned_abs()))
        });
        let (mut quotient, mut rest) = (Vec::new(), Vec::new());
        for &bit in top.iter().rev() {
            self.spend(1)?;
            rest.insert(0, bit);
            let goes_in = !self.is_below(&rest, &bottom);
            // `a - b` is `!(!a + b)`.
            let less = self.add_bits(&rest.iter().map(|&bit| !bit).gather::<Vec<_>>(), &bottom, rest.len());
            rest = self.choose_bits(goes_in, &less.into_iter().map(|bit| !bit).gather::<Vec<_>>(), &rest);
            rest.truncate(bottom.len());
            quotient.insert(0, goes_in);
        }
        let [top_sign, bottom_sign] = [dividend, divisor].map(|it| self.is_negative(it));
        let signed = [(self.xor(top_sign, bottom_sign), quotient), (top_sign, rest)];
        Ok(signed.map(|(is_negative, bits)| {
            let magnitude = Number::unsigned(bits);
            self.choose_number(is_negative, &magnitude.negated(), &magnitude)
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::fuel::Fuel;
    use crate::symbolic::{FanIn, Kinds, Leaf, Substitution};

    type Expected = fn(Value, Value) -> Option<Value>;

    #[test]
    fn arithmetic_agrees_with_rusts_for_every_pair_of_values() {
        let ranges = [(0, 7), (-5, 4), (3, 9), (-8, -2), (3, 3), (-2, -2), (0, 1)].map(|(low, high)| Run { low, high });
        for (left, right) in ranges.into_iter().flat_map(|left| ranges.map(|right| (left, right))) {
            let circuit = &mut Circuit::new(FanIn::Two, Fuel::default());
            let [a, b] = [(0, left), (8, right)].map(|(first, range)| {
                Number::stored((first..first + width_of(range)).map(|it| circuit.leaf(Leaf::Plane(it))).gather(), range)
            });
            let [quotient, remainder] = circuit.division(&a, &b).unwrap();
            let results: [(Number, Expected); 8] = [
                (circuit.sum(&a, &b.negated()).unwrap(), |a, b| Some(a - b)),
                (circuit.scaled(&a, -5).unwrap(), |a, _| Some(-5 * a)),
                (circuit.product(&a, &b).unwrap(), |a, b| Some(a * b)),
                (circuit.magnitude(&a), |a, _| Some(a.abs())),
                (quotient, Value::checked_div),
                (remainder, Value::checked_rem),
                (Number::unsigned(vec![circuit.is_less(&a, &b)]), |a, b| Some((a < b).into())),
                (Number::unsigned(vec![circuit.is_equal(&a, &b)]), |a, b| Some((a == b).into())),
            ];
            for (a, b) in (left.low..=left.high).flat_map(|a| (right.low..=right.high).map(move |b| (a, b))) {
                let ones = (0..16).filter(|bit| ((a - left.low) | (b - right.low) << 8) >> bit & 1 == 1);
                let mut values = Substitution::exactly(Kinds::CONTROL, &ones.map(Leaf::Plane).gather::<Vec<_>>());
                for (at, (number, expected)) in results.iter().enumerate() {
                    let bits = number.bits.iter().rev().map(|&bit| values.apply(circuit, bit).unwrap() == Bit::TRUE);
                    let value = number.base + bits.fold(0, |sum, bit| sum << 1 | Value::from(bit));
                    let is_right = |it| it == value && (number.range.low..=number.range.high).contains(&it);
                    assert!(expected(a, b).is_none_or(is_right), "result {at} of {a} and {b} is {value}");
                }
            }
        }
    }
}
