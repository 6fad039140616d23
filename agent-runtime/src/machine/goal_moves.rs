//! The moves of typed goals. Rule names are those of Dastani, van Riemsdijk and Meyer: "Goal types in agent
//! programming" (EP, P, A and M) and "A grounded specification language for agent programs" (R).
//!
//! The rules are generic over [`TypedGoal`], so rustc compiles them once for each family that `step` searches.

use super::agenda::{Entry, GoalKind, Methods, Serving, Tabled, Turn, TypedGoal};
use super::{Machine, Moved};
use crate::Host;
use crate::mind::Rehearsal;
use crate::program::{Instance, Program};
use crate::search::Unpacked;
use crate::storage::{Blank, Tuple};
use crate::transition::{Aside, GoalMove, RawTransition, Verb};

impl<P: Program> Machine<P> {
    /// How an `achieve` goal ends, if it is over (A4, R5).
    #[inline(always)]
    pub(super) fn ending<G: TypedGoal<P>>(&self, goal: G) -> Option<Turn<P, G>> {
        let verb = match goal.kind() {
            GoalKind::Achieve if goal.is_believed(self.beliefs()) => Verb::Achieved,
            GoalKind::Achieve if goal.is_triggered(self.beliefs()) => Verb::Abandoned,
            _ => return None,
        };
        Some(Turn::new(verb, goal))
    }

    /// As [`Self::find_turn`], in one copy for all goals.
    pub fn find_goal_move(&self, goal: usize, mut accept: impl FnMut(GoalMove<P>) -> bool) -> Option<GoalMove<P>> {
        self.find_turn(Tabled(goal), |turn| accept(turn.goal_move())).map(Turn::goal_move)
    }

    /// Offers the moves of an active goal in the order of the language's table, and returns the first accepted.
    #[inline(always)]
    pub(super) fn find_turn<G: TypedGoal<P>>(
        &self,
        goal: G,
        mut accept: impl FnMut(Turn<P, G>) -> bool,
    ) -> Option<Turn<P, G>> {
        let mut offer = |turn| accept(turn).then_some(turn);
        let has_entries = self.agenda.has_entries(goal);
        if has_entries && let found @ Some(_) = self.find_entry_move(goal, &mut offer) {
            return found;
        }
        if let found @ Some(_) = self.find_skip(goal, &mut offer) {
            return found;
        }
        if let found @ Some(_) = self.find_new_entry(goal, &mut offer) {
            return found;
        }
        if has_entries { None } else { offer(Turn::new(self.end_of_round(goal)?, goal)) }
    }

    /// `run` (EP1, R1), then `failed` (EP2, R2), then `finish` (P3, A3, M2, R4).
    #[inline(always)]
    fn find_entry_move<G: TypedGoal<P>>(
        &self,
        goal: G,
        offer: &mut impl FnMut(Turn<P, G>) -> Option<Turn<P, G>>,
    ) -> Option<Turn<P, G>> {
        let move_of = |entry| match self.agenda.entry(entry) {
            Entry::Waiting(method) if self.rehearse(method) == Rehearsal::NotEnabled => {
                Some(Turn::new(Verb::Failed, goal).of(entry, method))
            }
            Entry::Waiting(method) => Some(Turn::new(Verb::Run, goal).of(entry, method)),
            Entry::Finished => Some(Turn::new(Verb::Finish, goal).of(entry, Instance::BLANK)),
            Entry::Absent | Entry::Owner => None,
        };
        if G::IS_SPECIALISED {
            // Only `apply` gives a goal a second entry, and one alone needs no ordering.
            let mut present = goal.entries().filter(|&entry| !matches!(self.agenda.entry(entry), Entry::Absent));
            if let (Some(only), None) = (present.next(), present.next()) {
                return move_of(only).and_then(offer);
            }
        }
        [Verb::Run, Verb::Failed, Verb::Finish]
            .into_iter()
            .find_map(|verb| goal.entries().filter_map(move_of).filter(|it| it.verb == verb).find_map(&mut *offer))
    }

    #[inline(always)]
    fn is_applicable<G: TypedGoal<P>>(&self, method: Serving<P>) -> bool {
        G::find_instance(self.beliefs(), method, |_| true).is_some()
    }

    /// P2, A2.
    #[inline(always)]
    fn find_skip<G: TypedGoal<P>>(
        &self,
        goal: G,
        offer: &mut impl FnMut(Turn<P, G>) -> Option<Turn<P, G>>,
    ) -> Option<Turn<P, G>> {
        if P::METHODS == Methods::Any || matches!(goal.kind(), GoalKind::Maintain { .. }) {
            return None;
        }
        goal.find_method(
            #[inline(always)]
            |method| {
                let is_needless = !self.agenda.has_tried(method) && G::believes_subgoal(self.beliefs(), method);
                let skip = Turn::new(Verb::Skip, goal).by(method, method.identity);
                if is_needless { offer(skip) } else { None }
            },
        )
    }

    /// P1, A1, M1, R3, R6.
    #[inline(always)]
    fn find_new_entry<G: TypedGoal<P>>(
        &self,
        goal: G,
        offer: &mut impl FnMut(Turn<P, G>) -> Option<Turn<P, G>>,
    ) -> Option<Turn<P, G>> {
        let maintains = matches!(goal.kind(), GoalKind::Maintain { .. });
        if goal.is_triggered(self.beliefs()) != maintains {
            return None;
        }
        goal.find_method(
            #[inline(always)]
            |method| {
                if self.agenda.has_tried(method) {
                    return None;
                }
                let is_wanted = matches!(self.agenda.entry(method.entry), Entry::Absent)
                    && (maintains || !G::believes_subgoal(self.beliefs(), method));
                let (mut is_applicable, mut found) = (false, None);
                G::find_instance(self.beliefs(), method, |instance| {
                    is_applicable = true;
                    let choice = Turn::new(Verb::Method, goal).by(method, instance);
                    found = if is_wanted { offer(choice) } else { None };
                    found.is_some() || !is_wanted
                });
                (found.is_some() || (is_applicable && P::METHODS != Methods::Any)).then_some(found)
            },
        )?
    }

    /// Whether no untried method is applicable.
    #[inline(always)]
    fn is_exhausted<G: TypedGoal<P>>(&self, goal: G) -> bool {
        !goal.any_method(
            #[inline(always)]
            |method| !self.agenda.has_tried(method) && self.is_applicable::<G>(method),
        )
    }

    /// Whether a tried method is applicable, with its κ not believed.
    #[inline(always)]
    fn can_try_again<G: TypedGoal<P>>(&self, goal: G) -> bool {
        goal.any_method(
            #[inline(always)]
            |method| {
                self.agenda.has_tried(method)
                    && self.is_applicable::<G>(method)
                    && !G::believes_subgoal(self.beliefs(), method)
            },
        )
    }

    /// `performed` (P4) or `reset` (P5, A5, M3), for a goal without entries.
    #[inline(always)]
    fn end_of_round(&self, goal: impl TypedGoal<P>) -> Option<Verb> {
        let all_tried = !goal.any_method(|method| !self.agenda.has_tried(method));
        let rotates = P::METHODS == Methods::Rotate;
        let resets = match goal.kind() {
            GoalKind::Perform { redo: false } => return all_tried.then_some(Verb::Performed),
            _ if !self.agenda.some_tried(goal) => false,
            GoalKind::Perform { redo: true } => all_tried,
            GoalKind::Achieve if self.ending(goal).is_some() => false,
            GoalKind::Achieve if rotates => self.is_exhausted(goal) && self.can_try_again(goal),
            GoalKind::Achieve => all_tried,
            GoalKind::Maintain { retry } => {
                (retry || !goal.is_triggered(self.beliefs())) && (all_tried || (rotates && self.is_exhausted(goal)))
            }
        };
        resets.then_some(Verb::Reset)
    }

    #[inline(always)]
    pub(super) fn run_method(&mut self, run: GoalMove<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        let progress = self.begin(Unpacked::of(run.method), host)?;
        let entry = run.place.item(0) as usize;
        self.agenda.set_entry(entry, Entry::Owner);
        self.agenda.owner = Self::index(entry + 1);
        let failure = self.suspend(run.method, progress);
        self.plan_changed();
        Ok(failure.unwrap_or(RawTransition::Goal(GoalMove { reached: Aside(progress.reached()), ..run })))
    }
}
