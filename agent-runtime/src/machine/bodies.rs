//! Beginning a `do`, or the body of a `rule` or a method.

use super::lanes::Lanes;
use super::select::Selector;
use super::{Machine, Moved};
use crate::goals::GoalSlots;
use crate::mind::Rehearsal;
use crate::program::{BodyKind, InstanceOf, Program, Progress};
use crate::search::{Filtered, Unpacked, Visitor};
use crate::storage::{Blank, Plan, out_of_line};
use crate::transition::{Aside, Asked, RawTransition};
use crate::{Host, Outcome, Stop};

impl<P: Program> Machine<P> {
    /// Searches the `rule` instances that apply, and come after `after`.
    #[inline(always)]
    pub(super) fn find_rule(
        &self,
        after: Unpacked<P::Values>,
        visitor: &mut impl Visitor<InstanceOf<P>>,
    ) -> Option<Unpacked<P::Values>> {
        let (beliefs, goals) = (self.beliefs(), self.goals());
        if const { !P::HAS_UNADOPTED_SEARCH } {
            beliefs.find_rule(goals, after, self.enabled(after, visitor))
        } else if goals.adopted.held().is_empty() {
            beliefs.find_unadopted_rule(goals, after, self.enabled(after, visitor))
        } else {
            // This call is not inlined. Its result is rebuilt, or the other's would have to go through memory too.
            Some(Unpacked::of(beliefs.find_rule(goals, after, self.enabled(after, visitor))?.instance()))
        }
    }

    /// Passes on to `visitor` the instances that come after `after` and whose bodies go through.
    #[inline(always)]
    fn enabled(
        &self,
        after: Unpacked<P::Values>,
        visitor: &mut impl Visitor<InstanceOf<P>>,
    ) -> impl Visitor<Unpacked<P::Values>> {
        Filtered(
            #[inline(always)]
            move |found: &Unpacked<P::Values>| (const { !P::Selector::RESUMES } || after.precedes(found)),
            #[inline(always)]
            move |found: &Unpacked<P::Values>| self.goes_through(found.instance()),
            visitor,
        )
    }

    /// Whether a rule whose guard holds applies. To note an atom is a change.
    #[inline(always)]
    pub(super) fn goes_through(&self, instance: InstanceOf<P>) -> bool {
        match self.foresee(instance) {
            Rehearsal::Fits | Rehearsal::GoalsFull => true,
            Rehearsal::Pointless => P::has_triggers(instance.rule),
            Rehearsal::NotEnabled => false,
        }
    }

    /// Dribble's application of a goal rule, or GOAL's conditional action.
    #[inline(always)]
    pub(super) fn fire(&mut self, found: Unpacked<P::Values>, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        let (progress, instance) = (self.begin(found, host)?, found.instance());
        Ok(self.suspend(instance, progress).unwrap_or(RawTransition::Rule(instance, Aside(progress.reached()))))
    }

    /// Carries out a `do` as far as the host lets it, or makes any other body the plan.
    #[inline(always)]
    pub(super) fn begin(
        &mut self,
        found: Unpacked<P::Values>,
        host: &mut (impl Host<P::Action> + ?Sized),
    ) -> Result<Progress<P::Witness>, Stop> {
        if P::MOST_ADOPTIONS > self.goals().adopted.room() && self.overflows(found.instance()) {
            return Err(Stop::GoalsFull);
        }
        // Nothing refuses it from here on: every body fits an empty plan.
        self.mind.beliefs.note(found);
        let progress = P::carry_out(&mut self.mind, found, host);
        if let Progress::NotBegun = progress {
            Self::expand(found.instance(), &mut self.plan)?;
        }
        Ok(progress)
    }

    /// What the host did not finish of a `do` becomes the plan. Returns the transition that its failure makes.
    #[inline(always)]
    pub(super) fn suspend(
        &mut self,
        instance: InstanceOf<P>,
        progress: Progress<P::Witness>,
    ) -> Option<RawTransition<P>> {
        let Progress::Suspended { done, witness, outcome } = progress else { return None };
        out_of_line(self, move |machine| {
            // Every `do` fits an empty plan.
            _ = Self::expand(instance, &mut machine.plan).is_ok() && machine.plan.replace(done, &[]);
            machine.running = (outcome == Outcome::Running).then_some(witness);
            let failed = machine.plan.get(0).filter(|_| outcome == Outcome::Failed);
            failed.map(|step| machine.recover(step, Asked::Body(instance, progress.reached())))
        })
    }

    #[cold]
    #[inline]
    fn overflows(&self, instance: InstanceOf<P>) -> bool {
        self.foresee(instance) == Rehearsal::GoalsFull
    }

    /// What would come of a method's `do`.
    #[inline(always)]
    pub(super) fn rehearse(&self, method: InstanceOf<P>) -> Rehearsal {
        if self.beliefs().can_run(method) { self.foresee(method) } else { Rehearsal::NotEnabled }
    }

    #[inline]
    pub fn has_contested_step(&self, instance: InstanceOf<P>) -> bool {
        let mut steps = P::Plan::BLANK;
        self.lanes.is_any_running()
            && P::expand(instance, &mut steps)
            && (0..steps.len()).any(|depth| steps.get(depth).is_some_and(|step| self.is_contested(step)))
    }

    /// What would come of a body whose guard holds.
    #[inline(always)]
    fn foresee(&self, instance: InstanceOf<P>) -> Rehearsal {
        let kind = P::body_kind(instance.rule);
        if const { P::HAS_LANES } && kind != BodyKind::Plan && self.has_contested_step(instance) {
            return Rehearsal::NotEnabled;
        }
        if matches!(kind, BodyKind::Plan | BodyKind::Guarded) {
            return Rehearsal::Fits;
        }
        let mut steps = P::Plan::BLANK;
        match P::expand(instance, &mut steps) {
            true if kind == BodyKind::Adopting => self.mind.foresee_adoption(&steps),
            true => self.mind.rehearse(&steps),
            false => Rehearsal::NotEnabled,
        }
    }
}
