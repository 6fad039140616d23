//! `#![goal_size(N)]`, for the goals that stand in the text.

use super::shapes::Shapes;
use super::{Analyser, Effects, GoalItem, ShapeKind, Write};
use crate::diagnostic::Diagnostic;
use crate::logic::cond::Relation;
use crate::logic::evaluate::{Assignment, World};
use crate::logic::facts::tuple_count;
use crate::logic::fuel::Budgeted;
use crate::model::VariableId;
use crate::source::Span;
use std::collections::BTreeSet;

impl Analyser<'_> {
    pub(super) fn limit_goal_sizes(&mut self, items: &[GoalItem], shapes: &Shapes) {
        let Some(most) = self.program.options.goal_size.map(|it| it as usize) else { return };
        for item in items {
            self.limit_goal_size(item.span, item.literals.len(), most);
        }
        for shape in shapes.lowered.values() {
            if let ShapeKind::Adopt(goal) = &shape.kind {
                let size = self.within_budget(shape.span, self.oversize(&shape.variables(), goal, most)).flatten();
                self.limit_goal_size(shape.span, size.unwrap_or(0), most);
            }
        }
    }

    fn limit_goal_size(&mut self, span: Span, size: usize, most: usize) {
        if size > most {
            let message = format!("this goal has {size} literals, but `goal_size` allows {most}");
            self.errors.push(Diagnostic::error(span, message).help("raise `goal_size`, or split the goal"));
        }
    }

    /// The size of the first consistent instance of an `adopt` step that has more than `most` literals.
    fn oversize(&self, fields: &[VariableId], goal: &Effects, most: usize) -> Budgeted<Option<usize>> {
        let literals = || goal.writes.iter().filter(|write| write.relation != Relation::GoalClass);
        let instances = |write: &Write| tuple_count(&self.vocabulary.variables.domains(&write.variables));
        if literals().map(instances).fold(0, u64::saturating_add) <= most as u64 {
            return Ok(None);
        }
        let (known, mut found) = (self.vocabulary.known(&self.fuel), None);
        known.find(fields, &goal.fits, &mut Assignment::default(), &mut |values| {
            let mut written = BTreeSet::new();
            for Write { variables, guard, relation, arguments, .. } in literals() {
                written
                    .extend(known.collect(variables, guard, arguments, values)?.into_iter().map(|it| (*relation, it)));
            }
            found = (written.len() > most).then_some(written.len());
            Ok(found.is_some())
        })?;
        Ok(found)
    }
}
