//! Derived predicates: the least fixed points of recursive `def`s.
//!
//! Where each atom rests on at most one other, an atom holds if a search from it reaches one that holds outright, and
//! nothing needs storing. Otherwise, or where rules range over the atoms, they are all kept in the belief base, and
//! mended or worked out again when something that they read changes.

mod mending;
mod storing;
mod uses;

pub use mending::{Mending, Watch, padded_words};
pub use storing::MOST_LINKED_VALUES;

use self::uses::{Finder, Use};
use super::Lowerer;
use super::report::Report;
use super::vocabulary::{Definition, Vocabulary};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::graph::components;
use crate::limits::DERIVED_ATOMS;
use crate::logic::cond::{Cond, Relation};
use crate::logic::facts::tuple_count;
use crate::logic::variables::{term_of, terms_of};
use crate::model::{PredicateId, PredicateKind, Program, Term, VariableId};
use std::collections::{BTreeMap, BTreeSet};

/// A recursive use: for values of `variables` that make `context` true, the atom may make the body true.
#[derive(Clone, Debug)]
pub struct Call {
    pub variables: Vec<VariableId>,
    pub context: Cond,
    pub predicate: PredicateId,
    pub arguments: Vec<Term>,
}

#[derive(Clone, Debug)]
pub struct OnDemand {
    pub parameters: Vec<VariableId>,
    /// The parameters that some call changes.
    pub moving: Vec<VariableId>,
    /// The body holds whatever the calls give.
    pub outright: Cond,
    pub calls: Vec<Call>,
    /// There is never more than one next atom, so the search needs no memory.
    pub is_chain: bool,
    /// The arguments that some condition ranges over, and for all of whose values one search can answer.
    pub sifted: BTreeSet<usize>,
}

impl OnDemand {
    /// The call's arguments for the moving parameters.
    pub fn moved_by(&self, call: &Call) -> Vec<Term> {
        let arguments = self.parameters.iter().zip(&call.arguments).filter(|(it, _)| self.moving.contains(it));
        arguments.map(|(_, term)| term.clone()).gather()
    }
}

/// For values of `variables` that make `cond` true, the first of them are the arguments of a true atom.
#[derive(Clone, Debug)]
pub struct Derivation {
    pub predicate: PredicateId,
    pub variables: Vec<VariableId>,
    pub cond: Cond,
}

/// What may follow from a new atom of `predicate`, whose arguments are `variables`.
#[derive(Clone, Debug)]
pub struct Trigger {
    pub predicate: PredicateId,
    pub variables: Vec<VariableId>,
    pub derivations: Vec<Derivation>,
}

/// Stored predicates that use each other.
#[derive(Clone, Debug)]
pub struct Component {
    pub seeds: Vec<Derivation>,
    /// One for each member.
    pub triggers: Vec<Trigger>,
    pub inputs: BTreeSet<PredicateId>,
    /// `None` if every change derives it anew.
    pub mending: Option<Mending>,
}

impl Component {
    pub fn members(&self) -> impl Iterator<Item = PredicateId> {
        self.triggers.iter().map(|trigger| trigger.predicate)
    }
}

type Members = BTreeSet<PredicateId>;

fn uses(cond: &Cond, members: &Members) -> bool {
    cond.reads(|relation| matches!(relation, Relation::Atom(it) if members.contains(&it)))
}

fn without(cond: &Cond, members: &Members) -> Cond {
    cond.rewrite(true, &mut |part, _| {
        matches!(part, Cond::Holds(Relation::Atom(it), _) if members.contains(it)).then_some(Cond::FALSE)
    })
}

pub(super) fn limit_derived_atoms(program: &Program, vocabulary: &Vocabulary) -> Result<(), Diagnostic> {
    let mut atoms = 0;
    for (id, predicate) in program.predicates.iter().filter(|(_, it)| matches!(it.kind, PredicateKind::Derived(_))) {
        atoms += tuple_count(vocabulary.atoms.domains(id));
        if atoms > DERIVED_ATOMS {
            let name = &predicate.item.name;
            let message = format!(
                "with `{}` the recursive defs have {atoms} atoms, past the limit of {DERIVED_ATOMS} (2^28)",
                name.text
            );
            return Err(Diagnostic::error(name.span, message).help("use smaller types or fewer parameters"));
        }
    }
    Ok(())
}

fn cycles(vocabulary: &Vocabulary) -> Vec<Members> {
    let Vocabulary { derived, defs, .. } = vocabulary;
    let derived = derived.iter().map(|(&id, it)| (Relation::Atom(id), &it.body));
    let bodies: BTreeMap<_, _> = derived.chain(defs.iter().map(|(&id, it)| (Relation::Def(id), &it.body))).gather();
    let relations: Vec<_> = bodies.keys().copied().gather();
    let edges = |body: &&Cond| {
        let mut read = Vec::new();
        body.visit_signed(true, &mut |relation, _| read.extend(relations.binary_search(&relation)));
        read
    };
    let predicate = |node: usize| if let Relation::Atom(it) = relations[node] { Some(it) } else { None };
    let cycles = components(&bodies.values().map(edges).gather::<Vec<_>>()).into_iter();
    cycles.map(|it| it.nodes.into_iter().filter_map(predicate).gather()).filter(|it: &Members| !it.is_empty()).gather()
}

/// What the lowering found out about the recursive `def`s.
pub(super) struct Recursion {
    /// The sets of predicates that use each other, each after those that it uses.
    pub components: Vec<Members>,
    /// The predicates that something asks about with variables for arguments.
    pub searched: Members,
}

/// Chooses how derived atoms are worked out, and notes that in the vocabulary.
pub(super) struct Deriver<'a> {
    pub program: &'a Program,
    pub vocabulary: &'a mut Vocabulary,
    pub report: &'a mut Report,
}

impl Lowerer<'_> {
    /// Lowers the bodies, and returns the sets of predicates that use each other, each after those that it uses.
    pub(super) fn definitions(&mut self) -> Vec<Members> {
        for (id, predicate) in self.program.predicates.iter() {
            let PredicateKind::Derived(def) = predicate.kind else { continue };
            let def = &self.program.defs[def];
            self.def_uses.inside = Some(id);
            let body = self.condition(&def.body);
            self.vocabulary.derived.insert(id, Definition { parameters: def.parameters.clone(), body });
        }
        self.def_uses.inside = None;
        cycles(&self.vocabulary)
    }
}

impl Deriver<'_> {
    pub(super) fn choose_derivations(&mut self, recursion: &Recursion) {
        for members in &recursion.components {
            if let (1, Some(&only)) = (members.len(), members.first())
                && let Some(search) = self.on_demand(only, members, recursion.searched.contains(&only))
            {
                self.vocabulary.on_demand.insert(only, search);
            } else {
                let component = self.component(members, |this, predicate| this.calls(predicate, members));
                self.vocabulary.stored.push(component);
            }
        }
    }

    fn on_demand(&mut self, predicate: PredicateId, members: &Members, is_searched: bool) -> Option<OnDemand> {
        let Definition { parameters, body } = self.vocabulary.derived[&predicate].clone();
        let calls = self.calls(predicate, members);
        if calls.iter().any(|call| uses(&call.context, members)) {
            return None;
        }
        let is_moved = |&(index, &parameter): &(usize, &VariableId)| {
            calls.iter().any(|call| call.arguments[index] != term_of(parameter))
        };
        let moving: Vec<_> = parameters.iter().enumerate().filter(is_moved).map(|(_, &parameter)| parameter).gather();
        let is_chain =
            calls.len() <= 1 && calls.iter().all(|it| self.undetermined(&it.variables, &it.context).is_empty());
        let is_worth_storing = !is_chain && moving.len() == parameters.len() && is_searched;
        let (outright, sifted) = (without(&body, members), BTreeSet::new());
        (!is_worth_storing).then_some(OnDemand { parameters, moving, outright, calls, is_chain, sifted })
    }

    /// Those of `variables` to which the equations, `one` places and functions in `cond` leave more than one value.
    fn undetermined(&self, variables: &[VariableId], cond: &Cond) -> Vec<VariableId> {
        let mut open: BTreeSet<_> = variables.iter().copied().gather();
        self.vocabulary.determine(&mut open, cond);
        open.into_iter().gather()
    }

    fn calls(&mut self, predicate: PredicateId, members: &Members) -> Vec<Call> {
        let Vocabulary { variables, derived, .. } = &mut *self.vocabulary;
        let found = Finder { wanted: members, members, variables, fuel: &self.report.fuel }
            .find(&derived[&predicate].body, true);
        // Any instance of an atom may be the last that a `forall` was waiting for, so the whole of that is tested again.
        let call = |it: Use| Call {
            variables: it.variables(),
            context: Cond::all(it.beside.into_iter().chain(it.forall)),
            predicate: it.predicate,
            arguments: it.arguments,
        };
        let found = self.report.within_budget(self.program.predicates[predicate].item.name.span, found);
        found.into_iter().flatten().map(call).gather()
    }

    /// One from which nothing follows yet.
    fn trigger(&mut self, predicate: PredicateId) -> Trigger {
        let variables = self.vocabulary.variables.fresh_for(self.vocabulary.atoms.domains(predicate));
        Trigger { predicate, variables, derivations: Vec::new() }
    }

    /// The atoms of `predicate` whose body reads the trigger's atom as `arguments`, where `context` holds.
    fn derivation(
        &self,
        predicate: PredicateId,
        trigger: &Trigger,
        arguments: &[Term],
        variables: &[VariableId],
        context: Cond,
    ) -> Derivation {
        let is_read = self.vocabulary.variables.all_equal(arguments, &terms_of(&trigger.variables));
        let variables = [&self.vocabulary.derived[&predicate].parameters[..], variables].concat();
        Derivation { predicate, variables, cond: is_read.and(context) }
    }

    fn component(&mut self, members: &Members, calls: impl Fn(&mut Self, PredicateId) -> Vec<Call>) -> Component {
        let triggers = members.iter().map(|&it| self.trigger(it)).gather();
        let mut component = Component { seeds: Vec::new(), triggers, inputs: BTreeSet::new(), mending: None };
        for &predicate in members {
            let Definition { parameters, body } = self.vocabulary.derived[&predicate].clone();
            component.inputs.extend(self.vocabulary.inputs(&body));
            let is_new = !Cond::Holds(Relation::Atom(predicate), terms_of(&parameters));
            component.seeds.push(Derivation { predicate, variables: parameters, cond: without(&body, members) });
            for call in calls(self, predicate) {
                let Some(trigger) = component.triggers.iter_mut().find(|it| it.predicate == call.predicate) else {
                    continue;
                };
                let context = is_new.clone().and(call.context);
                let derivation = self.derivation(predicate, trigger, &call.arguments, &call.variables, context);
                trigger.derivations.push(derivation);
            }
        }
        component
    }
}
