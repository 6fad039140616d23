//! Runs random programs beside the interpreter, saving and restoring their agents on the way.

use anyhow::Result;
use xshell::{Shell, cmd};

pub fn run(sh: &Shell) -> Result<()> {
    let seeds = sh.var("SEEDS").unwrap_or_else(|_| "40..48".to_owned());
    Ok(cmd!(sh, "cargo test -p agent-differential --features serde").env("SEEDS", seeds).run()?)
}
