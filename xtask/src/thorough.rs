//! The random tests at their full length, which `cargo test` cuts short.

use anyhow::Result;
use xshell::{Shell, cmd};

pub fn run(sh: &Shell) -> Result<()> {
    // `--workspace` finds what the step `test` has built.
    let test = cmd!(sh, "cargo test --workspace --lib --test front --test random -- --include-ignored");
    Ok(test.env("THOROUGH", "1").run()?)
}
