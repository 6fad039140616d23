//! Effects, actions and rules.

use super::Kind::{Closed, Open};
use super::{Generator, Scope, applied};

impl Generator {
    pub(super) fn part(&mut self, scope: &Scope) -> String {
        if self.has(Open) && self.chance(60) { self.sentence(scope) } else { self.literal(scope, &[Closed, Open]) }
    }

    pub(super) fn update(&mut self, scope: &Scope) -> String {
        match self.rng.u32(..12) {
            0..3 => format!("{}({})", self.pick(&["+", "+", "-"]), self.some(1, 2, " && ", |it| it.part(scope))),
            3 if self.has(Open) => format!("-!{}", self.atom(scope, &[Open])),
            4 | 5 => {
                let pattern = |it: &mut Self, of| if it.chance(30) { "_".to_owned() } else { it.term(scope, of) };
                format!("-{}", self.atom_with(&[Closed, Open], pattern))
            }
            _ => format!("+{}", self.literal(scope, &[Closed, Open])),
        }
    }

    pub(super) fn effect(&mut self, scope: &Scope) -> String {
        let mut inner = scope.clone();
        match self.rng.u32(..10) {
            0 | 1 => {
                let condition = self.binding_condition(&mut inner, false);
                format!(
                    "if {condition} {{ {} }} else {{ {} }}",
                    self.effect(scope),
                    self.some(0, 1, "", |it| it.update(scope))
                )
            }
            2 => format!("for {} {{ {} }}", self.bind(&mut inner), self.effect(&inner)),
            _ => self.update(scope),
        }
    }

    fn goal_step(&mut self, scope: &Scope) -> String {
        match self.aim.clone() {
            Some(types) if self.chance(60) => {
                format!("activate {}", applied("aim", types.into_iter().map(|of| self.term(scope, of)).collect()))
            }
            _ => format!("adopt({})", self.wish(scope)),
        }
    }

    pub(super) fn step(&mut self, scope: &Scope) -> String {
        match self.rng.u32(..10) {
            0 | 1 => self.goal_step(scope),
            2 => format!("drop({})", self.wish(scope)),
            3..8 if !self.actions.is_empty() => {
                let (name, types) = self.pick(&self.actions.clone());
                applied(&name, types.into_iter().map(|of| self.term(scope, of)).collect())
            }
            _ => self.update(scope),
        }
    }

    pub(super) fn action(&mut self, word: &str) -> String {
        let mut scope = Scope::new();
        let (name, parameters) = (self.name("act"), self.parameters(&mut scope, 2));
        self.actions.extend((word == "action").then(|| (name.clone(), scope.iter().map(|it| it.1).collect())));
        let precondition = if self.chance(70) { self.binding_condition(&mut scope, false) } else { "true".to_owned() };
        let mut effects = self.some(1, 3, "; ", |it| it.effect(&scope));
        if word == "event" && self.chance(40) {
            effects = format!("{effects}; {}", self.goal_step(&scope));
        }
        format!("{word} {name}{parameters} if {precondition} {{ {effects} }}")
    }

    pub(super) fn rule(&mut self) -> String {
        let mut scope = Scope::new();
        let (name, parameters) = (self.name("go"), self.parameters(&mut scope, 1));
        let condition = self.binding_condition(&mut scope, true);
        let (literal, wish) = (self.literal(&scope, &[Closed, Open]), self.wish(&scope));
        let (last, result) = match self.rng.u32(..6) {
            0 => (format!("adopt({wish})"), format!("G({wish})")),
            1 => (format!("drop({wish})"), format!("!G({wish})")),
            2 | 3 => (format!("+{literal}"), format!("B({literal})")),
            _ => (self.step(&scope), self.test(&scope, true)),
        };
        let first = self.some(0, 1, "", |it| format!("{}; ", it.step(&scope)));
        let mut purpose = (condition.clone(), result);
        let mut values = Vec::new();
        for (variable, of) in &scope {
            // Declared inside the claim, the variable has one value there without being replaced in the text.
            let value = self.term(&Scope::new(), *of);
            let fixed = |text: &str| format!("exists {variable}: {of} {{ {variable} == {value} && {text} }}");
            purpose = (fixed(&purpose.0), fixed(&purpose.1));
            values.push(value);
        }
        self.instances.extend((!self.has_plans).then(|| applied(&name, values)));
        self.purposes.push(purpose);
        let body = match self.has_plans {
            true => format!("{{ {first}if {} {{ {last} }} }}", self.condition(&scope, false)),
            false => format!("do {{ {first}{last} }}"),
        };
        format!("rule {name}{parameters}: {condition} => {body}")
    }

    pub(super) fn behaviour(&mut self) {
        self.item(1, 2, |it| it.action("action"));
        self.item(0, 1, |it| it.action("event"));
        self.item(1, 3, Self::rule);
        if self.chance(10) {
            self.item(1, 1, |it| format!("start {{ {} }}", it.step(&Scope::new())));
        }
    }
}
