//! Searches that count, that rank, and that go through the values of a computed variable.

use super::query::{Search, Stage};
use super::search::{Draft, Order, Planner};
use crate::analyse::Preference;
use crate::gather::Gather;
use crate::logic::cond::Cond;
use crate::logic::facts::tuple_count;
use crate::logic::variables::{Substitution, numbers, term_of};
use crate::model::{Value, VariableId};

/// How to find the first of the instances with the best value.
pub enum Ranking {
    /// The search gives it first.
    First(Search),
    /// The search gives all instances, in their order.
    Scan(Search),
}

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

    /// If the term rises or falls with one variable, a search by that variable finds the best value first.
    pub fn ranking(&mut self, variables: &[VariableId], applies: &Cond, preference: &Preference) -> Ranking {
        let (all, cond) = ([variables, &preference.totals].concat(), applies.clone().and(preference.counts.clone()));
        let scan = self.search(&all, &cond, Order::Ascending);
        let ([summand], true) = (&preference.term.summands[..], preference.term.is_linear()) else {
            return Ranking::Scan(scan);
        };
        let (leading, others) = (summand.variable, all.iter().copied().filter(|&it| it != summand.variable));
        if !variables.contains(&leading) || self.variables.is_computed(leading) {
            return Ranking::Scan(scan);
        }
        let ordered = self.search(&[leading].into_iter().chain(others).gather::<Vec<_>>(), &cond, Order::Ascending);
        let descends = preference.is_highest == (summand.factor > 0);
        match if descends { descending(ordered, leading) } else { Some(ordered) } {
            Some(ordered) if ordered.expected_solutions() <= scan.expected_solutions() => Ranking::First(ordered),
            _ => Ranking::Scan(scan),
        }
    }
}

/// Reverses the loops up to the one that binds `variable`, if they are of kinds that can run backwards.
fn descending(Search(stages): Search, variable: VariableId) -> Option<Search> {
    let mut stages = stages?;
    for stage in &mut stages {
        let bound = match stage {
            Stage::If(_) => None,
            Stage::Let(it, _) | Stage::Read(it, _) | Stage::Tally(it, _) | Stage::Counter(it, ..) => Some(*it),
            Stage::Lookup(it, slot) if slot.is_place() => Some(*it),
            &mut (Stage::Count(it, _) | Stage::Ones { variable: it, .. }) => {
                *stage = Stage::Reversed(Box::new(stage.clone()));
                Some(it)
            }
            _ => return None,
        };
        if bound == Some(variable) {
            return Some(Search(Some(stages)));
        }
    }
    None
}
