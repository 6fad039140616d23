//! Conditions: what is left of formulas once `def`s, `B` and `G` are reduced to reading tables.

use super::connectives::impl_connectives;
use crate::gather::Gather;
use crate::ids::define_ids;
use crate::model::{DefId, Domain, PredicateId, Term, TypedGoalId, VariableId};
use std::collections::BTreeSet;

define_ids!(
    /// A relation that the compiler knows in full.
    FactsId,
    /// A formula that has no cheaper test than a decision diagram for each of its instances.
    QuestionId,
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Relation {
    /// A closed or derived predicate. In a pure formula, which speaks of no state, also an open one.
    Atom(PredicateId),
    /// The literals of an open predicate that were added as such.
    Held(PredicateId, bool),
    /// Those that follow only through laws and sentences.
    Implied(PredicateId, bool),
    Facts(FactsId),
    /// A `def` too large to unfold at each use.
    Def(DefId),
    /// The sentences held, by their numbers.
    Sentence,
    /// The instances of a question that the beliefs entail.
    Believed(QuestionId),
    /// The `goal` items held, by their numbers.
    Item,
    Active(TypedGoalId),
    /// The literals that the adopted goal at hand entails.
    GoalLiteral(PredicateId, bool),
    /// The number of the adopted goal at hand; 0 for a conjunction of literals.
    GoalClass,
    /// The instances of a question that the literals of the adopted goal at hand entail.
    GoalEntails(QuestionId),
}

/// In negation normal form: [`Cond::Not`] never holds a constant, a connective or another negation.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cond {
    Const(bool),
    /// Its value is unspecified for arguments outside the relation's types: a conjunct beside it tests those.
    Holds(Relation, Vec<Term>),
    /// Every comparison takes this form.
    Within(Term, Domain),
    Not(Box<Cond>),
    And(Vec<Cond>),
    Or(Vec<Cond>),
    Iff(Box<Cond>, Box<Cond>),
    Exists(Vec<VariableId>, Box<Cond>),
    /// True of some adopted goal.
    AnyAdopted(Box<Cond>),
    /// The term is how many values of the variables make the condition true.
    Count(Vec<VariableId>, Box<Cond>, Term),
}

impl_connectives!(Cond);

impl Cond {
    /// Miniscoping: keeps each variable as near as it can be to the atoms that use it, so that unrelated searches do
    /// not nest. `exists x, y { p(x) && q(y) && r }` becomes `r && exists x { p(x) } && exists y { q(y) }`.
    pub fn exists(variables: &[VariableId], body: Self) -> Self {
        if variables.is_empty() {
            return body;
        }
        if let Self::Or(parts) = body {
            return Self::any(parts.into_iter().map(|part| Self::exists(variables, part)));
        }
        let mut outside = Vec::new();
        // The conjuncts that variables connect. No two groups share a variable.
        let mut groups: Vec<(BTreeSet<VariableId>, Vec<Self>)> = Vec::new();
        for conjunct in body.into_conjuncts() {
            let mut used: BTreeSet<_> = variables.iter().copied().filter(|&it| conjunct.mentions(it)).gather();
            if used.is_empty() {
                outside.push(conjunct);
                continue;
            }
            let mut members = Vec::new();
            for (shared, mut others) in
                groups.extract_if(.., |(shared, _)| !shared.is_disjoint(&used)).gather::<Vec<_>>()
            {
                used.extend(shared);
                others.append(&mut members);
                members = others;
            }
            members.push(conjunct);
            groups.push((used, members));
        }
        let quantified = groups.into_iter().map(|(used, members)| {
            let mut used: Vec<_> = variables.iter().copied().filter(|it| used.contains(it)).gather();
            match Self::all(members) {
                either @ Self::Or(_) => Self::exists(&used, either),
                Self::Exists(inner, body) => {
                    used.extend(inner);
                    Self::Exists(used, body)
                }
                body => Self::Exists(used, Box::new(body)),
            }
        });
        Self::all(outside.into_iter().chain(quantified))
    }

    pub fn forall(variables: &[VariableId], body: Self) -> Self {
        if variables.is_empty() { body } else { !Self::exists(variables, !body) }
    }

    pub fn any_adopted(body: Self) -> Self {
        if body == Self::FALSE { body } else { Self::AnyAdopted(Box::new(body)) }
    }

    /// What stands under its negation, if it has one, and whether it has none.
    pub fn unsigned(&self) -> (&Self, bool) {
        if let Self::Not(inner) = self { (inner, false) } else { (self, true) }
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.unsigned().0, Self::Holds(..) | Self::Within(..))
    }

    /// Prenex form: the variables of each `exists` that no negation encloses, and what is left without those.
    pub fn prenex(self) -> (Vec<VariableId>, Self) {
        let conjunction = matches!(self, Self::And(_));
        match self {
            Self::Exists(variables, body) => {
                let (inner, body) = body.prenex();
                ([variables, inner].concat(), body)
            }
            Self::And(parts) | Self::Or(parts) => {
                let (variables, parts): (Vec<_>, Vec<_>) = parts.into_iter().map(Self::prenex).unzip();
                (variables.concat(), Self::join(conjunction, parts))
            }
            other => (Vec::new(), other),
        }
    }

    /// Whether `test` holds of this condition or of any inside it.
    pub fn contains(&self, test: &mut dyn FnMut(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Const(_) | Self::Holds(..) | Self::Within(..) => false,
                Self::Not(inner) | Self::Exists(_, inner) | Self::AnyAdopted(inner) | Self::Count(_, inner, _) => {
                    inner.contains(test)
                }
                Self::And(parts) | Self::Or(parts) => parts.iter().any(|part| part.contains(test)),
                Self::Iff(left, right) => left.contains(test) || right.contains(test),
            }
    }

    pub fn visit(&self, mut visit: impl FnMut(&Self)) {
        self.contains(&mut |cond| {
            visit(cond);
            false
        });
    }

    pub fn reads(&self, test: impl Fn(Relation) -> bool) -> bool {
        self.contains(&mut |cond| matches!(cond, Self::Holds(relation, _) if test(*relation)))
    }

    /// Calls `visit` for each relation read, and whether more of it can only make the condition truer.
    pub fn visit_signed(&self, positive: bool, visit: &mut dyn FnMut(Relation, bool)) {
        self.visit_atoms(positive, &mut |relation, _, positive| visit(relation, positive));
    }

    /// As [`Self::visit_signed`], with the arguments.
    pub fn visit_atoms(&self, positive: bool, visit: &mut dyn FnMut(Relation, &[Term], bool)) {
        match self {
            Self::Const(_) | Self::Within(..) => {}
            Self::Holds(relation, arguments) => visit(*relation, arguments, positive),
            Self::Not(inner) => inner.visit_atoms(!positive, visit),
            Self::Exists(_, inner) | Self::AnyAdopted(inner) => inner.visit_atoms(positive, visit),
            Self::And(parts) | Self::Or(parts) => parts.iter().for_each(|part| part.visit_atoms(positive, visit)),
            Self::Iff(..) | Self::Count(..) => self.visit(|cond| {
                if let Self::Holds(relation, arguments) = cond {
                    visit(*relation, arguments, true);
                    visit(*relation, arguments, false);
                }
            }),
        }
    }

    /// Whether no relation that passes `test` stands both affirmed and denied.
    pub fn is_unipolar(&self, test: impl Fn(Relation) -> bool) -> bool {
        let mut seen = BTreeSet::new();
        self.visit_signed(true, &mut |relation, sign| _ = seen.insert((relation, sign)));
        seen.iter().all(|&(relation, sign)| !test(relation) || !seen.contains(&(relation, !sign)))
    }

    pub fn terms(&self) -> &[Term] {
        match self {
            Self::Holds(_, arguments) => arguments,
            Self::Within(term, _) | Self::Count(.., term) => std::slice::from_ref(term),
            _ => &[],
        }
    }

    pub fn mentions(&self, variable: VariableId) -> bool {
        self.contains(&mut |cond| cond.terms().iter().any(|term| term.mentions(variable)))
    }

    /// No variable is both free and bound in one condition, so scopes need no tracking.
    pub fn free_variables(&self) -> BTreeSet<VariableId> {
        let (mut used, mut bound) = (BTreeSet::new(), BTreeSet::new());
        self.visit(|cond| {
            if let Self::Exists(variables, _) | Self::Count(variables, ..) = cond {
                bound.extend(variables.iter().copied());
            }
            used.extend(cond.terms().iter().flat_map(Term::variables));
        });
        used.retain(|variable| !bound.contains(variable));
        used
    }

    pub fn size(&self) -> usize {
        let mut size = 0;
        self.visit(|_| size += 1);
        size
    }

    /// Rebuilds the condition, with each part for which `replace` has an answer replaced.
    /// `replace` is told whether the part stands under an even number of negations.
    #[must_use]
    pub fn rewrite(&self, positive: bool, replace: &mut dyn FnMut(&Self, bool) -> Option<Self>) -> Self {
        if let Some(replacement) = replace(self, positive) {
            return replacement;
        }
        match self {
            Self::Const(_) | Self::Holds(..) | Self::Within(..) => self.clone(),
            Self::Not(inner) => !inner.rewrite(!positive, replace),
            Self::And(parts) => Self::all(parts.iter().map(|part| part.rewrite(positive, replace))),
            Self::Or(parts) => Self::any(parts.iter().map(|part| part.rewrite(positive, replace))),
            Self::Iff(left, right) => left.rewrite(positive, replace).iff(right.rewrite(positive, replace)),
            Self::Exists(variables, body) => Self::exists(variables, body.rewrite(positive, replace)),
            Self::AnyAdopted(body) => Self::any_adopted(body.rewrite(positive, replace)),
            Self::Count(variables, body, total) => {
                Self::Count(variables.clone(), Box::new(body.rewrite(positive, replace)), total.clone())
            }
        }
    }
}

/// Whether the parts start with `Held` and `Implied` of one literal, each with this sign. A solver that takes `Implied` for
/// all that is believed can skip the first, and then has no cases to split.
pub fn is_held_or_implied(parts: &[Cond], sign: bool) -> bool {
    let [first, second, ..] = parts else { return false };
    match (first.unsigned(), second.unsigned()) {
        ((Cond::Holds(Relation::Held(held, positive), own), a), (Cond::Holds(relation, other), b)) => {
            *relation == Relation::Implied(*held, *positive) && own == other && a == sign && b == sign
        }
        _ => false,
    }
}

impl std::ops::Not for Cond {
    type Output = Self;

    fn not(self) -> Self {
        debug_assert!(!matches!(self.unsigned(), (Self::Const(_) | Self::And(_) | Self::Or(_) | Self::Not(_), false)));
        match self {
            Self::Const(value) => Self::Const(!value),
            Self::Not(inner) => *inner,
            Self::And(parts) => Self::Or(parts.into_iter().map(Self::not).gather()),
            Self::Or(parts) => Self::And(parts.into_iter().map(Self::not).gather()),
            Self::Iff(left, right) => Self::Iff(Box::new(!*left), right),
            other => Self::Not(Box::new(other)),
        }
    }
}
