//! Making the moves of typed goals.

use super::{Entry, Families, GoalKind, Methods, Scanned, Serving, Tabled, TypedGoal};
use crate::machine::{Machine, Moved};
use crate::program::{GOALS_CHANGED, Instance, InstanceOf, Program};
use crate::storage::{BitSet, Blank, Pending, Tuple};
use crate::transition::{Aside, GoalMove, RawTransition, Reached, Verb};
use crate::{Host, Stop};

/// A [`GoalMove`] between being found and being made. rustc packs a smaller struct into one integer, and then loses
/// track of its verb.
#[derive(Clone, Copy)]
pub struct Turn<P: Program, G = Tabled> {
    pub verb: Verb,
    pub goal: G,
    /// As in a `GoalMove`.
    pub place: usize,
    pub method: InstanceOf<P>,
    /// What the move writes to.
    entry: usize,
    tried_bit: usize,
}

impl<P: Program, G: TypedGoal<P>> Turn<P, G> {
    #[inline(always)]
    pub(crate) fn new(verb: Verb, goal: G) -> Self {
        Self { verb, goal, place: 0, method: Instance::BLANK, entry: 0, tried_bit: 0 }
    }

    /// For `run`, `failed` and `finish`.
    #[inline(always)]
    pub(crate) fn of(self, entry: usize, method: InstanceOf<P>) -> Self {
        Self { place: entry, entry, method, ..self }
    }

    /// For `skip` and `method`.
    #[inline(always)]
    pub(crate) fn by(self, Serving { index, tried_bit, entry, .. }: Serving<P>, method: InstanceOf<P>) -> Self {
        Self { place: index, entry, tried_bit, method, ..self }
    }

    #[inline(always)]
    pub(crate) fn goal_move(self) -> GoalMove<P> {
        let (goal, place) = (Machine::<P>::index(self.goal.number()), Machine::<P>::index(self.place));
        GoalMove { verb: self.verb, goal, place, method: self.method, reached: Aside(Reached::ALL) }
    }
}

impl<P: Program> Machine<P> {
    /// Searches the `achieve` goals that are over. They wait while a reaction is pending.
    #[inline(always)]
    pub(crate) fn find_ending(&self, mut accept: impl FnMut(GoalMove<P>) -> bool) -> Option<GoalMove<P>> {
        if self.pending.first().is_some() {
            return None;
        }
        Scanned::<0, 0>::endings(self).map(Turn::goal_move).find(|&ending| accept(ending))
    }

    /// Drops the first goal that [`Self::find_ending`] would offer.
    #[inline(always)]
    pub(crate) fn end_goal(&mut self, host: &mut (impl Host<P::Action> + ?Sized)) -> Option<Turn<P>> {
        if self.pending.first().is_some() { None } else { P::Families::end_first(self, host) }
    }

    /// Offers the first move of each active goal whose number is `from` or more, and returns the first accepted.
    #[inline(always)]
    pub(crate) fn find_goal_candidate(
        &self,
        from: usize,
        mut accept: impl FnMut(GoalMove<P>) -> bool,
    ) -> Option<GoalMove<P>> {
        P::Families::find_move(self, from, &mut accept)
    }

    pub(crate) fn move_goal(&mut self, goal_move: GoalMove<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        if P::Index::LEN == 0 {
            return Err(Stop::Blocked);
        }
        if goal_move.verb == Verb::Run {
            return self.run_method(goal_move, host);
        }
        let (goal, place) = (Tabled(goal_move.goal.item(0) as usize), goal_move.place.item(0) as usize);
        let turn = Turn::new(goal_move.verb, goal).of(place, goal_move.method);
        let method = matches!(turn.verb, Verb::Skip | Verb::Method).then(|| goal.method(place)).flatten();
        self.record(method.map_or(turn, |method| turn.by(method, turn.method)), host);
        Ok(RawTransition::Goal(goal_move))
    }

    /// Makes any move but `run`, which is the same code for all families and so is left to the caller.
    #[inline(always)]
    pub(super) fn record(
        &mut self,
        turn: Turn<P, impl TypedGoal<P>>,
        host: &mut (impl Host<P::Action> + ?Sized),
    ) -> Turn<P> {
        let (Turn { verb, goal, place, method, entry, tried_bit }, agenda) = (turn, &mut self.agenda);
        let remembers = P::METHODS != Methods::Any;
        match verb {
            Verb::Run => {}
            Verb::Failed | Verb::Finish => {
                if verb == Verb::Finish && remembers && matches!(goal.kind(), GoalKind::Maintain { .. }) {
                    goal.for_each_method(|method| {
                        if method.entry == entry {
                            agenda.tried.put(method.tried_bit, true);
                        }
                    });
                }
                agenda.set_entry(entry, Entry::Absent);
                agenda.mend_busy(goal);
            }
            Verb::Skip => {
                agenda.tried.put(tried_bit, true);
                agenda.mend_busy(goal);
            }
            Verb::Method => {
                agenda.tried.put(tried_bit, remembers);
                agenda.set_entry(entry, Entry::Waiting(method));
                agenda.set_busy(goal, true);
            }
            Verb::Reset => {
                agenda.forget_tried(goal);
                agenda.set_busy(goal, false);
            }
            Verb::Performed | Verb::Achieved | Verb::Abandoned => {
                self.cancel(self.running_step(), host);
                self.drop_goal(goal, host);
            }
        }
        Turn { verb, goal: Tabled(goal.number()), place, method, entry, tried_bit }
    }

    pub fn deactivate(&mut self, goal: usize, host: &mut (impl Host<P::Action> + ?Sized)) {
        self.in_lane(P::lane_of_goal(goal), |lane| lane.drop_goal(Tabled(goal), host));
    }

    /// Drops a goal with its entries, and the whole plan if it owns it.
    #[inline(always)]
    fn drop_goal(&mut self, goal: impl TypedGoal<P>, host: &mut (impl Host<P::Action> + ?Sized)) {
        if self.agenda.owner().is_some_and(|owner| goal.entry_range().contains(&owner)) {
            self.cancel(self.running_step(), host);
            self.agenda.owner = P::Index::BLANK;
            self.drop_plan();
        }
        goal.entries().for_each(|entry| self.agenda.set_entry(entry, Entry::Absent));
        self.agenda.forget_tried(goal);
        self.agenda.set_busy(goal, false);
        self.mind.goals.active.put(goal.number(), false);
        self.mind.beliefs.stir(GOALS_CHANGED);
    }
}
