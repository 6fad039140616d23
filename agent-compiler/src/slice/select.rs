//! How an agent with no plan picks among its candidates: `select(first | fair | random)`.

use super::conditions::{Scope, value_in};
use super::numbers::{Number, constant_bits};
use super::obstacle::{Culprit, MOST_CANDIDATES};
use super::planes::Stored;
use super::plans::{Case, Step};
use super::ports::PICK;
use super::search::Solution;
use super::{Cause, Signal, Sliceable, Slicer};
use crate::analyse::{BodyKind, Rule};
use crate::gather::Gather;
use crate::model::{RuleKind, Run, Select};
use crate::symbolic::{Bit, Leaf};
use dribble_agent_runtime::Stop;

/// The instances of one `rule`.
struct Candidates<'a> {
    number: usize,
    rule: &'a Rule,
    each: Vec<Solution>,
}

impl<'a> Slicer<'a> {
    /// Dribble's application of a goal rule, or GOAL's conditional action.
    pub(super) fn pick(&mut self, mut rest: Case) -> Sliceable<()> {
        let mut all = Vec::new();
        for (number, rule) in self.rules(RuleKind::Goal) {
            all.push(Candidates { number, rule, each: self.instances(number, &rest)?.each.clone() });
        }
        match self.program.options.select {
            Select::First => {}
            Select::Fair => self.take_turns(&mut all, &rest.state)?,
            Select::Random if rest.when == Bit::FALSE => {}
            Select::Random => self.draw(&mut all)?,
        }
        for Candidates { number, rule, each } in all {
            self.blaming(Culprit::Rule(rule.id), |it| {
                let Some(Solution { scope, when }) = it.first(&rule.variables, &each)? else { return Ok(()) };
                let case = Case { rule: Some(rule.id), ..it.split(&mut rest, when) };
                it.fire(case, number, &scope)
            })?;
        }
        let has_goal = self.encoder.circuit.any(rest.state[self.planes.goals.clone()].to_vec());
        let idle = self.split(&mut rest, has_goal);
        self.stop(Stop::Idle, idle);
        self.stop(Stop::Done, rest);
        Ok(())
    }

    fn fire(&mut self, mut case: Case, number: usize, scope: &Scope) -> Sliceable<()> {
        let rule = &self.analysis.rules[number];
        let body = self.begin(&mut case, rule, scope)?;
        if !self.replace(&mut case, 0, body) {
            self.stop(Stop::PlanFull, case);
            return Ok(());
        }
        match self.program.options.select {
            Select::First => {}
            Select::Random => self.signal(Signal::Drew, case.when, Vec::new()),
            Select::Fair => {
                let planes = self.own_planes().last_rule.clone();
                case.state[planes.clone()].copy_from_slice(&constant_bits(number as i64 + 1, planes.len()));
                for (&variable, stored) in rule.variables.iter().zip(self.last_values(rule)) {
                    self.store(&value_in(scope, variable), &stored, &mut case.state);
                }
            }
        }
        if rule.body_kind == BodyKind::Plan {
            self.end(case);
            return Ok(());
        }
        self.carry_out(case)
    }

    /// Stops the agents whose goals would overflow, notes the rule's triggers for the others, and returns its body.
    pub(super) fn begin(&mut self, case: &mut Case, rule: &'a Rule, scope: &Scope) -> Sliceable<Vec<Step>> {
        let body = self.steps(&rule.body, scope)?;
        if matches!(rule.body_kind, BodyKind::Adopting | BodyKind::Rehearsed) {
            let overflows = self.rehearse(rule, &body, &case.state)?.overflows;
            let full = self.split(case, overflows);
            self.stop(Stop::GoalsFull, full);
        }
        case.state = self.write(&rule.noting, scope, &case.state)?;
        Ok(body)
    }

    fn last_values(&self, rule: &Rule) -> Vec<Stored> {
        Stored::packed(
            self.own_planes().last_values.start,
            &self.analysis.vocabulary.variables.domains(&rule.variables),
        )
    }

    /// Leaves the candidates after the one that was taken last, if there are any.
    fn take_turns(&mut self, all: &mut [Candidates], state: &[Bit]) -> Sliceable<()> {
        let (last_rule, mut ahead) =
            (Number::unsigned(state[self.own_planes().last_rule.clone()].to_vec()), Vec::new());
        for Candidates { number, rule, each } in &*all {
            let (own, last_values) = (Number::constant(*number as i64 + 1), self.last_values(rule));
            for Solution { scope, when } in each {
                self.circuit().spend(1)?;
                let mut follows = Bit::FALSE;
                for (&variable, stored) in rule.variables.iter().zip(&last_values).rev() {
                    let last = stored.read(state, self.analysis.vocabulary.variables.domain(variable).hull())?;
                    follows = self.precedes(&last, &value_in(scope, variable), follows);
                }
                let follows = self.precedes(&last_rule, &own, follows);
                ahead.push(self.circuit().and(*when, follows));
            }
        }
        let wraps = !self.circuit().any(ahead.clone());
        for (instance, is_ahead) in all.iter_mut().flat_map(|it| &mut it.each).zip(ahead) {
            let after_wrapping = self.circuit().and(wraps, instance.when);
            instance.when = self.circuit().or(is_ahead, after_wrapping);
        }
        Ok(())
    }

    /// One place of a lexicographic comparison.
    fn precedes(&mut self, left: &Number, right: &Number, if_equal: Bit) -> Bit {
        let circuit = self.circuit();
        let (is_less, is_equal) = (circuit.is_less(left, right), circuit.is_equal(left, right));
        let by_rest = circuit.and(is_equal, if_equal);
        circuit.or(is_less, by_rest)
    }

    /// Leaves the one that was drawn. The population draws it, from a tally of the candidates.
    fn draw(&mut self, all: &mut [Candidates]) -> Sliceable<()> {
        let candidates: usize = all.iter().map(|it| it.each.len()).sum();
        if candidates > MOST_CANDIDATES {
            return Err(Cause::ManyInstances);
        }
        let circuit = self.circuit();
        let mut tally = Number::constant(0);
        let drawn = Number::unsigned(PICK.map(|plane| circuit.leaf(Leaf::Input(plane))).gather());
        let drawn = drawn.narrowed(Run { low: 0, high: candidates.saturating_sub(1) as i64 });
        for instance in all.iter_mut().flat_map(|it| &mut it.each) {
            let is_drawn = circuit.is_equal(&tally, &drawn);
            tally = circuit.sum(&tally, &Number::unsigned(vec![instance.when]))?;
            instance.when = circuit.and(instance.when, is_drawn);
        }
        self.tally = circuit.offset(&tally, 0, PICK.len());
        Ok(())
    }
}
