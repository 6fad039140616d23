//! The papers' transition rules and definitions, one by one. `docs/papers.md` is the index.

/// A program, then tests that each play one trace from its first state.
macro_rules! traces {
    (mod $module:ident $program:tt $($test:ident: $trace:literal)*) => {
        dribble_agent::agent! { mod $module $program }

        $(
            #[test]
            fn $test() {
                agent_judge::play(&mut *agent_judge::subject!($module), $trace);
            }
        )*
    };
}

mod apl;
mod dribble;
mod goal;
mod goal_types;
mod index;
mod inference;
mod interruptions;
mod random_selection;
