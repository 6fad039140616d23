//! Random populations against agents alone, the epidemic, and the cluster as two processes on loopback.

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::tools;

pub fn run(sh: &Shell) -> Result<()> {
    // `--workspace` finds most of what the step `test` has built.
    cmd!(sh, "cargo test --workspace --features agent-differential/population --test population").run()?;

    let target = tools::target(sh)?;
    sh.change_dir("examples");
    cmd!(sh, "cargo test -p cluster -p epidemic --tests").run()?;
    // `cargo run` takes one package, and would build the compiler again with that one's features.
    cmd!(sh, "cargo build -p cluster -p epidemic").run()?;
    let pictures = target.join("epidemic");
    sh.remove_path(&pictures)?;
    cmd!(sh, "{target}/debug/epidemic {pictures}").run()?;
    ensure!(sh.read_binary_file(pictures.join("epidemic.gif"))?.starts_with(b"GIF89a"), "the animation is no GIF");
    ensure!(sh.read_file(pictures.join("epidemic.svg"))?.contains("<polyline"), "the plot has no curve");
    Ok(())
}
