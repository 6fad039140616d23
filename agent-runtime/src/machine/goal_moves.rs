//! The moves of typed goals. Rule names are those of Dastani, van Riemsdijk and Meyer: "Goal types in agent
//! programming" (EP, P, A and M) and "A grounded specification language for agent programs" (R).

use super::agenda::{Entry, GoalKind, Methods, Serving};
use super::{Machine, Moved};
use crate::mind::Rehearsal;
use crate::program::{Instance, Program};
use crate::storage::{BitSet, Blank, Pending, Tuple};
use crate::transition::{GoalMove, Move, Verb};
use crate::{Host, Stop};

impl<P: Program> Machine<P> {
    /// How an `achieve` goal ends, if it is over (A4, R5).
    #[inline(always)]
    fn ending(&self, goal: usize) -> Option<Verb> {
        match P::goal_kind(goal) {
            GoalKind::Achieve if self.beliefs().believes_goal(goal) => Some(Verb::Achieved),
            GoalKind::Achieve if self.beliefs().believes_trigger(goal) => Some(Verb::Abandoned),
            _ => None,
        }
    }

    /// Searches the `achieve` goals that are over. They wait while a reaction is pending.
    #[inline(always)]
    pub(super) fn find_ending(&self, mut accept: impl FnMut(GoalMove<P>) -> bool) -> Option<GoalMove<P>> {
        if self.pending.first().is_some() {
            return None;
        }
        let mut endings = self.active_numbers().filter_map(|goal| Some(GoalMove::new(self.ending(goal)?, goal)));
        endings.find(|&ending| accept(ending))
    }

    /// Offers the moves of an active goal in the order of the language's table, and returns the first accepted.
    pub fn find_goal_move(&self, goal: usize, mut accept: impl FnMut(GoalMove<P>) -> bool) -> Option<GoalMove<P>> {
        let mut offer = |goal_move| accept(goal_move).then_some(goal_move);
        let has_entries = Self::entries_of(goal).any(|entry| self.agenda.entry(entry) != Entry::Absent);
        if has_entries && let found @ Some(_) = self.find_entry_move(goal, &mut offer) {
            return found;
        }
        if let found @ Some(_) = self.find_skip(goal, &mut offer).or_else(|| self.find_new_entry(goal, &mut offer)) {
            return found;
        }
        self.end_of_round(goal).filter(|_| !has_entries).and_then(|verb| offer(GoalMove::new(verb, goal)))
    }

    /// `run` (EP1, R1), then `failed` (EP2, R2), then `finish` (P3, A3, M2, R4).
    fn find_entry_move(
        &self,
        goal: usize,
        offer: &mut impl FnMut(GoalMove<P>) -> Option<GoalMove<P>>,
    ) -> Option<GoalMove<P>> {
        let move_of = |entry| match self.agenda.entry(entry) {
            Entry::Waiting(method) if self.rehearse(method) == Rehearsal::NotEnabled => {
                Some(GoalMove::new(Verb::Failed, goal).of(entry, method))
            }
            Entry::Waiting(method) => Some(GoalMove::new(Verb::Run, goal).of(entry, method)),
            Entry::Finished => Some(GoalMove::new(Verb::Finish, goal).of(entry, Instance::BLANK)),
            Entry::Absent | Entry::Owner => None,
        };
        [Verb::Run, Verb::Failed, Verb::Finish].into_iter().find_map(|verb| {
            Self::entries_of(goal).filter_map(move_of).filter(|it| it.verb == verb).find_map(&mut *offer)
        })
    }

    #[inline(always)]
    fn untried(&self, goal: usize) -> impl Iterator<Item = Serving<P>> {
        Self::methods_of(goal).filter(|method| !self.agenda.tried.get(method.index))
    }

    #[inline(always)]
    fn is_applicable(&self, method: &Serving<P>) -> bool {
        self.beliefs().find_method(method.identity, |_| true).is_some()
    }

    /// P2, A2.
    fn find_skip(
        &self,
        goal: usize,
        offer: &mut impl FnMut(GoalMove<P>) -> Option<GoalMove<P>>,
    ) -> Option<GoalMove<P>> {
        if P::METHODS == Methods::Any || matches!(P::goal_kind(goal), GoalKind::Maintain { .. }) {
            return None;
        }
        let mut needless = self.untried(goal).filter(|method| self.beliefs().believes_subgoal(method.identity));
        needless.find_map(|method| offer(GoalMove::new(Verb::Skip, goal).of(method.index, method.identity)))
    }

    /// P1, A1, M1, R3, R6.
    fn find_new_entry(
        &self,
        goal: usize,
        offer: &mut impl FnMut(GoalMove<P>) -> Option<GoalMove<P>>,
    ) -> Option<GoalMove<P>> {
        let maintains = matches!(P::goal_kind(goal), GoalKind::Maintain { .. });
        if self.beliefs().believes_trigger(goal) != maintains {
            return None;
        }
        for method in self.untried(goal) {
            let is_wanted = self.agenda.entry(method.entry) == Entry::Absent
                && (maintains || !self.beliefs().believes_subgoal(method.identity));
            let (mut is_applicable, mut found) = (false, None);
            self.beliefs().find_method(method.identity, |instance| {
                is_applicable = true;
                found =
                    is_wanted.then(|| offer(GoalMove::new(Verb::Method, goal).of(method.index, instance))).flatten();
                found.is_some() || !is_wanted
            });
            if found.is_some() || (is_applicable && P::METHODS != Methods::Any) {
                return found;
            }
        }
        None
    }

    /// `performed` (P4) or `reset` (P5, A5, M3), for a goal without entries.
    fn end_of_round(&self, goal: usize) -> Option<Verb> {
        let all_tried = self.untried(goal).next().is_none();
        let mut tried = Self::methods_of(goal).filter(|method| self.agenda.tried.get(method.index)).peekable();
        let some_tried = tried.peek().is_some();
        let is_exhausted = || !self.untried(goal).any(|method| self.is_applicable(&method));
        let rotates = P::METHODS == Methods::Rotate;
        let resets = match P::goal_kind(goal) {
            GoalKind::Perform { redo: false } => return all_tried.then_some(Verb::Performed),
            _ if !some_tried => false,
            GoalKind::Perform { redo: true } => all_tried,
            GoalKind::Achieve if self.ending(goal).is_some() => false,
            GoalKind::Achieve if rotates => {
                is_exhausted()
                    && tried
                        .any(|method| self.is_applicable(&method) && !self.beliefs().believes_subgoal(method.identity))
            }
            GoalKind::Achieve => all_tried,
            GoalKind::Maintain { retry } => {
                (retry || !self.beliefs().believes_trigger(goal)) && (all_tried || (rotates && is_exhausted()))
            }
        };
        resets.then_some(Verb::Reset)
    }

    pub(super) fn move_goal(&mut self, goal_move: GoalMove<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        if P::Index::LEN == 0 {
            return Err(Stop::Blocked);
        }
        let (goal, place) = (goal_move.goal.item(0) as usize, goal_move.place.item(0) as usize);
        let remembers = P::METHODS != Methods::Any;
        match goal_move.verb {
            Verb::Run => return self.run_method(goal_move, host),
            Verb::Failed => self.agenda.set_entry(place, Entry::Absent),
            Verb::Finish => {
                self.agenda.set_entry(place, Entry::Absent);
                if remembers && matches!(P::goal_kind(goal), GoalKind::Maintain { .. }) {
                    Self::methods_of(goal)
                        .filter(|it| it.entry == place)
                        .for_each(|it| self.agenda.tried.put(it.index, true));
                }
            }
            Verb::Skip => self.agenda.tried.put(place, true),
            Verb::Method => {
                let entry = P::METHOD_TABLES.entry_of_method.get(place).map_or(usize::MAX, |&entry| entry as usize);
                self.agenda.set_entry(entry, Entry::Waiting(goal_move.method));
                self.agenda.tried.put(place, remembers);
            }
            Verb::Reset => self.forget_tried(goal),
            Verb::Performed | Verb::Achieved | Verb::Abandoned => {
                self.cancel(self.running_step(), host);
                self.deactivate(goal, host);
            }
        }
        Ok(Move::Goal(goal_move))
    }

    fn run_method(&mut self, run: GoalMove<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        let progress = self.begin(run.method, host)?;
        let entry = run.place.item(0) as usize;
        self.agenda.set_entry(entry, Entry::Owner);
        self.agenda.owner = Self::index(entry + 1);
        let failure = self.suspend(run.method, progress);
        self.plan_changed();
        Ok(failure.unwrap_or(Move::Goal(run)))
    }
}
