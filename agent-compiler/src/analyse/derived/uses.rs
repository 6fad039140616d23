//! Where a definition's body reads a predicate, and what else must hold for that to matter.

use super::{Members, uses};
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::fuel::{Budgeted, Fuel};
use crate::logic::variables::{Substitution, Variables};
use crate::model::{PredicateId, Term, VariableId};

/// One atom in a body. It can decide the body's value only for values of `variables` that make all of `beside` true.
///
/// In `ok(n) && forall c { child(n, c) -> done(c) }`, `done(c)` has `ok(n)` and `child(n, c)` beside it.
#[derive(Clone, Debug)]
pub(super) struct Use {
    pub predicate: PredicateId,
    pub arguments: Vec<Term>,
    /// More such atoms can only make the body truer.
    pub positive: bool,
    variables: Vec<VariableId>,
    pub beside: Vec<Cond>,
    /// The outermost `forall` around it.
    pub forall: Option<Cond>,
}

impl Use {
    /// The quantified variables that the atom or `beside` still mention.
    pub fn variables(&self) -> Vec<VariableId> {
        let is_argument = |variable| self.arguments.iter().flat_map(Term::variables).any(|it| it == variable);
        let is_mentioned = |&it: &VariableId| is_argument(it) || self.beside.iter().any(|cond| cond.mentions(it));
        self.variables.iter().copied().filter(is_mentioned).gather()
    }
}

/// Finds the uses of `wanted` in the body of one of `members`.
pub(super) struct Finder<'a> {
    pub wanted: &'a Members,
    pub members: &'a Members,
    pub variables: &'a mut Variables,
    pub fuel: &'a Fuel,
}

impl Finder<'_> {
    pub fn find(&mut self, cond: &Cond, positive: bool) -> Budgeted<Vec<Use>> {
        let mut found = Vec::new();
        match cond {
            _ if !uses(cond, self.wanted) => {}
            &Cond::Holds(Relation::Atom(predicate), ref arguments) => {
                let (arguments, variables, beside) = (arguments.clone(), Vec::new(), Vec::new());
                found.push(Use { predicate, arguments, positive, variables, beside, forall: None });
            }
            Cond::Or(parts) => {
                for part in parts {
                    found.extend(self.find(part, positive)?);
                }
            }
            Cond::And(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    for mut it in self.find(part, positive)? {
                        self.fuel.copy(cond.size())?;
                        // Under a negation, a member that is true now may have been false when the atom was derived.
                        let others = parts[..index].iter().chain(&parts[index + 1..]);
                        it.beside.splice(..0, others.filter(|it| positive || !uses(it, self.members)).cloned());
                        found.push(it);
                    }
                }
            }
            Cond::Exists(variables, body) => {
                found = self.find(body, positive)?;
                found.iter_mut().for_each(|it| _ = it.variables.splice(..0, variables.iter().copied()));
            }
            Cond::Not(inner) if matches!(**inner, Cond::Exists(..)) => {
                // Its variables become free, so they must differ from those that are still bound in it, or beside it.
                let renamed = self.variables.instantiate(inner, &mut Substitution::new());
                found = self.find(&renamed, !positive)?;
                self.fuel.copy(found.len() * cond.size())?;
                found.iter_mut().for_each(|it| it.forall = Some(cond.clone()));
            }
            Cond::Not(inner) => found = self.find(inner, !positive)?,
            Cond::Iff(left, right) => {
                self.fuel.copy(cond.size())?;
                for (side, positive) in [(left, true), (left, false), (right, true), (right, false)] {
                    found.extend(self.find(side, positive)?);
                }
            }
            Cond::Const(_) | Cond::Holds(..) | Cond::Within(..) | Cond::AnyAdopted(_) | Cond::Count(..) => {}
        }
        Ok(found)
    }
}
