//! Runs the named checks of `explore9`. `against_spin.py` times this program and SPIN side by side.

use std::process::ExitCode;

dribble_agent::include_agent!("benches/explore9/explore9.agent");

fn main() -> ExitCode {
    for name in std::env::args().skip(1).filter(|argument| !argument.starts_with('-')) {
        let verdict = match name.as_str() {
            "never_on_itself" => explore9::check::never_on_itself(),
            "can_flatten" => explore9::check::can_flatten(),
            "one_tower_falls" => explore9::check::one_tower_falls(),
            "pair_parts" => explore9::check::pair_parts(),
            // `cargo bench NAME` hands its filter to every benchmark.
            _ => continue,
        };
        println!("{verdict}");
        if verdict.limit().is_some() {
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
