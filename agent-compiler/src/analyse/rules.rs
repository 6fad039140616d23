//! Rules of every kind, and methods.

use super::shapes::Shapes;
use super::template::Template;
use super::triggers::{Trigger, noting};
use super::{Effects, Lowerer, ShapeId, StepValue};
use crate::gather::Gather;
use crate::logic::cond::Cond;
use crate::logic::variables::{Substitution, Variables, numeric, substitute};
use crate::model::{self, Comparison, RuleId, RuleKind, Step, StepKind, Term, VariableId};
use crate::sorting::Sorting;

#[derive(Clone, Debug)]
pub struct Rule {
    pub id: RuleId,
    pub kind: RuleKind,
    pub variables: Vec<VariableId>,
    pub head: Vec<Pattern>,
    pub head_matches: Cond,
    /// The head matches, the condition holds, and the body is within its types.
    pub condition: Cond,
    /// That and, in a `rule` or a `react` rule, its `do` is enabled as far as `body_kind` says.
    pub applies: Cond,
    /// Its head, condition and types do not plainly rule it out.
    pub is_possible: bool,
    /// Its `do` is enabled, as far as `body_kind` says. A method tests that only when its turn comes.
    pub can_run: Cond,
    pub body: Vec<StepValue>,
    /// The body's arguments are within their types.
    pub body_fits: Cond,
    /// How many of the body's last steps are the head's last steps, and so can stay where they are.
    pub kept: usize,
    pub body_kind: BodyKind,
    /// Its `do` has an action, which another lane may be running.
    pub is_contested: bool,
    /// A method's κ is believed.
    pub subgoal_believed: Cond,
    /// The term after `by` has a value.
    pub is_ranked: Cond,
    /// Of the instances that meet `applies`, only the best do apply.
    pub preference: Option<Preference>,
    pub triggers: Vec<Trigger>,
    pub noting: Effects,
}

/// The rule's condition sees to it that the term has a value.
#[derive(Clone, Debug)]
pub struct Preference {
    pub is_highest: bool,
    pub term: Term,
    /// The variables for the term's `count`s, and the condition that gives them their values.
    pub totals: Vec<VariableId>,
    pub counts: Cond,
    /// Copies of the rule's variables, and the condition that they make a better instance.
    pub rivals: Vec<VariableId>,
    pub is_beaten: Cond,
}

/// A step of a head: its shape, and a variable for each of its fields.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub shape: ShapeId,
    pub fields: Vec<VariableId>,
}

/// As the runtime's `BodyKind`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum BodyKind {
    Plan,
    Guarded,
    Adopting,
    Rehearsed,
}

impl Rule {
    /// A `react` rule with a `do`, which no pending reaction holds back.
    pub fn reacts_at_once(&self) -> bool {
        self.kind == RuleKind::React && self.body_kind != BodyKind::Plan
    }

    /// Whether the runtime may turn down an instance that meets `applies`.
    pub fn may_be_held_back(&self) -> bool {
        self.kind != RuleKind::Method
            && (self.is_contested || matches!(self.body_kind, BodyKind::Adopting | BodyKind::Rehearsed))
    }
}

impl Preference {
    pub(super) fn has_value(&self, variables: &mut Variables) -> Cond {
        let has_value = variables.has_value(&self.term);
        if !self.totals.iter().any(|&total| has_value.mentions(total)) {
            return has_value;
        }
        variables.instantiate(&Cond::exists(&self.totals, self.counts.clone().and(has_value)), &mut Substitution::new())
    }
}

impl Lowerer<'_> {
    /// Each `do` is still to be rehearsed: `commands` gives it its guard.
    pub(super) fn rules(&mut self, shapes: &Shapes) -> Vec<Rule> {
        let mut rules: Vec<_> = self.program.rules.ids().map(|id| self.rule(id, shapes)).gather();
        rules.order_by(|rule| rule.kind != RuleKind::React);
        rules
    }

    fn rule(&mut self, id: RuleId, shapes: &Shapes) -> Rule {
        let rule = &self.program.rules[id];
        let matched: Option<Vec<_>> = rule.head.iter().map(|step| self.matching(shapes, step)).gather();
        let (head, matches): (Vec<_>, Vec<_>) = matched.clone().into_iter().flatten().unzip();
        let matches = Cond::exists(&rule.wildcards, Cond::all(matches)).and(Cond::Const(matched.is_some()));
        let body = self.steps(shapes, &rule.body.steps);
        let (condition, triggers) = (self.worded_condition(&rule.condition), self.triggers(id));
        let condition = condition.and(Cond::all(triggers.iter().map(Trigger::is_new)));
        let preference = rule.preference.as_ref().map(|it| self.preference(it, &rule.variables));
        let is_ranked = preference.as_ref().map_or(Cond::TRUE, |it| it.has_value(&mut self.vocabulary.variables));
        let applies = Cond::all([matches.clone(), condition, body.fit.clone(), is_ranked.clone()]);
        Rule {
            id,
            kind: rule.kind,
            variables: rule.variables.clone(),
            head,
            head_matches: matches,
            is_possible: applies != Cond::FALSE,
            condition: applies.clone(),
            applies,
            can_run: Cond::TRUE,
            body: body.values,
            body_fits: body.fit,
            kept: if matched.is_some() { self.common_end(&rule.head, &rule.body.steps) } else { 0 },
            body_kind: if rule.body.atomic { BodyKind::Rehearsed } else { BodyKind::Plan },
            is_contested: self.program.has_lanes()
                && rule.body.atomic
                && rule.body.steps.iter().any(|step| matches!(step.kind, StepKind::Action(..))),
            subgoal_believed: rule.subgoal.as_ref().map_or(Cond::FALSE, |subgoal| self.believes(&subgoal.formula)),
            is_ranked,
            noting: noting(&triggers),
            triggers,
            preference: preference.filter(|_| !rule.variables.is_empty()),
        }
    }

    pub(super) fn preference(&mut self, written: &model::Preference, own: &[VariableId]) -> Preference {
        let (term, mut renaming) = (numeric(&written.term), Substitution::new());
        let totals: Vec<_> = written.counts.iter().map(|count| count.total).gather();
        let counts =
            Cond::all(written.counts.iter().map(|it| self.count(it, &mut Substitution::new())).gather::<Vec<_>>());
        let variables = &mut self.vocabulary.variables;
        let (rivals, rival_totals) = (variables.rename(own, &mut renaming), variables.rename(&totals, &mut renaming));
        let order = if written.is_highest { Comparison::Greater } else { Comparison::Less };
        let is_better = variables.compare(order, &substitute(&term, &renaming), &term);
        let is_better = Cond::exists(&rival_totals, variables.instantiate(&counts, &mut renaming).and(is_better));
        let is_beaten = Cond::exists(&totals, counts.clone().and(is_better));
        Preference { is_highest: written.is_highest, term, totals, counts, rivals, is_beaten }
    }

    fn common_end(&self, head: &[Step], body: &[Step]) -> usize {
        let template = |step| Template::of(step, &self.vocabulary.variables, &[]);
        let pairs = head.iter().rev().map(template).zip(body.iter().rev().map(template));
        pairs.take_while(|(old, new)| old.key == new.key && old.holes == new.holes).count()
    }
}
