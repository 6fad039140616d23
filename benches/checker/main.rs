//! Runs one check. `against_spin.py` times this program and SPIN side by side.

use std::process::ExitCode;

dribble_agent::include_agent!("checker/explore9.agent");
dribble_agent::include_agent!("checker/auction.agent");
dribble_agent::include_agent!("checker/alternating_bit.agent");
dribble_agent::include_agent!("checker/ring.agent");

fn main() -> ExitCode {
    let verdict = match std::env::args().nth(1).as_deref() {
        Some("explore9") => explore9::check::never_on_itself(),
        Some("can_flatten") => explore9::check::can_flatten(),
        Some("pair_parts") => explore9::check::pair_parts(),
        Some("auction") => auction::check::no_other(),
        Some("alternating_bit") => alternating_bit::check::in_order(),
        Some("ring") => ring::check::greatest_leads(),
        _ => {
            eprintln!("usage: checker explore9 | can_flatten | pair_parts | auction | alternating_bit | ring");
            return ExitCode::FAILURE;
        }
    };
    println!("{verdict}");
    ExitCode::SUCCESS
}
