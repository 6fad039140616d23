//! What the compiler generates for the runtime: everything that depends on the program's text.
//!
//! Both traits are implemented by the program's belief base. A method's default is for a program without the construct.

use crate::goals::{Draft, GoalItem, GoalSlots, Goals, Literals, StepGoal};
use crate::machine::agenda::{Chunked, Entry, Families, GoalKind, MethodTables, Methods};
use crate::machine::select::Selector;
use crate::machine::table::{Effect, StepTable};
use crate::mind::Mind;
use crate::search::{Unpacked, Visitor};
use crate::storage::{BitSet, Blank, Pending, Plan, Tuple};
use crate::text::schema::{Parts, Schema, Symbol};
use crate::transition::Reached;
use crate::{Host, Literal, Outcome, Refused, Stop};

/// What an update may have changed: a bit for each predicate's gains and one for its losses. Predicates may share bits.
pub type DirtyBits = u64;

#[inline(always)]
pub const fn dirtied_by(predicate: usize, gains: bool) -> DirtyBits {
    1 << ((2 * predicate + gains as usize) % 64)
}

/// A rule with values for its variables, each as its distance from the variable's least value.
/// Ordered as the language orders instances.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Instance<Values> {
    pub rule: u16,
    pub values: Values,
}

impl<Values: Blank> Blank for Instance<Values> {
    const BLANK: Self = Self { rule: 0, values: Values::BLANK };
}

pub type InstanceOf<P> = Instance<<P as Program>::Values>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StepKind {
    Action,
    Abstract,
    Update,
    Adopt,
    Drop,
    Activate,
    If,
    While,
    Wait,
    Fail,
}

/// How a rule's body is carried out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BodyKind {
    /// It becomes the plan.
    Plan,
    /// A `do` whose compiled guard tells whether it is enabled.
    Guarded,
    /// The same, but it adopts goals: those may not fit, or be held already.
    Adopting,
    /// A `do` whose guard takes inference, so that it is tried on a copy first.
    Rehearsed,
}

/// How far a guarded command got.
#[derive(Clone, Copy)]
pub enum Progress<Witness> {
    /// There is none, or its guard does not hold.
    NotBegun,
    Done,
    /// After `done` steps, the host gave another answer than `Done`.
    Suspended {
        done: usize,
        witness: Witness,
        outcome: Outcome,
    },
}

impl<Witness> Progress<Witness> {
    /// How many steps of the body were begun.
    #[inline(always)]
    pub(crate) fn reached(&self) -> Reached {
        if let Self::Suspended { done, .. } = *self { Reached((done + 1) as u16) } else { Reached::ALL }
    }
}

/// What came of executing an `if`, `while` or `wait`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unfolded {
    Done,
    Blocked,
    PlanFull,
}

impl Unfolded {
    #[inline(always)]
    pub fn if_it_fits(fits: bool) -> Self {
        if fits { Self::Done } else { Self::PlanFull }
    }
}

pub trait BeliefBase: Blank {
    type Belief: Symbol;
    /// A bit for each `one` place, and for each other belief.
    type Places: BitSet;

    const INITIAL: Self;
    /// The changes after which [`Self::settle`] may find a contradiction.
    const CONSTRAINED: DirtyBits = 0;
    /// Whether [`Self::hold`] is there to be used.
    const SETTLES_IN_PLACE: bool = false;
    /// Whether [`Self::inherit_notes`] is there to be used.
    const HAS_NOTES: bool = false;

    fn believes(&self, literal: Literal<Self::Belief>) -> bool;
    /// As `believes`, for an atom by its number: `None` if neither it nor its negation is believed.
    fn believed_value(&self, atom: u32) -> Option<bool>;
    fn is_open(belief: Self::Belief) -> bool;
    /// Whether another value fills the `one` place of `belief`.
    fn has_rival(&self, belief: Self::Belief) -> bool;
    /// The effect `+literal`.
    fn add(&mut self, literal: Literal<Self::Belief>) -> DirtyBits;
    /// The same, unless the literal's place is `settled`. Adding an atom or an open literal settles it.
    fn add_once(&mut self, literal: Literal<Self::Belief>, settled: &mut Self::Places) -> Option<DirtyBits>;
    /// Neither the belief nor, if it is open, its negation is held any more.
    fn forget(&mut self, belief: Self::Belief) -> DirtyBits;

    /// Makes an atom that was removed and added in one update no newer than it was `before`.
    #[inline(always)]
    fn inherit_notes(&mut self, _before: &Self, _belief: Self::Belief) {}

    /// Whether `+literal` keeps the laws. `None` where that takes inference.
    #[inline(always)]
    fn admits(&self, _literal: Literal<Self::Belief>) -> Option<bool> {
        Some(true)
    }

    /// A number that only the values of one `one` place share. It is below the room of [`Self::Places`].
    fn place(belief: Self::Belief) -> usize;

    /// Whether a law or a sentence reads the belief.
    #[inline(always)]
    fn is_constrained(_belief: Self::Belief) -> bool {
        false
    }

    /// 64 of the positions of a predicate, with a bit for each at which a literal is believed. `None` past the last.
    fn believed_positions(&self, symbol: usize, word: usize) -> Option<u64>;
    fn literal_at(&self, symbol: usize, position: usize) -> Option<Literal<Self::Belief>>;

    /// What is believed of a predicate without arguments.
    #[inline]
    fn lone_literal(&self, symbol: usize) -> Option<Literal<Self::Belief>> {
        let belief = Self::Belief::join(Parts { symbol, arguments: Self::Belief::NO_ARGUMENTS })?;
        let holds = |positive| Some(Literal::new(belief, positive)).filter(|&it| self.believes(it));
        holds(true).or_else(|| holds(false).filter(|_| Self::is_open(belief)))
    }

    /// Works out all that follows from the atoms and sentences, whatever was there. False if they are inconsistent.
    #[inline(always)]
    fn refresh(&mut self) -> bool {
        self.reindex();
        self.derive(DirtyBits::MAX);
        self.settle(&Self::INITIAL, DirtyBits::MAX)
    }

    /// Works out every index from the atoms. What is entailed becomes what it was at first.
    #[inline(always)]
    fn reindex(&mut self) {}

    /// Brings the stored derived predicates up to date.
    #[inline(always)]
    fn derive(&mut self, _dirty: DirtyBits) {}

    /// Works out what the laws and sentences now entail. False if the beliefs are inconsistent.
    #[inline(always)]
    fn settle(&mut self, _before: &Self, _dirty: DirtyBits) -> bool {
        true
    }

    /// Holds or forgets an open belief, and settles without a copy. `None`, with nothing changed, if inconsistent.
    #[inline(always)]
    fn hold(&mut self, _belief: Self::Belief, _value: Option<bool>) -> Option<DirtyBits> {
        None
    }
}

pub trait Program: BeliefBase {
    type Action: Symbol;
    type Event: Symbol;
    type Goal: Symbol;
    type Step: Blank;
    type Plan: Plan<Self::Step>;
    type PlanArguments: AsRef<[i32]>;
    type Pending: Pending;
    type Selector: Selector<Self>;
    /// The values of a rule's variables.
    type Values: Tuple;
    /// The values of a precondition's own variables.
    type Witness: Tuple;

    /// A bit for each `goal` item.
    type Items: BitSet;
    type Literals: Literals;
    /// Room for the goal of any `adopt` step.
    type StepLiterals: Draft<Self::Literals>;
    /// The number of a goal that is not a conjunction of literals; empty if there is none.
    type Class: Tuple;
    type Adopted: GoalSlots<Self::Literals, Self::Class>;

    /// A bit for each typed goal.
    type Active: Chunked;
    /// A bit for each method of each typed goal.
    type Tried: Chunked;
    /// A bit for each typed goal, or none if no family is sieved.
    type Busy: Chunked;
    type Families: Families<Self>;
    type Entries: Blank + AsRef<[Entry<Self::Values>]> + AsMut<[Entry<Self::Values>]>;
    /// The number of a typed goal or of an entry; empty without typed goals.
    type Index: Tuple;

    /// That of the private module within the user's.
    const MODULE_PATH: &'static str;
    const SCHEMA: &'static Schema;
    const INITIAL_ITEMS: Self::Items;
    const INITIAL_ACTIVE: Self::Active;
    const INITIAL_PLAN: Self::Plan;
    const GOAL_ITEMS: &'static [GoalItem] = &[];
    /// The numbers of the atoms that a goal can name are below this.
    const GOAL_ATOMS: usize;
    const HAS_ADOPT_STEPS: bool = false;
    /// The most `adopt` steps in one `do`.
    const MOST_ADOPTIONS: usize = 0;
    /// Adopted goals are part of its common path.
    const EXPECTS_GOALS: bool = false;
    /// False if its only plans are what a host has left of a `do`.
    const MAKES_PLANS: bool = true;
    /// Whether [`Self::perform_first`] is there to be used.
    const HAS_ACTION_COMMANDS: bool = false;
    /// Whether [`Self::find_unadopted_rule`] is there to be used.
    const HAS_UNADOPTED_SEARCH: bool = false;
    /// Some `react` rule has a `do`.
    const REACTS_AT_ONCE: bool = false;
    const METHODS: Methods = Methods::Rotate;
    const METHOD_TABLES: MethodTables<Self::Values> = MethodTables::NONE;
    const STEP_TABLE: Option<&'static StepTable<Self>> = None;

    /// The beliefs and goals as an index into the step table.
    #[inline(always)]
    fn situation(_mind: &Mind<Self>) -> u16 {
        0
    }

    #[inline(always)]
    fn take_effect(_mind: &mut Mind<Self>, _effect: &Effect) {}

    // Each of the four searches offers the instances that apply, in order, and returns the first that is accepted.

    /// Searches the `react` rules that no pending reaction holds back. It offers a `do` as [`Self::find_rule`] does.
    #[inline(always)]
    fn find_reaction(
        &self,
        _pending: &Self::Pending,
        _visitor: impl Visitor<InstanceOf<Self>>,
    ) -> Option<InstanceOf<Self>> {
        None
    }

    #[inline(always)]
    fn find_revision(
        &self,
        _plan: &Self::Plan,
        _accept: impl FnMut(InstanceOf<Self>) -> bool,
    ) -> Option<InstanceOf<Self>> {
        None
    }

    #[inline(always)]
    fn find_recovery(
        &self,
        _plan: &Self::Plan,
        _accept: impl FnMut(InstanceOf<Self>) -> bool,
    ) -> Option<InstanceOf<Self>> {
        None
    }

    /// A [`BodyKind::Adopting`] or [`BodyKind::Rehearsed`] rule is offered before its rehearsal. The search may leave
    /// out `after` and the instances before it.
    #[inline(always)]
    fn find_rule(
        &self,
        _goals: &Goals<Self>,
        _after: Unpacked<Self::Values>,
        _visitor: impl Visitor<Unpacked<Self::Values>>,
    ) -> Option<Unpacked<Self::Values>> {
        None
    }

    /// The same where no goal is adopted, so that `G` reads constant tables alone.
    #[inline(always)]
    fn find_unadopted_rule(
        &self,
        _goals: &Goals<Self>,
        _after: Unpacked<Self::Values>,
        _visitor: impl Visitor<Unpacked<Self::Values>>,
    ) -> Option<Unpacked<Self::Values>> {
        None
    }

    fn body_kind(rule: u16) -> BodyKind;

    /// Whether its condition has a `new`.
    #[inline(always)]
    fn has_triggers(_rule: u16) -> bool {
        false
    }

    /// The rule has fired for the atoms after its `new`s.
    #[inline(always)]
    fn note(&mut self, _instance: Unpacked<Self::Values>) {}

    /// The guard of a method's `do`. That of a `rule` is part of its search.
    #[inline(always)]
    fn can_run(&self, _instance: InstanceOf<Self>) -> bool {
        true
    }

    /// Carries out the body, if it is a `do`. That is enabled.
    #[inline(always)]
    fn carry_out(
        _mind: &mut Mind<Self>,
        _instance: Unpacked<Self::Values>,
        _host: &mut (impl Host<Self::Action> + ?Sized),
    ) -> Progress<Self::Witness> {
        Progress::NotBegun
    }

    /// The witness of the first step of a body.
    #[cold]
    #[inline(always)]
    fn first_witness(&self, instance: InstanceOf<Self>) -> Self::Witness {
        let mut steps = Self::Plan::BLANK;
        let first = Self::expand(instance, &mut steps).then(|| steps.get(0)).flatten();
        first.and_then(|step| self.precondition(step)).unwrap_or(Blank::BLANK)
    }

    /// Replaces the rule's head, if it has one, by its body. False, with nothing changed, if that does not fit.
    fn expand(instance: InstanceOf<Self>, plan: &mut Self::Plan) -> bool;

    #[inline(always)]
    fn try_expand(instance: InstanceOf<Self>, plan: &mut Self::Plan) -> Result<InstanceOf<Self>, Stop> {
        if Self::expand(instance, plan) { Ok(instance) } else { Err(Stop::PlanFull) }
    }

    /// Expands the first `revise` instance. Generated code may do that where it finds one, with the values at hand.
    #[inline(always)]
    fn revise_first(&self, plan: &mut Self::Plan) -> Option<Result<InstanceOf<Self>, Stop>> {
        self.find_revision(plan, |_| true).map(|revision| Self::try_expand(revision, plan))
    }

    /// Carries out the plan's first step, if it is an action whose guard holds. The plan stays as it is.
    #[inline(always)]
    fn perform_first(
        _mind: &mut Mind<Self>,
        _plan: &Self::Plan,
        _host: &mut (impl Host<Self::Action> + ?Sized),
    ) -> Progress<Self::Witness> {
        Progress::NotBegun
    }

    fn step_kind(step: Self::Step) -> StepKind;
    fn action(step: Self::Step) -> Option<Self::Action>;
    /// An abstract plan's number in the schema, and its arguments.
    fn abstract_plan(step: Self::Step) -> Option<Parts<Self::PlanArguments>>;

    /// The first values that make an action's precondition true. An update has no precondition.
    fn precondition(&self, step: Self::Step) -> Option<Self::Witness>;
    /// Whether the effects respect types and `one` places, and do not contradict each other.
    fn effects_fit(&self, step: Self::Step, witness: Self::Witness) -> bool;

    /// Whether effects that fit keep the laws, unless that [`Self::needs_inference`].
    #[inline(always)]
    fn keeps_laws(&self, _step: Self::Step, _witness: Self::Witness) -> bool {
        true
    }

    #[inline(always)]
    fn needs_inference(_step: Self::Step) -> bool {
        false
    }

    /// The most that [`Self::write_effects`] can change.
    fn dirties(step: Self::Step) -> DirtyBits;
    fn write_effects(&mut self, step: Self::Step, witness: Self::Witness);
    /// Executes the `if`, `while` or `wait` that is first in the plan.
    fn unfold(&self, step: Self::Step, plan: &mut Self::Plan) -> Unfolded;

    /// The first values that make an event's precondition true.
    fn event_precondition(&self, event: Self::Event) -> Option<Self::Witness>;
    fn take_event(mind: &mut Mind<Self>, event: Self::Event) -> Result<(), Refused>;

    /// The changes that can make one of a goal's literals believed.
    #[inline(always)]
    fn fulfilled_by(_goal: &impl Literals) -> DirtyBits {
        DirtyBits::MAX
    }

    /// Whether all of a goal's literals are believed, if a few whole words can tell.
    #[inline(always)]
    fn believes_words(&self, _goal: &impl Literals) -> Option<bool> {
        None
    }

    /// Drops the `goal` items that are now believed.
    #[inline(always)]
    fn drop_believed_items(&self, _goals: &mut Goals<Self>, _dirty: DirtyBits) {}

    /// Makes an empty `goal` that of an `adopt` step. False if it is inconsistent.
    #[inline(always)]
    fn goal_to_adopt(_step: Self::Step, _goal: &mut StepGoal<Self>) -> bool {
        false
    }

    /// The number of the typed goal of an `activate` step. `None` if an argument is outside its type.
    #[inline(always)]
    fn goal_to_activate(_step: Self::Step) -> Option<usize> {
        None
    }

    /// Executes a `drop` step.
    #[inline(always)]
    fn drop_goals(&self, _step: Self::Step, _goals: &mut Goals<Self>) {}

    #[inline(always)]
    fn believes_class(&self, _class: usize) -> bool {
        false
    }

    #[inline(always)]
    fn goal_kind(_goal: usize) -> GoalKind {
        GoalKind::Achieve
    }

    /// Whether a typed goal's φ is believed.
    #[inline(always)]
    fn believes_goal(&self, _goal: usize) -> bool {
        false
    }

    /// Whether a typed goal's `unless` or `when` is believed.
    #[inline(always)]
    fn believes_trigger(&self, _goal: usize) -> bool {
        false
    }

    /// Whether a method's κ is believed.
    #[inline(always)]
    fn believes_subgoal(&self, _method: InstanceOf<Self>) -> bool {
        false
    }

    /// Searches the values of a method's other variables that make it applicable.
    #[inline(always)]
    fn find_method(
        &self,
        _method: InstanceOf<Self>,
        _accept: impl FnMut(InstanceOf<Self>) -> bool,
    ) -> Option<InstanceOf<Self>> {
        None
    }
}
