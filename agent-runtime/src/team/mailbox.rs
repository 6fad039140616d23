//! A member's mail: a ring buffer of the events that others have sent it.

use crate::storage::{Blank, State};
use core::hash::{Hash, Hasher};

pub trait Queue<E>: Blank {
    const CAPACITY: usize;

    fn len(&self) -> usize;
    /// The one that so many older ones wait before.
    fn get(&self, place: usize) -> Option<E>;
    /// Only if it [`Self::has_room`].
    fn push(&mut self, event: E);
    fn pop(&mut self) -> Option<E>;

    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    fn has_room(&self) -> bool {
        self.len() < Self::CAPACITY
    }

    /// Oldest first.
    #[inline]
    fn iter(&self) -> impl Iterator<Item = E> {
        (0..self.len()).filter_map(|place| self.get(place))
    }
}

#[derive(Clone, Copy)]
pub struct Mailbox<E, const N: usize> {
    slots: [Option<E>; N],
    oldest: u16,
    len: u16,
}

impl<E: State, const N: usize> Mailbox<E, N> {
    /// `place` is at most `N`. A Cortex-M0 cannot divide.
    #[inline(always)]
    fn slot(&self, place: usize) -> usize {
        match usize::from(self.oldest) + place {
            slot if N.is_power_of_two() => slot & N.wrapping_sub(1),
            slot if slot < N => slot,
            slot => slot - N,
        }
    }
}

impl<E: State, const N: usize> Blank for Mailbox<E, N> {
    const BLANK: Self = Self { slots: [None; N], oldest: 0, len: 0 };
}

impl<E: State, const N: usize> Queue<E> for Mailbox<E, N> {
    const CAPACITY: usize = N;

    #[inline(always)]
    fn len(&self) -> usize {
        if N == 0 { 0 } else { self.len.into() }
    }

    #[inline(always)]
    fn get(&self, place: usize) -> Option<E> {
        if place < self.len() { *self.slots.get(self.slot(place))? } else { None }
    }

    #[inline(always)]
    fn push(&mut self, event: E) {
        let free = self.slot(self.len());
        if let Some(slot) = self.slots.get_mut(free) {
            *slot = Some(event);
            self.len = self.len.wrapping_add(1);
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<E> {
        let event = self.get(0)?;
        (self.oldest, self.len) = (self.slot(1) as u16, self.len.wrapping_sub(1));
        Some(event)
    }
}

// Where the ring starts must not tell two mailboxes apart.
impl<E: State, const N: usize> PartialEq for Mailbox<E, N> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<E: State, const N: usize> Eq for Mailbox<E, N> {}

impl<E: State, const N: usize> Hash for Mailbox<E, N> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len.hash(state);
        self.iter().for_each(|event| event.hash(state));
    }
}
