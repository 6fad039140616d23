//! What each transition does.

use dribble_agent_compiler::model::{End, Methods, RuleKind, Select, StepKind};

use super::Interpreter;
use super::ground::Reading;
use super::moves::{Instance, Transition, Turn};
use super::plan::PlanStep;
use super::typed::{Entry, Goal, GoalMove, Owner, Progress};
use crate::subject::{Answer, ScriptedHost};

/// Of those that the lanes give, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stop {
    Done,
    Idle,
    Blocked,
    Waiting,
    GoalsFull,
    PlanFull,
}

impl Interpreter {
    /// Makes one of [`Self::turns`], as `step` does.
    pub fn take_turn(&mut self, turn: &Turn, host: &mut ScriptedHost) -> Result<Transition, Stop> {
        let made = self.take(&turn.choice, host)?;
        if turn.candidate.is_some() && self.program().options.select == Select::Fair {
            self.last_taken.clone_from(&turn.candidate);
        }
        Ok(made)
    }

    /// Makes one of [`Self::moves`], as `apply` does. The host's answers may turn it into another.
    pub fn take(&mut self, choice: &Transition, host: &mut ScriptedHost) -> Result<Transition, Stop> {
        if let Transition::Rule(instance) = choice
            && let rule = instance.item(self.context())
            && rule.kind == RuleKind::React
            && rule.body.atomic
        {
            return self.react_at_once(instance).map(|()| choice.clone());
        }
        let mut next = self.clone();
        let interrupts = !matches!(choice, Transition::Execute(_));
        if interrupts {
            next.running = None;
        }
        let made = match choice {
            Transition::Rule(instance) => next.apply_rule(instance, host),
            Transition::Execute(step) => next.execute(step, host),
            Transition::Failed(_) => {
                next.fail(self.broken_block().map_or(0, |place| place + 1));
                Ok(None)
            }
            Transition::Goal(goal, step) => next.move_goal(goal, step, host),
        };
        if made == Err(Stop::Waiting) {
            self.running = next.running.clone();
        }
        let made = made?;
        if next.plan.len() > next.plan_capacity {
            return Err(Stop::PlanFull);
        }
        if interrupts {
            self.cancel(host);
        }
        next.settle();
        *self = next;
        Ok(made.unwrap_or_else(|| choice.clone()))
    }

    fn react_at_once(&mut self, instance: &Instance) -> Result<(), Stop> {
        let steps = instance.body(self.context()).expect("the instance applies");
        let mut states = self.noting(instance).doing_all(&steps).expect("the `do` is enabled");
        if !states.iter().all(|state| state.mind.fits()) {
            return Err(Stop::GoalsFull);
        }
        *self = states.pop().expect("a `do` has a step");
        Ok(())
    }

    pub(super) fn cancel(&mut self, host: &mut ScriptedHost) {
        if self.running.take().is_some() {
            host.cancel(self.context().step_text(&self.plan[0]));
        }
    }

    /// Ends the reactions that are no longer pending, and finishes the entry of a plan that has become empty.
    fn settle(&mut self) {
        self.pending.retain(|_, before| self.plan.len() > *before);
        if self.plan.is_empty()
            && let Some(owner) = self.owner.take()
        {
            self.progress(&owner.goal).entries.insert(owner.subgoal, Entry::Finished);
        }
    }

    fn progress(&mut self, goal: &Goal) -> &mut Progress {
        self.goals.get_mut(goal).expect("the goal is active")
    }

    pub(super) fn drop_plan(&mut self) {
        self.plan.clear();
        self.pending.clear();
        if let Some(owner) = self.owner.take() {
            self.progress(&owner.goal).entries.remove(&owner.subgoal);
        }
    }

    pub(super) fn owns_plan(&self, goal: &Goal) -> bool {
        self.owner.as_ref().is_some_and(|owner| owner.goal == *goal)
    }

    pub(super) fn drop_goal(&mut self, goal: &Goal) {
        if self.owns_plan(goal) {
            self.drop_plan();
        }
        self.goals.remove(goal);
    }

    /// Puts the rule's body in place of its head. Like the functions below, it gives the transition
    /// that was made instead, if the host reported a failure.
    fn apply_rule(&mut self, instance: &Instance, host: &mut ScriptedHost) -> Result<Option<Transition>, Stop> {
        let rule = instance.item(self.context());
        *self = self.noting(instance);
        if rule.kind == RuleKind::React {
            self.pending.insert(instance.rule, self.plan.len());
        }
        self.plan.splice(..rule.head.len(), instance.body(self.context()).expect("the instance applies"));
        if rule.body.atomic { self.execute_all(host) } else { Ok(None) }
    }

    /// Runs a `do`, whose steps stand in the plan, until the host answers other than `Done`.
    fn execute_all(&mut self, host: &mut ScriptedHost) -> Result<Option<Transition>, Stop> {
        if !self.doing_all(&self.plan).expect("the `do` is enabled").iter().all(|state| state.mind.fits()) {
            return Err(Stop::GoalsFull);
        }
        while let Some(step) = self.plan.first().cloned() {
            match self.execute(&step, host) {
                Ok(None) => {}
                Err(Stop::Waiting) => break,
                failure => return failure,
            }
        }
        Ok(None)
    }

    fn execute(&mut self, step: &PlanStep, host: &mut ScriptedHost) -> Result<Option<Transition>, Stop> {
        let context = self.context();
        match step.kind {
            StepKind::Action(id, terms) => {
                let (action, arguments) = (&context.program.actions[*id], step.bindings.evaluate_all(terms));
                let witnesses = self.running.take().or_else(|| self.mind.witnesses(action, &arguments));
                let witnesses = witnesses.expect("the action is running or enabled");
                let after = match host.perform(context.step_text(step)) {
                    Answer::Done => self.mind.finishing(action, &arguments, &witnesses),
                    Answer::Failed => None,
                    Answer::Running => {
                        self.running = Some(witnesses);
                        return Err(Stop::Waiting);
                    }
                };
                let Some(after) = after else { return Ok(Some(self.recover(step, host))) };
                self.mind = after;
                self.plan.remove(0);
            }
            StepKind::Fail => self.fail(0),
            StepKind::Block(block) if matches!(block.end(), End::Try { otherwise } if self.plan.len() - 1 + otherwise.len() > self.plan_capacity) =>
            {
                return Err(Stop::PlanFull);
            }
            _ => {
                let execution = self.execution(step).expect("the step can be executed");
                if !execution.state.mind.fits() {
                    return Err(Stop::GoalsFull);
                }
                *self = execution.state;
                self.plan.splice(..1, execution.steps);
            }
        }
        Ok(None)
    }

    fn recover(&mut self, failed: &PlanStep, host: &mut ScriptedHost) -> Transition {
        let instances: Vec<_> = self.instances(RuleKind::Recover).collect();
        let recovery = instances.into_iter().find_map(|instance| self.take(&Transition::Rule(instance), host).ok());
        recovery.unwrap_or_else(|| {
            self.fail(0);
            Transition::Failed(failed.clone())
        })
    }

    fn move_goal(&mut self, goal: &Goal, step: &GoalMove, host: &mut ScriptedHost) -> Result<Option<Transition>, Stop> {
        let context = self.context();
        let keeps_tried = context.program.options.methods != Methods::Any;
        let progress = self.progress(goal);
        match step {
            GoalMove::Run(instance) => {
                let subgoal = context.method_of(goal, instance).subgoal;
                progress.entries.insert(subgoal, Entry::Started);
                self.owner = Some(Owner { goal: goal.clone(), subgoal });
                return self.apply_rule(instance, host);
            }
            GoalMove::Failed(instance) => {
                progress.entries.remove(&context.method_of(goal, instance).subgoal);
            }
            GoalMove::Finish(subgoal) => {
                progress.entries.remove(subgoal);
                // M2.
                if keeps_tried && goal.trigger(context).is_some() {
                    let methods = context.methods_for(goal);
                    let alike = methods.iter().filter(|method| method.subgoal == *subgoal);
                    progress.tried.extend(alike.map(|method| method.identity.clone()));
                }
            }
            GoalMove::Skip(identity) => {
                progress.tried.insert(identity.clone());
            }
            GoalMove::Method(instance) => {
                let method = context.method_of(goal, instance);
                progress.entries.insert(method.subgoal, Entry::Waiting(instance.clone()));
                progress.tried.extend(keeps_tried.then_some(method.identity));
            }
            GoalMove::Reset => progress.tried.clear(),
            GoalMove::Performed | GoalMove::Achieved | GoalMove::Abandoned => self.drop_goal(goal),
        }
        Ok(None)
    }
}
