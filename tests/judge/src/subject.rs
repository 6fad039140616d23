//! An agent as the tests see it: everything that goes in or comes out is text.

use std::any::Any;
use std::collections::{BTreeSet, VecDeque};
use std::fmt::Display;
use std::str::FromStr;

/// What the host says of an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Done,
    Running,
    Failed,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum HostCall {
    Perform(String),
    Cancel(String),
}

/// A host that answers from a queue, or `Done` when that is empty, and records its calls.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ScriptedHost {
    pub answers: VecDeque<Answer>,
    pub calls: Vec<HostCall>,
}

impl ScriptedHost {
    pub fn answering(answers: impl IntoIterator<Item = Answer>) -> Self {
        Self { answers: answers.into_iter().collect(), calls: Vec::new() }
    }

    pub fn perform(&mut self, action: String) -> Answer {
        self.calls.push(HostCall::Perform(action));
        self.answers.pop_front().unwrap_or(Answer::Done)
    }

    pub fn cancel(&mut self, action: String) {
        self.calls.push(HostCall::Cancel(action));
    }
}

/// A call from the host to the agent, with its arguments as they print.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Call {
    Update(Vec<String>),
    Set(String, bool),
    Forget(String),
    Adopt(Vec<String>),
    Drop(Vec<String>),
    Sense(World),
    Observe(String),
    Activate(String),
    Deactivate(String),
    Advance(u32),
}

/// What the closures of random programs ask.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct World {
    /// Those that are true.
    pub atoms: BTreeSet<String>,
}

impl World {
    pub fn has(&self, predicate: &str, arguments: &[&dyn Display]) -> bool {
        let arguments = Vec::from_iter(arguments.iter().map(ToString::to_string)).join(", ");
        self.atoms.contains(&format!("{predicate}({arguments})")) || self.atoms.contains(predicate)
    }

    /// That of a `one` place.
    pub fn value<T: FromStr<Err: Display>>(&self, predicate: &str, keys: &[&dyn Display]) -> Option<T> {
        let start = keys.iter().fold(format!("{predicate}("), |start, key| format!("{start}{key}, "));
        self.atoms.iter().find_map(|atom| atom.strip_prefix(&start)?.strip_suffix(')')).map(parsed)
    }
}

/// The call returned `Err`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal;

/// All that a transition tells about itself.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Report {
    pub text: String,
    pub lane: String,
    pub kind: String,
    pub rule: Option<String>,
    pub action: Option<String>,
}

impl Report {
    /// As a counterexample prints it.
    pub fn with_lane(&self) -> String {
        if self.lane == "main" { self.text.clone() } else { format!("{}: {}", self.lane, self.text) }
    }
}

/// A compiled or an interpreted agent. A `Stop` is given as it prints.
pub trait Subject {
    fn step(&mut self, host: &mut ScriptedHost) -> Result<Report, String>;
    /// Panics if an argument does not parse.
    fn call(&mut self, call: &Call, host: &mut ScriptedHost) -> Result<(), Refusal>;
    fn believes(&self, literal: &str) -> bool;
    fn beliefs(&self) -> Vec<String>;

    // A team has none of the rest.

    fn goal_count(&self) -> usize {
        unimplemented!("goals")
    }

    fn active(&self) -> Vec<String> {
        unimplemented!("typed goals")
    }

    fn plan(&self) -> Vec<String> {
        unimplemented!("a plan")
    }

    /// Of a lane other than the main one.
    fn plan_of(&self, _lane: &str) -> Vec<String> {
        unimplemented!("lanes")
    }

    fn deadline(&self) -> Option<u32> {
        unimplemented!("a deadline")
    }

    fn choices(&self) -> Vec<Report> {
        unimplemented!("choices")
    }

    /// Applies the choice at this place in [`Self::choices`].
    fn choose(&mut self, _index: usize, _host: &mut ScriptedHost) -> Result<Report, String> {
        unimplemented!("choices")
    }
}

/// What only a compiled agent is asked. [`subject!`](crate::subject!) implements it.
pub trait Compiled: Subject + Any {
    /// Applies a choice of `other`, an agent of the same program.
    fn choose_from(&mut self, other: &dyn Compiled, index: usize, host: &mut ScriptedHost) -> Result<Report, String>;
    fn duplicate(&self) -> Box<dyn Compiled>;
    fn seeded(&self, seed: u64) -> Box<dyn Compiled>;
    fn equals(&self, other: &dyn Compiled) -> bool;
    fn hash_code(&self) -> u64;
    fn plan_capacity(&self) -> usize;
}

#[doc(hidden)]
pub fn parsed<T: FromStr<Err: Display>>(text: &str) -> T {
    text.parse().unwrap_or_else(|error| panic!("`{text}` does not parse: {error}"))
}

#[doc(hidden)]
pub fn same_program<T: Any>(other: &dyn Compiled) -> &T {
    (other as &dyn Any).downcast_ref().expect("both agents come from one `subject!`")
}

/// Makes a `Box<dyn Compiled>` of a generated module's `Agent::new()`, through its public interface.
/// After each step, call and choice, it compares every index with a fresh computation, and then runs the function of
/// `&mut Agent` that may follow.
#[macro_export]
macro_rules! subject {
    ($($module:ident)::+) => { $crate::subject!($($module)::+, |_| ()) };
    ($($module:ident)::+, $afterwards:expr) => {{
        use ::dribble_agent::{Host, Literal, Outcome, Stop};
        use ::std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
        use $crate::subject::{Answer, Call, Compiled, Refusal, Report, ScriptedHost, Subject, World, parsed, same_program};
        use $($module)::+::{Action, Agent, Belief, Transition};

        struct Adapter(Agent);
        const AFTERWARDS: fn(&mut Agent) = $afterwards;
        struct Relay<'a>(&'a mut ScriptedHost);

        /// What not every program has. Its own methods come before these.
        #[allow(dead_code)]
        trait Absent {
            fn advance(&mut self, _: u32) {}

            fn next_deadline(&self) -> Option<u32> {
                None
            }

            fn plan_of(&self, _: String) -> ::std::iter::Empty<String> {
                ::std::iter::empty()
            }

            fn lane(&self) -> &str {
                "main"
            }

            fn sense(&mut self, _: &World) -> Result<(), ::dribble_agent::Refused> {
                Ok(())
            }
        }

        impl Absent for Agent {}
        impl Absent for Transition {}

        // An `Action`, `Event` or `Goal` may have no variant, and then the code that uses one is dead.
        #[allow(unreachable_code)]
        impl Host<Action> for Relay<'_> {
            fn perform(&mut self, action: Action) -> Outcome {
                match self.0.perform(action.to_string()) {
                    Answer::Done => Outcome::Done,
                    Answer::Running => Outcome::Running,
                    Answer::Failed => Outcome::Failed,
                }
            }

            fn cancel(&mut self, action: Action) {
                self.0.cancel(action.to_string());
            }
        }

        fn afterwards(agent: &mut Agent) {
            assert!(agent.__is_fresh(), "an index differs from a fresh computation: {agent:?}");
            AFTERWARDS(agent);
        }

        fn report(transition: Transition) -> Report {
            Report {
                text: transition.to_string(),
                lane: transition.lane().to_string(),
                kind: transition.kind().to_string(),
                rule: transition.rule().map(String::from),
                action: transition.action().as_ref().map(ToString::to_string),
            }
        }

        fn outcome(result: Result<Transition, Stop>) -> Result<Report, String> {
            match result {
                Ok(transition) => Ok(report(transition)),
                Err(stop) => Err(stop.to_string()),
            }
        }

        fn literals(texts: &[String]) -> impl Iterator<Item = Literal<Belief>> {
            texts.iter().map(|text| parsed(text))
        }

        fn texts(items: &mut dyn Iterator<Item = impl ToString>) -> Vec<String> {
            let mut texts = Vec::new();
            for item in items {
                texts.push(item.to_string());
            }
            texts
        }

        #[allow(unreachable_code)]
        impl Subject for Adapter {
            fn step(&mut self, host: &mut ScriptedHost) -> Result<Report, String> {
                let result = self.0.step(&mut Relay(host));
                afterwards(&mut self.0);
                outcome(result)
            }

            fn call(&mut self, call: &Call, host: &mut ScriptedHost) -> Result<(), Refusal> {
                let mut result = Ok(());
                match call {
                    Call::Update(texts) => result = self.0.update(literals(texts)),
                    Call::Set(text, value) => result = self.0.set(parsed(text), *value),
                    Call::Forget(text) => result = self.0.forget(parsed(text)),
                    Call::Adopt(texts) => result = self.0.adopt(literals(texts)),
                    Call::Drop(texts) => self.0.drop_goals(literals(texts)),
                    Call::Sense(world) => result = self.0.sense(world),
                    Call::Observe(text) => result = self.0.observe(parsed(text)),
                    Call::Activate(text) => self.0.activate(parsed(text)),
                    Call::Deactivate(text) => self.0.deactivate(parsed(text), &mut Relay(host)),
                    Call::Advance(ticks) => self.0.advance(*ticks),
                }
                afterwards(&mut self.0);
                result.or(Err(Refusal))
            }

            fn believes(&self, literal: &str) -> bool {
                self.0.believes(parsed::<Literal<Belief>>(literal))
            }

            fn beliefs(&self) -> Vec<String> {
                texts(&mut self.0.beliefs())
            }

            fn goal_count(&self) -> usize {
                texts(&mut self.0.goals()).len()
            }

            fn active(&self) -> Vec<String> {
                texts(&mut self.0.active())
            }

            fn plan(&self) -> Vec<String> {
                texts(&mut self.0.plan())
            }

            fn plan_of(&self, lane: &str) -> Vec<String> {
                texts(&mut self.0.plan_of(parsed(lane)))
            }

            fn deadline(&self) -> Option<u32> {
                self.0.next_deadline()
            }

            fn choices(&self) -> Vec<Report> {
                let mut reports = Vec::new();
                for choice in self.0.choices() {
                    reports.push(report(choice));
                }
                reports
            }

            fn choose(&mut self, index: usize, host: &mut ScriptedHost) -> Result<Report, String> {
                self.choose_from(&Adapter(self.0.clone()), index, host)
            }
        }

        impl Compiled for Adapter {
            fn choose_from(
                &mut self,
                other: &dyn Compiled,
                index: usize,
                host: &mut ScriptedHost,
            ) -> Result<Report, String> {
                let choice = same_program::<Self>(other).0.choices().nth(index).expect("the choice is listed");
                let result = self.0.apply(choice, &mut Relay(host));
                afterwards(&mut self.0);
                outcome(result)
            }

            fn duplicate(&self) -> Box<dyn Compiled> {
                Box::new(Adapter(self.0.clone()))
            }

            fn seeded(&self, seed: u64) -> Box<dyn Compiled> {
                Box::new(Adapter(Agent::with_seed(seed)))
            }

            fn equals(&self, other: &dyn Compiled) -> bool {
                self.0 == same_program::<Self>(other).0
            }

            fn hash_code(&self) -> u64 {
                BuildHasherDefault::<DefaultHasher>::default().hash_one(&self.0)
            }

            fn plan_capacity(&self) -> usize {
                Agent::PLAN_CAPACITY
            }
        }

        Box::new(Adapter(Agent::new())) as Box<dyn Compiled>
    }};
}
