//! Blocks: opening and ending them, the guards of `within` and `provided`, and catching a failure.

use super::lanes::Lanes;
use super::{Machine, Moved};
use crate::Host;
use crate::program::{Block, Program, StepKind};
use crate::storage::{Pending, Plan, Timers, Tuple, in_place};
use crate::transition::{Aside, Asked, RawTransition};

/// What a look at the guards of a plan finds.
#[derive(Clone, Copy)]
pub enum Guards {
    /// None can fail until a belief changes or a count runs out.
    Hold,
    /// One is broken, but out of view or behind nothing but ends.
    Wait,
    /// The end at this depth is that of the outermost block that fails.
    Fail(usize),
}

impl<P: Program> Machine<P> {
    const ALWAYS_LOOKS: bool = P::Lanes::POLLS;

    /// The guards of the lane need another look.
    #[inline(always)]
    pub(super) fn alert(&mut self, lane: usize) {
        if const { !Self::ALWAYS_LOOKS } {
            self.mind.beliefs.put_calm(lane, false);
        }
    }

    /// How many steps are in view.
    #[inline(always)]
    fn in_view(&self) -> usize {
        let hidden = self.pending.first().and_then(|latest| self.pending.plan_len_before(latest));
        self.plan.len().wrapping_sub(hidden.unwrap_or(0))
    }

    #[inline(always)]
    fn is_broken(&self, depth: usize) -> bool {
        self.plan.get(depth).is_some_and(|step| {
            let is_timed = matches!(P::step_kind(step), StepKind::End(Block::Within));
            (is_timed & !self.timers.is_live(self.slot_at(depth))) | !self.beliefs().is_provided(step)
        })
    }

    #[inline(always)]
    pub fn guards(&self) -> Guards {
        if !Self::ALWAYS_LOOKS && !(0..self.plan.len()).any(|depth| self.is_broken(depth)) {
            return Guards::Hold;
        }
        let is_end = |step| matches!(P::step_kind(step), StepKind::End(block) if block != Block::Sleep);
        let ends = (0..self.plan.len()).take_while(|&depth| self.plan.get(depth).is_some_and(is_end)).count();
        (ends..self.in_view()).rfind(|&depth| self.is_broken(depth)).map_or(Guards::Wait, Guards::Fail)
    }

    /// `failed within` or `failed provided`, if one applies.
    #[inline(always)]
    pub(super) fn enforce_guards(&mut self, host: &mut (impl Host<P::Action> + ?Sized)) -> Option<Moved<P>> {
        let lane = self.beliefs().lane();
        if const { !Self::ALWAYS_LOOKS } && self.beliefs().is_calm(lane) {
            return None;
        }
        match self.guards() {
            Guards::Fail(depth) => return self.plan.get(depth).map(|end| self.break_block(end, depth, host)),
            Guards::Hold if const { !Self::ALWAYS_LOOKS } => self.mind.beliefs.put_calm(lane, true),
            _ => {}
        }
        None
    }

    #[inline(always)]
    pub(super) fn break_block(
        &mut self,
        end: P::Step,
        depth: usize,
        host: &mut (impl Host<P::Action> + ?Sized),
    ) -> Moved<P> {
        self.cancel(self.running_step(), host);
        self.fail(depth + 1);
        Ok(RawTransition::Failed(end, Aside(Asked::Nothing)))
    }

    /// A failure, which the first end in view at `depth` or later may catch.
    #[inline(always)]
    pub(super) fn fail(&mut self, depth: usize) {
        if const { P::Caught::LEN == 0 } {
            return self.drop_plan();
        }
        in_place(self, |machine| {
            let is_caught = (depth..machine.in_view()).any(|depth| machine.catch_at(depth));
            machine.caught.0.set_item(0, is_caught.into());
            if is_caught { machine.plan_changed() } else { machine.drop_plan() }
        });
    }

    /// The depth of the end that would catch such a failure.
    pub fn catcher(&self, depth: usize) -> Option<usize> {
        let mut copy = self.clone();
        (depth..self.in_view()).find(|&depth| copy.catch_at(depth))
    }

    #[inline]
    fn catch_at(&mut self, depth: usize) -> bool {
        let slot = self.slot_at(depth);
        let catches = self.plan.get(depth).is_some_and(|end| P::catch(end, depth + 1, &mut self.plan));
        if catches {
            self.timers.stop(slot, depth + 1);
        }
        catches
    }

    /// Whether the end of a `try` or `retry` is in view.
    #[inline(always)]
    pub(super) fn is_in_attempt(&self) -> bool {
        let is_end = |step| matches!(P::step_kind(step), StepKind::End(Block::Try | Block::Retry));
        (const { P::Caught::LEN > 0 }) && (0..self.in_view()).any(|depth| self.plan.get(depth).is_some_and(is_end))
    }

    /// Whether the transition that was made last, `made`, is a failure that nothing caught.
    #[inline(always)]
    pub fn is_uncaught(&self, made: RawTransition<P>) -> bool {
        let is_failure = match made {
            RawTransition::Failed(..) => true,
            RawTransition::Execute(step) => P::HAS_FAIL_STEPS && P::step_kind(step) == StepKind::Fail,
            _ => false,
        };
        is_failure && self.caught.0.item(0) == 0
    }
}
