//! Fails on any warning of clippy, rustc or rustdoc.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::tools;

/// Here the judge only writes programs for build scripts, which takes less time than optimising it.
const PLAIN_JUDGE: &str = "--config=profile.dev.package.agent-judge.opt-level=0";

pub fn run(sh: &Shell) -> Result<()> {
    tools::need_component(sh, "clippy", "clippy")?;
    // Random programs are slow to write, and allow all warnings.
    sh.set_var("SEEDS", "0");
    sh.set_var("CHECK_SEEDS", "0");
    sh.set_var("TEAM_SEEDS", "0");
    sh.set_var("THESIS_SEEDS", "0");
    sh.set_var("PROGRAMS", "1");
    cmd!(sh, "cargo clippy {PLAIN_JUDGE} --workspace --all-targets --all-features -- -D warnings").run()?;
    check(sh)?;
    let doc = cmd!(sh, "cargo doc {PLAIN_JUDGE} --workspace --all-features --no-deps");
    Ok(doc.env("RUSTDOCFLAGS", "-Dwarnings").run()?)
}

/// With the default features. Denying warnings through `RUSTFLAGS` would build every dependency again.
fn check(sh: &Shell) -> Result<()> {
    let check = || cmd!(sh, "cargo check {PLAIN_JUDGE} --workspace");
    check().run()?;
    for line in check().args(["--quiet", "--message-format=json"]).read()?.lines() {
        let message: serde_json::Value = serde_json::from_str(line)?;
        anyhow::ensure!(message["message"]["level"] != "warning", "`cargo check` has warnings");
    }
    Ok(())
}
