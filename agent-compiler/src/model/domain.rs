//! Sets of values.

use crate::gather::Gather;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A number, or a name by its place in [`Program::names`](super::Program::names).
/// Wider than the language's `i32`, so that no sum of terms overflows.
pub type Value = i64;

/// Names and numbers never meet in a type, a variable or a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Sort {
    Name,
    Number,
}

/// Consecutive values. Both ends are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Run {
    pub low: Value,
    pub high: Value,
}

impl Run {
    pub fn size(self) -> u64 {
        (self.high - self.low + 1) as u64
    }
}

/// The values of a type or a variable, in their order.
///
/// A type can have tens of thousands of gaps, and every variable has a copy of its type's domain. So copies share their
/// runs, and operations skip along them by halves.
#[derive(Clone, Debug, Eq)]
pub struct Domain {
    pub sort: Sort,
    /// Ascending, with a gap between any two.
    runs: Arc<[Run]>,
    /// How many values come before each run.
    before: Arc<[u64]>,
    size: u64,
}

impl PartialEq for Domain {
    fn eq(&self, other: &Self) -> bool {
        self.size == other.size && self.cmp(other).is_eq()
    }
}

impl Hash for Domain {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.sort, self.hull(), self.size).hash(state);
    }
}

impl Ord for Domain {
    fn cmp(&self, other: &Self) -> Ordering {
        let runs = || if Arc::ptr_eq(&self.runs, &other.runs) { Ordering::Equal } else { self.runs.cmp(&other.runs) };
        self.sort.cmp(&other.sort).then_with(runs)
    }
}

impl PartialOrd for Domain {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Domain {
    pub fn range(sort: Sort, low: Value, high: Value) -> Self {
        Self::from_runs(sort, vec![Run { low, high }])
    }

    pub fn from_values(sort: Sort, values: impl IntoIterator<Item = Value>) -> Self {
        Self::from_runs(sort, values.into_iter().map(|value| Run { low: value, high: value }).gather())
    }

    pub fn from_runs(sort: Sort, mut unsorted: Vec<Run>) -> Self {
        unsorted.retain(|run| run.low <= run.high);
        unsorted.sort_unstable();
        let mut runs: Vec<Run> = Vec::new();
        for run in unsorted {
            match runs.last_mut() {
                Some(last) if run.low <= last.high + 1 => last.high = last.high.max(run.high),
                _ => runs.push(run),
            }
        }
        Self::from_ascending(sort, runs)
    }

    fn from_ascending(sort: Sort, runs: Vec<Run>) -> Self {
        debug_assert!(runs.is_sorted_by(|a, b| a.high < b.low - 1), "a gap lies between any two runs");
        let (mut before, mut size) = (Vec::with_capacity(runs.len()), 0);
        for run in &runs {
            before.push(size);
            size += run.size();
        }
        Self { sort, runs: runs.into(), before: before.into(), size }
    }

    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        if self.includes(other) {
            self.clone()
        } else if other.includes(self) {
            Self { sort: self.sort, ..other.clone() }
        } else {
            Self::from_runs(self.sort, [&self.runs[..], &other.runs[..]].concat())
        }
    }

    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        if other.includes(self) {
            return self.clone();
        } else if self.includes(other) {
            return Self { sort: self.sort, ..other.clone() };
        }
        let (mut runs, mut left, mut right) = (Vec::new(), self.runs(), other.runs());
        while let ([a, after_a @ ..], [b, after_b @ ..]) = (left, right) {
            if a.low <= b.high && b.low <= a.high {
                runs.push(Run { low: a.low.max(b.low), high: a.high.min(b.high) });
            }
            if a.high < b.high {
                left = reaching(after_a, b.low);
            } else {
                right = reaching(after_b, a.low);
            }
        }
        Self::from_ascending(self.sort, runs)
    }

    #[must_use]
    pub fn without(&self, other: &Self) -> Self {
        let lows = [self.low()].into_iter().chain(other.runs.iter().map(|run| run.high + 1));
        let highs = other.runs.iter().map(|run| run.low - 1).chain([self.high()]);
        self.intersection(&Self::from_runs(self.sort, lows.zip(highs).map(|(low, high)| Run { low, high }).gather()))
    }

    /// The values from the least to the greatest, gaps included.
    pub fn hull(&self) -> Run {
        Run { low: self.low(), high: self.high() }
    }

    #[must_use]
    pub fn shifted(&self, by: Value) -> Self {
        if by == 0 {
            return self.clone();
        }
        let runs = self.runs.iter().map(|run| Run { low: run.low + by, high: run.high + by }).collect();
        Self { runs, ..self.clone() }
    }

    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    pub fn is_contiguous(&self) -> bool {
        self.runs.len() == 1
    }

    /// The least value; 0 if there is none.
    pub fn low(&self) -> Value {
        self.runs.first().map_or(0, |run| run.low)
    }

    /// The greatest value; -1 if there is none.
    pub fn high(&self) -> Value {
        self.runs.last().map_or(-1, |run| run.high)
    }

    pub fn contains(&self, value: Value) -> bool {
        self.position(value).is_some()
    }

    pub fn includes(&self, other: &Self) -> bool {
        if Arc::ptr_eq(&self.runs, &other.runs) || other.size > self.size {
            return other.size <= self.size;
        }
        let (mut own, mut wanted) = (self.runs(), other.runs());
        while let [first, ..] = wanted {
            own = reaching(own, first.low);
            match own {
                [run, ..] if run.low <= first.low && first.high <= run.high => {
                    wanted = reaching(&wanted[1..], run.high + 1)
                }
                _ => return false,
            }
        }
        true
    }

    /// How many values come before `value`, if it is one of them.
    pub fn position(&self, value: Value) -> Option<u64> {
        let runs = &*self.runs;
        let at = if runs.len() == 1 { 0 } else { runs.partition_point(|run| run.high < value) };
        let is_inside = at < runs.len() && runs[at].low <= value && value <= runs[at].high;
        if is_inside { Some(self.before[at] + (value - runs[at].low) as u64) } else { None }
    }

    /// The inverse of [`Self::position`].
    pub fn value_at(&self, position: u64) -> Option<Value> {
        if position >= self.size {
            return None;
        }
        let at = if self.is_contiguous() { 0 } else { self.before.partition_point(|&before| before <= position) - 1 };
        Some(self.runs[at].low + (position - self.before[at]) as Value)
    }

    pub fn values(&self) -> impl DoubleEndedIterator<Item = Value> + Clone + '_ {
        self.runs.iter().flat_map(|run| run.low..=run.high)
    }
}

/// Without the runs that end before `value`.
fn reaching(runs: &[Run], value: Value) -> &[Run] {
    match runs {
        [first, ..] if first.high >= value => runs,
        [_, second, ..] if second.high >= value => &runs[1..],
        _ => &runs[runs.partition_point(|run| run.high < value)..],
    }
}
