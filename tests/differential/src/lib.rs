//! The differential test. `build.rs` chooses the programs, and `docs/testing.md` says how to run more of them.
#![cfg(test)]

macro_rules! agrees {
    ($name:ident, $path:tt, $scripts:expr) => {
        dribble_agent::include_agent!($path);

        #[test]
        fn $name() {
            for seed in $scripts {
                agent_judge::differential::assert_agreement(include_str!($path), &*agent_judge::subject!($name), seed);
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/tests.rs"));
