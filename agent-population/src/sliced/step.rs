//! One step of a block: the circuit, and the calls to the host.
//!
//! The circuit first runs as if every answer were `Done`. It runs again after each round in which one was not.

use super::{Block, Plane, RUNNING, SignalKind, Sliced, convert};
use crate::array::stops_alone;
use crate::cell::Instructions;
use crate::{Batch, PopulationHost};
use dribble_agent_runtime::private::{Blank, GoalSlots, Plan};
use multiversion::multiversion;

/// Inlined into a function for each instruction set, where the optimiser turns the circuit's loop into vector code.
#[inline(always)]
fn circuit<P: Sliced, const SMOOTH: bool>(state: &P::State, answers: &P::Answers, outputs: &mut P::Outputs) {
    if SMOOTH { P::smooth_step(state, outputs) } else { P::step(state, answers, outputs) }
}

#[inline(never)]
fn portable<P: Sliced, const SMOOTH: bool>(state: &P::State, answers: &P::Answers, outputs: &mut P::Outputs) {
    circuit::<P, SMOOTH>(state, answers, outputs);
}

// AVX-512 is stable since Rust 1.89. `match_target!` sees only the features that a target names, so each names AVX2.
#[rustversion::attr(since(1.89), multiversion(targets("x86_64+avx2+avx512f+avx512vl", "x86_64+avx2")))]
#[rustversion::attr(before(1.89), multiversion(targets("x86_64+avx2")))]
fn widest<P: Sliced, const SMOOTH: bool>(state: &P::State, answers: &P::Answers, outputs: &mut P::Outputs) {
    multiversion::target::match_target! {
        "x86_64+avx2" => circuit::<P, SMOOTH>(state, answers, outputs),
        _ => portable::<P, SMOOTH>(state, answers, outputs),
    }
}

pub struct Stepper<P: Sliced> {
    /// All `Done` between blocks.
    answers: P::Answers,
    outputs: P::Outputs,
    instructions: Instructions,
}

impl<P: Sliced> Stepper<P> {
    #[inline(always)]
    pub fn new(instructions: Instructions) -> Self {
        Self { answers: Blank::BLANK, outputs: Blank::BLANK, instructions }
    }

    fn run<const SMOOTH: bool>(&mut self, state: &P::State) {
        match self.instructions {
            Instructions::Widest => widest::<P, SMOOTH>(state, &self.answers, &mut self.outputs),
            Instructions::Portable => portable::<P, SMOOTH>(state, &self.answers, &mut self.outputs),
        }
    }

    /// Returns the number of agents that stopped. The block's first agent is `first`.
    pub fn step<H>(&mut self, block: &mut Block<P>, first: usize, host: &mut H) -> usize
    where
        H: PopulationHost<P::Action> + ?Sized,
    {
        let state_len = block.state.as_ref().len();
        let mut is_smooth = block.state.as_ref()[RUNNING].is_empty();
        if is_smooth {
            self.run::<true>(&block.state)
        } else {
            self.run::<false>(&block.state)
        }

        let (mut stopped, mut answered_round) = (0, None);
        for (signal, plane) in P::SIGNALS.iter().zip(state_len..) {
            if answered_round.take_if(|round| *round < signal.round).is_some() {
                self.run::<false>(&block.state);
                is_smooth = false;
            }
            let agents = self.outputs.as_ref()[plane].group(first);
            if (is_smooth && !signal.is_smooth) || is_empty(&self.outputs.as_ref()[plane]) {
                continue;
            }
            match signal.kind {
                SignalKind::Cancel(step) => P::action(step).into_iter().for_each(|action| host.cancel(action, agents)),
                SignalKind::Perform(step) => {
                    let [running, failed] = &mut self.answers.as_mut().as_chunks_mut().0[signal.round];
                    let mut batch = Batch::new(agents, &mut running.0, &mut failed.0);
                    P::action(step).into_iter().for_each(|action| host.perform(action, &mut batch));
                    answered_round = answered_round.or(batch.is_answered().then_some(signal.round));
                }
                SignalKind::Stopped(stop) => {
                    stopped += agents.len();
                    host.stopped(stop, agents);
                }
            }
        }
        if answered_round.is_some() {
            self.run::<false>(&block.state);
            is_smooth = false;
        }
        if !is_smooth {
            self.answers = Blank::BLANK;
        }
        block.state.as_mut().copy_from_slice(&self.outputs.as_ref()[..state_len]);

        block.strays.retain(|&lane, stray| {
            stopped += usize::from(stops_alone(stray, first + lane, host));
            let may_fit = stray.plan.is_empty() && stray.goals().adopted.held().is_empty();
            !(may_fit && convert::write(block.state.as_mut(), lane, stray))
        });
        stopped
    }
}

/// A signal that any agent gives, most often many give: the first word tells.
#[inline(always)]
fn is_empty(signal: &Plane) -> bool {
    signal.0[0] == 0 && signal.is_empty()
}
