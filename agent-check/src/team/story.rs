//! From a path to what happened on it, by running the team along it.

use super::CheckableTeam;
use super::call::{Act, TeamCall, each_member, stop};
use super::cursor::{Cause, TeamCursor};
use super::space::TeamSpace;
use crate::call::{Call, Callee};
use crate::counterexample::{Counterexample, Facts};
use crate::space::Path;
use dribble_agent_runtime::Stop;
use dribble_agent_runtime::private::Crew;

struct Teller<'a, C: CheckableTeam> {
    cursor: TeamCursor<'a>,
    now: Crew<C>,
    /// For each member, the valuation of the inputs that the search does not store, and that the team here does.
    unstored: Vec<usize>,
    /// Those that have passed since the last move told, and have changed nothing so far.
    untold_ticks: u32,
    story: Counterexample,
}

pub(super) fn tell<C: CheckableTeam>(space: &TeamSpace, path: &Path) -> Counterexample {
    let (now, cursor) = (C::crew(), TeamCursor::new(space));
    let story = Counterexample::starting_with(facts(&now));
    let mut teller = Teller { cursor, now, unstored: vec![0; C::COUNT], untold_ticks: 0, story };
    let mut at_loop_start = Vec::new();
    for (at, &place) in path.moves.iter().enumerate() {
        if path.loop_start == Some(at) {
            teller.tell_ticks();
            teller.story.start_loop();
            at_loop_start = teller.unstored.clone();
        }
        teller.follow(place);
    }
    teller.tell_ticks();
    at_loop_start.into_iter().enumerate().for_each(|(member, inputs)| teller.sense(member, inputs));
    if teller.cursor.deadline().is_none() && stop(&teller.now).is_some_and(|stop| stop != Stop::Done) {
        let lines = each_member::<C>().filter_map(|(part, at)| part.standing(&teller.now, at));
        teller.story.end_in_deadlock(lines.collect());
    }
    teller.story
}

impl<C: CheckableTeam> Teller<'_, C> {
    fn follow(&mut self, place: usize) {
        let (space, ids, deadline) = (self.cursor.space, self.cursor.ids.clone(), self.cursor.deadline());
        let cause = self.cursor.follow(place).cause;
        if let Cause::Ticks(ticks) = cause {
            self.untold_ticks += ticks;
        }
        if !matches!(cause, Cause::Ticks(ticks) if Some(ticks) < deadline) {
            self.tell_ticks();
        }
        match cause {
            Cause::Ticks(_) => {}
            Cause::Rest => self.make(TeamCall::Rest),
            Cause::Take(member) => self.make(TeamCall::Of { member, act: Act::Take }),
            Cause::Lose(member) => self.make(TeamCall::Of { member, act: Act::Lose }),
            Cause::Own { member, place } => {
                let moves = space.actor(member).moves(&space.members[member].state(ids[member]));
                let found = moves.expect("the search came this way").swap_remove(place);
                found.inputs.into_iter().for_each(|inputs| self.sense(member, inputs));
                self.make(TeamCall::Of { member, act: found.act });
            }
        }
    }

    fn sense(&mut self, member: usize, inputs: usize) {
        let before = std::mem::replace(&mut self.unstored[member], inputs);
        if before != inputs {
            self.make(TeamCall::Of {
                member,
                act: Act::World(self.cursor.space.actor(member).sensing(before, inputs)),
            });
        }
    }

    fn tell_ticks(&mut self) {
        if let ticks @ 1.. = std::mem::take(&mut self.untold_ticks) {
            self.make(TeamCall::Advance(ticks));
        }
    }

    fn make(&mut self, call: TeamCall) {
        let call = Call(Callee::Team(call));
        let told = call.make_in_team(&mut self.now);
        self.story.push(call, told, facts(&self.now));
    }
}

fn facts<C: CheckableTeam>(crew: &Crew<C>) -> Facts {
    let mut facts = Facts::default();
    each_member::<C>().for_each(|(part, position)| part.add_facts(crew, position, &mut facts));
    facts
}
