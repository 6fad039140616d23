//! A pure formula as a conjunction of guarded literals, with whatever disjunctions are left.
//!
//! Entailment distributes over these parts, so most `B` and `G` need no logic beyond reading a table.

use super::cond::{Cond, Relation};
use super::fuel::{Budgeted, Fuel};
use crate::gather::Gather;
use crate::model::{PredicateId, Term, VariableId};

/// `forall variables { guard -> leaf }`.
#[derive(Clone, Debug)]
pub struct Part {
    pub variables: Vec<VariableId>,
    pub guard: Cond,
    pub leaf: Leaf,
}

#[derive(Clone, Debug)]
pub enum Leaf {
    False,
    Literal { predicate: PredicateId, arguments: Vec<Term>, positive: bool },
    Disjunction(Cond),
}

impl Part {
    pub fn size(&self) -> usize {
        self.guard.size() + if let Leaf::Disjunction(either) = &self.leaf { either.size() } else { 1 }
    }
}

/// Splits `formula`. Guards read only the relations for which `is_uncertain` is false.
pub fn split(formula: Cond, is_uncertain: &impl Fn(Relation) -> bool, fuel: &Fuel) -> Budgeted<Vec<Part>> {
    let part = |guard, leaf| vec![Part { variables: Vec::new(), guard, leaf }];
    let literal = |predicate, arguments, positive| part(Cond::TRUE, Leaf::Literal { predicate, arguments, positive });
    Ok(match formula {
        Cond::Const(true) => Vec::new(),
        Cond::And(conjuncts) => {
            let mut parts = Vec::new();
            for conjunct in conjuncts {
                parts.append(&mut split(conjunct, is_uncertain, fuel)?);
            }
            parts
        }
        certain if !certain.reads(is_uncertain) => part(!certain, Leaf::False),
        Cond::Holds(Relation::Atom(predicate), arguments) => literal(predicate, arguments, true),
        Cond::Or(disjuncts) => {
            let (uncertain, certain): (Vec<_>, Vec<_>) = disjuncts.into_iter().partition(|it| it.reads(is_uncertain));
            let guard = !Cond::any(certain);
            if uncertain.len() > 1 {
                return Ok(part(guard, Leaf::Disjunction(Cond::any(uncertain))));
            }
            let parts = split(Cond::any(uncertain), is_uncertain, fuel)?;
            fuel.copy(parts.len().saturating_sub(1) * guard.size())?;
            parts.into_iter().map(|part| Part { guard: guard.clone().and(part.guard), ..part }).gather()
        }
        Cond::Not(inner) => match *inner {
            Cond::Holds(Relation::Atom(predicate), arguments) => literal(predicate, arguments, false),
            Cond::Exists(variables, body) => {
                let parts = split(!*body, is_uncertain, fuel)?.into_iter();
                parts.map(|part| Part { variables: [&variables[..], &part.variables].concat(), ..part }).gather()
            }
            other => part(Cond::TRUE, Leaf::Disjunction(!other)),
        },
        other => part(Cond::TRUE, Leaf::Disjunction(other)),
    })
}

pub fn are_literals(parts: &[Part]) -> bool {
    parts.iter().all(|part| !matches!(part.leaf, Leaf::Disjunction(_)))
}

/// The conjunction of the parts, each leaf replaced by the condition that it is entailed.
pub fn join(parts: &[Part], mut entailed: impl FnMut(&Leaf) -> Cond) -> Cond {
    Cond::all(parts.iter().map(|part| Cond::forall(&part.variables, (!part.guard.clone()).or(entailed(&part.leaf)))))
}
