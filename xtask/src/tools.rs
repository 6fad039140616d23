//! Finds the checkout, and installs the programs that the steps need.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result, ensure};
use xshell::{Cmd, Shell, cmd};

/// A shell at the root of the checkout, in which every workspace builds into one target folder.
pub fn shell() -> Result<Shell> {
    let sh = Shell::new()?;
    // Read now and not when this was built, since checkouts may share a target folder.
    let package = sh.var("CARGO_MANIFEST_DIR").context("run this as `cargo xtask`")?;
    let root = Path::new(&package).parent().context("xtask is not in a checkout")?;
    let target = env::var_os("CARGO_TARGET_DIR").map_or_else(|| Ok(root.join("target")), std::path::absolute)?;
    sh.change_dir(root);
    sh.set_var("CARGO_TARGET_DIR", target);
    Ok(sh)
}

pub fn target(sh: &Shell) -> Result<PathBuf> {
    Ok(sh.var("CARGO_TARGET_DIR")?.into())
}

/// Keeps another toolchain from the cargo and the libraries that `cargo xtask` itself was given.
pub fn foreign(command: Cmd<'_>) -> Cmd<'_> {
    command.env_remove("CARGO").env_remove("LD_LIBRARY_PATH")
}

pub fn is_on_path(program: &str) -> bool {
    env::split_paths(&env::var_os("PATH").unwrap_or_default()).any(|folder| folder.join(program).is_file())
}

pub fn succeeds(command: Cmd<'_>) -> bool {
    command.quiet().ignore_stdout().ignore_stderr().run().is_ok()
}

/// Installs Debian packages, unless the program is here already.
pub fn need(sh: &Shell, program: &str, packages: &[&str]) -> Result<()> {
    if is_on_path(program) { Ok(()) } else { apt_install(sh, &format!("Install {program}"), packages) }
}

pub fn apt_install(sh: &Shell, advice: &str, packages: &[&str]) -> Result<()> {
    apt(
        sh,
        &format!("{advice}, or on Debian: apt-get install --no-install-recommends {}", packages.join(" ")),
        packages,
    )
}

/// Puts the files of packages, and of those that they need and the machine lacks, under a folder.
pub fn apt_unpack(sh: &Shell, advice: &str, packages: &[&str], folder: &Path) -> Result<()> {
    let archives = sh.create_dir(folder.join("archives"))?;
    let place = format!("-oDir::Cache::archives={}", archives.display());
    apt(sh, advice, &[&["--download-only", "--reinstall", &place], packages].concat())?;
    for package in sh.read_dir(&archives)?.iter().filter(|it| it.extension().is_some_and(|it| it == "deb")) {
        cmd!(sh, "dpkg --extract {package} {folder}").run()?;
    }
    Ok(sh.remove_path(archives)?)
}

/// Anyone but root on Debian gets the advice instead.
fn apt(sh: &Shell, advice: &str, arguments: &[&str]) -> Result<()> {
    ensure!(is_on_path("apt-get") && cmd!(sh, "id -u").read()? == "0", "{advice}");
    static APT: Mutex<()> = Mutex::new(());
    let _alone = APT.lock();
    cmd!(sh, "apt-get update -qq").run()?;
    let install = cmd!(sh, "apt-get install -y -qq --no-install-recommends {arguments...}");
    Ok(install.env("DEBIAN_FRONTEND", "noninteractive").ignore_stdout().run()?)
}

/// Adds the rustup component behind a cargo subcommand, unless it is here already.
pub fn need_component(sh: &Shell, subcommand: &str, component: &str) -> Result<()> {
    if !succeeds(cmd!(sh, "cargo {subcommand} --version")) {
        cmd!(sh, "rustup component add {component}").run()?;
    }
    Ok(())
}
