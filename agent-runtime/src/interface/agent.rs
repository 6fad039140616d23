//! The agent, and what it hands out.

/// `Agent`, `Step` and `Transition`, over the module's `Belief`, `Action`, `Event` and `Goal`.
#[doc(hidden)]
#[macro_export]
macro_rules! __agent_interface {
    ($(pub($visibility:tt))? program: $program:ty, selector: |$seed:pat_param| $selector:expr) => {
        /// The compiled agent: its beliefs, goals and plan, in one value of fixed size.
        #[derive(::core::clone::Clone, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        pub struct Agent {
            $(pub($visibility))? machine: $crate::private::Machine<$program>,
        }

        /// A step of a plan.
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash,
        )]
        pub struct Step {
            step: $crate::private::PlanStep<$program>,
        }

        /// What an agent did in one step, or could do.
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash,
        )]
        pub struct Transition {
            made: $crate::private::LaneTransition<$program>,
        }

        $crate::__async_interface!();
        $crate::__defmt_format!(Agent, .machine);
        $crate::__defmt_format!(Step, .step);
        $crate::__defmt_format!(Transition, .made);

        // A block of its own, where these imports hide a user's types of the same names.
        const _: () = {
            use ::core::prelude::rust_2021::{Default, Into, IntoIterator, Iterator, Option, Result, Sized};
            use ::core::{fmt, ops::Not};
            use $crate::private::{
                BeliefBase, Host, Literal, Machine, Plan, Program, Refused, Run, Stop, Symbol,
            };

            impl Agent {
                /// The most steps that the plan can hold.
                pub const PLAN_CAPACITY: usize =
                    <<$program as Program>::Plan as Plan<<$program as Program>::Step>>::CAPACITY;

                /// The agent with its first beliefs, goals and plan.
                #[inline]
                #[must_use]
                pub const fn new() -> Self {
                    const { Self::with_seed(0) }
                }

                /// As [`Self::new`], with the seed for `select(random)`. A seed gives the same run on every platform.
                #[inline]
                #[must_use]
                pub const fn with_seed(seed: u64) -> Self {
                    let $seed = seed;
                    Self { machine: Machine::new($selector) }
                }

                /// Makes one transition.
                ///
                /// # Errors
                /// Says why there is none to make.
                #[inline(always)]
                pub fn step(&mut self, host: &mut (impl Host<Action> + ?Sized)) -> Result<Transition, Stop> {
                    $crate::private::traced(self.machine.step(host)).map(|made| Transition { made })
                }

                /// Steps until the agent stops, or `max_steps` times.
                #[inline]
                pub fn run(&mut self, host: &mut (impl Host<Action> + ?Sized), max_steps: u64) -> Run {
                    self.machine.run(host, max_steps)
                }

                /// Reports an event, and applies its effects.
                ///
                /// # Errors
                /// Refuses an event that is not enabled.
                #[inline(always)]
                pub fn observe(&mut self, event: Event) -> Result<(), Refused> {
                    self.machine.mind.observe(event)
                }

                /// Believes all the literals at once.
                ///
                /// # Errors
                /// Refuses them all if the result is inconsistent, or they give a `one` place two values.
                #[inline]
                pub fn update(
                    &mut self,
                    literals: impl IntoIterator<Item = impl Into<Literal<Belief>>>,
                ) -> Result<(), Refused> {
                    self.machine.mind.update(literals.into_iter())
                }

                /// Believes `belief` if `value` is true, else its negation.
                ///
                /// # Errors
                /// Refuses if the result is inconsistent.
                #[inline(always)]
                pub fn set(&mut self, belief: Belief, value: bool) -> Result<(), Refused> {
                    self.machine.mind.set(Literal::new(belief, value))
                }

                /// Makes an open atom unknown, unless other beliefs entail it, and a closed one false.
                ///
                /// # Errors
                /// Refuses if the result is inconsistent.
                #[inline]
                pub fn forget(&mut self, belief: Belief) -> Result<(), Refused> {
                    self.machine.mind.forget(belief)
                }

                /// Adopts the conjunction of the literals as a goal.
                ///
                /// # Errors
                /// Refuses a goal that is inconsistent or believed, or for which there is no room.
                #[inline]
                pub fn adopt(
                    &mut self,
                    literals: impl IntoIterator<Item = impl Into<Literal<Belief>>>,
                ) -> Result<(), Refused> {
                    self.machine.mind.adopt_literals(literals.into_iter().map(Into::into))
                }

                /// Drops each plain goal that entails all the literals.
                #[inline]
                pub fn drop_goals(&mut self, literals: impl IntoIterator<Item = impl Into<Literal<Belief>>>) {
                    self.machine.mind.drop_literals(literals.into_iter().map(Into::into));
                }

                /// Makes a typed goal active.
                #[inline]
                pub fn activate(&mut self, goal: Goal) {
                    self.machine.mind.activate(Symbol::number(goal) as usize);
                }

                /// Drops a typed goal with its entries, and the whole plan if the goal owns it.
                #[inline]
                pub fn deactivate(&mut self, goal: Goal, host: &mut (impl Host<Action> + ?Sized)) {
                    self.machine.deactivate(Symbol::number(goal) as usize, host);
                }

                /// Whether the beliefs and the laws entail the literal.
                #[inline]
                #[must_use]
                pub fn believes(&self, literal: impl Into<Literal<Belief>>) -> bool {
                    BeliefBase::believes(self.machine.beliefs(), literal.into())
                }

                /// The true closed atoms and the believed open literals, as declared.
                #[inline]
                pub fn beliefs(&self) -> impl Iterator<Item = Literal<Belief>> + '_ {
                    $crate::private::believed_literals(self.machine.beliefs())
                }

                /// The plain goals.
                #[inline]
                pub fn goals(&self) -> impl Iterator<Item = impl fmt::Display + '_> + '_ {
                    self.machine.plain_goals()
                }

                /// The active typed goals.
                #[inline]
                pub fn active(&self) -> impl Iterator<Item = Goal> + '_ {
                    self.machine.active_goals()
                }

                /// The plan, first step first. With lanes, it is the main lane's.
                #[inline]
                pub fn plan(&self) -> impl Iterator<Item = Step> + '_ {
                    self.machine.steps().map(|step| Step { step })
                }

                #[doc(hidden)]
                #[inline]
                #[must_use]
                pub fn __is_fresh(&self) -> bool {
                    self.machine.is_fresh()
                }

                /// Every transition that is possible now, whichever [`Self::step`] would make.
                #[inline]
                pub fn choices(&self) -> impl Iterator<Item = Transition> + '_ {
                    self.machine.choices().map(|made| Transition { made })
                }

                /// Makes one of [`Self::choices`], and returns what came of it.
                ///
                /// # Errors
                /// `Stop::Blocked` if it is not among them; else as [`Self::step`].
                #[inline]
                pub fn apply(
                    &mut self,
                    choice: Transition,
                    host: &mut (impl Host<Action> + ?Sized),
                ) -> Result<Transition, Stop> {
                    $crate::private::traced(self.machine.apply(choice.made, host)).map(|made| Transition { made })
                }
            }

            impl Default for Agent {
                #[inline]
                fn default() -> Self {
                    Self::new()
                }
            }

            impl fmt::Debug for Agent {
                #[inline]
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                    fmt::Debug::fmt(&self.machine, f)
                }
            }

            impl Step {
                /// The action, if the step is one.
                #[inline]
                #[must_use]
                pub fn action(&self) -> Option<Action> {
                    <$program as Program>::action(self.step.0)
                }
            }

            impl Transition {
                /// The action of an `execute` or `failed` transition.
                #[inline]
                #[must_use]
                pub fn action(&self) -> Option<Action> {
                    self.made.action()
                }

                /// The typed goal that it names, as `achieved refuel` and `run wash for chores` do.
                #[inline]
                #[must_use]
                pub fn goal(&self) -> Option<Goal> {
                    self.made.goal()
                }

                /// The first word that it prints: `rule`, `execute`, `achieved` and so on.
                #[inline]
                #[must_use]
                pub fn kind(&self) -> &'static str {
                    self.made.kind()
                }

                /// The name of its rule or method.
                #[inline]
                #[must_use]
                pub fn rule(&self) -> Option<&'static str> {
                    self.made.rule().map(|rule| rule.signature.name)
                }
            }

            impl $crate::HasActions for Transition {
                type Action = Action;

                #[inline]
                fn actions(&self) -> impl Iterator<Item = Action> {
                    self.made.actions()
                }
            }

            impl $crate::NewBoxed for Agent {}

            $crate::__print_field!(Display, Step, step);
            $crate::__print_field!(Debug, Step, step);
            $crate::__print_field!(Display, Transition, made);
            $crate::__print_field!(Debug, Transition, made);

            impl Not for Belief {
                type Output = Literal<Self>;

                #[inline]
                fn not(self) -> Literal<Self> {
                    Literal::new(self, false)
                }
            }
        };
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __print_field {
    ($trait:ident, $type:ty, $field:ident) => {
        impl ::core::fmt::$trait for $type {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.$field, f)
            }
        }
    };
}
