//! Generated code behind the judge's interface. These are macros, since the judge does not depend on `dribble-agent`.

/// Defines `Relay`, which makes a [`ScriptedHost`](crate::ScriptedHost) the `Host` of any agent or team.
#[macro_export]
macro_rules! define_relay {
    () => {
        struct Relay<'a>(&'a mut $crate::ScriptedHost);

        impl<Action: ToString> ::dribble_agent::Host<Action> for Relay<'_> {
            fn perform(&mut self, action: Action) -> ::dribble_agent::Outcome {
                match self.0.perform(action.to_string()) {
                    $crate::Answer::Done => ::dribble_agent::Outcome::Done,
                    $crate::Answer::Running => ::dribble_agent::Outcome::Running,
                    $crate::Answer::Failed => ::dribble_agent::Outcome::Failed,
                }
            }

            fn cancel(&mut self, action: Action) {
                self.0.cancel(action.to_string());
            }
        }
    };
}

/// Makes a `Box<dyn Compiled>` of a generated module's `Agent::new()`, through its public interface.
/// After each step, call and choice, it compares every index with a fresh computation, and then runs the function of
/// `&mut Agent` that may follow.
#[macro_export]
macro_rules! subject {
    ($($module:ident)::+) => { $crate::subject!($($module)::+, |_| ()) };
    ($($module:ident)::+, $afterwards:expr) => {{
        use ::dribble_agent::{Literal, Stop};
        use ::std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
        use $crate::subject::{Call, Compiled, Refusal, Report, ScriptedHost, Subject, World, parsed, same_program};
        use $($module)::+::{Agent, Belief, Transition};

        struct Adapter(Agent);
        const AFTERWARDS: fn(&mut Agent) = $afterwards;
        $crate::define_relay!();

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

        // An `Event` or `Goal` may have no variant, and then the code that uses one is dead.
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
