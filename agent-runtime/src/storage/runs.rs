//! Sets of values with gaps.

use core::ops::RangeInclusive;

/// Ascending stretches of consecutive values.
#[derive(Clone, Copy)]
pub struct Runs(pub &'static [RangeInclusive<i32>]);

const fn run_size(run: &RangeInclusive<i32>) -> usize {
    run.end().abs_diff(*run.start()) as usize + 1
}

impl Runs {
    #[inline]
    pub fn size(self) -> usize {
        self.0.iter().map(run_size).sum()
    }

    #[inline]
    pub fn least(self) -> i32 {
        self.0.first().map_or(0, |run| *run.start())
    }

    #[inline]
    pub fn greatest(self) -> i32 {
        self.0.last().map_or(0, |run| *run.end())
    }

    #[inline]
    pub fn values(self) -> impl Iterator<Item = i32> + Clone {
        self.0.iter().cloned().flatten()
    }

    /// How many values come before `value`, if it is one of them.
    #[inline]
    pub const fn position(self, value: i32) -> Option<usize> {
        let (mut before, mut runs) = (0, self.0);
        while let [run, rest @ ..] = runs {
            if *run.start() <= value && value <= *run.end() {
                return Some(before + value.abs_diff(*run.start()) as usize);
            }
            (before, runs) = (before + run_size(run), rest);
        }
        None
    }

    /// The inverse of [`Self::position`]. Past the end it gives the last value.
    #[inline]
    pub const fn value_at(self, mut position: usize) -> i32 {
        let (mut last, mut runs) = (0, self.0);
        while let [run, rest @ ..] = runs {
            if position < run_size(run) {
                return run.start().wrapping_add(position as i32);
            }
            (position, last, runs) = (position - run_size(run), *run.end(), rest);
        }
        last
    }
}
