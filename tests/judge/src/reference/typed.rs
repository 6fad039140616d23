//! Typed goals and their methods: the moves that each may make.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use dribble_agent_compiler::model::{Formula, GoalKind, Methods, TypedGoalId, Value};

use super::Interpreter;
use super::context::{Context, Meaning};
use super::ground::{Bindings, Reading};
use super::moves::Instance;

/// A typed goal with values for its parameters.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Goal {
    pub item: TypedGoalId,
    pub values: Vec<Value>,
}

impl Goal {
    pub fn kind(&self, context: &'static Context) -> &'static GoalKind {
        &context.program.typed_goals[self.item].kind
    }

    pub fn bindings(&self, context: &Context) -> Bindings {
        Bindings::of(&context.program.typed_goals[self.item].parameters, &self.values)
    }

    /// Its φ.
    pub fn meaning(&self, context: &Context) -> Meaning {
        context.meaning_of(&context.program.typed_goals[self.item].formula, &self.bindings(context))
    }

    /// The `when` of a `maintain` goal.
    pub fn trigger(&self, context: &'static Context) -> Option<&'static Formula> {
        match self.kind(context) {
            GoalKind::Maintain { when, .. } => Some(when),
            _ => None,
        }
    }

    /// The `unless` of an `achieve` goal.
    pub fn failure(&self, context: &'static Context) -> Option<&'static Formula> {
        match self.kind(context) {
            GoalKind::Achieve { unless } => unless.as_ref(),
            _ => None,
        }
    }
}

/// A method for some goal.
#[derive(Clone, Debug)]
pub struct Method {
    pub identity: Instance,
    pub subgoal: Meaning,
}

/// The bookkeeping of an active goal: the papers' T and Π.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Progress {
    pub tried: BTreeSet<Instance>,
    /// By subgoal.
    pub entries: BTreeMap<Meaning, Entry>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Entry {
    Waiting(Instance),
    /// Its body has become the plan.
    Started,
    Finished,
}

/// The entry that owns the plan.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Owner {
    pub goal: Goal,
    pub subgoal: Meaning,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum GoalMove {
    Run(Instance),
    Failed(Instance),
    Finish(Meaning),
    Skip(Instance),
    Method(Instance),
    Performed,
    Reset,
    Achieved,
    Abandoned,
}

impl Context {
    /// Every typed goal, as written and then by its values.
    pub fn typed_goals(&self) -> Vec<Goal> {
        let mut goals = Vec::new();
        for (item, written) in self.program.typed_goals.iter() {
            let all = Bindings::default().extensions(&self.program, &written.parameters);
            goals.extend(all.map(|bindings| Goal { item, values: bindings.values(&written.parameters) }));
        }
        goals
    }

    /// The papers' `rel`: the methods whose subgoal the goal entails.
    pub fn methods_for(&self, goal: &Goal) -> Rc<[Method]> {
        let relevant = || {
            let premise = goal.meaning(self);
            let mut methods = Vec::new();
            for (rule, item) in self.program.rules.iter() {
                let Some(subgoal) = &item.subgoal else { continue };
                let identifying = &item.variables[..subgoal.identifying];
                for bindings in Bindings::default().extensions(&self.program, identifying) {
                    let conclusion = self.ground(&subgoal.formula, &bindings);
                    if self.entails(premise, &conclusion) {
                        let identity = Instance { rule, values: bindings.values(identifying) };
                        methods.push(Method { identity, subgoal: self.meaning(conclusion) });
                    }
                }
            }
            methods.into()
        };
        Rc::clone(self.methods.borrow_mut().entry(goal.clone()).or_insert_with(relevant))
    }

    /// The method of this goal that an instance belongs to.
    pub(super) fn method_of(&self, goal: &Goal, instance: &Instance) -> Method {
        let methods = self.methods_for(goal);
        let found = methods.iter().find(|method| {
            method.identity.rule == instance.rule && instance.values.starts_with(&method.identity.values)
        });
        found.expect("the instance is of a method for the goal").clone()
    }
}

impl Interpreter {
    /// How an `achieve` goal is over, if it is.
    pub(super) fn ending(&self, goal: &Goal) -> Option<GoalMove> {
        let context = self.context();
        if !matches!(goal.kind(context), GoalKind::Achieve { .. }) {
            None
        } else if self.mind.beliefs.entail_meaning(goal.meaning(context)) {
            Some(GoalMove::Achieved)
        } else {
            self.believes_of(goal, goal.failure(context)).then_some(GoalMove::Abandoned)
        }
    }

    fn believes_of(&self, goal: &Goal, formula: Option<&Formula>) -> bool {
        formula.is_some_and(|formula| self.believed(formula, &goal.bindings(self.context())))
    }

    /// The moves of an active goal when there is no plan, in the order in which `step` prefers them.
    pub(super) fn goal_moves(&self, goal: &Goal) -> Vec<GoalMove> {
        let (context, progress) = (self.context(), &self.goals[goal]);
        let methods = context.methods_for(goal);
        let untried: Vec<_> = methods.iter().filter(|method| !progress.tried.contains(&method.identity)).collect();
        let mut moves = self.entry_moves(goal);
        // P2 and A2.
        if goal.trigger(context).is_none() && self.program().options.methods != Methods::Any {
            let needless = untried.iter().filter(|method| self.mind.beliefs.entail_meaning(method.subgoal));
            moves.extend(needless.map(|method| GoalMove::Skip(method.identity.clone())));
        }
        moves.extend(self.selections(goal, &untried).into_iter().map(GoalMove::Method));
        if progress.entries.is_empty() {
            // P4.
            if matches!(goal.kind(context), GoalKind::Perform { redo: false }) && untried.is_empty() {
                moves.push(GoalMove::Performed);
            }
            if !progress.tried.is_empty() && self.round_is_over(goal, &untried) && self.may_start_again(goal) {
                moves.push(GoalMove::Reset);
            }
        }
        moves
    }

    /// EP1 and R1, EP2 and R2, then P3, A3, M2 and R4. Entries go by the first method that has their subgoal.
    fn entry_moves(&self, goal: &Goal) -> Vec<GoalMove> {
        let context = self.context();
        let methods = context.methods_for(goal);
        let mut entries: Vec<_> = self.goals[goal].entries.iter().collect();
        entries.sort_by_key(|(subgoal, _)| methods.iter().position(|method| method.subgoal == **subgoal));
        let (mut runs, mut failures, mut finishes) = (Vec::new(), Vec::new(), Vec::new());
        for (subgoal, entry) in entries {
            match entry {
                Entry::Waiting(instance) => {
                    let steps = instance.body(context).expect("an applicable method fits its types");
                    if instance.item(context).body.atomic && self.doing_all(&steps).is_none() {
                        failures.push(GoalMove::Failed(instance.clone()));
                    } else {
                        runs.push(GoalMove::Run(instance.clone()));
                    }
                }
                Entry::Finished => finishes.push(GoalMove::Finish(*subgoal)),
                Entry::Started => unreachable!("an entry owns an empty plan"),
            }
        }
        [runs, failures, finishes].concat()
    }

    /// P1, A1 and M1 take the papers' `next`; R3 and R6 take any applicable method.
    fn selections(&self, goal: &Goal, untried: &[&Method]) -> Vec<Instance> {
        let context = self.context();
        let considered = if self.program().options.methods == Methods::Any { usize::MAX } else { 1 };
        let needed = |method: &Method| match goal.trigger(context) {
            trigger @ Some(_) => self.believes_of(goal, trigger),
            None => !self.mind.beliefs.entail_meaning(method.subgoal) && !self.believes_of(goal, goal.failure(context)),
        };
        (untried.iter().filter(|method| self.is_applicable(method)).take(considered))
            .filter(|method| !self.goals[goal].entries.contains_key(&method.subgoal) && needed(method))
            .flat_map(|method| self.applications(method))
            .collect()
    }

    fn is_applicable(&self, method: &Method) -> bool {
        self.applications(method).next().is_some()
    }

    /// The values of the method's other variables that make its condition true and its body fit its types.
    fn applications(&self, method: &Method) -> impl Iterator<Item = Instance> {
        let (context, identity) = (self.context(), &method.identity);
        let rule = identity.item(context);
        let instances =
            (identity.bindings(context).extensions(&context.program, &rule.variables[identity.values.len()..]))
                .filter(|bindings| self.holds(&rule.condition, bindings))
                .map(|bindings| Instance { rule: identity.rule, values: bindings.values(&rule.variables) })
                .filter(move |instance| instance.body(context).is_some());
        self.best(instances.collect()).into_iter()
    }

    fn round_is_over(&self, goal: &Goal, untried: &[&Method]) -> bool {
        let context = self.context();
        let exhausted = || !untried.iter().any(|method| self.is_applicable(method));
        let worth_retrying = |method: &Method| {
            self.goals[goal].tried.contains(&method.identity)
                && self.is_applicable(method)
                && !self.mind.beliefs.entail_meaning(method.subgoal)
        };
        match (self.program().options.methods, goal.kind(context)) {
            (Methods::Rotate, GoalKind::Maintain { .. }) => exhausted(),
            (Methods::Rotate, GoalKind::Achieve { .. }) => {
                exhausted() && context.methods_for(goal).iter().any(worth_retrying)
            }
            _ => untried.is_empty(),
        }
    }

    /// P5, A5 and M3.
    fn may_start_again(&self, goal: &Goal) -> bool {
        match goal.kind(self.context()) {
            GoalKind::Perform { redo } => *redo,
            GoalKind::Achieve { .. } => self.ending(goal).is_none(),
            GoalKind::Maintain { when, retry } => *retry || !self.believes_of(goal, Some(when)),
        }
    }
}
