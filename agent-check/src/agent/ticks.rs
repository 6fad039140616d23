//! Ticks, without a state for each.
//!
//! Between two deadlines all moments look alike, but for the one at which a count started or ran out. So the search
//! takes one tick, after which the state is *adrift* and stands for all the moments up to the next deadline, and then
//! the rest in one jump. That first tick is what lets a belief be renewed for ever on a fair path.
//!
//! Invariant: the moments that a state adrift stands for have the same futures, up to ticks that change nothing. That
//! holds unless a count starts there beside one that is under way, since their order then depends on the moment.

use super::Checkable;
use super::packing::bits_for;
use super::script::{Script, Scripted, step};
use crate::bits::{Packer, Unpacker};
use dribble_agent_runtime::private::{Machine, Stepped, Timers};

/// How a search lets ticks pass.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ticking {
    OneByOne,
    /// One tick and then a jump to the deadline, until it has [`LostTrack`].
    InJumps,
    /// In jumps even then. That leaves out paths, but each that it finds is real.
    Sampled,
    /// See `untimed.rs`. That adds paths, and leaves out none.
    Untimed,
}

/// A count has started beside another, at a moment that the search has jumped over.
pub struct LostTrack;

/// Whether `step` would stop, or could only ask about running actions.
pub(crate) fn is_at_rest<P: Checkable>(now: &Machine<P>) -> bool {
    rests(now, |next| step(next, &mut Scripted::with(Script { passes: usize::MAX, ..Script::ALL_DONE })))
}

/// The same, for a `step` whose host answers `Running`.
pub(crate) fn rests<P: Checkable>(now: &Machine<P>, step: impl FnOnce(&mut Machine<P>) -> Stepped<P>) -> bool {
    let mut next = now.clone();
    step(&mut next).is_err() && next.running_lanes().eq(now.running_lanes())
}

/// What a move that is no tick does to the counts.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Counts {
    pub goes_on: bool,
    pub starts: bool,
}

impl Counts {
    pub(crate) fn between<P: Checkable>(now: &Machine<P>, next: &Machine<P>) -> Self {
        fn goes_on<T: Timers>(now: &T, next: &T) -> bool {
            next.live().any(|slot| next.left(slot) == now.left(slot))
        }
        fn starts(next: &impl Timers) -> bool {
            next.live().any(|slot| next.has_started(slot))
        }
        let lapses = now.beliefs().lapses().zip(next.beliefs().lapses());
        Self {
            goes_on: goes_on(&now.timers, &next.timers) || lapses.is_some_and(|(now, next)| goes_on(now, next)),
            starts: starts(&next.timers) || lapses.is_some_and(|(_, next)| starts(next)),
        }
    }

    /// Whether a state that is adrift stays so.
    pub(crate) fn stay_adrift(self, ticking: Ticking) -> Result<bool, LostTrack> {
        if self.goes_on && self.starts && ticking != Ticking::Sampled {
            Err(LostTrack)
        } else {
            Ok(self.goes_on && !self.starts)
        }
    }
}

pub(crate) fn forget_starts<P: Checkable>(machine: &mut Machine<P>) {
    machine.timers.forget_starts();
    machine.mind.beliefs.lapses_mut().into_iter().for_each(Timers::forget_starts);
}

/// Each live count follows a one, and a zero ends the list.
pub(crate) fn pack<P: Checkable>(machine: &Machine<P>, packer: &mut Packer) {
    fn pack_all<T: Timers>(timers: &T, packer: &mut Packer) {
        for slot in timers.live() {
            packer.put((slot as u64) << 1 | 1, bits_for(T::SLOTS) + 1);
            packer.put(timers.left(slot).into(), T::most(slot).count_ones());
        }
        packer.put(0, 1);
    }
    pack_all(&machine.timers, packer);
    machine.beliefs().lapses().into_iter().for_each(|lapses| pack_all(lapses, packer));
}

/// A count that has started is not the one that it replaces, even with as many ticks.
pub(crate) fn pack_starts<P: Checkable>(machine: &Machine<P>, packer: &mut Packer) {
    fn pack_all(timers: &impl Timers, packer: &mut Packer) {
        timers.live().for_each(|slot| packer.put(timers.has_started(slot).into(), 1));
    }
    pack_all(&machine.timers, packer);
    machine.beliefs().lapses().into_iter().for_each(|lapses| pack_all(lapses, packer));
}

pub(crate) fn unpack<P: Checkable>(machine: &mut Machine<P>, unpacker: &mut Unpacker) {
    fn unpack_all<T: Timers>(timers: &mut T, unpacker: &mut Unpacker) {
        while unpacker.take(1) == 1 {
            let slot = unpacker.take(bits_for(T::SLOTS)) as usize;
            timers.start(slot, unpacker.take(T::most(slot).count_ones()) as u32);
        }
    }
    unpack_all(&mut machine.timers, unpacker);
    machine.mind.beliefs.lapses_mut().into_iter().for_each(|lapses| unpack_all(lapses, unpacker));
    forget_starts(machine);
}
