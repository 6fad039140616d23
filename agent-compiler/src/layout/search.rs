//! Join order: which variable gets its value next, and where each conjunct is tested.

use super::branches::MOST_BRANCHES;
use super::maintained::{self, Maintained, Views};
use super::query::{Search, Slot, Stage, Test};
use super::tables::{Form, Tables};
use crate::gather::Gather;
use crate::logic::cond::Cond;
use crate::logic::fuel::Fuel;
use crate::logic::variables::{Substitution, Variables, has_many_gaps, number, only_open, solve, term_of};
use crate::model::{Comparison, Domain, Term, VariableId};
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// Lexicographic, as the language orders instances.
    Ascending,
    Any,
}

pub struct Planner<'a> {
    pub tables: Tables<'a>,
    /// While a search is planned, its variables' domains are narrowed to what its condition allows.
    pub variables: Variables,
    pub maintained: Vec<Maintained>,
    pub views: Views,
    /// For the first values of views.
    pub(super) fuel: Fuel,
    pub(super) branches_left: usize,
}

/// A conjunct that is not tested yet.
#[derive(Clone)]
pub(super) struct Waiting {
    pub cond: Cond,
    pub free: BTreeSet<VariableId>,
    /// The search has branched on this disjunction for the sake of this variable.
    pub split_at: Option<VariableId>,
}

impl Waiting {
    /// Whether it mentions `variable`, and no other of those that are `open`.
    pub fn lacks_only(&self, variable: VariableId, open: &[VariableId]) -> bool {
        open.iter().filter(|it| self.free.contains(it)).eq([&variable])
    }
}

/// A search in the making.
#[derive(Clone, Default)]
pub(super) struct Draft {
    /// The variables without a value, in order.
    pub open: Vec<VariableId>,
    pub waiting: Vec<Waiting>,
    pub stages: Vec<Stage>,
    /// The rule's variables, if the search resumes from the last instance taken.
    pub resumed: Vec<VariableId>,
}

impl Draft {
    pub fn require(&mut self, cond: Cond) {
        let waiting = |cond: Cond| Waiting { free: cond.free_variables(), cond, split_at: None };
        self.waiting.extend(cond.into_conjuncts().into_iter().map(waiting));
    }

    /// For a stage that holds the rest of the search.
    pub fn end_with(&mut self, stage: Stage) {
        self.open.clear();
        self.waiting.clear();
        self.stages.push(stage);
    }

    pub fn is_known(&self, term: &Term) -> bool {
        term.variables().all(|variable| !self.open.contains(&variable))
    }

    pub fn bind(&mut self, variable: VariableId, stage: Stage) {
        self.open.retain(|&it| it != variable);
        self.stages.push(stage);
    }
}

/// A conjunct that gives one of the open variables its values.
pub(super) enum Source {
    Equation(VariableId, Term),
    /// The term, which has one open variable, is among the slot's values.
    Slot(Slot, Term),
    /// A [`Cond::Count`] whose total has this variable.
    Count(VariableId, Cond),
}

impl<'a> Planner<'a> {
    pub fn new(tables: Tables<'a>) -> Self {
        Self {
            variables: tables.analysis.vocabulary.variables.clone(),
            tables,
            maintained: Vec::new(),
            views: Views::None,
            fuel: Fuel::new(maintained::STEPS),
            branches_left: 0,
        }
    }

    /// Finds the values of `variables` that make `cond` true. Every other variable has its value already.
    pub fn search(&mut self, variables: &[VariableId], cond: &Cond, order: Order) -> Search {
        self.plan(Draft { open: variables.to_vec(), ..Draft::default() }, cond, order)
    }

    /// As [`Self::search`] in ascending order, with loops that start after the instance that was last taken.
    pub fn resumed_search(&mut self, variables: &[VariableId], cond: &Cond) -> Search {
        self.plan(
            Draft { open: variables.to_vec(), resumed: variables.to_vec(), ..Draft::default() },
            cond,
            Order::Ascending,
        )
    }

    fn plan(&mut self, mut draft: Draft, cond: &Cond, order: Order) -> Search {
        draft.require(cond.clone());
        let outer = std::mem::replace(&mut self.branches_left, MOST_BRANCHES);
        let is_possible = self.keeping_domains(&draft.open.clone(), |this| this.complete(&mut draft, order));
        self.branches_left = outer;
        Search(is_possible.then_some(draft.stages))
    }

    pub(super) fn keeping_domains<T>(&mut self, variables: &[VariableId], plan: impl FnOnce(&mut Self) -> T) -> T {
        let declared = self.variables.domains(variables);
        let planned = plan(self);
        for (&variable, domain) in variables.iter().zip(declared) {
            self.variables.set_domain(variable, domain);
        }
        planned
    }

    pub(super) fn without_views<T>(&mut self, plan: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.views, Views::None);
        let planned = plan(self);
        self.views = outer;
        planned
    }

    pub(super) fn complete(&mut self, draft: &mut Draft, order: Order) -> bool {
        loop {
            if !self.narrow(draft) || !self.test_ready(draft) {
                return false;
            }
            if draft.open.is_empty() {
                return true;
            }
            if !self.bind_determined(draft) && !self.hoist_determined(draft) {
                self.enumerate(draft, order);
            }
        }
    }

    /// Moves each test of one open variable alone into its domain.
    fn narrow(&mut self, draft: &mut Draft) -> bool {
        let Draft { open, waiting, .. } = draft;
        waiting.retain(|Waiting { cond, .. }| {
            let (inner, positive) = cond.unsigned();
            let Cond::Within(term, allowed) = inner else { return true };
            let Some(variable) = term.as_variable().filter(|it| open.contains(it)) else { return true };
            let domain = self.variables.domain(variable);
            let narrowed = if positive { domain.intersection(allowed) } else { domain.without(allowed) };
            if has_many_gaps(&narrowed) {
                return true;
            }
            self.variables.set_domain(variable, narrowed);
            false
        });
        open.iter().all(|&variable| !self.variables.domain(variable).is_empty())
    }

    fn test_ready(&mut self, draft: &mut Draft) -> bool {
        let Draft { open, waiting, stages, .. } = draft;
        let ready = waiting.extract_if(.., |it| !open.iter().any(|variable| it.free.contains(variable)));
        match self.test(&Cond::all(ready.map(|it| it.cond).gather::<Vec<_>>())) {
            Test::Const(value) => return value,
            test => stages.push(Stage::If(test)),
        }
        true
    }

    /// A variable that can have only one value may be bound out of turn without changing the order of what is found.
    fn bind_determined(&mut self, draft: &mut Draft) -> bool {
        if let Some(&variable) = draft.open.iter().find(|&&it| self.variables.domain(it).size() == 1) {
            draft.bind(variable, Stage::Let(variable, number(self.variables.domain(variable).low())));
            return true;
        }
        let mut waiting = draft.waiting.iter().enumerate();
        let found = waiting.find_map(|(index, it)| Some((index, self.determining(&it.cond, &draft.open)?)));
        found.map(|(index, source)| self.draw_from(draft, index, source)).is_some()
    }

    /// Takes a variable that has one value out of its `exists`, so that the rest of that can narrow the search.
    fn hoist_determined(&mut self, draft: &mut Draft) -> bool {
        let hoistable = |waiting: &Waiting| {
            let Cond::Exists(inner, body) = &waiting.cond else { return None };
            let open = [&draft.open[..], inner].concat();
            let source = body.conjuncts().iter().filter_map(|conjunct| self.determining(conjunct, &open));
            let mut determined = source.flat_map(|source| match source {
                Source::Equation(variable, _) | Source::Count(variable, _) => vec![variable],
                Source::Slot(_, term) => term.variables().gather(),
            });
            let variable = determined.find(|it| inner.contains(it))?;
            Some((variable, inner.iter().copied().filter(|&it| it != variable).gather::<Vec<_>>(), (**body).clone()))
        };
        let found = draft.waiting.iter().enumerate().find_map(|(index, it)| Some((index, hoistable(it)?)));
        let Some((index, (variable, rest, body))) = found else { return false };
        let mut renaming = Substitution::new();
        draft.open.extend(self.variables.rename(&[variable], &mut renaming));
        draft.waiting.remove(index);
        draft.require(Cond::exists(&rest, self.variables.instantiate(&body, &mut renaming)));
        true
    }

    fn determining(&self, cond: &Cond, open: &[VariableId]) -> Option<Source> {
        self.source(cond, open).filter(|source| match source {
            Source::Equation(..) | Source::Count(..) => true,
            Source::Slot(slot, _) => slot.is_place(),
        })
    }

    pub(super) fn source(&self, cond: &Cond, open: &[VariableId]) -> Option<Source> {
        match cond {
            Cond::Within(term, domain) if domain.size() == 1 => {
                let (_, variable) = only_open(std::slice::from_ref(term), open)?;
                Some(Source::Equation(variable, solve(term, &number(domain.low()), variable)?))
            }
            Cond::Holds(relation, arguments) => {
                let (column, variable) = only_open(arguments, open)?;
                solve(&arguments[column], &number(0), variable)?;
                let view = self.tables.by_column(*relation, column).filter(|it| !matches!(it.form, Form::Bits(_)))?;
                Some(Source::Slot(self.slot(view, arguments), arguments[column].clone()))
            }
            Cond::Count(_, body, total) if !open.iter().any(|&it| body.mentions(it)) => {
                let (_, variable) = only_open(std::slice::from_ref(total), open)?;
                solve(total, &number(0), variable).map(|_| Source::Count(variable, cond.clone()))
            }
            _ => None,
        }
    }

    /// Uses up the waiting conjunct that `source` came from.
    pub(super) fn draw_from(&mut self, draft: &mut Draft, conjunct: usize, source: Source) {
        draft.waiting.remove(conjunct);
        self.bind_to(draft, source);
    }

    pub(super) fn bind_to(&mut self, draft: &mut Draft, source: Source) {
        match source {
            Source::Equation(variable, value) => {
                let fits = self.variables.within(&value, self.variables.domain(variable));
                self.restrict(variable, &self.variables.range_of(&value));
                draft.stages.push(Stage::If(self.test(&fits)));
                draft.bind(variable, Stage::Let(variable, value));
            }
            Source::Count(_, Cond::Count(variables, body, total)) => {
                let (found, stage) = self.tally(&variables, &body);
                draft.stages.push(stage);
                draft.require(self.variables.compare(Comparison::Equal, &total, &term_of(found)));
            }
            Source::Count(..) => {}
            Source::Slot(slot, term) => {
                let values = slot.view.block.domains[slot.view.columns.len() - 1].clone();
                if let Some(variable) = term.as_variable().filter(|&it| self.variables.domain(it).includes(&values)) {
                    self.restrict(variable, &values);
                    return draft.bind(variable, Stage::Lookup(variable, slot));
                }
                let found = self.variables.fresh("found", values);
                draft.stages.push(Stage::Lookup(found, slot));
                draft.require(self.variables.compare(Comparison::Equal, &term, &term_of(found)));
            }
        }
    }

    fn restrict(&mut self, variable: VariableId, values: &Domain) {
        self.variables.set_domain(variable, self.variables.domain(variable).intersection(values));
    }
}
