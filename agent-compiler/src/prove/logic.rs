//! A program's states as unknowns, and its formulas as circuits over them.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::beliefs::Theory;
use super::bindings::Bindings;
use super::budget::Budgeted;
use super::circuit::{Bit, Circuit};
use super::goals::Goals;
use super::leaf::{Fact, Leaf, Place};
use super::pure::Meanings;
use super::solver::{Model, Query};
use crate::model::{DefId, PredicateKind, Program};
use crate::source::Span;

/// The static atoms that are true.
pub type Statics = FxHashSet<Fact>;

/// Some of the user's words, with values for their variables.
#[derive(Clone)]
pub struct Quote {
    pub span: Span,
    pub bindings: Bindings,
}

pub struct Logic<'a> {
    pub program: &'a Program,
    /// Until they are known, static atoms count as closed ones.
    pub statics: Option<&'a Statics>,
    pub circuit: Circuit,
    pub meanings: Meanings,
    pub theory: Theory,
    pub goals: Goals,
    pub unfolded: FxHashMap<(DefId, Bindings), Bit>,
    /// Derived atoms, as circuits over closed ones.
    pub definitions: FxHashMap<Leaf, Bit>,
    pub selectors: usize,
}

impl<'a> Logic<'a> {
    pub fn new(program: &'a Program, statics: Option<&'a Statics>) -> Self {
        Self {
            program,
            statics,
            circuit: Circuit::new(),
            meanings: Meanings::default(),
            theory: Theory::default(),
            goals: Goals::default(),
            unfolded: FxHashMap::default(),
            definitions: FxHashMap::default(),
            selectors: 0,
        }
    }

    /// The static atoms that follow from a part of the first beliefs.
    pub fn find_statics(program: &'a Program) -> Budgeted<Statics> {
        let mut statics = Statics::default();
        if program.predicates.values().all(|predicate| predicate.kind != PredicateKind::Static) {
            return Ok(statics);
        }
        let mut logic = Self::new(program, None);
        for belief in &program.beliefs {
            logic.each_part(&belief.formula, &Bindings::default(), &mut |logic, part| {
                for literal in logic.consequences(part.formula)?.unwrap_or_default() {
                    if let Leaf::Closed(fact) = literal.leaf
                        && literal.positive
                        && program.predicates[fact.predicate].kind == PredicateKind::Static
                    {
                        statics.insert(fact);
                    }
                }
                Ok(())
            })?;
        }
        Ok(statics)
    }

    /// A mental state, and values for any selectors, in which the premises hold and the conclusion does not.
    pub fn find_state(&mut self, premises: &[Bit], conclusion: Bit) -> Budgeted<Option<Model>> {
        if conclusion == Bit::TRUE || premises.contains(&Bit::FALSE) {
            return Ok(None);
        }
        let (mut query, parts) = (Query::new(&mut self.circuit, premises)?, self.circuit.conjuncts(conclusion)?);
        parts.iter().try_for_each(|&part| query.prepare(&mut self.circuit, !part).map(drop))?;
        self.require_mental_state(&mut query)?;
        // Asked about all the parts at once, the solver would spread its effort over them and settle none.
        for part in parts {
            if let Some(model) = query.solve_with(&mut self.circuit, !part)? {
                return Ok(Some(query.shrink(&mut self.circuit, !part, model)));
            }
        }
        Ok(None)
    }

    fn require_mental_state(&mut self, query: &mut Query) -> Budgeted<()> {
        let consistent = self.circuit.all(self.theory.consistent.clone());
        query.require(&mut self.circuit, consistent)?;
        // Leaves that the query does not mention are false, which breaks none of the rules below.
        for leaf in query.leaves() {
            if let Leaf::Goal(goal) = leaf
                && self.goals.list[goal].is_plain()
            {
                let held = self.circuit.leaf(leaf);
                let achieved = self.circuit.and(held, self.goals.list[goal].believed);
                query.require(&mut self.circuit, !achieved)?;
            }
        }
        for rivals in self.rivals(query.leaves()) {
            let rivals: Vec<Bit> = rivals.into_iter().map(|leaf| self.circuit.leaf(leaf)).collect();
            let at_most_one = self.circuit.at_most(1, &rivals)?;
            query.require(&mut self.circuit, at_most_one)?;
        }
        Ok(())
    }

    /// The groups of which a belief base holds at most one: values of a `one` place, and opposite literals.
    pub fn rivals(&self, leaves: impl IntoIterator<Item = Leaf>) -> Vec<BTreeSet<Leaf>> {
        let mut places = BTreeMap::<Place, BTreeSet<Leaf>>::new();
        let mut open = BTreeMap::<Fact, BTreeSet<Leaf>>::new();
        for leaf in leaves {
            if let Leaf::Held { fact, .. } = leaf {
                open.entry(fact).or_default().insert(leaf);
            } else if let Some(place) = leaf.place(self.program) {
                places.entry(place).or_default().insert(leaf);
            }
        }
        places.into_values().chain(open.into_values()).collect()
    }
}
