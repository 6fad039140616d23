//! Lints and type-checks every Python file.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::tools;

const SETTINGS: &str = "xtask/pyproject.toml";

pub fn run(sh: &Shell) -> Result<()> {
    let folder = tools::target(sh)?.join("python");
    let python = folder.join("venv/bin/python");
    if !tools::succeeds(cmd!(sh, "{python} -m pip --version")) {
        if !tools::succeeds(cmd!(sh, "python3 -c 'import ensurepip'")) {
            tools::apt_install(sh, "Install Python 3 with venv", &["python3", "python3-venv"])?;
        }
        cmd!(sh, "python3 -m venv --clear {folder}/venv").run()?;
    }
    cmd!(sh, "{python} -m pip install --quiet --disable-pip-version-check -r xtask/requirements.txt").run()?;

    let listed = cmd!(sh, "git ls-files --cached --others --exclude-standard *.py").read()?;
    let files = &Vec::from_iter(listed.lines());
    cmd!(sh, "{python} -m ruff check --no-cache --config {SETTINGS} {files...}").run()?;
    cmd!(sh, "{python} -m ruff format --diff --no-cache --config {SETTINGS} {files...}").run()?;
    cmd!(sh, "{python} -m mypy --cache-dir {folder}/mypy --config-file {SETTINGS} {files...}").run()?;
    Ok(())
}
