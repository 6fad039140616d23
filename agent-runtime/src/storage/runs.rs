//! Sets of values with gaps.

use core::ops::RangeInclusive;

/// Ascending stretches of consecutive values.
#[derive(Clone, Copy)]
pub struct Runs {
    pub ranges: &'static [RangeInclusive<i32>],
    /// How many values come before each range, for a search by halves. Empty where there are few, since rustc folds a
    /// scan of those into comparisons.
    pub starts: &'static [u32],
}

const fn run_size(run: &RangeInclusive<i32>) -> usize {
    run.end().abs_diff(*run.start()) as usize + 1
}

impl Runs {
    pub const fn few(ranges: &'static [RangeInclusive<i32>]) -> Self {
        Self { ranges, starts: &[] }
    }

    #[inline]
    pub fn size(self) -> usize {
        match self.starts.last().zip(self.ranges.last()) {
            Some((&before, last)) => before as usize + run_size(last),
            None => self.ranges.iter().map(run_size).sum(),
        }
    }

    #[inline]
    pub fn least(self) -> i32 {
        self.ranges.first().map_or(0, |run| *run.start())
    }

    #[inline]
    pub fn greatest(self) -> i32 {
        self.ranges.last().map_or(0, |run| *run.end())
    }

    /// It counts, since rustc can neither unroll nor vectorise a loop through flattened ranges.
    #[inline]
    pub fn values(self) -> impl Iterator<Item = i32> + Clone {
        (0..self.size()).map(move |position| self.value_at(position))
    }

    #[inline]
    pub fn contains(self, value: i64) -> bool {
        i32::try_from(value).is_ok_and(|value| self.position(value).is_some())
    }

    /// How many values come before `value`, if it is one of them.
    #[inline]
    pub fn position(self, value: i32) -> Option<usize> {
        if !self.starts.is_empty() {
            return self.search_position(value);
        }
        let mut before = 0;
        for run in self.ranges {
            if *run.start() <= value && value <= *run.end() {
                return Some(before + value.abs_diff(*run.start()) as usize);
            }
            before += run_size(run);
        }
        None
    }

    /// The inverse of [`Self::position`]. Past the end it gives the last value.
    #[inline]
    pub fn value_at(self, mut position: usize) -> i32 {
        if !self.starts.is_empty() {
            return self.search_value(position).unwrap_or(self.greatest());
        }
        for run in self.ranges {
            if position < run_size(run) {
                return run.start().wrapping_add(position as i32);
            }
            position -= run_size(run);
        }
        self.greatest()
    }

    // Inlined at each use, the two searches would multiply a program's time to build.

    #[inline(never)]
    fn search_position(self, value: i32) -> Option<usize> {
        let index = self.ranges.partition_point(|run| *run.end() < value);
        let (run, &before) = (self.ranges.get(index)?, self.starts.get(index)?);
        (*run.start() <= value).then(|| before as usize + value.abs_diff(*run.start()) as usize)
    }

    #[inline(never)]
    fn search_value(self, position: usize) -> Option<i32> {
        let index = self.starts.partition_point(|&before| before as usize <= position).checked_sub(1)?;
        let (run, offset) = (self.ranges.get(index)?, position - *self.starts.get(index)? as usize);
        (offset < run_size(run)).then(|| run.start().wrapping_add(offset as i32))
    }
}

#[cfg(test)]
mod tests {
    use super::Runs;

    #[test]
    fn scan_and_search_agree_with_the_list_of_values() {
        let few = Runs::few(&[-5..=-4, 0..=0, 3..=6, 9..=9]);
        let values = [-5, -4, 0, 3, 4, 5, 6, 9];
        for runs in [few, Runs { starts: &[0, 2, 3, 7], ..few }] {
            assert_eq!(runs.size(), values.len());
            assert!(runs.values().eq(values));
            for value in -7..12 {
                assert_eq!(runs.position(value), values.iter().position(|&it| it == value));
            }
            for position in 0..10 {
                assert_eq!(runs.value_at(position), values[position.min(7)]);
            }
        }
    }
}
