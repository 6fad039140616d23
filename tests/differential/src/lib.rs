//! The differential test. `build.rs` chooses the programs, and `docs/testing.md` says how to run more of them.
#![cfg(test)]

/// The largest agents take hundreds of kilobytes, and unoptimised code copies one many times as it boxes it.
fn with_large_stack(test: fn()) {
    let name = std::thread::current().name().unwrap_or_default().to_owned();
    let thread = std::thread::Builder::new().name(name).stack_size(256 << 20).spawn(test).unwrap();
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}

#[cfg(feature = "serde")]
#[macro_use]
mod snapshots;

#[cfg(not(feature = "serde"))]
macro_rules! reload {
    ($module:ident) => {
        |_| ()
    };
}

macro_rules! agrees {
    ($name:ident, $path:tt, $scripts:expr) => {
        dribble_agent::include_agent!($path);

        #[test]
        fn $name() {
            with_large_stack(|| {
                let agent = agent_judge::subject!($name, reload!($name));
                for seed in $scripts {
                    agent_judge::differential::assert_agreement(include_str!($path), &*agent, seed);
                }
            });
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/programs.rs"));
