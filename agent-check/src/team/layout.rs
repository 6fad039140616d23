//! Where a team's state keeps each member's number and each letter, in about as many bits as those have needed so far.
//!
//! A field that proves too narrow gets more bits at the end of the state. Invariant: a bit never changes its meaning.
//! Since zeros at the end are not stored, the states that were packed before stay as they are. With 3 bits each for
//! `a` and `b`, the first `a = 9` makes the layout `aaa bbb aaa`.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

/// The bits that a field gains each time. Together they hold a `u32`.
const GROWTH: [u32; 8] = [3, 3, 3, 4, 4, 4, 4, 7];

/// Some bits of a field, which lie within one word.
#[derive(Clone, Copy)]
struct Segment {
    word: usize,
    shift: u32,
    mask: u64,
    /// How many bits of the field are in earlier segments.
    below: u32,
}

#[derive(Clone, Default)]
struct Field {
    segments: Vec<Segment>,
    bits: u32,
}

/// One of a member's fields.
#[derive(Clone, Copy)]
pub struct Slot(usize);

impl Slot {
    pub const LOCAL: Self = Self(0);

    /// For the letter that so many older ones wait before. 0 is none.
    #[inline(always)]
    pub fn letter(place: usize) -> Self {
        Self(1 + place)
    }
}

/// The first bit says whether the state is adrift.
#[derive(Clone)]
struct Fields {
    of_members: Vec<Vec<Field>>,
    bits: usize,
}

impl Fields {
    fn widen(&mut self, member: usize, Slot(slot): Slot, value: u32) {
        let fields = &mut self.of_members[member];
        fields.resize_with(fields.len().max(slot + 1), Field::default);
        let field = &mut fields[slot];
        while u64::from(value) >> field.bits != 0 {
            let bits = GROWTH[field.segments.len()];
            let start = if self.bits % 64 + bits as usize > 64 { self.bits.next_multiple_of(64) } else { self.bits };
            let (word, shift) = (start / 64, (start % 64) as u32);
            field.segments.push(Segment { word, shift, mask: (1 << bits) - 1, below: field.bits });
            (field.bits, self.bits) = (field.bits + bits, start + bits as usize);
        }
    }
}

pub struct SharedLayout {
    fields: Mutex<Fields>,
    bits: AtomicUsize,
}

impl SharedLayout {
    pub fn new(members: usize) -> Self {
        Self {
            fields: Mutex::new(Fields { of_members: vec![Vec::new(); members], bits: 1 }),
            bits: AtomicUsize::new(1),
        }
    }

    fn changed(&self, change: impl FnOnce(&mut Fields)) -> Fields {
        let mut fields = self.fields.lock().unwrap_or_else(PoisonError::into_inner);
        change(&mut fields);
        self.bits.store(fields.bits, Ordering::Release);
        fields.clone()
    }
}

/// One thread's copy.
pub struct Layout<'a> {
    shared: &'a SharedLayout,
    fields: Fields,
}

impl<'a> Layout<'a> {
    pub fn new(shared: &'a SharedLayout) -> Self {
        Self { shared, fields: shared.changed(|_| {}) }
    }

    /// Makes `words` a copy of a state that any thread may have packed.
    #[inline(always)]
    pub fn load(&mut self, state: &[u64], words: &mut Vec<u64>) {
        if self.shared.bits.load(Ordering::Acquire) != self.fields.bits {
            self.fields = self.shared.changed(|_| {});
        }
        words.clear();
        words.extend_from_slice(state);
    }

    #[inline(always)]
    pub fn get(&self, words: &[u64], member: usize, Slot(slot): Slot) -> u32 {
        let fields = self.fields.of_members.as_slice()[member].as_slice();
        let (segments, mut value, mut at) =
            (if slot < fields.len() { fields[slot].segments.as_slice() } else { &[] }, 0, 0);
        while at < segments.len() && segments[at].word < words.len() {
            let Segment { word, shift, mask, below } = segments[at];
            value |= (words[word] >> shift & mask) << below;
            at += 1;
        }
        value as u32
    }

    /// Fills `mail`, and returns its length.
    #[inline(always)]
    pub fn read_mail(&self, words: &[u64], member: usize, mail: &mut Vec<u32>) -> usize {
        mail.clear();
        while let letter @ 1.. = self.get(words, member, Slot::letter(mail.len())) {
            mail.push(letter);
        }
        mail.len()
    }

    #[inline(always)]
    pub fn set(&mut self, words: &mut Vec<u64>, member: usize, slot: Slot, value: u32) {
        let fields = self.fields.of_members.as_slice()[member].as_slice();
        if slot.0 >= fields.len() || (value as u64) >> fields[slot.0].bits != 0 {
            self.fields = self.shared.changed(|fields| fields.widen(member, slot, value));
        }
        if words.len() * 64 < self.fields.bits {
            words.resize(self.fields.bits.div_ceil(64), 0);
        }
        let (segments, words, mut at) =
            (self.fields.of_members.as_slice()[member].as_slice()[slot.0].segments.as_slice(), words.as_mut_slice(), 0);
        while at < segments.len() {
            let Segment { word, shift, mask, below } = segments[at];
            words[word] = words[word] & !(mask << shift) | (value as u64 >> below & mask) << shift;
            at += 1;
        }
    }

    pub fn is_adrift(words: &[u64]) -> bool {
        words.first().is_some_and(|first| first & 1 == 1)
    }

    pub fn set_adrift(words: &mut Vec<u64>, is_adrift: bool) {
        words.resize(words.len().max(1), 0);
        words[0] = words[0] & !1 | u64::from(is_adrift);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn states_keep_their_meaning_while_other_threads_widen_fields() {
        let (shared, mut random, mut states) = (SharedLayout::new(3), fastrand::Rng::with_seed(1), Vec::new());
        let mut layouts = [Layout::new(&shared), Layout::new(&shared)];
        let slots = || (0..3).flat_map(|member| (0..4).map(move |slot| (member, Slot(slot))));
        for round in 0..320 {
            let values: Vec<_> = slots().map(|_| random.u32(..) >> random.u32(31 - round / 10..32)).collect();
            let (layout, mut words) = (&mut layouts[random.usize(..2)], Vec::new());
            slots().zip(&values).for_each(|((member, slot), &value)| layout.set(&mut words, member, slot, value));
            states.push((crate::bits::trimmed(&words).to_vec(), values));
        }
        for (state, values) in states {
            let (layout, mut words) = (&mut layouts[random.usize(..2)], Vec::new());
            layout.load(&state, &mut words);
            assert!(slots().map(|(member, slot)| layout.get(&words, member, slot)).eq(values));
        }
    }
}
