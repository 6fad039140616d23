//! The laws and sentences over open atoms, as diagrams, and the questions that are put to them.
//!
//! Entailment is by refutation, over the connected components of the axioms. No two groups share an open atom, so
//! consistent beliefs need only the groups that a case mentions. `B(wet || cold)` has one case to rule out, `!wet && !cold`.

use super::atoms::Atoms;
use super::diagram::{Nodes, Order, conjoin};
use super::fuel::{Budgeted, Fuel, OverBudget};
use super::prop::Prop;
use crate::gather::Gather;
use crate::source::Span;
use dribble_agent_runtime::private::AtomLiteral;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// A ground conjunct of a law, or a sentence under the atom that says whether it is held.
#[derive(Clone, Debug)]
pub struct Axiom {
    pub prop: Prop,
    pub span: Span,
}

/// One way for a question's formula to be false: these literals hold, and these diagrams are satisfiable with them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Case {
    pub literals: Vec<AtomLiteral>,
    pub diagrams: Vec<usize>,
}

/// Past this many cases, a question gets one diagram that also holds the groups that it touches.
const MOST_CASES: usize = 16;
/// A case's literals are searched one by one.
const MOST_CASE_LITERALS: usize = 64;
/// What it costs to put an axiom in its group, and in its place there.
const STEPS_PER_AXIOM: u64 = 20;
/// What it costs to find out what a state holds of an atom.
const STEPS_PER_LOOK_UP: u64 = 2;

#[derive(Clone, Debug, Default)]
pub struct Theory {
    /// The axioms that open atoms connect. Diagram `n` is that of group `n`.
    pub groups: Vec<Vec<Axiom>>,
    pub diagrams: Vec<Nodes>,
    group_of_atom: FxHashMap<u32, usize>,
}

pub struct TooLarge {
    pub span: Span,
    pub cause: OverBudget,
}

impl Theory {
    pub fn new(axioms: Vec<Axiom>, atoms: &Atoms, fuel: &Fuel) -> Result<Self, TooLarge> {
        let mut theory = Self::default();
        let too_large = |axiom: &Axiom, cause| TooLarge { span: axiom.span, cause };
        for axiom in &axioms {
            fuel.burn(STEPS_PER_AXIOM).map_err(|cause| too_large(axiom, cause))?;
        }
        theory.group(axioms, atoms);
        for group in &theory.groups {
            let props: Vec<_> = group.iter().map(|axiom| &axiom.prop).gather();
            theory.diagrams.push(conjoin(&props, fuel).map_err(|cause| too_large(&group[0], cause))?);
        }
        Ok(theory)
    }

    fn group(&mut self, axioms: Vec<Axiom>, atoms: &Atoms) {
        let open: Vec<Vec<_>> =
            axioms.iter().map(|it| it.prop.atoms().into_iter().filter(|&atom| atoms.is_open(atom)).gather()).gather();
        let mut users: FxHashMap<u32, Vec<usize>> = FxHashMap::default();
        for (axiom, open) in open.iter().enumerate() {
            open.iter().for_each(|&atom| users.entry(atom).or_default().push(axiom));
        }
        let mut group_of_axiom = vec![None; axioms.len()];
        for (seed, axiom) in axioms.into_iter().enumerate() {
            let (group, mut stack) = (group_of_axiom[seed].unwrap_or(self.groups.len()), vec![seed]);
            while let Some(index) = stack.pop() {
                if group_of_axiom[index].replace(group).is_none() {
                    self.group_of_atom.extend(open[index].iter().map(|&atom| (atom, group)));
                    stack.extend(open[index].iter().filter_map(|atom| users.remove(atom)).flatten());
                }
            }
            debug_assert!(open[seed].iter().all(|atom| self.group_of_atom[atom] == group), "groups share no open atom");
            match self.groups.get_mut(group) {
                Some(members) => members.push(axiom),
                None => self.groups.push(vec![axiom]),
            }
        }
    }

    fn groups_of(&self, atoms: impl IntoIterator<Item = u32>) -> Vec<usize> {
        let groups: BTreeSet<_> = atoms.into_iter().filter_map(|atom| self.group_of_atom.get(&atom).copied()).gather();
        groups.into_iter().gather()
    }

    /// The cases to rule out before `formula` is entailed: with the axioms, or by pure logic.
    pub fn cases(&mut self, formula: Prop, with_axioms: bool, fuel: &Fuel) -> Budgeted<Vec<Case>> {
        let (negation, mut order) = (!formula, Order::default());
        let bdd = order.build(&negation, fuel)?;
        let mut nodes = order.export(&bdd, fuel)?;
        let groups_of = |atoms: Vec<u32>| if with_axioms { self.groups_of(atoms) } else { Vec::new() };
        if let Some(paths) =
            nodes.paths(MOST_CASES).filter(|paths| paths.iter().all(|it| it.len() <= MOST_CASE_LITERALS))
        {
            let case = |literals: Vec<AtomLiteral>| Case {
                diagrams: groups_of(literals.iter().map(|it| it.atom()).gather()),
                literals,
            };
            return Ok(paths.into_iter().map(case).gather());
        }
        let axioms = groups_of(negation.atoms()).into_iter().flat_map(|group| &self.groups[group]);
        let mut conjuncts: Vec<_> = axioms.map(|axiom| &axiom.prop).gather();
        if !conjuncts.is_empty() {
            conjuncts.push(&negation);
            nodes = conjoin(&conjuncts, fuel)?;
        }
        self.diagrams.push(nodes);
        Ok(vec![Case { literals: Vec::new(), diagrams: vec![self.diagrams.len() - 1] }])
    }

    /// As the runtime's `Theory::entails`.
    pub fn entails(&self, cases: &[Case], value: impl Fn(u32) -> Option<bool>, fuel: &Fuel) -> Budgeted<bool> {
        fuel.burn(1)?;
        for case in cases {
            let nodes: usize = case.diagrams.iter().map(|&diagram| self.diagrams[diagram].0.len()).sum();
            fuel.burn((case.literals.len() + nodes) as u64 * STEPS_PER_LOOK_UP)?;
            if !self.rules_out(case, &value) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn rules_out(&self, case: &Case, value: impl Fn(u32) -> Option<bool>) -> bool {
        let assumed =
            |atom| case.literals.iter().find(|it| it.atom() == atom).map(|it| it.is_positive()).or_else(|| value(atom));
        case.literals.iter().any(|literal| value(literal.atom()) == Some(!literal.is_positive()))
            || case.diagrams.iter().any(|&diagram| !self.diagrams[diagram].is_satisfiable(assumed))
    }
}
