//! Formulas in negation normal form, with equal subformulas shared.

use super::interner::Interner;
use crate::Limit;
use crate::property::Property;
use crate::space::{Cursor, Instance};
use std::collections::{BTreeSet, HashMap};

pub(crate) type FormulaId = u32;

const TRUE: FormulaId = 0;
const FALSE: FormulaId = 1;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Formula {
    Atom {
        atom: Instance,
        positive: bool,
    },
    Can {
        moves: Instance,
        then: FormulaId,
        positive: bool,
    },
    SomePath {
        path: FormulaId,
        positive: bool,
    },
    And(Vec<FormulaId>),
    Or(Vec<FormulaId>),
    Next(FormulaId),
    Until(FormulaId, FormulaId),
    /// The second holds up to and including the moment when the first does, or for ever.
    Release(FormulaId, FormulaId),
}

/// What it takes to decide a formula.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Scope {
    /// One state.
    Local,
    /// A state and what can be reached from it.
    State,
    Path,
}

/// A formula and its negation. Building both at once keeps `<->` linear.
#[derive(Clone, Copy)]
struct Signed {
    holds: FormulaId,
    fails: FormulaId,
}

impl Signed {
    const TRUE: Self = Self { holds: TRUE, fails: FALSE };

    fn not(self) -> Self {
        Self { holds: self.fails, fails: self.holds }
    }
}

#[derive(Default)]
pub(crate) struct Formulas {
    formulas: Interner<Formula>,
    scopes: Vec<Scope>,
    merged: HashMap<FormulaId, FormulaId>,
}

impl Formulas {
    /// The ways in which `property` can fail: it holds if no path satisfies any of them.
    pub fn violations_of(property: &Property) -> (Self, Vec<FormulaId>) {
        let mut formulas = Self::default();
        formulas.add(Formula::And(Vec::new()));
        formulas.add(Formula::Or(Vec::new()));
        let negation = formulas.translate(property).fails;
        let negation = formulas.merge_quantifiers(negation);
        let violations = formulas.disjuncts(negation);
        (formulas, violations)
    }

    pub fn get(&self, id: FormulaId) -> &Formula {
        self.formulas.get(id)
    }

    pub fn scope(&self, id: FormulaId) -> Scope {
        self.scopes[id as usize]
    }

    pub fn disjuncts(&self, id: FormulaId) -> Vec<FormulaId> {
        if let Formula::Or(parts) = self.get(id) { parts.clone() } else { vec![id] }
    }

    pub fn conjuncts(&self, id: FormulaId) -> Vec<FormulaId> {
        if let Formula::And(parts) = self.get(id) { parts.clone() } else { vec![id] }
    }

    pub fn as_eventually(&self, id: FormulaId) -> Option<FormulaId> {
        if let Formula::Until(TRUE, inner) = *self.get(id) { Some(inner) } else { None }
    }

    pub fn as_always(&self, id: FormulaId) -> Option<FormulaId> {
        if let Formula::Release(FALSE, inner) = *self.get(id) { Some(inner) } else { None }
    }

    /// `roots` and their subformulas, without looking inside a `can` or where `enter` says no.
    pub fn within(&self, roots: &[FormulaId], enter: impl Fn(FormulaId) -> bool) -> BTreeSet<FormulaId> {
        let (mut found, mut waiting) = (BTreeSet::new(), roots.to_vec());
        while let Some(id) = waiting.pop() {
            if found.insert(id) && enter(id) {
                match self.get(id) {
                    Formula::Atom { .. } | Formula::Can { .. } => {}
                    Formula::SomePath { path: inner, .. } | Formula::Next(inner) => waiting.push(*inner),
                    Formula::And(parts) | Formula::Or(parts) => waiting.extend(parts),
                    Formula::Until(left, right) | Formula::Release(left, right) => waiting.extend([left, right]),
                }
            }
        }
        found
    }

    /// Decides a formula of [`Scope::Local`].
    pub fn holds_at(&self, id: FormulaId, cursor: &mut dyn Cursor) -> Result<bool, Limit> {
        let (parts, decisive) = match self.get(id) {
            Formula::Atom { atom, positive } => return Ok(cursor.holds(atom)? == *positive),
            Formula::And(parts) => (parts, false),
            Formula::Or(parts) => (parts, true),
            _ => unreachable!("a local formula has only atoms and connectives"),
        };
        for &part in parts {
            if self.holds_at(part, cursor)? == decisive {
                return Ok(decisive);
            }
        }
        Ok(!decisive)
    }

    fn add(&mut self, formula: Formula) -> FormulaId {
        let scope = match &formula {
            Formula::Atom { .. } => Scope::Local,
            Formula::Can { .. } | Formula::SomePath { .. } => Scope::State,
            Formula::And(parts) | Formula::Or(parts) => {
                parts.iter().map(|&part| self.scope(part)).max().unwrap_or(Scope::Local)
            }
            Formula::Next(_) | Formula::Until(..) | Formula::Release(..) => Scope::Path,
        };
        let id = self.formulas.intern(formula);
        if id as usize == self.scopes.len() {
            self.scopes.push(scope);
        }
        id
    }

    fn or(&mut self, parts: &[FormulaId]) -> FormulaId {
        let parts: BTreeSet<_> = parts.iter().flat_map(|&part| self.disjuncts(part)).collect();
        self.join(parts, Formula::Or)
    }

    fn and(&mut self, parts: &[FormulaId]) -> FormulaId {
        let mut parts: BTreeSet<_> = parts.iter().flat_map(|&part| self.conjuncts(part)).collect();
        // Things that each settle for ever settle together. Apart, they would need a state for every subset.
        let settled = |part| self.as_always(self.as_eventually(part)?);
        let settling: Vec<_> = parts.iter().filter_map(|&part| settled(part)).collect();
        if settling.len() > 1 {
            parts.retain(|&part| settled(part).is_none());
            let together = self.and(&settling);
            let always = self.add(Formula::Release(FALSE, together));
            parts.insert(self.until(TRUE, always));
        }
        self.join(parts, Formula::And)
    }

    fn join(&mut self, parts: BTreeSet<FormulaId>, connective: fn(Vec<FormulaId>) -> Formula) -> FormulaId {
        let parts = Vec::from_iter(parts);
        if let [only] = parts[..] { only } else { self.add(connective(parts)) }
    }

    fn until(&mut self, left: FormulaId, right: FormulaId) -> FormulaId {
        if self.as_eventually(right).is_some() { right } else { self.add(Formula::Until(left, right)) }
    }

    /// Removes each `some` that adds nothing under an outer one: `some eventually (p && some q)` is
    /// `some eventually (p && q)`. A counterexample then goes on to show `q` too.
    fn merge_quantifiers(&mut self, id: FormulaId) -> FormulaId {
        if let Some(&merged) = self.merged.get(&id) {
            return merged;
        }
        let merged = match self.get(id).clone() {
            Formula::SomePath { path, positive: true } => path,
            Formula::Or(parts) => {
                let parts: Vec<_> = parts.into_iter().map(|part| self.merge_quantifiers(part)).collect();
                self.or(&parts)
            }
            Formula::And(parts) => self.merge_one_conjunct(parts).unwrap_or(id),
            Formula::Next(inner) => {
                let inner = self.merge_quantifiers(inner);
                self.add(Formula::Next(inner))
            }
            Formula::Until(left, right) if self.scope(left) != Scope::Path => {
                let right = self.merge_quantifiers(right);
                self.until(left, right)
            }
            _ => id,
        };
        self.merged.insert(id, merged);
        merged
    }

    /// One path can serve only one conjunct, so all the others must be about the state alone.
    fn merge_one_conjunct(&mut self, mut parts: Vec<FormulaId>) -> Option<FormulaId> {
        let about_path: Vec<_> = (0..parts.len()).filter(|&at| self.scope(parts[at]) == Scope::Path).collect();
        let at = match about_path[..] {
            [] => (0..parts.len()).find(|&at| self.merge_quantifiers(parts[at]) != parts[at])?,
            [only] => only,
            _ => return None,
        };
        parts[at] = self.merge_quantifiers(parts[at]);
        Some(self.and(&parts))
    }
}

/// From properties to formulas.
impl Formulas {
    fn translate(&mut self, property: &Property) -> Signed {
        match property {
            Property::Atom(atom) => self.signed(|positive| Formula::Atom { atom: atom.clone(), positive }),
            Property::Can(moves, then) => {
                let then = self.translate(then);
                let then = self.some_path(then.not()).fails;
                self.signed(|positive| Formula::Can { moves: moves.clone(), then, positive })
            }
            Property::Not(inner) => self.translate(inner).not(),
            Property::And(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.translate(part)).collect();
                self.both(&parts)
            }
            Property::Or(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.translate(part).not()).collect();
                self.both(&parts).not()
            }
            Property::AllPaths(inner) => self.unary(inner, |this, inner| this.some_path(inner.not()).not()),
            Property::SomePath(inner) => self.unary(inner, Self::some_path),
            Property::Next(inner) => self.unary(inner, |this, inner| {
                this.signed(|positive| Formula::Next(if positive { inner.holds } else { inner.fails }))
            }),
            Property::Always(inner) => self.unary(inner, |this, inner| this.never(inner.not())),
            Property::Eventually(inner) => self.unary(inner, |this, inner| this.never(inner).not()),
            Property::Iff(p, q) => self.binary(p, q, Self::iff),
            Property::Until(p, q) => self.binary(p, q, Self::strong_until),
            Property::WeakUntil(p, q) => self.binary(p, q, Self::weak_until),
            Property::Unless(p, q) => self.binary(p, q, Self::unless),
            Property::LeadsTo(p, q) => self.binary(p, q, Self::leads_to),
            Property::Ensures(p, q) => self.binary(p, q, |this, p, q| {
                let parts = [this.unless(p, q), this.leads_to(p, q)];
                this.both(&parts)
            }),
        }
    }

    fn unary(&mut self, inner: &Property, build: fn(&mut Self, Signed) -> Signed) -> Signed {
        let inner = self.translate(inner);
        build(self, inner)
    }

    fn binary(&mut self, p: &Property, q: &Property, build: fn(&mut Self, Signed, Signed) -> Signed) -> Signed {
        let (p, q) = (self.translate(p), self.translate(q));
        build(self, p, q)
    }

    fn signed(&mut self, formula: impl Fn(bool) -> Formula) -> Signed {
        Signed { holds: self.add(formula(true)), fails: self.add(formula(false)) }
    }

    fn both(&mut self, parts: &[Signed]) -> Signed {
        let (holds, fails): (Vec<_>, Vec<_>) = parts.iter().map(|part| (part.holds, part.fails)).unzip();
        Signed { holds: self.and(&holds), fails: self.or(&fails) }
    }

    fn iff(&mut self, p: Signed, q: Signed) -> Signed {
        let neither_alone = [self.both(&[p, q.not()]).not(), self.both(&[q, p.not()]).not()];
        self.both(&neither_alone)
    }

    fn some_path(&mut self, inner: Signed) -> Signed {
        if self.scope(inner.holds) != Scope::Path {
            return inner;
        }
        let path = self.merge_quantifiers(inner.holds);
        self.signed(|positive| Formula::SomePath { path, positive })
    }

    fn strong_until(&mut self, p: Signed, q: Signed) -> Signed {
        Signed { holds: self.until(p.holds, q.holds), fails: self.add(Formula::Release(p.fails, q.fails)) }
    }

    fn never(&mut self, inner: Signed) -> Signed {
        self.strong_until(Signed::TRUE, inner).not()
    }

    fn weak_until(&mut self, p: Signed, q: Signed) -> Signed {
        let neither = self.both(&[p.not(), q.not()]);
        self.strong_until(q.not(), neither).not()
    }

    fn unless(&mut self, p: Signed, q: Signed) -> Signed {
        let kept = self.weak_until(p, q);
        let broken = self.both(&[p, kept.not()]);
        self.never(broken)
    }

    fn leads_to(&mut self, p: Signed, q: Signed) -> Signed {
        let never_q = self.never(q);
        let broken = self.both(&[p, never_q]);
        self.never(broken)
    }
}
