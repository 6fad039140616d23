//! Why a step cannot be executed: the first of the plan, or one of a `do`.

use super::Inquiry;
use super::clauses::{CUT_SHORT, diagnose, failure, fault};
use super::evaluate::Evaluator;
use super::laws::tell_laws;
use super::nearest::Query;
use crate::explanation::{Finding, Standing};
use crate::subject::{Disabled, Obstacle, StepView, Subject};
use crate::words::written_step;
use dribble_agent_outline::{Action, Clause, ShapeKey, VariableId, Words};
use dribble_agent_runtime::private::Block;

impl Inquiry<'_> {
    pub(super) fn first_step(&mut self) -> Option<Finding> {
        let (step, obstacle) = (self.subject.step_at(0)?, self.subject.obstacle());
        let written = written_step(self.outline, &step);
        let is_in_broken_block = self.subject.broken_block().is_some();
        // `self.next` has no choice in a lane whose turn it is not.
        let is_own_move = self.subject.next_move().picks_plan();
        let (standing, state) = match (&obstacle, self.is_step_chosen(), self.subject.is_running()) {
            _ if is_in_broken_block => (Standing::OutOfTurn, "is first in the plan, but a block around it fails"),
            (None, false, true) if is_own_move => (Standing::Possible, "is running"),
            (None, true, true) => (Standing::Chosen, "is running"),
            (None, true, false) => (Standing::Chosen, "is first in the plan, and can be executed"),
            (None, false, true) => (Standing::Possible, "is running, and will be cancelled"),
            (None, false, false) => (Standing::Possible, "can be executed, but another move comes first"),
            (Some(_), true, _) => (Standing::Fails, "cannot be executed, which is a failure"),
            (Some(_), false, _) => (Standing::Fails, "cannot be executed"),
        };
        let mut finding = Finding::new("step", written.name, written.location)
            .saying(standing, format!("step {} {state}", written.text));
        finding.bindings = written.bindings;
        if let Some(obstacle) = obstacle {
            self.fueled(|it| tell_obstacle(it, &step, &obstacle, &mut finding));
        }
        Some(finding)
    }

    /// The `within` or `provided` that fails.
    pub(super) fn broken_block(&mut self) -> Option<Finding> {
        let end = self.subject.step_at(self.subject.broken_block()?)?;
        let (written, block) = (written_step(self.outline, &end), end.ends?);
        let standing = if self.next.picks_plan() { Standing::Chosen } else { Standing::Possible };
        let cause = if block == Block::Within { "its ticks have run out" } else { "its condition does not hold" };
        let mut finding = Finding::new("block", block.word().to_owned(), written.location)
            .saying(standing, format!("block {} fails: {cause}", block.word()));
        finding.bindings = written.bindings;
        if block == Block::Provided {
            self.fueled(|it| tell_obstacle(it, &end, &Obstacle::Wait, &mut finding));
        }
        Some(finding)
    }

    pub(super) fn tell_disabled(&mut self, disabled: Disabled, finding: &mut Finding) {
        match disabled {
            Disabled::Never => finding.notes.push("its `do` can never be enabled".to_owned()),
            Disabled::Pointless => finding.notes.push("its `do` holds no action, and would change nothing".to_owned()),
            Disabled::Step { step, obstacle, state } => {
                finding.notes.push(format!("`{}` in its `do` is not enabled", written_step(self.outline, &step).text));
                self.fueled(|it| in_state(it, &*state, |it| tell_obstacle(it, &step, &obstacle, finding)));
            }
        }
    }
}

/// Works on another state, with the same fuel.
fn in_state(evaluator: &mut Evaluator, state: &dyn Subject, work: impl FnOnce(&mut Evaluator)) {
    let mut other = Evaluator::new(state, evaluator.fuel);
    work(&mut other);
    evaluator.fuel = other.fuel;
}

fn tell_obstacle(evaluator: &mut Evaluator, step: &StepView, obstacle: &Obstacle, finding: &mut Finding) {
    let (outline, failures) = (evaluator.outline, finding.failures.len());
    match (obstacle, step.shape) {
        (Obstacle::Precondition, ShapeKey::Action { number }) => {
            let Action { parameters, locals, precondition, .. } = &outline.actions[number];
            finding.note_values("its precondition fails, with", outline, parameters, &step.fields);
            let words = |clause: usize| &precondition[clause].words;
            evaluator.with(parameters, &step.fields, |it| tell_condition(it, locals, precondition, words, finding));
        }
        (Obstacle::Wait, ShapeKey::Other { number }) => {
            let (shape, site) = (&outline.shapes[number], written_step(outline, step).site);
            let words =
                |clause: usize| site.and_then(|it| it.clauses.get(clause)).unwrap_or(&shape.clauses[clause].words);
            let tell = |it: &mut Evaluator| tell_condition(it, &shape.locals, &shape.clauses, words, finding);
            evaluator.with(&shape.fields, &step.fields, tell);
        }
        (Obstacle::Effects, ShapeKey::Action { number }) => {
            let action = &outline.actions[number];
            evaluator.with(&action.parameters, &step.fields, |it| tell_additions(it, action, finding));
        }
        (Obstacle::Inconsistent(after), _) => in_state(evaluator, &**after, |it| tell_laws(it, finding)),
        _ => {}
    }
    if finding.failures.len() == failures {
        finding.notes.push(in_general(obstacle));
    }
}

/// What can be said of an obstacle without a part of the program to point at.
fn in_general(obstacle: &Obstacle) -> String {
    let text = match obstacle {
        Obstacle::Contested(lane) => return format!("the lane `{lane}` is running the same action"),
        Obstacle::Asleep => "it waits for its ticks to pass",
        Obstacle::Amount => {
            "its number has no value or is past `u32::MAX`, or a step of its body has an argument outside its type"
        }
        Obstacle::Precondition => "its precondition is false",
        Obstacle::Wait => "its condition is false",
        Obstacle::Effects => {
            "its effects add an atom outside its types, two values to a `one` place, or a literal and its negation; or they \
             add one for fewer ticks than 1"
        }
        Obstacle::Inconsistent(_) => "its effects would contradict a law or a believed sentence",
        Obstacle::Abstract => "an abstract plan is never executed: a `revise` rule has to replace it",
        Obstacle::Branch => "a step that it would put on the plan has an argument outside its type",
        Obstacle::GoalInconsistent => "that goal is inconsistent",
        Obstacle::GoalBelieved => "that goal is believed already",
        Obstacle::NoSuchGoal => "an argument of that goal is outside its type",
    };
    text.to_owned()
}

fn tell_condition(
    evaluator: &mut Evaluator,
    variables: &[VariableId],
    clauses: &[Clause],
    words: impl Fn(usize) -> &'static Words,
    finding: &mut Finding,
) {
    let diagnosis = diagnose(evaluator, Query { variables, required: None, clauses, last_test: None });
    finding.note_values("nearest:", evaluator.outline, variables, diagnosis.values.as_deref().unwrap_or_default());
    finding.notes.extend(diagnosis.is_cut_short.then(|| CUT_SHORT.to_owned()));
    finding.failures.extend(diagnosis.failures(evaluator.outline, words));
}

/// The added atoms that are outside their types, with the first values that make the precondition true.
fn tell_additions(evaluator: &mut Evaluator, action: &'static Action, finding: &mut Finding) {
    let precondition: Vec<_> = action.precondition.iter().map(|clause| &clause.holds).collect();
    _ = evaluator.each(&action.locals, &precondition, &mut |it| {
        let variables = [&action.parameters[..], &action.locals].concat();
        let values: Vec<_> = variables.iter().filter_map(|&variable| it.value(variable)).collect();
        finding.note_values("its effects do not fit, with", it.outline, &variables, &values);
        for addition in &action.additions {
            if it.truth(&addition.holds)? == Some(false) {
                finding.failures.push(failure(it.outline, &addition.words, fault(it, addition, &[])));
            }
        }
        Ok(true)
    });
}
