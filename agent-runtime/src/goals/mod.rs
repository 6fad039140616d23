//! The goal base.

mod formula;
mod lists;
mod literals;
mod positions;
mod slots;
mod union;

pub use formula::*;
pub use lists::*;
pub use literals::*;
pub use positions::*;
pub use slots::*;
pub use union::*;

use crate::Refused;
use crate::program::{DirtyBits, Program};
use crate::storage::{BitSet, Blank, clone_in_place};

pub type FormulaOf<P> = Formula<<P as Program>::Literals, <P as Program>::Class>;
/// The goal of an `adopt` step.
pub type StepGoal<P> = Formula<<P as Program>::StepLiterals, <P as Program>::Class>;

/// A `goal` item, as a [`Formula`] would hold it.
pub struct GoalItem {
    pub class: usize,
    /// Each is an [`AtomLiteral`].
    pub literals: &'static [u32],
}

impl GoalItem {
    fn shared_literals(&self, literals: &impl Literals) -> usize {
        self.literals.iter().filter(|&&literal| literals.has(AtomLiteral(literal))).count()
    }
}

#[derive(Copy, PartialEq, Eq, Hash)]
pub struct Goals<P: Program> {
    /// The `goal` items that are held. A goal equivalent to one of them is never among the adopted.
    pub items: P::Items,
    pub adopted: P::Adopted,
    /// The typed goals that are active.
    pub active: P::Active,
}

clone_in_place!([P: Program] Goals<P>, adopted, items, active);

impl<P: Program> Goals<P> {
    pub const INITIAL: Self = Self { items: P::INITIAL_ITEMS, adopted: P::Adopted::BLANK, active: P::INITIAL_ACTIVE };

    #[inline(always)]
    pub fn has_plain_goal(&self) -> bool {
        !self.items.is_empty() || !self.adopted.held().is_empty()
    }

    /// GOAL's `adopt`, for a consistent goal.
    #[inline(always)]
    pub fn adopt(&mut self, goal: &Formula<impl Draft<P::Literals>, P::Class>, beliefs: &P) -> Result<(), Refused> {
        if is_believed(goal, beliefs) {
            return Err(Refused::AlreadyBelieved);
        }
        match Self::item_for(goal) {
            Some(item) => self.items.put(item, true),
            None if self.hold(goal) => {}
            None => return Err(Refused::GoalsFull),
        }
        Ok(())
    }

    /// For a goal that is no `goal` item. False if there is no room.
    #[inline(always)]
    pub fn hold(&mut self, goal: &Formula<impl Draft<P::Literals>, P::Class>) -> bool {
        let wakes = if goal.class() == 0 { P::fulfilled_by(&goal.literals) } else { DirtyBits::MAX };
        self.adopted.insert(goal, wakes)
    }

    pub(crate) fn holds(&self, goal: &Formula<impl Draft<P::Literals>, P::Class>) -> bool {
        Self::item_for(goal).map_or_else(|| self.adopted.contains(goal), |item| self.items.get(item))
    }

    #[inline(always)]
    fn item_for(goal: &Formula<impl Draft<P::Literals>, P::Class>) -> Option<usize> {
        let count = P::GOAL_ITEMS.first().map(|_| goal.literal_count())?;
        P::GOAL_ITEMS.iter().position(|item| {
            item.class == goal.class() && item.literals.len() == count && item.shared_literals(&goal.literals) == count
        })
    }

    /// GOAL's `drop`, of a conjunction of literals.
    pub fn drop_entailing(&mut self, conjunction: &FormulaOf<P>) {
        let count = conjunction.literal_count();
        for (index, item) in P::GOAL_ITEMS.iter().enumerate() {
            if item.shared_literals(&conjunction.literals) == count {
                self.items.put(index, false);
            }
        }
        self.adopted.retain(|goal| !conjunction.literals.all(|literal| goal.literals.has(literal)));
    }

    #[inline(always)]
    pub(crate) fn drop_believed_adopted(&mut self, beliefs: &P) {
        self.adopted.retain(
            #[inline(always)]
            |goal| {
                let by_words = beliefs.believes_words(&goal.literals);
                !(by_words.unwrap_or_else(|| goal.literals.all_again(|it| believes(beliefs, it)))
                    && believes_class(beliefs, goal.class()))
            },
        );
    }
}

#[inline(always)]
fn believes<P: Program>(beliefs: &P, literal: AtomLiteral) -> bool {
    beliefs.believed_value(literal.atom()) == Some(literal.is_positive())
}

#[inline(always)]
fn believes_class<P: Program>(beliefs: &P, class: usize) -> bool {
    class == 0 || beliefs.believes_class(class)
}

#[inline(always)]
pub fn is_believed<P: Program>(goal: &Formula<impl Draft<P::Literals>, P::Class>, beliefs: &P) -> bool {
    beliefs.believes_words(&goal.literals).unwrap_or_else(|| goal.literals.all(|literal| believes(beliefs, literal)))
        && believes_class(beliefs, goal.class())
}
