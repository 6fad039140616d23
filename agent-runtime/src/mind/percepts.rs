//! What the host tells the agent: beliefs, and goals.
//!
//! The `const` tests keep even an unoptimised build from setting stack aside for copies that it never makes.

use super::{Mind, Update};
use crate::goals::{AtomLiteral, Draft, Formula, FormulaOf, GoalSlots, Literals, is_believed};
use crate::program::{DirtyBits, GOALS_CHANGED, Program};
use crate::storage::{BitSet, Bits, Blank, Timers, out_of_line};
use crate::text::schema::Symbol;
use crate::{Literal, Refused};

/// Larger beliefs take longer to copy than the literals of an update take to note.
const MOST_COPIED_BYTES: usize = 512;
/// Larger ones take longer to compare than a lane takes to find that nothing has changed.
const MOST_COMPARED_BYTES: usize = 64;
const MOST_NOTED_LITERALS: usize = 64;

impl<P: Program> Mind<P> {
    /// It pays to tell a percept that changes nothing.
    const IS_WATCHED: bool = (P::HAS_LANES || P::HAS_GUARDS) && crate::private::HAS_ROOM_FOR_TABLES;

    #[inline(always)]
    pub fn set(&mut self, literal: Literal<P::Belief>) -> Result<(), Refused> {
        if const { P::SETTLES_IN_PLACE } && P::is_open(literal.belief()) {
            return self.hold(literal.belief(), Some(literal.is_positive()));
        } else if const { P::STEP_TABLE.is_none() } {
            return self.perceive(literal);
        }
        // A step by table is so short that the `set`s before it count. An agent with a table has no laws.
        if self.goals.adopted.may_hold() {
            _ = out_of_line(self, move |mind| mind.perceive(literal));
            self.goals.adopted.set_may_hold(true);
        } else {
            let dirty = self.beliefs.add(literal);
            self.beliefs.drop_believed_items(&mut self.goals, dirty);
        }
        Ok(())
    }

    #[inline(always)]
    fn perceive(&mut self, literal: Literal<P::Belief>) -> Result<(), Refused> {
        if const { P::CONSTRAINED != 0 } {
            match self.beliefs.admits(literal) {
                Some(true) => {}
                Some(false) => return Err(Refused::Inconsistent),
                None => return self.try_change(|beliefs| beliefs.add(literal)),
            }
        }
        if const { Self::IS_WATCHED } && self.is_known_for_good(literal) {
            return Ok(());
        }
        let dirty = self.beliefs.add(literal);
        self.commit(dirty);
        Ok(())
    }

    /// Hosts mostly repeat themselves, and that must stir no lane and no guard.
    #[inline(always)]
    fn is_known_for_good(&self, literal: Literal<P::Belief>) -> bool {
        let is_any_counted = || self.beliefs.lapses().is_some_and(|it| it.live_from(0).is_some());
        let may_lapse = P::can_lapse(literal.belief()) && literal.is_positive() && is_any_counted();
        !P::is_open(literal.belief()) && !may_lapse && self.beliefs.believes(literal)
    }

    #[inline(always)]
    fn hold(&mut self, belief: P::Belief, value: Option<bool>) -> Result<(), Refused> {
        let dirty = self.beliefs.hold(belief, value).ok_or(Refused::Inconsistent)?;
        self.drop_believed_goals(dirty);
        Ok(())
    }

    #[inline]
    pub fn forget(&mut self, belief: P::Belief) -> Result<(), Refused> {
        if !P::is_open(belief) {
            return self.perceive(Literal::new(belief, false));
        } else if const { P::SETTLES_IN_PLACE } {
            return self.hold(belief, None);
        } else if const { P::CONSTRAINED != 0 } {
            return self.try_change(|beliefs| beliefs.forget(belief));
        }
        let dirty = self.beliefs.forget(belief);
        self.commit(dirty);
        Ok(())
    }

    #[inline(always)]
    pub fn observe(&mut self, event: P::Event) -> Result<(), Refused> {
        P::take_event(self, event)
    }

    /// One update, by a `write` that gives each place at most one value. `IS_CONSTRAINED`: a law reads what it writes.
    #[inline(always)]
    pub fn sense<const IS_CONSTRAINED: bool>(
        &mut self,
        write: impl FnOnce(&mut P) -> DirtyBits,
    ) -> Result<(), Refused> {
        if IS_CONSTRAINED {
            return self.try_change(write);
        }
        if const { Self::IS_WATCHED && size_of::<P>() <= MOST_COMPARED_BYTES } {
            let before = self.beliefs;
            let dirty = write(&mut self.beliefs);
            if self.beliefs != before {
                self.commit(dirty);
            }
            return Ok(());
        }
        let dirty = write(&mut self.beliefs);
        self.commit(dirty);
        Ok(())
    }

    /// One action of `+literal` effects.
    #[inline(always)]
    pub fn update(&mut self, literals: impl Iterator<Item: Into<Literal<P::Belief>>>) -> Result<(), Refused> {
        if const { size_of::<P>() <= MOST_COPIED_BYTES } {
            return self.update_copy(literals);
        } else if literals.size_hint().0 > MOST_NOTED_LITERALS {
            return self.update_many(literals);
        }
        let mut literals = literals.map(Into::into);
        // Literals for different places, which no law reads, can be written one by one: none can be refused.
        let (mut noted, mut len, mut seen) = ([None; MOST_NOTED_LITERALS], 0, Bits::<u64, 16>::BLANK);
        while let Some(literal) = literals.next() {
            let place = P::place(literal.belief());
            let hash =
                if P::Places::ROOM <= 1024 { place } else { (place as u32).wrapping_mul(0x9e37_79b1) as usize >> 22 };
            let is_at_place = |it: &Literal<P::Belief>| P::place(it.belief()) == place;
            let is_again = seen.get(hash) && noted.iter().take(len).flatten().any(is_at_place);
            if is_again || len == MOST_NOTED_LITERALS || P::is_constrained(literal.belief()) {
                let all = noted.iter().take(len).flatten().copied().chain([literal]).chain(literals);
                return out_of_line(self, |mind| mind.update_copy(all));
            }
            seen.put(hash, true);
            noted[len % MOST_NOTED_LITERALS] = Some(literal);
            len += 1;
        }
        let noted = noted.iter().take(len).flatten().copied();
        let dirty = noted.fold(0, |dirty, literal| dirty | self.beliefs.add(literal));
        self.commit(dirty);
        Ok(())
    }

    #[inline]
    fn update_many(&mut self, literals: impl Iterator<Item: Into<Literal<P::Belief>>>) -> Result<(), Refused> {
        self.update_copy(literals)
    }

    /// The literals are read once.
    #[inline(always)]
    fn update_copy(&mut self, literals: impl Iterator<Item: Into<Literal<P::Belief>>>) -> Result<(), Refused> {
        let mut update = Update::of(self);
        for_each_inlined(
            literals,
            #[inline(always)]
            |literal| update.add(self, literal.into()),
        );
        update.settle(self)?;
        update.commit(self);
        Ok(())
    }

    #[inline(always)]
    pub fn adopt_literals(&mut self, mut literals: impl Iterator<Item = Literal<P::Belief>>) -> Result<(), Refused> {
        self.beliefs.stir(GOALS_CHANGED);
        let mut goal = Formula::<<P::Literals as Literals>::Short, P::Class>::empty();
        while let Some(literal) = literals.next() {
            if !goal.literals.insert(numbered::<P>(literal)) {
                return self.adopt_long(goal.literals, core::iter::once(literal).chain(literals));
            }
        }
        if goal.is_consistent() { self.goals.adopt(&goal, &self.beliefs) } else { Err(Refused::Inconsistent) }
    }

    /// Goes on with a goal that has outgrown its draft.
    #[cold]
    #[inline(never)]
    fn adopt_long(
        &mut self,
        draft: <P::Literals as Literals>::Short,
        rest: impl Iterator<Item = Literal<P::Belief>>,
    ) -> Result<(), Refused> {
        let (mut goal, mut fits, mut rest_is_believed) = (FormulaOf::<P>::empty(), true, true);
        draft.store(&mut goal.literals);
        for literal in rest {
            if !goal.literals.insert(numbered::<P>(literal)) {
                fits = false;
                rest_is_believed &= self.beliefs.believes(literal);
            }
        }
        match () {
            () if !goal.is_consistent() => Err(Refused::Inconsistent),
            () if fits => self.goals.adopt(&goal, &self.beliefs),
            () if rest_is_believed && is_believed(&goal, &self.beliefs) => Err(Refused::AlreadyBelieved),
            () => Err(Refused::GoalsFull),
        }
    }

    /// No goal entails more literals than a goal can have.
    pub fn drop_literals(&mut self, mut literals: impl Iterator<Item = Literal<P::Belief>>) {
        let mut conjunction = FormulaOf::<P>::empty();
        if literals.all(|literal| conjunction.literals.insert(numbered::<P>(literal))) {
            self.goals.drop_entailing(&conjunction);
            self.beliefs.stir(GOALS_CHANGED);
        }
    }
}

#[inline(always)]
fn numbered<P: Program>(literal: Literal<P::Belief>) -> AtomLiteral {
    AtomLiteral::new(literal.belief().number(), literal.is_positive())
}

/// rustc inlines from the leaves up, and gives up on an adaptor such as `flat_map` once a large `visit` is inside it.
/// Behind a `dyn`, `visit` goes in last, at places where rustc by then knows each literal's predicate.
#[inline(always)]
fn for_each_inlined<T>(items: impl Iterator<Item = T>, mut visit: impl FnMut(T)) {
    items.for_each(&mut visit as &mut dyn FnMut(T));
}
