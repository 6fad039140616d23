//! Working out an [`Explanation`]. Each file adds the methods for one kind of finding.

mod clauses;
mod evaluate;
mod evidence;
mod goals;
mod laws;
mod nearest;
mod preference;
mod rules;
mod satisfy;
mod steps;

use crate::explanation::{Explanation, Finding, Standing};
use crate::subject::{Choice, NextMove, Subject};
use crate::words::{joined, location, written_step};
use dribble_agent_outline::{Item, Outline, RuleKind};
use dribble_agent_runtime::Stop;
use evaluate::Evaluator;

/// The tests of atoms and comparisons that one search may make.
const MOST_FUEL: u64 = 1_000_000;
/// After this many in one explanation, each further search gets [`LEAST_FUEL`].
const SHARED_FUEL: u64 = 5_000_000;
const LEAST_FUEL: u64 = 2_000;

/// The body of `Agent::explain`.
pub fn explain(subject: &dyn Subject) -> Explanation {
    Inquiry::new(subject).explanation()
}

pub(crate) struct Inquiry<'a> {
    subject: &'a dyn Subject,
    outline: &'static Outline,
    evaluator: Evaluator<'a>,
    next: NextMove,
    /// The work so far, in tests.
    pub spent: u64,
}

impl<'a> Inquiry<'a> {
    pub fn new(subject: &'a dyn Subject) -> Self {
        let evaluator = Evaluator::new(subject, 0);
        Self { subject, outline: subject.outline(), evaluator, next: subject.next_move(), spent: 0 }
    }

    pub fn explanation(&mut self) -> Explanation {
        let mut findings = Vec::from_iter(self.first_step());
        findings.extend(self.rules(RuleKind::React));
        findings.extend(self.rules(RuleKind::Revise));
        findings.extend(self.goals_and_methods());
        findings.extend(self.rules(RuleKind::Goal));
        findings.extend(self.rules(RuleKind::Recover));
        findings.sort_by_key(|finding| finding.standing != Standing::Chosen);
        Explanation { next: self.next.result.clone(), summary: self.summary(), findings }
    }

    pub fn summary(&self) -> String {
        let choice = self.next.choice.as_ref().map_or("", |choice| &choice.text);
        let step = || self.subject.step_at(0).map(|it| written_step(self.outline, &it).text).unwrap_or_default();
        match &self.next.result {
            Ok(transition) if self.subject.is_running() && self.is_step_chosen() => {
                format!("waiting: the host is busy with `{}`; once it is done: {transition}", step())
            }
            Ok(transition) => format!("next: {transition}"),
            Err(Stop::Blocked) => format!("blocked: `{}` cannot be executed, and no rule revises the plan", step()),
            Err(Stop::Idle) => format!("idle: no rule or method applies, but the agent wants {}", self.wants()),
            Err(Stop::Done) => "done: no plan, no goal to reach, and no rule or method that applies".to_owned(),
            Err(Stop::PlanFull) => format!("plan full: `{choice}` needs more steps than `plan_capacity` allows"),
            Err(Stop::GoalsFull) => format!("goals full: `{choice}` needs more goals than `goal_capacity` allows"),
            Err(other) => other.to_string(),
        }
    }

    fn wants(&self) -> String {
        const MOST_NAMED: usize = 3;
        let mut goals = self.subject.plain_goals();
        goals.extend(self.unfinished_goals());
        let named = joined(goals.iter().take(MOST_NAMED).map(|goal| format!("`{goal}`")), ", ");
        if goals.len() > MOST_NAMED { format!("{named} and {} more", goals.len() - MOST_NAMED) } else { named }
    }

    fn is_step_chosen(&self) -> bool {
        matches!(self.next.choice, Some(Choice { instance: None, goal: None, .. }))
    }

    fn has_plan(&self) -> bool {
        self.subject.step_at(0).is_some()
    }

    /// Runs `work` with a search's share of the fuel.
    fn fueled<T>(&mut self, work: impl FnOnce(&mut Evaluator<'a>) -> T) -> T {
        let fuel = SHARED_FUEL.saturating_sub(self.spent).clamp(LEAST_FUEL, MOST_FUEL);
        self.evaluator.fuel = fuel;
        let result = work(&mut self.evaluator);
        self.spent += fuel - self.evaluator.fuel;
        result
    }

    /// A finding that has yet to be given its standing and its sentence.
    fn about(&self, kind: &'static str, item: &'static Item) -> Finding {
        Finding::new(kind, item.name.clone(), location(self.outline, item.place))
    }
}
