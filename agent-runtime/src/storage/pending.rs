//! Which reactions are under way.

use super::{BitSet, Blank, Ones, Plan, Word, bits_below};

/// For each `react` rule: 0, or one more than the length that the plan had before it fired.
pub trait Pending: Blank {
    /// The first pending rule. Only those before it may fire.
    fn first(&self) -> Option<usize>;
    /// The length that the plan had before `rule` fired, if it is pending.
    fn plan_len_before(&self, rule: usize) -> Option<usize>;
    fn begin(&mut self, rule: usize, plan_len: usize);
    /// Ends the reactions that have no step left in `plan`.
    fn release<S: Copy>(&mut self, plan: &impl Plan<S>);

    /// A bit for each of the rules from `first` on that may fire.
    #[inline(always)]
    fn allows(&self, first: usize) -> u64 {
        rules_before(self.first(), first)
    }

    /// Whether all that it keeps for speed is as a fresh computation gives it.
    fn is_fresh(&self) -> bool {
        true
    }
}

impl<W: Word, const RULES: usize> Pending for [W; RULES] {
    #[inline(always)]
    fn first(&self) -> Option<usize> {
        self.iter().position(|&mark| mark != W::BLANK)
    }

    #[inline]
    fn plan_len_before(&self, rule: usize) -> Option<usize> {
        self.get(rule)?.as_usize().checked_sub(1)
    }

    #[inline(always)]
    fn begin(&mut self, rule: usize, plan_len: usize) {
        if let Some(mark) = self.get_mut(rule) {
            *mark = W::from_usize(plan_len + 1);
        }
    }

    #[inline(always)]
    fn release<S: Copy>(&mut self, plan: &impl Plan<S>) {
        for mark in self {
            *mark = if plan.is_shorter_than(mark.as_usize()) { W::BLANK } else { *mark };
        }
    }
}

/// For many rules: the marks, and a bit for each that is not 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct MaskedPending<Mask, W, const RULES: usize> {
    mask: Mask,
    pub marks: [W; RULES],
}

impl<Mask: BitSet, W: Word, const RULES: usize> MaskedPending<Mask, W, RULES> {
    pub fn new(marks: [W; RULES]) -> Self {
        let mut mask = Mask::BLANK;
        marks.iter().enumerate().for_each(|(rule, &mark)| mask.put(rule, mark != W::BLANK));
        Self { mask, marks }
    }
}

impl<Mask: Blank, W: Word, const RULES: usize> Blank for MaskedPending<Mask, W, RULES> {
    const BLANK: Self = Self { mask: Mask::BLANK, marks: Blank::BLANK };
}

impl<Mask: BitSet, W: Word, const RULES: usize> Pending for MaskedPending<Mask, W, RULES> {
    #[inline(always)]
    fn first(&self) -> Option<usize> {
        self.mask.next_from(0)
    }

    #[inline]
    fn plan_len_before(&self, rule: usize) -> Option<usize> {
        self.marks.plan_len_before(rule)
    }

    #[inline(always)]
    fn begin(&mut self, rule: usize, plan_len: usize) {
        self.marks.begin(rule, plan_len);
        self.mask.put(rule, true);
    }

    #[inline(always)]
    fn release<S: Copy>(&mut self, plan: &impl Plan<S>) {
        for first in (0..Mask::ROOM.div_ceil(64)).map(|word| word * 64) {
            for rule in Ones(self.mask.window::<u64>(first)).map(|bit| first + bit as usize) {
                if let Some(mark) = self.marks.get_mut(rule).filter(|mark| plan.is_shorter_than(mark.as_usize())) {
                    *mark = W::BLANK;
                    self.mask.put(rule, false);
                }
            }
        }
    }

    #[inline(always)]
    fn allows(&self, first: usize) -> u64 {
        if Mask::ROOM > 64 || first > 0 {
            return rules_before(self.first(), first);
        }
        let mask = self.mask.window::<u64>(0);
        !mask & mask.wrapping_sub(1)
    }

    fn is_fresh(&self) -> bool {
        *self == Self::new(self.marks)
    }
}

#[inline(always)]
fn rules_before(limit: Option<usize>, first: usize) -> u64 {
    limit.map_or(u64::MAX, |limit| bits_below(limit as i64 - first as i64))
}
