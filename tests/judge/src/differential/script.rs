//! Random things for a host to do and say.

use std::collections::BTreeSet;

use dribble_agent_compiler::model::{Domain, Item, PredicateKind, Sort, Value, VariableId};
use fastrand::Rng;

use crate::reference::{Context, Fact, Interpreter, Literal};
use crate::subject::{Answer, Call, ScriptedHost, Subject, World};

pub struct Script {
    pub rng: Rng,
    context: &'static Context,
    /// The constants of the program's text: among many values, these are the ones that matter.
    names: BTreeSet<Value>,
    numbers: BTreeSet<Value>,
}

impl Script {
    pub fn new(seed: u64, text: &str, context: &'static Context) -> Self {
        let rules = text.lines().filter(|line| !["type ", "believe "].iter().any(|word| line.trim().starts_with(word)));
        let words: BTreeSet<_> =
            rules.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '-')).collect();
        let names = context.program.names.iter().zip(0..).filter(|(name, _)| words.contains(&*name.text));
        Self {
            rng: Rng::with_seed(seed),
            context,
            names: names.map(|(_, value)| value).collect(),
            numbers: words.iter().filter_map(|word| word.parse().ok()).collect(),
        }
    }

    pub fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(0..100) < percent
    }

    pub fn host(&mut self) -> ScriptedHost {
        ScriptedHost::answering([(); 3].map(|()| match self.rng.u32(0..100) {
            0..22 => Answer::Running,
            22..36 => Answer::Failed,
            _ => Answer::Done,
        }))
    }

    /// `None` if the program has nothing for the kind of call that was drawn.
    pub fn call(&mut self, state: &Interpreter) -> Option<Call> {
        let (context, program) = (self.context, &self.context.program);
        if program.options.world.is_some() && self.chance(35) {
            return Some(Call::Sense(self.world(state)));
        }
        if program.has_time && self.chance(35) {
            let deadline = state.next_deadline().unwrap_or(3);
            let near = [deadline, deadline, deadline - 1, deadline.saturating_add(1), deadline / 2];
            return self.rng.choice([near, [0, 1, 1, 300, u32::MAX]].concat()).map(Call::Advance);
        }
        Some(match self.rng.u32(0..100) {
            0..30 => Call::Update(self.literals(state)),
            30..42 => Call::Set(context.fact_text(&self.literal(state)?.fact), self.chance(60)),
            42..48 => Call::Forget(context.fact_text(&self.literal(state)?.fact)),
            48..61 => Call::Adopt(self.literals(state)),
            61..66 => Call::Drop(self.literals(state)),
            66..78 => {
                let event = self.rng.choice(program.events.values())?;
                Call::Observe(self.instance(&event.item, &event.parameters))
            }
            78..95 => {
                let goal = self.rng.choice(program.typed_goals.values())?;
                Call::Activate(self.instance(&goal.item, &goal.parameters))
            }
            95..99 => Call::Deactivate(context.goal_text(self.rng.choice(state.goals.keys())?)),
            _ => {
                let goal = self.rng.choice(program.typed_goals.values())?;
                Call::Deactivate(self.instance(&goal.item, &goal.parameters))
            }
        })
    }

    /// A call that lets a stopped agent move again, or that interrupts a running action, if a few draws find one.
    pub fn remedy(&mut self, state: &Interpreter) -> Option<Call> {
        let helps = |call: &Call| {
            let mut next = state.clone();
            next.call(call, &mut ScriptedHost::default()).is_ok() && next != *state && next.has_work()
        };
        let helpful = (0..8).filter_map(|_| self.call(state)).find(helps);
        helpful.or_else(|| self.call(state))
    }

    /// Most of what the agent believes, and some news.
    fn world(&mut self, state: &Interpreter) -> World {
        let (context, mut places) = (self.context, BTreeSet::new());
        let mut literals = self.unrelated_literals(state, 6);
        literals.extend(state.mind.beliefs.base().literals.iter().filter(|_| self.chance(80)).cloned());
        literals.retain(|literal| places.insert(context.place_of(&literal.fact)) && literal.positive);
        World { atoms: literals.iter().map(|literal| context.literal_text(literal)).collect() }
    }

    fn literals(&mut self, state: &Interpreter) -> Vec<String> {
        let context = self.context;
        let count = match self.rng.u32(0..100) {
            0..3 => 0,
            // More than a goal's short list holds, and than an update notes.
            3..8 => {
                let count = self.rng.choice([10, 12, 14, 80]).unwrap_or_default();
                return self.unrelated_literals(state, count).iter().map(|it| context.literal_text(it)).collect();
            }
            _ => self.rng.u32(1..=3).min(self.rng.u32(1..=4)),
        };
        (0..count).filter_map(|_| self.literal(state)).map(|literal| context.literal_text(&literal)).collect()
    }

    /// No two are of one atom or `one` place, since among many that would nearly always make them clash.
    fn unrelated_literals(&mut self, state: &Interpreter, count: usize) -> Vec<Literal> {
        let (context, mut places) = (self.context, BTreeSet::new());
        let is_new = |literal: &Literal| places.insert(context.place_of(&literal.fact));
        (0..8 * count).filter_map(|_| self.literal(state)).filter(is_new).take(count).collect()
    }

    /// The opposite of a belief, an atom of a goal, or any literal.
    pub fn literal(&mut self, state: &Interpreter) -> Option<Literal> {
        let known = match self.rng.u32(0..10) {
            0..2 => self.rng.choice(&state.mind.beliefs.base().literals).map(Literal::opposite),
            2..4 => self.wanted(state).map(|fact| Literal { fact, positive: self.chance(80) }),
            _ => None,
        };
        known.or_else(|| {
            let program = &self.context.program;
            let changeable: Vec<_> = program.predicates.iter().filter(|(_, item)| is_belief(item.kind)).collect();
            let (predicate, item) = self.rng.choice(changeable)?;
            let arguments = item.arguments.iter().map(|&id| self.value(&program.types[id].domain)).collect();
            Some(Literal { fact: Fact { predicate, arguments }, positive: self.chance(70) })
        })
    }

    fn wanted(&mut self, state: &Interpreter) -> Option<Fact> {
        let typed = state.goals.keys().map(|goal| goal.meaning(self.context));
        let goals: Vec<_> = state.mind.goals.iter().copied().chain(typed).collect();
        let goal = self.context.proposition(self.rng.choice(goals)?);
        self.rng.choice(goal.facts()).filter(|fact| is_belief(self.context.kind(fact))).cloned()
    }

    fn instance(&mut self, item: &Item, parameters: &[VariableId]) -> String {
        let context = self.context;
        let values: Vec<_> = parameters.iter().map(|&id| self.value(&context.program.variables[id].domain)).collect();
        context.item_text(item, parameters, &values)
    }

    fn value(&mut self, domain: &Domain) -> Value {
        let written = if domain.sort == Sort::Name { &self.names } else { &self.numbers };
        let mut values: Vec<_> = written.iter().copied().filter(|&value| domain.contains(value)).collect();
        values.extend([domain.low(), domain.high()]);
        values.extend(domain.value_at(self.rng.u64(..domain.size())));
        self.rng.choice(values).expect("a type has a value")
    }
}

pub(super) fn is_belief(kind: PredicateKind) -> bool {
    matches!(kind, PredicateKind::Closed | PredicateKind::Open)
}
