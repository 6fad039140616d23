//! Fails on Rust that rustfmt would change.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::tools;

pub fn run(sh: &Shell) -> Result<()> {
    tools::need_component(sh, "fmt", "rustfmt")?;
    for workspace in [".", "examples", "examples/firmware", "tests/fuzz"] {
        cmd!(sh, "cargo fmt --all --check --manifest-path {workspace}/Cargo.toml").run()?;
    }
    Ok(())
}
