//! Conditions on one variable as bit operations, which test a word of its values at once.

use super::Width;
use super::query::Row;
use super::search::Planner;
use super::tables::{Form, View};
use crate::analyse::indexes;
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::{number, only_open, solve, term_of};
use crate::model::{Domain, Run, Term, VariableId};

const MOST_RUNS: usize = 8;

/// The values of a variable that one word stands for: `base` and those after it.
pub(super) struct Stretch {
    pub variable: VariableId,
    /// Those of all the words.
    pub values: Run,
    pub base: Term,
    pub word: Width,
    /// Counts the words, if there are several.
    pub chunk: Option<VariableId>,
}

impl Stretch {
    fn bit_of(&self, value: &Term) -> Term {
        value.clone().plus(-1, &self.base)
    }

    pub fn between(&self, low: &Term, high: &Term) -> Row {
        let (start, end) = (self.bit_of(low), self.bit_of(high).plus(1, &number(1)));
        let below = |bit: i64| if bit >= 64 { u64::MAX } else { !(u64::MAX << bit.max(0)) };
        match (start.as_constant(), end.as_constant()) {
            (Some(start), Some(end)) => Row::Mask(below(end) & !below(start) & self.word.greatest()),
            _ if low == high => Row::Only(start),
            _ if low.as_constant().is_some_and(|low| low <= self.values.low) => Row::Below(end),
            _ => Row::And(vec![Row::Below(end), Row::Not(Box::new(Row::Below(start)))]),
        }
    }
}

impl Planner<'_> {
    /// Covers the variable's values, gaps and all, with words. It makes a variable to count them if one is not enough.
    pub(super) fn stretch_over(&mut self, variable: VariableId, word: Width) -> Stretch {
        let values = self.variables.domain(variable).hull();
        let chunks = values.size().div_ceil(word.bits());
        let chunk = (chunks > 1).then(|| self.variables.fresh("chunk", indexes(chunks as usize)));
        let base = chunk.iter().fold(number(values.low), |low, &it| low.plus(word.bits() as i64, &term_of(it)));
        Stretch { variable, values, base, word, chunk }
    }

    /// The values that make `cond` true, exactly, if a few operations give them.
    pub(super) fn row(&mut self, cond: &Cond, stretch: &Stretch) -> Option<Row> {
        if !cond.mentions(stretch.variable) {
            // Planning a search may keep indexes, and takes time at each level of nesting.
            let is_flat = |part: &Cond| !matches!(part, Cond::Exists(_, body) if !self.is_lookup(body));
            let test = (!cond.contains(&mut |part| !is_flat(part))).then(|| self.test(cond))?;
            return test.is_cheap().then_some(Row::AllIf(test));
        }
        match cond {
            Cond::Not(inner) => Some(Row::Not(Box::new(self.row(inner, stretch)?))),
            Cond::And(parts) => parts.iter().map(|part| self.row(part, stretch)).gather::<Option<_>>().map(Row::And),
            Cond::Or(parts) => parts.iter().map(|part| self.row(part, stretch)).gather::<Option<_>>().map(Row::Or),
            Cond::AnyAdopted(inner) if self.tables.is_in_union(inner) => {
                Some(Row::InUnion(Box::new(self.row(inner, stretch)?)))
            }
            Cond::AnyAdopted(inner) => Some(Row::AnyAdopted(Box::new(self.row(inner, stretch)?))),
            Cond::Within(term, domain) => comparison_row(term, domain, stretch),
            Cond::Holds(relation, arguments) => {
                let (column, _) = only_open(arguments, &[stretch.variable])?;
                self.table_row(self.tables.by_column(*relation, column)?, arguments, stretch)
            }
            Cond::Exists(variables, body) => {
                let Cond::Holds(Relation::Atom(predicate), arguments) = &**body else { return None };
                let (column, any) = only_open(arguments, variables)?;
                let values = &self.tables.analysis.vocabulary.atoms.domains(*predicate)[column];
                let is_whole = arguments[column] == term_of(any) && self.variables.domain(any) == values;
                self.table_row(self.tables.projected(*predicate, column).filter(|_| is_whole)?, arguments, stretch)
            }
            Cond::Const(_) | Cond::Iff(..) | Cond::Count(..) => None,
        }
    }

    /// It reads `one` places, and compares their values.
    fn is_lookup(&self, body: &Cond) -> bool {
        body.conjuncts().iter().all(|it| match it {
            Cond::Holds(Relation::Atom(it), _) => self.tables.analysis.vocabulary.places.contains(it),
            other => matches!(other.unsigned().0, Cond::Within(..)),
        })
    }

    /// The variable stands in the view's last column.
    pub(super) fn table_row(&self, view: View, arguments: &[Term], stretch: &Stretch) -> Option<Row> {
        let arranged = view.arrange(arguments);
        let (last, keys) = arranged.split_last()?;
        let column = view.block.domains.last().filter(|domain| domain.is_contiguous())?;
        let shift = last.clone().plus(-1, &term_of(stretch.variable)).as_constant()? - column.low();
        let skip = stretch.base.clone().plus(1, &number(shift));
        let array = match view.form {
            Form::Bits(array) => array,
            Form::Places(_) => return Some(Row::Place(self.slot(view, arguments), number(0).plus(-1, &skip))),
            Form::Lists | Form::KeyedLists => return None,
        };
        let raise = (-skip.constant).max(0) as u64;
        let skip = skip.plus(1, &number(raise as i64));
        if raise > 0 && (stretch.chunk.is_some() || raise >= stretch.word.bits()) {
            return None;
        }
        let start = self.index(&view.block, keys);
        // A row starts at a multiple of `alignment` within its word, so it has at least that much of the word left.
        let word = array.word.bits();
        let steps = start.coordinates.iter().map(|coordinate| coordinate.weight);
        let alignment = steps.fold(word, |alignment, weight| alignment.min(1 << weight.trailing_zeros().min(6)));
        let needed = stretch.values.size().min(view.block.columns()).min(stretch.word.bits());
        let is_in_one_word = (start.first + skip.constant as u64) % alignment + needed <= alignment;
        Some(Row::Window { view, start, skip, raise, is_in_one_word })
    }
}

fn comparison_row(term: &Term, domain: &Domain, stretch: &Stretch) -> Option<Row> {
    let rises = term.summands.iter().any(|it| it.variable == stretch.variable && it.factor > 0);
    let row_of = |run: &Run| {
        let [low, high] = [run.low, run.high].map(|end| solve(term, &number(end), stretch.variable));
        Some(if rises { stretch.between(&low?, &high?) } else { stretch.between(&high?, &low?) })
    };
    (domain.runs().len() <= MOST_RUNS).then(|| domain.runs().iter().map(row_of).gather::<Option<_>>())?.map(Row::Or)
}
