//! The runtime's `Machine::step`, for one plan and all beliefs at once.

use super::execute::Rehearsal;
use super::states::{State, ground_steps};
use super::{Candidate, Control, GroundStep, Planes, Signal, Sliceable, Slicer, Stop};
use crate::analyse::{BodyKind, ShapeKind};
use crate::logic::cond::Cond;
use crate::model::{RuleKind, Select};
use crate::symbolic::{Bindings, Bit};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// The agents for which `when` holds, and the state that they are in by now.
#[derive(Clone)]
pub struct Case {
    pub when: Bit,
    pub state: State,
    pub control: Control,
}

/// All that can come of one step with a given plan. Exactly one of the cases holds.
pub struct Ends {
    /// Whether the host may answer other than `Done`.
    pub has_answers: bool,
    pub cases: Vec<Case>,
    pub signals: Vec<(Signal, Bit)>,
}

impl Ends {
    pub fn end(&mut self, case: Case) {
        self.cases.extend((case.when != Bit::FALSE).then_some(case));
    }

    pub fn signal(&mut self, signal: Signal, when: Bit) {
        self.signals.extend((when != Bit::FALSE).then_some((signal, when)));
    }

    pub fn stop(&mut self, stop: Stop, case: Case) {
        self.signal(Signal::Stopped(stop), case.when);
        self.end(case);
    }
}

/// An instance of a rule that may apply.
pub struct Instance {
    candidate: Candidate,
    pub applies: Bit,
    pub head: usize,
    pub body: Vec<GroundStep>,
}

/// By the rule, the steps that its head matches, and the wires of the beliefs and goals.
pub type InstanceCache = BTreeMap<(usize, Vec<GroundStep>, Vec<Bit>), Vec<Rc<Instance>>>;

impl Control {
    /// The runtime's `plan_changed`.
    pub(super) fn release_reactions(&mut self) {
        let len = self.plan.len();
        self.pending.iter_mut().for_each(|before| *before = before.filter(|&before| before < len));
    }
}

impl Slicer<'_> {
    /// Takes the agents for which `wire` holds out of `case`.
    pub(super) fn split(&mut self, case: &mut Case, wire: Bit) -> Case {
        let part = Case { when: self.circuit().and(case.when, wire), ..case.clone() };
        case.when = self.circuit().and(case.when, !wire);
        part
    }

    /// False, with nothing changed, if the result does not fit.
    pub(super) fn replace(&self, control: &mut Control, head: usize, body: &[GroundStep]) -> bool {
        let fits = control.plan.len() - head + body.len() <= self.analysis.plan_capacity;
        if fits {
            control.plan.splice(..head, body.iter().cloned());
        }
        fits
    }

    /// In the order in which they are tried.
    pub(super) fn instances(
        &mut self,
        kind: RuleKind,
        plan: &[GroundStep],
        state: &[Bit],
    ) -> Sliceable<Vec<Rc<Instance>>> {
        let mut all = Vec::new();
        for (number, rule) in self.analysis.rules.iter().enumerate() {
            let Some(head) = plan.get(..rule.head.len()).filter(|_| rule.kind == kind) else { continue };
            if rule.applies == Cond::FALSE || rule.head.iter().zip(head).any(|(it, step)| it.shape != step.shape) {
                continue;
            }
            let key = (number, head.to_vec(), state[self.planes.mind()].to_vec());
            if !self.instances.contains_key(&key) {
                let instances = self.instances_of(number, head, state)?;
                self.instances.insert(key.clone(), instances);
            }
            all.extend(self.instances[&key].iter().cloned());
        }
        self.circuit().spend(all.len())?;
        Ok(all)
    }

    fn instances_of(&mut self, number: usize, head: &[GroundStep], state: &[Bit]) -> Sliceable<Vec<Rc<Instance>>> {
        let (rule, mut instances) = (&self.analysis.rules[number], Vec::new());
        let mut matched = Bindings::default();
        rule.head.iter().zip(head).for_each(|(pattern, step)| matched.known.extend(&pattern.fields, &step.fields));
        for values in self.tuples(&rule.variables)? {
            let mut bindings = matched.clone();
            bindings.known.extend(&rule.variables, &values);
            let applies = self.cond(&rule.applies, &bindings, state)?;
            if applies != Bit::FALSE {
                let candidate = Candidate { rule: number, offsets: self.offsets(&rule.variables, &values) };
                instances.push(Rc::new(Instance {
                    candidate,
                    applies,
                    head: head.len(),
                    body: ground_steps(&rule.body, &bindings),
                }));
            }
        }
        Ok(instances)
    }

    pub(super) fn fair_candidates(&mut self) -> Sliceable<Vec<Candidate>> {
        if self.program.options.select != Select::Fair {
            return Ok(Vec::new());
        }
        let state = self.inputs();
        Ok(self.instances(RuleKind::Goal, &[], &state)?.iter().map(|it| it.candidate.clone()).collect())
    }

    /// The state of the agents with this plan. Only an action can be running, and only if the host has answers.
    pub(super) fn state_at(&mut self, control: &Control, has_answers: bool) -> State {
        let mut state = self.inputs();
        let is_action = |step: &GroundStep| matches!(self.analysis.shapes[step.shape].kind, ShapeKind::Action(_));
        if !(has_answers && control.plan.first().is_some_and(is_action)) {
            state[Planes::RUNNING] = Bit::FALSE;
        }
        state
    }

    pub(super) fn step(&mut self, control: &Control, has_answers: bool) -> Sliceable<Ends> {
        let mut ends = Ends { has_answers, cases: Vec::new(), signals: Vec::new() };
        let mut rest = Case { when: Bit::TRUE, state: self.state_at(control, has_answers), control: control.clone() };
        let limit = control.pending.iter().position(Option::is_some).unwrap_or(usize::MAX);
        for reaction in self.instances(RuleKind::React, &[], &rest.state)? {
            if reaction.candidate.rule < limit {
                self.circuit().fuel.scan(control.pending.len())?;
                self.interrupt(&mut rest, &reaction, &mut ends, |after| {
                    after.pending[reaction.candidate.rule] = Some(control.plan.len());
                });
            }
        }
        if control.plan.is_empty() {
            self.pick(rest, &mut ends)?;
        } else {
            for revision in self.instances(RuleKind::Revise, &control.plan, &rest.state)? {
                self.interrupt(&mut rest, &revision, &mut ends, Control::release_reactions);
            }
            self.execute(rest, &mut ends)?;
        }
        Ok(ends)
    }

    /// A reaction, or Dribble's application of a practical reasoning rule.
    fn interrupt(&mut self, rest: &mut Case, instance: &Instance, ends: &mut Ends, then: impl FnOnce(&mut Control)) {
        let mut case = self.split(rest, instance.applies);
        if !self.replace(&mut case.control, instance.head, &instance.body) {
            return ends.stop(Stop::PlanFull, case);
        }
        let was_running = std::mem::replace(&mut case.state[Planes::RUNNING], Bit::FALSE);
        if let Some(first) = rest.control.plan.first() {
            ends.signal(Signal::Cancel(first.clone()), self.circuit().and(case.when, was_running));
        }
        then(&mut case.control);
        ends.end(case);
    }

    /// Dribble's application of a goal rule, or GOAL's conditional action.
    fn pick(&mut self, mut rest: Case, ends: &mut Ends) -> Sliceable<()> {
        let instances = self.instances(RuleKind::Goal, &[], &rest.state)?;
        let rules = &self.analysis.rules;
        let body_kind = |instance: &Instance| rules[instance.candidate.rule].body_kind;
        let (mut can_move, mut overflows) = (Vec::new(), Vec::new());
        for instance in &instances {
            let rehearsal = match body_kind(instance) {
                BodyKind::Adopting | BodyKind::Rehearsed => self.rehearse(&instance.body, &rest.state)?,
                BodyKind::Plan | BodyKind::Guarded => Rehearsal::SMOOTH,
            };
            can_move.push(self.circuit().and(instance.applies, rehearsal.applies));
            overflows.push(rehearsal.overflows);
        }
        for (place, is_taken) in self.turns(&can_move, &rest.state)?.into_iter().enumerate() {
            let (instance, mut case) = (&instances[place], self.split(&mut rest, is_taken));
            ends.stop(Stop::GoalsFull, self.split(&mut case, overflows[place]));
            if !self.replace(&mut case.control, 0, &instance.body) {
                ends.stop(Stop::PlanFull, case);
                continue;
            }
            for (bit, plane) in self.planes.position.clone().enumerate() {
                case.state[plane] = Bit::constant((place + 1) >> bit & 1 == 1);
            }
            if body_kind(instance) == BodyKind::Plan { ends.end(case) } else { self.carry_out(case, ends)? }
        }
        let has_goal = self.encoder.circuit.any(rest.state[self.planes.goals.clone()].to_vec());
        ends.stop(Stop::Idle, self.split(&mut rest, has_goal));
        ends.stop(Stop::Done, rest);
        Ok(())
    }

    /// Wires for the candidates, of which the first that is true is taken.
    fn turns(&mut self, can_move: &[Bit], state: &[Bit]) -> Sliceable<Vec<Bit>> {
        if self.program.options.select != Select::Fair {
            return Ok(can_move.to_vec());
        }
        self.circuit().spend(can_move.len() * can_move.len())?;
        let (circuit, position) = (&mut self.encoder.circuit, &state[self.planes.position.clone()]);
        let mut ahead = Vec::new();
        for (place, &can) in can_move.iter().enumerate() {
            let is_ahead = circuit.is_among(position, &BTreeSet::from_iter(0..=place), can_move.len() + 1);
            ahead.push(circuit.and(can, is_ahead));
        }
        let wraps = !circuit.any(ahead.clone());
        let turn = |(&ahead, &can)| {
            let after_wrapping = circuit.and(wraps, can);
            circuit.or(ahead, after_wrapping)
        };
        Ok(ahead.iter().zip(can_move).map(turn).collect())
    }
}
