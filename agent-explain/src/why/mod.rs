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
pub(crate) mod team;

use crate::explanation::{Explanation, Finding, Standing};
use crate::subject::{LaneView, NextMove, Subject};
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

/// With more lanes, so many are explained, those with a plan first. Each `lane` item gets at least one.
const MOST_LANES: usize = 16;

pub(crate) struct Inquiry<'a> {
    subject: &'a dyn Subject,
    outline: &'static Outline,
    evaluator: Evaluator<'a>,
    /// That of the lane in focus, with no choice unless it is the one to move.
    next: NextMove,
    lane: LaneView,
    /// The work so far, in tests.
    pub spent: u64,
}

impl<'a> Inquiry<'a> {
    pub fn new(subject: &'a dyn Subject) -> Self {
        let evaluator = Evaluator::new(subject, 0);
        let (next, lane) = (subject.next_move(), subject.lane());
        Self { subject, outline: subject.outline(), evaluator, next, lane, spent: 0 }
    }

    pub fn explanation(&mut self) -> Explanation {
        let next = self.subject.next_step().map(|stepped| stepped.text);
        Explanation { next, summary: self.summary(), findings: self.findings_of_lanes(true) }
    }

    /// Nothing is chosen for a member of a team unless it `has_turn`.
    fn findings_of_lanes(&mut self, has_turn: bool) -> Vec<Finding> {
        self.next.choice.take_if(|_| !has_turn);
        if self.subject.lane_count() == 1 {
            return self.findings();
        }
        let (leader, mut findings) = (self.leading_lane().filter(|_| has_turn), Vec::new());
        let mut lanes: Vec<_> = self.subject.first_steps().into_iter().map(|first| first.is_none()).zip(0..).collect();
        lanes.sort_by_key(|&(is_idle, lane)| (Some(lane) != leader, is_idle));
        let firsts = self.subject.first_lanes();
        for (at, (_, lane)) in lanes.into_iter().enumerate() {
            if at < MOST_LANES || firsts.contains(&lane) {
                let subject = self.subject.focused(lane);
                let mut inquiry = Inquiry { spent: self.spent, ..Inquiry::new(&*subject) };
                inquiry.next.choice.take_if(|_| Some(lane) != leader);
                let name = inquiry.lane.name.clone();
                findings.extend(inquiry.findings().into_iter().map(|it| Finding { lane: Some(name.clone()), ..it }));
                self.spent = inquiry.spent;
            }
        }
        findings
    }

    /// The lane that moves, or else the first with a plan that stops as the agent does.
    fn leading_lane(&self) -> Option<usize> {
        let stop = match self.subject.next_step() {
            Ok(stepped) => return Some(stepped.lane),
            Err(stop) => stop,
        };
        let firsts = self.subject.first_steps();
        let is_full = matches!(stop, Stop::PlanFull | Stop::GoalsFull);
        let mut lanes = (0..firsts.len()).filter(|&lane| is_full || firsts[lane].is_some());
        lanes.find(|&lane| self.subject.focused(lane).next_move().result == Err(stop))
    }

    fn findings(&mut self) -> Vec<Finding> {
        let mut findings = Vec::from_iter(self.first_step());
        findings.extend(self.broken_block());
        findings.extend(self.rules(RuleKind::React));
        findings.extend(self.rules(RuleKind::Revise));
        findings.extend(self.goals_and_methods());
        findings.extend(self.rules(RuleKind::Goal));
        findings.extend(self.rules(RuleKind::Recover));
        findings.sort_by_key(|finding| finding.standing != Standing::Chosen);
        findings
    }

    pub fn summary(&self) -> String {
        let summary = match (self.subject.lane_count() > 1).then(|| self.leading_lane()) {
            None => self.summary_of_lane(&self.next.result),
            Some(None) => self.summary_of_lane(&self.subject.next_step().map(|stepped| stepped.text)),
            Some(Some(lane)) => {
                let subject = self.subject.focused(lane);
                let inquiry = Inquiry::new(&*subject);
                format!("{} (in the lane `{}`)", inquiry.summary_of_lane(&inquiry.next.result), inquiry.lane.name)
            }
        };
        match self.subject.next_deadline() {
            Some(1) => format!("{summary}; the next deadline is in 1 tick"),
            Some(ticks) => format!("{summary}; the next deadline is in {ticks} ticks"),
            None => summary,
        }
    }

    fn summary_of_lane(&self, result: &Result<String, Stop>) -> String {
        let choice = self.next.choice.as_ref().map_or("", |choice| &choice.text);
        let step = || self.subject.step_at(0).map(|it| written_step(self.outline, &it).text).unwrap_or_default();
        match result {
            Ok(transition) if self.subject.is_running() && self.is_step_chosen() => {
                format!("waiting: the host is busy with `{}`; once it is done: {transition}", step())
            }
            Ok(transition) => format!("next: {transition}"),
            Err(Stop::Blocked) => format!("blocked: `{}` cannot be executed, and no rule revises the plan", step()),
            Err(Stop::Waiting) => format!("waiting: `{}` is first in the plan", step()),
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
        self.next.picks_plan() && self.subject.broken_block().is_none()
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
