//! Lanes. The other modules speak of one lane, the one in focus; outside of this one that is the main lane.

use std::collections::BTreeMap;
use std::mem::{replace, take};

use dribble_agent_compiler::model::{LaneId, RuleId, Value};

use super::context::Context;
use super::ground::{Bindings, Reading};
use super::moves::{Candidate, Transition};
use super::plan::PlanStep;
use super::typed::{Goal, Owner};
use super::{Interpreter, Stop};
use crate::subject::ScriptedHost;

/// A `lane` item with values for its parameters.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lane {
    pub item: LaneId,
    pub values: Vec<Value>,
}

impl Lane {
    pub const MAIN: Self = Self { item: LaneId::MAIN, values: Vec::new() };

    /// Whether a rule or typed goal of the lane item `item`, with these values, is this lane's.
    pub fn has(&self, item: LaneId, values: &[Value]) -> bool {
        self.item == item && values.starts_with(&self.values)
    }
}

/// What a lane that is not in focus has for itself. See [`Interpreter`] for the fields.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Track {
    pub plan: Vec<PlanStep>,
    owner: Option<Owner>,
    running: Option<Vec<Value>>,
    pending: BTreeMap<RuleId, usize>,
    last_taken: Option<Candidate>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Choice {
    pub lane: Lane,
    pub transition: Transition,
}

/// One way in which `step` or `apply` may go.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub result: Result<Choice, Stop>,
    pub state: Interpreter,
    pub host: ScriptedHost,
}

impl Context {
    /// In their order.
    pub fn lanes(&self) -> Vec<Lane> {
        let mut lanes = vec![Lane::MAIN];
        for (item, written) in self.program.lanes.iter().skip(1) {
            let all = Bindings::default().extensions(&self.program, &written.parameters);
            lanes.extend(all.map(|bindings| Lane { item, values: bindings.values(&written.parameters) }));
        }
        lanes
    }

    pub fn lane_of(&self, goal: &Goal) -> Lane {
        let item = self.program.typed_goals[goal.item].lane;
        Lane { item, values: goal.values[..self.program.lane_parameters(item).len()].to_vec() }
    }

    /// Those of the lanes beside the main one. `None` if a first plan is ill-typed.
    pub(super) fn first_tracks(&'static self) -> Option<BTreeMap<Lane, Track>> {
        let track = |lane: Lane| {
            let written = &self.program.lanes[lane.item];
            let steps = written.start.as_ref().map_or(&[][..], |body| &body.steps);
            let plan = PlanStep::fitting(&self.program, steps, &Bindings::of(&written.parameters, &lane.values))?;
            Some((lane, Track { plan, ..Track::default() }))
        };
        self.lanes().into_iter().skip(1).map(track).collect()
    }
}

impl Interpreter {
    #[must_use]
    pub fn focusing(&self, lane: &Lane) -> Self {
        let mut next = self.clone();
        if let Some(track) = next.others.remove(lane) {
            let left = Track {
                plan: replace(&mut next.plan, track.plan),
                owner: replace(&mut next.owner, track.owner),
                running: replace(&mut next.running, track.running),
                pending: replace(&mut next.pending, track.pending),
                last_taken: replace(&mut next.last_taken, track.last_taken),
            };
            next.others.insert(replace(&mut next.lane, lane.clone()), left);
        }
        next
    }

    /// The state with each lane in focus, in their order.
    pub fn each_lane(&self) -> impl Iterator<Item = Self> {
        self.context().lanes().into_iter().map(|lane| self.focusing(&lane))
    }

    pub(super) fn own_goals(&self) -> impl Iterator<Item = &Goal> {
        self.goals.keys().filter(|goal| self.context().lane_of(goal) == self.lane)
    }

    /// Whether another lane is running this step.
    pub(super) fn is_contested(&self, step: &PlanStep) -> bool {
        self.others.values().any(|track| track.running.is_some() && track.plan[0] == *step)
    }

    pub fn all_moves(&self) -> Vec<Choice> {
        let moves =
            |it: Self| it.moves().into_iter().map(move |transition| Choice { lane: it.lane.clone(), transition });
        self.each_lane().flat_map(moves).collect()
    }

    /// Of one of [`Self::all_moves`].
    pub fn applying(&self, choice: &Choice, host: &ScriptedHost) -> Outcome {
        self.moving(&choice.lane, host, |state, host| state.take(&choice.transition, host))
    }

    fn moving(
        &self,
        lane: &Lane,
        host: &ScriptedHost,
        make: impl FnOnce(&mut Self, &mut ScriptedHost) -> Result<Transition, Stop>,
    ) -> Outcome {
        let (mut state, mut host) = (self.focusing(lane), host.clone());
        let result = make(&mut state, &mut host).map(|transition| Choice { lane: lane.clone(), transition });
        Outcome { result, state: state.focusing(&Lane::MAIN), host }
    }

    /// There is one outcome, unless `select(random)` picks among candidates.
    pub fn stepping(&self, host: &ScriptedHost) -> Vec<Outcome> {
        let (lanes, mut ended) = (self.context().lanes(), Vec::new());
        let mut stopped = vec![Outcome { result: Err(Stop::Done), state: self.clone(), host: host.clone() }];
        for place in (self.turn..lanes.len()).chain(0..self.turn) {
            for so_far in take(&mut stopped) {
                for mut outcome in so_far.state.trying(&lanes[place], &so_far.host) {
                    if let (Err(stop), Err(earlier)) = (&mut outcome.result, &so_far.result) {
                        *stop = (*earlier).max(*stop);
                        stopped.push(outcome);
                    } else {
                        outcome.state.turn = (place + 1) % lanes.len();
                        ended.push(outcome);
                    }
                }
            }
        }
        [ended, stopped].concat()
    }

    fn trying(&self, lane: &Lane, host: &ScriptedHost) -> Vec<Outcome> {
        let focused = self.focusing(lane);
        match focused.turns() {
            none if none.is_empty() => vec![self.moving(lane, host, |_, _| Err(focused.rest()))],
            turns => {
                turns.iter().map(|turn| self.moving(lane, host, |state, host| state.take_turn(turn, host))).collect()
            }
        }
    }

    /// Why `step` would stop, if no lane has anything to do or to ask.
    pub fn stop(&self) -> Option<Stop> {
        self.each_lane().try_fold(Stop::Done, |stop, it| it.turns().is_empty().then(|| stop.max(it.rest())))
    }

    /// Whether some lane could do more than to ask about its running action.
    pub fn has_work(&self) -> bool {
        let is_work = |it: &Self, choice| it.running.is_none() || !matches!(choice, Transition::Execute(_));
        self.each_lane().any(|it| it.turns().into_iter().any(|turn| is_work(&it, turn.choice)))
    }

    /// For each lane.
    pub fn are_running(&self) -> Vec<bool> {
        self.each_lane().map(|it| it.running.is_some()).collect()
    }

    pub fn has_lanes(&self) -> bool {
        self.program().has_lanes()
    }
}
