//! Materialised views: masks of the values of one variable that meet a condition, mended at each write.
//!
//! Invariant: after every write of one tuple, a view's bit is set exactly if its condition holds of that value.
//!
//! The cost model counts tests of the condition. Without a view, a search tests each value that its rows leave. With
//! one, a write tests the values that it can affect. A view is kept if one write of each predicate that it reads
//! affects fewer values, in all, than one search would test.
//!
//! For `temperature(r, t) && t < 18` a write affects its own `r`. For `exists k { needs(j, k) && !done(k) }` a write
//! of `done(k)` affects each `j` that needs `k`, and a counter for each `j` spares even the test.

use super::Width;
use super::search::{Order, Planner};
use super::tables::{Store, View, bits};
use crate::analyse::Analysis;
use crate::logic::cond::{Cond, Relation};
use crate::logic::evaluate::{Assignment, World};
use crate::logic::facts::{Facts, tuple_count};
use crate::logic::fuel::{Budgeted, Fuel};
use crate::logic::simplify::are_alike;
use crate::logic::variables::{Substitution, Variables, numbers, substitute, term_of, terms_of};
use crate::model::{Domain, PredicateId, PredicateKind, Term, Value, VariableId};
use std::collections::{BTreeMap, BTreeSet};

/// Fewer values are searched about as fast as a mask of them is mended.
const FEWEST_VALUES: u64 = 16;
// These three bound the time that views add to a build.
const MOST_NODES: usize = 64;
const MOST_VIEWS: usize = 128;
pub(super) const STEPS: u64 = 400_000;

#[derive(Clone, Debug)]
pub struct Maintained {
    pub key: VariableId,
    /// It reads only closed atoms and facts, and has no free variable but `key`.
    pub cond: Cond,
    /// The size of a counter, if the view counts the solutions of its `exists`.
    pub counter: Option<Width>,
    /// The values that meet the condition at first, and in how many ways.
    pub first: BTreeMap<Value, u64>,
}

/// What a write of one tuple does to a view.
#[derive(Clone, Debug)]
pub struct Mend {
    /// The view's key, and others.
    pub variables: Vec<VariableId>,
    /// True of the values that the write affects.
    pub affected: Cond,
    /// Whether the atom stands affirmed.
    pub positive: bool,
    /// It affects at most one value, which the tuple's own arguments give.
    pub is_direct: bool,
}

/// An atom in a view's condition, with literals that hold wherever a change of it matters.
struct Occurrence {
    variables: Vec<VariableId>,
    context: Vec<Cond>,
    arguments: Vec<Term>,
    positive: bool,
}

impl Maintained {
    pub fn inputs(&self) -> BTreeSet<PredicateId> {
        let mut inputs = BTreeSet::new();
        self.cond.visit_signed(true, &mut |relation, _| {
            inputs.extend(if let Relation::Atom(it) = relation { Some(it) } else { None });
        });
        inputs
    }

    /// Sets of the values of a `one` place, if the view stays as it is while that value stays in or out of each.
    pub fn value_classes(&self, place: PredicateId, variables: &Variables) -> Option<Vec<Domain>> {
        let value_of = |cond: &Cond| match cond {
            Cond::Holds(Relation::Atom(it), arguments) if *it == place => arguments.last().cloned(),
            _ => None,
        };
        // The variables that an `exists` takes straight from the place.
        let mut looked_up = Vec::new();
        self.cond.visit(|part| {
            if let Cond::Exists(bound, body) = part {
                let values = body.conjuncts().iter().filter_map(|it| value_of(it)?.as_variable());
                looked_up.extend(values.filter(|it| bound.contains(it)));
            }
        });
        let mut classes: Vec<_> = looked_up.iter().map(|&it| variables.domain(it).clone()).collect();
        let (mut unread, mut is_classed) = (looked_up.clone(), true);
        self.cond.visit(|part| {
            let is_looked_up = |term: &Term| term.variables().any(|it| looked_up.contains(&it));
            match (part, value_of(part)) {
                (Cond::Within(term, set), _) if term.as_variable().is_some() && is_looked_up(term) => {
                    classes.push(set.clone());
                }
                (Cond::Holds(_, arguments), Some(value)) => {
                    let read = unread.iter().position(|&it| value.as_variable() == Some(it)).map(|at| unread.remove(at));
                    classes.extend(value.as_constant().map(|it| numbers(it, it)));
                    is_classed &= read.is_some() || value.as_constant().is_some();
                    is_classed &= !arguments[..arguments.len() - 1].iter().any(is_looked_up);
                }
                _ => is_classed &= !part.terms().iter().any(is_looked_up),
            }
        });
        // Two atoms that share a variable compare their values.
        (is_classed && BTreeSet::from_iter(&looked_up).len() == looked_up.len()).then_some(classes)
    }
}

impl Planner<'_> {
    pub fn view_of(&self, number: usize) -> View {
        let hull = self.variables.domain(self.maintained[number].key).hull();
        bits(Store::Maintained(number), &[numbers(hull.low, hull.high)], vec![0])
    }

    /// `cond` with its `def`s unfolded, if a view can hold it.
    pub(super) fn maintainable(&mut self, cond: &Cond) -> Option<Cond> {
        let (program, defs) = (self.tables.program, &self.tables.analysis.vocabulary.defs);
        let mut is_possible = cond.size() <= MOST_NODES;
        let unfolded = cond.rewrite(true, &mut |part, _| {
            match part {
                _ if !is_possible => return Some(Cond::FALSE),
                Cond::Holds(Relation::Def(def), arguments) if defs[def].body.size() <= MOST_NODES => {
                    let mut arguments = defs[def].parameters.iter().copied().zip(arguments.clone()).collect();
                    let body = self.variables.instantiate(&defs[def].body, &mut arguments);
                    is_possible =
                        !body.reads(|it| matches!(it, Relation::Def(_))) && self.maintainable(&body).is_some();
                    return Some(body);
                }
                Cond::Holds(Relation::Atom(it), _) => {
                    // A flag has no writer of its own, and its change would affect every value.
                    is_possible = program.predicates[*it].kind == PredicateKind::Closed && !self.tables.is_flag(*it);
                }
                Cond::Holds(relation, _) => is_possible = matches!(relation, Relation::Facts(_)),
                _ => is_possible = !matches!(part, Cond::AnyAdopted(_)),
            }
            None
        });
        is_possible.then_some(unfolded)
    }

    /// A view of a [`Self::maintainable`] condition on `variable`, if it pays where a search has `candidates` values.
    pub(super) fn propose(&mut self, variable: VariableId, cond: &Cond, candidates: u64) -> Option<Maintained> {
        if self.variables.domain(variable).size() < FEWEST_VALUES || cond.size() > MOST_NODES {
            return None;
        }
        let mut renaming = Substitution::new();
        let key = self.variables.rename(&[variable], &mut renaming)[0];
        let cond = self.variables.instantiate(cond, &mut renaming);
        let view = Maintained { key, counter: self.counter_for(&cond), cond, first: BTreeMap::new() };
        if self.known_view(&view).is_some() {
            return Some(view);
        }
        let mut affected = 0_u64;
        for predicate in view.inputs() {
            let arguments = self.variables.fresh_for(self.tables.analysis.vocabulary.atoms.domains(predicate));
            for mend in self.mends(&view, predicate, &terms_of(&arguments)) {
                let search = self.without_views(|this| this.search(&mend.variables, &mend.affected, Order::Any));
                affected = affected.saturating_add(search.expected_solutions());
            }
        }
        (affected < candidates && self.maintained.len() < MOST_VIEWS).then_some(view)
    }

    fn known_view(&self, view: &Maintained) -> Option<usize> {
        self.maintained.iter().position(|known| {
            let mut renaming = Substitution::from([(view.key, term_of(known.key))]);
            self.variables.domain(known.key) == self.variables.domain(view.key)
                && are_alike(&self.variables, &known.cond, &view.cond, &mut renaming)
        })
    }

    /// `None` if its first value takes too long to work out.
    pub(super) fn keep(&mut self, mut view: Maintained) -> Option<View> {
        if let Some(number) = self.known_view(&view) {
            return Some(self.view_of(number));
        }
        let world = First { analysis: self.tables.analysis, variables: &self.variables, fuel: &self.fuel };
        view.first = world.solutions(&view).ok()?;
        self.maintained.push(view);
        Some(self.view_of(self.maintained.len() - 1))
    }

    /// The counting algorithm (Gupta, Mumick and Subrahmanian 1993) serves a join that names no predicate twice. It
    /// pays where a test would need a loop.
    fn counter_for(&self, cond: &Cond) -> Option<Width> {
        let Cond::Exists(variables, body) = cond else { return None };
        let (mut open, mut seen) = (variables.iter().copied().collect(), BTreeSet::new());
        let is_plain = |conjunct: &Cond| match conjunct.unsigned().0 {
            Cond::Holds(Relation::Atom(it), _) => seen.insert(*it),
            other => other.is_literal(),
        };
        self.tables.analysis.vocabulary.determine(&mut open, body);
        let ways = tuple_count(&self.variables.domains(&Vec::from_iter(open)));
        (ways > 64 && body.conjuncts().iter().all(is_plain)).then(|| Width::holding(ways))
    }

    /// For a write of `predicate(written)`. The conditions read the beliefs as they are after it.
    pub fn mends(&mut self, view: &Maintained, predicate: PredicateId, written: &[Term]) -> Vec<Mend> {
        let mut occurrences = Vec::new();
        let root = Occurrence { variables: vec![view.key], context: Vec::new(), arguments: Vec::new(), positive: true };
        find(&view.cond, Relation::Atom(predicate), root, &mut occurrences);
        let mut mends: Vec<Mend> = Vec::new();
        for occurrence in occurrences {
            let direct = view.counter.is_none().then(|| self.direct_mend(view.key, &occurrence, written)).flatten();
            match direct {
                Some(mend) if mends.iter().any(|known| known.is_direct && known.affected == mend.affected) => {}
                Some(mend) => mends.push(mend),
                None => mends.push(self.searched_mend(view.key, occurrence, written)),
            }
        }
        mends
    }

    fn direct_mend(&self, key: VariableId, occurrence: &Occurrence, written: &[Term]) -> Option<Mend> {
        let column = occurrence.arguments.iter().position(|term| term.variables().eq([key]))?;
        let affected = self.variables.all_equal(&occurrence.arguments[column..=column], &written[column..]);
        let is_direct = occurrence.arguments[column].summands[0].factor.abs() == 1;
        is_direct.then(|| Mend { variables: vec![key], affected, positive: occurrence.positive, is_direct })
    }

    fn searched_mend(&mut self, key: VariableId, occurrence: Occurrence, written: &[Term]) -> Mend {
        let Occurrence { variables, context, arguments, positive } = occurrence;
        let mut renaming = Substitution::new();
        let mut variables = self.variables.rename(&variables[1..], &mut renaming);
        let arguments: Vec<_> = arguments.iter().map(|term| substitute(term, &renaming)).collect();
        let context = self.variables.instantiate(&Cond::all(context), &mut renaming);
        let affected = self.variables.all_equal(&arguments, written).and(context);
        variables.retain(|&it| affected.mentions(it));
        variables.insert(0, key);
        Mend { variables, affected, positive, is_direct: false }
    }
}

/// If a conjunction changes, then one part changes and no other is false both before and after. So the literals beside
/// a part are its context. Those of the written relation may have changed too, and serve only for the larger parts:
/// their own change is covered by their own occurrence.
fn find(cond: &Cond, relation: Relation, mut at: Occurrence, found: &mut Vec<Occurrence>) {
    let copy = |at: &Occurrence| Occurrence {
        variables: at.variables.clone(),
        context: at.context.clone(),
        arguments: Vec::new(),
        positive: at.positive,
    };
    let reads = |cond: &Cond| cond.reads(|it| it == relation);
    match cond {
        _ if !reads(cond) => {}
        Cond::Holds(_, arguments) => found.push(Occurrence { arguments: arguments.clone(), ..at }),
        Cond::Not(inner) => find(inner, relation, Occurrence { positive: !at.positive, ..at }, found),
        Cond::Exists(variables, body) => {
            at.variables.extend(variables);
            find(body, relation, at, found);
        }
        Cond::And(parts) => {
            for part in parts {
                let mut at = copy(&at);
                let serves = |other: &&Cond| other.is_literal() && !(part.is_literal() && reads(other));
                at.context.extend(parts.iter().filter(serves).cloned());
                find(part, relation, at, found);
            }
        }
        Cond::Or(parts) => parts.iter().for_each(|part| find(part, relation, copy(&at), found)),
        Cond::Iff(left, right) => [left, right].iter().for_each(|it| find(it, relation, copy(&at), found)),
        Cond::Const(_) | Cond::Within(..) | Cond::AnyAdopted(_) => {}
    }
}

/// The first beliefs.
struct First<'a> {
    analysis: &'a Analysis,
    variables: &'a Variables,
    fuel: &'a Fuel,
}

impl First<'_> {
    fn solutions(&self, view: &Maintained) -> Budgeted<BTreeMap<Value, u64>> {
        let (inner, body) = match &view.cond {
            Cond::Exists(variables, body) if view.counter.is_some() => (&variables[..], &**body),
            other => (&[][..], other),
        };
        // Most relations start empty, and then there is nothing to search.
        let is_empty = |relation| self.listed(relation).is_none_or(Facts::is_empty);
        let body = body
            .rewrite(true, &mut |part, _| matches!(part, Cond::Holds(it, _) if is_empty(*it)).then_some(Cond::FALSE));
        let mut ways = BTreeMap::new();
        if body != Cond::FALSE {
            let variables = [&[view.key], inner].concat();
            for key in self.collect(&variables, &body, &[term_of(view.key)], &mut Assignment::default())? {
                *ways.entry(key[0]).or_default() += 1;
            }
        }
        Ok(ways)
    }
}

impl World for First<'_> {
    fn variables(&self) -> &Variables {
        self.variables
    }

    fn fuel(&self) -> &Fuel {
        self.fuel
    }

    fn listed(&self, relation: Relation) -> Option<&Facts> {
        self.analysis.vocabulary.facts_of(relation).or_else(|| self.analysis.initial.get(&relation))
    }
}
