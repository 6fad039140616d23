//! What each generated `Agent` gains.

use crate::graph::explore::Moves;
use crate::subject::Subject;
use crate::why::team::MemberView;
use crate::{StateGraph, TooManyStates};
use dribble_agent_runtime::{Host, Stop};
use std::fmt::Display;
use std::hash::Hash;

/// An agent that can be recorded and drawn: the `Agent` of every program.
///
/// It is for bounds alone. Only generated code may implement it.
pub trait Inspect: Clone + Default + Eq + Hash + Send + Sync {
    /// The program's `Action`.
    type Action;
    /// The program's `Transition`.
    type Transition: Copy + Display;

    #[doc(hidden)]
    fn __subject(&self) -> &dyn Subject;
    #[doc(hidden)]
    fn __step(&mut self, host: &mut (impl Host<Self::Action> + ?Sized)) -> Result<Self::Transition, Stop>;
    #[doc(hidden)]
    fn __advance(&mut self, ticks: u32);
    #[doc(hidden)]
    fn __graph(&self, moves: Moves, max_states: usize) -> Result<StateGraph, TooManyStates>;
}

/// What a [`Recording`](crate::Recording) can follow: every `Agent`, and every `Team`.
///
/// It is for bounds alone. Only generated code may implement it.
pub trait Recordable: Clone + Default + Eq + Hash + Send + Sync {
    /// The module's `Action`.
    type Action;
    /// The module's `Transition`.
    type Transition: Copy + Display;

    #[doc(hidden)]
    const __TEAM: Option<&'static str> = None;
    #[doc(hidden)]
    fn __members(&self) -> Vec<MemberView<'_>>;
    #[doc(hidden)]
    fn __take_step(&mut self, host: &mut (impl Host<Self::Action> + ?Sized)) -> Result<Self::Transition, Stop>;
    #[doc(hidden)]
    fn __take_ticks(&mut self, ticks: u32);
}

impl<A: Inspect> Recordable for A {
    type Action = <A as Inspect>::Action;
    type Transition = <A as Inspect>::Transition;

    fn __members(&self) -> Vec<MemberView<'_>> {
        vec![MemberView::alone(self.__subject())]
    }

    fn __take_step(&mut self, host: &mut (impl Host<Self::Action> + ?Sized)) -> Result<Self::Transition, Stop> {
        self.__step(host)
    }

    fn __take_ticks(&mut self, ticks: u32) {
        self.__advance(ticks);
    }
}

/// Expands in a program's private module, which has imported the runtime.
#[doc(hidden)]
#[macro_export]
macro_rules! __explain_interface {
    (team $name:literal $($role:ident)*) => {
        impl $crate::Recordable for Team {
            type Action = super::Action;
            type Transition = Transition;

            const __TEAM: Option<&'static str> = Some($name);

            #[inline]
            fn __members(&self) -> $crate::private::Vec<$crate::private::MemberView<'_>> {
                ::core::iter::empty()$(.chain($crate::private::member_views::<$role>(&self.crew)))*.collect()
            }

            #[inline]
            fn __take_step(&mut self, host: &mut (impl Host<super::Action> + ?Sized)) -> Result<Transition, Stop> {
                self.step(host)
            }

            #[inline]
            fn __take_ticks(&mut self, ticks: u32) {
                self.__advance(ticks);
            }
        }

        impl Team {
            /// Why [`Self::step`] will make its next move or stop, what mail waits, and how each member's rules stand.
            ///
            /// It calls no host and changes nothing.
            #[inline]
            #[must_use]
            pub fn explain(&self) -> $crate::Explanation {
                use $crate::private::{TeamMove, explain_team, with_room};
                with_room::<Self, _>(|| {
                    let next = self.crew.clone().step(&mut ()).map(|made| Transition { made });
                    let next = next.map(|made| TeamMove::new(&made.member(), &made));
                    explain_team(next, $crate::Recordable::__members(self).into_iter())
                })
            }
        }
    };
    (impl $program:ident for $agent:ty, $action:ty, $transition:ty { $($items:tt)* }) => {
        impl $crate::private::Explainable for $program {
            #[inline]
            fn cache() -> &'static $crate::private::OutlineCache {
                static CACHE: $crate::private::OutlineCache = $crate::private::OutlineCache::new();
                &CACHE
            }

            $($items)*
        }

        impl $crate::Inspect for $agent {
            type Action = $action;
            type Transition = $transition;

            #[inline]
            fn __subject(&self) -> &dyn $crate::private::Subject {
                &self.machine
            }

            #[inline]
            fn __step(&mut self, host: &mut (impl Host<$action> + ?Sized)) -> Result<$transition, Stop> {
                self.step(host)
            }

            #[inline]
            fn __advance(&mut self, ticks: u32) {
                self.machine.advance(ticks);
            }

            #[inline]
            fn __graph(
                &self,
                moves: $crate::private::Moves,
                max_states: usize,
            ) -> Result<$crate::StateGraph, $crate::TooManyStates> {
                $crate::private::with_room::<Self, _>(|| $crate::private::explore(&self.machine, moves, max_states))
            }
        }

        impl $agent {
            /// Why [`Self::step`] will make its next move or stop, and why each rule and method does or does not apply.
            ///
            /// It calls no host and changes nothing.
            #[inline]
            #[must_use]
            pub fn explain(&self) -> $crate::Explanation {
                $crate::private::with_room::<Self, _>(|| $crate::private::explain(&self.machine))
            }
        }
    };
}
