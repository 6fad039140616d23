//! Failures, and what catches them, as in the runtime's `machine::blocks`.

use super::plans::{Case, Step};
use super::{Signal, Sliceable, Slicer};
use crate::analyse::{End, ShapeKind};
use crate::model::{BlockKind, RuleKind};
use crate::symbolic::Bit;
use dribble_agent_runtime::Stop;

impl<'a> Slicer<'a> {
    fn as_end(&self, step: &Step) -> Option<&'a End> {
        if let ShapeKind::End(end) = self.kind_of(step.shape) { Some(end) } else { None }
    }

    /// Tells the host to give up the first step, where it is running.
    pub(super) fn cancel(&mut self, case: &mut Case) -> Sliceable<()> {
        let was_running = std::mem::replace(&mut case.state[self.own_planes().running], Bit::FALSE);
        let when = self.circuit().and(case.when, was_running);
        case.plan.first().map_or(Ok(()), |first| self.call(first, when, Signal::Cancel))
    }

    /// `failed within` and `failed provided`, the outermost block first.
    pub(super) fn enforce_guards(&mut self, rest: &mut Case) -> Sliceable<()> {
        let is_end = |step: &&Step| self.as_end(step).is_some_and(|end| end.kind != BlockKind::Sleep);
        for depth in (rest.plan.iter().take_while(is_end).count()..rest.in_view()).rev() {
            let step = &rest.plan[depth];
            let holds = match self.as_end(step) {
                Some(End { kind: BlockKind::Within, .. }) => step.count[0],
                Some(End { holds, .. }) => self.holds(holds, &self.fields_of(step), &rest.state)?,
                None => continue,
            };
            let mut broken = self.split(rest, !holds);
            self.cancel(&mut broken)?;
            self.fail(broken, depth + 1)?;
        }
        Ok(())
    }

    /// Takes out the agents whose first step cannot be executed: it fails inside an attempt, and else blocks.
    pub(super) fn require(&mut self, case: &mut Case, can_execute: Bit) -> Sliceable<()> {
        let stuck = self.split(case, !can_execute);
        let ends_attempt =
            |step| self.as_end(step).is_some_and(|end| matches!(end.kind, BlockKind::Try | BlockKind::Retry));
        if stuck.plan[..stuck.in_view()].iter().any(ends_attempt) {
            return self.fail(stuck, 0);
        }
        self.stop(Stop::Blocked, stuck);
        Ok(())
    }

    /// The host has failed at the first step.
    pub(super) fn recover(&mut self, mut rest: Case) -> Sliceable<()> {
        for (number, rule) in self.rules(RuleKind::Recover) {
            if self.instances(number, &rest)?.first.is_some()
                && self.has_room(&rest, rule.head.len(), rule.body.len())
                && let Some((mut case, scope)) = self.applying(number, &mut rest)?
            {
                let body = self.steps(&rule.body, &scope)?;
                self.replace(&mut case, rule.head.len(), body);
                self.end(case.released());
            }
        }
        self.fail(rest, 0)
    }

    /// A failure, which the first end in view at `depth` or later may catch.
    pub(super) fn fail(&mut self, mut rest: Case, depth: usize) -> Sliceable<()> {
        for depth in depth..rest.in_view() {
            let Some(end) = self.as_end(&rest.plan[depth]).filter(|_| rest.when != Bit::FALSE) else { continue };
            let fields = self.fields_of(&rest.plan[depth]);
            let catches = self.holds(&end.catches, &fields, &rest.state)?;
            if catches != Bit::FALSE && self.has_room(&rest, depth + 1, end.sequel.values.len()) {
                let (mut caught, sequel) = (self.split(&mut rest, catches), self.steps(&end.sequel.values, &fields)?);
                self.replace(&mut caught, depth + 1, sequel);
                self.end(caught.released());
            }
        }
        self.end(Case { plan: Vec::new(), drops_all: true, ..rest }.released());
        Ok(())
    }
}
