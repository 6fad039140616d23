//! Ticks: beliefs that lapse, and the counts of `sleep` and `within`.

use super::Machine;
use crate::Literal;
use crate::mind::Mind;
use crate::program::Program;
use crate::storage::{Ones, Plan, Timers, in_place};

impl<P: Program> Machine<P> {
    pub const HAS_TIME: bool = P::Timers::SLOTS + P::Lapses::SLOTS > 0;

    /// Returns whether anything may have run out.
    #[inline(always)]
    pub fn advance(&mut self, ticks: u32) -> bool {
        let lapses = self.mind.beliefs.lapses_mut().is_some_and(|lapses| !lapses.skip(ticks));
        if lapses {
            in_place(&mut self.mind, |mind| mind.lapse(ticks));
        }
        let runs_out = !self.timers.skip(ticks);
        if runs_out {
            in_place(self, |machine| machine.run_out(ticks));
        }
        lapses || runs_out
    }

    #[inline]
    pub fn next_deadline(&self) -> Option<u32> {
        let lapse = self.beliefs().lapses().and_then(Timers::soonest);
        match (lapse, self.timers.soonest()) {
            (Some(lapse), Some(count)) => Some(lapse.min(count)),
            (lapse, count) => lapse.or(count),
        }
    }

    #[inline]
    fn run_out(&mut self, ticks: u32) {
        for word in 0..P::Timers::SLOTS.div_ceil(64) {
            for bit in Ones(self.timers.expire(word, ticks)) {
                let lane = if P::HAS_LANES { (word * 64 + bit as usize) / P::Plan::CAPACITY.max(1) } else { 0 };
                self.mind.beliefs.put_stirred(lane, true);
                self.alert(lane);
            }
        }
        self.timers.move_on(ticks);
    }

    /// The slot for the count of the step at `depth`. It follows the steps after that one, so it stays as it is while
    /// others come and go in front.
    #[inline(always)]
    pub fn slot_at(&self, depth: usize) -> usize {
        self.beliefs().lane() * P::Plan::CAPACITY + self.plan.len().wrapping_sub(depth + 1)
    }

    #[inline(always)]
    pub fn ticks_at(&self, depth: usize) -> u32 {
        self.timers.left(self.slot_at(depth))
    }
}

impl<P: Program> Mind<P> {
    /// A goal may be believed between two lapses and not after the last, so with goals they are taken in their order.
    #[inline]
    fn lapse(&mut self, mut ticks: u32) {
        while let Some(lapses) = self.beliefs.lapses_mut()
            && !lapses.skip(ticks)
        {
            let (leap, mut dirty) = (if self.goals.has_plain_goal() { lapses.until_due() } else { ticks }, 0);
            for word in 0..P::Lapses::SLOTS.div_ceil(64) {
                for bit in Ones(self.beliefs.lapses_mut().map_or(0, |lapses| lapses.expire(word, leap))) {
                    if let Some(belief) = self.beliefs.lapsing(word * 64 + bit as usize) {
                        dirty |= self.beliefs.add(Literal::new(belief, false));
                    }
                }
            }
            self.beliefs.lapses_mut().into_iter().for_each(|lapses| lapses.move_on(leap));
            self.commit(dirty);
            ticks -= leap;
        }
    }
}
