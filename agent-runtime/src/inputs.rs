//! Inputs: what their closures give, and the values that tools try for them.

use crate::Literal;
use crate::program::Program;
use crate::storage::Runs;
use crate::text::schema::{Symbol, Value};
use core::ops::RangeInclusive;

/// What the closure of a `one` place gives.
#[diagnostic::on_unimplemented(
    message = "this input holds a `{V}`, but its closure gives `{Self}`",
    label = "give a `{V}`, or an `Option` of one",
    note = "`saturating(number)` makes the nearest value of a range type"
)]
pub trait Reading<V> {
    fn value(self) -> Option<V>;
}

impl<V: Value> Reading<V> for V {
    #[inline(always)]
    fn value(self) -> Option<V> {
        Some(self)
    }
}

impl<V: Value> Reading<V> for Option<V> {
    #[inline(always)]
    fn value(self) -> Option<V> {
        self
    }
}

/// The nearest whole number from `least` to `greatest`. A half goes away from zero, and NaN gives the least.
#[inline(always)]
pub fn nearest_within(number: f64, least: i32, greatest: i32) -> i32 {
    // A sum with this has no bits left for a fraction, and the whole number in its low ones. `as i32` takes far longer.
    const ROUNDER: f64 = (3_u64 << 51) as f64;
    let at_least = if number > f64::from(least) { number } else { f64::from(least) };
    let within = if at_least < f64::from(greatest) { at_least } else { f64::from(greatest) };
    // The sum would take a half to the even side. Its last bit moves a half outwards, and no other number past a half.
    (f64::from_bits(within.to_bits() | 1) + ROUNDER).to_bits() as i32
}

/// As [`nearest_within`], for values with gaps.
pub fn nearest_among(number: f64, values: Runs) -> i32 {
    let next = values.ranges.partition_point(|run| f64::from(*run.end()) < number);
    let within = |at: usize| values.ranges.get(at).map(|run| nearest_within(number, *run.start(), *run.end()));
    match (within(next.wrapping_sub(1)), within(next)) {
        (Some(below), Some(above)) => {
            let middle = (f64::from(below) + f64::from(above)) / 2.0;
            if number < middle || number == middle && middle < 0.0 { below } else { above }
        }
        (below, above) => below.or(above).unwrap_or(0),
    }
}

/// An input that a check or a state graph has to vary.
pub struct Input {
    /// Its place among the variants of `Belief`.
    pub symbol: usize,
    pub has_one_place: bool,
    /// The first and last value of each class that nothing tells apart. `None` if each value is one.
    pub classes: Option<&'static [RangeInclusive<i32>]>,
    /// Its values matter between the agent's turns too.
    pub is_stored: bool,
}

impl Input {
    pub fn sensors<P: Program>(&'static self) -> impl Iterator<Item = Sensor> {
        let signature = P::Belief::SIGNATURES.get(self.symbol);
        let place = signature.and_then(|it| it.arguments.last()).filter(|_| self.has_one_place).map(|it| it.runs);
        let ranks = (0..signature.map_or(0, |it| it.count())).step_by(place.map_or(1, Runs::size).max(1));
        ranks.map(move |first_rank| Sensor { input: self, first_rank, values: place.unwrap_or(Runs::few(&[0..=0])) })
    }
}

/// One `one` place of an input, or else one atom: a place for a single value.
#[derive(Clone, Copy)]
pub struct Sensor {
    input: &'static Input,
    first_rank: usize,
    values: Runs,
}

impl Sensor {
    fn atom<P: Program>(self, value: i32) -> Option<P::Belief> {
        P::Belief::at_rank(self.input.symbol, self.first_rank + self.values.position(value)?)
    }

    /// The true atom, or none, for each class: first as in `first`, the beliefs that the agent starts with. With
    /// `twice`, two values of each class.
    pub fn readings<P: Program>(self, first: &P, twice: bool) -> impl Iterator<Item = Option<P::Belief>> + use<P> {
        let is_true = |&value: &i32| self.atom::<P>(value).is_some_and(|it| first.believes(Literal::new(it, true)));
        let (start, classes) = (self.values.values().find(is_true), self.input.classes);
        let singles = self.values.values().take_while(move |_| classes.is_none()).map(|value| value..=value);
        let members = classes.unwrap_or(&[]).iter().cloned().chain(singles).flat_map(move |class| {
            let (low, high) = (*class.start(), *class.end());
            let one = start.filter(|it| class.contains(it)).unwrap_or(low);
            let other = if one == low { high } else { low };
            [Some(one).filter(|&it| Some(it) != start), Some(other).filter(|&it| twice && it != one)]
        });
        let can_empty = start.is_some() && !self.input.has_one_place;
        let values = [start].into_iter().chain(members.flatten().map(Some)).chain(can_empty.then_some(None));
        values.map(move |value| self.atom::<P>(value?))
    }
}

/// The literal that turns one reading of a sensor into another, if they differ.
pub fn change_of_reading<B: Symbol>(from: Option<B>, to: Option<B>) -> Option<Literal<B>> {
    to.map(|it| Literal::new(it, true)).or(from.map(|it| Literal::new(it, false))).filter(|_| from != to)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_go_to_the_nearest_value() {
        let within = [(0.49999999999999994, 0), (0.5, 1), (-0.5, -1), (2.5, 3), (8.4, 8), (1e300, 9), (f64::NAN, -3)];
        for (number, nearest) in within.into_iter().chain([(f64::NEG_INFINITY, -3), (f64::INFINITY, 9), (-2.6, -3)]) {
            assert_eq!(nearest_within(number, -3, 9), nearest, "{number}");
        }
        assert_eq!([-1e12, 1e12].map(|it| nearest_within(it, i32::MIN, i32::MAX)), [i32::MIN, i32::MAX]);
        for halves in (-2000..2000).chain([i32::MIN + 1, i32::MAX]) {
            let number = f64::from(halves) / 2.0;
            for near in [number.next_down(), number, number.next_up()] {
                assert_eq!(nearest_within(near, i32::MIN, i32::MAX), near.round() as i32, "{near}");
            }
        }
        let values = Runs::few(&[-9..=-8, -4..=1, 6..=6, 10..=12]);
        let among =
            [(-20.0, -9), (-6.0, -8), (-5.9, -4), (0.4, 0), (3.4, 1), (3.5, 6), (7.9, 6), (8.0, 10), (99.0, 12)];
        for (number, nearest) in among.into_iter().chain([(f64::NAN, -9)]) {
            assert_eq!(nearest_among(number, values), nearest, "{number}");
        }
    }
}
