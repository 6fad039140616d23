//! The reference interpreter: the papers' rules by brute force, with no concern for speed.

mod basic;
mod beliefs;
mod blocks;
mod context;
mod effects;
mod ground;
mod inputs;
mod interface;
mod lanes;
mod logic;
mod mind;
mod moves;
mod paths;
mod plan;
mod take;
mod text;
mod time;
mod typed;

use std::collections::BTreeMap;

use dribble_agent_compiler::model::{Formula, GoalKind, Program, RuleId, Value};

pub use beliefs::{Base, Beliefs};
pub use context::{Context, Meaning, all_steps};
pub use effects::Change;
pub use ground::{Bindings, Reading};
pub use lanes::{Choice, Lane, Outcome, Track};
pub use logic::{Fact, Literal, Proposition};
pub use mind::Mind;
pub use moves::{Candidate, Instance, Transition, Turn};
pub use paths::{Assumptions, Full, Successor};
pub use plan::{PlanStep, Symbol};
pub use take::Stop;
pub use typed::{Entry, Goal, GoalMove, Method, Owner, Progress};

/// The plan capacity of a program whose plans recurse and which states none.
pub const DEFAULT_PLAN_CAPACITY: usize = 32;

/// One state of an agent. Only states that descend from one [`Interpreter::new`] may be compared.
///
/// As a [`Reading`] it decides conditions: `state.holds(&condition, &Bindings::default())`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Interpreter {
    pub mind: Mind,
    /// The lane in focus, whose plan, owner, running action, reactions and last candidate these are.
    pub lane: Lane,
    pub others: BTreeMap<Lane, Track>,
    /// The place among the lanes of the one that `step` tries first.
    pub turn: usize,
    /// First step first.
    pub plan: Vec<PlanStep>,
    /// The active typed goals.
    pub goals: BTreeMap<Goal, Progress>,
    pub owner: Option<Owner>,
    /// If the first step is an action that has started: the values of its precondition's variables.
    pub running: Option<Vec<Value>>,
    /// Each pending reaction, with the length of the plan before it.
    pub pending: BTreeMap<RuleId, usize>,
    /// Under `select(fair)`, the candidate last taken.
    pub last_taken: Option<Candidate>,
    /// As the program states, else [`DEFAULT_PLAN_CAPACITY`]: the interpreter derives no bound.
    pub plan_capacity: usize,
}

impl Interpreter {
    /// Panics if the text is not a program that can start.
    pub fn from_text(text: &str) -> Self {
        let program = dribble_agent_compiler::resolve_text(text).unwrap_or_else(|errors| panic!("{errors:?}\n{text}"));
        Self::new(program).unwrap_or_else(|error| panic!("{error}\n{text}"))
    }

    /// The first state, or why there is none. The program is leaked, so that states need no lifetime.
    pub fn new(program: Program) -> Result<Self, String> {
        let context: &'static Context = Box::leak(Box::new(Context::new(program)));
        let program = &context.program;
        let start = program.start.as_ref().map_or(&[][..], |body| &body.steps);
        let awake = context.typed_goals().into_iter().filter(|goal| !program.typed_goals[goal.item].dormant);
        Ok(Self {
            mind: Mind::initial(context)?,
            lane: Lane::MAIN,
            others: context.first_tracks().ok_or("a first plan is ill-typed")?,
            turn: 0,
            plan: PlanStep::fitting(program, start, &Bindings::default()).ok_or("the first plan is ill-typed")?,
            goals: awake.map(|goal| (goal, Progress::default())).collect(),
            owner: None,
            running: None,
            pending: BTreeMap::new(),
            last_taken: None,
            plan_capacity: program.options.plan_capacity.map_or(DEFAULT_PLAN_CAPACITY, |stated| stated as usize),
        })
    }

    pub fn context(&self) -> &'static Context {
        self.mind.beliefs.context
    }
}

impl Reading for Interpreter {
    fn program(&self) -> &Program {
        &self.context().program
    }

    fn value_of(&self, fact: &Fact) -> Option<bool> {
        self.mind.beliefs.value_of(fact)
    }

    fn believed(&self, formula: &Formula, bindings: &Bindings) -> bool {
        self.mind.beliefs.believed(formula, bindings)
    }

    /// Dribble's definition 6: a single goal entails the formula, and the beliefs do not.
    fn wanted(&self, formula: &Formula, bindings: &Bindings) -> bool {
        let context = self.context();
        let wish = context.ground(formula, bindings);
        let achieve = self.goals.keys().filter(|goal| matches!(goal.kind(context), GoalKind::Achieve { .. }));
        let mut goals = self.mind.goals.iter().copied().chain(achieve.map(|goal| goal.meaning(context)));
        goals.any(|goal| context.entails(goal, &wish)) && !self.believed(formula, bindings)
    }
}
