//! The papers' transition rules and definitions, one by one. `docs/papers.md` is the index.

/// A program, then tests that each play one trace from its first state, or `after` a trace that several share.
macro_rules! traces {
    (mod $module:ident $program:tt $($test:ident $(after $opening:ident)?: $trace:literal)*) => {
        dribble_agent::agent! { mod $module $program }

        $(
            #[test]
            fn $test() {
                let mut agent = agent_judge::subject!($module);
                $(agent_judge::play(&mut *agent, $opening);)?
                agent_judge::play(&mut *agent, $trace);
            }
        )*
    };
}

mod apl;
mod dribble;
mod goal;
mod goal_type_results;
mod goal_types;
mod index;
mod inference;
mod interruptions;
mod random_selection;
mod thesis;
