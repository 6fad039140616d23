//! The cost model for derived predicates that could be searched: which are stored after all, and which are mended.
//!
//! A search costs nothing until an atom is asked for. A condition that ranges over `n` atoms of a chain pays `n` walks in
//! every step; stored, it reads `n / 64` words, and a write pays one walk and a turn for each atom that changes. So a
//! chain is stored if a condition ranges over enough of it.
//!
//! Where a parameter never moves, as `b` in `reaches(a, b)`, each of its values has a fixed point of its own. In a graph
//! one write can change them all, so such a predicate is not stored, and one search answers for all the values that a
//! condition ranges over.

use super::mending::{FEWEST_MENDED_ATOMS, padded_words};
use super::{Call, Component, Deriver, Members, OnDemand, cycles};
use crate::analyse::initial::first_atoms;
use crate::analyse::{Commands, Initial, Laws, Lowered};
use crate::logic::cond::{Cond, Relation};
use crate::logic::facts::tuple_count;
use crate::logic::fuel::Fuel;
use crate::model::{DefId, Optimize, PredicateId, Term, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// The budget for the first atoms of all the chains that are stored.
const STEPS: u64 = 400_000;
/// The atoms that rest on one are found in a transposed copy, which a relation on more values does not get.
pub const MOST_LINKED_VALUES: u64 = 1024;
/// The most atoms of a chain that is stored, with its fixed parameters.
const MOST_STORED_ATOMS: u64 = 1 << 16;

/// What the conditions so far range over.
#[derive(Default)]
struct Ranges {
    columns: FxHashMap<PredicateId, BTreeSet<usize>>,
    /// With whether any argument is ranged over.
    defs: FxHashSet<(DefId, bool)>,
}

impl Deriver<'_> {
    /// Only buys speed, so whatever is past a budget stays as it is.
    pub(in crate::analyse) fn tune_derivations(&mut self, lowered: &Lowered, initial: &mut Initial) {
        let Lowered { commands: Commands { actions, events, rules }, laws, .. } = lowered;
        if self.vocabulary.derived.is_empty() || self.program.options.optimize == Optimize::Size {
            return;
        }
        let mut ranges = Ranges::default();
        let mut note = |variables: &[VariableId], cond| self.note_ranges(cond, variables, &mut ranges);
        rules.iter().for_each(|rule| note(&rule.variables, &rule.applies));
        for operation in actions.values().chain(events.values()) {
            note(&operation.locals, &operation.precondition);
            operation.effects.writes.iter().for_each(|write| note(&write.variables, &write.guard));
        }
        laws.closed.iter().for_each(|law| note(&[], &law.holds));
        let (mut stored, fuel) = (std::mem::take(&mut self.vocabulary.stored), Fuel::new(STEPS));
        let order = cycles(self.vocabulary);
        // A member that is stored asks what it reads about every one of its atoms.
        for member in stored.iter().flat_map(Component::members) {
            let definition = &self.vocabulary.derived[&member];
            self.note_ranges(&definition.body, &definition.parameters, &mut ranges);
        }
        for members in order {
            if let Some(mut component) = stored.extract_if(.., |it| it.members().eq(members.iter().copied())).next() {
                component.mending = self.mending(&component, None);
                self.store(component);
            } else if let Some(&only) = members.first() {
                self.tune_search(only, ranges.columns.remove(&only).unwrap_or_default(), laws, initial, &fuel);
            }
        }
    }

    fn tune_search(
        &mut self,
        id: PredicateId,
        mut ranged: BTreeSet<usize>,
        laws: &Laws,
        first: &mut Initial,
        fuel: &Fuel,
    ) {
        let Some(search) = self.vocabulary.on_demand.get(&id).filter(|_| !ranged.is_empty()).cloned() else { return };
        let moving = self.vocabulary.variables.domains(&search.moving);
        if tuple_count(&moving) > MOST_LINKED_VALUES || padded_words(&moving).is_none() {
            return;
        }
        // A checker derives what is stored anew for every state that it unpacks.
        let is_small = tuple_count(self.vocabulary.atoms.domains(id)) <= MOST_STORED_ATOMS;
        if search.is_chain && is_small && !self.program.is_extension() {
            let mut component = self.component(&Members::from([id]), |_, _| search.calls.clone());
            component.mending = self.mending(&component, Some(search.clone()));
            if component.mending.is_some()
                && let Some(atoms) = first_atoms(self.vocabulary, &component, first, laws, fuel)
            {
                first.insert(Relation::Atom(id), atoms);
                self.vocabulary.on_demand.remove(&id);
                return self.store(component);
            }
        }
        ranged.retain(|&column| self.can_sift(&search, search.parameters[column]));
        if ranged.iter().any(|&column| search.moving.contains(&search.parameters[column])) {
            self.vocabulary.links.extend(self.vocabulary.inputs(&self.vocabulary.derived[&id].body));
        }
        self.vocabulary.on_demand.insert(id, OnDemand { sifted: ranged, ..search });
    }

    fn store(&mut self, component: Component) {
        self.vocabulary.links.extend(&component.inputs);
        self.vocabulary.stored.push(component);
    }

    /// A search runs forward for the only parameter that moves, and backward for one that no link reads.
    fn can_sift(&self, search: &OnDemand, parameter: VariableId) -> bool {
        let is_read = |call: &Call| {
            let moved = search.moved_by(call);
            call.context.mentions(parameter) || moved.iter().flat_map(Term::variables).any(|it| it == parameter)
        };
        let domain = self.vocabulary.variables.domain(parameter);
        let is_unread = !search.moving.contains(&parameter) && !search.calls.iter().any(is_read);
        domain.is_contiguous() && domain.size() <= MOST_LINKED_VALUES && (search.moving == [parameter] || is_unread)
    }

    /// `searched` are the variables of `cond` that have no value yet.
    fn note_ranges(&self, cond: &Cond, searched: &[VariableId], ranges: &mut Ranges) {
        let open = self.undetermined(searched, cond);
        let is_wide = |it| open.contains(&it) && self.vocabulary.variables.domain(it).size() >= FEWEST_MENDED_ATOMS;
        let is_ranged = |term: &Term| term.variables().any(is_wide);
        for conjunct in cond.conjuncts() {
            match conjunct {
                Cond::Holds(Relation::Atom(it), arguments) if self.vocabulary.on_demand.contains_key(it) => {
                    let columns = (0..arguments.len()).filter(|&column| is_ranged(&arguments[column]));
                    ranges.columns.entry(*it).or_default().extend(columns);
                }
                Cond::Holds(Relation::Def(it), arguments) => {
                    let (def, is_ranged) = (&self.vocabulary.defs[it], arguments.iter().any(is_ranged));
                    if ranges.defs.insert((*it, is_ranged)) {
                        self.note_ranges(&def.body, if is_ranged { &def.parameters } else { &[] }, ranges);
                    }
                }
                Cond::Not(inner) | Cond::AnyAdopted(inner) => self.note_ranges(inner, &open, ranges),
                Cond::And(parts) | Cond::Or(parts) => parts.iter().for_each(|it| self.note_ranges(it, &open, ranges)),
                Cond::Iff(left, right) => [left, right].iter().for_each(|it| self.note_ranges(it, &open, ranges)),
                Cond::Exists(inner, body) | Cond::Count(inner, body, _) => {
                    self.note_ranges(body, &[&open[..], inner].concat(), ranges)
                }
                Cond::Const(_) | Cond::Holds(..) | Cond::Within(..) => {}
            }
        }
    }
}
