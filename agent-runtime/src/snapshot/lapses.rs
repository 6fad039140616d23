//! The ticks that are left to the beliefs that lapse.

use super::error::{Restored, refuse};
use super::format::Lapse;
use super::glossary::Saveable;
use super::reader::Reader;
use crate::storage::Timers;
use crate::text::schema::Symbol;
use alloc::{collections::BTreeMap, string::ToString, vec::Vec};

/// As the beliefs are listed, so that no order of the compiler's shows.
pub(super) fn save<P: Saveable>(beliefs: &P) -> Vec<Lapse> {
    let Some(lapses) = beliefs.lapses() else { return Vec::new() };
    let mut live: Vec<_> = lapses.live().filter_map(|slot| Some((beliefs.lapsing(slot)?, lapses.left(slot)))).collect();
    live.sort_by_key(|(belief, _)| (belief.split().symbol, belief.number()));
    live.into_iter().map(|(belief, ticks)| Lapse { belief: belief.to_string(), ticks }).collect()
}

pub(super) fn restore<P: Saveable>(reader: &Reader, saved: &[Lapse], beliefs: &mut P) -> Restored<()> {
    let slots = (0..P::Lapses::SLOTS).filter(|_| !saved.is_empty());
    let slots: BTreeMap<_, _> = slots.filter_map(|slot| Some((beliefs.lapsing(slot)?.number(), slot))).collect();
    for Lapse { belief, ticks } in saved {
        let belief: P::Belief = reader.symbol(belief)?;
        if !beliefs.believes(belief.into()) {
            return refuse!("`{belief}` is to lapse, but is not believed");
        }
        let Some((&slot, lapses)) = slots.get(&belief.number()).zip(beliefs.lapses_mut()) else {
            return refuse!("nothing in the program lets `{belief}` lapse");
        };
        let most = P::Lapses::most(slot);
        if lapses.left(slot) > 0 {
            return refuse!("`{belief}` is listed twice");
        } else if !(1..=most).contains(ticks) {
            return refuse!("`{belief}` has {ticks} ticks left, and the program has room for 1 to {most}");
        }
        lapses.start(slot, *ticks);
    }
    Ok(())
}
