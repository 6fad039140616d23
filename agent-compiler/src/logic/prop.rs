//! Ground formulas.

use super::connectives::impl_connectives;
use crate::gather::Gather;
use dribble_agent_runtime::private::AtomLiteral;
use rustc_hash::FxHashSet;

/// In negation normal form, with no constant inside a connective.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Prop {
    Const(bool),
    Literal(AtomLiteral),
    And(Vec<Prop>),
    Or(Vec<Prop>),
    Iff(Box<Prop>, Box<Prop>),
}

impl_connectives!(Prop);

impl Prop {
    pub fn atom(atom: u32) -> Self {
        Self::Literal(AtomLiteral::new(atom, true))
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Const(_) | Self::Literal(_) => 1,
            Self::And(parts) | Self::Or(parts) => 1 + parts.iter().map(Self::size).sum::<usize>(),
            Self::Iff(left, right) => 1 + left.size() + right.size(),
        }
    }

    /// Its atoms, each once, in order of appearance.
    pub fn atoms(&self) -> Vec<u32> {
        let (mut seen, mut atoms, mut stack) = (FxHashSet::default(), Vec::new(), vec![self]);
        while let Some(prop) = stack.pop() {
            match prop {
                Self::Const(_) => {}
                Self::Literal(literal) => atoms.extend(seen.insert(literal.atom()).then_some(literal.atom())),
                Self::And(parts) | Self::Or(parts) => stack.extend(parts.iter().rev()),
                Self::Iff(left, right) => stack.extend([&**right, &**left]),
            }
        }
        atoms
    }

    /// With the atoms that `value` knows replaced by their values.
    #[must_use]
    pub fn restricted(&self, value: &impl Fn(u32) -> Option<bool>) -> Self {
        match self {
            Self::Const(_) => self.clone(),
            Self::Literal(literal) => {
                value(literal.atom()).map_or(self.clone(), |it| Self::Const(it == literal.is_positive()))
            }
            Self::And(parts) => Self::all(parts.iter().map(|part| part.restricted(value))),
            Self::Or(parts) => Self::any(parts.iter().map(|part| part.restricted(value))),
            Self::Iff(left, right) => left.restricted(value).iff(right.restricted(value)),
        }
    }

    pub fn text(&self, atom_text: &impl Fn(u32) -> String) -> String {
        let operand = |prop: &Self| match prop {
            Self::Const(_) | Self::Literal(_) => prop.text(atom_text),
            _ => format!("({})", prop.text(atom_text)),
        };
        match self {
            Self::Const(value) => value.to_string(),
            Self::Literal(literal) => {
                format!("{}{}", if literal.is_positive() { "" } else { "!" }, atom_text(literal.atom()))
            }
            Self::And(parts) => parts.iter().map(operand).gather::<Vec<_>>().join(" && "),
            Self::Or(parts) => parts.iter().map(operand).gather::<Vec<_>>().join(" || "),
            Self::Iff(left, right) => format!("{} <-> {}", operand(left), operand(right)),
        }
    }
}

impl std::ops::Not for Prop {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Const(value) => Self::Const(!value),
            Self::Literal(literal) => Self::Literal(AtomLiteral::new(literal.atom(), !literal.is_positive())),
            Self::And(parts) => Self::Or(parts.into_iter().map(Self::not).gather()),
            Self::Or(parts) => Self::And(parts.into_iter().map(Self::not).gather()),
            Self::Iff(left, right) => Self::Iff(Box::new(!*left), right),
        }
    }
}
