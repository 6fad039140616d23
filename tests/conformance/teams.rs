//! The cases that are played from `Team::new()`.

agent_judge::define_relay!();

/// As `cases!`. The method that lets ticks pass follows the path, if the team has one.
macro_rules! teams {
    ($($name:ident: $path:tt $($advance:ident)? [$($check:ident)*],)*) => {
        pub const PROGRAMS: &[&str] = &[$($path),*];

        $(
            #[allow(deprecated, reason = "the cases do on purpose what the compiler warns of")]
            mod $name {
                use agent_judge::subject::{Call, Refusal, Report, ScriptedHost, Subject, parsed};
                use dribble_agent::Literal;
                use $name::{Belief, Team};

                dribble_agent::include_agent!($path);

                #[allow(unreachable_code, reason = "an `Event` may have no variant")]
                impl Subject for Team {
                    fn step(&mut self, host: &mut ScriptedHost) -> Result<Report, String> {
                        #[cfg(feature = "explain")]
                        let foreseen = host.answers.is_empty().then(|| self.explain());
                        let made = Team::step(self, &mut super::Relay(host));
                        #[cfg(feature = "explain")]
                        if let Some(why) = foreseen {
                            assert_eq!(why.transition().map(String::from), made.ok().map(|it| it.to_string()), "{why}");
                            assert_eq!(why.stop(), made.err(), "{why}");
                        }
                        let made = made.map_err(|stop| stop.to_string())?;
                        Ok(Report {
                            text: made.to_string(),
                            lane: "main".to_owned(),
                            kind: made.kind().to_owned(),
                            rule: made.rule().map(String::from),
                            action: made.action().map(|it| it.to_string()),
                        })
                    }

                    fn call(&mut self, call: &Call, _: &mut ScriptedHost) -> Result<(), Refusal> {
                        match call {
                            Call::Update(texts) => self.update(texts.iter().map(|it| parsed::<Literal<Belief>>(it))).or(Err(Refusal)),
                            Call::Observe(text) => self.observe(parsed(text)).or(Err(Refusal)),
                            $(Call::Advance(ticks) => {
                                self.$advance(*ticks);
                                Ok(())
                            })?
                            other => panic!("a team has no {other:?}"),
                        }
                    }

                    fn believes(&self, literal: &str) -> bool {
                        Team::believes(self, parsed::<Literal<Belief>>(literal))
                    }

                    fn beliefs(&self) -> Vec<String> {
                        Team::beliefs(self).map(|it| it.to_string()).collect()
                    }
                }

                #[test]
                fn follows_its_trace() {
                    agent_judge::play(&mut Team::new(), &crate::trace_of($path));
                }

                #[test]
                #[cfg(feature = "check")]
                fn gives_its_verdicts() {
                    let found = [$(crate::verdicts::replayed($name::check::$check(), Team::new())),*];
                    crate::verdicts::compare(&found, &crate::trace_of($path));
                }
            }
        )*
    };
}

teams! {
    team_alternating_bit: "conformance/cases/team_alternating_bit.agent" advance
        [arrives in_step arrives_whatever_is_lost can_always_arrive],
    team_auction: "conformance/cases/team_auction.agent" [best_wins no_other best_wins_by_post],
    team_mailbox: "conformance/cases/team_mailbox.agent" [all_arrive cy_is_last],
}
