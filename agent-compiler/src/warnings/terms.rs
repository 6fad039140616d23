//! Terms that never have a value.

use super::{Lint, Linter};
use crate::diagnostic::Diagnostic;
use crate::model::Program;
use crate::source::Span;

impl Linter<'_> {
    pub(super) fn zero_divisors(&mut self) {
        for &span in self.program.zero_divisors.iter().take(crate::limits::ERRORS) {
            let message = format!("the divisor `{}` is always zero", self.sources.excerpt(span));
            let help =
                "such a term has no value: an atom or comparison with it is false, and a step with it does not fit";
            self.warn(Lint::ZeroDivisor, &allowed_at(self.program, span), Diagnostic::error(span, message).help(help));
        }
    }
}

/// What the items around a term allow. There can be two, since a `send` is an action within another item.
fn allowed_at(program: &Program, term: Span) -> Vec<String> {
    let mut allowed = Vec::new();
    let mut note = |item: Span, allow: &[String]| {
        if item.contains(term) {
            allowed.extend_from_slice(allow);
        }
    };
    let named = (program.actions.values().chain(program.events.values()).map(|it| &it.item))
        .chain(program.rules.values().map(|it| &it.item))
        .chain(program.defs.values().map(|it| &it.item))
        .chain(program.typed_goals.values().map(|it| &it.item))
        .chain(program.checks.iter().map(|it| &it.item))
        .chain(program.team_checks().iter().map(|it| &it.item))
        .chain(program.proofs.iter().map(|it| &it.item));
    named.for_each(|it| note(it.span, &it.allow));
    program.beliefs.iter().chain(&program.laws).chain(&program.goals).for_each(|it| note(it.formula.span, &it.allow));
    program.start.iter().for_each(|start| note(start.span, &program.start_allow));
    for lane in program.lanes.values() {
        lane.start.iter().for_each(|start| note(start.span, &lane.start_allow));
    }
    allowed
}
