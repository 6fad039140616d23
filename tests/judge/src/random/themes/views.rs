//! Conditions on one variable over relations that change a tuple or a row at a time.

use crate::random::{Writer, block};

/// The effects on each predicate, for an action on `a` and `b`.
const EFFECTS: [&[&str]; 7] = [
    &["+p(a)", "-p(a)", "-p(_)", "for c: A { if t(c, b) { +p(c); } }", "for c: A { if !p(c) && c > a { +p(c); } }"],
    &["+q(b)", "-q(b)", "-q(_)", "for c: B { if r(a, c) || at(a, c) { +q(c); } }"],
    &["+r(a, b)", "-r(a, b)", "-r(a, _)", "-r(_, b)", "for c: B { if q(c) && c != b { +r(a, c); } }"],
    &["+t(a, b)", "-t(a, b)", "-t(_, _)", "for c: B { if !at(a, _) || !q(c) { -t(a, c); } }"],
    &["+at(a, b)", "+at(a, b)", "-at(a, _)", "-at(_, b)"],
    &["+level(a, 0)", "+level(a, 1)", "+level(a, 3)", "-level(a, _)"],
    &["+room(b, 0)", "+room(b, 2)", "+room(b, 3)", "-room(b, 2)"],
];

impl Writer {
    pub(super) fn views(&mut self) {
        self.any_selection();
        let keys = self.numbers("A", &[16, 17, 33, 65, 130]);
        let others = self.numbers("B", if keys.end < 20 { &[5, 17, 65, 70] } else { &[3, 5, 9] });
        self.say("type L = 0..=3;");
        self.say("pred p(A), q(B), r(A, B), t(A, B), at(A, one B), level(A, one L), room(B, one L);");
        self.say("static pred near(A, B), home(A, B);");
        self.say("believe forall a: A, b: B { (a == b || a == b + 1 || a == b + b) -> near(a, b) };");
        self.say("believe forall a: A, b: B { a == b + 1 -> home(a, b) };");
        let first = [
            "believe forall a: A { a < 3 -> p(a) };",
            "believe forall b: B { b > 0 -> q(b) };",
            "believe forall a: A, b: B { (a == b || a + b == 2) -> r(a, b) };",
            "believe forall a: A, b: B { (a < 2 && b < 3) -> t(a, b) };",
            "believe forall a: A { level(a, 2) };",
            "believe forall b: B { room(b, 1) };",
        ];
        let first = self.some_of(2..=6, &first);
        self.items.extend(first);
        if (keys.end - keys.start).pow(2) * (others.end - others.start) < 2_000 && self.chance(60) {
            self.say("law forall a: A, c: A, b: B { (at(a, b) && at(c, b)) -> a == c };");
        }
        for (word, name) in [("action", "x"), ("action", "y"), ("action", "z"), ("event", "e"), ("event", "f")] {
            let mut kinds = EFFECTS;
            self.rng.shuffle(&mut kinds);
            let count = self.rng.usize(1..=3);
            let effects: Vec<_> = kinds[..count].iter().map(|kind| self.pick(kind).to_owned()).collect();
            self.say(format!("{word} {name}(a: A, b: B) {}", block(&effects)));
        }
        let rules = self.several(2..=5, |writer| writer.view_rule(others.start));
        self.say_each("rule", rules);
        let comparing = [
            "(a: A, n: L, b: B): level(a, n) && !exists c: A, m: L { level(c, m) && m > n } && q(b) => do x(a, b);",
            "(a: A, c: A, b: B): p(a) && c <= a + 2 && !(c + 1 < a) && at(c, b) => do y(c, b);",
        ];
        let comparing = self.some_of(0..=2, &comparing);
        self.say_each("rule", comparing);
    }

    fn view_rule(&mut self, some_b: i64) -> String {
        let (action, next) = (self.pick(&["x", "y", "z"]), self.pick(&["x", "y", "z"]));
        let (head, b) = match self.rng.u32(0..10) {
            0..5 => (format!("(a: A): {}", self.about_key(2)), some_b.to_string()),
            5 => ("(a: A, b: B, c: B): room(b, 2) && home(a, c) && c != b && p(a)".to_owned(), "b".to_owned()),
            _ => {
                let (link, other, key) = (self.link("b"), self.about_other("b"), self.about_key(0));
                (format!("(a: A, b: B): {link} && {other} && {key}"), "b".to_owned())
            }
        };
        match self.rng.u32(0..4) {
            0 => format!("{head} => {{ {action}(a, {b}) }}"),
            1 => format!("{head} => do {{ {action}(a, {b}); {next}(a, {b}) }}"),
            _ => format!("{head} => do {action}(a, {b});"),
        }
    }

    fn link(&mut self, other: &str) -> String {
        format!("{}(a, {other})", self.pick(&["r", "r", "t", "at", "near"]))
    }

    fn about_key(&mut self, depth: u32) -> String {
        let other = self.fresh("b");
        match self.rng.u32(if depth == 0 { 0..4 } else { 2..12 }) {
            0 => self.pick(&["p(a)", "!p(a)", "p(a + 1)"]).to_owned(),
            1 => self.pick(&["level(a, 2)", "!level(a, _)", "!at(a, _)", "r(a, _)"]).to_owned(),
            2 | 3 => self.threshold("level(a"),
            4..=6 => format!("exists {other}: B {{ {} && {} }}", self.link(&other), self.about_other(&other)),
            7 => format!("forall {other}: B {{ {} -> {} }}", self.link(&other), self.about_other(&other)),
            8 => format!("!({})", self.about_key(depth - 1)),
            _ => {
                let operator = self.pick(&["&&", "&&", "||", "<->"]);
                format!("({} {operator} {})", self.about_key(depth - 1), self.about_key(depth - 1))
            }
        }
    }

    fn about_other(&mut self, other: &str) -> String {
        let sign = self.pick(&["", "!"]);
        match self.rng.u32(0..7) {
            0..3 => format!("{sign}q({other})"),
            3 => format!("{sign}{}", self.link(other)),
            4 => format!("(q({other}) || {sign}{})", self.link(other)),
            _ => format!("{sign}{}", self.threshold(&format!("room({other}"))),
        }
    }

    /// `place` lacks its last argument.
    fn threshold(&mut self, place: &str) -> String {
        let (value, test) = (self.fresh("n"), self.pick(&["< 2", "> 0", ">= 3", "!= 1"]));
        format!("exists {value}: L {{ {place}, {value}) && {value} {test} }}")
    }
}
