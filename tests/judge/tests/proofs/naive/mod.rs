//! Settles claims by listing every state and making every move in the reference interpreter.

mod states;

use agent_judge::Interpreter;
use agent_judge::reference::{Bindings, Context, Instance, Mind, PlanStep, Reading, Transition, all_steps};
use dribble_agent_compiler::model::{Action, Claim, Formula, Program, RuleKind, Step, StepKind, VariableId};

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
        Claim::Unless(p, q) | Claim::Ensures(p, q) => holds(state, p) && !holds(state, q),
    }
}

fn with_mind(state: &Interpreter, mind: Mind) -> Interpreter {
    Interpreter { mind, ..state.clone() }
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

    fn performing<'a>(&self, state: &Interpreter, actions: impl Iterator<Item = &'a Action>) -> Vec<Interpreter> {
        let mut next = Vec::new();
        for action in actions {
            let arguments = self.every(&action.parameters).map(|bindings| bindings.values(&action.parameters));
            next.extend(arguments.filter_map(|it| state.mind.performing(action, &it)).map(|it| with_mind(state, it)));
        }
        next
    }

    pub fn after_events(&self, state: &Interpreter) -> Vec<Interpreter> {
        self.performing(state, self.program.events.values())
    }

    /// After an event, one of the steps, or the end of an `achieve` goal.
    fn after_any(&self, state: &Interpreter, steps: &[PlanStep]) -> Vec<Interpreter> {
        use StepKind::{Action, Adopt, Drop, Update};
        let basic = steps.iter().filter(|step| matches!(step.kind, Action(..) | Update(_) | Adopt(_) | Drop(_)));
        let mut next = self.after_events(state);
        next.extend(basic.filter_map(|step| state.mind.doing(step)).map(|mind| with_mind(state, mind)));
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

    /// The rule instances that apply, each with the minds that its steps lead through.
    fn rule_moves(&self, state: &Interpreter) -> Vec<(Transition, Vec<Mind>)> {
        let with_minds = |instance: Instance| {
            let minds = state.mind.doing_all(&instance.body(self.context).unwrap()).unwrap();
            (Transition::Rule(instance), minds)
        };
        state.instances(RuleKind::Goal).map(with_minds).collect()
    }

    pub fn attempting(&self, state: &Interpreter, steps: &'static [Step]) -> Interpreter {
        let steps = PlanStep::all(self.program, steps, &Bindings::default());
        with_mind(state, steps.iter().fold(state.mind.clone(), |mind, step| mind.doing(step).unwrap_or(mind)))
    }

    pub fn transitions(&self, state: &Interpreter) -> Vec<Interpreter> {
        let mut runs = Vec::from_iter(self.rule_moves(state).into_iter().map(|(_, minds)| minds));
        for method in self.program.rules.values().filter(|rule| rule.kind == RuleKind::Method) {
            let bodies = self.every(&method.variables).map(|it| PlanStep::all(self.program, &method.body.steps, &it));
            runs.extend(bodies.filter_map(|body| state.mind.doing_all(&body)));
        }
        let ends = runs.into_iter().filter_map(|mut minds| Some(with_mind(state, minds.pop()?)));
        ends.chain(self.after_any(state, &self.start_steps())).collect()
    }

    fn one_rule_reaches(&self, states: &[&Interpreter], wanted: &Formula) -> bool {
        let helpful = |state: &Interpreter| -> Vec<Transition> {
            let works = |minds: &[Mind]| {
                minds.iter().all(Mind::fits) && holds(&with_mind(state, minds.last().unwrap().clone()), wanted)
            };
            self.rule_moves(state).into_iter().filter(|(_, minds)| works(minds)).map(|(made, _)| made).collect()
        };
        let each = states.iter().filter(|state| state.mind.fits()).map(|state| helpful(state));
        match each.reduce(|common, here| common.into_iter().filter(|made| here.contains(made)).collect()) {
            Some(common) => !common.is_empty(),
            None => self.program.rules.values().any(|rule| rule.kind == RuleKind::Goal),
        }
    }

    pub fn settle(&self, claim: &'static Claim, states: &[Interpreter], invariants: &[&Formula]) -> Verdict {
        let possible = |state: &&Interpreter| invariants.iter().all(|invariant| holds(state, invariant));
        let states: Vec<&Interpreter> = states.iter().filter(|state| is_about(claim, state)).filter(possible).collect();
        let is_true = match claim {
            Claim::Triple { steps, after, .. } => {
                states.iter().all(|state| holds(&self.attempting(state, steps), after))
            }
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
