//! What the compiler generates for the runtime: everything that depends on the program's text.
//!
//! Both traits are implemented by the program's belief base. A method's default is for a program without the construct.

mod belief_base;
mod kinds;

pub use belief_base::*;
pub use kinds::*;

use crate::goals::{Draft, GoalItem, GoalSlots, Goals, Literals, StepGoal};
use crate::machine::Machine;
use crate::machine::agenda::{Chunked, Entry, Families, GoalKind, MethodTables, Methods};
use crate::machine::lanes::Lanes;
use crate::machine::select::Selector;
use crate::machine::table::{Effect, StepTable};
use crate::mind::Mind;
use crate::search::{Unpacked, Visitor};
use crate::storage::{BitSet, Blank, Pending, Plan, Timers, Tuple};
use crate::text::schema::{Parts, Schema, Symbol};
use crate::{Host, Refused, Stop};
use core::ops::Range;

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

    /// A count for each atom or `one` place that can lapse.
    type Lapses: Timers;
    /// A count for each step that the plans can hold.
    type Timers: Timers;
    /// One item if the program has a `try` or `retry`.
    type Caught: Tuple;
    type Lanes: Lanes<Self>;
    /// The number of a lane; empty without lanes.
    type Lane: Tuple;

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
    const HAS_FAIL_STEPS: bool = false;
    /// It has a `within` or `provided`.
    const HAS_GUARDS: bool = false;
    /// The changes that can break a `provided`.
    const WATCHED_BY_GUARDS: DirtyBits = 0;
    const HAS_LANES: bool = Self::Lane::LEN > 0;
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

    // Each of these searches offers the instances that apply, in order, and returns the first that is accepted.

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
    /// Executes the `if`, `while`, `wait` or block that is first in the plan.
    fn unfold(&self, step: Self::Step, plan: &mut Self::Plan) -> Unfolded;

    /// Whether the condition holds that the end of a `provided` remembers.
    #[inline(always)]
    fn is_provided(&self, _end: Self::Step) -> bool {
        true
    }

    /// If the step is an end that catches, replaces it and those before it, `len` in all.
    #[inline(always)]
    fn catch(_end: Self::Step, _len: usize, _plan: &mut Self::Plan) -> bool {
        false
    }

    #[inline(always)]
    fn lapses(&self) -> Option<&Self::Lapses> {
        None
    }

    #[inline(always)]
    fn lapses_mut(&mut self) -> Option<&mut Self::Lapses> {
        None
    }

    /// Whether some effect gives an atom of its predicate a count.
    #[inline(always)]
    fn can_lapse(_belief: Self::Belief) -> bool {
        false
    }

    /// The atom that a slot of the lapses counts for, if it is true.
    #[inline(always)]
    fn lapsing(&self, _slot: usize) -> Option<Self::Belief> {
        None
    }

    /// Which member of its `agent` item this is.
    #[inline(always)]
    fn position(&self) -> usize {
        0
    }

    #[inline(always)]
    fn put_position(&mut self, _position: usize) {}

    /// Replaces the first plans that name the parameter of the `agent` item.
    #[inline(always)]
    fn start_at(_machine: &mut Machine<Self>, _position: usize) {}

    /// The lane in focus.
    #[inline(always)]
    fn lane(&self) -> usize {
        0
    }

    /// Notes a change for the guards or lanes that watch it.
    #[inline(always)]
    fn stir(&mut self, _changes: DirtyBits) {}

    /// Whether the lane's guards are known to hold.
    #[inline(always)]
    fn is_calm(&self, _lane: usize) -> bool {
        false
    }

    #[inline(always)]
    fn put_calm(&mut self, _lane: usize, _is_calm: bool) {}

    /// Whether the lane has to be tried.
    #[inline(always)]
    fn is_stirred(&self, _lane: usize) -> bool {
        true
    }

    #[inline(always)]
    fn put_stirred(&mut self, _lane: usize, _is_stirred: bool) {}

    #[inline(always)]
    fn lane_of_goal(_goal: usize) -> usize {
        0
    }

    /// The next consecutive typed goals of the lane in focus whose numbers are `from` or more.
    #[inline(always)]
    fn goals_of_lane(&self, _from: usize) -> Option<Range<usize>> {
        None
    }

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
