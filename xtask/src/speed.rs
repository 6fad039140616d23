//! Fails if a workload disagrees with its baseline, or takes more instructions than `benches/budgets.txt` allows.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::tools;

pub fn run(sh: &Shell) -> Result<()> {
    tools::need(sh, "valgrind", &["valgrind"])?;
    // Not `--workspace`: the budgets are for the default features, which another package might add to.
    Ok(cmd!(sh, "cargo bench --quiet --bench instructions").run()?)
}
