//! What a plan's steps do to the mind.

use super::Mind;
use crate::Refused;
use crate::goals::{GoalSlots, StepGoal, is_believed};
use crate::program::{GOALS_CHANGED, Program, StepKind};
use crate::storage::{Plan, rarely};

/// What would come of a `do`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rehearsal {
    NotEnabled,
    /// It holds no action, and leaves beliefs and goals as they are.
    Pointless,
    GoalsFull,
    Fits,
}

impl<P: Program> Mind<P> {
    /// The values of the precondition's variables, if the action or update is enabled.
    #[inline(always)]
    pub fn enabled(&self, step: P::Step) -> Option<P::Witness> {
        let witness = self.beliefs.precondition(step)?;
        let fits = self.may_apply(step, witness)
            && (const { P::CONSTRAINED == 0 } || !P::needs_inference(step) || self.stays_consistent(step, witness));
        fits.then_some(witness)
    }

    /// The effects fit, and keep the laws as far as a guard can tell.
    #[inline(always)]
    pub fn may_apply(&self, step: P::Step, witness: P::Witness) -> bool {
        self.beliefs.effects_fit(step, witness) && self.beliefs.keeps_laws(step, witness)
    }

    #[inline]
    fn stays_consistent(&self, step: P::Step, witness: P::Witness) -> bool {
        let mut next = self.beliefs;
        next.write_effects(step, witness);
        self.settles(&mut next, P::dirties(step))
    }

    /// For effects that [`Self::may_apply`]. False, with nothing changed, if the result is inconsistent.
    #[inline(always)]
    pub fn apply_effects(&mut self, step: P::Step, witness: P::Witness) -> bool {
        if const { P::CONSTRAINED != 0 } && P::needs_inference(step) {
            return self.apply_with_inference(step, witness);
        }
        self.beliefs.write_effects(step, witness);
        self.commit(P::dirties(step));
        true
    }

    #[inline]
    pub fn apply_with_inference(&mut self, step: P::Step, witness: P::Witness) -> bool {
        let write = |beliefs: &mut P| {
            beliefs.write_effects(step, witness);
            P::dirties(step)
        };
        self.try_change(write).is_ok()
    }

    /// Executes an action or update without the host. False, with nothing changed, if it is not enabled.
    #[inline]
    pub fn try_effects(&mut self, step: P::Step) -> bool {
        let witness = self.beliefs.precondition(step);
        witness.is_some_and(|witness| self.may_apply(step, witness) && self.apply_effects(step, witness))
    }

    /// The step `adopt(f)`.
    #[inline]
    pub fn adopt_step(&mut self, step: P::Step) -> Result<(), Refused> {
        let mut goal = StepGoal::<P>::empty();
        if P::goal_to_adopt(step, &mut goal) {
            self.beliefs.stir(GOALS_CHANGED);
            self.goals.adopt(&goal, &self.beliefs)
        } else {
            Err(Refused::Inconsistent)
        }
    }

    /// The step `activate g`. False if there is no such goal.
    #[inline(always)]
    pub fn activate_step(&mut self, step: P::Step) -> bool {
        P::goal_to_activate(step).map(|goal| self.activate(goal)).is_some()
    }

    /// The step `drop(f)`.
    #[inline(always)]
    pub fn drop_step(&mut self, step: P::Step) {
        self.beliefs.drop_goals(step, &mut self.goals);
        self.beliefs.stir(GOALS_CHANGED);
    }

    /// An event's other effects and then its `adopt`s and `activate`s, all or nothing.
    #[inline(always)]
    pub fn change_then(
        &mut self,
        change: impl FnOnce(&mut Self) -> Result<(), Refused>,
        steps: &[P::Step],
    ) -> Result<(), Refused> {
        let is_adoption = |step: &&P::Step| P::step_kind(**step) == StepKind::Adopt;
        if steps.iter().any(|step| !is_adoption(&step) && P::goal_to_activate(*step).is_none()) {
            return Err(Refused::NotEnabled);
        }
        let whole = |mind: &mut Self| {
            change(mind)?;
            let overflows = steps.iter().any(|&step| mind.do_step(step) == Err(Refused::GoalsFull));
            if overflows { Err(Refused::GoalsFull) } else { Ok(()) }
        };
        if steps.iter().filter(is_adoption).count() <= self.goals.adopted.room() {
            return whole(self);
        }
        self.on_a_copy(whole)
    }

    #[cold]
    #[inline]
    #[expect(clippy::clone_on_copy, reason = "a copy takes all the room")]
    fn on_a_copy(&mut self, change: impl FnOnce(&mut Self) -> Result<(), Refused>) -> Result<(), Refused> {
        let mut copy = self.clone();
        change(&mut copy).map(|()| *self = copy)
    }

    /// One step of a `do`, without the host.
    #[inline]
    pub fn do_step(&mut self, step: P::Step) -> Result<(), Refused> {
        match P::step_kind(step) {
            StepKind::Adopt => return self.adopt_step(step),
            StepKind::Drop => self.drop_step(step),
            StepKind::Activate => return if self.activate_step(step) { Ok(()) } else { Err(Refused::NotEnabled) },
            _ if self.try_effects(step) => {}
            _ => return Err(Refused::NotEnabled),
        }
        Ok(())
    }

    /// Whether a step is enabled as the first of a `do`.
    pub fn is_enabled_in_do(&self, step: P::Step) -> bool {
        let mut goal = StepGoal::<P>::empty();
        match P::step_kind(step) {
            StepKind::Action | StepKind::Update => self.enabled(step).is_some(),
            StepKind::Adopt => P::goal_to_adopt(step, &mut goal) && !is_believed(&goal, &self.beliefs),
            StepKind::Activate => P::goal_to_activate(step).is_some(),
            kind => kind == StepKind::Drop,
        }
    }

    /// As [`Self::rehearse`], for a `do` that adopts and is known to be enabled. It takes a copy only if the goals
    /// nearly fill their slots, or it takes one to tell whether anything changes.
    #[inline(always)]
    pub fn foresee_adoption(&self, steps: &P::Plan) -> Rehearsal {
        let (mut adoptions, mut acts, mut adopts_anew) = (0, false, false);
        for step in (0..steps.len()).filter_map(|depth| steps.get(depth)) {
            match P::step_kind(step) {
                StepKind::Action => acts = true,
                StepKind::Drop => adopts_anew = false,
                StepKind::Adopt => {
                    let mut goal = StepGoal::<P>::empty();
                    adopts_anew |= !acts && P::goal_to_adopt(step, &mut goal) && !self.goals.holds(&goal);
                    adoptions += 1;
                }
                // An update could fulfil the new goal, and another undo that update.
                _ => adopts_anew &= steps.len() == 2,
            }
        }
        match () {
            () if (acts || adopts_anew) && adoptions <= self.goals.adopted.room() => Rehearsal::Fits,
            () if !adopts_anew && steps.len() == 1 => Rehearsal::Pointless,
            () => {
                rarely();
                self.rehearse(&{ *steps })
            }
        }
    }

    /// Tries the steps of a `do` on a copy.
    #[inline]
    #[expect(clippy::clone_on_copy, reason = "a copy takes all the room")]
    pub fn rehearse(&self, steps: &P::Plan) -> Rehearsal {
        if let Some(step) = steps.get(0).filter(|&step| steps.len() == 1 && P::step_kind(step) == StepKind::Action) {
            return if self.enabled(step).is_some() { Rehearsal::Fits } else { Rehearsal::NotEnabled };
        }
        let (mut copy, mut acts, mut overflows) = (self.clone(), false, false);
        for step in (0..steps.len()).filter_map(|depth| steps.get(depth)) {
            acts |= P::step_kind(step) == StepKind::Action;
            match copy.do_step(step) {
                Ok(()) => {}
                Err(Refused::GoalsFull) => overflows = true,
                Err(_) => return Rehearsal::NotEnabled,
            }
        }
        match () {
            () if overflows => Rehearsal::GoalsFull,
            () if !acts && copy == *self => Rehearsal::Pointless,
            () => Rehearsal::Fits,
        }
    }
}
