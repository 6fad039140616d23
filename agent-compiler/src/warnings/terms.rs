//! Terms that never have a value.

use super::{Lint, Linter};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;

impl Linter<'_> {
    pub(super) fn zero_divisors(&mut self) {
        let program = self.program;
        let operations = program.actions.values().chain(program.events.values()).map(|it| &it.item);
        let items: Vec<_> = (operations.chain(program.rules.values().map(|it| &it.item)))
            .chain(program.defs.values().map(|it| &it.item))
            .chain(program.typed_goals.values().map(|it| &it.item))
            .chain(program.checks.iter().map(|it| &it.item).chain(program.proofs.iter().map(|it| &it.item)))
            .gather();
        for &span in program.zero_divisors.iter().take(crate::limits::ERRORS) {
            let item = items.iter().find(|item| (item.span.first..=item.span.last).contains(&span.first));
            let message = format!("the divisor `{}` is always zero", self.sources.excerpt(span));
            let help =
                "such a term has no value: an atom or comparison with it is false, and a step with it does not fit";
            self.warn(Lint::ZeroDivisor, item.map_or(&[], |it| &it.allow), Diagnostic::error(span, message).help(help));
        }
    }
}
