//! Small programs with `check` items. Their atoms and moves are mostly drawn from what the agent really does.

use std::collections::{BTreeSet, HashSet};

use dribble_agent_compiler::model::{StepKind, Strategy};
use fastrand::Rng;

use super::formula::Place;
use super::scope::Scope;
use super::{Features, Shape, Writer, block, module};
use crate::reference::Assumptions;
use crate::{Interpreter, Subject};

/// The checks are named `c0`, `c1` and so on.
pub const CHECKS: usize = 14;
/// The naive evaluator is too slow for more, and fewer tell little.
const STATES: std::ops::RangeInclusive<usize> = 8..=150;
/// The interpreter lists all their valuations.
const MOST_INPUT_ATOMS: u64 = 13;
/// The naive evaluator's time doubles with each temporal operator.
const MOST_OPERATORS: u32 = 5;

/// The text of a typed goal.
#[derive(Clone)]
pub struct Aim {
    pub parameters: Vec<String>,
    pub parts: Vec<String>,
    /// Its `unless` or `when`, or `false`.
    pub trigger: String,
}

/// The text of a module `checked_SEED`.
pub fn checked_program(seed: u64) -> String {
    let (mut rng, name) = (Rng::with_seed(seed), format!("checked_{seed}"));
    let shape = [Shape::Tiny, Shape::SmallTypes, Shape::Sensors, Shape::SmallTypes, Shape::Sensors][seed as usize % 5];
    loop {
        let mut features = Features { shape, typed: seed % 2 == 1, ..Features::random(&mut rng) };
        features.inputs |= shape == Shape::Sensors;
        (features.time, features.lanes) = (seed % 3 == 1, seed % 4 == 2);
        let mut writer = Writer::of_items(rng.fork(), features, true);
        for item in writer.items.iter_mut().filter(|item| item.starts_with("event ") && rng.bool()) {
            item.insert_str(0, "#[fair] ");
        }
        if !writer.features.orders {
            writer.items.iter_mut().for_each(|item| *item = item.trim_start_matches("dormant ").to_owned());
        }
        writer.items = [writer.options(), std::mem::take(&mut writer.items)].concat();
        let first = Interpreter::from_text(&module(&name, &writer.items));
        if input_atoms(&first) > MOST_INPUT_ATOMS {
            continue;
        }
        let Some(states) = reachable(&first, Strategy::Any).filter(|_| reachable(&first, Strategy::Step).is_some())
        else {
            continue;
        };
        if STATES.contains(&states.len()) && states.iter().filter(|it| !it.all_moves().is_empty()).count() > 3 {
            let mut claims = Claims { writer, states, operators: 0 };
            (0..CHECKS).for_each(|number| claims.add_check(number));
            return module(&name, &claims.writer.items);
        }
    }
}

fn input_atoms(state: &Interpreter) -> u64 {
    let context = state.context();
    context.program.inputs().map(|id| context.atom_count(id)).sum()
}

fn reachable(first: &Interpreter, strategy: Strategy) -> Option<Vec<Interpreter>> {
    let (mut states, mut seen, mut next) = (vec![first.clone()], HashSet::from([first.clone()]), 0);
    while let Some(state) = states.get(next) {
        let successors = state
            .successors(Assumptions { strategy, failures: true, running: false, prompt: false })
            .ok()?
            .into_iter()
            .map(|it| it.state);
        states.extend(successors.filter(|state| seen.insert(state.clone())));
        next += 1;
        if states.len() > *STATES.end() {
            return None;
        }
    }
    Some(states)
}

struct Claims {
    writer: Writer,
    states: Vec<Interpreter>,
    operators: u32,
}

impl Claims {
    fn add_check(&mut self, number: usize) {
        loop {
            let strategy = self.writer.pick(&["", "#[any] ", "#[any(fair)] "]);
            let failures = self.writer.pick(&["", "", "#[failures] "]);
            let running = self.writer.pick(&["", "", "#[running] "]);
            let prompt = if self.writer.features.time { self.writer.pick(&["", "#[prompt] "]) } else { "" };
            self.operators = 0;
            let prefix = self.writer.pick(&["", "", "always ", "some eventually "]);
            let property = if number == 0 { "always true".to_owned() } else { self.property(&Scope::new(9), 3) };
            // The moves of `can` may lead to far more states than any run does.
            self.writer.items.push(format!(
                "#[max_states(20_000)] {strategy}{failures}{running}{prompt}check c{number}: {prefix}({property});"
            ));
            if dribble_agent_compiler::resolve_text(&module("draft", &self.writer.items)).is_ok() {
                return;
            }
            self.writer.items.pop();
        }
    }

    fn spend(&mut self, operators: u32) -> bool {
        let affordable = self.operators + operators <= MOST_OPERATORS;
        self.operators += if affordable { operators } else { 0 };
        affordable
    }

    fn property(&mut self, scope: &Scope, depth: u32) -> String {
        let (word, is_infix) = match if depth == 0 { 100 } else { self.writer.rng.u32(0..100) } {
            0..28 if self.spend(1) => (self.writer.pick(&["always", "eventually", "eventually", "next"]), false),
            28..34 if self.spend(2) => (self.writer.pick(&["until", "weak_until", "leadsto"]), true),
            34..38 if self.spend(3) => ("unless", true),
            38..42 if self.spend(5) => ("ensures", true),
            42..52 => (self.writer.pick(&["all", "some", "some", "!"]), false),
            52..72 => (self.writer.pick(&["&&", "||", "->", "<->"]), true),
            72..80 => return self.quantified(scope, depth),
            80..92 => return self.dynamic(scope, depth),
            _ => return self.atom(scope),
        };
        let operand = self.property(scope, depth - 1);
        if is_infix {
            format!("({operand}) {word} ({})", self.property(scope, depth - 1))
        } else {
            format!("{word} ({operand})")
        }
    }

    /// Each value makes a copy of the body, so that has a path quantifier of its own.
    fn quantified(&mut self, scope: &Scope, depth: u32) -> String {
        let Some(of) = self.writer.type_within(scope.budget) else { return self.atom(scope) };
        let mut inner = scope.clone();
        let variable = self.writer.parameters(&mut inner, &[of]).remove(0);
        let (word, paths) = (self.writer.pick(&["forall", "exists"]), self.writer.pick(&["all", "some"]));
        format!("{word} {variable} {{ {paths} ({}) }}", self.property(&inner, depth - 1))
    }

    fn dynamic(&mut self, scope: &Scope, depth: u32) -> String {
        let (mut state, mut moves) = (self.writer.pick(&self.states), Vec::new());
        for _ in 0..self.writer.rng.u32(1..=3) {
            let assumed = Assumptions { strategy: Strategy::Any, failures: false, running: false, prompt: false };
            let real = self.writer.try_pick(&state.successors(assumed).unwrap_or_default());
            let step = self.writer.basic_step(scope, 0, true);
            moves.push(match (self.writer.rng.u32(0..14), real) {
                (0..2, _) => step,
                (2, _) => {
                    let plan = self.writer.steps(scope, 1..=2, 0, 1);
                    format!("commit {plan}{}", self.writer.pick(&[String::new(), format!("; uncommit {plan}")]))
                }
                (3, _) => format!("commit {{ {step} }}; execute {step}"),
                (4..6, _) => format!("uncommit {}", plan_of(&state)),
                (_, Some(real)) if is_move(&real.text) => {
                    state = real.state;
                    self.with_variable(scope, real.text)
                }
                _ if moves.is_empty() => step,
                _ => continue,
            });
        }
        let (word, inner) = (self.writer.pick(&["can", "after"]), self.property(scope, depth.min(2) - 1));
        format!("{word} {} ({inner})", block(&moves))
    }

    /// Now and then puts a variable in the place of a call's last argument.
    fn with_variable(&mut self, scope: &Scope, call: String) -> String {
        match (call.rfind(['(', ',']), self.writer.try_pick(&scope.variables)) {
            (Some(at), Some(variable)) if self.writer.chance(60) => format!("{}{})", &call[..=at], variable.name),
            _ => call,
        }
    }

    fn atom(&mut self, scope: &Scope) -> String {
        let (state, other) = (self.writer.pick(&self.states), self.writer.pick(&self.states));
        let drawn = match self.writer.rng.u32(0..100) {
            0..15 if !self.writer.gauges.is_empty() => Some(self.writer.reading()),
            0..30 => {
                let [here, there] = [state, other].map(|it| BTreeSet::from_iter(it.beliefs()));
                let varying = Vec::from_iter(here.symmetric_difference(&there).cloned());
                self.writer.try_pick(&varying).map(|literal| format!("B({})", self.with_variable(scope, literal)))
            }
            30..42 => {
                Some(self.writer.pick(&["init", "done", "blocked", "idle", "stopped", "committed {}"]).to_owned())
            }
            42..50 => Some(format!("committed {}", plan_of(&state))),
            50..58 => Some(format!("enabled({})", self.writer.basic_step(scope, 0, true))),
            58..66 => {
                let mut rules = state.choices().into_iter().filter(|it| it.rule.is_some() && is_move(&it.text));
                rules.next_back().map(|rule| format!("enabled({})", self.with_variable(scope, rule.text)))
            }
            66..86 => self.modality(),
            _ => None,
        };
        drawn.unwrap_or_else(|| self.writer.formula(scope, Place::RuleCondition, 1))
    }

    fn modality(&mut self) -> Option<String> {
        let Aim { parameters, parts, trigger } = self.writer.try_pick(&self.writer.aims.clone())?;
        let (part, other) = (self.writer.pick(&parts), self.writer.wish(&Scope::new(9)));
        let goal = self.writer.pick(&[part.clone(), parts.join(" && "), format!("({part}) || ({other})")]);
        let second =
            self.writer.pick(&[trigger.clone(), format!("!!({trigger})"), format!("({trigger}) && ({other})")]);
        let atom = if self.writer.chance(50) {
            format!("intends({goal})")
        } else {
            format!("{}({goal}, {second})", self.writer.pick(&["achieves", "maintains"]))
        };
        Some(if parameters.is_empty() { atom } else { format!("exists {} {{ {atom} }}", parameters.join(", ")) })
    }
}

fn is_move(transition: &str) -> bool {
    ["rule ", "revise ", "react ", "execute act"].iter().any(|start| transition.starts_with(start))
}

/// The steps of the plan that print as they are written.
fn plan_of(state: &Interpreter) -> String {
    let calls = state.plan.iter().filter(|step| matches!(step.kind, StepKind::Action(..) | StepKind::Abstract(..)));
    block(&calls.map(|step| state.context().step_text(step)).collect::<Vec<_>>())
}
