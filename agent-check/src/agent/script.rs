//! All that decides a turn beside the agent's state: the host's answers, and what a lane draws at random.

use super::{Checkable, Selection};
use dribble_agent_runtime::private::{LaneTransition, Machine, Stepped};
use dribble_agent_runtime::{Host, Outcome};

#[derive(Clone, Copy)]
pub struct Script {
    /// So many lanes hear `Running` first, and pass the turn on.
    pub passes: usize,
    pub answer: Option<Answer>,
    /// The number that `select(random)` draws, where the lane that draws is known only once it does.
    pub draw: Option<u64>,
}

/// The one answer after those that is not `Done`.
#[derive(Clone, Copy)]
pub struct Answer {
    /// How many that are come before it.
    pub place: usize,
    pub outcome: Outcome,
}

impl Script {
    pub const ALL_DONE: Self = Self { passes: 0, answer: None, draw: None };

    /// Makes `turn` with the script's draw, and leaves the agent's own generator as it was.
    #[inline(always)]
    pub fn drawing<P: Checkable, T>(&self, machine: &mut Machine<P>, turn: impl FnOnce(&mut Machine<P>) -> T) -> T {
        drawing(self.draw.filter(|_| const { P::HAS_LANES }), machine, turn)
    }
}

#[inline(always)]
fn drawing<P: Checkable, T>(draw: Option<u64>, machine: &mut Machine<P>, turn: impl FnOnce(&mut Machine<P>) -> T) -> T {
    let Some(draw) = draw else { return turn(machine) };
    let own = std::mem::replace(&mut machine.selector, Selection::about_to_draw(draw));
    let made = turn(machine);
    machine.selector = own;
    made
}

/// Any host, with one copy of `step` for them all.
pub(crate) struct Asking<'a, A>(pub &'a mut dyn FnMut(A) -> Outcome);

impl<A> Host<A> for Asking<'_, A> {
    fn perform(&mut self, action: A) -> Outcome {
        self.0(action)
    }
}

impl<A> Asking<'_, A> {
    /// Takes the choice, or else steps.
    #[inline(never)]
    pub fn turn<P: Checkable<Action = A>>(
        mut self,
        machine: &mut Machine<P>,
        choice: Option<LaneTransition<P>>,
        draw: Option<u64>,
    ) -> Stepped<P> {
        match choice {
            Some(choice) => machine.take(choice, &mut self),
            None => drawing(draw, machine, |machine| machine.step(&mut self)),
        }
    }
}

pub(crate) struct Scripted {
    script: Script,
    pub asked: usize,
}

impl Scripted {
    #[inline(always)]
    pub fn with(script: Script) -> Self {
        Self { script, asked: 0 }
    }
}

impl<A> Host<A> for Scripted {
    #[inline(always)]
    fn perform(&mut self, _action: A) -> Outcome {
        self.asked += 1;
        match self.script.answer {
            _ if self.asked <= self.script.passes => Outcome::Running,
            Some(Answer { place, outcome }) if self.script.passes + place + 1 == self.asked => outcome,
            _ => Outcome::Done,
        }
    }
}

/// The one copy of the inlined `step` that the checker needs.
#[inline(never)]
pub(crate) fn step<P: Checkable>(machine: &mut Machine<P>, host: &mut Scripted) -> Stepped<P> {
    machine.step(host)
}

/// Whether `step` comes as far as to draw a number.
pub(crate) fn picks_at_random<P: Checkable>(now: &Machine<P>, script: Script) -> bool {
    let mut next = now.clone();
    step(&mut next, &mut Scripted::with(script)).is_ok() && has_drawn(now, &next)
}

pub(crate) fn has_drawn<P: Checkable>(now: &Machine<P>, next: &Machine<P>) -> bool {
    P::Selector::IS_RANDOM && next.selector != now.selector
}

/// A number that picks each candidate. Each has a stretch of the numbers, so halving finds where the next one starts.
pub(crate) fn draws<Made: PartialEq>(made: impl Fn(u64) -> Made) -> Vec<u64> {
    let (last, mut draws, mut low) = (made(u64::MAX), vec![0], 0);
    while let known = made(low)
        && known != last
    {
        let mut high = u64::MAX;
        // No stretch is shorter than this, since no search has 2^32 instances.
        while high - low > 1 << 31 {
            let middle = low.midpoint(high);
            if made(middle) == known { low = middle } else { high = middle }
        }
        low = high;
        draws.push(low);
    }
    draws
}
