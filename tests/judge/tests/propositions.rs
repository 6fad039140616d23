//! Propositions 4 to 6 of Dastani, van Riemsdijk and Meyer (2006) on every execution of small random programs, with
//! the premises that the paper lacks. `tests/papers/goal_type_results.rs` shows that those are needed.
#![allow(clippy::mutable_key_type, reason = "the caches of a state are no part of its hash")]

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use agent_judge::random::cases;
use agent_judge::{Interpreter, ScriptedHost, Subject};
use fastrand::Rng;

const ATOMS: [&str; 3] = ["p", "q", "r"];

/// A bit for each atom.
type Beliefs = u8;

fn all_beliefs() -> std::ops::Range<Beliefs> {
    0..1 << ATOMS.len()
}

#[derive(Clone, Copy)]
struct Literal {
    atom: usize,
    is_positive: bool,
}

impl Literal {
    fn holds(self, beliefs: Beliefs) -> bool {
        (beliefs >> self.atom & 1 == 1) == self.is_positive
    }

    fn text(self) -> String {
        format!("{}{}", if self.is_positive { "" } else { "!" }, ATOMS[self.atom])
    }
}

struct Effect {
    condition: Option<Literal>,
    result: Literal,
}

/// A planning rule whose belief condition is a tautology, and whose plan never fails.
struct Rule {
    subgoal: Literal,
    plan: Vec<Effect>,
}

impl Rule {
    fn random(rng: &mut Rng, is_correct: bool) -> Self {
        let literal = |rng: &mut Rng, atom| Literal { atom, is_positive: rng.bool() };
        let subgoal = Literal { atom: rng.usize(..ATOMS.len()), is_positive: true };
        let plan = (0..ATOMS.len()).filter_map(|atom| {
            if is_correct && atom == subgoal.atom {
                return Some(Effect { condition: None, result: subgoal });
            }
            let other = rng.usize(..ATOMS.len());
            rng.bool()
                .then(|| Effect { condition: rng.bool().then(|| literal(rng, other)), result: literal(rng, atom) })
        });
        Self { subgoal, plan: plan.collect() }
    }

    /// Definition 7.
    fn perform(&self, before: Beliefs) -> Beliefs {
        let taken = self.plan.iter().filter(|it| it.condition.is_none_or(|it| it.holds(before)));
        taken.fold(before, |now, it| now & !(1 << it.result.atom) | u8::from(it.result.is_positive) << it.result.atom)
    }

    /// Definition 12.
    fn interferes_with(&self, other: &Self) -> bool {
        all_beliefs().any(|it| self.perform(other.perform(it)) != other.perform(self.perform(it)))
    }
}

struct Program {
    beliefs: Beliefs,
    rules: Vec<Rule>,
}

impl Program {
    fn random(rng: &mut Rng, is_correct: bool) -> Self {
        let rules = (0..rng.usize(2..=3)).map(|_| Rule::random(rng, is_correct)).collect();
        Self { beliefs: rng.u8(all_beliefs()), rules }
    }

    fn correct_and_non_interfering(rng: &mut Rng) -> Self {
        let is_apart = |it: &Self| it.rules.iter().all(|a| it.rules.iter().all(|b| !a.interferes_with(b)));
        std::iter::repeat_with(|| Self::random(rng, true)).find(is_apart).unwrap()
    }

    /// What the subgoals come to.
    fn goal(&self) -> String {
        Vec::from_iter(self.rules.iter().map(|it| it.subgoal.text())).join(" && ")
    }

    fn is_reached(&self, state: &Interpreter) -> bool {
        self.rules.iter().all(|it| state.believes(&it.subgoal.text()))
    }

    fn text(&self, goals: &str) -> String {
        let mut text = format!("mod random {{ #![methods(rounds)] pred {}; {goals}\n", ATOMS.join(", "));
        for atom in (0..ATOMS.len()).filter(|atom| self.beliefs >> atom & 1 == 1) {
            text += &format!("believe {};\n", ATOMS[atom]);
        }
        for (number, Rule { subgoal, plan }) in self.rules.iter().enumerate() {
            let effect = |it: &Effect| {
                format!("if {} {{ +{}; }} ", it.condition.map_or("true".into(), Literal::text), it.result.text())
            };
            text += &format!("action a{number} {{ {} }}\n", String::from_iter(plan.iter().map(effect)));
            text += &format!("method m{number}: {} => do a{number};\n", subgoal.text());
        }
        text + "}"
    }
}

/// By how the transitions print.
fn successors(state: &Interpreter) -> BTreeMap<String, Interpreter> {
    let after = |choice| {
        let mut next = state.clone();
        (next.choose(choice, &mut ScriptedHost::default()).unwrap().text, next)
    };
    (0..state.choices().len()).map(after).collect()
}

type Graph = HashMap<Interpreter, BTreeMap<String, Interpreter>>;

/// The states that are reached by way of those that `goes_on` takes.
fn explore(first: Interpreter, goes_on: impl Fn(&Interpreter) -> bool) -> Graph {
    let (mut graph, mut waiting) = (Graph::new(), vec![first]);
    while let Some(state) = waiting.pop() {
        if goes_on(&state) && !graph.contains_key(&state) {
            let next = successors(&state);
            waiting.extend(next.values().cloned());
            graph.insert(state, next);
        }
    }
    graph
}

/// Whether a fair execution stays among the states. Those are kept from which, for each transition, a path leads to
/// making it or to a state where it is impossible. A state without transitions repeats for ever.
fn has_fair_execution(graph: &Graph) -> bool {
    let transitions = BTreeSet::from_iter(graph.values().flat_map(BTreeMap::keys));
    let mut kept = HashSet::<_>::from_iter(graph.keys());
    loop {
        let before = kept.len();
        for &transition in &transitions {
            let mut fair = HashSet::new();
            let leads_there = |state: &Interpreter, fair: &HashSet<&Interpreter>| {
                let next = &graph[state];
                let serves = |made, to| made == transition || !next.contains_key(transition) || fair.contains(to);
                next.is_empty() || next.iter().any(|(made, to)| kept.contains(to) && serves(made, to))
            };
            while let more @ [_, ..] =
                &*Vec::from_iter(kept.iter().filter(|it| !fair.contains(**it) && leads_there(it, &fair)))
            {
                fair.extend(more.iter().copied());
            }
            kept = fair;
        }
        if kept.len() == before {
            return before > 0;
        }
    }
}

/// Whether each execution of the first has a goal-equivalent one of the second (definition 13).
fn is_simulated(first: &str, second: &str) -> bool {
    let (mut seen, mut waiting) = (HashSet::new(), vec![[first, second].map(Interpreter::from_text)]);
    // The methods that have been tried, and the entries.
    let progress = |state: &Interpreter| Vec::from_iter(state.goals.values().cloned());
    while let Some(pair) = waiting.pop() {
        if pair[0].beliefs() != pair[1].beliefs() || progress(&pair[0]) != progress(&pair[1]) {
            return false;
        } else if seen.insert(pair.clone()) {
            let mut answers = successors(&pair[1]);
            for (made, next) in successors(&pair[0]) {
                let Some(answer) = answers.remove(&made) else { return false };
                waiting.push([next, answer]);
            }
        }
    }
    true
}

fn seeds() -> impl Iterator<Item = Rng> {
    (0..cases(200, 1000)).map(Rng::with_seed)
}

#[test]
fn p4_correct_and_non_interfering_rules_reach_the_goal() {
    let misses = |program: &Program, text: &str| {
        has_fair_execution(&explore(Interpreter::from_text(text), |state| !program.is_reached(state)))
    };
    let mut misses_with_interference = 0;
    for mut rng in seeds() {
        let program = Program::correct_and_non_interfering(&mut rng);
        let other = if rng.u8(..4) == 0 { "perform other: p redo;" } else { "" };
        let text = program.text(&format!("achieve g: {}; {other}", program.goal()));
        assert!(!misses(&program, &text), "{text}");

        let program = Program::random(&mut rng, true);
        misses_with_interference +=
            usize::from(misses(&program, &program.text(&format!("achieve g: {};", program.goal()))));
    }
    assert!(misses_with_interference > 0, "the premise makes no difference");
}

#[test]
fn p5_an_achieve_goal_that_is_never_reached_is_a_perform_goal_with_redo() {
    let mut unreached = 0;
    for mut rng in seeds() {
        let program = Program::random(&mut rng, false);
        let [achieve, perform] =
            ["achieve g: @;", "perform g: @ redo;"].map(|it| program.text(&it.replace('@', &program.goal())));
        let is_reached = explore(Interpreter::from_text(&achieve), |_| true).keys().any(|it| program.is_reached(it));
        assert_eq!(is_simulated(&achieve, &perform), !is_reached, "{achieve}");
        unreached += usize::from(!is_reached);
    }
    assert!(unreached > 20);
}

#[test]
fn p6_a_maintain_goal_is_a_perform_goal_if_no_plan_reaches_the_subgoal_of_another() {
    let (mut independent, mut refuted) = (0, 0);
    for mut rng in seeds().chain(seeds().map(|mut it| it.fork())) {
        let mut program = Program::correct_and_non_interfering(&mut rng);
        program.beliefs &= program.rules.iter().fold(!0, |others, it| others & !(1 << it.subgoal.atom));
        let [maintain, perform] =
            ["maintain g: @ when true;", "perform g: @;"].map(|it| program.text(&it.replace('@', &program.goal())));
        let reaches =
            |a: &Rule, b: &Rule| all_beliefs().any(|it| !b.subgoal.holds(it) && b.subgoal.holds(a.perform(it)));
        if program.rules.iter().all(|a| program.rules.iter().all(|b| std::ptr::eq(a, b) || !reaches(a, b))) {
            assert!(is_simulated(&maintain, &perform), "{maintain}");
            independent += 1;
        } else {
            refuted += usize::from(!is_simulated(&maintain, &perform));
        }
    }
    assert!(independent > 20 && refuted > 20, "{independent}, {refuted}");
}
