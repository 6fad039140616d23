//! The generated `Population`, which is the same for every program.

/// Expands inside the program's module, beside the user's own types: every path is absolute.
#[doc(hidden)]
#[macro_export]
macro_rules! __population_interface {
    (program: $program:ty) => {
        /// Many agents of this program, stepped together. Each behaves exactly as an [`Agent`] would alone.
        ///
        /// Agents are known by their indices, as in a `Vec`. [`Self::STORAGE`] tells how they are held.
        #[derive(::core::clone::Clone)]
        pub struct Population {
            crowd: $crate::private::Crowd<$program>,
        }

        $crate::private::with_serde! { $crate::__population_serde!(); }

        // A block of its own, where these imports hide a user's types of the same names.
        const _: () = {
            use ::core::fmt;
            use ::core::prelude::rust_2021::{
                Clone, Default, Eq, Extend, Fn, FnMut, FnOnce, FromIterator, Into, IntoIterator, Iterator, Option,
                PartialEq, Result, Sized,
            };
            use $crate::private::{Crowd, Instructions, Literal, Percept};
            use $crate::{AgentSet, PopulationHost, Refusals, Storage};

            impl Population {
                /// Whether the agents are bit-sliced or in an array, and why.
                pub const STORAGE: Storage = Crowd::<$program>::STORAGE;

                /// `len` agents with their first beliefs, goals and plan. For `select(random)`, each has its index as
                /// its seed.
                #[inline]
                #[must_use]
                pub fn new(len: usize) -> Self {
                    let crowd = || Crowd::new(len, |seed| Agent::with_seed(seed).machine);
                    Self { crowd: $crate::private::with_room::<Agent, _>(crowd) }
                }

                /// Gives every agent one step, and returns the number that made a transition.
                #[inline]
                pub fn step(&mut self, host: &mut (impl PopulationHost<Action> + ?Sized)) -> usize {
                    self.crowd.step(host)
                }

                $crate::__if_rayon! {
                    /// As [`Self::step`], on the threads of the current `rayon` pool.
                    #[inline]
                    pub fn par_step(&mut self, host: &mut impl $crate::ParallelHost<Action>) -> usize {
                        self.crowd.par_step(host)
                    }
                }

                /// [`Agent::set`] for every agent: those in `agents` believe `belief`, and the others its negation.
                ///
                /// # Errors
                /// Lists the agents that refused.
                #[inline]
                pub fn set(&mut self, belief: Belief, agents: &AgentSet) -> Result<(), Refusals> {
                    self.crowd.perceive(Percept::Set(belief), agents)
                }

                /// Those in `agents` believe the literal. The others stay as they are.
                ///
                /// # Errors
                /// Lists the agents that refused.
                #[inline]
                pub fn believe(
                    &mut self,
                    literal: impl Into<Literal<Belief>>,
                    agents: &AgentSet,
                ) -> Result<(), Refusals> {
                    self.crowd.perceive(Percept::Believe(literal.into()), agents)
                }

                /// [`Agent::forget`] for those in `agents`.
                ///
                /// # Errors
                /// Lists the agents that refused.
                #[inline]
                pub fn forget(&mut self, belief: Belief, agents: &AgentSet) -> Result<(), Refusals> {
                    self.crowd.perceive(Percept::Forget(belief), agents)
                }

                /// [`Agent::observe`] for those in `agents`.
                ///
                /// # Errors
                /// Lists the agents that refused.
                #[inline]
                pub fn observe(&mut self, event: Event, agents: &AgentSet) -> Result<(), Refusals> {
                    self.crowd.perceive(Percept::Observe(event), agents)
                }

                /// [`Agent::set`] for every agent, with its own value. A shorter slice leaves the other agents alone.
                ///
                /// # Errors
                /// Lists the agents that refused.
                #[inline]
                pub fn set_each(&mut self, belief: Belief, values: &[::core::primitive::bool]) -> Result<(), Refusals> {
                    self.crowd.set_each(belief, values)
                }

                /// Makes each agent believe its own atom, as in `believe_each(&levels, Belief::Health)`. A shorter
                /// slice leaves the other agents alone. `atom` may be asked about an item more than once.
                ///
                /// # Errors
                /// Lists the agents that refused.
                #[inline]
                pub fn believe_each<__T: Clone>(
                    &mut self,
                    items: &[__T],
                    atom: impl Fn(__T) -> Belief,
                ) -> Result<(), Refusals> {
                    self.crowd.believe_each(items, atom)
                }

                /// Each agent observes its own event, or none. A shorter slice leaves the other agents alone.
                ///
                /// # Errors
                /// Lists the agents that refused.
                #[inline]
                pub fn observe_each(&mut self, events: &[Option<Event>]) -> Result<(), Refusals> {
                    self.crowd.observe_each(events)
                }

                /// Whether each agent believes the literal. Items past the last agent stay as they are.
                #[inline]
                pub fn read_each(&self, literal: impl Into<Literal<Belief>>, values: &mut [::core::primitive::bool]) {
                    self.crowd.read_each(literal.into(), values);
                }

                /// For each agent, the least value of which it believes `atom`, as in
                /// `read_values(Belief::Health, &mut levels)`. Items past the last agent stay as they are.
                ///
                /// `atom` has to make its value an argument of one predicate, unchanged. That is fastest where the
                /// argument is a `one` place.
                #[inline]
                pub fn read_values<__T: $crate::private::Value>(
                    &self,
                    atom: impl Fn(__T) -> Belief,
                    values: &mut [Option<__T>],
                ) {
                    self.crowd.read_values(atom, values);
                }

                /// The agents that believe the literal.
                #[inline]
                #[must_use]
                pub fn believers(&self, literal: impl Into<Literal<Belief>>) -> AgentSet {
                    self.crowd.believers(literal.into())
                }

                /// The number of agents.
                #[inline]
                #[must_use]
                pub fn len(&self) -> usize {
                    self.crowd.len()
                }

                /// Whether there is no agent.
                #[inline]
                #[must_use]
                pub fn is_empty(&self) -> bool {
                    self.crowd.is_empty()
                }

                /// A copy of an agent, or `None` if there is none at `index`.
                #[inline]
                #[must_use]
                pub fn get(&self, index: usize) -> Option<Agent> {
                    self.crowd.get(index).map(|machine| Agent { machine })
                }

                /// A copy of each agent, in order.
                #[inline]
                pub fn iter(&self) -> impl Iterator<Item = Agent> + '_ {
                    (0..self.len()).filter_map(|index| self.get(index))
                }

                /// Puts a copy of `agent` at `index`, and returns the agent that was there. If there is none, returns
                /// `None` and changes nothing.
                #[inline]
                pub fn replace(&mut self, index: usize, agent: &Agent) -> Option<Agent> {
                    self.crowd.replace(index, &agent.machine).map(|machine| Agent { machine })
                }

                /// Lets `change` do to one agent whatever an [`Agent`] can, and returns its result. If there is no
                /// agent at `index`, returns `None`.
                #[inline]
                pub fn modify<T>(&mut self, index: usize, change: impl FnOnce(&mut Agent) -> T) -> Option<T> {
                    let mut agent = self.get(index)?;
                    let result = change(&mut agent);
                    self.replace(index, &agent).map(|_| result)
                }

                /// Adds a copy of `agent` at the end, and returns its index.
                #[inline]
                pub fn push(&mut self, agent: &Agent) -> usize {
                    self.crowd.push(&agent.machine)
                }

                /// Adds copies of `agent` at the end, or removes agents there, until there are `len`.
                #[inline]
                pub fn resize(&mut self, len: usize, agent: &Agent) {
                    self.crowd.resize(len, &agent.machine);
                }

                /// Removes the agents from index `len` on. The host is not told of their running actions.
                #[inline]
                pub fn truncate(&mut self, len: usize) {
                    self.crowd.truncate(len);
                }

                /// Removes and returns the agent at `index`, if there is one. The last agent takes its index.
                #[inline]
                pub fn swap_remove(&mut self, index: usize) -> Option<Agent> {
                    self.crowd.swap_remove(index).map(|machine| Agent { machine })
                }

                /// Removes the agents whose indices fail `keep`. The others close up, in their order.
                #[inline]
                pub fn retain(&mut self, keep: impl FnMut(usize) -> bool) {
                    self.crowd.retain(keep);
                }

                /// For tests: the number of agents in a bit-sliced population that are stepped one by one.
                #[doc(hidden)]
                #[inline]
                #[must_use]
                pub fn __strays(&self) -> usize {
                    self.crowd.strays()
                }

                /// For tests and benchmarks: from now on, uses no instructions that are picked at run time.
                #[doc(hidden)]
                #[inline]
                pub fn __use_portable_instructions(&mut self) {
                    self.crowd.instructions = Instructions::Portable;
                }

                /// For tests: from now on, puts percepts off as a large array does.
                #[doc(hidden)]
                #[inline]
                pub fn __always_defer(&mut self) {
                    self.crowd.always_defers = true;
                }

                /// As `__use_portable_instructions`, but for those of AVX2.
                #[doc(hidden)]
                #[inline]
                pub fn __use_avx2_instructions(&mut self) {
                    self.crowd.instructions = Instructions::Avx2;
                }
            }

            impl Default for Population {
                /// No agents.
                #[inline]
                fn default() -> Self {
                    Self { crowd: Crowd::EMPTY }
                }
            }

            impl Extend<Agent> for Population {
                fn extend<I: IntoIterator<Item = Agent>>(&mut self, agents: I) {
                    agents.into_iter().for_each(|agent| _ = self.push(&agent));
                }
            }

            impl FromIterator<Agent> for Population {
                fn from_iter<I: IntoIterator<Item = Agent>>(agents: I) -> Self {
                    let mut population = Self::default();
                    population.extend(agents);
                    population
                }
            }

            impl PartialEq for Population {
                #[inline]
                fn eq(&self, other: &Self) -> bool {
                    self.len() == other.len() && $crate::private::with_room::<Agent, _>(|| self.iter().eq(other.iter()))
                }
            }

            impl Eq for Population {}

            impl fmt::Debug for Population {
                #[inline]
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                    let mut population = f.debug_struct("Population");
                    population.field("len", &self.len()).field("storage", &Self::STORAGE).finish_non_exhaustive()
                }
            }
        };
    };
}

/// For a program with time.
#[doc(hidden)]
#[macro_export]
macro_rules! __population_time_interface {
    () => {
        impl Population {
            /// [`Agent::advance`] for every agent.
            #[inline]
            pub fn advance(&mut self, ticks: ::core::primitive::u32) {
                self.crowd.advance(ticks);
            }

            /// The least [`Agent::next_deadline`] of any agent.
            #[inline]
            #[must_use]
            pub fn next_deadline(&self) -> ::core::option::Option<::core::primitive::u32> {
                self.crowd.next_deadline()
            }
        }
    };
}

#[cfg(feature = "rayon")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_rayon {
    ($($tokens:tt)*) => { $($tokens)* };
}

#[cfg(not(feature = "rayon"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_rayon {
    ($($tokens:tt)*) => {};
}
