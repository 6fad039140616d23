//! The tests, and the manual's examples, that need more than the default features.

use anyhow::Result;
use xshell::{Shell, cmd};

pub fn run(sh: &Shell) -> Result<()> {
    cmd!(sh, "cargo test -p dribble-agent -p agent-tests --all-features --test features").run()?;
    cmd!(sh, "cargo test -p dribble-agent -p agent-tests --all-features --doc").run()?;
    Ok(())
}
