//! One update of the beliefs of a block's agents: writes, and then the laws and goals.

use super::address::{Address, StoredValue};
use super::plane::{broadcast, equal_to, for_each_value, number_in};
use super::ports::INCONSISTENT;
use super::tables::{Reach, Slot};
use super::transpose::{Bytes, fill, pack, pack_flags};
use super::{LIVE, Plane, Sliced};
use crate::vectors::Instructions;
use dribble_agent_runtime::Refused;
use dribble_agent_runtime::private::{Blank, Value};

/// What the agents do to one slot. No agent is in two of the planes.
pub struct Edit<'a> {
    pub adds: &'a Plane,
    /// They believe the negation.
    pub denies: &'a Plane,
    /// They hold neither, or empty the place whatever is in it.
    pub forgets: &'a Plane,
    pub value: &'a [Plane],
}

/// As an agent's `add` and `forget`: a count ends, and an atom that becomes true is new.
pub fn write(planes: &mut [Plane], slot: &Slot, edit: &Edit<'_>, instructions: Instructions) {
    instructions.run(
        planes,
        edit,
        (),
        #[inline(always)]
        |planes, &Edit { adds, denies, forgets, value }, ()| {
            let (before, mut is_same) = (planes[slot.holds], Plane::FULL);
            let compares = !(slot.value.is_empty() || slot.notes.is_empty() && denies.is_empty());
            for (own, new) in planes[slot.value.clone()].iter_mut().zip(value) {
                if compares {
                    is_same.update(|word, same| same & !(own.0[word] ^ new.0[word]));
                }
                own.merge(new, adds);
            }
            let removes = |word: usize| forgets.0[word] | denies.0[word] & is_same.0[word];
            planes[slot.holds].update(|word, holds| adds.0[word] | holds & !removes(word));
            if slot.is_open {
                planes[slot.holds + 1].update(|word, held| denies.0[word] | held & !(adds.0[word] | forgets.0[word]));
            }
            if let Some(lapse) = &slot.lapse {
                planes[lapse.count.start].update(|word, counts| counts & !(adds.0[word] | removes(word)));
            }
            for note in slot.notes {
                let holds = note
                    .value
                    .map_or(planes[slot.holds], |it| equal_to(&planes[slot.value.clone()], it, planes[slot.holds]));
                let is_news = |word: usize| adds.0[word] & !(before.0[word] & is_same.0[word]);
                planes[note.plane].update(|word, is_new| holds.0[word] & (is_new | is_news(word)));
            }
        },
    );
}

/// Room that all blocks share.
pub struct Scratch<P: Sliced> {
    bytes: Bytes,
    /// As many groups of eight planes as the widest value needs.
    value: Vec<[Plane; 8]>,
    /// The mind, from before an update that may break a law.
    before: Vec<Plane>,
    exchange: P::Exchange,
    instructions: Instructions,
}

impl<P: Sliced> Scratch<P> {
    pub fn new(instructions: Instructions) -> Self {
        Self { bytes: Blank::BLANK, value: Vec::new(), before: Vec::new(), exchange: Blank::BLANK, instructions }
    }
}

/// Its methods return `Ok`, as an agent's would so far: only [`Self::finish`] finds the refusals.
pub struct Writer<'a, P: Sliced> {
    state: &'a mut P::State,
    scratch: &'a mut Scratch<P>,
    asked: Plane,
    reach: Reach,
}

impl<'a, P: Sliced> Writer<'a, P> {
    /// For the first `len` agents.
    #[inline]
    pub(super) fn new(state: &'a mut P::State, scratch: &'a mut Scratch<P>, len: usize) -> Self {
        let mut asked = state.as_ref()[LIVE];
        asked.clear_from(len);
        Self { state, scratch, asked, reach: Reach::Nothing }
    }

    pub(super) fn asked(&self) -> Plane {
        self.asked
    }

    /// Comes before the first write of an update that may break a law.
    pub fn prepare_for_refusals(&mut self) {
        self.state.as_ref()[..P::GOAL_PLANES.end].clone_into(&mut self.scratch.before);
        self.reach = Reach::Laws;
    }

    /// The value of a place is in the scratch.
    pub(super) fn write(&mut self, slot: &Slot, adds: &Plane, denies: &Plane, forgets: &Plane) {
        if slot.reach == Reach::Laws && self.reach < Reach::Laws {
            self.prepare_for_refusals();
        }
        let Scratch { value, instructions, .. } = self.scratch;
        self.reach = self.reach.max(slot.reach);
        write(self.state.as_mut(), slot, &Edit { adds, denies, forgets, value: value.as_flattened() }, *instructions);
    }

    /// Returns its slot.
    #[inline]
    pub(super) fn take_value(&mut self, address: Address) -> &'static Slot {
        let slot = &P::SLOTS[address.slot];
        self.scratch.value.resize(slot.value.len().div_ceil(8), Blank::BLANK);
        broadcast(&mut self.scratch.value.as_flattened_mut()[..slot.value.len()], address.value.offset.into());
        slot
    }

    #[inline(always)]
    fn flags<T>(&mut self, items: &[T], mut flag: impl FnMut(&T) -> bool) -> Plane {
        let Scratch { bytes, instructions, .. } = self.scratch;
        bytes.0[items.len()..].fill(0);
        fill(
            bytes,
            items,
            *instructions,
            #[inline(always)]
            |item| flag(item).into(),
        );
        pack_flags(bytes, *instructions) & self.asked
    }

    #[inline(always)]
    fn take_values<T>(&mut self, items: &[T], width: usize, mut number: impl FnMut(&T) -> u32) {
        let Scratch { bytes, value, instructions, .. } = self.scratch;
        value.resize(width.div_ceil(8), Blank::BLANK);
        for (planes, shift) in value.iter_mut().zip((0..32).step_by(8)) {
            // The lowest byte is often all, and needs no widening.
            match shift {
                0 => fill(
                    bytes,
                    items,
                    *instructions,
                    #[inline(always)]
                    |item| number(item) as u8,
                ),
                _ => fill(bytes, items, Instructions::Portable, |item| (number(item) >> shift) as u8),
            }
            pack(bytes, planes, *instructions);
        }
    }

    /// Each believes the atom or its negation.
    #[inline]
    pub fn set_each<T>(
        &mut self,
        belief: P::Belief,
        items: &[T],
        is_true: impl FnMut(&T) -> bool,
    ) -> Result<(), Refused> {
        let (slot, adds) = (self.take_value(Address::of::<P>(belief)), self.flags(items, is_true));
        self.write(slot, &adds, &(self.asked ^ adds), &Plane::BLANK);
        Ok(())
    }

    /// Each fills the `one` place of `belief` with its own value, or empties it.
    #[inline]
    pub fn fill_each<T, V: Value>(
        &mut self,
        belief: P::Belief,
        items: &[T],
        value: impl FnMut(&T) -> Option<V>,
    ) -> Result<(), Refused> {
        // The user's closure is asked once.
        let values = Vec::from_iter(items.iter().map(value));
        let Address { slot, value: StoredValue { least, .. } } = Address::of::<P>(belief);
        let (slot, adds) = (&P::SLOTS[slot], self.flags(&values, Option::is_some));
        self.take_values(&values, slot.value.len(), |value| value.unwrap_or(V::LEAST).raw().wrapping_sub(least) as u32);
        self.write(slot, &adds, &Plane::BLANK, &(self.asked ^ adds));
        Ok(())
    }

    #[inline(always)]
    pub(super) fn believe_each<T>(&mut self, items: &[T], atom: impl Fn(&T) -> P::Belief) -> Result<(), Refused> {
        let (address, asked) = (|item: &T| Address::of::<P>(atom(item)), self.asked);
        let Some(first) = items.first().map(&atom) else { return Ok(()) };
        // rustc sees through this where `atom` is a variant of `Belief` with a `one` place.
        if items.iter().all(|item| Address::is_shared::<P>(first, atom(item))) {
            let slot = &P::SLOTS[Address::of::<P>(first).slot];
            self.take_values(
                items,
                slot.value.len(),
                #[inline(always)]
                |item| StoredValue::of::<P>(atom(item)).offset,
            );
            self.write(slot, &asked, &Plane::BLANK, &Plane::BLANK);
            return Ok(());
        }
        let slot_width = P::SLOTS.len().next_power_of_two().ilog2() as usize;
        self.take_values(items, slot_width, |item| address(item).slot as u32);
        let slots = self.scratch.value.as_flattened()[..slot_width].to_vec();
        let widest = P::SLOTS.iter().map(|slot| slot.value.len()).max().unwrap_or(0);
        self.take_values(items, widest, |item| address(item).value.offset);
        for_each_value(&asked, &slots, |lane, adds| {
            let slot = P::SLOTS.get(number_in(slots.iter(), lane) as usize);
            slot.into_iter().for_each(|slot| self.write(slot, adds, &Plane::BLANK, &Plane::BLANK));
        });
        Ok(())
    }

    /// Returns the agents that would break a law, which are as they were.
    #[inline]
    pub(super) fn finish(self) -> Option<Plane> {
        let Scratch { before, exchange, instructions, .. } = self.scratch;
        if self.reach == Reach::Nothing {
            return None;
        }
        instructions.run(
            &mut *self.state,
            &mut *exchange,
            (),
            #[inline(always)]
            |state, exchange, ()| P::settle_planes(state, exchange),
        );
        let refused = exchange.as_ref()[INCONSISTENT] & self.asked;
        if self.reach < Reach::Laws || refused.is_empty() {
            return None;
        }
        self.state.as_mut().iter_mut().zip(&*before).for_each(|(own, before)| own.merge(before, &refused));
        Some(refused)
    }
}
