//! A loop over one argument of a derived predicate that is not stored, for which one search answers all the values.

use super::flood::Cursor;
use super::query::{Row, Stage};
use super::search::{Draft, Planner};
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::{number, numbers, only_open, term_of};
use crate::model::{PredicateId, Term, VariableId};

/// Each value in `row` for which the atom has the sign `positive`, ascending.
#[derive(Clone, Debug)]
pub struct Sieve {
    pub at: Cursor,
    pub row: Row,
    pub predicate: PredicateId,
    /// The variable stands alone in `column`.
    pub arguments: Vec<Term>,
    pub column: usize,
    pub positive: bool,
}

impl Planner<'_> {
    /// Binds `variable` by a sieve, if some waiting conjunct allows one.
    pub(super) fn sift(&mut self, draft: &mut Draft, variable: VariableId) -> bool {
        let (vocabulary, domain) = (&self.tables.analysis.vocabulary, self.variables.domain(variable).clone());
        let found = draft.waiting.iter().enumerate().find_map(|(index, waiting)| {
            let (atom, positive) = waiting.cond.unsigned();
            let Cond::Holds(Relation::Atom(predicate), arguments) = atom else { return None };
            let (column, _) = only_open(arguments, &draft.open)?;
            let is_sifted = vocabulary.on_demand.get(predicate)?.sifted.contains(&column)
                && arguments[column].as_variable() == Some(variable)
                && vocabulary.atoms.domains(*predicate)[column].includes(&domain);
            is_sifted.then(|| (index, *predicate, arguments.clone(), column, positive))
        });
        let Some((index, predicate, arguments, column, positive)) = found else { return false };
        self.variables.set_domain(variable, numbers(domain.low(), domain.high()));
        let at = self.cursor(&[variable]);
        if let Some(at) = at.clone() {
            draft.waiting.remove(index);
            let mut rows = vec![self.stretch(&at).between(&number(domain.low()), &number(domain.high()))];
            let Draft { open, waiting, .. } = draft;
            waiting.retain(|it| {
                let row = it.lacks_only(variable, open).then(|| self.row_at(&at, &it.cond)).flatten();
                row.map(|row| rows.push(row)).is_none()
            });
            let fits = self.test(&self.variables.within(&term_of(variable), &domain));
            let sieve = Sieve { at, row: Row::And(rows), predicate, arguments, column, positive };
            draft.bind(variable, Stage::Sift(Box::new(sieve)));
            draft.stages.push(Stage::If(fits));
        }
        self.variables.set_domain(variable, domain);
        at.is_some()
    }
}
