//! Random agents of Dribble itself, whose checks are the propositions of section 5.3 of van Riemsdijk's thesis.

use fastrand::Rng;

const ATOMS: [&str; 3] = ["p", "q", "r"];
const ACTIONS: [&str; 3] = ["a", "b", "c"];

struct Writer(Rng);

impl Writer {
    fn any<'a>(&mut self, words: &[&'a str]) -> &'a str {
        words[self.0.usize(..words.len())]
    }

    fn literal(&mut self) -> String {
        format!("{}{}", self.any(&["", "!"]), self.any(&ATOMS))
    }

    /// It is true in some states and false in others.
    fn belief(&mut self) -> String {
        let first = self.0.usize(..ATOMS.len());
        let [a, b] = [first, first + 1].map(|at| format!("{}{}", self.any(&["", "!"]), ATOMS[at % ATOMS.len()]));
        format!("({a} {} {b})", self.any(&["&&", "||"]))
    }

    /// Each action has its `;`, so that plans join.
    fn plan(&mut self, lengths: std::ops::RangeInclusive<usize>) -> String {
        (0..self.0.usize(lengths)).map(|_| format!("{}; ", self.any(&ACTIONS))).collect()
    }
}

/// A module with the checks `realizability`, `results`, `equivalences` and `nothing_is_vacuous`.
pub fn agent_with_propositions(seed: u64) -> String {
    let w = &mut Writer(Rng::with_seed(seed));
    let changes = ATOMS.map(|it| format!("event change_{it} {{ if {it} {{ -{it}; }} else {{ +{it}; }} }}")).join("\n");
    let actions = ACTIONS.map(|it| format!("action {it} if {} {{ +{}; }}", w.belief(), w.literal())).join("\n");
    let (phi, beta, test, after_a) = (format!("(G(s) && {})", w.belief()), w.belief(), w.belief(), w.belief());
    let (pi, rest, head) = (w.plan(1..=2), w.plan(0..=2), format!("{}x; ", w.plan(0..=1)));
    let (body, yes, no, a) = (w.plan(0..=2), w.plan(1..=2), w.plan(0..=1), w.any(&ACTIONS));
    let choice = format!("if {test} {{ {yes} }} else {{ {no} }}");
    // In each state that the agent reaches, and there with each plan that a proposition speaks of.
    let plans = [pi.clone(), format!("{head}{rest}"), format!("{a}; {rest}"), format!("{choice}; {rest}")];
    let valid = |claims: &[String]| {
        let claim = format!("(({}))", claims.join(") && ("));
        let with_plans = plans.iter().map(|plan| format!(" && after {{ commit {{ {plan} }} }} {claim}"));
        format!("always ({claim}{})", String::from_iter(with_plans))
    };
    let can_revise = format!("(committed {{ {head}{rest} }} && {beta})");
    let can_act = format!("(committed {{ {a}; {rest} }} && can {{ {a} }} true)");
    let can_choose = format!("committed {{ {choice}; {rest} }}");
    let realizability = valid(&[
        format!("committed {{}} <-> can {{ commit {{ {pi} }} }} true"),
        format!("committed {{ {pi} }} <-> can {{ uncommit {{ {pi} }} }} true"),
        format!("(committed {{}} && {phi}) <-> can {{ rule g }} true"),
        format!("{can_revise} -> can {{ revise rho }} true"),
        format!("{can_act} -> can {{ execute {a} }} true"),
        format!("{can_choose} -> can {{ execute {choice} }} true"),
    ]);
    let results = valid(&[
        format!("after {{ commit {{ {pi} }} }} committed {{ {pi} }}"),
        format!("after {{ uncommit {{ {pi} }} }} committed {{}}"),
        format!("after {{ rule g }} committed {{ {head}{rest} }}"),
        format!("committed {{ {head}{rest} }} -> after {{ revise rho }} committed {{ {body}{rest} }}"),
        format!(
            "(committed {{ {a}; {rest} }} && after {{ {a} }} {after_a}) -> after {{ execute {a} }} (committed {{ {rest} }} && {after_a})"
        ),
        format!("({can_choose} && {test}) -> after {{ execute {choice} }} committed {{ {yes}{rest} }}"),
        format!("({can_choose} && !{test}) -> after {{ execute {choice} }} committed {{ {no}{rest} }}"),
    ]);
    let equivalences = valid(&[
        format!("{can_revise} <-> can {{ revise rho }} committed {{ {body}{rest} }}"),
        format!("{can_act} <-> can {{ execute {a} }} committed {{ {rest} }}"),
        // The sixth, mended.
        format!(
            "{can_choose} <-> (({test} && can {{ execute {choice} }} committed {{ {yes}{rest} }}) \
             || (!{test} && can {{ execute {choice} }} committed {{ {no}{rest} }}))"
        ),
        format!(
            "can {{ execute {a} }} {after_a} <-> (can {{ execute {a} }} true && after {{ execute {a} }} {after_a})"
        ),
    ]);
    format!(
        "mod dribble_{seed} {{
            #![allow(warnings)]
            #![plan_capacity(8)]
            pred p, q, r, s;
            plan x;
            goal s;
            event succeed {{ +s; }}
            {changes}
            {actions}
            rule g: {phi} => {{ {head}{rest} }}
            rule other: {test} => {{ {choice}; {pi} }}
            revise rho: {{ {head} }} if {beta} => {{ {body} }}

            #[any] check realizability: {realizability};
            #[any] check results: {results};
            #[any] check equivalences: {equivalences};
            #[any] check nothing_is_vacuous: some eventually can {{ rule g }} true && some eventually {can_revise}
                && some eventually can {{ commit {{ {a}; {rest} }} }} {can_act};
        }}"
    )
}
