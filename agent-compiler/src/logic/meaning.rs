//! Ground formulas up to logical equivalence.
//!
//! Under one order of atoms, equivalent formulas have the same reduced diagram. So `p -> q` and `q || !p` get one number,
//! and `p && (q || p)` is the literal `p`.

use super::diagram::{Connective, Nodes, Order, combine};
use super::fuel::{Budgeted, Fuel};
use super::prop::Prop;
use crate::gather::Gather;
use dribble_agent_runtime::private::AtomLiteral;
use ruddy::split::Bdd;
use rustc_hash::FxHashMap;

/// Two formulas have equal meanings exactly if they are equivalent.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Meaning {
    Inconsistent,
    /// A conjunction of these literals, which are ascending. True is the empty one.
    Literals(Vec<AtomLiteral>),
    /// Any other formula, by its place in [`Meanings`].
    Other(usize),
}

#[derive(Clone, Debug)]
pub struct Other {
    /// The first formula seen with this meaning.
    pub prop: Prop,
    /// The literals that it entails, ascending.
    pub literals: Vec<AtomLiteral>,
    /// The atoms that it depends on, ascending.
    pub atoms: Vec<u32>,
    /// The nodes of `prop`.
    size: usize,
    bdd: Bdd,
    negation: Bdd,
}

impl Other {
    /// Its formula without the atoms that it mentions but does not depend on.
    pub fn essence(&self) -> Prop {
        self.prop.restricted(&|atom| self.atoms.binary_search(&atom).is_err().then_some(false))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Meanings {
    order: Order,
    others: Vec<Other>,
    by_diagram: FxHashMap<Nodes, usize>,
}

impl Meanings {
    pub fn of(&mut self, prop: Prop, fuel: &Fuel) -> Budgeted<Meaning> {
        if let Some(meaning) = plain_conjunction(&prop) {
            return Ok(meaning);
        }
        let bdd = self.order.build(&prop, fuel)?;
        let nodes = self.order.export(&bdd, fuel)?;
        if let Some(&known) = self.by_diagram.get(&nodes) {
            return Ok(Meaning::Other(known));
        }
        let Some(literals) = nodes.consequences(|_| None) else { return Ok(Meaning::Inconsistent) };
        debug_assert!(literals.is_sorted(), "equal conjunctions are equal lists");
        if literals.len() == nodes.0.len() {
            return Ok(Meaning::Literals(literals));
        }
        let atoms = nodes.atoms().into_iter().gather();
        self.by_diagram.insert(nodes, self.others.len());
        self.others.push(Other { size: prop.size(), prop, literals, atoms, negation: bdd.not(), bdd });
        Ok(Meaning::Other(self.others.len() - 1))
    }

    pub fn other(&self, index: usize) -> &Other {
        &self.others[index]
    }

    /// The literals that a consistent formula entails.
    pub fn literals<'a>(&'a self, meaning: &'a Meaning) -> &'a [AtomLiteral] {
        match meaning {
            Meaning::Inconsistent => &[],
            Meaning::Literals(literals) => literals,
            Meaning::Other(index) => &self.others[*index].literals,
        }
    }

    pub fn atoms(&self, meaning: &Meaning) -> Vec<u32> {
        match meaning {
            Meaning::Other(index) => self.others[*index].atoms.clone(),
            _ => self.literals(meaning).iter().map(|literal| literal.atom()).gather(),
        }
    }

    pub fn entails(&mut self, premise: &Meaning, conclusion: &Meaning, fuel: &Fuel) -> Budgeted<bool> {
        fuel.burn(1)?;
        let known = self.literals(premise);
        let has = |literal: &AtomLiteral| known.binary_search(literal).is_ok();
        Ok(match (premise, conclusion) {
            (Meaning::Inconsistent, _) => true,
            (_, Meaning::Inconsistent) => false,
            (_, Meaning::Literals(literals)) => {
                let found = literals.iter().take_while(|literal| has(literal)).count();
                fuel.burn(found as u64)?;
                found == literals.len()
            }
            (Meaning::Literals(_), Meaning::Other(conclusion)) => {
                let value = |atom| [false, true].into_iter().find(|&value| has(&AtomLiteral::new(atom, value)));
                let conclusion = &self.others[*conclusion];
                fuel.burn(conclusion.atoms.len() as u64)?;
                conclusion.atoms.iter().any(|&atom| value(atom).is_some()) && {
                    fuel.burn(conclusion.size as u64)?;
                    let rest = conclusion.prop.restricted(&value);
                    self.order.build(&rest, fuel)?.is_true()
                }
            }
            (Meaning::Other(premise), Meaning::Other(conclusion)) => {
                let [premise, conclusion] = [premise, conclusion].map(|&index| &self.others[index]);
                let apart = conclusion.atoms.iter().take_while(|it| premise.atoms.binary_search(it).is_err()).count();
                fuel.burn(apart as u64 / 2)?;
                apart < conclusion.atoms.len()
                    && combine(Connective::And, &premise.bdd, &conclusion.negation, fuel)?.is_false()
            }
        })
    }
}

/// Most goals are written as conjunctions of literals, and need no diagram.
fn plain_conjunction(prop: &Prop) -> Option<Meaning> {
    if *prop == Prop::FALSE {
        return Some(Meaning::Inconsistent);
    }
    let literal = |conjunct: &Prop| if let Prop::Literal(literal) = conjunct { Some(*literal) } else { None };
    let mut literals: Vec<_> = prop.conjuncts().iter().map(literal).gather::<Option<_>>()?;
    literals.sort_unstable();
    literals.dedup();
    let clashes = literals.windows(2).any(|pair| pair[0].atom() == pair[1].atom());
    Some(if clashes { Meaning::Inconsistent } else { Meaning::Literals(literals) })
}
