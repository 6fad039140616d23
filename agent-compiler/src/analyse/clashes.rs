//! When two additions cannot both be made: two values for a `one` place, or a literal with its negation.

use super::{Lowerer, Write};
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::fuel::Budgeted;
use crate::logic::variables::{Substitution, substitute};
use crate::model::{Term, Value};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// What it costs to compare one argument of two additions in full.
const STEPS_PER_ARGUMENT: u64 = 16;

/// Additions to one relation. Two can clash only if they agree in their first `keys` arguments.
struct Rivals<'w> {
    writes: &'w [&'w Write],
    keys: usize,
    /// Places in `writes`, by their keys if those are constants.
    places: FxHashMap<Option<Vec<Value>>, Vec<usize>>,
}

impl<'w> Rivals<'w> {
    fn new(writes: &'w [&'w Write], keys: usize) -> Self {
        let mut rivals = Self { writes, keys, places: FxHashMap::default() };
        for (place, write) in writes.iter().enumerate() {
            rivals.places.entry(rivals.constant_keys(write)).or_default().push(place);
        }
        rivals
    }

    fn constant_keys(&self, write: &Write) -> Option<Vec<Value>> {
        write.arguments[..self.keys].iter().map(Term::as_constant).gather()
    }

    /// Those from `first` on, but for the ones with other constants for keys than `write`.
    fn near(&self, write: &Write, first: usize) -> Vec<&'w Write> {
        let keys @ Some(_) = self.constant_keys(write) else { return self.writes[first..].to_vec() };
        let lists = [keys, None].into_iter().filter_map(|keys| self.places.get(&keys));
        lists.flat_map(|it| &it[it.partition_point(|&place| place < first)..]).map(|&it| self.writes[it]).gather()
    }
}

/// Whether the keys plainly differ, or the values are plainly the same.
fn plainly_agree(first: &Write, second: &Write, keys: usize) -> bool {
    let is_looped_over = |variable| first.variables.contains(&variable) || second.variables.contains(&variable);
    (0..first.arguments.len()).any(|at| {
        let (a, b) = (&first.arguments[at], &second.arguments[at]);
        (a.constant != b.constant) == (at < keys) && a.is_parallel_to(b) && !a.variables().any(is_looped_over)
    })
}

impl Lowerer<'_> {
    pub(super) fn clashes(&mut self, writes: &[Write]) -> Budgeted<Vec<Cond>> {
        let mut additions: BTreeMap<Relation, Vec<&Write>> = BTreeMap::new();
        for write in writes.iter().filter(|write| write.adds) {
            additions.entry(write.relation).or_default().push(write);
        }
        let mut clashes = Vec::new();
        for (&relation, own) in &additions {
            let rival = match relation {
                Relation::Atom(predicate) if self.program.predicates[predicate].one => relation,
                Relation::Held(predicate, true) => Relation::Held(predicate, false),
                Relation::GoalLiteral(predicate, true) => Relation::GoalLiteral(predicate, false),
                _ => continue,
            };
            let keys = own[0].arguments.len() - usize::from(rival == relation);
            let rivals = Rivals::new(additions.get(&rival).map_or(&[], Vec::as_slice), keys);
            for (index, write) in own.iter().enumerate() {
                let others = rivals.near(write, if rival == relation { index } else { 0 });
                self.report.fuel.burn(others.len() as u64 / 2)?;
                for other in others.into_iter().filter(|other| !plainly_agree(write, other, keys)) {
                    clashes.push(self.clash(write, other, keys)?);
                }
            }
        }
        Ok(clashes)
    }

    fn clash(&mut self, first: &Write, second: &Write, keys: usize) -> Budgeted<Cond> {
        self.report.fuel.burn(STEPS_PER_ARGUMENT * (1 + first.arguments.len() as u64))?;
        self.report.fuel.copy(first.guard.size() + second.guard.size())?;
        let (variables, mut renaming) = (&mut self.vocabulary.variables, Substitution::new());
        let renamed = variables.rename(&second.variables, &mut renaming);
        let arguments: Vec<_> = second.arguments.iter().map(|term| substitute(term, &renaming)).gather();
        let same_keys = variables.all_equal(&first.arguments[..keys], &arguments);
        let same_value =
            variables.all_equal(&first.arguments[keys..], &arguments[keys..]).and(Cond::Const(keys < arguments.len()));
        let clash = Cond::all([
            same_keys,
            !same_value,
            first.guard.clone(),
            variables.instantiate(&second.guard, &mut renaming),
        ]);
        Ok(Cond::exists(&[&first.variables[..], &renamed].concat(), clash))
    }
}
