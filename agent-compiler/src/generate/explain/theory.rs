//! The outline of the laws and sentences over open atoms.

use super::logic::Outliner;
use crate::gather::Gather;
use crate::logic::prop::Prop;
use crate::logic::theory;
use dribble_agent_outline::{Axiom, Ground, Statement};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

impl Outliner<'_> {
    /// Adds the statements that the axioms come from, as they are written.
    pub(super) fn groups(&mut self) -> Vec<Vec<Axiom>> {
        let laws = &self.analysis.laws;
        let law_spans: BTreeSet<_> = laws.closed.iter().map(|law| law.span).gather();
        let spans: BTreeSet<_> = laws.theory.groups.iter().flatten().map(|axiom| axiom.span).gather();
        let statement = |&span| Statement { words: self.words(span), is_law: law_spans.contains(&span) };
        self.outline.statements = spans.iter().map(statement).gather();

        let numbers: FxHashMap<_, _> = spans.into_iter().zip(0..).collect();
        let axiom = |it: &theory::Axiom| Axiom { statement: numbers[&it.span], holds: ground(&it.prop) };
        laws.theory.groups.iter().map(|group| group.iter().map(axiom).gather()).gather()
    }
}

fn ground(prop: &Prop) -> Ground {
    match prop {
        Prop::Const(true) => Ground::All { parts: Vec::new() },
        Prop::Const(false) => Ground::Any { parts: Vec::new() },
        Prop::Literal(literal) => Ground::Literal { atom: literal.atom().into(), positive: literal.is_positive() },
        Prop::And(parts) => Ground::All { parts: parts.iter().map(ground).gather() },
        Prop::Or(parts) => Ground::Any { parts: parts.iter().map(ground).gather() },
        Prop::Iff(left, right) => Ground::Iff { left: ground(left).into(), right: ground(right).into() },
    }
}
