//! Running an agent with a clock, and a future for each lane's action.

use super::room::PinnedSlots;
use super::{Driven, Notice, notice_of, then_sleep};
use crate::{Clock, Host, Outcome};
use core::ops::ControlFlow;
use core::pin::{Pin, pin};
use core::task::{Context, Poll};

/// After a deadline, time stands still until the agent stops, or for so many steps.
const MOST_STEPS_AT_A_DEADLINE: u8 = 64;

/// What this runner needs of a generated `Agent`, beside what `run_async` does.
pub trait Timed: Driven {
    fn pass(&mut self, ticks: u32);
    fn deadline(&self) -> Option<u32>;
}

/// Each turn takes ticks up to one deadline, at most one percept and one step, and then yields.
pub async fn run_with_clock<G: Timed, F: Future<Output = Outcome>, P, R, const LANES: usize>(
    agent: &mut G,
    clock: &impl Clock,
    mut futures: Futures<'_, G::Action, impl PinnedSlots<F>, impl FnMut(G::Action) -> F, LANES>,
    mut next_percept: impl AsyncFnMut() -> P,
    mut notify: impl FnMut(&mut G, Notice<P, G::Transition>) -> ControlFlow<R>,
) -> ControlFlow<R, core::convert::Infallible> {
    let (mut told, mut held_steps, mut last_stop) = (clock.now(), 0, None);
    let (mut alarm, mut alarm_tick) = (pin!(None), None);
    loop {
        // It lives until it is ready, so it need not be safe to cancel.
        let mut percept = pin!(next_percept());
        let mut has_arrived = false;
        while !has_arrived {
            let turn = |context: &mut Context<'_>| {
                let was_held = held_steps > 0;
                if !was_held {
                    held_steps = if catch_up(agent, &mut told, clock.now()) { MOST_STEPS_AT_A_DEADLINE } else { 0 };
                    if let Poll::Ready(percept) = percept.as_mut().poll(context) {
                        (has_arrived, last_stop) = (true, None);
                        notify(agent, Notice::Percept(percept))?;
                    }
                }
                futures.drop_unless(|action| agent.is_running(action));
                let stepped = agent.drive(&mut Turn { futures: &mut futures, context });
                let is_at_deadline = held_steps > 0;
                held_steps = if stepped.is_ok() { held_steps.saturating_sub(1) } else { 0 };
                let notice = notice_of(stepped, &mut last_stop);
                if has_arrived || is_at_deadline || notice.is_some() {
                    context.waker().wake_by_ref();
                    return notice.map_or(ControlFlow::Continue(()), |notice| notify(agent, notice));
                }
                let due = agent.deadline().map(|ticks| told.saturating_add(ticks.into()));
                if due != alarm_tick {
                    alarm.set(due.map(|tick| clock.sleep_until(tick)));
                    alarm_tick = due;
                }
                if alarm.as_mut().as_pin_mut().is_some_and(|alarm| alarm.poll(context).is_ready()) {
                    alarm.set(None);
                    alarm_tick = None;
                    context.waker().wake_by_ref();
                }
                ControlFlow::Continue(())
            };
            then_sleep(turn).await?;
        }
    }
}

/// Tells the agent of the ticks up to `now`, or up to a deadline. Returns whether it has met one.
fn catch_up(agent: &mut impl Timed, told: &mut u64, now: u64) -> bool {
    let behind = u32::try_from(now.saturating_sub(*told)).unwrap_or(u32::MAX);
    let met = (behind > 0).then(|| agent.deadline()).flatten().filter(|&deadline| deadline <= behind);
    agent.pass(met.unwrap_or(behind));
    *told = met.map_or(now.max(*told), |ticks| told.saturating_add(ticks.into()));
    met.is_some()
}

/// No two lanes run the same action, so an action tells which future is its own.
pub struct Futures<'a, A, S, Start, const LANES: usize> {
    actions: [Option<A>; LANES],
    /// No slot from this one on has been used.
    used: usize,
    slots: Pin<&'a mut S>,
    start: Start,
}

impl<'a, A: Copy + Eq, F, S: PinnedSlots<F>, Start: FnMut(A) -> F, const LANES: usize> Futures<'a, A, S, Start, LANES> {
    pub fn new(slots: Pin<&'a mut S>, start: Start) -> Self {
        Self { actions: [None; LANES], used: 0, slots, start }
    }

    fn find(&self, wanted: Option<A>) -> Option<usize> {
        self.actions.iter().take(self.used + 1).position(|&action| action == wanted)
    }

    fn put(&mut self, at: usize, action: Option<A>) {
        self.slots.as_mut().slot(at).set(action.map(&mut self.start));
        self.actions.get_mut(at).into_iter().for_each(|own| *own = action);
        self.used = self.used.max(at + 1);
    }

    /// `notify` may end an action without this host, through `deactivate` for example.
    fn drop_unless(&mut self, is_kept: impl Fn(A) -> bool) {
        for at in 0..self.used {
            if self.actions.get(at).copied().flatten().is_some_and(|action| !is_kept(action)) {
                self.put(at, None);
            }
        }
    }
}

/// The futures as a [`Host`], for one step.
struct Turn<'a, 'w, T> {
    futures: &'a mut T,
    context: &'a mut Context<'w>,
}

impl<A: Copy + Eq, F, S, Start, const LANES: usize> Host<A> for Turn<'_, '_, Futures<'_, A, S, Start, LANES>>
where
    F: Future<Output = Outcome>,
    S: PinnedSlots<F>,
    Start: FnMut(A) -> F,
{
    fn perform(&mut self, action: A) -> Outcome {
        let futures = &mut *self.futures;
        let known = futures.find(Some(action));
        let Some(at) = known.or_else(|| futures.find(None).inspect(|&at| futures.put(at, Some(action)))) else {
            return Outcome::Failed;
        };
        let polled = futures.slots.as_mut().slot(at).as_pin_mut().map(|future| future.poll(self.context));
        let Some(Poll::Ready(outcome)) = polled else { return Outcome::Running };
        futures.put(at, None);
        if outcome == Outcome::Running {
            self.context.waker().wake_by_ref();
        }
        outcome
    }

    fn cancel(&mut self, action: A) {
        if let Some(at) = self.futures.find(Some(action)) {
            self.futures.put(at, None);
        }
    }
}

/// `Agent::run_with_clock`, for a program with time or lanes.
#[doc(hidden)]
#[macro_export]
macro_rules! __clocked_interface {
    (room: $room:ty, lanes: $lanes:expr) => {
        const _: () = {
            use ::core::future::Future;
            use ::core::ops::{AsyncFnMut, ControlFlow, FnMut};
            use ::core::{option::Option, primitive::u32};
            use $crate::private::{Futures, PinnedSlots, Room, Timed, run_with_clock};
            use $crate::{Clock, Notice, Outcome};

            impl Timed for Agent {
                #[inline]
                fn pass(&mut self, ticks: u32) {
                    self.machine.advance(ticks);
                }

                #[inline]
                fn deadline(&self) -> Option<u32> {
                    self.machine.next_deadline()
                }
            }

            impl Agent {
                /// As [`Self::run_async`], but it passes the clock's ticks on, and each lane's action is a future of
                /// its own, which `perform` makes. Its task sleeps until a deadline, a percept or an action wakes it.
                pub async fn run_with_clock<Work: Future<Output = Outcome>, Percept, Output>(
                    &mut self,
                    clock: &impl Clock,
                    perform: impl FnMut(Action) -> Work,
                    next_percept: impl AsyncFnMut() -> Percept,
                    notify: impl FnMut(&mut Self, Notice<Percept, Transition>) -> ControlFlow<Output>,
                ) -> Output {
                    let slots = ::core::pin::pin!(<<$room as Room>::For<Work> as PinnedSlots<Work>>::EMPTY);
                    let futures = Futures::<_, _, _, $lanes>::new(slots, perform);
                    let ControlFlow::Break(output) = run_with_clock(self, clock, futures, next_percept, notify).await;
                    output
                }
            }
        };
    };
}
