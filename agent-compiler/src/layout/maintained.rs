//! Materialised views: masks of the values of one variable that meet a condition, mended at each write.
//!
//! Invariant: after every write of one tuple, a view's bit is set exactly if its condition holds of that value.
//!
//! The cost model counts tests of the condition. Without a view, a search tests each value that its rows leave. With
//! one, a write tests the values that it can affect. A view is kept if one write of each predicate that it reads
//! affects fewer values, in all, than one search would test. A view of nothing but places that `sense` writes is charged
//! for a write of each.
//!
//! For `temperature(r, t) && t < 18` a write affects its own `r`. For `exists k { needs(j, k) && !done(k) }` a write
//! of `done(k)` affects each `j` that needs `k`, and a counter for each `j` spares even the test.

use super::Width;
use super::mends::Mend;
use super::ranking::Rank;
use super::search::{Order, Planner};
use super::tables::{Store, View, bits};
use crate::analyse::Analysis;
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::evaluate::{Assignment, World};
use crate::logic::facts::{Facts, tuple_count};
use crate::logic::fuel::{Budgeted, Fuel};
use crate::logic::simplify::are_alike;
use crate::logic::variables::{Substitution, Variables, number, numbers, term_of, terms_of};
use crate::model::{PredicateId, Term, Value, VariableId};
use std::collections::{BTreeMap, BTreeSet};

/// Fewer values are searched about as fast as a mask of them is mended.
const FEWEST_VALUES: u64 = 16;
const MOST_COUNTERS: u64 = 4096;
// These three bound the time that views add to a build.
const MOST_NODES: usize = 64;
const MOST_VIEWS: usize = 128;
pub(super) const STEPS: u64 = 400_000;

/// The views that the search at hand may read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Views {
    /// It runs too seldom for one to pay.
    None,
    /// It mends another view, about so many times in a write. Basic views are mended first, so it can read those.
    Basic {
        runs: u64,
    },
    Any,
}

#[derive(Clone, Debug)]
pub struct Maintained {
    pub key: VariableId,
    /// It reads only closed atoms and facts, and has no free variable but `key`.
    pub cond: Cond,
    /// The size of a counter, if the view counts the solutions of its `exists`.
    pub counter: Option<Width>,
    pub role: Role,
    /// The values that meet the condition at first, and in how many ways, or with which rank.
    pub first: BTreeMap<Value, u64>,
}

/// What is kept for each value.
#[derive(Clone, Debug)]
pub enum Role {
    /// A bit, and any counter.
    Mask,
    /// The counter alone, for a `count`.
    Tally,
    /// The least rank among the solutions of its `exists`, in a tournament.
    Ranks(Rank),
}

impl Maintained {
    pub fn rank(&self) -> Option<&Rank> {
        if let Role::Ranks(rank) = &self.role { Some(rank) } else { None }
    }

    pub fn inputs(&self) -> BTreeSet<PredicateId> {
        let mut inputs = BTreeSet::new();
        self.cond.visit_signed(true, &mut |relation, _| {
            inputs.extend(if let Relation::Atom(it) = relation { Some(it) } else { None });
        });
        inputs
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
                    let mut arguments = defs[def].parameters.iter().copied().zip(arguments.clone()).gather();
                    let body = self.variables.instantiate(&defs[def].body, &mut arguments);
                    is_possible =
                        !body.reads(|it| matches!(it, Relation::Def(_))) && self.maintainable(&body).is_some();
                    return Some(body);
                }
                Cond::Holds(Relation::Atom(it), _) => {
                    // A flag has no writer of its own, and its change would affect every value.
                    is_possible = program.predicates[*it].kind.is_closed() && !self.tables.is_flag(*it);
                }
                Cond::Holds(relation, _) => is_possible = matches!(relation, Relation::Facts(_)),
                _ => is_possible = !matches!(part, Cond::AnyAdopted(_) | Cond::Count(..)),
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
        let cond = self.guarded(&cond);
        let view = Maintained { key, counter: self.counter_for(&cond), cond, role: Role::Mask, first: BTreeMap::new() };
        let runs = match self.views {
            Views::Basic { runs } => self.is_basic(&view).then_some(runs)?,
            _ => 1,
        };
        if self.known_view(&view).is_some() {
            return Some(view);
        }
        self.pays(&view, candidates.saturating_mul(runs)).then_some(view)
    }

    /// A view whose counter for each value of its key is `count variables { body }`, if that pays. The key stands for
    /// the one free variable, which is returned. Without one, it has a single value.
    pub(super) fn propose_counter(&mut self, variables: &[VariableId], body: &Cond) -> Option<(Maintained, Term)> {
        let (mut free, cases) = (body.free_variables(), tuple_count(&self.variables.domains(variables)));
        let counts_all = variables.iter().all(|it| free.remove(it));
        (self.views == Views::Any && counts_all && free.len() <= 1 && cases >= FEWEST_VALUES).then_some(())?;
        let (body, mut renaming) = (self.maintainable(body)?, Substitution::new());
        let (key, value) = match free.first() {
            Some(&free) if self.variables.domain(free).hull().size() > MOST_COUNTERS => return None,
            Some(&free) => (self.variables.rename(&[free], &mut renaming)[0], term_of(free)),
            None => (self.variables.fresh("all", numbers(0, 0)), number(0)),
        };
        let mut bound = self.variables.rename(variables, &mut renaming);
        let body = self.variables.instantiate(&body, &mut renaming);
        // A variable with one value adds no solutions.
        let (inner, body) = self.guarded(&body).prenex();
        let mut open = inner.iter().copied().gather();
        self.tables.analysis.vocabulary.determine(&mut open, &body);
        (open.is_empty() && is_plain_join(&body) && bound.iter().all(|&it| body.mentions(it))).then_some(())?;
        bound.extend(inner);
        let (cond, counter) = (Cond::Exists(bound, Box::new(body)), Some(Width::holding(cases)));
        let view = Maintained { key, cond, counter, role: Role::Tally, first: BTreeMap::new() };
        (self.known_view(&view).is_some() || self.pays(&view, cases)).then_some((view, value))
    }

    /// For a view that spares so many tests.
    pub(super) fn pays(&mut self, view: &Maintained, spared: u64) -> bool {
        let (mut affected, inputs) = (0_u64, view.inputs());
        for &predicate in &inputs {
            let writes = self.tables.sensed_places(predicate).filter(|_| inputs.len() == 1).unwrap_or(1);
            let arguments = self.variables.fresh_for(self.tables.analysis.vocabulary.atoms.domains(predicate));
            for mend in self.reach(view, predicate, &terms_of(&arguments)) {
                affected = affected.saturating_add(self.expected_repairs(&mend).saturating_mul(writes));
            }
        }
        affected < spared && self.maintained.len() < MOST_VIEWS
    }

    /// An atom outside its types reads any bit. A search has tested for that beside it, but a view holds every value.
    pub(super) fn guarded(&self, cond: &Cond) -> Cond {
        cond.rewrite(true, &mut |part, _| {
            let Cond::Holds(relation, arguments) = part else { return None };
            let domains = self.tables.analysis.vocabulary.domains(*relation);
            Some(self.variables.all_within(arguments, &domains).and(part.clone()))
        })
    }

    /// Whether it reads only the `one` place of its own key, as `seats(c, n) && n > 0` does.
    pub fn is_basic(&mut self, view: &Maintained) -> bool {
        let (places, mut is_own) = (&self.tables.analysis.vocabulary.places, view.inputs().len() == 1);
        view.cond.visit(|part| {
            if let Cond::Holds(Relation::Atom(it), arguments) = part {
                is_own &= places.contains(it) && matches!(&arguments[..], [key, _] if *key == term_of(view.key));
            }
        });
        is_own && view.counter.is_none() && self.without_views(|this| this.test(&view.cond)).is_cheap()
    }

    /// A guess at how many values a mend affects.
    pub fn expected_repairs(&mut self, mend: &Mend) -> u64 {
        self.without_views(|this| this.search(&mend.variables, &mend.affected, Order::Any)).expected_solutions()
    }

    fn known_view(&self, view: &Maintained) -> Option<usize> {
        self.maintained.iter().position(|known| {
            let mut renaming = Substitution::from([(view.key, term_of(known.key))]);
            matches!((&known.role, &view.role), (Role::Mask, Role::Mask) | (Role::Tally, Role::Tally))
                && known.counter == view.counter
                && self.variables.domain(known.key) == self.variables.domain(view.key)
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
        let mut open = variables.iter().copied().gather();
        self.tables.analysis.vocabulary.determine(&mut open, body);
        let ways = tuple_count(&self.variables.domains(&Vec::from_iter(open)));
        (ways > 64 && is_plain_join(body)).then(|| Width::holding(ways))
    }
}

/// Literals, no two of one predicate.
fn is_plain_join(cond: &Cond) -> bool {
    let mut seen = BTreeSet::new();
    cond.conjuncts().iter().all(|conjunct| match conjunct.unsigned().0 {
        Cond::Holds(Relation::Atom(it), _) => seen.insert(*it),
        other => other.is_literal(),
    })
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
            Cond::Exists(variables, body) if view.counter.is_some() || view.rank().is_some() => {
                (&variables[..], &**body)
            }
            other => (&[][..], other),
        };
        // Most relations start empty, and then there is nothing to search.
        let is_empty = |relation| self.listed(relation).is_none_or(Facts::is_empty);
        let body = body
            .rewrite(true, &mut |part, _| matches!(part, Cond::Holds(it, _) if is_empty(*it)).then_some(Cond::FALSE));
        let mut ways = BTreeMap::new();
        if body != Cond::FALSE {
            let variables = [&[view.key], inner].concat();
            let terms: Vec<_> = [term_of(view.key)].into_iter().chain(view.rank().map(|it| it.term.clone())).gather();
            for found in self.collect(&variables, &body, &terms, &mut Assignment::default())? {
                let (rank, so_far) = (view.rank().map(|it| it.of(found[1], &found[..1])), ways.get(&found[0]).copied());
                ways.insert(found[0], rank.map_or(so_far.unwrap_or(0) + 1, |it| it.min(so_far.unwrap_or(it))));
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
