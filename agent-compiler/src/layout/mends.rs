//! What a write of one tuple does to a materialised view.
//!
//! Only values whose condition has that tuple in it can change, and mostly in one direction. For the view
//! `exists c { wants(s, c) && open(c) }`, adding `open(c)` sets each `s` that wants `c`, with no other test. Removing it
//! tests again those of them that are set.

use super::maintained::{Maintained, Role};
use super::search::Planner;
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::{Substitution, Variables, numbers, solve, substitute};
use crate::model::{Domain, PredicateId, Term, VariableId};
use std::collections::BTreeSet;

/// What a write of one tuple does to a view.
#[derive(Clone, Debug)]
pub struct Mend {
    /// The view's key, and others.
    pub variables: Vec<VariableId>,
    /// True of the values that the write affects.
    pub affected: Cond,
    pub repair: Repair,
}

/// What to do for each value that a write affects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repair {
    /// There is at most one, which the tuple's own arguments give, and it takes no loop to test it.
    Direct,
    /// Count one solution more, or one less.
    Count(bool),
    /// The condition now holds.
    Set,
    /// Test it again. With a truth value, only if it lacks that: the write cannot take that away.
    Retest(Option<bool>),
}

/// An atom in a view's condition, with literals that hold wherever a change of it matters.
#[derive(Clone)]
struct Occurrence {
    variables: Vec<VariableId>,
    context: Vec<Cond>,
    /// All the rest of the condition, if that and the atom's literal are a conjunction.
    rest: Option<Vec<Cond>>,
    arguments: Vec<Term>,
    /// Whether the atom stands affirmed. `None` under `<->`.
    positive: Option<bool>,
}

impl Maintained {
    /// Sets of the values of a `one` place, if the view stays as it is while that value stays in or out of each.
    pub fn value_classes(&self, place: PredicateId, variables: &Variables) -> Option<Vec<Domain>> {
        // A rank follows each value, and a tally is mended sooner than a class is tested.
        if !matches!(self.role, Role::Mask) && self.inputs().contains(&place) {
            return None;
        }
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
        let mut classes: Vec<_> = looked_up.iter().map(|&it| variables.domain(it).clone()).gather();
        let (mut unread, mut is_classed) = (looked_up.clone(), true);
        self.cond.visit(|part| {
            let is_looked_up = |term: &Term| term.variables().any(|it| looked_up.contains(&it));
            match (part, value_of(part)) {
                (Cond::Within(term, set), _) if term.as_variable().is_some() && is_looked_up(term) => {
                    classes.push(set.clone());
                }
                (Cond::Holds(_, arguments), Some(value)) => {
                    let read =
                        unread.iter().position(|&it| value.as_variable() == Some(it)).map(|at| unread.remove(at));
                    classes.extend(value.as_constant().map(|it| numbers(it, it)));
                    is_classed &= read.is_some() || value.as_constant().is_some();
                    is_classed &= !arguments[..arguments.len() - 1].iter().any(is_looked_up);
                }
                _ => is_classed &= !part.terms().iter().any(is_looked_up),
            }
        });
        // Two atoms that share a variable compare their values.
        (is_classed && looked_up.iter().copied().gather::<BTreeSet<_>>().len() == looked_up.len()).then_some(classes)
    }
}

impl Planner<'_> {
    /// For a write of `predicate(written)`. The conditions read the beliefs as they are after it.
    pub fn mends(&mut self, view: &Maintained, predicate: PredicateId, written: &[Term], adds: bool) -> Vec<Mend> {
        let is_cheap = view.counter.is_none() && self.without_views(|this| this.test(&view.cond)).is_cheap();
        let mut mends: Vec<Mend> = Vec::new();
        for occurrence in occurrences(view, predicate) {
            let gains = occurrence.positive.map(|positive| positive == adds).filter(|_| view.rank().is_none());
            let direct = view.counter.is_none().then(|| self.direct_mend(view.key, &occurrence, written)).flatten();
            let mend = match (direct, &occurrence.rest) {
                _ if view.counter.is_some() => {
                    self.searched_mend(&occurrence, &occurrence.context, written, Repair::Count(gains == Some(true)))
                }
                (Some(mend), _) if is_cheap => mend,
                (_, Some(rest)) if gains == Some(true) => {
                    let Mend { variables, affected, repair } =
                        self.searched_mend(&occurrence, rest, written, Repair::Set);
                    Mend { affected: Cond::exists(&variables[1..], affected), variables: vec![view.key], repair }
                }
                (Some(mend), _) => Mend { repair: Repair::Retest(gains), ..mend },
                (None, _) => self.searched_mend(&occurrence, &occurrence.context, written, Repair::Retest(gains)),
            };
            if view.counter.is_some()
                || !mends.iter().any(|it| it.repair == mend.repair && it.affected == mend.affected)
            {
                mends.push(mend);
            }
        }
        mends
    }

    /// The values that such a write can affect, for the cost model.
    pub(super) fn reach(&mut self, view: &Maintained, predicate: PredicateId, written: &[Term]) -> Vec<Mend> {
        let mut mends: Vec<Mend> = Vec::new();
        for occurrence in occurrences(view, predicate) {
            match view.counter.is_none().then(|| self.direct_mend(view.key, &occurrence, written)).flatten() {
                Some(mend) if mends.iter().any(|known| known.affected == mend.affected) => {}
                Some(mend) => mends.push(mend),
                None => mends.push(self.searched_mend(&occurrence, &occurrence.context, written, Repair::Retest(None))),
            }
        }
        mends
    }

    fn direct_mend(&self, key: VariableId, occurrence: &Occurrence, written: &[Term]) -> Option<Mend> {
        let column = occurrence.arguments.iter().position(|term| term.variables().eq([key]))?;
        let affected = self.variables.all_equal(&occurrence.arguments[column..=column], &written[column..]);
        let is_direct = solve(&occurrence.arguments[column], &written[column], key).is_some();
        is_direct.then(|| Mend { variables: vec![key], affected, repair: Repair::Direct })
    }

    /// The values with which the occurrence is the `written` tuple, and `context` holds.
    fn searched_mend(&mut self, at: &Occurrence, context: &[Cond], written: &[Term], repair: Repair) -> Mend {
        let mut renaming = Substitution::new();
        let mut variables = self.variables.rename(&at.variables[1..], &mut renaming);
        let arguments: Vec<_> = at.arguments.iter().map(|term| substitute(term, &renaming)).gather();
        let context = self.variables.instantiate(&Cond::all(context.iter().cloned()), &mut renaming);
        let affected = self.variables.all_equal(&arguments, written).and(context);
        variables.retain(|&it| affected.mentions(it));
        variables.insert(0, at.variables[0]);
        Mend { variables, affected, repair }
    }
}

fn occurrences(view: &Maintained, predicate: PredicateId) -> Vec<Occurrence> {
    let (variables, rest, mut found) = (vec![view.key], Some(Vec::new()), Vec::new());
    let root = Occurrence { variables, context: Vec::new(), rest, arguments: Vec::new(), positive: Some(true) };
    find(&view.cond, Relation::Atom(predicate), root, &mut found);
    found
}

/// If a conjunction changes, then one part changes and no other is false both before and after. So the literals beside
/// a part are its context. Those of the written relation may have changed too, and serve only for the larger parts:
/// their own change is covered by their own occurrence.
fn find(cond: &Cond, relation: Relation, mut at: Occurrence, found: &mut Vec<Occurrence>) {
    let reads = |cond: &Cond| cond.reads(|it| it == relation);
    match cond {
        _ if !reads(cond) => {}
        Cond::Holds(_, arguments) => found.push(Occurrence { arguments: arguments.clone(), ..at }),
        Cond::Not(inner) => {
            let (rest, positive) = (at.rest.filter(|_| inner.is_literal()), at.positive.map(|it| !it));
            find(inner, relation, Occurrence { rest, positive, ..at }, found);
        }
        Cond::Exists(variables, body) => {
            at.variables.extend(variables);
            find(body, relation, at, found);
        }
        Cond::And(parts) => {
            for (index, part) in parts.iter().enumerate() {
                let mut at = at.clone();
                at.rest.iter_mut().for_each(|rest| rest.extend([&parts[..index], &parts[index + 1..]].concat()));
                let serves = |other: &&Cond| other.is_literal() && !(part.is_literal() && reads(other));
                at.context.extend(parts.iter().filter(serves).cloned());
                find(part, relation, at, found);
            }
        }
        Cond::Or(parts) => {
            parts.iter().for_each(|part| find(part, relation, Occurrence { rest: None, ..at.clone() }, found))
        }
        Cond::Iff(left, right) => {
            let at = Occurrence { rest: None, positive: None, ..at };
            [left, right].iter().for_each(|it| find(it, relation, at.clone(), found));
        }
        Cond::Const(_) | Cond::Within(..) | Cond::AnyAdopted(_) | Cond::Count(..) => {}
    }
}
