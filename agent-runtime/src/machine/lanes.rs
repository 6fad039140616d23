//! Lanes. The machine's own plan is the main lane's; another lane takes its place for as long as it is *in focus*.
//! So the transition rules speak of one lane, and a program without lanes has no code for them.

mod many;
mod round;

pub use many::{Attention, Laned, ManyLanes, Starts};
pub use round::{Rest, Rests, Round};

use super::select::Selector;
use super::{Machine, Stepped};
use crate::Host;
use crate::program::Program;
use crate::storage::{Blank, Plan, State, Tuple, shared};
use crate::transition::{LaneTransition, RawTransition};

/// What a lane has for itself.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Track<P: Program> {
    pub plan: P::Plan,
    pub pending: P::Pending,
    pub running: Option<P::Witness>,
    pub owner: P::Index,
    pub position: <P::Selector as Selector<P>>::Position,
}

impl<P: Program> Blank for Track<P> {
    const BLANK: Self =
        Self { plan: Blank::BLANK, pending: Blank::BLANK, running: None, owner: Blank::BLANK, position: Blank::BLANK };
}

/// The lanes beside the main one. The defaults are those of `()`, which has none.
pub trait Lanes<P: Program>: State {
    /// With the main lane.
    const COUNT: usize = 1;
    const INITIAL: Self;
    /// Every lane is tried at every step, so nothing needs to stir one.
    const POLLS: bool = false;

    #[inline(always)]
    fn step(machine: &mut Machine<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Stepped<P> {
        machine.step_in_lane(host).map(LaneTransition::from)
    }

    /// Gives `lane` the focus, which the main lane has.
    #[inline(always)]
    fn enter(_machine: &mut Machine<P>, _lane: usize) {}

    /// Gives the focus back.
    #[inline(always)]
    fn leave(_machine: &mut Machine<P>, _lane: usize) {}

    /// That of a lane other than the main one, while that has the focus.
    #[inline(always)]
    fn track(&self, _lane: usize) -> Option<&Track<P>> {
        None
    }

    /// The lane that is running the action, as things stood before any got the focus.
    #[inline(always)]
    fn runner(&self, _action: P::Action) -> Option<usize> {
        None
    }

    #[inline(always)]
    fn is_any_running(&self) -> bool {
        false
    }

    /// The lane that `step` tries first.
    #[inline(always)]
    fn turn(&self) -> usize {
        0
    }

    #[inline(always)]
    fn set_turn(&mut self, _lane: usize) {}
}

impl<P: Program> Lanes<P> for () {
    const INITIAL: Self = ();
}

impl<P: Program> Machine<P> {
    /// Whatever `change` does, the lane is tried at the next step.
    #[inline(always)]
    pub fn in_lane<T>(&mut self, lane: usize, change: impl FnOnce(&mut Self) -> T) -> T {
        P::Lanes::enter(self, lane);
        let out = change(self);
        P::Lanes::leave(self, lane);
        if const { P::HAS_LANES } {
            self.mind.beliefs.put_stirred(lane, true);
            self.alert(lane);
        }
        out
    }

    /// Shows each lane in focus, in a copy if there are several, until `visit` returns true.
    #[inline(always)]
    pub fn any_lane(&self, mut visit: impl FnMut(&Self) -> bool) -> bool {
        if const { !P::HAS_LANES } {
            return visit(self);
        }
        let mut copy = self.clone();
        (0..P::Lanes::COUNT).any(|lane| copy.in_lane(lane, |focused| visit(focused)))
    }

    pub fn plan_of(&self, lane: usize) -> &P::Plan {
        self.lanes.track(lane).map_or(&self.plan, |track| &track.plan)
    }

    /// As a transition of the lane in focus.
    #[inline(always)]
    pub fn here(&self, made: RawTransition<P>) -> LaneTransition<P> {
        let mut lane = P::Lane::BLANK;
        lane.set_item(0, self.beliefs().lane() as u64);
        LaneTransition { lane, made }
    }

    /// Whether the step is an action that another lane is running.
    #[inline(always)]
    pub fn is_contested(&self, step: P::Step) -> bool {
        (const { P::HAS_LANES }) && shared(self, step, Self::runs_elsewhere)
    }

    #[inline(always)]
    fn runs_elsewhere(&self, step: P::Step) -> bool {
        let runner = || P::action(step).and_then(|action| self.lanes.runner(action));
        self.lanes.is_any_running() && runner().is_some_and(|lane| lane != self.beliefs().lane())
    }

    /// Whether the host is busy with the action, for any lane.
    #[inline]
    pub fn is_running(&self, action: P::Action) -> bool {
        self.running_step().and_then(P::action) == Some(action) || self.lanes.runner(action).is_some()
    }

    /// The lanes whose plans start with an action that is running.
    pub fn running_lanes(&self) -> impl Iterator<Item = usize> {
        let running = |lane| self.lanes.track(lane).map_or(self.running, |track| track.running);
        (0..P::Lanes::COUNT).filter(move |&lane| running(lane).is_some() && !self.plan_of(lane).is_empty())
    }
}
