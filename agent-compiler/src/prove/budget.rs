//! The work that one claim may take. It is counted, not timed, so a program compiles on every machine or on none.

use crate::limits::PROOF_STEPS;

#[derive(Clone, Copy, Debug)]
pub struct OverBudget;

pub type Budgeted<T> = Result<T, OverBudget>;

#[derive(Default)]
pub struct Budget {
    spent: u64,
}

impl Budget {
    /// For work that cannot stop half way. The next [`Self::spend`] notices.
    pub fn charge(&mut self, steps: usize) {
        self.spent = self.spent.saturating_add(steps as u64);
    }

    pub fn spend(&mut self, steps: usize) -> Budgeted<()> {
        self.charge(steps);
        if self.spent <= PROOF_STEPS { Ok(()) } else { Err(OverBudget) }
    }
}
