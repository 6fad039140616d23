//! An agent of any program, behind one trait object, so that the rest of this crate is compiled only once.
#![allow(missing_docs, reason = "public for generated code alone")]

mod beliefs;
mod machine;
mod obstacles;

pub(crate) use machine::is_candidate;

use dribble_agent_outline::{Listing, Outline, ShapeKey, Value};
use dribble_agent_runtime::Stop;
use dribble_agent_runtime::private::{Block, FormulaOf, GoalKind, Input, Program, Verb};
use std::any::Any;
use std::hash::Hasher;
use std::sync::OnceLock;

pub type OutlineCache = OnceLock<Outline>;

/// What the compiler generates for this crate.
pub trait Explainable: Program + 'static {
    const OUTLINE: &'static [u8];
    const LISTING: &'static [u8];
    const INPUTS: &'static [Input] = &[];

    fn cache() -> &'static OutlineCache;
    /// The shape of a step that is no action and no abstract plan. `field` is given each of its fields.
    fn shape(step: Self::Step, field: &mut dyn FnMut(Value)) -> usize;

    /// Gives `found` the last value of each true atom in the row that starts at `_atom`, in order. False unless the row is
    /// of a closed predicate, and wide enough that testing each atom would be slow.
    fn search_row(&self, _atom: usize, _found: &mut dyn FnMut(Value)) -> bool {
        false
    }

    fn believes_question(&self, _question: usize) -> bool {
        false
    }

    fn goal_entails(_goal: &FormulaOf<Self>, _question: usize) -> bool {
        false
    }

    /// What is held of an atom of the outline's `groups`, without what laws and sentences entail.
    fn uninferred_value(&self, _atom: u32) -> Option<bool> {
        None
    }

    /// Whether no values of the unknown atoms make all the axioms of one of the outline's `groups` true.
    fn contradicts(&self, _group: usize) -> bool {
        false
    }
}

pub trait Subject: Any {
    fn outline(&self) -> &'static Outline;
    fn listing(&self) -> Listing;
    fn equals(&self, other: &dyn Subject) -> bool;
    fn hash_into(&self, hasher: &mut dyn Hasher);
    /// The value of its `agent` item's parameter.
    fn identity(&self) -> Option<Value>;

    /// `None` if neither the atom nor its negation is believed.
    fn value(&self, atom: u32) -> Option<bool>;
    /// What [`Explainable::search_row`] finds.
    fn row(&self, first_atom: u32) -> Option<Vec<Value>>;
    /// The literals and sentences gained and lost. With no `before`, all that are believed.
    fn changes_since(&self, before: Option<&dyn Subject>) -> Vec<Change>;
    fn believes_question(&self, question: usize) -> bool;
    fn uninferred_value(&self, atom: u32) -> Option<bool>;
    fn contradicts(&self, group: usize) -> bool;
    fn holds_item(&self, item: usize) -> bool;
    fn is_active(&self, goal: usize) -> bool;
    fn adopted_count(&self) -> usize;
    fn adopted_value(&self, goal: usize, atom: u32) -> Option<bool>;
    fn adopted_class(&self, goal: usize) -> usize;
    fn adopted_entails(&self, goal: usize, question: usize) -> bool;

    fn plain_goals(&self) -> Vec<String>;
    fn active_goals(&self) -> Vec<GoalView>;
    /// The first move that a typed goal could make as a candidate.
    fn goal_move(&self, goal: usize) -> Option<String>;
    fn methods(&self, goal: usize) -> Vec<MethodView>;
    fn step_at(&self, depth: usize) -> Option<StepView>;
    fn is_running(&self) -> bool;
    /// The first `react` rule that is pending.
    fn pending(&self) -> Option<usize>;

    /// What `step` returns if the host answers `Done`.
    fn next_step(&self) -> Result<Stepped, Stop>;
    fn next_deadline(&self) -> Option<u32>;
    /// The beliefs that will lapse.
    fn lapses(&self) -> Vec<Lapse>;
    fn lane_names(&self) -> Vec<String>;
    /// 1 for a program without lanes.
    fn lane_count(&self) -> usize;
    /// The first lane of each item.
    fn first_lanes(&self) -> Vec<usize>;
    /// A copy with another lane than the main one in focus.
    fn focused(&self, lane: usize) -> Box<dyn Subject>;
    /// The first step of each lane's plan.
    fn first_steps(&self) -> Vec<Option<StepView>>;

    // The rest speak of the lane in focus, as those about the plan do.

    fn lane(&self) -> LaneView;
    fn owns_goal(&self, goal: usize) -> bool;
    /// The block that `failed within` or `failed provided` would end, by the depth of its end.
    fn broken_block(&self) -> Option<usize>;
    /// The depth of the end that would catch a failure at `depth`.
    fn catcher(&self, depth: usize) -> Option<usize>;
    fn next_move(&self) -> NextMove;
    /// What keeps the first step of the plan from being executed.
    fn obstacle(&self) -> Option<Obstacle>;
    /// What keeps the `do` of an instance from being carried out.
    fn why_disabled(&self, instance: &InstanceView) -> Option<Disabled>;
}

pub struct Lapse {
    pub text: String,
    pub ticks: u32,
}

pub struct Change {
    pub text: String,
    pub is_added: bool,
    /// Its atom's place in the order of declaration.
    pub order: usize,
}

#[derive(Clone, PartialEq, Eq)]
pub struct InstanceView {
    pub rule: usize,
    /// Each variable's distance from its least value.
    pub offsets: Vec<u64>,
}

pub struct StepView {
    pub shape: ShapeKey,
    pub fields: Vec<Value>,
    /// As `Step` prints.
    pub text: String,
    /// The block that it is the end of.
    pub ends: Option<Block>,
    /// Those that it has left, if it counts them.
    pub ticks: u32,
}

pub struct LaneView {
    /// Its place among the items, where the main lane is first.
    pub item: usize,
    pub values: Vec<Value>,
    pub name: String,
}

pub struct Stepped {
    pub lane: usize,
    pub text: String,
}

pub struct GoalView {
    pub number: usize,
    /// Its place among the outline's typed goals.
    pub item: usize,
    pub arguments: Vec<Value>,
    pub kind: GoalKind,
}

/// A method for an active goal.
pub struct MethodView {
    pub identity: InstanceView,
    pub is_tried: bool,
    /// The entry for its κ.
    pub entry: Option<EntryView>,
}

pub enum EntryView {
    Waiting(InstanceView),
    Owner,
    Finished,
}

pub struct NextMove {
    /// What `step` picks, even if that then does not fit.
    pub choice: Option<Choice>,
    /// What `step` returns if the host answers `Done`.
    pub result: Result<String, Stop>,
}

impl NextMove {
    /// Whether `step` picks the plan itself: to execute its first step, or to fail that or a block.
    pub fn picks_plan(&self) -> bool {
        matches!(self.choice, Some(Choice { instance: None, goal: None, .. }))
    }
}

pub struct Choice {
    pub text: String,
    pub instance: Option<InstanceView>,
    pub goal: Option<GoalChoice>,
}

#[derive(Clone, Copy)]
pub struct GoalChoice {
    pub number: usize,
    pub verb: Verb,
}

pub enum Obstacle {
    Precondition,
    Effects,
    /// With the state that the effects would make.
    Inconsistent(Box<dyn Subject>),
    Abstract,
    Wait,
    Asleep,
    /// The lane of this name is running it.
    Contested(String),
    /// The steps that an `if`, `while` or block would put on the plan are outside their types.
    Branch,
    /// That, or its ticks are more than a `u32` holds, or its number has no value.
    Amount,
    GoalInconsistent,
    GoalBelieved,
    /// An argument of `activate` is outside its type.
    NoSuchGoal,
}

/// Why a rule whose condition holds cannot be taken.
pub enum Disabled {
    /// The compiler has found that the rule cannot apply, and left its body out.
    Never,
    Pointless,
    Step {
        step: StepView,
        obstacle: Obstacle,
        /// After the steps before it.
        state: Box<dyn Subject>,
    },
}
