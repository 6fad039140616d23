//! How to find the first of the instances with the best value `by` a term.

use super::Width;
use super::maintained::{Maintained, Role, Views};
use super::query::{Search, Stage};
use super::search::{Order, Planner};
use super::tables::View;
use crate::analyse::Preference;
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::{Substitution, Variables, substitute};
use crate::model::{Run, Term, Value, VariableId};
use std::collections::{BTreeMap, BTreeSet};

/// A write plays a tournament's rounds, or mends a transposed copy, in about the time that a scan takes for so many.
const SCANNED_PER_WRITE: u64 = 64;
const MOST_PLAYERS: u64 = 1 << 14;

pub enum Ranking {
    /// The search gives it first.
    First(Search),
    /// The search gives all instances, in their order.
    Scan(Search),
    /// The least rank tells the values of its keys, and `rest` scans the instances with those.
    Least { source: Ranks, rank: Rank, rest: Search },
}

pub enum Ranks {
    /// A view keeps the least.
    Kept(View),
    /// The search gives all instances. Its last loop has no branch, so that rustc can vectorise it.
    Searched(Search),
}

/// One number that orders instances: how far the term is from its best, and below that the keys' offsets.
/// With `by highest u`, where `u` is up to 9, and a key `j` of `0..4`, the instance `j = 1, u = 7` has `2 << 2 | 1`.
#[derive(Clone, Debug)]
pub struct Rank {
    pub term: Term,
    pub is_highest: bool,
    pub best: Value,
    pub keys: Vec<Key>,
    /// No rank has either of its two highest bits.
    pub word: Width,
}

#[derive(Clone, Debug)]
pub struct Key {
    pub variable: VariableId,
    pub low: Value,
    pub bits: u32,
}

impl Rank {
    fn new(variables: &Variables, term: &Term, is_highest: bool, keys: &[VariableId]) -> Option<Self> {
        let bits_of = |span: u128| u128::BITS - span.leading_zeros();
        let key = |&variable: &VariableId| {
            let Run { low, high } = variables.domain(variable).hull();
            Key { variable, low, bits: bits_of(high.abs_diff(low).into()) }
        };
        let (keys, values): (Vec<_>, _) = (keys.iter().map(key).gather(), variables.interval(term));
        let bits = bits_of(values.high.abs_diff(values.low)) + keys.iter().map(|key| key.bits).sum::<u32>() + 2;
        let best = Value::try_from(if is_highest { values.high } else { values.low }).ok().filter(|_| bits <= 64)?;
        Some(Self { term: term.clone(), is_highest, best, keys, word: Width::of_bits(bits.into()).max(Width::U16) })
    }

    pub fn of(&self, value: Value, keys: &[Value]) -> u64 {
        let offsets = self.keys.iter().zip(keys);
        offsets.fold(value.abs_diff(self.best), |rank, (key, value)| rank << key.bits | value.abs_diff(key.low))
    }
}

impl Planner<'_> {
    /// An instance that `is_tried` may turn out not to apply.
    pub fn ranking(&mut self, own: &[VariableId], applies: &Cond, preference: &Preference, is_tried: bool) -> Ranking {
        let (all, cond) = ([own, &preference.totals].concat(), applies.clone().and(preference.counts.clone()));
        let may_index = !self.is_best_scanned(&cond, &preference.term);
        if let Some(kept) = (may_index && !is_tried).then(|| self.tournament(&all, &cond, preference)).flatten() {
            return kept;
        }
        let scan = self.search(&all, &cond, Order::Ascending);
        if may_index
            && let Some(ordered) = self.ordered(own, &all, &cond, preference)
            && ordered.expected_solutions() <= scan.expected_solutions()
        {
            return Ranking::First(ordered);
        }
        let keys = looped(&scan, own).filter(|keys| !is_tried && !keys.is_empty());
        match keys.and_then(|keys| Rank::new(&self.variables, &preference.term, preference.is_highest, &keys)) {
            Some(rank) => self.least(Ranks::Searched(scan), rank, &all, &cond),
            None => Ranking::Scan(scan),
        }
    }

    /// Whether the term reads `one` places of which an index does not pay: they are few, or `sense` writes them all.
    fn is_best_scanned(&self, cond: &Cond, term: &Term) -> bool {
        let mut is_best = false;
        cond.visit(|part| {
            let Cond::Holds(Relation::Atom(id), arguments) = part else { return };
            let is_read = |value: &Term| value.variables().any(|it| term.mentions(it));
            if self.tables.program.predicates[*id].one && arguments.last().is_some_and(is_read) {
                let places = self.tables.analysis.vocabulary.atoms.blocks[*id].rows();
                is_best |= places < 2 * SCANNED_PER_WRITE || self.tables.sensed_places(*id).is_some();
            }
        });
        is_best
    }

    fn least(&mut self, source: Ranks, rank: Rank, all: &[VariableId], cond: &Cond) -> Ranking {
        let others: Vec<_> = all.iter().copied().filter(|&it| rank.keys.iter().all(|key| key.variable != it)).gather();
        Ranking::Least { source, rank, rest: self.search(&others, cond, Order::Ascending) }
    }

    /// If the term rises or falls with one variable, a search by that variable finds the best value first.
    fn ordered(&mut self, own: &[VariableId], all: &[VariableId], cond: &Cond, by: &Preference) -> Option<Search> {
        let ([summand], true) = (&by.term.summands[..], by.term.is_linear()) else { return None };
        let leading = Some(summand.variable).filter(|&it| own.contains(&it) && !self.variables.is_computed(it))?;
        let order: Vec<_> = [leading].into_iter().chain(all.iter().copied().filter(|&it| it != leading)).gather();
        let ordered = self.search(&order, cond, Order::Ascending);
        if by.is_highest == (summand.factor > 0) { descending(ordered, leading) } else { Some(ordered) }
    }

    /// The conjuncts that variables link to the term do not depend on the others. If each write affects few values of
    /// the first of those variables, a view keeps the best rank of each.
    fn tournament(&mut self, all: &[VariableId], cond: &Cond, by: &Preference) -> Option<Ranking> {
        (self.views == Views::Any).then_some(())?;
        let (mut linked, mut inner): (BTreeSet<_>, _) = (by.term.variables().gather(), Vec::new());
        let mut outer: Vec<_> = cond.conjuncts().iter().map(|it| (it, it.free_variables())).gather();
        while let Some(at) = outer.iter().position(|(_, free)| !free.is_disjoint(&linked)) {
            let (conjunct, free) = outer.remove(at);
            inner.push(conjunct.clone());
            linked.extend(free);
        }
        let variables: Vec<_> = all.iter().copied().filter(|it| linked.contains(it)).gather();
        let (&first, mut renaming) =
            (variables.first().filter(|_| variables.len() == linked.len())?, Substitution::new());
        let players = self.variables.domain(first).hull().size();
        // The first set bit is the best value of the variable itself.
        let is_bit_search = by.term.variables().eq([first]) && by.term.is_linear();
        (!is_bit_search && !self.variables.is_computed(first) && players <= MOST_PLAYERS).then_some(())?;
        let (inner, copies) = (self.maintainable(&Cond::all(inner))?, self.variables.rename(&variables, &mut renaming));
        let inner = self.variables.instantiate(&inner, &mut renaming);
        let kept = Rank::new(&self.variables, &substitute(&by.term, &renaming), by.is_highest, &copies[..1])?;
        let ranked = Cond::Exists(copies[1..].to_vec(), Box::new(self.guarded(&inner)));
        let view =
            Maintained { key: copies[0], cond: ranked, counter: None, role: Role::Ranks(kept), first: BTreeMap::new() };
        let view = self.pays(&view, players / SCANNED_PER_WRITE).then(|| self.keep(view))??;
        let rank = Rank::new(&self.variables, &by.term, by.is_highest, &[first])?;
        Some(self.least(Ranks::Kept(view), rank, all, cond))
    }
}

/// Those of the variables that can have several values, given those before them.
fn looped(Search(stages): &Search, variables: &[VariableId]) -> Option<Vec<VariableId>> {
    let mut looped = variables.to_vec();
    for stage in stages.as_ref()? {
        if let Stage::Sorted(..) = stage {
            return None;
        }
        looped.retain(|&it| Some(it) != stage.determined());
    }
    Some(looped)
}

/// Reverses the loops up to the one that binds `variable`, if they are of kinds that can run backwards.
fn descending(Search(stages): Search, variable: VariableId) -> Option<Search> {
    let mut stages = stages?;
    for stage in &mut stages {
        let bound = match *stage {
            Stage::If(_) => None,
            Stage::Count(it, _) | Stage::Ones { variable: it, .. } => {
                *stage = Stage::Reversed(Box::new(stage.clone()));
                Some(it)
            }
            _ => Some(stage.determined()?),
        };
        if bound == Some(variable) {
            return Some(Search(Some(stages)));
        }
    }
    None
}
