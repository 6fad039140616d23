//! The values of variables that meet a condition.
//!
//! A variable that a `one` place, an equation or a `count` determines gets wires for its value. Only the others are
//! tried value by value, so `health(h) && h < 25` is one comparator.

use super::conditions::{Content, Scope, value_in};
use super::numbers::Number;
use super::{Sliceable, Slicer};
use crate::analyse::Preference;
use crate::gather::Gather;
use crate::layout::Order;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::{number, only_open, solve};
use crate::model::VariableId;
use crate::symbolic::Bit;

#[derive(Clone)]
pub struct Solution {
    pub scope: Scope,
    pub when: Bit,
}

/// What is left of a search.
#[derive(Clone)]
struct Search<'a> {
    open: Vec<VariableId>,
    conjuncts: Vec<&'a Cond>,
    so_far: Solution,
}

/// The conjunct holds exactly if `when` does, and the variable has the value.
struct Determined {
    variable: VariableId,
    value: Number,
    when: Bit,
}

impl<'a> Slicer<'a> {
    /// No two have the same values.
    pub(super) fn solutions(
        &mut self,
        variables: &[VariableId],
        cond: &'a Cond,
        scope: &Scope,
        state: &[Bit],
        order: Order,
    ) -> Sliceable<Vec<Solution>> {
        let (so_far, mut found) = (Solution { scope: scope.clone(), when: Bit::TRUE }, Vec::new());
        let search = Search { open: variables.to_vec(), conjuncts: cond.conjuncts().iter().gather(), so_far };
        self.search(search, state, order, &mut found).map(|()| found)
    }

    fn search(
        &mut self,
        mut search: Search<'a>,
        state: &[Bit],
        order: Order,
        found: &mut Vec<Solution>,
    ) -> Sliceable<()> {
        let Search { open, conjuncts, so_far } = &mut search;
        'settling: loop {
            let size: usize = conjuncts.iter().map(|it| it.size()).sum();
            self.circuit().spend(4 + size * (1 + open.len()) + 2 * so_far.scope.len())?;
            for ready in conjuncts.extract_if(.., |it| !open.iter().any(|&variable| it.mentions(variable))) {
                if so_far.when != Bit::FALSE {
                    let holds = self.holds(ready, &so_far.scope, state)?;
                    so_far.when = self.circuit().and(so_far.when, holds);
                }
            }
            if so_far.when == Bit::FALSE {
                return Ok(());
            }
            for at in 0..conjuncts.len() {
                if let Some(Determined { variable, value, when }) =
                    self.determine(conjuncts[at], open, &so_far.scope, state)?
                {
                    let fits = self.bind(&mut so_far.scope, variable, &value)?;
                    so_far.when = self.circuit().all(vec![so_far.when, when, fits]);
                    open.retain(|&it| it != variable);
                    conjuncts.remove(at);
                    continue 'settling;
                }
            }
            break;
        }
        // What is determined follows from the variables tried so far, so to try the first keeps the order.
        let variables = &self.analysis.vocabulary.variables;
        let size = |&at: &usize| if order == Order::Any { variables.domain(open[at]).size() } else { 0 };
        let Some(variable) = (0..open.len()).min_by_key(size).map(|at| open.remove(at)) else {
            found.push(search.so_far);
            return Ok(());
        };
        self.circuit().fuel.foresee(variables.domain(variable).size().saturating_mul(8))?;
        for value in variables.domain(variable).values() {
            search.so_far.scope.insert(variable, Number::constant(value));
            self.search(search.clone(), state, order, found)?;
        }
        Ok(())
    }

    fn determine(
        &mut self,
        conjunct: &'a Cond,
        open: &[VariableId],
        scope: &Scope,
        state: &[Bit],
    ) -> Sliceable<Option<Determined>> {
        let terms = conjunct.terms();
        let Some((column, variable)) = only_open(terms, open) else { return Ok(None) };
        let Some(at_zero) = solve(&terms[column], &number(0), variable) else { return Ok(None) };
        let (total, when) = match conjunct {
            Cond::Within(_, domain) if domain.size() == 1 => (self.term(&number(domain.low()), scope)?, Bit::TRUE),
            Cond::Holds(Relation::Atom(place), _) if self.is_place(*place) && column + 1 == terms.len() => {
                let keys = self.terms(&terms[..column], scope)?;
                let Content { is_filled, value } = self.content(*place, &keys, state)?;
                (value, is_filled)
            }
            Cond::Count(bound, body, _) if !open.iter().any(|&it| body.mentions(it)) => {
                (self.count(bound, body, scope, state)?, Bit::TRUE)
            }
            _ => return Ok(None),
        };
        let is_added = terms[column].summands.iter().any(|it| it.variable == variable && it.factor > 0);
        let at_zero = self.term(&at_zero, scope)?;
        let value = self.circuit().sum(&at_zero, &if is_added { total } else { total.negated() })?;
        Ok(Some(Determined { variable, value, when }))
    }

    /// The first that holds, as one solution.
    pub(super) fn first(&mut self, variables: &[VariableId], solutions: &[Solution]) -> Sliceable<Option<Solution>> {
        let Some((mut first, earlier)) = solutions.split_last().map(|(last, earlier)| (last.clone(), earlier)) else {
            return Ok(None);
        };
        for Solution { scope, when } in earlier.iter().rev() {
            self.circuit().spend(1 + variables.len())?;
            for &variable in variables {
                let value =
                    self.circuit().choose_number(*when, &value_in(scope, variable), &value_in(&first.scope, variable));
                first.scope.insert(variable, value);
            }
            first.when = self.circuit().or(*when, first.when);
        }
        Ok(Some(first))
    }

    /// `by lowest` and `by highest`: of the solutions that hold, only the best go on to.
    pub(super) fn keep_best(&mut self, solutions: &mut [Solution], by: &'a Preference, state: &[Bit]) -> Sliceable<()> {
        let mut ranks = Vec::new();
        for Solution { scope, .. } in &*solutions {
            let counted = self.solutions(&by.totals, &by.counts, scope, state, Order::Any)?;
            let rank = self.first(&by.totals, &counted)?.map(|it| self.term(&by.term, &it.scope)).transpose()?;
            ranks.push(rank.map_or(Number::constant(0), |rank| if by.is_highest { rank.negated() } else { rank }));
        }
        let (circuit, mut is_any) = (self.circuit(), Bit::FALSE);
        let Some(mut least) = ranks.first().cloned() else { return Ok(()) };
        for (solution, rank) in solutions.iter().zip(&ranks) {
            circuit.spend(1)?;
            let is_less = circuit.is_less(rank, &least);
            let is_better = circuit.and(solution.when, is_less);
            let replaces = circuit.or(!is_any, is_better);
            least = circuit.choose_number(replaces, rank, &least);
            is_any = circuit.or(is_any, solution.when);
        }
        for (solution, rank) in solutions.iter_mut().zip(&ranks) {
            let is_best = circuit.is_equal(rank, &least);
            solution.when = circuit.and(solution.when, is_best);
        }
        Ok(())
    }
}
