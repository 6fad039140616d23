//! Counts of ticks that cost nothing for each tick.
//!
//! A count is stored as its deadline on a clock that wraps round, cut to the width of its largest value. No count is
//! passed over while it is live, so the difference from the clock is exact: at 250, a byte holds 10 ticks as 4.
//!
//! Invariant: `due` is at least a tick ahead, and no later than any live count. So is each of `dues`, for a word of them.

use super::{BitSet, Bits, Blank, Ones, Word};
use crate::private::HAS_ROOM_FOR_TABLES;
use core::hash::{Hash, Hasher};

/// Arrays of deadlines, side by side.
pub trait Deadlines: Blank {
    const LEN: usize;

    fn deadline(&self, slot: usize) -> u32;
    fn set_deadline(&mut self, slot: usize, deadline: u32);
    /// The most ticks that the slot can hold. That is all ones.
    fn most(slot: usize) -> u32;
}

impl<W: Word, const N: usize> Deadlines for [W; N] {
    const LEN: usize = N;

    #[inline(always)]
    fn deadline(&self, slot: usize) -> u32 {
        if slot < N { self[slot].widen() as u32 } else { 0 }
    }

    #[inline(always)]
    fn set_deadline(&mut self, slot: usize, deadline: u32) {
        if slot < N {
            self[slot] = W::truncate(deadline.into());
        }
    }

    #[inline(always)]
    fn most(_slot: usize) -> u32 {
        W::MAX.widen() as u32
    }
}

impl<A: Blank, B: Blank> Blank for (A, B) {
    const BLANK: Self = (A::BLANK, B::BLANK);
}

impl<A: Deadlines, B: Deadlines> Deadlines for (A, B) {
    const LEN: usize = A::LEN + B::LEN;

    #[inline(always)]
    fn deadline(&self, slot: usize) -> u32 {
        if slot < A::LEN { self.0.deadline(slot) } else { self.1.deadline(slot - A::LEN) }
    }

    #[inline(always)]
    fn set_deadline(&mut self, slot: usize, deadline: u32) {
        if slot < A::LEN { self.0.set_deadline(slot, deadline) } else { self.1.set_deadline(slot - A::LEN, deadline) }
    }

    #[inline(always)]
    fn most(slot: usize) -> u32 {
        if slot < A::LEN { A::most(slot) } else { B::most(slot - A::LEN) }
    }
}

/// Numbered counts. The defaults are those of `()`, which has none.
pub trait Timers: Blank {
    const SLOTS: usize = 0;

    /// 0 for a count that has run out or was never started.
    #[inline(always)]
    fn left(&self, _slot: usize) -> u32 {
        0
    }

    #[inline(always)]
    fn is_live(&self, _slot: usize) -> bool {
        false
    }

    #[inline(always)]
    fn most(_slot: usize) -> u32 {
        0
    }

    /// The slot is not live, and can hold the ticks.
    #[inline(always)]
    fn start(&mut self, _slot: usize, _ticks: u32) {}

    #[inline(always)]
    fn stop(&mut self, _first: usize, _len: usize) {}

    /// The first live slot that is `from` or later.
    #[inline(always)]
    fn live_from(&self, _from: usize) -> Option<usize> {
        None
    }

    /// Nothing runs out in fewer ticks.
    #[inline(always)]
    fn until_due(&self) -> u32 {
        u32::MAX
    }

    /// Lets the ticks pass, unless something may run out in them.
    #[inline(always)]
    fn skip(&mut self, _ticks: u32) -> bool {
        true
    }

    /// Stops those of 64 counts that run out in so many ticks, and returns them. [`Self::move_on`] follows the last word.
    #[inline(always)]
    fn expire(&mut self, _word: usize, _ticks: u32) -> u64 {
        0
    }

    #[inline(always)]
    fn move_on(&mut self, _ticks: u32) {}

    /// Whether the count has been started since [`Self::forget_starts`]. The model checker asks.
    #[inline(always)]
    fn has_started(&self, _slot: usize) -> bool {
        false
    }

    #[inline(always)]
    fn forget_starts(&mut self) {}

    #[inline]
    fn live(&self) -> impl Iterator<Item = usize> {
        core::iter::successors(self.live_from(0), |slot| self.live_from(slot + 1))
    }

    /// The ticks after which the first runs out.
    #[inline]
    fn soonest(&self) -> Option<u32> {
        self.live().map(|slot| self.left(slot)).min()
    }

    /// Of two counts for one slot, the longer stays.
    #[inline(always)]
    fn extend(&mut self, slot: usize, ticks: u32) {
        if ticks > self.left(slot) {
            self.start(slot, ticks);
        }
    }
}

impl Blank for () {
    const BLANK: Self = ();
}

impl Timers for () {}

/// `DUES` is `WORDS`, or 0 if that is 1.
#[derive(Clone, Copy)]
pub struct Countdowns<D, W, const WORDS: usize, const DUES: usize> {
    deadlines: D,
    live: Bits<W, WORDS>,
    now: u32,
    due: u32,
    dues: [u32; DUES],
    started: Bits<W, WORDS>,
}

impl<D: Deadlines, W: Word, const WORDS: usize, const DUES: usize> Blank for Countdowns<D, W, WORDS, DUES> {
    const BLANK: Self = Self {
        deadlines: D::BLANK,
        live: Bits::BLANK,
        now: 0,
        due: u32::MAX,
        dues: [u32::MAX; DUES],
        started: Bits::BLANK,
    };
}

impl<D: Deadlines, W: Word, const WORDS: usize, const DUES: usize> Countdowns<D, W, WORDS, DUES> {
    #[inline(always)]
    fn left_of_live(&self, slot: usize) -> u32 {
        self.deadlines.deadline(slot).wrapping_sub(self.now) & D::most(slot)
    }
}

impl<D: Deadlines, W: Word, const WORDS: usize, const DUES: usize> Timers for Countdowns<D, W, WORDS, DUES> {
    const SLOTS: usize = D::LEN;

    #[inline(always)]
    fn left(&self, slot: usize) -> u32 {
        if self.live.get(slot) { self.left_of_live(slot) } else { 0 }
    }

    #[inline(always)]
    fn is_live(&self, slot: usize) -> bool {
        self.live.get(slot)
    }

    #[inline(always)]
    fn most(slot: usize) -> u32 {
        D::most(slot)
    }

    #[inline(always)]
    fn start(&mut self, slot: usize, ticks: u32) {
        if ticks == 0 {
            return;
        }
        let now = self.now;
        // Counts that were stopped have left their deadline behind.
        if const { HAS_ROOM_FOR_TABLES && DUES == 0 } && self.live.is_empty() {
            self.due = now.wrapping_sub(1);
        }
        let bring_forward = |due: &mut u32| *due = now.wrapping_add(ticks.min(due.wrapping_sub(now)));
        bring_forward(&mut self.due);
        self.dues.get_mut(slot / 64).map(bring_forward);
        self.deadlines.set_deadline(slot, now.wrapping_add(ticks));
        self.live.put(slot, true);
        self.started.put(slot, true);
    }

    #[inline(always)]
    fn stop(&mut self, first: usize, len: usize) {
        if len == 1 { self.live.put(first, false) } else { self.live.clear_range(first, len) }
    }

    #[inline(always)]
    fn live_from(&self, from: usize) -> Option<usize> {
        self.live.next_from(from)
    }

    #[inline]
    fn soonest(&self) -> Option<u32> {
        self.live.members_below(D::LEN).map(|slot| self.left_of_live(slot)).min()
    }

    #[inline(always)]
    fn until_due(&self) -> u32 {
        self.due.wrapping_sub(self.now)
    }

    #[inline(always)]
    fn skip(&mut self, ticks: u32) -> bool {
        let is_quiet = ticks < self.until_due();
        if is_quiet {
            self.now = self.now.wrapping_add(ticks);
        }
        is_quiet
    }

    #[inline]
    fn expire(&mut self, word: usize, ticks: u32) -> u64 {
        if self.dues.get(word).is_some_and(|due| ticks < due.wrapping_sub(self.now)) {
            return 0;
        }
        let (mut expired, mut soonest) = (W::BLANK, u32::MAX);
        for bit in Ones(self.live.word(word)).map(|bit| bit as usize) {
            match self.left_of_live(word * 64 + bit).saturating_sub(ticks) {
                0 => expired = expired | W::ONE << bit,
                left => soonest = soonest.min(left),
            }
        }
        self.live.mask_word(word, !expired.widen(), 0);
        *self.dues.get_mut(word).unwrap_or(&mut self.due) = self.now.wrapping_add(ticks).wrapping_add(soonest);
        expired.widen()
    }

    #[inline]
    fn move_on(&mut self, ticks: u32) {
        self.now = self.now.wrapping_add(ticks);
        if let Some(soonest) = self.dues.iter().map(|due| due.wrapping_sub(self.now)).min() {
            self.due = self.now.wrapping_add(soonest);
        }
    }

    #[inline]
    fn has_started(&self, slot: usize) -> bool {
        self.started.get(slot)
    }

    #[inline]
    fn forget_starts(&mut self) {
        self.started = Bits::BLANK;
    }
}

// The clock, and the deadlines that are not live, must not tell two states apart.
impl<D: Deadlines, W: Word, const WORDS: usize, const DUES: usize> PartialEq for Countdowns<D, W, WORDS, DUES> {
    fn eq(&self, other: &Self) -> bool {
        self.live == other.live && self.live.all(|slot| self.left_of_live(slot) == other.left_of_live(slot))
    }
}

impl<D: Deadlines, W: Word, const WORDS: usize, const DUES: usize> Eq for Countdowns<D, W, WORDS, DUES> {}

impl<D: Deadlines, W: Word, const WORDS: usize, const DUES: usize> Hash for Countdowns<D, W, WORDS, DUES> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.live.hash(state);
        self.live.members().for_each(|slot| self.left_of_live(slot).hash(state));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_agree_with_subtraction_while_the_clock_wraps() {
        type Mixed = Countdowns<([u8; 70], [u32; 60]), u64, 3, 3>;
        let (mut timers, mut plain, mut random) = (Mixed::BLANK, [0_u32; 130], 1_u64);
        let mut draw = || {
            random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (random >> 32) as u32 >> (random >> 27 & 31)
        };
        for turn in 0..20_000 {
            let (slot, ticks) = (turn * 37 % 130, if turn % 50 == 0 { draw() } else { draw() % 4 });
            plain[slot] = draw() & Mixed::most(slot);
            timers.stop(slot, 1);
            timers.start(slot, plain[slot]);
            let mut expired = [0; 3];
            if !timers.skip(ticks) {
                expired = [0, 1, 2].map(|word| timers.expire(word, ticks));
                timers.move_on(ticks);
            }
            for (slot, left) in plain.iter_mut().enumerate() {
                assert_eq!(Bits(expired).get(slot), (1..=ticks).contains(left));
                *left = left.saturating_sub(ticks);
                assert_eq!(timers.left(slot), *left);
            }
            assert_eq!(timers.soonest(), plain.into_iter().filter(|&left| left > 0).min());
        }
    }
}
