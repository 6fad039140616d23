//! The order in which lanes are tried, and how their stops combine, as do those of the members of a team.

use crate::Stop;
use crate::storage::{BitSet, Blank};

/// Of several stops, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Rest {
    Done,
    Idle,
    Blocked,
    Waiting,
    GoalsFull,
    PlanFull,
}

impl Blank for Rest {
    const BLANK: Self = Self::Done;
}

impl Rest {
    #[inline(always)]
    pub fn of(stop: Stop) -> Self {
        match stop {
            Stop::Done | Stop::Limit => Self::Done,
            Stop::Idle => Self::Idle,
            Stop::Blocked => Self::Blocked,
            Stop::Waiting => Self::Waiting,
            Stop::GoalsFull => Self::GoalsFull,
            Stop::PlanFull => Self::PlanFull,
        }
    }

    #[inline(always)]
    pub fn stop(self) -> Stop {
        match self {
            Self::Done => Stop::Done,
            Self::Idle => Stop::Idle,
            Self::Blocked => Stop::Blocked,
            Self::Waiting => Stop::Waiting,
            Self::GoalsFull => Stop::GoalsFull,
            Self::PlanFull => Stop::PlanFull,
        }
    }
}

/// How each of some last stopped, for those that are not tried again. One that lacks room always is.
#[derive(Clone, Copy)]
pub struct Rests<Each> {
    each: Each,
    /// That for `Done` is never read.
    counts: [u16; 4],
}

impl<Each: Blank + AsMut<[Rest]>> Rests<Each> {
    pub const ALL_DONE: Self = Self { each: Each::BLANK, counts: [0; 4] };

    #[inline(always)]
    pub fn note(&mut self, number: usize, rest: Rest) {
        if let Some(own) = self.each.as_mut().get_mut(number).filter(|own| **own != rest) {
            let (before, now) = (core::mem::replace(own, rest) as usize % 4, rest as usize % 4);
            self.counts[before] = self.counts[before].wrapping_sub(1);
            self.counts[now] = self.counts[now].wrapping_add(1);
        }
    }

    #[inline(always)]
    pub fn greatest(&self) -> Rest {
        let is_any = |rest: &Rest| self.counts[*rest as usize % 4] > 0;
        [Rest::Waiting, Rest::Blocked, Rest::Idle].into_iter().find(is_any).unwrap_or(Rest::Done)
    }
}

/// Once round the numbers below `N` that are in either of two sets. The sets gain none meanwhile.
pub struct Round<const N: usize> {
    first: usize,
    /// If `N` is small, a bit for each that is left, from `first` on; else how many are behind it.
    progress: usize,
}

impl<const N: usize> Round<N> {
    const IS_SMALL: bool = N < 16;

    #[inline(always)]
    pub fn new(first: usize, some: &impl BitSet, more: &impl BitSet) -> Self {
        let all = (some.window::<u32>(0) | more.window::<u32>(0)) as usize;
        let turned = (all | all << (N % 16)) >> (first % 16) & ((1 << (N % 16)) - 1);
        Self { first, progress: if Self::IS_SMALL { turned } else { 0 } }
    }

    #[inline(always)]
    pub fn next(&mut self, some: &impl BitSet, more: &impl BitSet) -> Option<usize> {
        // A place in two rounds, laid end to end.
        let place = if const { Self::IS_SMALL } {
            let ahead = core::num::NonZero::new(self.progress)?.trailing_zeros();
            self.progress &= self.progress - 1;
            self.first + ahead as usize
        } else {
            let next = |from| match (some.next_from(from), more.next_from(from)) {
                (Some(one), Some(other)) => Some(one.min(other)),
                (one, other) => one.or(other),
            };
            let from = self.first + self.progress;
            let in_first_round = if from < N { next(from) } else { None };
            let place = in_first_round.or_else(|| Some(N + next(from.saturating_sub(N))?))?;
            self.progress = place + 1 - self.first;
            (self.progress <= N).then_some(place)?
        };
        Some(if place < N { place } else { place - N })
    }
}
