//! One step of an agent: the transition rules of Dribble, in the order that the language gives them.

pub mod agenda;
pub(crate) mod believed;
pub mod blocks;
mod bodies;
mod choices;
mod execute;
mod goal_moves;
pub(crate) mod inspect;
pub mod lanes;
pub mod select;
pub mod table;
mod time;

use crate::goals::{GoalSlots, Goals};
use crate::mind::Mind;
use crate::program::{BodyKind, InstanceOf, Program};
use crate::search::{Admitted, Unpacked};
use crate::storage::{Blank, Pending, Plan, Timers, clone_in_place, out_of_line, shared};
use crate::trace::traced;
use crate::transition::{Aside, LaneTransition, RawTransition};
use crate::{Host, Run, Stop};
use agenda::Agenda;
use lanes::Lanes;
use select::Selector;

#[derive(PartialEq, Eq, Hash)]
pub struct Machine<P: Program> {
    pub mind: Mind<P>,
    pub plan: P::Plan,
    pub pending: P::Pending,
    /// The host is busy with the plan's first step, whose precondition held with these values.
    pub running: Option<P::Witness>,
    pub agenda: Agenda<P>,
    pub selector: P::Selector,
    /// The counts of `sleep` and `within`, for all lanes.
    pub timers: P::Timers,
    pub lanes: P::Lanes,
    /// Whether a block caught the latest failure.
    pub caught: Aside<P::Caught>,
}

clone_in_place!([P: Program] Machine<P>, mind, plan, pending, running, agenda, selector, timers, lanes, caught);

/// By the lane in focus.
pub type Moved<P> = Result<RawTransition<P>, Stop>;
pub type Stepped<P> = Result<LaneTransition<P>, Stop>;

impl<P: Program> Machine<P> {
    pub const fn new(selector: P::Selector) -> Self {
        Self {
            mind: Mind::INITIAL,
            plan: P::INITIAL_PLAN,
            pending: P::Pending::BLANK,
            running: None,
            agenda: Agenda::BLANK,
            selector,
            timers: P::Timers::BLANK,
            lanes: <P::Lanes as Lanes<P>>::INITIAL,
            caught: Aside(P::Caught::BLANK),
        }
    }

    /// Makes a new agent the member at this position.
    #[inline]
    pub fn take_position(&mut self, position: usize) {
        self.mind.beliefs.put_position(position);
        P::start_at(self, position);
    }

    #[inline(always)]
    pub fn step(&mut self, host: &mut (impl Host<P::Action> + ?Sized)) -> Stepped<P> {
        P::Lanes::step(self, host)
    }

    #[inline(always)]
    pub fn step_in_lane(&mut self, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        if const { P::STEP_TABLE.is_some() }
            && let Some(table) = P::STEP_TABLE
        {
            return self.step_with(table, host);
        }
        self.step_by_rules(host)
    }

    #[inline(always)]
    fn step_by_rules(&mut self, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        if let Some(reaction) = self.find_reaction(|_| true) {
            return self.react(reaction, host);
        }
        if let Some(ending) = self.end_goal(host) {
            return Ok(RawTransition::Goal(ending.goal_move()));
        }
        if const { P::HAS_GUARDS }
            && let Some(failure) = self.enforce_guards(host)
        {
            return failure;
        }
        let interrupted = self.running_step();
        if let Some(revision) = self.mind.beliefs.revise_first(&mut self.plan) {
            return Ok(self.revised(revision?, interrupted, host));
        }
        if const { !P::MAKES_PLANS } {
            if !self.plan.is_empty() {
                return out_of_line(self, move |machine| machine.execute(machine.top().ok_or(Stop::Blocked)?, host));
            }
        } else if let Some(top) = self.top() {
            return self.execute(top, host);
        }
        P::Selector::step(self, host)
    }

    #[inline]
    pub fn run(&mut self, host: &mut (impl Host<P::Action> + ?Sized), max_steps: u64) -> Run {
        let mut failures = 0;
        for steps in 0..max_steps {
            match traced(self.step(host)) {
                Ok(made) => failures += u64::from(self.is_uncaught(*made)),
                Err(stop) => return Run { steps, stop, failures },
            }
        }
        Run { steps: max_steps, stop: Stop::Limit, failures }
    }

    #[inline(always)]
    pub fn beliefs(&self) -> &P {
        &self.mind.beliefs
    }

    #[inline(always)]
    pub fn goals(&self) -> &Goals<P> {
        &self.mind.goals
    }

    /// Whether each index, and all that follows from the beliefs, is as a fresh computation gives it.
    pub fn is_fresh(&self) -> bool {
        let mut fresh = self.mind.beliefs;
        let indexes = self.pending.is_fresh() && self.agenda.is_fresh() && self.goals().adopted.is_fresh();
        fresh.refresh() && fresh == self.mind.beliefs && indexes
    }

    /// Why an agent with no plan and no candidate stands still.
    #[inline]
    pub fn rest(&self) -> Stop {
        if self.goals().has_plain_goal() || self.has_unfinished_typed_goal() { Stop::Idle } else { Stop::Done }
    }

    /// Searches the `react` rules that no pending reaction holds back.
    #[inline(always)]
    fn find_reaction(&self, accept: impl FnMut(InstanceOf<P>) -> bool) -> Option<InstanceOf<P>> {
        if const { !P::REACTS_AT_ONCE } {
            return self.beliefs().find_reaction(&self.pending, accept);
        }
        self.beliefs().find_reaction(&self.pending, Admitted(|it| self.goes_through(it), accept))
    }

    #[inline(always)]
    fn react(&mut self, reaction: InstanceOf<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        if const { P::REACTS_AT_ONCE } && P::body_kind(reaction.rule) != BodyKind::Plan {
            return self.begin(Unpacked::of(reaction), host).map(|_| RawTransition::React(reaction));
        }
        let (before, interrupted) = (self.plan.len(), self.running_step());
        Self::expand(reaction, &mut self.plan)?;
        self.mind.beliefs.note(Unpacked::of(reaction));
        self.cancel(interrupted, host);
        self.pending.begin(reaction.rule.into(), before);
        Ok(RawTransition::React(reaction))
    }

    /// Dribble's application of a practical reasoning rule.
    #[inline(always)]
    fn revise(&mut self, revision: InstanceOf<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        let interrupted = self.running_step();
        Self::expand(revision, &mut self.plan)?;
        Ok(self.revised(revision, interrupted, host))
    }

    #[inline(always)]
    fn revised(
        &mut self,
        revision: InstanceOf<P>,
        interrupted: Option<P::Step>,
        host: &mut (impl Host<P::Action> + ?Sized),
    ) -> RawTransition<P> {
        self.cancel(interrupted, host);
        self.plan_changed();
        RawTransition::Revise(revision)
    }

    #[inline(always)]
    pub fn running_step(&self) -> Option<P::Step> {
        self.running.and_then(|_| self.plan.get(0))
    }

    /// Tells the host to give up what [`Self::running_step`] was before this transition.
    #[inline(always)]
    fn cancel(&mut self, interrupted: Option<P::Step>, host: &mut (impl Host<P::Action> + ?Sized)) {
        self.running = None;
        if let Some(action) = interrupted.and_then(P::action) {
            host.cancel(action);
        }
    }

    /// Ends the reactions, and finishes the entry, whose steps are all gone.
    #[inline(always)]
    fn plan_changed(&mut self) {
        Self::once(
            self,
            (),
            #[inline(always)]
            |machine, ()| {
                machine.pending.release(&machine.plan);
                if machine.plan.is_empty() {
                    machine.agenda.finish_owner();
                }
            },
        );
    }

    /// Runs `code` as [`shared`] in a program with time or lanes, whose step would have several copies of it.
    #[inline(always)]
    fn once<A, B, Out>(first: A, second: B, code: impl FnOnce(A, B) -> Out) -> Out {
        if const { Self::HAS_TIME || P::HAS_LANES } { shared(first, second, code) } else { code(first, second) }
    }

    #[inline(always)]
    fn expand(instance: InstanceOf<P>, plan: &mut P::Plan) -> Result<(), Stop> {
        if Self::once(instance, plan, P::expand) { Ok(()) } else { Err(Stop::PlanFull) }
    }

    #[inline]
    pub fn drop_plan(&mut self) {
        self.timers.stop(self.beliefs().lane() * P::Plan::CAPACITY, P::Plan::CAPACITY);
        self.plan.clear();
        self.pending = P::Pending::BLANK;
        self.agenda.remove_owner();
    }
}
