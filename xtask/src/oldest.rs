//! Compiles the library, and the code that it generates for many programs, with the oldest Rust that it allows.

use std::env;

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::tools::{self, foreign};

/// The workspace's `rust-version`, which this package inherits.
const VERSION: &str = env!("CARGO_PKG_RUST_VERSION");

pub fn run(sh: &Shell) -> Result<()> {
    let target = tools::target(sh)?.join("oldest");
    sh.set_var("CARGO_TARGET_DIR", &target);
    if tools::is_on_path("micromamba") {
        let prefix = target.join(format!("rust-{VERSION}"));
        if !prefix.join("bin/cargo").exists() {
            cmd!(sh, "micromamba create --quiet --yes --prefix {prefix} --channel conda-forge rust={VERSION}").run()?;
        }
        let path = sh.var("PATH")?;
        sh.set_var("PATH", env::join_paths([prefix.join("bin")].into_iter().chain(env::split_paths(&path)))?);
    } else {
        cmd!(sh, "rustup toolchain install --profile minimal {VERSION}").run()?;
        sh.set_var("RUSTUP_TOOLCHAIN", VERSION);
    }

    for tool in ["rustc", "cargo"] {
        let found = foreign(cmd!(sh, "{tool} --version")).read()?;
        ensure!(found.starts_with(&format!("{tool} {VERSION}.")), "expected {tool} {VERSION}, and found {found}");
    }
    let check = cmd!(sh, "cargo check --locked --all-features -p dribble-agent -p agent-tests --lib --examples");
    Ok(foreign(check).args(["--test", "conformance", "--test", "features"]).run()?)
}
