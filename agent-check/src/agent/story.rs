//! From a path to what happened on it, by running the agent along it.

use super::paths::{Arrival, Cause, Paths, Turn};
use super::ticks::forget_starts;
use super::world::Valuation;
use super::{AgentCall, Checkable};
use crate::call::{Call, Callee};
use crate::counterexample::{Counterexample, Facts, LanePlan};
use crate::space::Path;
use dribble_agent_runtime::private::{Lanes, Machine, believed_literals};

struct Teller<'a, P: Checkable> {
    paths: &'a Paths<P>,
    now: Machine<P>,
    /// That of the inputs that the search does not store, and that the agent here does.
    unstored: Valuation,
    is_adrift: bool,
    /// Those that have passed since the last move told, and have changed nothing so far.
    untold_ticks: u32,
    story: Counterexample,
}

pub(crate) fn tell<P: Checkable>(paths: &Paths<P>, path: &Path) -> Counterexample {
    let now = Paths::<P>::initial(0);
    let (story, unstored) = (Counterexample::starting_with(facts(&now)), paths.unstored.first());
    let mut teller = Teller { paths, now, unstored, is_adrift: false, untold_ticks: 0, story };
    let mut at_loop_start = None;
    if !P::SCHEMA.member.is_empty() {
        teller.make(AgentCall::Become(paths.position));
    }
    for (at, &place) in path.moves.iter().enumerate() {
        if path.loop_start == Some(at) {
            teller.tell_ticks();
            teller.story.start_loop();
            at_loop_start = Some(teller.unstored.clone());
        }
        teller.follow(place);
    }
    teller.tell_ticks();
    // The loop closes only once the inputs that the search does not store are back as they were.
    at_loop_start.into_iter().for_each(|valuation| teller.sense(valuation));
    teller.story
}

impl<P: Checkable> Teller<'_, P> {
    /// Goes to the successor at `place`. An edge past the last repeats the first.
    fn follow(&mut self, place: usize) {
        let (paths, mut stored, mut found, mut count) = (self.paths, self.now.clone(), None, 0);
        if const { !P::INPUTS.is_empty() } {
            paths.unstored.change(&mut stored, &self.unstored, &paths.unstored.first());
        }
        stored.advance(self.untold_ticks);
        let visit = |cause, next: &Machine<P>| {
            if count == 0 || count == place {
                found = Some((cause, next.clone()));
            }
            count += 1;
        };
        let found = paths.each_next(&stored, self.is_adrift, visit).ok().and(found);
        let (cause, next) = found.expect("the search came this way");
        self.is_adrift = matches!(paths.drifts(&stored, self.is_adrift, cause, &next), Ok(true));
        if let Cause::Ticks(ticks) = cause {
            self.untold_ticks += ticks;
        }
        if !matches!(cause, Cause::Ticks(ticks) if Some(ticks) < stored.next_deadline()) {
            self.tell_ticks();
        }
        match cause {
            Cause::Ticks(_) => {}
            Cause::Event(event) => self.make(AgentCall::Observe { event }),
            Cause::Inputs(number) => self.make(AgentCall::change_of_inputs(paths, &stored, number)),
            Cause::Turn(turn) => {
                let Turn { choice, script, .. } =
                    if const { P::INPUTS.is_empty() } { turn } else { self.prepare(turn, &next) };
                let place = |choice| self.now.choices().position(|it| it == choice).expect("it was offered");
                self.make(AgentCall::Turn { choice: choice.map(place), script });
            }
        }
    }

    /// Changes as few inputs as it can for a turn that leads to `next`, and returns that turn.
    fn prepare(&mut self, mut turn: Turn<P>, next: &Machine<P>) -> Turn<P> {
        let (sensors, wanted) = (&self.paths.unstored, Arrival::of(&turn, next));
        let mut valuation = sensors.nth(turn.inputs);
        for at in 0..valuation.len() {
            let (mut fewer, mut sensing, mut found) = (valuation.clone(), self.now.clone(), None);
            fewer[at] = self.unstored[at];
            sensors.change(&mut sensing, &self.unstored, &fewer);
            _ = self.paths.each_turn_under(&sensing, &fewer, &mut |turn, next| {
                found = found.or((Arrival::of(&turn, next) == wanted).then_some(turn));
            });
            if let Some(found) = found {
                (valuation, turn) = (fewer, found);
            }
        }
        self.sense(valuation);
        turn
    }

    fn sense(&mut self, valuation: Valuation) {
        if valuation != self.unstored {
            self.make(AgentCall::update::<P>(&self.paths.unstored.changes(&self.unstored, &valuation)));
            self.unstored = valuation;
        }
    }

    fn tell_ticks(&mut self) {
        if let ticks @ 1.. = std::mem::take(&mut self.untold_ticks) {
            self.make(AgentCall::Advance(ticks));
        }
    }

    fn make(&mut self, call: AgentCall) {
        let call = Call(Callee::Agent(call));
        let told = call.make(&mut self.now);
        forget_starts(&mut self.now);
        self.story.push(call, told, facts(&self.now));
    }
}

pub(crate) fn facts<P: Checkable>(machine: &Machine<P>) -> Facts {
    fn texts(items: impl Iterator<Item: ToString>) -> Vec<String> {
        items.map(|item| item.to_string()).collect()
    }
    let (mut beliefs, mut goals) = (texts(believed_literals(machine.beliefs())), texts(machine.plain_goals()));
    machine.beliefs().sentences(&mut |sentence| beliefs.push(format!("({sentence})")));
    goals.extend(texts(machine.active_goals()));
    let plan = |lane| {
        let name = if lane == 0 { "plan".to_owned() } else { format!("lane {}", P::SCHEMA.lane(lane)) };
        LanePlan { name, steps: texts(machine.steps_of(lane)) }
    };
    Facts { beliefs, goals, plans: (0..P::Lanes::COUNT).map(plan).collect(), deadlock: Vec::new() }
}
