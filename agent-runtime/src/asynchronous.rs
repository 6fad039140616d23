//! Running an agent whose actions are futures, on any executor and without a heap.

pub mod clocked;
pub mod room;

use crate::{Host, Outcome, Stop};
use core::future::poll_fn;
use core::ops::ControlFlow;
use core::pin::{Pin, pin};
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use core::task::{Context, Poll, Waker};

/// Carries out an agent's actions as futures, for `Agent::run_async`.
///
/// Any `async |action| { .. }` that gives an [`Outcome`] is one.
pub trait AsyncHost<A> {
    /// Does all of `action`. If the agent turns away from it first, the future is dropped.
    /// After [`Outcome::Running`] the agent asks again.
    fn perform(&mut self, action: A) -> impl Future<Output = Outcome>;
}

impl<A, F: AsyncFnMut(A) -> Outcome> AsyncHost<A> for F {
    #[inline]
    fn perform(&mut self, action: A) -> impl Future<Output = Outcome> {
        self(action)
    }
}

/// What `Agent::run_async` or `Agent::run_with_clock` tells its caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Notice<P, T> {
    /// A percept has arrived. The agent knows nothing of it until you call `update`, `observe` or the like.
    Percept(P),
    /// The agent has made this transition.
    Moved(T),
    /// The agent cannot move, and sleeps until the next percept or deadline. It is never [`Stop::Waiting`].
    Stopped(Stop),
}

/// What the runner needs of a generated `Agent`.
pub trait Driven {
    type Action: Copy + Eq;
    type Transition;

    fn drive(&mut self, host: &mut impl Host<Self::Action>) -> Result<Self::Transition, Stop>;
    fn is_running(&self, action: Self::Action) -> bool;
}

/// Each turn takes at most one percept and one step, then yields: neither starves the other, or other tasks.
pub async fn run_async<G: Driven, P, R>(
    agent: &mut G,
    host: &mut impl AsyncHost<G::Action>,
    mut next_percept: impl AsyncFnMut() -> P,
    mut notify: impl FnMut(&mut G, Notice<P, G::Transition>) -> ControlFlow<R>,
) -> ControlFlow<R, core::convert::Infallible> {
    let cancelled = &AtomicBool::new(false);
    let start = |host, action| attempt(host, action, cancelled);
    let mut worker = Worker { idle_host: Some(host), action: None, attempt: pin!(None), start, cancelled };
    let mut last_stop = None;
    loop {
        // It lives until it is ready, so it need not be safe to cancel.
        let mut percept = pin!(next_percept());
        let mut has_arrived = false;
        while !has_arrived {
            let turn = |context: &mut Context<'_>| {
                if let Poll::Ready(percept) = percept.as_mut().poll(context) {
                    (has_arrived, last_stop) = (true, None);
                    notify(agent, Notice::Percept(percept))?;
                }
                // `notify` may have ended the action without this host, through `deactivate` for example.
                if worker.action.is_some_and(|action| !agent.is_running(action)) {
                    worker.cancel();
                }
                let stepped = agent.drive(&mut Turn { worker: &mut worker, context });
                let notice = notice_of(stepped, &mut last_stop);
                if has_arrived || notice.is_some() {
                    context.waker().wake_by_ref();
                }
                notice.map_or(ControlFlow::Continue(()), |notice| notify(agent, notice))
            };
            then_sleep(turn).await?;
        }
    }
}

/// A stop is told once.
#[inline]
fn notice_of<P, T>(stepped: Result<T, Stop>, last_stop: &mut Option<Stop>) -> Option<Notice<P, T>> {
    let before = core::mem::replace(last_stop, stepped.as_ref().err().copied());
    match stepped {
        Ok(transition) => Some(Notice::Moved(transition)),
        Err(stop) => (before != Some(stop) && stop != Stop::Waiting).then_some(Notice::Stopped(stop)),
    }
}

/// Calls `turn`, and unless it breaks, sleeps until the task is woken.
fn then_sleep<R>(turn: impl FnOnce(&mut Context<'_>) -> ControlFlow<R>) -> impl Future<Output = ControlFlow<R>> {
    let mut turn = Some(turn);
    poll_fn(move |context| match turn.take().map(|turn| turn(context)) {
        Some(ControlFlow::Continue(())) => Poll::Pending,
        Some(stop) => Poll::Ready(stop),
        None => Poll::Ready(ControlFlow::Continue(())),
    })
}

struct Ended<'h, H> {
    host: &'h mut H,
    outcome: Outcome,
}

/// An action borrows the host, so even a cancelled one runs to its end here, to hand the host back.
async fn attempt<'h, A, H: AsyncHost<A>>(host: &'h mut H, action: A, cancelled: &AtomicBool) -> Ended<'h, H> {
    let outcome = {
        let mut work = pin!(host.perform(action));
        poll_fn(|context| match cancelled.load(Relaxed) {
            true => Poll::Ready(Outcome::Failed),
            false => work.as_mut().poll(context),
        })
        .await
    };
    Ended { host, outcome }
}

/// The host, or else the attempt that has it.
struct Worker<'a, 'h, H, A, F, S> {
    idle_host: Option<&'h mut H>,
    action: Option<A>,
    attempt: Pin<&'a mut Option<F>>,
    start: S,
    /// Only loaded and stored, which a Cortex-M0 can do. A `Cell` would keep the runner from being `Send`.
    cancelled: &'a AtomicBool,
}

impl<'h, H, A, F: Future<Output = Ended<'h, H>>, S> Worker<'_, 'h, H, A, F, S> {
    fn poll(&mut self, context: &mut Context<'_>) -> Poll<Outcome> {
        let Some(attempt) = self.attempt.as_mut().as_pin_mut() else { return Poll::Pending };
        let Ended { host, outcome } = core::task::ready!(attempt.poll(context));
        self.attempt.set(None);
        (self.idle_host, self.action) = (Some(host), None);
        Poll::Ready(outcome)
    }

    fn cancel(&mut self) {
        self.cancelled.store(true, Relaxed);
        _ = self.poll(&mut Context::from_waker(Waker::noop()));
        self.cancelled.store(false, Relaxed);
    }
}

/// The worker as a [`Host`], for one step.
struct Turn<'a, 'w, W> {
    worker: &'a mut W,
    context: &'a mut Context<'w>,
}

impl<'h, H, A: Copy + Eq, F, S> Host<A> for Turn<'_, '_, Worker<'_, 'h, H, A, F, S>>
where
    F: Future<Output = Ended<'h, H>>,
    S: Fn(&'h mut H, A) -> F,
{
    fn perform(&mut self, action: A) -> Outcome {
        let Self { worker, context } = self;
        // The host does one thing at a time, so another lane's action has to wait.
        if worker.action.is_some_and(|busy| busy != action) {
            return Outcome::Running;
        }
        if let Some(host) = worker.idle_host.take() {
            worker.attempt.set(Some((worker.start)(host, action)));
            worker.action = Some(action);
        }
        let Poll::Ready(outcome) = worker.poll(context) else { return Outcome::Running };
        if outcome == Outcome::Running {
            context.waker().wake_by_ref();
        }
        outcome
    }

    fn cancel(&mut self, action: A) {
        if self.worker.action == Some(action) {
            self.worker.cancel();
        }
    }
}

/// `Agent::run_async`.
#[doc(hidden)]
#[macro_export]
macro_rules! __async_interface {
    () => {
        const _: () = {
            use ::core::ops::{AsyncFnMut, ControlFlow, FnMut};
            use ::core::prelude::rust_2021::Result;
            use $crate::{AsyncHost, Host, Notice, Stop};

            impl $crate::private::Driven for Agent {
                type Action = Action;
                type Transition = Transition;

                #[inline]
                fn drive(&mut self, host: &mut impl Host<Action>) -> Result<Transition, Stop> {
                    self.step(host)
                }

                #[inline]
                fn is_running(&self, action: Action) -> bool {
                    self.machine.is_running(action)
                }
            }

            impl Agent {
                /// Steps the agent with actions that are futures, until `notify` breaks with a result.
                ///
                /// Percepts keep arriving from `next_percept` while an action is pending, and `notify` passes them on
                /// to the agent. A cancelled action's future is dropped. So is one that is pending when the run ends:
                /// the next run starts that action again.
                pub async fn run_async<Percept, Output>(
                    &mut self,
                    host: &mut impl AsyncHost<Action>,
                    next_percept: impl AsyncFnMut() -> Percept,
                    notify: impl FnMut(&mut Self, Notice<Percept, Transition>) -> ControlFlow<Output>,
                ) -> Output {
                    let ControlFlow::Break(output) = $crate::private::run_async(self, host, next_percept, notify).await;
                    output
                }
            }
        };
    };
}
