//! Executing the first step of the plan, as the runtime's `machine::execute` does.

use super::conditions::{Scope, value_in};
use super::numbers::Number;
use super::obstacle::Culprit;
use super::planes::{State, Stored};
use super::plans::{Case, Step};
use super::ports::answers;
use super::search::Solution;
use super::{Signal, Sliceable, Slicer};
use crate::analyse::{End, Let, Open, Operation, Rule, ShapeKind, Steps};
use crate::layout::Order;
use crate::model::{BlockKind, Run};
use crate::symbolic::{Bit, Leaf};
use dribble_agent_runtime::Stop;

/// What would come of a `do`.
pub struct Rehearsal {
    pub applies: Bit,
    /// If it applies.
    pub overflows: Bit,
}

/// What would come of an action.
struct Attempt {
    /// Its precondition holds, unless it is running, and its effects fit and keep the laws.
    succeeds: Bit,
    after: State,
    /// The state in which it is running.
    meanwhile: State,
}

/// The agents that asked the host for an action, by what came of it. Those that failed have ended.
struct Answered {
    done: Case,
    running: Case,
}

impl<'a> Slicer<'a> {
    pub(super) fn execute(&mut self, mut case: Case) -> Sliceable<()> {
        if case.when == Bit::FALSE {
            return Ok(());
        }
        let step = case.plan[0].clone();
        let fields = self.fields_of(&step);
        match self.kind_of(step.shape) {
            ShapeKind::Action(_) => {
                let (was_running, is_contested) = (case.state[self.own_planes().running], self.is_contested(&step));
                let waits = self.circuit().and(!was_running, is_contested);
                let waiting = self.split(&mut case, waits);
                self.stop(Stop::Waiting, waiting);
                let attempt = self.attempt(&step, &case.state)?;
                let is_asked = self.circuit().or(was_running, attempt.succeeds);
                self.require(&mut case, is_asked)?;
                let answered = self.perform(case, attempt, 0)?;
                self.stop(Stop::Waiting, answered.running);
                self.end(answered.done);
            }
            ShapeKind::Abstract(_) | ShapeKind::Activate(_) => self.require(&mut case, Bit::FALSE)?,
            kind @ (ShapeKind::Update(_) | ShapeKind::Drop(_) | ShapeKind::Adopt(_)) => {
                let mut state = case.state.clone();
                let Rehearsal { applies, overflows } = self.do_step(&step, &mut state)?;
                self.require(&mut case, if let ShapeKind::Adopt(_) = kind { Bit::TRUE } else { applies })?;
                let full = self.split(&mut case, overflows);
                self.stop(Stop::GoalsFull, full);
                self.end(Case { state, ..case }.popped());
            }
            ShapeKind::If { condition, then, otherwise } => {
                let holds = self.holds(condition, &fields, &case.state)?;
                let taken = self.split(&mut case, holds);
                self.unfold(taken, then, &fields, false)?;
                self.unfold(case, otherwise, &fields, false)?;
            }
            ShapeKind::While { condition, body } => {
                let holds = self.holds(condition, &fields, &case.state)?;
                let taken = self.split(&mut case, holds);
                self.unfold(taken, body, &fields, true)?;
                self.end(case.popped());
            }
            ShapeKind::Let(binding) => self.execute_let(case, binding, &fields)?,
            ShapeKind::Wait(condition) => {
                let holds = self.holds(condition, &fields, &case.state)?;
                let blocked = self.split(&mut case, !holds);
                self.stop(Stop::Blocked, blocked);
                self.end(case.popped());
            }
            ShapeKind::Open(open) => self.open(case, open, &fields)?,
            ShapeKind::End(End { kind, .. }) => {
                let sleeping =
                    self.split(&mut case, if *kind == BlockKind::Sleep { step.count[0] } else { Bit::FALSE });
                self.stop(Stop::Waiting, sleeping);
                self.end(case.popped());
            }
            ShapeKind::Fail => self.fail(case, 0)?,
        }
        Ok(())
    }

    fn execute_let(&mut self, mut case: Case, binding: &'a Let, fields: &Scope) -> Sliceable<()> {
        let Let { choice, then, otherwise, repeats } = binding;
        let mut found = self.solutions(&choice.variables, &choice.applies, fields, &case.state, Order::Ascending)?;
        if let Some(preference) = &choice.preference {
            self.keep_best(&mut found, preference, &case.state)?;
        }
        if let Some(Solution { scope, when }) = self.first(&choice.variables, &found)? {
            let taken = self.split(&mut case, when);
            self.unfold(taken, then, &scope, *repeats)?;
        }
        self.unfold(case, otherwise, fields, false)
    }

    /// Puts `steps` in the place of the first step or, if that `stays`, before it.
    fn unfold(&mut self, mut case: Case, steps: &'a Steps, scope: &Scope, stays: bool) -> Sliceable<()> {
        let (fits, body) = (self.holds(&steps.fit, scope, &case.state)?, self.steps(&steps.values, scope)?);
        self.require(&mut case, fits)?;
        match self.replace(&mut case, usize::from(!stays), body) {
            true => self.end(case.released()),
            false => self.stop(Stop::PlanFull, case),
        }
        Ok(())
    }

    fn open(&mut self, mut case: Case, open: &'a Open, fields: &Scope) -> Sliceable<()> {
        let (fits, mut body) =
            (self.holds(&open.steps.fit, fields, &case.state)?, self.steps(&open.steps.values, fields)?);
        self.require(&mut case, fits)?;
        if let Some((ticks, end)) = open.ticks.as_ref().zip(body.last_mut()) {
            let ticks = self.term(ticks, fields)?.narrowed(Run { low: 0, high: u32::MAX.into() });
            end.count = vec![self.circuit().is_less(&Number::constant(0), &ticks)];
            end.count.extend(self.deadline(&ticks, self.deadline_width()));
        }
        match self.has_room(&case, 1, open.room) && self.replace(&mut case, 1, body) {
            true => self.end(case.released()),
            false => self.stop(Stop::PlanFull, case),
        }
        Ok(())
    }

    fn attempt(&mut self, step: &Step, state: &[Bit]) -> Sliceable<Attempt> {
        let &ShapeKind::Action(action) = self.kind_of(step.shape) else {
            return Ok(Attempt { succeeds: Bit::FALSE, after: state.to_vec(), meanwhile: state.to_vec() });
        };
        let fields = self.fields_of(step);
        self.blaming(Culprit::Action(action), |it| it.attempt_action(&it.analysis.actions[action], fields, state))
    }

    /// A running action keeps the witness that it began with.
    fn attempt_action(&mut self, action: &'a Operation, fields: Scope, state: &[Bit]) -> Sliceable<Attempt> {
        let witnesses = self.solutions(&action.locals, &action.precondition, &fields, state, Order::Ascending)?;
        let first = self.first(&action.locals, &witnesses)?;
        let Solution { mut scope, when } = first.unwrap_or(Solution { scope: fields, when: Bit::FALSE });
        let (running, domains) =
            (self.own_planes().running, self.analysis.vocabulary.variables.domains(&action.locals));
        let (stored, mut meanwhile) = (Stored::packed(self.own_planes().witness.start, &domains), state.to_vec());
        for ((&local, domain), stored) in action.locals.iter().zip(&domains).zip(&stored) {
            let held = stored.read(state, domain.hull())?;
            let found = if witnesses.is_empty() { held.clone() } else { value_in(&scope, local) };
            let value = self.circuit().choose_number(state[running], &held, &found);
            self.store(&value, stored, &mut meanwhile);
            scope.insert(local, value);
        }
        meanwhile[running] = Bit::TRUE;
        let (may_begin, mut update) =
            (self.circuit().or(state[running], when), self.update(&action.effects, &scope, state)?);
        update.after[running] = Bit::FALSE;
        let succeeds = self.circuit().all(vec![may_begin, update.fits, update.keeps_laws]);
        Ok(Attempt { succeeds, after: update.after, meanwhile })
    }

    /// Dribble's execution of a basic action. `round` counts the answers that the agent has had in this step.
    fn perform(&mut self, mut case: Case, attempt: Attempt, round: usize) -> Sliceable<Answered> {
        self.call(&case.plan[0], case.when, |call| Signal::Perform { round, call })?;
        let [is_running, has_failed] = answers(round)
            .map(|plane| if self.is_smooth { Bit::FALSE } else { self.circuit().leaf(Leaf::Input(plane)) });
        let was_running = std::mem::replace(&mut case.state[self.own_planes().running], Bit::FALSE);
        let running = Case { state: attempt.meanwhile, ..self.split(&mut case, is_running) };

        // The beliefs may have changed while the action ran.
        let is_stale = self.circuit().and(was_running, !attempt.succeeds);
        let fails = self.circuit().or(has_failed, is_stale);
        let failed = self.split(&mut case, fails);
        self.recover(failed)?;
        Ok(Answered { done: Case { state: attempt.after, ..case }.popped(), running })
    }

    /// Runs a plan that is the body of a `do`. What the host does not finish stays as the plan.
    pub(super) fn carry_out(&mut self, mut case: Case) -> Sliceable<()> {
        let mut round = 0;
        while let Some(step) = case.plan.first().filter(|_| case.when != Bit::FALSE).cloned() {
            if let ShapeKind::Action(_) = self.kind_of(step.shape) {
                let attempt = self.attempt(&step, &case.state)?;
                let answered = self.perform(case, attempt, round)?;
                self.end(answered.running);
                (case, round) = (answered.done, round + 1);
            } else {
                self.do_step(&step, &mut case.state)?;
                case = case.popped();
            }
        }
        self.end(case);
        Ok(())
    }

    /// One step of a `do`, without the host.
    pub(super) fn do_step(&mut self, step: &Step, state: &mut State) -> Sliceable<Rehearsal> {
        let applies = match self.kind_of(step.shape) {
            ShapeKind::Adopt(_) => return self.adopt(step, state),
            ShapeKind::Drop(_) => self.drop_goals(step, state).map(|()| Bit::TRUE)?,
            ShapeKind::Update(effects) => {
                let update = self.update(effects, &self.fields_of(step), state)?;
                *state = update.after;
                self.circuit().and(update.fits, update.keeps_laws)
            }
            _ => {
                let attempt = self.attempt(step, state)?;
                *state = attempt.after;
                attempt.succeeds
            }
        };
        Ok(Rehearsal { applies, overflows: Bit::FALSE })
    }

    /// A `do` without an action has to change something, and to note an atom is a change.
    pub(super) fn rehearse(&mut self, rule: &Rule, steps: &[Step], before: &[Bit]) -> Sliceable<Rehearsal> {
        let (mut state, mut all) = (before.to_vec(), Rehearsal { applies: Bit::TRUE, overflows: Bit::FALSE });
        for step in steps {
            let own = self.do_step(step, &mut state)?;
            all.applies = self.circuit().and(all.applies, own.applies);
            all.overflows = self.circuit().or(all.overflows, own.overflows);
        }
        if rule.triggers.is_empty()
            && !steps.iter().any(|step| matches!(self.kind_of(step.shape), ShapeKind::Action(_)))
        {
            let changes = self.minds_differ(before, &state);
            let changes = self.circuit().or(changes, all.overflows);
            all.applies = self.circuit().and(all.applies, changes);
        }
        Ok(all)
    }
}
