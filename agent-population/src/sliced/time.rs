//! Ticks. A count is a deadline on the block's clock, so only one that runs out takes any work.

use super::plane::{greater_than, number_in};
use super::tables::{Count, Reach};
use super::writer::{Edit, write};
use super::{Block, LIVE, Plane, Sliced};
use crate::vectors::Instructions;
use dribble_agent_runtime::private::Blank;

/// The most ticks that it can hold. That is all ones.
fn most(count: &Count) -> u64 {
    (1 << (count.len() - 1)) - 1
}

fn deadlines<'a>(planes: &'a [Plane], count: &Count) -> &'a [Plane] {
    &planes[count.start + 1..count.end]
}

/// The agents whose deadlines come after `now`, and no later than so many ticks after it.
fn running_out(planes: &[Plane], count: &Count, now: u32, ticks: u32, instructions: Instructions) -> Plane {
    instructions.run(
        planes,
        (),
        (),
        #[inline(always)]
        |planes, (), ()| {
            let counting = planes[LIVE] & planes[count.start];
            if counting.is_empty() || u64::from(ticks) >= most(count) {
                return counting;
            }
            let [from, to] = [now, now.wrapping_add(ticks)].map(|time| u64::from(time) & most(count));
            let (is_after, is_past) =
                (greater_than(deadlines(planes, count), from), greater_than(deadlines(planes, count), to));
            counting & if from < to { is_after & !is_past } else { is_after | !is_past }
        },
    )
}

impl<P: Sliced> Block<P> {
    fn counts_of_plans() -> impl Iterator<Item = &'static Count> {
        P::TRACKS.iter().flat_map(|track| track.layers).flat_map(|layer| layer.counts)
    }

    fn counts() -> impl Iterator<Item = &'static Count> {
        let lapses = P::SLOTS.iter().filter_map(|slot| Some(&slot.lapse.as_ref()?.count));
        lapses.chain(Self::counts_of_plans())
    }

    /// 0 for a count that has run out or was never started.
    pub(super) fn ticks_left(&self, count: &Count, lane: usize) -> u32 {
        let planes = self.state.as_ref();
        let left = number_in(deadlines(planes, count).iter(), lane).wrapping_sub(self.now.into()) & most(count);
        if planes[count.start].get(lane) { left as u32 } else { 0 }
    }

    /// The least deadline is found a bit at a time, from the highest. Those that have not wrapped round come first.
    pub(super) fn soonest(&self) -> Option<u32> {
        let planes = self.state.as_ref();
        let soonest = |count: &Count| {
            let counting = Some(planes[LIVE] & planes[count.start]).filter(|it| !it.is_empty())?;
            let prefer = |lanes: Plane, some: Plane| Some(lanes & some).filter(|it| !it.is_empty()).unwrap_or(lanes);
            let ahead = prefer(counting, greater_than(deadlines(planes, count), u64::from(self.now) & most(count)));
            let least = deadlines(planes, count).iter().rev().fold(ahead, |lanes, &bit| prefer(lanes, !bit));
            Some(self.ticks_left(count, least.first()?))
        };
        Self::counts().filter_map(soonest).min()
    }

    #[inline]
    pub(super) fn pass(&mut self, mut ticks: u32, instructions: Instructions) {
        while ticks >= self.quiet {
            ticks -= self.leap(ticks, instructions);
        }
        (self.now, self.quiet) = (self.now.wrapping_add(ticks), self.quiet - ticks);
    }

    /// Lets some of the ticks pass, and returns how many. A goal may be believed between two lapses and not after the
    /// last, so those that goals read are taken in their order.
    fn leap(&mut self, ticks: u32, instructions: Instructions) -> u32 {
        let reaches_goals =
            !P::GOAL_PLANES.is_empty() && P::SLOTS.iter().any(|it| it.lapse.is_some() && it.reach > Reach::Nothing);
        let leap = if reaches_goals && ticks > 1 { self.soonest().map_or(ticks, |it| it.min(ticks)) } else { ticks };
        let (planes, none, mut is_busy) = (self.state.as_mut(), &Plane::BLANK, false);
        for (slot, lapse) in P::SLOTS.iter().filter_map(|slot| Some((slot, slot.lapse.as_ref()?))) {
            let forgets = &running_out(planes, &lapse.count, self.now, leap, instructions);
            if !forgets.is_empty() {
                write(planes, slot, &Edit { adds: none, denies: none, forgets, value: &[] }, instructions);
                is_busy = true;
            }
        }
        if is_busy && reaches_goals {
            P::settle_planes(&mut self.state, &mut { P::Exchange::BLANK });
        }
        let planes = self.state.as_mut();
        for count in Self::counts_of_plans() {
            let ended = running_out(planes, count, self.now, leap, instructions);
            planes[count.start] = planes[count.start] ^ ended;
            is_busy |= !ended.is_empty();
        }
        self.now = self.now.wrapping_add(leap);
        // Where counts run out, more are likely to at the next tick.
        self.quiet = if is_busy { 1 } else { self.soonest().unwrap_or(u32::MAX) };
        leap
    }
}
