//! One step of a block: the circuit, and the calls to the host.
//!
//! The circuit first runs as if every answer were `Done`. It runs again after each round in which one was not.

use super::plane::greater_than;
use super::ports::{ACTIVE, FIRST_ANSWER, PICK};
use super::selector::{Turns, draw, use_up};
use super::{Block, LIVE, Plane, Signal, SignalKind, Sliced, Track};
use crate::array::stops_alone;
use crate::vectors::Instructions;
use crate::{Batch, Column, Group, PopulationHost};
use dribble_agent_runtime::Stop;
use dribble_agent_runtime::private::{Blank, GoalSlots, Plan, Rest, Symbol};
use std::ops::Range;

/// Of the stops of an agent's tracks, the first of these counts.
const RESTS: [Rest; 6] = [Rest::PlanFull, Rest::GoalsFull, Rest::Waiting, Rest::Blocked, Rest::Idle, Rest::Done];

pub struct Stepper<P: Sliced> {
    /// All `Done` between blocks.
    answers: P::Answers,
    outputs: P::Outputs,
    /// For a host that asks for the values of a column.
    values: Vec<i32>,
    instructions: Instructions,
}

impl<P: Sliced> Stepper<P> {
    #[inline(always)]
    pub fn new(instructions: Instructions) -> Self {
        Self { answers: Blank::BLANK, outputs: Blank::BLANK, values: Vec::new(), instructions }
    }

    /// Returns the number of agents that stopped. The block's first agent is `first`.
    pub fn step<H>(&mut self, block: &mut Block<P>, first: usize, host: &mut H) -> usize
    where
        H: PopulationHost<P::Action> + ?Sized,
    {
        let mut stopped = 0;
        let mut stop = |host: &mut H, stop: Stop, agents: &Plane| {
            stopped += agents.group(first).len();
            host.stopped(stop, agents.group(first));
        };
        block.quiet = block.quiet.min(P::SHORTEST_COUNT);
        if const { P::TRACKS.len() == 1 } {
            self.step_track(block, 0, first, host, stop);
        } else {
            let (mut unmoved, rests) = self.try_tracks(block, first, host);
            for rest in RESTS {
                let agents = unmoved & rests[rest as usize];
                if !agents.is_empty() {
                    stop(host, rest.stop(), &agents);
                    unmoved = unmoved ^ agents;
                }
            }
        }
        if !block.strays.is_empty() {
            stopped += block.step_strays(first, host);
        }
        stopped
    }

    /// Each agent tries each track once, from its turn on, until one makes a transition. Returns the agents for which
    /// none did, and for each [`Rest`] those that met it.
    fn try_tracks<H>(&mut self, block: &mut Block<P>, first: usize, host: &mut H) -> (Plane, [Plane; 6])
    where
        H: PopulationHost<P::Action> + ?Sized,
    {
        let (tracks, mut unmoved, mut rests) = (P::TRACKS.len(), block.state.as_ref()[LIVE], [Plane::BLANK; 6]);
        for place in 0..2 * tracks - 1 {
            let track = place % tracks;
            let is_later = greater_than(&block.state.as_ref()[P::TURN_PLANES], track as u64);
            let mut moved = unmoved & if place < tracks { !is_later } else { is_later };
            if moved.is_empty() {
                continue;
            }
            self.answers.as_mut()[ACTIVE] = moved;
            self.step_track(block, track, first, host, |_, stop, &agents| {
                rests[Rest::of(stop) as usize] = rests[Rest::of(stop) as usize] | agents;
                moved = moved ^ agents;
            });
            for (bit, plane) in block.state.as_mut()[P::TURN_PLANES].iter_mut().enumerate() {
                plane.merge(&Plane::all(((track + 1) % tracks) >> bit & 1 == 1), &moved);
            }
            unmoved = unmoved ^ moved;
        }
        (unmoved, rests)
    }

    fn run(&mut self, block: &Block<P>, track: usize) {
        let now = block.now;
        self.instructions.run(
            &block.state,
            &self.answers,
            &mut self.outputs,
            #[inline(always)]
            move |state, answers, outputs| P::step(track, now, state, answers, outputs),
        );
    }

    fn run_smoothly(&mut self, block: &Block<P>, track: usize) {
        let now = block.now;
        self.instructions.run(
            &block.state,
            &self.answers,
            &mut self.outputs,
            #[inline(always)]
            move |state, answers, outputs| P::smooth_step(track, now, state, answers, outputs),
        );
    }

    fn draw(&mut self, block: &Block<P>, track: usize) {
        let now = block.now;
        self.instructions.run(
            &block.state,
            &mut self.outputs,
            (),
            #[inline(always)]
            move |state, outputs, ()| P::tally(track, now, state, outputs),
        );
        if let Some((tally, picks)) =
            self.outputs.as_ref().first_chunk().zip(self.answers.as_mut()[PICK].first_chunk_mut())
        {
            draw(&block.seeds, tally, picks, self.instructions);
        }
    }

    #[inline(always)]
    fn step_track<H>(
        &mut self,
        block: &mut Block<P>,
        number: usize,
        first: usize,
        host: &mut H,
        mut stop: impl FnMut(&mut H, Stop, &Plane),
    ) where
        H: PopulationHost<P::Action> + ?Sized,
    {
        if P::Selector::IS_RANDOM {
            self.draw(block, number);
        }
        let track = &P::TRACKS[number];
        let mut is_smooth = block.is_smooth(track);
        if is_smooth {
            self.run_smoothly(block, number)
        } else {
            self.run(block, number)
        }

        let (mut answered_round, mut was_answered) = (None, false);
        for signal in track.signals {
            if answered_round.take_if(|round| *round < signal.round).is_some() {
                self.run(block, number);
                (is_smooth, was_answered) = (false, true);
            }
            let agents = &self.outputs.as_ref()[signal.plane];
            if (is_smooth && !signal.is_smooth) || agents.is_empty() {
                continue;
            }
            match signal.kind {
                SignalKind::Cancel(step) | SignalKind::Perform(step) => {
                    let is_answered = P::action(step).is_some_and(|action| self.call(signal, action, first, host));
                    answered_round = answered_round.or(is_answered.then_some(signal.round));
                }
                SignalKind::Stopped(cause) => stop(host, cause, agents),
                SignalKind::Drew => use_up(&mut block.seeds, agents, self.instructions),
            }
        }
        if answered_round.is_some() {
            self.run(block, number);
            (is_smooth, was_answered) = (false, true);
        }
        if was_answered {
            self.answers.as_mut()[FIRST_ANSWER..].fill(Plane::BLANK);
        }
        let written = if is_smooth { track.smooth_writes } else { track.writes };
        keep(self.outputs.as_ref(), block.state.as_mut(), written, self.instructions);
    }

    /// Returns whether any answer was other than `Done`.
    #[inline(always)]
    fn call<H>(&mut self, signal: &Signal<P::Step>, action: P::Action, first: usize, host: &mut H) -> bool
    where
        H: PopulationHost<P::Action> + ?Sized,
    {
        let agents = &self.outputs.as_ref()[signal.plane];
        if !matches!(signal.kind, SignalKind::Perform(_)) || !signal.column.is_empty() {
            return self.call_with_column(signal, action, first, host);
        }
        let mut batch = batch::<P>(&mut self.answers, signal.round, agents.group(first));
        host.perform(action, &mut batch);
        batch.is_answered()
    }

    #[inline(never)]
    fn call_with_column<H>(&mut self, signal: &Signal<P::Step>, action: P::Action, first: usize, host: &mut H) -> bool
    where
        H: PopulationHost<P::Action> + ?Sized,
    {
        let planes = self.outputs.as_ref();
        let agents = &planes[signal.plane];
        let action_in = |lane| {
            let mut parts = action.split();
            let arguments = parts.arguments.as_mut().iter_mut().zip(signal.arguments);
            arguments.for_each(|(argument, stored)| *argument = stored.read(planes, lane) as i32);
            P::Action::join(parts).unwrap_or(action)
        };
        let mut column = Column {
            first_agent: first,
            agents,
            planes,
            arguments: signal.arguments,
            column: &planes[signal.column.clone()],
            action_in: &action_in,
            values: &mut self.values,
            instructions: self.instructions,
        };
        let SignalKind::Perform(_) = signal.kind else {
            column.for_each_action(|action, agents| host.cancel(action, agents));
            return false;
        };
        let mut batch = batch::<P>(&mut self.answers, signal.round, agents.group(first));
        host.perform_each(&mut column, &mut batch);
        batch.is_answered()
    }
}

impl<P: Sliced> Block<P> {
    /// A track has to know what the others are running.
    #[inline(always)]
    fn is_smooth(&self, track: &Track<P::Step>) -> bool {
        let planes = self.state.as_ref();
        let is_clear = |plane: usize| planes[plane].is_empty() || (planes[plane] & planes[LIVE]).is_empty();
        P::TRACKS.iter().all(|any| is_clear(any.running))
            && track.layers.iter().flat_map(|it| it.rough.clone()).all(is_clear)
    }

    /// Returns the number that stopped.
    fn step_strays(&mut self, first: usize, host: &mut (impl PopulationHost<P::Action> + ?Sized)) -> usize {
        let (mut stopped, mut may_fit) = (0, Vec::new());
        for (&lane, stray) in &mut self.strays {
            stopped += usize::from(stops_alone(stray, first + lane, host));
            may_fit.extend((stray.plan.is_empty() && stray.goals().adopted.held().is_empty()).then_some(lane));
        }
        for lane in may_fit {
            if let Some(stray) = self.strays.remove(&lane).filter(|stray| !self.write(lane, stray)) {
                self.strays.insert(lane, stray);
            }
        }
        stopped
    }
}

#[inline(always)]
fn batch<'a, P: Sliced>(answers: &'a mut P::Answers, round: usize, agents: Group<'a>) -> Batch<'a> {
    let [running, failed] = &mut answers.as_mut()[FIRST_ANSWER..].as_chunks_mut().0[round];
    Batch::new(agents, &mut running.0, &mut failed.0)
}

/// Takes the next state from the outputs. A plain copy would become a call of `memcpy`, which is slower at this size.
fn keep(outputs: &[Plane], state: &mut [Plane], written: &[Range<usize>], instructions: Instructions) {
    instructions.run(
        outputs,
        state,
        (),
        #[inline(always)]
        |outputs, state, ()| {
            let live = state[LIVE];
            for planes in written {
                for (own, next) in state[planes.clone()].iter_mut().zip(&outputs[planes.clone()]) {
                    own.update(|word, _| next.0[word] & live.0[word]);
                }
            }
        },
    );
}
