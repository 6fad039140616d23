//! The loop for a variable that can have several values.

use super::Width;
use super::adopted::GoalLoop;
use super::maintained::{Maintained, Views};
use super::query::{Row, Stage, Test};
use super::row::Stretch;
use super::search::{Draft, Order, Planner, Source};
use super::tables::Store;
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::{number, numbers, only_open, solve, term_of};
use crate::model::{Domain, Run, Sort, Term, VariableId};
use crate::sorting::Sorting;
use std::collections::BTreeSet;

const MOST_PICKS: usize = 16;
/// A guess at how many literals of one predicate the adopted goals have.
const GOAL_LITERALS: u64 = 4;
/// A loop with more turns is worth the copies of code that splitting a disjunction makes.
const LONGEST_UNSPLIT_LOOP: u64 = 16;

enum Loop {
    Every,
    /// Through a list of facts, which this waiting conjunct reads.
    List(usize, Source),
    Pick(Vec<Term>),
    Ones(Rows),
    Goals(GoalLoop),
}

/// The words that waiting conjuncts make for a variable.
struct Rows {
    stretch: Stretch,
    rows: Vec<Row>,
    /// Those conjuncts.
    settled: Vec<usize>,
    views: Vec<Filter>,
}

/// A view that holds of every value with which some waiting conjuncts can be true.
struct Filter {
    view: Maintained,
    positive: bool,
    /// The conjunct that it settles, if that has no other open variable.
    settles: Option<usize>,
}

struct Offer {
    /// A guess at the number of turns.
    cost: u64,
    variable: VariableId,
    how: Loop,
}

impl Planner<'_> {
    pub(super) fn enumerate(&mut self, draft: &mut Draft, order: Order) {
        let mut candidates: Vec<_> = draft.open.iter().copied().filter(|&it| !self.variables.is_computed(it)).gather();
        if order == Order::Ascending && candidates.first().is_some_and(|&it| it != draft.open[0]) {
            return self.sort_computed(draft);
        } else if order == Order::Ascending || candidates.is_empty() {
            candidates = vec![draft.open[0]];
        }
        let offers: Vec<_> = candidates.iter().flat_map(|&variable| self.offers(draft, variable, order)).gather();
        let Some(Offer { variable, how, cost }) = offers.into_iter().min_by_key(|offer| offer.cost) else { return };
        if cost > LONGEST_UNSPLIT_LOOP && self.split(draft, variable, order).is_some() {
            return;
        }
        let domain = self.variables.domain(variable).clone();
        match how {
            Loop::Every | Loop::Ones(..) if self.sift(draft, variable) => {}
            Loop::List(conjunct, source) => self.draw_from(draft, conjunct, source),
            Loop::Goals(goals) => self.loop_through_goals(draft, goals),
            Loop::Every if !is_dense(&domain) => draft.bind(variable, Stage::Walk(variable, domain)),
            Loop::Every => {
                let bound = self.resume(draft, variable);
                let stage = count(variable, domain.hull(), bound, domain.low(), 1);
                self.bind_in(draft, variable, domain.hull(), stage);
            }
            Loop::Pick(values) if self.unroll(draft, variable, &values, order).is_some() => {}
            Loop::Pick(values) => {
                let bounds =
                    Domain::from_runs(Sort::Number, values.iter().map(|it| self.variables.bounds(it)).gather());
                self.bind_in(draft, variable, bounds.hull(), Stage::Pick(variable, values));
            }
            Loop::Ones(rows) => self.loop_through_ones(draft, rows),
        }
    }

    fn loop_through_ones(&mut self, draft: &mut Draft, Rows { stretch, mut rows, mut settled, views }: Rows) {
        let (variable, Run { low, high }) = (stretch.variable, stretch.values);
        for Filter { view, positive, settles } in views {
            let Some(row) = self.keep(view).and_then(|it| self.table_row(it, &[term_of(variable)], &stretch)) else {
                continue;
            };
            rows.push(if positive { row } else { Row::Not(Box::new(row)) });
            settled.extend(settles);
        }
        settled.order();
        settled.iter().rev().for_each(|&conjunct| _ = draft.waiting.remove(conjunct));
        let bound = self.resume(draft, variable);
        if let Some(chunk) = stretch.chunk {
            draft.stages.push(count(chunk, self.variables.domain(chunk).hull(), bound, low, stretch.word.bits()));
        }
        rows.extend(bound.map(|it| match stretch.chunk {
            Some(chunk) => Row::Unskipped(chunk),
            None => Row::Not(Box::new(Row::Below(term_of(it).plus(-1, &stretch.base)))),
        }));
        let fills_its_words = stretch.values.size().is_multiple_of(stretch.word.bits());
        rows.extend((!fills_its_words || rows.is_empty()).then(|| stretch.between(&number(low), &number(high))));
        let stage = Stage::Ones { variable, base: stretch.base, word: stretch.word, row: Row::And(rows) };
        self.bind_in(draft, variable, stretch.values, stage);
    }

    /// A variable that holds the least value with which `variable` can give an instance after the last one taken.
    fn resume(&mut self, draft: &mut Draft, variable: VariableId) -> Option<VariableId> {
        let place = draft.resumed.iter().position(|&it| it == variable)?;
        let declared = self.tables.analysis.vocabulary.variables.domain(variable).hull();
        let bound = self.variables.fresh("least", numbers(declared.low, declared.high + 1));
        let (variables, is_whole) = (draft.resumed[..=place].to_vec(), place + 1 == draft.resumed.len());
        draft.stages.push(Stage::Resume { bound, variables, is_whole });
        Some(bound)
    }

    /// Binds by a stage that can give any of `values`, and keeps those that are in the variable's domain.
    fn bind_in(&mut self, draft: &mut Draft, variable: VariableId, values: Run, stage: Stage) {
        let fits = self.is_in_domain(variable, Domain::from_runs(Sort::Number, vec![values]));
        draft.bind(variable, stage);
        draft.stages.push(Stage::If(fits));
    }

    /// For a variable that has been given any of `values`.
    pub(super) fn is_in_domain(&mut self, variable: VariableId, values: Domain) -> Test {
        let domain = self.variables.set_domain(variable, values);
        let fits = self.test(&self.variables.within(&term_of(variable), &domain));
        self.variables.set_domain(variable, domain);
        fits
    }

    fn offers(&mut self, draft: &Draft, variable: VariableId, order: Order) -> Vec<Offer> {
        let size = self.variables.domain(variable).size();
        let mut offers = Vec::from_iter(self.offer_row(draft, variable));
        for (index, waiting) in draft.waiting.iter().enumerate().filter(|(_, it)| it.free.contains(&variable)) {
            if let Some(Source::Slot(slot, term)) = self.source(&waiting.cond, &draft.open)
                && let Store::Facts(facts, _) = slot.view.store
                && term.summands.iter().any(|it| it.variable == variable && it.factor == 1)
            {
                let cost = self.tables.analysis.vocabulary.facts[facts].len() as u64 / slot.view.block.rows() + 1;
                offers.push(Offer { cost, variable, how: Loop::List(index, Source::Slot(slot, term)) });
            } else if let Some(values) =
                self.window(&waiting.cond, variable, draft).or_else(|| self.picks(&waiting.cond, variable, draft))
            {
                offers.push(Offer { cost: values.len() as u64, variable, how: Loop::Pick(values) });
            }
        }
        let goals = self.goal_loop(draft, variable, order);
        offers.extend(goals.map(|goals| Offer { cost: GOAL_LITERALS, variable, how: Loop::Goals(goals) }));
        offers.push(Offer { cost: size, variable, how: Loop::Every });
        offers
    }

    fn offer_row(&mut self, draft: &Draft, variable: VariableId) -> Option<Offer> {
        let domain = self.variables.domain(variable).clone();
        let span = is_dense(&domain).then(|| domain.hull().size())?;
        let stretch = self.stretch_over(variable, Width::of_bits(span).max(Width::U32));
        let chunks = span.div_ceil(stretch.word.bits());
        let (mut conjuncts, mut rows, mut share) = (Vec::new(), Vec::new(), 2);
        for (index, waiting) in draft.waiting.iter().enumerate() {
            if waiting.lacks_only(variable, &draft.open)
                && let Some(row) = self.row(&waiting.cond, &stretch)
            {
                // Most relations are sparse, so an atom leaves fewer values than its negation or a comparison does.
                let is_wide = matches!(&waiting.cond, Cond::Within(_, range) if range.size() * 16 > domain.size());
                share = if is_wide || matches!(row, Row::Not(_)) { share } else { 16 };
                conjuncts.push(index);
                rows.push(row);
            }
        }
        rows.extend(draft.waiting.iter().filter_map(|it| self.unequal_row(&it.cond, draft, &stretch)));
        let views = self.filters(draft, variable, &conjuncts, domain.size() / if rows.is_empty() { 1 } else { share });
        let cost = chunks + domain.size() / if views.iter().any(|it| it.positive) { 16 } else { share };
        let rows = Rows { stretch, rows, settled: conjuncts, views };
        (!rows.rows.is_empty() || !rows.views.is_empty()).then_some(Offer { cost, variable, how: Loop::Ones(rows) })
    }

    /// If `f(x, y)` gives each `x` one `y`, then `f(x, y) && y != t` rules out the `x` with `f(x, t)`.
    fn unequal_row(&self, unequal: &Cond, draft: &Draft, stretch: &Stretch) -> Option<Row> {
        let (Cond::Within(term, only), false) = unequal.unsigned() else { return None };
        let (_, other) = only_open(std::slice::from_ref(term), &draft.open).filter(|it| it.1 != stretch.variable)?;
        let value = solve(term, &number(only.low()), other).filter(|_| only.size() == 1)?;
        draft.waiting.iter().find_map(|it| {
            let Cond::Holds(relation, arguments) = &it.cond else { return None };
            let (last, keys) = arguments.split_last().filter(|(last, _)| last.as_variable() == Some(other))?;
            let (column, _) = only_open(keys, &draft.open).filter(|it| it.1 == stretch.variable)?;
            let vocabulary = &self.tables.analysis.vocabulary;
            let mut open: BTreeSet<_> = last.variables().gather();
            vocabulary.determine(&mut open, &it.cond);
            let fits = vocabulary.domains(*relation).last()?.includes(&self.variables.range_of(&value));
            let view = self.tables.by_column(*relation, column).filter(|_| open.is_empty() && fits)?;
            Some(Row::Not(Box::new(self.table_row(view, &[keys, std::slice::from_ref(&value)].concat(), stretch)?)))
        })
    }

    /// Semi-joins: for each set of conjuncts that other open variables link, the values of `variable` that have any
    /// solution. Conjuncts that a view cannot hold are left out, which only lets more values through.
    fn filters(&mut self, draft: &Draft, variable: VariableId, settled: &[usize], candidates: u64) -> Vec<Filter> {
        if self.views == Views::None {
            return Vec::new();
        }
        let usable = draft.waiting.iter().enumerate();
        let usable =
            usable.filter(|(at, it)| !settled.contains(at) && it.free.iter().all(|it| draft.open.contains(it)));
        let usable: Vec<_> = usable.filter_map(|(at, it)| Some((at, self.maintainable(&it.cond)?))).gather();
        let (alone, linked): (Vec<_>, Vec<_>) =
            usable.into_iter().partition(|(at, _)| draft.waiting[*at].free == BTreeSet::from([variable]));
        let others: Vec<_> = draft.open.iter().copied().filter(|&it| it != variable).gather();
        let joins = Cond::exists(&others, Cond::all(linked.into_iter().map(|(_, cond)| cond))).into_conjuncts();
        let joins = joins.into_iter().filter(|join| join.mentions(variable) && !self.is_mostly_true(join));
        let conds: Vec<_> =
            alone.into_iter().map(|(at, cond)| (Some(at), cond)).chain(joins.map(|it| (None, it))).gather();
        let filter = |(settles, cond): (Option<usize>, Cond)| {
            let (unsigned, positive) = cond.unsigned();
            if let Some(view) = self.propose(variable, unsigned, candidates) {
                return Some(Filter { view, positive, settles });
            }
            let weaker = self.driving_atom(&cond, variable)?;
            Some(Filter { view: self.propose(variable, &weaker, candidates)?, positive: true, settles: None })
        };
        conds.into_iter().filter_map(filter).gather()
    }

    /// What is left of a join with only its first sparse atom on `variable`: `exists p { queued(j, p) }`.
    fn driving_atom(&self, join: &Cond, variable: VariableId) -> Option<Cond> {
        let Cond::Exists(variables, body) = join else { return None };
        let atoms = body.conjuncts().iter().filter(|it| matches!(it, Cond::Holds(Relation::Atom(_), _)));
        let alone = atoms.filter(|it| it.mentions(variable)).map(|it| Cond::exists(variables, it.clone()));
        alone.into_iter().find(|it| it != join && !self.is_mostly_true(it))
    }

    /// That a `one` place has some value, or that a relation lacks some, tells few values apart.
    fn is_mostly_true(&self, join: &Cond) -> bool {
        let Cond::Exists(variables, body) = join else { return false };
        let vocabulary = &self.tables.analysis.vocabulary;
        match &**body {
            Cond::Holds(Relation::Atom(it), arguments) if vocabulary.places.contains(it) => {
                let value = arguments.last().and_then(Term::as_variable).filter(|it| variables.contains(it));
                let is_any = |value| Some(self.variables.domain(value)) == vocabulary.atoms.domains(*it).last();
                value.is_some_and(is_any) && !self.tables.is_sparse_place(*it)
            }
            other => !other.conjuncts().iter().any(|it| matches!(it, Cond::Holds(..) | Cond::Exists(..) | Cond::Or(_))),
        }
    }

    /// A few terms, among which is every value of `variable` that makes `cond` true.
    fn picks(&self, cond: &Cond, variable: VariableId, draft: &Draft) -> Option<Vec<Term>> {
        match cond {
            Cond::And(parts) => parts.iter().find_map(|part| self.picks(part, variable, draft)),
            Cond::Or(parts) => {
                let lists: Option<Vec<_>> = parts.iter().map(|part| self.picks(part, variable, draft)).gather();
                let mut values = lists?.concat();
                values.order();
                values.dedup();
                (values.len() <= MOST_PICKS).then_some(values)
            }
            Cond::Within(term, range) => self.solutions(term, range, variable, draft),
            _ => None,
        }
    }

    /// The same for a term that several comparisons bound, as `y <= x + 1 && x <= y + 1` does.
    fn window(&self, cond: &Cond, variable: VariableId, draft: &Draft) -> Option<Vec<Term>> {
        let Cond::Within(term, _) = cond.unsigned().0 else { return None };
        let range = draft.waiting.iter().fold(self.variables.range_of(term), |range, it| match it.cond.unsigned() {
            (Cond::Within(other, allowed), true) if other == term => range.intersection(allowed),
            (Cond::Within(other, barred), false) if other == term => range.without(barred),
            _ => range,
        });
        self.solutions(term, &range, variable, draft).filter(|values| !values.is_empty())
    }

    /// The values of `variable` that put `term` in `range`, if they are few.
    fn solutions(&self, term: &Term, range: &Domain, variable: VariableId, draft: &Draft) -> Option<Vec<Term>> {
        (range.size() <= MOST_PICKS as u64).then_some(())?;
        let solved = |value| solve(term, &number(value), variable).filter(|it| draft.is_known(it));
        let mut values = range.values().map(solved).gather::<Option<Vec<_>>>()?;
        values.order();
        Some(values)
    }
}

/// A loop that starts at `bound`, if there is one. Each turn stands for `per` values, the first of which is `low`.
fn count(variable: VariableId, run: Run, bound: Option<VariableId>, low: i64, per: u64) -> Stage {
    let skipped = |bound| term_of(bound).plus(-1, &number(low));
    bound.map_or(Stage::Count(variable, run), |it| Stage::CountFrom { variable, run, skipped: skipped(it), per })
}

/// Its gaps are narrow enough to step through.
fn is_dense(domain: &Domain) -> bool {
    domain.hull().size() <= 2 * domain.size() + 32
}
