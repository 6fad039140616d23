//! All the typed goals of a program, as a tree of types. Each leaf searches a range of goals in its own way.

use super::typed_goal::Tabled;
use super::{BusyWhen, GoalKind, Turn};
use crate::Host;
use crate::machine::Machine;
use crate::program::Program;
use crate::storage::{BitSet, Tuple};
use crate::transition::GoalMove;
use core::marker::PhantomData;

/// The goals with some consecutive numbers. A function that takes a goal is given only these.
pub trait Families<P: Program> {
    /// One more than the last number.
    const END: usize;

    /// Drops the first active goal that is over.
    fn end_first(machine: &mut Machine<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Option<Turn<P>>;
    /// Finds the first move of an active goal whose number is `from` or more, and records it.
    fn move_first(machine: &mut Machine<P>, from: usize, host: &mut (impl Host<P::Action> + ?Sized))
    -> Option<Turn<P>>;
    /// Offers the first move of each such goal, and returns the first accepted.
    fn find_move(
        machine: &Machine<P>,
        from: usize,
        accept: &mut impl FnMut(GoalMove<P>) -> bool,
    ) -> Option<GoalMove<P>>;
    /// Whether an `achieve` or `perform` goal is active.
    fn any_unfinished(machine: &Machine<P>) -> bool;

    /// The bit among the tried of the goal's method that has this index in the tables.
    fn tried_bit(goal: usize, index: usize) -> usize;

    #[inline(always)]
    fn busy_when(_goal: usize) -> BusyWhen {
        BusyWhen::Never
    }
}

/// The goals from `FIRST` to the last, visited one by one and read from the tables. This takes the least code.
/// `TRIED_SHIFT` is as in a [`super::Family`].
pub struct Scanned<const FIRST: usize, const TRIED_SHIFT: usize>;

impl<const FIRST: usize, const TRIED_SHIFT: usize> Scanned<FIRST, TRIED_SHIFT> {
    /// A scan that ends at the last goal lets rustc fold the tables of a program that has few.
    #[inline(always)]
    pub(super) fn active<P: Program>(machine: &Machine<P>, from: usize) -> impl Iterator<Item = usize> {
        let (active, end) = (&machine.goals().active, <Self as Families<P>>::END);
        let mut rest = from.max(FIRST)..end;
        core::iter::from_fn(move || match P::Active::IS_SCANNED {
            _ if const { P::HAS_LANES } => loop {
                let mut own = machine.beliefs().goals_of_lane(rest.start)?;
                let found = own.find(|&goal| active.get(goal));
                rest.start = own.start;
                if found.is_some() {
                    return found;
                }
            },
            true => rest.find(|&goal| active.get(goal)),
            false => active.next_from(rest.start).inspect(|goal| rest.start = goal + 1),
        })
    }

    #[inline(always)]
    pub(super) fn endings<P: Program>(machine: &Machine<P>) -> impl Iterator<Item = Turn<P>> {
        Self::active(machine, 0).filter_map(|goal| machine.ending(Tabled(goal)))
    }
}

impl<P: Program, const FIRST: usize, const TRIED_SHIFT: usize> Families<P> for Scanned<FIRST, TRIED_SHIFT> {
    const END: usize = P::METHOD_TABLES.first_method.len().saturating_sub(1);

    #[inline(always)]
    fn end_first(machine: &mut Machine<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Option<Turn<P>> {
        let ending = Self::endings(machine).next()?;
        Some(machine.record(ending, host))
    }

    #[inline(always)]
    fn move_first(
        machine: &mut Machine<P>,
        from: usize,
        host: &mut (impl Host<P::Action> + ?Sized),
    ) -> Option<Turn<P>> {
        let turn = Self::active(machine, from).find_map(|goal| machine.find_turn(Tabled(goal), |_| true))?;
        Some(machine.record(turn, host))
    }

    #[inline(always)]
    fn find_move(
        machine: &Machine<P>,
        from: usize,
        accept: &mut impl FnMut(GoalMove<P>) -> bool,
    ) -> Option<GoalMove<P>> {
        if const { P::Index::LEN > 0 } {
            for goal in Self::active(machine, from) {
                if let found @ Some(_) = machine.find_goal_move(goal, |_| true).filter(|&it| accept(it)) {
                    return found;
                }
            }
        }
        None
    }

    #[inline(always)]
    fn any_unfinished(machine: &Machine<P>) -> bool {
        Self::active(machine, 0).any(|goal| !matches!(P::goal_kind(goal), GoalKind::Maintain { .. }))
    }

    #[inline(always)]
    fn tried_bit(_goal: usize, index: usize) -> usize {
        index + TRIED_SHIFT
    }
}

/// The goals of `A`, then those of `B`.
pub struct Then<A, B>(PhantomData<(A, B)>);

impl<P: Program, A: Families<P>, B: Families<P>> Families<P> for Then<A, B> {
    const END: usize = B::END;

    #[inline(always)]
    fn end_first(machine: &mut Machine<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Option<Turn<P>> {
        if let ended @ Some(_) = A::end_first(machine, host) { ended } else { B::end_first(machine, host) }
    }

    #[inline(always)]
    fn move_first(
        machine: &mut Machine<P>,
        from: usize,
        host: &mut (impl Host<P::Action> + ?Sized),
    ) -> Option<Turn<P>> {
        if from < A::END
            && let moved @ Some(_) = A::move_first(machine, from, host)
        {
            return moved;
        }
        B::move_first(machine, from, host)
    }

    #[inline(always)]
    fn find_move(
        machine: &Machine<P>,
        from: usize,
        accept: &mut impl FnMut(GoalMove<P>) -> bool,
    ) -> Option<GoalMove<P>> {
        if from < A::END
            && let found @ Some(_) = A::find_move(machine, from, accept)
        {
            return found;
        }
        B::find_move(machine, from, accept)
    }

    #[inline(always)]
    fn any_unfinished(machine: &Machine<P>) -> bool {
        A::any_unfinished(machine) || B::any_unfinished(machine)
    }

    #[inline(always)]
    fn tried_bit(goal: usize, index: usize) -> usize {
        if goal < A::END { A::tried_bit(goal, index) } else { B::tried_bit(goal, index) }
    }

    #[inline(always)]
    fn busy_when(goal: usize) -> BusyWhen {
        if goal < A::END { A::busy_when(goal) } else { B::busy_when(goal) }
    }
}

/// `Fast` if the program spends space on speed, which may depend on the target; else `Small`.
pub type Spent<const SPENDS_SPACE: bool, Fast, Small> = <(Fast, Small) as Choose<SPENDS_SPACE>>::Chosen;

pub trait Choose<const FIRST: bool> {
    type Chosen;
}

impl<A, B> Choose<true> for (A, B) {
    type Chosen = A;
}

impl<A, B> Choose<false> for (A, B) {
    type Chosen = B;
}
