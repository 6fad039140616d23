//! Executing the first step of the plan, as the runtime's `machine::execute` does.

use super::effects::Trial;
use super::states::{State, ground_steps};
use super::step::{Case, Ends};
use super::{GroundStep, Planes, Signal, Sliceable, Slicer, Stop};
use crate::analyse::{ShapeKind, Steps};
use crate::model::RuleKind;
use crate::symbolic::{Bit, Leaf};

/// What would come of a `do`.
pub struct Rehearsal {
    pub applies: Bit,
    /// If it applies.
    pub overflows: Bit,
}

impl Rehearsal {
    pub const SMOOTH: Self = Self { applies: Bit::TRUE, overflows: Bit::FALSE };
}

/// The agents that asked the host for an action, by what came of it. Those that failed have ended.
struct Answered {
    done: Case,
    running: Case,
}

impl Case {
    fn popped(mut self) -> Self {
        self.control.plan.remove(0);
        self.control.release_reactions();
        self
    }

    fn without_plan(mut self) -> Self {
        self.control.plan.clear();
        self.control.release_reactions();
        self
    }
}

impl<'a> Slicer<'a> {
    pub(super) fn execute(&mut self, mut case: Case, ends: &mut Ends) -> Sliceable<()> {
        let (step, before) = (case.control.plan[0].clone(), case.state.clone());
        let fields = self.fields_of(&step);
        match &self.analysis.shapes[step.shape].kind {
            ShapeKind::Action(_) => {
                let attempt = self.attempt(&step, &before)?;
                let is_asked = self.circuit().or(before[Planes::RUNNING], attempt.succeeds);
                ends.stop(Stop::Blocked, self.split(&mut case, !is_asked));
                let answered = self.perform(case, attempt, 0, ends)?;
                ends.stop(Stop::Waiting, answered.running);
                ends.end(answered.done);
            }
            // No program with blocks is sliced.
            ShapeKind::Abstract(_) | ShapeKind::Let(_) | ShapeKind::Open(_) | ShapeKind::End(_) => {
                ends.stop(Stop::Blocked, case)
            }
            ShapeKind::Update(_) | ShapeKind::Drop(_) | ShapeKind::Activate(_) => {
                let attempt = self.attempt(&step, &before)?;
                ends.stop(Stop::Blocked, self.split(&mut case, !attempt.succeeds));
                ends.end(Case { state: attempt.after, ..case }.popped());
            }
            ShapeKind::Adopt(_) => {
                let overflows = self.adopt(&step, &mut case.state)?.overflows;
                ends.stop(Stop::GoalsFull, Case { state: before.clone(), ..self.split(&mut case, overflows) });
                ends.end(case.popped());
            }
            ShapeKind::If { condition, then, otherwise } => {
                let holds = self.cond(condition, &fields, &before)?;
                let taken = self.split(&mut case, holds);
                self.unfold(taken, then, None, ends)?;
                self.unfold(case, otherwise, None, ends)?;
            }
            ShapeKind::While { condition, body } => {
                let holds = self.cond(condition, &fields, &before)?;
                let taken = self.split(&mut case, holds);
                self.unfold(taken, body, Some(&step), ends)?;
                ends.end(case.popped());
            }
            ShapeKind::Wait(condition) => {
                let holds = self.cond(condition, &fields, &before)?;
                ends.stop(Stop::Blocked, self.split(&mut case, !holds));
                ends.end(case.popped());
            }
            ShapeKind::Fail => ends.end(case.without_plan()),
        }
        Ok(())
    }

    /// Replaces the first step by `steps` and `last`.
    fn unfold(
        &mut self,
        mut case: Case,
        steps: &'a Steps,
        last: Option<&GroundStep>,
        ends: &mut Ends,
    ) -> Sliceable<()> {
        let fields = self.fields_of(&case.control.plan[0]);
        let (fits, mut body) = (self.cond(&steps.fit, &fields, &case.state)?, ground_steps(&steps.values, &fields));
        body.extend(last.cloned());
        ends.stop(Stop::Blocked, self.split(&mut case, !fits));
        if self.replace(&mut case.control, 1, &body) {
            case.control.release_reactions();
            ends.end(case);
        } else {
            ends.stop(Stop::PlanFull, case);
        }
        Ok(())
    }

    /// Dribble's execution of a basic action. `round` counts the answers that the agent has had in this step.
    fn perform(&mut self, mut case: Case, attempt: Trial, round: usize, ends: &mut Ends) -> Sliceable<Answered> {
        ends.signal(Signal::Perform { round, action: case.control.plan[0].clone() }, case.when);
        let mut answer = |plane| if ends.has_answers { self.circuit().leaf(Leaf::Answer(plane)) } else { Bit::FALSE };
        let (is_running, has_failed) = (answer(2 * round), answer(2 * round + 1));
        let was_running = std::mem::replace(&mut case.state[Planes::RUNNING], Bit::FALSE);

        let mut running = self.split(&mut case, is_running);
        running.state[Planes::RUNNING] = Bit::TRUE;
        running.state[self.planes.witness.clone()].copy_from_slice(&attempt.witness);

        // The beliefs may have changed while the action ran.
        let is_stale = self.circuit().and(was_running, !attempt.succeeds);
        let fails = self.circuit().or(has_failed, is_stale);
        let failed = self.split(&mut case, fails);
        self.recover(failed, ends)?;

        case.state[self.planes.mind()].copy_from_slice(&attempt.after[self.planes.mind()]);
        Ok(Answered { done: case.popped(), running })
    }

    fn recover(&mut self, mut rest: Case, ends: &mut Ends) -> Sliceable<()> {
        if rest.when == Bit::FALSE {
            return Ok(());
        }
        for recovery in self.instances(RuleKind::Recover, &rest.control.plan, &rest.state)? {
            let mut control = rest.control.clone();
            if self.replace(&mut control, recovery.head, &recovery.body) {
                control.release_reactions();
                ends.end(Case { control, ..self.split(&mut rest, recovery.applies) });
            }
        }
        ends.end(rest.without_plan());
        Ok(())
    }

    /// Runs a plan that is the body of a `do`. What the host does not finish stays as the plan.
    pub(super) fn carry_out(&mut self, mut case: Case, ends: &mut Ends) -> Sliceable<()> {
        let mut round = 0;
        while let Some(step) = case.control.plan.first().filter(|_| case.when != Bit::FALSE).cloned() {
            if let ShapeKind::Action(_) = self.analysis.shapes[step.shape].kind {
                let attempt = self.attempt(&step, &case.state)?;
                let answered = self.perform(case, attempt, round, ends)?;
                ends.end(answered.running);
                (case, round) = (answered.done, round + 1);
            } else {
                self.do_step(&step, &mut case.state)?;
                case = case.popped();
            }
        }
        ends.end(case);
        Ok(())
    }

    /// One step of a `do`, without the host.
    fn do_step(&mut self, step: &GroundStep, state: &mut State) -> Sliceable<Rehearsal> {
        if let ShapeKind::Adopt(_) = self.analysis.shapes[step.shape].kind {
            return self.adopt(step, state);
        }
        let attempt = self.attempt(step, state)?;
        *state = attempt.after;
        Ok(Rehearsal { applies: attempt.succeeds, overflows: Bit::FALSE })
    }

    pub(super) fn rehearse(&mut self, steps: &[GroundStep], before: &[Bit]) -> Sliceable<Rehearsal> {
        let (mut state, mut all) = (before.to_vec(), Rehearsal::SMOOTH);
        for step in steps {
            let own = self.do_step(step, &mut state)?;
            all.applies = self.circuit().and(all.applies, own.applies);
            all.overflows = self.circuit().or(all.overflows, own.overflows);
        }
        if !steps.iter().any(|step| matches!(self.analysis.shapes[step.shape].kind, ShapeKind::Action(_))) {
            let circuit = &mut self.encoder.circuit;
            let changes = self.planes.mind().map(|plane| !circuit.iff(state[plane], before[plane]));
            let changes = changes.chain([all.overflows]).collect();
            let changes = circuit.any(changes);
            all.applies = circuit.and(all.applies, changes);
        }
        Ok(all)
    }
}
