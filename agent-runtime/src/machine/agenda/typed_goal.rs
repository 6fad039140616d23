//! One typed goal, as the goal rules read it: from the method tables, or by arithmetic on its place in a family.

use super::families::Families;
use super::family::{Family, for_each_rank};
use super::{BusyWhen, GoalKind, Serving};
use crate::program::{InstanceOf, Program};
use crate::storage::span;
use core::marker::PhantomData;
use core::ops::Range;

pub trait TypedGoal<P: Program>: Copy {
    /// The rules are compiled for it alone, so a shortcut through them costs little code.
    const IS_SPECIALISED: bool;

    fn number(self) -> usize;
    fn kind(self) -> GoalKind;
    fn entry_range(self) -> Range<usize>;
    /// Visits its methods in order, until one gives an answer.
    fn find_method<T>(self, visit: impl FnMut(Serving<P>) -> Option<T>) -> Option<T>;
    fn busy_when(self) -> BusyWhen;

    /// Whether its φ is believed.
    fn is_believed(self, beliefs: &P) -> bool;
    /// Whether its `unless` or `when` is believed.
    fn is_triggered(self, beliefs: &P) -> bool;
    fn believes_subgoal(beliefs: &P, method: Serving<P>) -> bool;
    /// Searches the values of a method's other variables that make it applicable.
    fn find_instance(
        beliefs: &P,
        method: Serving<P>,
        accept: impl FnMut(InstanceOf<P>) -> bool,
    ) -> Option<InstanceOf<P>>;

    /// Counting from 0 shows rustc how many there are.
    #[inline(always)]
    fn entries(self) -> impl Iterator<Item = usize> {
        let Range { start, end } = self.entry_range();
        (0..end - start).map(move |offset| start + offset)
    }

    #[inline(always)]
    fn any_method(self, mut test: impl FnMut(Serving<P>) -> bool) -> bool {
        self.find_method(
            #[inline(always)]
            |method| test(method).then_some(()),
        )
        .is_some()
    }

    #[inline(always)]
    fn for_each_method(self, mut visit: impl FnMut(Serving<P>)) {
        self.any_method(
            #[inline(always)]
            |method| {
                visit(method);
                false
            },
        );
    }
}

/// Any goal, by its number.
#[derive(Clone, Copy)]
pub struct Tabled(pub usize);

impl Tabled {
    /// Its method that has this index in the tables.
    #[inline(always)]
    pub(super) fn method<P: Program>(self, index: usize) -> Option<Serving<P>> {
        Some(Serving {
            index,
            tried_bit: P::Families::tried_bit(self.0, index),
            identity: *P::METHOD_TABLES.methods.get(index)?,
            entry: *P::METHOD_TABLES.entry_of_method.get(index)? as usize,
        })
    }
}

impl<P: Program> TypedGoal<P> for Tabled {
    const IS_SPECIALISED: bool = false;

    #[inline(always)]
    fn number(self) -> usize {
        self.0
    }

    #[inline(always)]
    fn kind(self) -> GoalKind {
        P::goal_kind(self.0)
    }

    #[inline(always)]
    fn entry_range(self) -> Range<usize> {
        span(P::METHOD_TABLES.first_entry, self.0)
    }

    #[inline(always)]
    fn find_method<T>(self, mut visit: impl FnMut(Serving<P>) -> Option<T>) -> Option<T> {
        for index in span(P::METHOD_TABLES.first_method, self.0) {
            if let found @ Some(_) = visit(self.method(index)?) {
                return found;
            }
        }
        None
    }

    #[inline(always)]
    fn busy_when(self) -> BusyWhen {
        P::Families::busy_when(self.0)
    }

    #[inline(always)]
    fn is_believed(self, beliefs: &P) -> bool {
        beliefs.believes_goal(self.0)
    }

    #[inline(always)]
    fn is_triggered(self, beliefs: &P) -> bool {
        beliefs.believes_trigger(self.0)
    }

    #[inline(always)]
    fn believes_subgoal(beliefs: &P, method: Serving<P>) -> bool {
        beliefs.believes_subgoal(method.identity)
    }

    #[inline(always)]
    fn find_instance(
        beliefs: &P,
        method: Serving<P>,
        accept: impl FnMut(InstanceOf<P>) -> bool,
    ) -> Option<InstanceOf<P>> {
        beliefs.find_method(method.identity, accept)
    }
}

/// A goal by its position in the family `F`. If that is not regular, its methods and entries come from the tables.
#[derive(Clone, Copy)]
pub(super) struct Member<F> {
    position: usize,
    family: PhantomData<F>,
}

impl<F> Member<F> {
    #[inline(always)]
    pub fn at(position: usize) -> Self {
        Self { position, family: PhantomData }
    }

    #[inline(always)]
    fn tabled<P: Program>(self) -> impl TypedGoal<P> + use<P, F>
    where
        F: Family<P>,
    {
        Tabled(F::FIRST + self.position)
    }

    #[inline(always)]
    fn method_of_rank<P: Program>(self, rank: usize) -> Option<Serving<P>>
    where
        F: Family<P>,
    {
        let regular = F::REGULAR?;
        Some(Serving {
            index: regular.first_method + self.position * F::RANKS + rank,
            tried_bit: F::tried_bit(self.position, rank),
            identity: F::identity(self.position, rank),
            entry: self.entry_range().start + regular.ranks.get(rank)?.entry,
        })
    }
}

impl<P: Program, F: Family<P>> TypedGoal<P> for Member<F> {
    const IS_SPECIALISED: bool = true;

    #[inline(always)]
    fn number(self) -> usize {
        F::FIRST + self.position
    }

    #[inline(always)]
    fn kind(self) -> GoalKind {
        F::KIND
    }

    #[inline(always)]
    fn entry_range(self) -> Range<usize> {
        let Some(regular) = F::REGULAR else { return self.tabled().entry_range() };
        let first = regular.first_entry + self.position * regular.entries;
        first..first + regular.entries
    }

    #[inline(always)]
    fn find_method<T>(self, mut visit: impl FnMut(Serving<P>) -> Option<T>) -> Option<T> {
        if const { F::REGULAR.is_none() } {
            return self.tabled().find_method(visit);
        }
        for_each_rank!(rank in F => if let found @ Some(_) = visit(self.method_of_rank(rank)?) {
            return found;
        });
        None
    }

    #[inline(always)]
    fn busy_when(self) -> BusyWhen {
        F::BUSY_WHEN
    }

    #[inline(always)]
    fn is_believed(self, beliefs: &P) -> bool {
        F::is_believed(beliefs, self.position)
    }

    #[inline(always)]
    fn is_triggered(self, beliefs: &P) -> bool {
        F::is_triggered(beliefs, self.position)
    }

    #[inline(always)]
    fn believes_subgoal(beliefs: &P, method: Serving<P>) -> bool {
        F::believes_subgoal(beliefs, method.identity)
    }

    #[inline(always)]
    fn find_instance(
        beliefs: &P,
        method: Serving<P>,
        accept: impl FnMut(InstanceOf<P>) -> bool,
    ) -> Option<InstanceOf<P>> {
        F::find_instance(beliefs, method.identity, accept)
    }
}
