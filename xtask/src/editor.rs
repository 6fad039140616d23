//! Asks a real rust-analyzer about the names inside `agent!`, and runs the grammar for `.agent` files.

use std::path::Path;

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::tools;

pub fn run(sh: &Shell) -> Result<()> {
    grammar(sh)?;
    tools::need(sh, "python3", &["python3"])?;
    if !tools::succeeds(cmd!(sh, "rust-analyzer --version")) {
        unpack_rust_analyzer(sh, &tools::target(sh)?.join("rust-analyzer"))?;
    }
    // The same versions as the workspace's, which are built already.
    sh.copy_file("Cargo.lock", "tests/editor/fixture/Cargo.lock")?;
    Ok(cmd!(sh, "timeout 900 python3 -B -m unittest discover --start-directory tests/editor --verbose").run()?)
}

fn grammar(sh: &Shell) -> Result<()> {
    tools::need(sh, "npm", &["nodejs", "npm"])?;
    let _extension = sh.push_dir("editors/vscode");
    cmd!(sh, "npm ci --silent --no-audit --no-fund").run()?;
    Ok(cmd!(sh, "npm test").run()?)
}

/// Debian's packages conflict with `rustup`, so they are not installed.
fn unpack_rust_analyzer(sh: &Shell, folder: &Path) -> Result<()> {
    let (program, sources) = (folder.join("usr/bin/rust-analyzer"), folder.join("usr/lib/rustlib/src/rust/library"));
    if !(program.exists() && sources.exists()) {
        sh.remove_path(folder)?;
        let advice = "Run `rustup component add rust-analyzer rust-src`";
        tools::apt_unpack(sh, advice, &["rust-web-analyzer", "rust-web-src"], folder)?;
    }
    let libraries = sh.read_dir(folder.join("usr/lib"))?;
    sh.set_var("LD_LIBRARY_PATH", std::env::join_paths(libraries)?);
    sh.set_var("RUST_ANALYZER", program);
    sh.set_var("RUST_SRC_PATH", sources);
    Ok(())
}
