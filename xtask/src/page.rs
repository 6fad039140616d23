//! Records runs as HTML pages, and steps through them with the keyboard in headless Chromium.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::tools;

pub fn run(sh: &Shell) -> Result<()> {
    tools::need(sh, "chromium-headless-shell", &["chromium-headless-shell", "fonts-dejavu-core"])?;
    tools::need(sh, "python3", &["python3"])?;
    // `--workspace` finds what the step `test` has built.
    cmd!(sh, "cargo test --workspace --test explain recordings::").run()?;
    sh.set_var("PAGES", tools::target(sh)?.join("tmp"));
    Ok(cmd!(sh, "timeout 300 python3 -B -m unittest discover --start-directory tests/page --verbose").run()?)
}

pub fn screenshot(sh: &Shell) -> Result<()> {
    sh.set_var("SCREENSHOTS", "docs/images");
    run(sh)
}
