//! The untimed abstraction: at any tick, any of the counts may run out.
//!
//! A state keeps only which counts are live, and whether each is *fresh*: no tick has passed since it started. A tick in
//! which nothing runs out ages the fresh ones, and is left out if there are none.
//!
//! Invariant: each fair path of the agent is one here, but for ticks that change nothing. So a linear property that
//! holds here holds of the agent. With `within 40` beside `sleep 7` there are 9 cases, in place of 41 × 8.

use super::Checkable;
use crate::Limit;
use dribble_agent_runtime::private::{Machine, Timers};

const FRESH: u32 = 2;
const AGED: u32 = 1;
/// Each set of the live counts is a successor.
const MOST_LIVE: usize = 10;

/// The live counts of steps and then of beliefs, in one numbering.
fn live<P: Checkable>(machine: &Machine<P>) -> Vec<usize> {
    let lapses = machine.beliefs().lapses().into_iter().flat_map(Timers::live);
    machine.timers.live().chain(lapses.map(|slot| P::Timers::SLOTS + slot)).collect()
}

fn is_fresh<P: Checkable>(machine: &Machine<P>, count: usize) -> bool {
    fn is_fresh_in(timers: &impl Timers, slot: usize) -> bool {
        timers.has_started(slot) || timers.left(slot) == FRESH
    }
    match count.checked_sub(P::Timers::SLOTS) {
        None => is_fresh_in(&machine.timers, count),
        Some(slot) => machine.beliefs().lapses().is_some_and(|lapses| is_fresh_in(lapses, slot)),
    }
}

fn set<P: Checkable>(machine: &mut Machine<P>, count: usize, ticks: u32) {
    fn set_in(timers: &mut impl Timers, slot: usize, ticks: u32) {
        timers.stop(slot, 1);
        timers.start(slot, ticks);
    }
    match count.checked_sub(P::Timers::SLOTS) {
        None => set_in(&mut machine.timers, count, ticks),
        Some(slot) => machine.mind.beliefs.lapses_mut().into_iter().for_each(|lapses| set_in(lapses, slot, ticks)),
    }
}

/// The state that stands for one which a move has led to.
pub(crate) fn abstracted<P: Checkable>(next: &Machine<P>) -> Machine<P> {
    let mut state = next.clone();
    live(next).into_iter().for_each(|count| set(&mut state, count, if is_fresh(next, count) { FRESH } else { AGED }));
    state
}

/// Then a tick in which nothing runs out changes nothing.
pub(crate) fn is_all_aged<P: Checkable>(now: &Machine<P>) -> bool {
    !live(now).into_iter().any(|count| is_fresh(now, count))
}

pub(crate) fn each_tick<P: Checkable>(now: &Machine<P>, visit: &mut dyn FnMut(&Machine<P>)) -> Result<(), Limit> {
    let live = live(now);
    if live.len() > MOST_LIVE {
        return Err(Limit::States);
    }
    let first = u32::from(is_all_aged(now));
    for running_out in first..1 << live.len() {
        let mut next = now.clone();
        for (bit, &count) in live.iter().enumerate() {
            set(&mut next, count, if running_out >> bit & 1 == 1 { 1 } else { AGED + 1 });
        }
        next.advance(1);
        super::ticks::forget_starts(&mut next);
        visit(&next);
    }
    Ok(())
}

/// While ticks keep coming, none of these stays so for ever.
pub(crate) fn aged<P: Checkable>(now: &Machine<P>) -> impl Iterator<Item = usize> {
    live(now).into_iter().filter(|&count| !is_fresh(now, count))
}
