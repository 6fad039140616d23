//! The budget that the passes share, and the errors that they find.

use crate::diagnostic::Diagnostic;
use crate::logic::cond::Cond;
use crate::logic::fuel::{Budgeted, Fuel, OverBudget};
use crate::source::Span;

#[derive(Default)]
pub(super) struct Report {
    pub fuel: Fuel,
    pub errors: Vec<Diagnostic>,
    ran_out_of_fuel: bool,
    /// Something was left out, so to judge the first state would raise false errors.
    pub is_past_budget: bool,
}

impl Report {
    /// The errors so far, if there are any.
    pub fn finish(&mut self) -> Result<(), Vec<Diagnostic>> {
        if self.errors.is_empty() { Ok(()) } else { Err(std::mem::take(&mut self.errors)) }
    }

    /// Reports the formula at `span` if it went past the budget. Those after it find no fuel left, and are not to blame.
    pub fn within_budget<T>(&mut self, span: Span, result: Budgeted<T>) -> Option<T> {
        self.is_past_budget |= result.is_err();
        if let Err(cause) = &result
            && !std::mem::replace(&mut self.ran_out_of_fuel, self.fuel.left() == 0)
        {
            let message = format!("this formula is past the compiler's budget for exact logic: {cause}");
            let help = match cause {
                OverBudget::Methods => "give the goal or its methods fewer parameters, or smaller types",
                _ => "use smaller types, tie fewer atoms together, or write it as a conjunction of literals",
            };
            self.errors.push(Diagnostic::error(span, message).help(help));
        }
        result.ok()
    }

    pub fn cond_within_budget(&mut self, span: Span, result: Budgeted<Cond>) -> Cond {
        self.within_budget(span, result).unwrap_or(Cond::FALSE)
    }
}
