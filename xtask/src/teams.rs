//! The contract net in one thread, as tasks, and as processes over a broker on loopback.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::tools;

pub fn run(sh: &Shell) -> Result<()> {
    tools::need(sh, "mosquitto", &["mosquitto"])?;
    sh.change_dir("examples");
    Ok(cmd!(sh, "cargo test -p contract-net --tests -- --include-ignored").run()?)
}
