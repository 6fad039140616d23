//! `#![goal_size(N)]`, for the goals that stand in the text.

use super::report::Report;
use super::shapes::Shapes;
use super::{Effects, GoalItem, ShapeKind, Vocabulary, Write};
use crate::diagnostic::Diagnostic;
use crate::logic::cond::Relation;
use crate::logic::evaluate::{Assignment, World};
use crate::logic::facts::tuple_count;
use crate::logic::fuel::{Budgeted, Fuel};
use crate::model::{Program, VariableId};
use crate::source::Span;
use rustc_hash::FxHashSet;

pub(super) fn limit(
    program: &Program,
    vocabulary: &Vocabulary,
    items: &[GoalItem],
    shapes: &Shapes,
    report: &mut Report,
) {
    let Some(most) = program.options.goal_size.map(|it| it as usize) else { return };
    for item in items {
        limit_one(report, item.span, item.literals.len(), most);
    }
    for shape in shapes.lowered.values() {
        if let ShapeKind::Adopt(goal) = &shape.kind {
            let size = report
                .within_budget(shape.span, oversize(vocabulary, &report.fuel, &shape.variables(), goal, most))
                .flatten();
            limit_one(report, shape.span, size.unwrap_or(0), most);
        }
    }
}

fn limit_one(report: &mut Report, span: Span, size: usize, most: usize) {
    if size > most {
        let message = format!("this goal has {size} literals, but `goal_size` allows {most}");
        report.errors.push(Diagnostic::error(span, message).help("raise `goal_size`, or split the goal"));
    }
}

/// The size of the first consistent instance of an `adopt` step that has more than `most` literals.
fn oversize(
    vocabulary: &Vocabulary,
    fuel: &Fuel,
    fields: &[VariableId],
    goal: &Effects,
    most: usize,
) -> Budgeted<Option<usize>> {
    let literals = || goal.writes.iter().filter(|write| write.relation != Relation::GoalClass);
    let instances = |write: &Write| tuple_count(&vocabulary.variables.domains(&write.variables));
    if literals().map(instances).fold(0, u64::saturating_add) <= most as u64 {
        return Ok(None);
    }
    let (known, mut found) = (vocabulary.known(fuel), None);
    known.find(fields, &goal.fits, &mut Assignment::default(), &mut |values| {
        let mut written = FxHashSet::default();
        for Write { variables, guard, relation, arguments, .. } in literals() {
            written.extend(known.collect(variables, guard, arguments, values)?.into_iter().map(|it| (*relation, it)));
        }
        found = (written.len() > most).then_some(written.len());
        Ok(found.is_some())
    })?;
    Ok(found)
}
