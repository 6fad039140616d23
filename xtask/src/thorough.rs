//! More cases of the random tests than `cargo test` takes.

use anyhow::Result;
use xshell::{Shell, cmd};

pub fn run(sh: &Shell) -> Result<()> {
    // `--workspace` finds what the step `test` has built.
    let seeded = cmd!(sh, "cargo test --workspace --lib -- program_ checked_ team_");
    seeded.envs([("SEEDS", "16..40"), ("CHECK_SEEDS", "5..11"), ("TEAM_SEEDS", "2..6")]).run()?;
    let others = cmd!(
        sh,
        "cargo test --workspace --test front --test random --test propositions -- --include-ignored mutation meets _goal"
    );
    Ok(others.env("THOROUGH", "1").run()?)
}
