//! Which transitions are possible, and which of them `step` makes.

use dribble_agent_compiler::model::{End, Rule, RuleId, RuleKind, Select, StepKind, Value, VariableId};

use super::context::Context;
use super::ground::{Bindings, Reading, fact_of, within_domains};
use super::mind::Note;
use super::plan::{PlanStep, Symbol, arguments};
use super::typed::{Goal, GoalMove};
use super::{Interpreter, Stop};

/// A rule with values for its variables, or a method with values for those that identify it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Instance {
    pub rule: RuleId,
    pub values: Vec<Value>,
}

impl Instance {
    pub fn item(&self, context: &'static Context) -> &'static Rule {
        &context.program.rules[self.rule]
    }

    pub fn bindings(&self, context: &'static Context) -> Bindings {
        Bindings::of(&self.item(context).variables, &self.values)
    }

    /// One for each `new`.
    pub fn notes(&self, context: &'static Context) -> Vec<Note> {
        let lane_values = &self.values[..context.program.lane_parameters(self.item(context).lane).len()];
        let note = |fact| Note { fact, rule: self.rule, lane_values: lane_values.to_vec() };
        let atoms = self.item(context).condition.conjuncts().into_iter().filter_map(|part| part.trigger());
        atoms.filter_map(|atom| fact_of(&context.program, atom, &self.bindings(context))).map(note).collect()
    }

    /// `None` if the body cannot be put on the plan.
    pub fn body(&self, context: &'static Context) -> Option<Vec<PlanStep>> {
        PlanStep::fitting(&context.program, &self.item(context).body.steps, &self.bindings(context))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Transition {
    /// `rule`, `revise`, `react` or `recover`, as the rule's kind says.
    Rule(Instance),
    Execute(PlanStep),
    /// The first step fails, or the block of this end.
    Failed(PlanStep),
    Goal(Goal, GoalMove),
}

/// What may move when there is no plan, in the order in which they are tried.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Candidate {
    Goal(Goal),
    Rule(Instance),
}

/// A move that `step` may make.
#[derive(Clone, Debug)]
pub struct Turn {
    pub choice: Transition,
    pub candidate: Option<Candidate>,
}

/// The result of executing a step, if the host says `Done`.
pub(super) struct Execution {
    /// With the plan as before.
    pub state: Interpreter,
    /// What takes the step's place.
    pub steps: Vec<PlanStep>,
}

impl Interpreter {
    /// Every transition that the papers allow the lane now, whether or not its result fits.
    pub fn moves(&self) -> Vec<Transition> {
        let mut moves: Vec<_> = self.reactions().map(Transition::Rule).chain(self.endings()).collect();
        if self.plan.is_empty() {
            for goal in self.own_goals() {
                moves.extend(self.goal_moves(goal).into_iter().map(|step| Transition::Goal(goal.clone(), step)));
            }
            moves.extend(self.instances(RuleKind::Goal).map(Transition::Rule));
        } else {
            moves.extend(self.plan_moves());
        }
        moves
    }

    /// What `step` may do: at most one thing, unless `select(random)` picks among candidates.
    pub fn turns(&self) -> Vec<Turn> {
        let urgent = self.reactions().next().map(Transition::Rule).or_else(|| self.endings().into_iter().next());
        if urgent.is_some() || !self.plan.is_empty() {
            let choice = urgent.or_else(|| self.plan_moves().into_iter().next());
            return Vec::from_iter(choice.map(|choice| Turn { choice, candidate: None }));
        }
        let goals = self.own_goals().filter_map(|goal| {
            let choice = Transition::Goal(goal.clone(), self.goal_moves(goal).into_iter().next()?);
            Some(Turn { choice, candidate: Some(Candidate::Goal(goal.clone())) })
        });
        let rules = (self.instances(RuleKind::Goal)).map(|instance| Turn {
            choice: Transition::Rule(instance.clone()),
            candidate: Some(Candidate::Rule(instance)),
        });
        let turns = goals.chain(rules);
        match self.program().options.select {
            Select::First => turns.take(1).collect(),
            Select::Fair => Vec::from_iter(turns.min_by_key(|turn| turn.candidate <= self.last_taken)),
            Select::Random => turns.collect(),
        }
    }

    /// Why `step` stops if it has no turn to take.
    pub fn rest(&self) -> Stop {
        let unfinished = |goal: &Goal| goal.trigger(self.context()).is_none();
        if let Some(first) = self.plan.first() {
            if self.is_held_up(first) { Stop::Waiting } else { Stop::Blocked }
        } else if self.mind.goals.is_empty() && !self.own_goals().any(unfinished) {
            Stop::Done
        } else {
            Stop::Idle
        }
    }

    fn is_held_up(&self, step: &PlanStep) -> bool {
        matches!(step.end(), Some(End::Wake)) || self.is_contested(step)
    }

    fn reactions(&self) -> impl Iterator<Item = Instance> {
        self.instances(RuleKind::React).filter(|instance| {
            instance.item(self.context()).body.atomic || self.pending.keys().all(|&pending| instance.rule < pending)
        })
    }

    /// A4 and R5.
    fn endings(&self) -> Vec<Transition> {
        let goals = self.own_goals().filter(|_| self.pending.is_empty());
        goals.filter_map(|goal| Some(Transition::Goal(goal.clone(), self.ending(goal)?))).collect()
    }

    fn plan_moves(&self) -> Vec<Transition> {
        if let Some(place) = self.broken_block() {
            return vec![Transition::Failed(self.plan[place].clone())];
        }
        let first = &self.plan[0];
        let mut moves: Vec<_> = self.instances(RuleKind::Revise).map(Transition::Rule).collect();
        if self.running.is_some() || self.execution(first).is_some() {
            moves.push(Transition::Execute(first.clone()));
        }
        let is_wait = matches!(first.kind, StepKind::Wait(_)) || self.is_held_up(first);
        if moves.is_empty() && !is_wait && (self.owner.is_some() && self.pending.is_empty() || self.is_in_attempt()) {
            moves.push(Transition::Failed(first.clone()));
        }
        moves
    }

    /// `None` if the step cannot be executed.
    pub(super) fn execution(&self, step: &PlanStep) -> Option<Execution> {
        let holds = |condition| self.holds(condition, &step.bindings);
        let fitting = |steps| PlanStep::fitting(self.program(), steps, &step.bindings);
        let steps = match step.kind {
            StepKind::Action(..)
            | StepKind::Update(_)
            | StepKind::Adopt(_)
            | StepKind::Drop(_)
            | StepKind::Activate(..) => {
                return Some(Execution { state: self.doing_leniently(step)?, steps: Vec::new() });
            }
            StepKind::Abstract(..) => return None,
            StepKind::Wait(condition) => holds(condition).then(Vec::new)?,
            StepKind::If { condition, then, otherwise } => fitting(if holds(condition) { then } else { otherwise })?,
            StepKind::While { condition, body } if holds(condition) => [fitting(body)?, vec![step.clone()]].concat(),
            StepKind::While { .. } | StepKind::Fail => Vec::new(),
            StepKind::Let { binder, then, otherwise, repeats } => {
                let branch = |inner: &Bindings| PlanStep::fitting(self.program(), then, inner);
                match self.binding(binder, &step.bindings, &|inner| branch(inner).is_some()) {
                    Some(inner) => branch(&inner)?.into_iter().chain(repeats.then(|| step.clone())).collect(),
                    None => fitting(otherwise)?,
                }
            }
            StepKind::Block(block) => self.opening(block, &step.bindings)?,
            StepKind::End(End::Wake) => (step.ticks == 0).then(Vec::new)?,
            StepKind::End(_) => Vec::new(),
        };
        Some(Execution { state: self.clone(), steps })
    }

    /// The instances of one kind of rule whose head matches, whose condition holds and whose body can be used.
    pub fn instances(&self, kind: RuleKind) -> impl Iterator<Item = Instance> {
        let rules = self.context().program.rules.iter().filter(move |(_, rule)| rule.kind == kind);
        rules.flat_map(|(id, rule)| {
            let serves_all = !rule.head.is_empty();
            let mut instances: Vec<_> = (self.head_matches(rule))
                .filter(|bindings| serves_all || self.lane.has(rule.lane, &bindings.values(&rule.variables)))
                .filter(|bindings| self.holds(&rule.condition, bindings))
                .map(|bindings| Instance { rule: id, values: bindings.values(&rule.variables) })
                .collect();
            instances.dedup();
            instances.retain(|instance| instance.notes(self.context()).iter().all(|it| !self.mind.notes.contains(it)));
            instances.retain(|instance| self.can_use_body(instance));
            self.best(instances)
        })
    }

    /// Of some instances of one rule, those that its `by` prefers.
    pub(super) fn best(&self, instances: Vec<Instance>) -> Vec<Instance> {
        let context = self.context();
        let Some(preference) = instances.first().and_then(|it| it.item(context).preference.as_ref()) else {
            return instances;
        };
        let cost = |instance: &Instance| self.cost(preference, &instance.bindings(context));
        let least = instances.iter().filter_map(cost).min();
        instances.into_iter().filter(|instance| least.is_some() && cost(instance) == least).collect()
    }

    #[must_use]
    pub fn noting(&self, instance: &Instance) -> Self {
        let mut next = self.clone();
        next.mind.notes.extend(instance.notes(self.context()));
        next
    }

    fn can_use_body(&self, instance: &Instance) -> bool {
        let Some(steps) = instance.body(self.context()) else { return false };
        !instance.item(self.context()).body.atomic
            || self.noting(instance).doing_all(&steps).is_some_and(|states| {
                let notes = !instance.notes(self.context()).is_empty();
                notes || steps.iter().any(PlanStep::is_action) || states.last().is_some_and(|after| after != self)
            })
    }

    /// The values of a rule's variables and wildcards under which its head is a prefix of the plan.
    fn head_matches(&self, rule: &'static Rule) -> impl Iterator<Item = Bindings> {
        let program = self.program();
        // A variable that is an argument in the head can only have the value that the plan has there.
        let mut fixed = Bindings::default();
        let mut possible = rule.head.len() <= self.plan.len();
        for (pattern, step) in rule.head.iter().zip(&self.plan) {
            possible &= Symbol::of(&pattern.kind) == Symbol::of(step.kind);
            for (term, value) in arguments(&pattern.kind).iter().zip(step.bindings.evaluate_all(arguments(step.kind))) {
                if let Some(variable) = term.as_variable() {
                    possible &= within_domains(program, &[variable], &[value]);
                    fixed = fixed.with(&[variable], &[value]);
                }
            }
        }
        let variables = rule.variables.iter().chain(&rule.wildcards).copied();
        let others: Vec<VariableId> = variables.filter(|&variable| fixed.get(variable).is_none()).collect();
        (fixed.extensions(program, &others).take_while(move |_| possible)).filter(move |bindings| {
            rule.head.iter().zip(&self.plan).all(|(pattern, step)| PlanStep::new(program, pattern, bindings) == *step)
        })
    }
}
