//! What an agent remembers of its typed goals: the methods tried, and the entries.

mod families;
mod family;
mod sieve;
mod turns;
mod typed_goal;

pub use families::{Families, Scanned, Spent, Then};
pub use family::{Chunk, Chunked, Family, Rank, Regular, Truth};
pub use sieve::Sieved;
pub use turns::Turn;
pub use typed_goal::{Tabled, TypedGoal};

use super::Machine;
use crate::program::{Instance, InstanceOf, Program};
use crate::storage::{BitSet, Blank, Tuple, span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GoalKind {
    Achieve,
    Perform { redo: bool },
    Maintain { retry: bool },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Methods {
    Rotate,
    Rounds,
    Any,
}

/// Which methods serve which goal. Each goal has a stretch of the methods and a stretch of the entries.
pub struct MethodTables<Values: 'static> {
    pub first_method: &'static [u32],
    pub first_entry: &'static [u32],
    /// With the values that identify it, and zeros for the rest.
    pub methods: &'static [Instance<Values>],
    /// The entry for each method's κ.
    pub entry_of_method: &'static [u32],
}

impl<Values> MethodTables<Values> {
    pub const NONE: Self = Self { first_method: &[], first_entry: &[], methods: &[], entry_of_method: &[] };
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Entry<Values> {
    Absent,
    Waiting(Instance<Values>),
    /// Its body is the plan.
    Owner,
    Finished,
}

impl<Values: Blank> Blank for Entry<Values> {
    const BLANK: Self = Self::Absent;
}

/// When a goal's bit in [`Agenda::busy`] is set. That is what its family's sieve cannot read a word at a time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BusyWhen {
    Never,
    /// It has an entry.
    Entered,
    /// It has an entry or a tried method.
    EnteredOrTried,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Agenda<P: Program> {
    pub tried: P::Tried,
    pub entries: P::Entries,
    /// One more than the number of the entry that owns the plan, or 0.
    pub owner: P::Index,
    /// An index for the sieves, as [`BusyWhen`] defines it.
    pub busy: P::Busy,
}

impl<P: Program> Agenda<P> {
    pub const BLANK: Self =
        Self { tried: P::Tried::BLANK, entries: P::Entries::BLANK, owner: P::Index::BLANK, busy: P::Busy::BLANK };

    #[inline(always)]
    pub fn owner(&self) -> Option<usize> {
        (self.owner.item(0) as usize).checked_sub(1)
    }

    #[inline(always)]
    pub fn entry(&self, index: usize) -> Entry<P::Values> {
        self.entries.as_ref().get(index).copied().unwrap_or(Entry::Absent)
    }

    #[inline(always)]
    pub(crate) fn set_entry(&mut self, index: usize, entry: Entry<P::Values>) {
        if let Some(slot) = self.entries.as_mut().get_mut(index) {
            *slot = entry;
        }
    }

    #[inline(always)]
    fn replace_owner(&mut self, entry: Entry<P::Values>) {
        if let Some(owner) = self.owner() {
            self.set_entry(owner, entry);
            self.owner = P::Index::BLANK;
        }
    }

    #[inline(always)]
    pub(super) fn finish_owner(&mut self) {
        self.replace_owner(Entry::Finished);
    }

    #[inline(always)]
    pub(super) fn remove_owner(&mut self) {
        let owner = self.owner();
        self.replace_owner(Entry::Absent);
        if const { P::Busy::ROOM > 0 }
            && let Some(entry) = owner
        {
            let goals_so_far = P::METHOD_TABLES.first_entry.partition_point(|&first| first as usize <= entry);
            self.mend_busy(Tabled(goals_so_far.saturating_sub(1)));
        }
    }

    #[inline(always)]
    pub fn has_tried(&self, method: Serving<P>) -> bool {
        self.tried.get(method.tried_bit)
    }

    #[inline(always)]
    pub(crate) fn some_tried(&self, goal: impl TypedGoal<P>) -> bool {
        goal.any_method(|method| self.has_tried(method))
    }

    #[inline(always)]
    pub(super) fn has_entries(&self, goal: impl TypedGoal<P>) -> bool {
        goal.entries().any(|entry| !matches!(self.entry(entry), Entry::Absent))
    }

    #[inline(always)]
    pub(super) fn forget_tried(&mut self, goal: impl TypedGoal<P>) {
        goal.for_each_method(|method| self.tried.put(method.tried_bit, false));
    }

    /// To be called after a change to the goal's entries or tried methods.
    #[inline(always)]
    pub(super) fn mend_busy(&mut self, goal: impl TypedGoal<P>) {
        if const { P::Busy::ROOM > 0 } {
            let tried_counts = goal.busy_when() == BusyWhen::EnteredOrTried;
            self.set_busy(goal, self.has_entries(goal) || (tried_counts && self.some_tried(goal)));
        }
    }

    #[inline(always)]
    fn set_busy(&mut self, goal: impl TypedGoal<P>, is_busy: bool) {
        if goal.busy_when() != BusyWhen::Never {
            self.busy.put(goal.number(), is_busy);
        }
    }

    /// Computes the indexes afresh, for an agenda that was stored without them.
    #[inline]
    pub fn rebuild_indexes(&mut self) {
        (0..P::Busy::ROOM.min(P::Families::END)).for_each(|goal| self.mend_busy(Tabled(goal)));
    }

    /// Whether each index equals a fresh computation.
    pub fn is_fresh(&self) -> bool {
        let mut fresh = Self { busy: Blank::BLANK, ..*self };
        fresh.rebuild_indexes();
        fresh.busy == self.busy
    }
}

/// One method of one goal.
#[derive(Clone, Copy)]
pub struct Serving<P: Program> {
    /// Its place in the tables.
    pub index: usize,
    pub tried_bit: usize,
    pub identity: InstanceOf<P>,
    pub entry: usize,
}

impl<P: Program> Machine<P> {
    #[inline(always)]
    pub fn index(number: usize) -> P::Index {
        let mut index = P::Index::BLANK;
        index.set_item(0, number as u64);
        index
    }

    pub fn methods_of(goal: usize) -> impl Iterator<Item = Serving<P>> {
        span(P::METHOD_TABLES.first_method, goal).filter_map(move |index| Tabled(goal).method(index))
    }

    /// The active goals of the lane in focus whose numbers are `from` or more.
    #[inline(always)]
    pub fn own_goals(&self, from: usize) -> impl Iterator<Item = usize> {
        Scanned::<0, 0>::active(self, from)
    }

    #[inline(always)]
    pub(super) fn has_unfinished_typed_goal(&self) -> bool {
        P::Families::any_unfinished(self)
    }
}
