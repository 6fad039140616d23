//! The laws and sentences over open atoms, as diagrams, and the questions that are put to them.

use super::atoms::Atoms;
use super::diagram::{Nodes, Order, conjoin};
use super::fuel::{Budgeted, Fuel, OverBudget};
use super::prop::Prop;
use crate::source::Span;
use dribble_agent_runtime::private::AtomLiteral;
use std::collections::{BTreeMap, BTreeSet};

/// A ground conjunct of a law, or a sentence under the atom that says whether it is held.
#[derive(Clone, Debug)]
pub struct Axiom {
    pub prop: Prop,
    pub span: Span,
}

/// One way for a question's formula to be false: these literals hold, and these diagrams are satisfiable with them.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Case {
    pub literals: Vec<AtomLiteral>,
    pub diagrams: Vec<usize>,
}

/// Past this many cases, a question gets one diagram that also holds the groups that it touches.
const MOST_CASES: usize = 16;
/// A case's literals are searched one by one.
const MOST_CASE_LITERALS: usize = 64;

#[derive(Clone, Debug, Default)]
pub struct Theory {
    /// The axioms that open atoms connect. Diagram `n` is that of group `n`.
    pub groups: Vec<Vec<Axiom>>,
    pub diagrams: Vec<Nodes>,
    group_of_atom: BTreeMap<u32, usize>,
}

pub struct TooLarge {
    pub span: Span,
    pub cause: OverBudget,
}

impl Theory {
    pub fn new(axioms: Vec<Axiom>, atoms: &Atoms, fuel: &Fuel) -> Result<Self, TooLarge> {
        let mut theory = Self::default();
        let open: Vec<Vec<_>> =
            axioms.iter().map(|it| it.prop.atoms().into_iter().filter(|&atom| atoms.is_open(atom)).collect()).collect();
        let mut users: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
        for (axiom, open) in open.iter().enumerate() {
            open.iter().for_each(|&atom| users.entry(atom).or_default().push(axiom));
        }
        let mut axioms: Vec<_> = axioms.into_iter().map(Some).collect();
        for seed in 0..axioms.len() {
            let (mut members, mut stack) = (BTreeMap::new(), vec![seed]);
            while let Some(index) = stack.pop() {
                let Some(axiom) = axioms[index].take() else { continue };
                members.insert(index, axiom);
                theory.group_of_atom.extend(open[index].iter().map(|&atom| (atom, theory.groups.len())));
                stack.extend(open[index].iter().filter_map(|atom| users.remove(atom)).flatten());
            }
            let group: Vec<_> = members.into_values().collect();
            let Some(first) = group.first() else { continue };
            let props: Vec<_> = group.iter().map(|axiom| &axiom.prop).collect();
            theory.diagrams.push(conjoin(&props, fuel).map_err(|cause| TooLarge { span: first.span, cause })?);
            theory.groups.push(group);
        }
        Ok(theory)
    }

    fn groups_of(&self, atoms: impl IntoIterator<Item = u32>) -> Vec<usize> {
        let groups: BTreeSet<_> = atoms.into_iter().filter_map(|atom| self.group_of_atom.get(&atom).copied()).collect();
        groups.into_iter().collect()
    }

    /// The cases to rule out before `formula` is entailed: with the axioms, or by pure logic.
    pub fn cases(&mut self, formula: Prop, with_axioms: bool, fuel: &Fuel) -> Budgeted<Vec<Case>> {
        let (negation, mut order) = (!formula, Order::default());
        let bdd = order.build(&negation, fuel)?;
        let mut nodes = order.export(&bdd);
        fuel.burn(nodes.0.len() as u64 * 4)?;
        let groups_of = |atoms: Vec<u32>| if with_axioms { self.groups_of(atoms) } else { Vec::new() };
        if let Some(paths) =
            nodes.paths(MOST_CASES).filter(|paths| paths.iter().all(|it| it.len() <= MOST_CASE_LITERALS))
        {
            let case = |literals: Vec<AtomLiteral>| Case {
                diagrams: groups_of(literals.iter().map(|it| it.atom()).collect()),
                literals,
            };
            return Ok(paths.into_iter().map(case).collect());
        }
        let axioms = groups_of(negation.atoms()).into_iter().flat_map(|group| &self.groups[group]);
        let mut conjuncts: Vec<_> = axioms.map(|axiom| &axiom.prop).collect();
        if !conjuncts.is_empty() {
            conjuncts.push(&negation);
            nodes = conjoin(&conjuncts, fuel)?;
        }
        self.diagrams.push(nodes);
        Ok(vec![Case { literals: Vec::new(), diagrams: vec![self.diagrams.len() - 1] }])
    }

    /// As the runtime's `Theory::entails`.
    pub fn rules_out(&self, case: &Case, value: impl Fn(u32) -> Option<bool>) -> bool {
        let assumed =
            |atom| case.literals.iter().find(|it| it.atom() == atom).map(|it| it.is_positive()).or_else(|| value(atom));
        case.literals.iter().any(|literal| value(literal.atom()) == Some(!literal.is_positive()))
            || case.diagrams.iter().any(|&diagram| !self.diagrams[diagram].is_satisfiable(assumed))
    }
}
