//! Rules without variables, which the compiler turns into tables.

use super::formula::Place;
use super::scope::Scope;
use super::vocabulary::{Callee, Kind};
use super::{Writer, applied, block};

impl Writer {
    /// A long run of rules whose conditions are fixed literals. In some programs other rules break it up.
    pub(super) fn ground_rules(&mut self) {
        let count = self.pick(&[15, 16, 17, 32, 33, 63, 64, 65, 65, 129, 257, 513]);
        let (odd_percent, longest) = (self.pick(&[0, 0, 2, 15]), self.pick(&[1, 1, 2]));
        // Hundreds of different steps would only make the program slow to build.
        let bodies = self.several(4..=20, |writer| {
            let scope = Scope::new(1);
            if odd_percent > 0 && writer.features.atomic && writer.chance(30) {
                format!("do {}", block(&[writer.update(&scope)]))
            } else {
                writer.steps(&scope, 1..=longest, 0, 0)
            }
        });
        for _ in 0..count {
            let (name, body) = (self.fresh("go"), self.pick(&bodies));
            let mut tests = self.several(if count > 100 { 4..=7 } else { 2..=5 }, Self::ground_literal);
            // A contradiction would end the run.
            tests.sort_by_key(|test| test.replace('!', ""));
            tests.dedup_by_key(|test| test.replace('!', ""));
            let mut word = "rule";
            if self.chance(odd_percent) {
                match self.rng.u32(0..4) {
                    0 if self.features.reactions && !body.starts_with("do") => word = "react",
                    0 | 1 => tests.push(format!("G({})", self.wanted_literal(&Scope::new(1)))),
                    _ => tests.push(self.formula(&Scope::new(1), Place::RuleCondition, 1)),
                }
            }
            let triggers = self.triggers(&mut Scope::new(1), if odd_percent == 0 { 100 } else { 10 });
            self.items.push(format!("{word} {name}: {triggers}{} => {body}", tests.join(" && ")));
        }
        // So many rules that no table can hold are split between functions.
        if self.chance(15) {
            let (scope, last) = (Scope::new(1), self.callees.len() - 1);
            self.several(66..=70, |writer| {
                let (name, first, second) = (writer.fresh("mend"), writer.ground_literal(), writer.ground_literal());
                let head = writer.head(&mut scope.clone(), Some(last));
                let (name, head) = (applied(&name, &head.parameters), head.text);
                let body = writer.pick(&bodies).replacen("do ", "", 1);
                writer.items.push(format!("revise {name}: {head} if {first} && {second} => {body}"));
            });
        }
    }

    fn ground_literal(&mut self) -> String {
        let kinds = [Kind::Closed, Kind::Open];
        let predicate = self.pick(&self.predicates_of(&kinds[..if self.features.laws { 1 } else { 2 }]));
        let atom = self.atom(&Scope::new(1), &predicate);
        let atom = if predicate.kind == Kind::Open { format!("B({}{atom})", self.pick(&["", "!"])) } else { atom };
        format!("{}{atom}", self.pick(&["", "!"]))
    }

    /// All that follows the predicates in a program that has nothing but propositions and plain rules.
    pub(super) fn reflexes(&mut self) {
        self.choose_wanted();
        self.several(0..=2, |writer| {
            let literal = writer.ground_literal();
            writer.offer(&format!("believe {literal};"));
        });
        let goals = self.pick(&[0, 0, 0, 1, 2]);
        self.several(goals..=goals, |writer| {
            let goal = writer.wish(&Scope::new(1));
            writer.offer(&format!("goal {goal};"));
        });
        self.several(0..=1, |writer| writer.plain_callee(false));
        self.several(1..=5, |writer| writer.plain_callee(true));
        if self.chance(20) {
            let steps = self.plain_steps(1, 0);
            self.items.push(format!("start {steps}"));
        }
        self.several(1..=5, |writer| {
            let place = if goals > 0 || writer.chance(5) { Place::RuleCondition } else { Place::Closed };
            let (name, condition) = (writer.fresh("go"), writer.plain_condition(place));
            let steps = writer.plain_steps(1, 0);
            let triggers = writer.triggers(&mut Scope::new(1), 40);
            let condition = if triggers.is_empty() { condition } else { format!("{triggers}({condition})") };
            writer.items.push(format!("rule {name}: {condition} => {steps}"));
        });
        self.several(0..=3, |writer| {
            let (name, steps) = (writer.fresh("alarm"), writer.plain_steps(1, 0));
            let condition = format!("{} && {}", writer.ground_literal(), writer.plain_condition(Place::Closed));
            writer.items.push(format!("react {name}: {condition} => {steps}"));
        });
        self.several(0..=3, Self::plain_revision);
        if self.features.triggers {
            self.several(0..=1, Self::reaction_at_once);
        }
    }

    fn plain_condition(&mut self, place: Place) -> String {
        let depth = self.pick(&[0, 1, 1, 2]);
        self.formula(&Scope::new(1), place, depth)
    }

    fn plain_callee(&mut self, is_action: bool) {
        let name = self.fresh(if is_action { "act" } else { "job" });
        let item = if is_action {
            let guard =
                if self.chance(35) { format!(" if {}", self.plain_condition(Place::Closed)) } else { String::new() };
            let depth = self.pick(&[0, 0, 1]);
            format!(
                "action {name}{guard} {}",
                block(&self.several(0..=3, |writer| writer.effect(&Scope::new(1), depth)))
            )
        } else {
            format!("plan {name};")
        };
        self.items.push(item);
        self.callees.push(Callee { name, arguments: Vec::new(), is_action });
    }

    fn plain_steps(&mut self, least: u32, first_callee: usize) -> String {
        if self.features.control || first_callee == self.callees.len() {
            return self.steps(&Scope::new(1), least..=2, first_callee, 1);
        }
        let callees = self.callees[first_callee..].to_vec();
        let steps = self.several(least..=3, |writer| writer.pick(&callees).name);
        self.longest_block = self.longest_block.max(steps.len());
        block(&steps)
    }

    fn plain_revision(&mut self) {
        let first = self.rng.usize(..self.callees.len()).min(self.rng.usize(..self.callees.len()));
        let word = if self.callees[first].is_action && self.chance(20) { "recover" } else { "revise" };
        let head = self.head(&mut Scope::new(1), Some(first));
        let body = self.plain_steps(0, if self.features.recursion { 0 } else { head.first_safe_callee });
        let (name, condition) = (self.fresh("mend"), self.plain_condition(Place::Closed));
        let name = applied(&name, &head.parameters);
        self.items.push(format!("{word} {name}: {} if {condition} => {body}", head.text));
    }
}
