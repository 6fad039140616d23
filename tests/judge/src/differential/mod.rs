//! Runs a compiled agent beside the interpreter, under random scripts.

mod recursion;
mod script;
mod states;

use std::collections::BTreeSet;

use dribble_agent_compiler::model::Select;

pub use self::script::Script;
use self::states::Seen;
use crate::reference::{Context, DEFAULT_PLAN_CAPACITY, Interpreter, Outcome, Reading};
use crate::subject::{Call, Compiled, HostCall, Report, ScriptedHost, Subject};
use crate::trace::printed;

/// The lines of all scripts of one program together.
const LINES: usize = 320;
const SCRIPT_LENGTH: usize = 80;
/// A script ends early after so many stops in a row.
const PATIENCE: usize = 4;
/// `beliefs()` visits every atom, so with more than this many it is compared only now and then.
const ATOMS_PER_LINE: u64 = 2_000;

/// What the scripts met: each kind of transition, each stop, `refused` and `cancelled`.
pub type Met = BTreeSet<String>;

/// Panics at the first difference, with the script that led there. `agent` is `text`, compiled.
#[track_caller]
pub fn assert_agreement(text: &str, agent: &dyn Compiled, seed: u64) -> Met {
    compare(text, agent, seed).unwrap_or_else(|difference| panic!("{text}\n{difference}"))
}

/// Gives the first difference, after the script that led there.
pub fn compare(text: &str, agent: &dyn Compiled, seed: u64) -> Result<Met, String> {
    let mut first = Interpreter::from_text(text);
    if first.program().options.plan_capacity.is_none() {
        // A bound that the compiler derived must never be felt.
        let recursive = recursion::plans_recurse(first.program()) && agent.plan_capacity() == DEFAULT_PLAN_CAPACITY;
        first.plan_capacity = if recursive { DEFAULT_PLAN_CAPACITY } else { usize::MAX };
    }
    let random = first.program().options.select == Select::Random;
    let mut run = Run {
        script: Script::new(seed, text, first.context()),
        seen: Seen::new(random),
        met: Met::new(),
        agent: agent.duplicate(),
        earlier: agent.duplicate(),
        possible: Vec::new(),
        lines_left: LINES,
        stops: 0,
        atoms: belief_atoms(first.context()),
        log: Vec::new(),
    };
    for number in 0.. {
        if run.lines_left == 0 {
            break;
        }
        run.agent = if number == 0 { agent.duplicate() } else { agent.seeded(seed + number) };
        run.possible = vec![first.clone()];
        run.log = vec![format!("script {number}:")];
        run.play().map_err(|difference| format!("{}\n{difference}", run.log.join("\n")))?;
    }
    Ok(run.met)
}

fn belief_atoms(context: &Context) -> u64 {
    let beliefs = context.program.predicates.iter().filter(|(_, predicate)| script::is_belief(predicate.kind));
    beliefs.map(|(id, _)| context.atom_count(id)).sum()
}

struct Run {
    script: Script,
    seen: Seen,
    met: Met,
    agent: Box<dyn Compiled>,
    /// The agent as it was some time ago, for choices that are out of date.
    earlier: Box<dyn Compiled>,
    /// The interpreter's states that explain what the agent has done. There are several only while transitions
    /// that print alike, such as the `finish` of two entries, cannot be told apart.
    possible: Vec<Interpreter>,
    lines_left: usize,
    /// Stops since the last transition.
    stops: usize,
    atoms: u64,
    log: Vec<String>,
}

/// What `step` or `apply` gave and did.
#[derive(Debug, PartialEq)]
struct Effect {
    result: Result<Report, String>,
    calls: Vec<HostCall>,
}

impl Effect {
    fn is_idle(&self) -> bool {
        self.result.is_err() && self.calls.is_empty()
    }
}

fn effect_and_state(outcome: Outcome) -> (Effect, Interpreter) {
    (Effect { result: outcome.reported(), calls: outcome.host.calls }, outcome.state)
}

impl Run {
    fn play(&mut self) -> Result<(), String> {
        self.stops = 0;
        self.inspect()?;
        // Each script sets out from other beliefs and goals.
        for _ in 0..self.script.rng.usize(0..10) {
            self.call(Script::call)?;
        }
        let applying = self.script.rng.choice([5, 20, 45]).unwrap_or_default();
        for _ in 0..SCRIPT_LENGTH {
            // News matters most while an action runs.
            let is_running = self.possible[0].running.is_some();
            if self.script.chance(if is_running { 55 } else { 18 }) {
                self.call(if is_running { Script::remedy } else { Script::call })?;
            } else if self.script.chance(applying) {
                self.apply()?;
            } else {
                self.step()?;
                if self.stops > PATIENCE || self.lines_left == 0 {
                    break;
                } else if self.stops > 0 {
                    self.call(Script::remedy)?;
                }
            }
            self.inspect()?;
            if self.script.chance(10) {
                self.apply_outdated()?;
            }
        }
        Ok(())
    }

    fn call(&mut self, draw: fn(&mut Script, &Interpreter) -> Option<Call>) -> Result<(), String> {
        let Some(call) = &draw(&mut self.script, &self.possible[0]) else { return Ok(()) };
        self.log.push(format!("> {call:?}"));
        let answer = |subject: &mut dyn Subject| {
            let mut host = ScriptedHost::default();
            (subject.call(call, &mut host), host.calls)
        };
        let before = self.agent.duplicate();
        let found = answer(&mut *self.agent);
        if found.0.is_err() {
            self.met.insert("refused".to_owned());
            self.assert_unchanged(&*before)?;
        }
        let expected = self.possible.drain(..).map(|mut state| (answer(&mut state), state)).collect();
        self.narrow("the call", &found, expected)
    }

    fn step(&mut self) -> Result<(), String> {
        let host = self.script.host();
        let expected = self.possible.iter().flat_map(|state| state.stepping(&host)).map(effect_and_state).collect();
        let found = self.transition("step", host, &|agent, host| agent.step(host))?;
        self.stops = if found.is_idle() { self.stops + 1 } else { 0 };
        self.narrow("`step`", &found, expected)
    }

    fn apply(&mut self) -> Result<(), String> {
        let choices = self.agent.choices();
        // A kind is drawn first, or a rule with many instances would crowd out the rest.
        let Some(kind) = self.script.rng.choice(BTreeSet::from_iter(choices.iter().map(|choice| &choice.kind))) else {
            return Ok(());
        };
        let of_kind: Vec<_> = (0..choices.len()).filter(|&index| choices[index].kind == *kind).collect();
        let index = self.script.rng.choice(of_kind).unwrap_or_default();
        let host = self.script.host();
        let mut expected = Vec::new();
        for state in &self.possible {
            let alike = state.all_moves().into_iter().filter(|choice| state.context().report(choice) == choices[index]);
            expected.extend(alike.map(|choice| effect_and_state(state.applying(&choice, &host))));
        }
        let what = format!("apply {}", choices[index].text);
        let found = self.transition(&what, host, &|agent, host| agent.choose(index, host))?;
        self.narrow("`apply`", &found, expected)
    }

    /// A choice that is no longer possible is `Blocked`.
    fn apply_outdated(&mut self) -> Result<(), String> {
        let earlier = std::mem::replace(&mut self.earlier, self.agent.duplicate());
        let (old, now) = (earlier.choices(), BTreeSet::from_iter(self.agent.choices()));
        let outdated: Vec<_> = (0..old.len()).filter(|&index| !now.contains(&old[index])).collect();
        let Some(index) = self.script.rng.choice(outdated) else { return Ok(()) };
        let what = format!("apply the outdated {}", old[index].text);
        let found =
            self.transition(&what, ScriptedHost::default(), &|agent, host| agent.choose_from(&*earlier, index, host))?;
        let blocked = Effect { result: Err("blocked".to_owned()), calls: Vec::new() };
        if found == blocked { Ok(()) } else { Err(format!("it gave {found:?}")) }
    }

    fn transition(&mut self, what: &str, mut host: ScriptedHost, make: &Mover) -> Result<Effect, String> {
        let (before, answers) = (self.agent.duplicate(), host.answers.clone());
        let result = make(&mut *self.agent, &mut host);
        let used = Vec::from_iter(answers.iter().take(answers.len() - host.answers.len()));
        self.log.push(format!("{what} {used:?}: {}", printed(result.clone())));
        self.met.insert(result.as_ref().map_or_else(Clone::clone, |report| report.kind.clone()));
        if host.calls.iter().any(|call| matches!(call, HostCall::Cancel(_))) {
            self.met.insert("cancelled".to_owned());
        }
        let effect = Effect { result, calls: host.calls };
        if effect.is_idle() {
            self.assert_unchanged(&*before)?;
        }
        Ok(effect)
    }

    fn assert_unchanged(&self, before: &dyn Compiled) -> Result<(), String> {
        if self.agent.equals(before) { Ok(()) } else { Err("a stop or a refusal changed the agent".to_owned()) }
    }

    /// Compares everything that the agent shows of its state.
    fn inspect(&mut self) -> Result<(), String> {
        // A state with thousands of choices counts for many lines, which bounds the time.
        self.lines_left = self.lines_left.saturating_sub(1 + self.agent.choices().len() / 40);
        if self.atoms <= ATOMS_PER_LINE || self.script.rng.u64(..self.atoms) < ATOMS_PER_LINE {
            self.look("`beliefs`", |subject| subject.beliefs())?;
        }
        self.look("`goals`", |subject| subject.goal_count())?;
        self.look("`active`", |subject| subject.active())?;
        self.look("`plan`", |subject| subject.plan())?;
        let context = self.possible[0].context();
        for lane in context.lanes().iter().skip(1).map(|lane| context.lane_text(lane)) {
            self.look(&format!("`plan_of({lane})`"), |subject| subject.plan_of(&lane))?;
        }
        self.look("`next_deadline`", |subject| subject.deadline())?;
        self.look("`choices`", |subject| {
            let mut choices = subject.choices();
            choices.sort();
            choices
        })?;
        if let Some(literal) = self.script.literal(&self.possible[0]) {
            let literal = self.possible[0].context().literal_text(&literal);
            self.look(&format!("`believes({literal})`"), |subject| subject.believes(&literal))?;
        }
        match &self.possible[..] {
            [state] => self.seen.record(state, &*self.agent),
            _ => Ok(()),
        }
    }

    fn look<T: PartialEq + std::fmt::Debug>(
        &mut self,
        what: &str,
        at: impl Fn(&dyn Subject) -> T,
    ) -> Result<(), String> {
        let expected = self.possible.drain(..).map(|state| (at(&state), state)).collect();
        self.narrow(what, &at(&*self.agent), expected)
    }

    /// Keeps the states in which the interpreter gives what the agent gave.
    fn narrow<T: PartialEq + std::fmt::Debug>(
        &mut self,
        what: &str,
        found: &T,
        expected: Vec<(T, Interpreter)>,
    ) -> Result<(), String> {
        self.possible.clear();
        for (_, state) in expected.iter().filter(|(expected, _)| expected == found) {
            if !self.possible.contains(state) {
                self.possible.push(state.clone());
            }
        }
        match expected.first() {
            Some((expected, state)) if self.possible.is_empty() => Err(format!(
                "{what} differs\n   compiled: {found:?}\ninterpreted: {expected:?}\nthe interpreter's state: {state:?}"
            )),
            _ => Ok(()),
        }
    }
}

type Mover<'a> = dyn Fn(&mut dyn Compiled, &mut ScriptedHost) -> Result<Report, String> + 'a;
