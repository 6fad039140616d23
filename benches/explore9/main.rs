//! Runs one check of `explore9`. `against_spin.py` times this program and SPIN side by side.

use std::process::ExitCode;

dribble_agent::include_agent!("explore9/explore9.agent");

fn main() -> ExitCode {
    let verdict = match std::env::args().nth(1).as_deref() {
        Some("never_on_itself") => explore9::check::never_on_itself(),
        Some("can_flatten") => explore9::check::can_flatten(),
        Some("pair_parts") => explore9::check::pair_parts(),
        _ => {
            eprintln!("usage: explore9 never_on_itself | can_flatten | pair_parts");
            return ExitCode::FAILURE;
        }
    };
    println!("{verdict}");
    ExitCode::SUCCESS
}
