//! The links of a recursive definition, planned so that they are followed for a word of atoms at a time.
//!
//! The atoms of a word differ in their last argument alone. A link that adds a constant to that argument, as in
//! `reaches(x + 1, y)` and `reaches(x, y - 1)`, takes the whole word with one mask and one shift. Any other is followed
//! from each atom, and may still find a word of atoms at once, as `edge(a, c) && reaches(c)` does.

use super::query::{Row, Search, Stage, Test};
use super::row::Stretch;
use super::{Order, Planner, Width};
use crate::gather::Gather;
use crate::logic::cond::Cond;
use crate::logic::variables::{Substitution, number, solve, substitute, term_of};
use crate::model::{Term, Value, VariableId};

/// The variables that stand for a word of atoms.
#[derive(Clone, Debug)]
pub struct Cursor {
    pub outer: Vec<VariableId>,
    /// Its values have no gaps.
    pub last: VariableId,
    /// Counts the words of a row, if there are several.
    pub chunk: Option<VariableId>,
    /// The value of `last` at the word's lowest bit.
    pub base: Term,
}

/// Leads to the atom `target` for the values of `variables` that make `context` true.
#[derive(Clone)]
pub struct Link {
    pub variables: Vec<VariableId>,
    pub context: Cond,
    pub target: Vec<Term>,
}

/// A link for a whole word: for each result of `search`, the atoms in `row` move `by` places, to the row `outer`.
pub struct Shift {
    pub search: Search,
    pub row: Row,
    pub outer: Vec<Term>,
    pub by: Value,
}

/// A link for one atom. With a `row`, each result of `search` gives a word of atoms, of which `target` is the first.
pub struct Fan {
    pub search: Search,
    pub target: Vec<Term>,
    pub row: Option<(Row, Width)>,
}

fn mentions(terms: &[Term], variable: VariableId) -> bool {
    terms.iter().any(|term| term.mentions(variable))
}

impl Planner<'_> {
    pub fn cursor(&mut self, variables: &[VariableId]) -> Option<Cursor> {
        let (&last, outer) = variables.split_last()?;
        self.variables.domain(last).is_contiguous().then_some(())?;
        let Stretch { chunk, base, .. } = self.stretch_over(last, Width::U64);
        Some(Cursor { outer: outer.to_vec(), last, chunk, base })
    }

    pub(super) fn stretch(&self, cursor: &Cursor) -> Stretch {
        let (values, base) = (self.variables.domain(cursor.last).hull(), cursor.base.clone());
        Stretch { variable: cursor.last, values, base, word: Width::U64, chunk: cursor.chunk }
    }

    /// The atoms of the cursor's word that make `cond` true. Bits past the end of a row are unspecified.
    pub fn row_at(&mut self, cursor: &Cursor, cond: &Cond) -> Option<Row> {
        let stretch = self.stretch(cursor);
        let (varying, fixed) = cond.conjuncts().iter().cloned().partition::<Vec<_>, _>(|it| it.mentions(cursor.last));
        let mut rows = varying.iter().map(|it| self.row(it, &stretch)).gather::<Option<Vec<_>>>()?;
        rows.push(Row::AllIf(self.test(&Cond::all(fixed))));
        Some(Row::And(rows))
    }

    pub fn shift(&mut self, cursor: &Cursor, link: &Link) -> Option<Shift> {
        let Link { variables, context, target } = self.solved(link.clone());
        let (last, outer) = target.split_last()?;
        let by = last.clone().plus(-1, &term_of(cursor.last)).as_constant()?;
        let (varying, fixed) =
            context.into_conjuncts().into_iter().partition::<Vec<_>, _>(|it| it.mentions(cursor.last));
        // A variable that only the last argument narrows would run through its whole type.
        let is_narrowed = |&variable: &VariableId| {
            fixed.iter().any(|it| matches!(it, Cond::Holds(_, arguments) if mentions(arguments, variable)))
                && !varying.iter().any(|it| it.mentions(variable) && !mentions(outer, variable))
        };
        if mentions(outer, cursor.last) || !variables.iter().all(is_narrowed) {
            return None;
        }
        let row = self.row_at(cursor, &Cond::all(varying))?;
        Some(Shift { search: self.search(&variables, &Cond::all(fixed), Order::Any), row, outer: outer.to_vec(), by })
    }

    /// The target's last argument has values without gaps.
    pub fn fan(&mut self, link: &Link) -> Fan {
        let (mut search, mut target) = (self.search(&link.variables, &link.context, Order::Any), link.target.clone());
        let mut row = None;
        if let (Search(Some(stages)), Some((last, outer))) = (&mut search, target.split_last_mut()) {
            stages.retain(|it| !matches!(it, Stage::If(Test::Const(true))));
            let fills_row = |stage: &mut Stage| {
                matches!(*stage, Stage::Ones { variable, .. }
                    if last.as_variable() == Some(variable) && !mentions(outer, variable))
            };
            if let Some(Stage::Ones { base, word, row: found, .. }) = stages.pop_if(fills_row) {
                (*last, row) = (base, Some((found, word)));
            }
        }
        Fan { search, target, row }
    }

    /// Replaces each variable that an equation gives by its value.
    fn solved(&mut self, mut link: Link) -> Link {
        let solution = |link: &Link| {
            link.context.conjuncts().iter().find_map(|conjunct| match conjunct {
                Cond::Within(term, domain) if domain.size() == 1 => {
                    link.variables.iter().find_map(|&it| Some((it, solve(term, &number(domain.low()), it)?)))
                }
                _ => None,
            })
        };
        while let Some((variable, value)) = solution(&link) {
            let fits = self.variables.within(&value, self.variables.domain(variable));
            let mut substitution = Substitution::from([(variable, value)]);
            link.variables.retain(|&it| it != variable);
            link.target = link.target.iter().map(|it| substitute(it, &substitution)).gather();
            link.context = fits.and(self.variables.instantiate(&link.context, &mut substitution));
        }
        link
    }
}
