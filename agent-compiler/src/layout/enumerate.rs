//! The loop for a variable that can have several values.

use super::Width;
use super::query::{Row, Stage};
use super::row::Stretch;
use super::search::{Draft, Order, Planner, Source};
use super::tables::Store;
use crate::logic::cond::Cond;
use crate::logic::variables::{number, term_of};
use crate::model::{Domain, Run, Sort, Term, VariableId};

const MOST_PICKS: usize = 16;

enum Loop {
    Every,
    /// Through a list of facts, which this waiting conjunct reads.
    List(usize, Source),
    Pick(Vec<Term>),
    /// Through the bits of the row that these waiting conjuncts make.
    Ones(Stretch, Vec<usize>, Vec<Row>),
}

struct Offer {
    /// A guess at the number of turns.
    cost: u64,
    variable: VariableId,
    how: Loop,
}

impl Planner<'_> {
    pub(super) fn enumerate(&mut self, draft: &mut Draft, order: Order) {
        let candidates = if order == Order::Ascending { &draft.open[..1] } else { &draft.open[..] };
        let offers: Vec<_> = candidates.iter().flat_map(|&variable| self.offers(draft, variable)).collect();
        let Some(Offer { variable, how, .. }) = offers.into_iter().min_by_key(|offer| offer.cost) else { return };
        let domain = self.variables.domain(variable).clone();
        match how {
            Loop::List(conjunct, source) => self.draw_from(draft, conjunct, source),
            Loop::Every if !is_dense(&domain) => draft.bind(variable, Stage::Walk(variable, domain)),
            Loop::Every => self.bind_in(draft, variable, domain.hull(), Stage::Count(variable, domain.hull())),
            Loop::Pick(values) => {
                let bounds =
                    Domain::from_runs(Sort::Number, values.iter().map(|it| self.variables.bounds(it)).collect());
                self.bind_in(draft, variable, bounds.hull(), Stage::Pick(variable, values));
            }
            Loop::Ones(stretch, conjuncts, mut rows) => {
                for &conjunct in conjuncts.iter().rev() {
                    draft.waiting.remove(conjunct);
                }
                if let Some(chunk) = stretch.chunk {
                    draft.stages.push(Stage::Count(chunk, self.variables.domain(chunk).hull()));
                }
                rows.push(stretch.between(&number(domain.low()), &number(domain.high())));
                let stage = Stage::Ones { variable, base: stretch.base, word: stretch.word, row: Row::And(rows) };
                self.bind_in(draft, variable, domain.hull(), stage);
            }
        }
    }

    /// Binds by a stage that can give any of `values`, and keeps those that are in the variable's domain.
    fn bind_in(&mut self, draft: &mut Draft, variable: VariableId, values: Run, stage: Stage) {
        let domain = self.variables.set_domain(variable, Domain::from_runs(Sort::Number, vec![values]));
        let fits = self.test(&self.variables.within(&term_of(variable), &domain));
        self.variables.set_domain(variable, domain);
        draft.bind(variable, stage);
        draft.stages.push(Stage::If(fits));
    }

    fn offers(&mut self, draft: &Draft, variable: VariableId) -> Vec<Offer> {
        let size = self.variables.domain(variable).size();
        let mut offers = Vec::from_iter(self.offer_row(draft, variable));
        for (index, waiting) in draft.waiting.iter().enumerate().filter(|(_, it)| it.free.contains(&variable)) {
            if let Some(Source::Slot(slot, term)) = self.source(&waiting.cond, &draft.open)
                && let Store::Facts(facts, _) = slot.view.store
                && term.summands.iter().any(|it| it.variable == variable && it.factor == 1)
            {
                let cost = self.tables.analysis.vocabulary.facts[facts].len() as u64 / slot.view.block.rows() + 1;
                offers.push(Offer { cost, variable, how: Loop::List(index, Source::Slot(slot, term)) });
            } else if let Some(values) = self.picks(&waiting.cond, variable, draft) {
                offers.push(Offer { cost: values.len() as u64, variable, how: Loop::Pick(values) });
            }
        }
        offers.push(Offer { cost: size, variable, how: Loop::Every });
        offers
    }

    fn offer_row(&mut self, draft: &Draft, variable: VariableId) -> Option<Offer> {
        let domain = self.variables.domain(variable).clone();
        let span = is_dense(&domain).then(|| domain.hull().size())?;
        let word = Width::of_bits(span).max(Width::U32);
        let chunks = span.div_ceil(word.bits());
        let chunk = (chunks > 1).then(|| self.variables.fresh("chunk", crate::analyse::indexes(chunks as usize)));
        let base = chunk.iter().fold(number(domain.low()), |low, &it| low.plus(word.bits() as i64, &term_of(it)));
        let stretch = Stretch { variable, values: domain.hull(), base, word, chunk };
        let (mut conjuncts, mut rows, mut share) = (Vec::new(), Vec::new(), 2);
        for (index, waiting) in draft.waiting.iter().enumerate() {
            let is_last_open = draft.open.iter().filter(|it| waiting.free.contains(it)).eq([&variable]);
            if is_last_open && let Some(row) = self.row(&waiting.cond, &stretch) {
                // Most relations are sparse, so an atom leaves fewer values than its negation does.
                share = if matches!(row, Row::Not(_)) { share } else { 16 };
                conjuncts.push(index);
                rows.push(row);
            }
        }
        let cost = chunks + domain.size() / share;
        (!rows.is_empty()).then_some(Offer { cost, variable, how: Loop::Ones(stretch, conjuncts, rows) })
    }

    /// A few terms, among which is every value of `variable` that makes `cond` true.
    fn picks(&self, cond: &Cond, variable: VariableId, draft: &Draft) -> Option<Vec<Term>> {
        match cond {
            Cond::And(parts) => parts.iter().find_map(|part| self.picks(part, variable, draft)),
            Cond::Or(parts) => {
                let lists: Option<Vec<_>> = parts.iter().map(|part| self.picks(part, variable, draft)).collect();
                let mut values = lists?.concat();
                values.sort();
                values.dedup();
                (values.len() <= MOST_PICKS).then_some(values)
            }
            Cond::Within(..) => match self.source(cond, &[variable])? {
                Source::Equation(_, value) if draft.is_known(&value) => Some(vec![value]),
                _ => None,
            },
            _ => None,
        }
    }
}

/// Its gaps are narrow enough to step through.
fn is_dense(domain: &Domain) -> bool {
    domain.hull().size() <= 2 * domain.size() + 32
}
