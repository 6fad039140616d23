//! Runs the Bevy example without a window.

use anyhow::Result;
use xshell::{Shell, cmd};

pub fn run(sh: &Shell) -> Result<()> {
    Ok(cmd!(sh, "cargo test --manifest-path examples/bevy/Cargo.toml").run()?)
}
