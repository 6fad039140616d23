//! Terms, formulas and conditions.

use super::Kind::{Open, OpenDef, Static};
use super::{ANY, CLOSED, Generator, Kind, Scope, Type, applied, constants};

impl Generator {
    pub(super) fn term(&mut self, scope: &Scope, of: Type) -> String {
        let fitting: Vec<_> = scope.iter().filter(|it| (it.1 == 'N') == (of == 'N')).map(|it| it.0.clone()).collect();
        if fitting.is_empty() || self.chance(20) {
            return self.pick(constants(of)).to_owned();
        }
        let (variable, other) = (self.pick(&fitting), self.pick(&fitting));
        match self.rng.u32(..8) {
            0 | 1 if of == 'N' => format!("{variable} {} 1", self.pick(&["+", "-"])),
            2 if of == 'N' => format!("{variable} + {other}"),
            _ => variable,
        }
    }

    pub(super) fn has(&self, kind: Kind) -> bool {
        self.predicates.iter().any(|it| it.1 == kind)
    }

    pub(super) fn atom_with(&mut self, kinds: &[Kind], mut argument: impl FnMut(&mut Self, Type) -> String) -> String {
        let fitting: Vec<_> = self.predicates.iter().copied().filter(|it| kinds.contains(&it.1)).collect();
        let (name, _, types) = self.pick(&fitting);
        applied(name, types.chars().map(|of| argument(self, of)).collect())
    }

    pub(super) fn atom(&mut self, scope: &Scope, kinds: &[Kind]) -> String {
        self.atom_with(kinds, |it, of| it.term(scope, of))
    }

    pub(super) fn literal(&mut self, scope: &Scope, kinds: &[Kind]) -> String {
        format!("{}{}", self.pick(&["", "", "!"]), self.atom(scope, kinds))
    }

    pub(super) fn formula(&mut self, scope: &Scope, depth: u32, leaf: &dyn Fn(&mut Self, &Scope) -> String) -> String {
        let operand = |it: &mut Self| it.formula(scope, depth - 1, leaf);
        match self.rng.u32(..20) {
            0 if !scope.is_empty() => {
                let (variable, of) = self.pick(scope);
                format!("({variable} {} {})", self.pick(&["==", "!=", "<", ">="]), self.term(scope, of))
            }
            _ if depth == 0 => leaf(self, scope),
            0..12 => {
                format!("({} {} {})", operand(self), self.pick(&["&&", "&&", "||", "||", "->", "<->"]), operand(self))
            }
            12 => format!("!({})", operand(self)),
            13..16 => {
                let mut inner = scope.clone();
                let (word, declaration) = (self.pick(&["forall", "exists"]), self.bind(&mut inner));
                format!("{word} {declaration} {{ {} }}", self.formula(&inner, depth - 1, leaf))
            }
            _ => leaf(self, scope),
        }
    }

    pub(super) fn pure(&mut self, scope: &Scope, depth: u32, kinds: &[Kind]) -> String {
        self.formula(scope, depth, &|it, scope| it.literal(scope, kinds))
    }

    /// Often one that is already in `pool`, perhaps written another way.
    pub(super) fn recurring(
        &mut self,
        pool: fn(&mut Self) -> &mut Vec<String>,
        scope: &Scope,
        kinds: &[Kind],
    ) -> String {
        let known = pool(self).clone();
        if !known.is_empty() && self.chance(65) {
            let (old, other) = (self.pick(&known), self.literal(scope, kinds));
            return if self.chance(75) { old } else { format!("({old} || ({old} && {other}))") };
        }
        let depth = self.pick(&[0, 1, 1, 2]);
        let new = self.pure(scope, depth, kinds);
        pool(self).extend(scope.is_empty().then(|| new.clone()));
        new
    }

    pub(super) fn wish(&mut self, scope: &Scope) -> String {
        self.recurring(|it| &mut it.wishes, scope, ANY)
    }

    pub(super) fn sentence(&mut self, scope: &Scope) -> String {
        self.recurring(|it| &mut it.sentences, scope, &[Open, Open, Static])
    }

    pub(super) fn test(&mut self, scope: &Scope, with_goals: bool) -> String {
        let sign = self.pick(&["", "", "!"]);
        match self.rng.u32(..10) {
            0..2 if with_goals => format!("{sign}G({})", self.wish(scope)),
            2 if with_goals => format!("{sign}G({})", self.pure(scope, 1, ANY)),
            3 | 4 if self.has(Open) => format!("{sign}B({})", self.literal(scope, &[Open, OpenDef])),
            5 if self.has(Open) => format!("{sign}B({})", self.sentence(scope)),
            6 => format!("{sign}B({})", self.pure(scope, 2, ANY)),
            _ => self.literal(scope, CLOSED),
        }
    }

    pub(super) fn condition(&mut self, scope: &Scope, with_goals: bool) -> String {
        let depth = self.pick(&[0, 0, 1, 1, 2]);
        self.formula(scope, depth, &|it, scope| it.test(scope, with_goals))
    }

    /// One that may bring undeclared variables into the scope.
    pub(super) fn binding_condition(&mut self, scope: &mut Scope, with_goals: bool) -> String {
        if self.chance(50) {
            return self.condition(scope, with_goals);
        }
        let anchor = self.atom_with(CLOSED, |it, of| {
            scope.push((it.name("y"), of));
            scope[scope.len() - 1].0.clone()
        });
        let anchor = format!("{}{anchor}", self.pick(&["", "", "!"]));
        if self.chance(50) { anchor } else { format!("{anchor} && {}", self.condition(scope, with_goals)) }
    }
}
