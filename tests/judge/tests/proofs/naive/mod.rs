//! Settles claims by listing every state and making every move in the reference interpreter.

mod states;

use agent_judge::Interpreter;
use agent_judge::reference::{Bindings, Context, Instance, PlanStep, Reading, Transition, all_steps};
use dribble_agent_compiler::model::{Action, Claim, Formula, Program, RuleKind, Step, TripleMove, VariableId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Verdict {
    Fails,
    Holds,
    /// Holds, since no state meets the first condition.
    Vacuous,
}

pub struct Naive {
    first: Interpreter,
    context: &'static Context,
    program: &'static Program,
}

pub fn holds(state: &Interpreter, condition: &Formula) -> bool {
    state.holds(condition, &Bindings::default())
}

/// Whether the claim asks anything of the state.
pub fn is_about(claim: &Claim, state: &Interpreter) -> bool {
    match claim {
        Claim::Triple { before, .. } | Claim::Invariant(before) => holds(state, before),
        Claim::Unless(p, q) | Claim::Ensures(p, q) | Claim::LeadsTo(p, q) => holds(state, p) && !holds(state, q),
    }
}

/// The states from which no chain of proved claims leads to the condition.
fn not_leading_to<'a>(goal: &Formula, mut states: Vec<&'a Interpreter>, proved: &[&Claim]) -> Vec<&'a Interpreter> {
    states.retain(|state| !holds(state, goal));
    for claim in proved.iter().cycle().take(proved.len().pow(2)) {
        if let Claim::Ensures(p, q) | Claim::LeadsTo(p, q) = claim
            && !states.iter().any(|state| holds(state, q))
        {
            states.retain(|state| !holds(state, p));
        }
    }
    states
}

/// A step with values for the variables of its rule.
fn instances(program: &Program, variables: &[VariableId], steps: Vec<&'static Step>) -> Vec<PlanStep> {
    let all = Bindings::default().extensions(program, variables);
    all.flat_map(|bindings| Vec::from_iter(steps.iter().map(|step| PlanStep::new(program, step, &bindings)))).collect()
}

impl Naive {
    pub fn new(first: Interpreter) -> Self {
        Self { context: first.context(), program: &first.context().program, first }
    }

    fn every(&self, variables: &[VariableId]) -> impl Iterator<Item = Bindings> + use<> {
        Bindings::default().extensions(self.program, variables).collect::<Vec<_>>().into_iter()
    }

    fn start_steps(&self) -> Vec<PlanStep> {
        instances(self.program, &[], self.program.start.iter().flat_map(|body| all_steps(&body.steps)).collect())
    }

    fn plan_steps(&self) -> Vec<PlanStep> {
        let rules = self.program.rules.values();
        let steps = rules.flat_map(|rule| instances(self.program, &rule.variables, all_steps(&rule.body.steps)));
        steps.chain(self.start_steps()).collect()
    }

    fn performing(&self, state: &Interpreter, actions: impl Iterator<Item = &'static Action>) -> Vec<Interpreter> {
        let mut next = Vec::new();
        for action in actions {
            let arguments = self.every(&action.parameters).map(|bindings| bindings.values(&action.parameters));
            next.extend(arguments.filter_map(|it| state.after_event(action, &it)));
        }
        next
    }

    pub fn after_events(&self, state: &Interpreter) -> Vec<Interpreter> {
        let sensed = state.after_inputs().into_iter().map(|(next, _)| next);
        sensed.chain(self.performing(state, self.program.events.values())).collect()
    }

    /// After an event, one of the steps, or the end of an `achieve` goal.
    fn after_any(&self, state: &Interpreter, steps: &[PlanStep]) -> Vec<Interpreter> {
        let basic = steps.iter().filter(|step| step.kind.is_atomic());
        let mut next = self.after_events(state);
        next.extend(basic.filter_map(|step| state.doing(step)));
        for goal in state.goals.keys() {
            let mut endings =
                goal.failure(self.context).into_iter().chain([&self.program.typed_goals[goal.item].formula]);
            if endings.any(|ending| state.believed(ending, &goal.bindings(self.context))) {
                let mut ended = state.clone();
                ended.goals.remove(goal);
                next.push(ended);
            }
        }
        next
    }

    /// The rule instances that apply, each with the states that its steps lead through.
    fn rule_moves(&self, state: &Interpreter) -> Vec<(Transition, Vec<Interpreter>)> {
        let with_run = |instance: Instance| {
            let run = state.doing_all(&instance.body(self.context).unwrap()).unwrap();
            (Transition::Rule(instance), run)
        };
        state.instances(RuleKind::Goal).map(with_run).collect()
    }

    pub fn attempting(&self, state: &Interpreter, moves: &'static [TripleMove]) -> Interpreter {
        let none = &Bindings::default();
        moves.iter().fold(state.clone(), |state, made| {
            let next = match made {
                TripleMove::Step(step) => state.doing(&PlanStep::new(self.program, step, none)),
                TripleMove::Rule(it) => {
                    let wanted = Transition::Rule(Instance { rule: it.rule, values: none.evaluate_all(&it.values) });
                    self.rule_moves(&state).into_iter().find(|it| it.0 == wanted).and_then(|(_, mut run)| run.pop())
                }
            };
            next.unwrap_or(state)
        })
    }

    pub fn transitions(&self, state: &Interpreter) -> Vec<Interpreter> {
        let mut runs = Vec::from_iter(self.rule_moves(state).into_iter().map(|(_, run)| run));
        for method in self.program.rules.values().filter(|rule| rule.kind == RuleKind::Method) {
            let bodies = self.every(&method.variables).map(|it| PlanStep::all(self.program, &method.body.steps, &it));
            runs.extend(bodies.filter_map(|body| state.doing_all(&body)));
        }
        let ends = runs.into_iter().filter_map(|mut run| run.pop());
        ends.chain(self.after_any(state, &self.start_steps())).collect()
    }

    fn one_rule_reaches(&self, states: &[&Interpreter], wanted: &Formula) -> bool {
        let helpful = |state: &Interpreter| -> Vec<Transition> {
            let works = |run: &[Interpreter]| run.iter().all(|it| it.mind.fits()) && holds(run.last().unwrap(), wanted);
            self.rule_moves(state).into_iter().filter(|(_, run)| works(run)).map(|(made, _)| made).collect()
        };
        let each = states.iter().filter(|state| state.mind.fits()).map(|state| helpful(state));
        match each.reduce(|common, here| common.into_iter().filter(|made| here.contains(made)).collect()) {
            Some(common) => !common.is_empty(),
            None => self.program.rules.values().any(|rule| rule.kind == RuleKind::Goal),
        }
    }

    pub fn settle(&self, claim: &'static Claim, states: &[Interpreter], proved: &[&Claim]) -> Verdict {
        let is_kept = |state, claim: &Claim| !matches!(claim, Claim::Invariant(it) if !holds(state, it));
        let possible = Vec::from_iter(states.iter().filter(|state| proved.iter().all(|claim| is_kept(state, claim))));
        let states = Vec::from_iter(possible.iter().copied().filter(|state| is_about(claim, state)));
        let is_true = match claim {
            Claim::Triple { moves, after, .. } => {
                states.iter().all(|state| holds(&self.attempting(state, moves), after))
            }
            Claim::LeadsTo(p, q) => !not_leading_to(q, possible, proved).iter().any(|state| holds(state, p)),
            Claim::Invariant(invariant) => {
                let steps = Vec::from_iter(self.plan_steps().into_iter().filter(|step| !step.is_action()));
                let next =
                    |state| [self.after_any(state, &steps), self.performing(state, self.program.actions.values())];
                holds(&self.first, invariant)
                    && states.iter().copied().flat_map(next).flatten().all(|it| holds(&it, invariant))
            }
            Claim::Unless(p, q) | Claim::Ensures(p, q) => {
                states.iter().flat_map(|state| self.transitions(state)).all(|it| holds(&it, p) || holds(&it, q))
                    && (matches!(claim, Claim::Unless(..)) || self.one_rule_reaches(&states, q))
            }
        };
        match is_true {
            false => Verdict::Fails,
            true if states.is_empty() => Verdict::Vacuous,
            true => Verdict::Holds,
        }
    }
}
