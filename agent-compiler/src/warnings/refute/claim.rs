//! First-order formulas with their negations pushed inwards.

use std::ops::Not;

use crate::gather::Gather;
use crate::logic::cond::Relation;
use crate::logic::variables::{number, numbers};
use crate::model::{Domain, PredicateId, Term, Value, VariableId};

/// Stands for infinity: far past any term, and far from overflow.
pub const HUGE: Value = 1 << 60;

#[derive(Clone, Debug)]
pub enum Claim {
    Literal(Literal),
    Within(Term, Domain),
    All(Vec<Claim>),
    Any(Vec<Claim>),
    Exists(Box<Quantified>),
    Forall(Box<Quantified>),
}

#[derive(Clone, Debug)]
pub struct Literal {
    pub symbol: Symbol,
    /// The relation's own, then those that say for which goal and in which model it holds, where there are several.
    pub arguments: Vec<Term>,
    pub positive: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Relation(Relation),
    /// An atom in a model of an adopted goal, where laws and `one` play no part.
    InGoal(PredicateId),
    /// There is an adopted goal with this number.
    Adopted,
}

/// No two have the same variable. The domain is not empty.
#[derive(Clone, Debug)]
pub struct Quantified {
    pub variable: VariableId,
    pub domain: Domain,
    pub body: Claim,
}

pub fn complement(domain: &Domain) -> Domain {
    numbers(-HUGE, HUGE).without(domain)
}

pub fn factor(term: &Term, variable: VariableId) -> Value {
    term.summands.iter().find(|summand| summand.variable == variable).map_or(0, |summand| summand.factor)
}

pub fn replace(term: &mut Term, variable: VariableId, by: &Term) {
    let factor = factor(term, variable);
    if factor != 0 {
        term.summands.retain(|summand| summand.variable != variable);
        *term = std::mem::replace(term, number(0)).plus(factor, by);
    }
}

/// Whether sums of it are exact. Chains of defs can double a term again and again.
pub fn is_modest(term: &Term) -> bool {
    term.is_linear()
        && term.constant.unsigned_abs() < 1 << 40
        && term.summands.iter().all(|summand| summand.factor.unsigned_abs() < 256)
}

impl Claim {
    pub fn constant(value: bool) -> Self {
        if value { Self::All(Vec::new()) } else { Self::Any(Vec::new()) }
    }

    pub fn within(term: &Term, domain: &Domain) -> Self {
        match term.as_constant() {
            Some(value) => Self::constant(domain.contains(value)),
            None => Self::Within(term.clone(), domain.clone()),
        }
    }

    pub fn equal(left: &[Term], right: &[Term]) -> Self {
        let equal = |(left, right): (&Term, _)| Self::within(&left.clone().plus(-1, right), &numbers(0, 0));
        Self::All(left.iter().zip(right).map(equal).gather())
    }

    /// Returns the size of the claim.
    pub fn substitute(&mut self, variable: VariableId, by: &Term) -> usize {
        match self {
            Self::Literal(literal) => literal.arguments.iter_mut().for_each(|term| replace(term, variable, by)),
            Self::Within(term, _) => replace(term, variable, by),
            Self::All(parts) | Self::Any(parts) => {
                return parts.iter_mut().map(|part| part.substitute(variable, by)).sum::<usize>() + 1;
            }
            Self::Exists(inner) | Self::Forall(inner) => return inner.body.substitute(variable, by) + 1,
        }
        1
    }

    /// Visits its literals and its bounds on terms.
    pub fn for_each_leaf(&self, visit: &mut impl FnMut(&Self)) {
        match self {
            Self::Literal(_) | Self::Within(..) => visit(self),
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|part| part.for_each_leaf(visit)),
            Self::Exists(inner) | Self::Forall(inner) => inner.body.for_each_leaf(visit),
        }
    }
}

impl Not for Claim {
    type Output = Self;

    fn not(self) -> Self {
        let negated = |inner: Box<Quantified>| Box::new(Quantified { body: !inner.body, ..*inner });
        match self {
            Self::Literal(literal) => Self::Literal(Literal { positive: !literal.positive, ..literal }),
            Self::Within(term, domain) => Self::Within(term, complement(&domain)),
            Self::All(parts) => Self::Any(parts.into_iter().map(Not::not).gather()),
            Self::Any(parts) => Self::All(parts.into_iter().map(Not::not).gather()),
            Self::Exists(inner) => Self::Forall(negated(inner)),
            Self::Forall(inner) => Self::Exists(negated(inner)),
        }
    }
}
