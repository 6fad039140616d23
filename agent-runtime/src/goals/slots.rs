//! Room for adopted goals.

use super::{Column, Draft, Filter, Formula, Literals, Positions, Union};
use crate::program::DirtyBits;
use crate::storage::{Blank, Tuple, Word, built_in_place};
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

/// The adopted goals, as a set.
pub trait GoalSlots<L: Literals, Class: Tuple>: Blank {
    /// In no set order.
    fn held(&self) -> &[Formula<L, Class>];
    fn room(&self) -> usize;
    /// False, with nothing changed, if `goal` is new and there is no room. Only the changes in `wakes` can fulfil it.
    fn insert(&mut self, goal: &Formula<impl Draft<L>, Class>, wakes: DirtyBits) -> bool;
    fn retain(&mut self, keep: impl FnMut(&mut Formula<L, Class>) -> bool);

    #[inline(always)]
    fn contains(&self, goal: &Formula<impl Draft<L>, Class>) -> bool {
        for held in self.held() {
            if goal.class == held.class && goal.literals.equals(&held.literals) {
                return true;
            }
        }
        false
    }

    /// Whether all that it keeps for speed is as a fresh computation gives it.
    fn is_fresh(&self) -> bool {
        true
    }

    /// False if these changes can fulfil no goal.
    #[inline(always)]
    fn is_woken_by(&self, _dirty: DirtyBits) -> bool {
        false
    }

    /// True if a goal is held, and maybe if none is. Unlike the number of goals, a caller can keep this steady through
    /// an update. Then rustc tests it once for a run of updates, and merges them.
    #[inline(always)]
    fn may_hold(&self) -> bool {
        false
    }

    /// It stays true while a goal is held.
    #[inline(always)]
    fn set_may_hold(&mut self, _may_hold: bool) {}

    /// The goals in an order that does not depend on when they came.
    fn in_order(&self) -> impl Iterator<Item = &Formula<L, Class>> {
        let after = |last: Option<&Formula<L, Class>>| {
            let later = self.held().iter().filter(|goal| last.is_none_or(|last| goal.order(last).is_gt()));
            later.min_by(|a, b| a.order(b))
        };
        core::iter::successors(after(None), move |&last| after(Some(last))).take(self.held().len())
    }

    /// The positions in a column that the goals' literals have, ascending and each once. It may skip those that
    /// fail `filter`.
    #[inline(always)]
    fn positions<F: Filter>(&self, column: Column, filter: F) -> Positions<'_, L, Class, F> {
        Positions { goals: self.held(), column, filter, from: 0 }
    }
}

/// For `goal_capacity(0)`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NoSlots<L, Class>(PhantomData<(L, Class)>);

impl<L: Literals, Class: Tuple> Blank for NoSlots<L, Class> {
    const BLANK: Self = Self(PhantomData);
}

impl<L: Literals, Class: Tuple> GoalSlots<L, Class> for NoSlots<L, Class> {
    #[inline(always)]
    fn held(&self) -> &[Formula<L, Class>] {
        &[]
    }

    #[inline(always)]
    fn room(&self) -> usize {
        0
    }

    #[inline(always)]
    fn insert(&mut self, _goal: &Formula<impl Draft<L>, Class>, _wakes: DirtyBits) -> bool {
        false
    }

    #[inline(always)]
    fn retain(&mut self, _keep: impl FnMut(&mut Formula<L, Class>) -> bool) {}
}

/// Only the set of the first `len` goals tells two apart.
#[derive(Copy)]
pub struct Slots<L, Class, Wakes, AnyGoal, const N: usize> {
    len: u8,
    may_hold: bool,
    /// The changes that can fulfil a goal that has been held since the slots were last empty, or an empty tuple.
    wakes: Wakes,
    /// A [`Union`].
    pub any_goal: AnyGoal,
    goals: [Formula<L, Class>; N],
}

/// What [`Slots`] needs of a [`Union`].
pub trait GoalUnion: Blank {
    fn add(&mut self, literals: &impl Literals);
}

impl<W: Word, const N: usize, const FIRST: usize> GoalUnion for Union<W, N, FIRST> {
    #[inline(always)]
    fn add(&mut self, literals: &impl Literals) {
        if const { N > 0 } {
            literals.add_to(self);
        }
    }
}

#[allow(clippy::non_canonical_clone_impl, clippy::clone_on_copy, reason = "a copy takes all the room")]
impl<L: Copy, Class: Copy, Wakes: Copy, U: Copy, const N: usize> Clone for Slots<L, Class, Wakes, U, N> {
    /// Goal by goal, so that room for literals that none has is not copied.
    #[inline(always)]
    fn clone(&self) -> Self {
        built_in_place(|| Self { goals: built_in_place(|| core::array::from_fn(|at| self.goals[at].clone())), ..*self })
    }
}

impl<L: Literals, Class: Tuple, Wakes: Tuple, U: GoalUnion, const N: usize> Slots<L, Class, Wakes, U, N> {
    #[inline(always)]
    fn fresh_union(&self) -> U {
        let mut union = U::BLANK;
        for goal in self.held() {
            union.add(&goal.literals);
        }
        union
    }
}

impl<L: Literals, Class: Tuple, Wakes: Tuple, U: GoalUnion, const N: usize> PartialEq for Slots<L, Class, Wakes, U, N> {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.held().iter().all(|goal| other.contains(goal))
    }
}

impl<L: Literals, Class: Tuple, Wakes: Tuple, U: GoalUnion, const N: usize> Eq for Slots<L, Class, Wakes, U, N> {}

impl<L: Literals, Class: Tuple, Wakes: Tuple, U: GoalUnion, const N: usize> Hash for Slots<L, Class, Wakes, U, N> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len.hash(state);
        self.in_order().for_each(|goal| goal.hash(state));
    }
}

impl<L: Literals, Class: Tuple, Wakes: Tuple, U: GoalUnion, const N: usize> Blank for Slots<L, Class, Wakes, U, N> {
    const BLANK: Self =
        Self { len: 0, may_hold: false, wakes: Wakes::BLANK, any_goal: U::BLANK, goals: [Formula::BLANK; N] };
}

impl<L: Literals, Class: Tuple, Wakes: Tuple, U: GoalUnion, const N: usize> GoalSlots<L, Class>
    for Slots<L, Class, Wakes, U, N>
{
    #[inline(always)]
    fn held(&self) -> &[Formula<L, Class>] {
        self.goals.get(..usize::from(self.len).min(N)).unwrap_or(&[])
    }

    #[inline(always)]
    fn room(&self) -> usize {
        N - self.held().len()
    }

    #[inline(always)]
    fn insert(&mut self, goal: &Formula<impl Draft<L>, Class>, wakes: DirtyBits) -> bool {
        if self.contains(goal) {
            return true;
        }
        let Some(slot) = self.goals.get_mut(usize::from(self.len)) else { return false };
        slot.assign(goal);
        self.len += 1;
        self.wakes.set_item(0, self.wakes.item(0) | wakes);
        self.any_goal.add(&goal.literals);
        self.may_hold = true;
        true
    }

    #[inline(always)]
    fn retain(&mut self, mut keep: impl FnMut(&mut Formula<L, Class>) -> bool) {
        let mut len = self.held().len();
        for index in (0..len).rev() {
            if !keep(&mut self.goals[index]) {
                if let Some([gap, .., last]) = self.goals.get_mut(index..len) {
                    gap.assign(&*last);
                }
                len -= 1;
            }
        }
        if len != usize::from(self.len) {
            self.len = len as u8;
            self.any_goal = self.fresh_union();
            if len == 0 {
                self.wakes = Wakes::BLANK;
            }
        }
    }

    fn is_fresh(&self) -> bool {
        self.any_goal == self.fresh_union()
    }

    #[inline(always)]
    fn is_woken_by(&self, dirty: DirtyBits) -> bool {
        if Wakes::LEN == 0 { dirty != 0 && self.len != 0 } else { self.wakes.item(0) & dirty != 0 }
    }

    #[inline(always)]
    fn may_hold(&self) -> bool {
        self.may_hold
    }

    #[inline(always)]
    fn set_may_hold(&mut self, may_hold: bool) {
        self.may_hold = may_hold || self.len != 0;
    }
}
