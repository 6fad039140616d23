//! Sets of values.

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
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Domain {
    pub sort: Sort,
    /// Ascending, with a gap between any two.
    /// Shared, since every variable has a copy of its type's.
    runs: Arc<[Run]>,
}

impl Domain {
    pub fn range(sort: Sort, low: Value, high: Value) -> Self {
        Self::from_runs(sort, vec![Run { low, high }])
    }

    pub fn from_values(sort: Sort, values: impl IntoIterator<Item = Value>) -> Self {
        Self::from_runs(sort, values.into_iter().map(|value| Run { low: value, high: value }).collect())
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
        Self { sort, runs: runs.into() }
    }

    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        if Arc::ptr_eq(&self.runs, &other.runs) {
            return self.clone();
        }
        Self::from_runs(self.sort, [&self.runs[..], &other.runs[..]].concat())
    }

    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        if Arc::ptr_eq(&self.runs, &other.runs) {
            return self.clone();
        }
        let mut runs = Vec::new();
        let (mut left, mut right) = (0, 0);
        while let (Some(a), Some(b)) = (self.runs.get(left), other.runs.get(right)) {
            if a.low <= b.high && b.low <= a.high {
                runs.push(Run { low: a.low.max(b.low), high: a.high.min(b.high) });
            }
            if a.high < b.high {
                left += 1;
            } else {
                right += 1;
            }
        }
        Self { sort: self.sort, runs: runs.into() }
    }

    #[must_use]
    pub fn without(&self, other: &Self) -> Self {
        let lows = [self.low()].into_iter().chain(other.runs.iter().map(|run| run.high + 1));
        let highs = other.runs.iter().map(|run| run.low - 1).chain([self.high()]);
        self.intersection(&Self::from_runs(self.sort, lows.zip(highs).map(|(low, high)| Run { low, high }).collect()))
    }

    /// The values from the least to the greatest, gaps included.
    pub fn hull(&self) -> Run {
        Run { low: self.low(), high: self.high() }
    }

    #[must_use]
    pub fn shifted(&self, by: Value) -> Self {
        let runs = self.runs.iter().map(|run| Run { low: run.low + by, high: run.high + by }).collect();
        Self { sort: self.sort, runs }
    }

    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    pub fn size(&self) -> u64 {
        self.runs.iter().map(|run| run.size()).sum()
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
        let run = self.runs.partition_point(|run| run.high < value);
        self.runs.get(run).is_some_and(|run| run.low <= value)
    }

    pub fn includes(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.runs, &other.runs) || self.intersection(other).runs == other.runs
    }

    /// How many values come before `value`, if it is one of them.
    pub fn position(&self, value: Value) -> Option<u64> {
        let mut before = 0;
        for run in self.runs() {
            if value <= run.high {
                return (run.low <= value).then(|| before + (value - run.low) as u64);
            }
            before += run.size();
        }
        None
    }

    /// The inverse of [`Self::position`].
    pub fn value_at(&self, mut position: u64) -> Option<Value> {
        for run in self.runs() {
            if position < run.size() {
                return Some(run.low + position as Value);
            }
            position -= run.size();
        }
        None
    }

    pub fn values(&self) -> impl DoubleEndedIterator<Item = Value> + Clone + '_ {
        self.runs.iter().flat_map(|run| run.low..=run.high)
    }
}
