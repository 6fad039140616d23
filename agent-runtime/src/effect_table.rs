//! `do` bodies that only set flags, and set or shift `one` places, as data.

use crate::storage::Word;

/// What a rule asks of the host, and does to the flags and to each of the table's places. Aligned, so that
/// finding one takes no multiplication.
#[repr(align(16))]
pub struct EffectRow<Action, Flags, W, const PLACES: usize> {
    pub action: Action,
    pub keep: Flags,
    pub set: Flags,
    pub places: [Shift<W>; PLACES],
}

pub struct Shift<W> {
    pub keep: W,
    pub add: W,
}

impl<W: Word> Shift<W> {
    /// The position of a place's new value, from that of its old one.
    #[inline(always)]
    pub fn applied_to(&self, old: usize) -> usize {
        W::truncate((W::from_usize(old) & self.keep).widen().wrapping_add(self.add.widen())).as_usize()
    }
}
