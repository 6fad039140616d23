//! Searches that count, and that go through the values of a computed variable.

use super::query::Stage;
use super::search::{Draft, Order, Planner};
use crate::logic::cond::Cond;
use crate::logic::facts::tuple_count;
use crate::logic::variables::{Substitution, numbers, term_of};
use crate::model::{Value, VariableId};

impl Planner<'_> {
    /// A new variable, and the stage that gives it the value of `count variables { body }`.
    pub(super) fn tally(&mut self, variables: &[VariableId], body: &Cond) -> (VariableId, Stage) {
        let cases = tuple_count(&self.variables.domains(variables));
        let total = self.variables.fresh("total", numbers(0, cases as Value));
        if let Some((counter, key)) = self.propose_counter(variables, body)
            && let Some(view) = self.keep(counter)
        {
            let index = self.index(&view.block, &[key]);
            return (total, Stage::Counter(total, view, index));
        }
        // In any other order, a solution may come twice.
        (total, Stage::Tally(total, self.search(variables, body, Order::Ascending)))
    }

    /// For a first open variable that is computed from later ones. Its values come from a search for those.
    pub(super) fn sort_computed(&mut self, draft: &mut Draft) {
        let mut renaming = Substitution::new();
        let copies = self.variables.rename(&draft.open, &mut renaming);
        let rest =
            self.variables.instantiate(&Cond::all(draft.waiting.iter().map(|it| it.cond.clone())), &mut renaming);
        let (search, variable) = (self.search(&copies, &rest, Order::Any), draft.open[0]);
        draft.stages.push(Stage::Sorted(copies[0], search));
        draft.bind(variable, Stage::Let(variable, term_of(copies[0])));
    }
}
