//! Searches that take the branches of a disjunction apart, rather than loop over a type to test it.

use super::query::{Search, Stage};
use super::search::{Draft, Order, Planner, Source};
use crate::gather::Gather;
use crate::logic::cond::Cond;
use crate::logic::variables::{Substitution, substitute};
use crate::model::{Term, VariableId};

/// Each branch has a copy of what follows it, so a search gets this many more at most.
pub(super) const MOST_BRANCHES: usize = 8;

impl Planner<'_> {
    fn afford_branches(&mut self, count: usize) -> Option<()> {
        self.branches_left.checked_sub(count - 1).map(|left| self.branches_left = left)
    }

    /// The rest of the search, after `change`.
    fn branch(&mut self, draft: &Draft, order: Order, change: impl FnOnce(&mut Self, &mut Draft)) -> Search {
        let mut branch = Draft { stages: Vec::new(), ..draft.clone() };
        self.keeping_domains(&draft.open, |this| {
            change(this, &mut branch);
            Search(this.complete(&mut branch, order).then_some(branch.stages))
        })
    }

    fn replaced(&mut self, draft: &Draft, order: Order, conjunct: usize, cond: Cond) -> Search {
        self.branch(draft, order, |_, branch| {
            branch.waiting.remove(conjunct);
            branch.require(cond);
        })
    }

    /// Ends the search with branches, if a waiting disjunction keeps `variable` from a short loop.
    pub(super) fn split(&mut self, draft: &mut Draft, variable: VariableId, order: Order) -> Option<()> {
        let (conjunct, parts) = draft.waiting.iter().enumerate().find_map(|(index, it)| match &it.cond {
            Cond::Or(parts) if it.free.contains(&variable) && it.split_at != Some(variable) => {
                let helps = order == Order::Any || parts.iter().any(|part| !part.mentions(variable));
                helps.then(|| (index, parts.clone()))
            }
            _ => None,
        })?;
        let stage = if order == Order::Any {
            self.afford_branches(parts.len())?;
            Stage::Each(parts.into_iter().map(|part| self.replaced(draft, order, conjunct, part)).gather())
        } else {
            self.afford_branches(2)?;
            self.expand_by_cases(draft, conjunct, parts, variable)
        };
        draft.end_with(stage);
        Some(())
    }

    /// Shannon's expansion keeps the order: either the parts without `variable` can hold, or they can be left out.
    fn expand_by_cases(&mut self, draft: &Draft, conjunct: usize, parts: Vec<Cond>, variable: VariableId) -> Stage {
        let (with, without): (Vec<_>, Vec<_>) = parts.into_iter().partition(|part| part.mentions(variable));
        let (without, mut renaming) = (Cond::any(without), Substitution::new());
        let others: Vec<_> = draft.open.iter().copied().filter(|&it| without.mentions(it)).gather();
        let copies = self.variables.rename(&others, &mut renaming);
        let can_hold = Cond::exists(&copies, self.variables.instantiate(&without, &mut renaming));
        let then = match others.is_empty() {
            true => self.replaced(draft, Order::Ascending, conjunct, Cond::TRUE),
            false => self.branch(draft, Order::Ascending, |_, it| it.waiting[conjunct].split_at = Some(variable)),
        };
        let otherwise = self.replaced(draft, Order::Ascending, conjunct, Cond::any(with));
        Stage::Either { test: self.test(&can_hold), then, otherwise }
    }

    /// Ends the search with a branch for each of `values`, if their order is known. In each, a disjunction keeps only
    /// the parts that agree with that value.
    pub(super) fn unroll(
        &mut self,
        draft: &mut Draft,
        variable: VariableId,
        values: &[Term],
        order: Order,
    ) -> Option<()> {
        values.iter().all(|it| it.is_parallel_to(&values[0])).then_some(())?;
        self.afford_branches(values.len().max(1))?;
        let with_value = |value: &Term| {
            self.branch(draft, order, |this, branch| {
                this.bind_to(branch, Source::Equation(variable, value.clone()));
                let substitution = Substitution::from([(variable, value.clone())]);
                for either in Vec::from_iter(branch.waiting.extract_if(.., |it| matches!(it.cond, Cond::Or(_)))) {
                    branch.require(either.cond.rewrite(true, &mut |part, _| match part {
                        Cond::Within(term, domain) => {
                            Some(this.variables.within(&substitute(term, &substitution), domain))
                        }
                        _ => None,
                    }));
                }
            })
        };
        let branches = values.iter().map(with_value).gather();
        draft.end_with(Stage::Each(branches));
        Some(())
    }
}
