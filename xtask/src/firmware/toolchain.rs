//! The compiler and the emulator for the chip.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::{Cmd, Shell, cmd};

use crate::tools;

const TARGET: &str = "thumbv6m-none-eabi";
const DEBIAN_CARGO: &str = "/usr/bin/cargo";
const DEBIAN_RUSTC: &str = "/usr/bin/rustc";

pub struct Toolchain<'a> {
    sh: &'a Shell,
    /// Without the target, Debian's compiler builds `core` from source, and the usual toolchain lends this linker.
    lent_linker: Option<PathBuf>,
    /// Where the binaries for the chip are built.
    pub chip: PathBuf,
    /// Where the examples for the desktop are built.
    pub desktop: PathBuf,
}

impl<'a> Toolchain<'a> {
    pub fn find(sh: &'a Shell) -> Result<Self> {
        tools::need(sh, "qemu-system-arm", &["qemu-system-arm"])?;
        tools::need(sh, "nm", &["binutils"])?;
        let lent_linker = if has_target(sh)? { None } else { Some(prepare_debian_rust(sh)?) };
        let target = tools::target(sh)?;
        Ok(Self {
            sh,
            lent_linker,
            chip: target.join(TARGET).join("release"),
            desktop: target.join("release/examples"),
        })
    }

    fn cargo(&self, arguments: &str) -> Cmd<'a> {
        let cargo = match &self.lent_linker {
            None => self.sh.cmd("cargo"),
            Some(linker) => tools::foreign(self.sh.cmd(DEBIAN_CARGO))
                .envs([("RUSTC", DEBIAN_RUSTC), ("RUSTC_BOOTSTRAP", "1")])
                .env("CARGO_TARGET_THUMBV6M_NONE_EABI_LINKER", linker),
        };
        cargo.args(arguments.split(' ')).arg("--release")
    }

    pub fn for_chip(&self, arguments: &str) -> Result<()> {
        let build_core = self.lent_linker.is_some().then_some("-Zbuild-std=core");
        Ok(self.cargo(arguments).args(["--target", TARGET]).args(build_core).run()?)
    }

    /// The release profile shares the macros that are built for the chip. Only the checks need to be fast.
    pub fn for_desktop(&self, arguments: &str) -> Result<()> {
        let levels = ["opt-level=0", "package.greenhouse.opt-level=1", "package.dribble-agent-check.opt-level=1"];
        Ok(self.cargo(arguments).args(levels.map(|level| format!("--config=profile.release.{level}"))).run()?)
    }

    /// What a firmware prints. An instruction takes 2^`shift` ns of the chip's time, so every run is the same.
    pub fn boot(&self, firmware: &str, shift: u32) -> Result<Vec<u8>> {
        let (kernel, shift) = (self.chip.join(firmware), shift.to_string());
        let qemu = cmd!(self.sh, "timeout 300 qemu-system-arm -M microbit -nographic -icount shift={shift},sleep=off");
        let qemu = qemu.args(["-semihosting-config", "enable=on,target=native", "-kernel"]).arg(kernel);
        let output = qemu.stdin("").ignore_status().output()?;
        let printed = || String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned();
        anyhow::ensure!(output.status.success(), "{firmware} ended with {}:\n{}", output.status, printed());
        Ok(output.stdout)
    }

    /// The bytes of code, and of initial data.
    pub fn flash(&self, firmware: &str) -> Result<u64> {
        let path = self.chip.join(firmware);
        let table = cmd!(self.sh, "size {path}").read()?;
        let row = table.lines().nth(1).context("`size` printed no row")?;
        Ok(row.split_whitespace().take(2).map(str::parse::<u64>).sum::<Result<_, _>>()?)
    }

    pub fn symbols(&self, firmware: &str) -> Result<String> {
        let path = self.chip.join(firmware);
        Ok(cmd!(self.sh, "nm --demangle {path}").read()?)
    }
}

fn has_target(sh: &Shell) -> Result<bool> {
    let libraries = cmd!(sh, "rustc --print target-libdir --target {TARGET}").read()?;
    let is_core = |path: &PathBuf| path.file_name().is_some_and(|it| it.to_string_lossy().starts_with("libcore-"));
    Ok(sh.read_dir(libraries).is_ok_and(|files| files.iter().any(is_core)))
}

/// Returns the linker.
fn prepare_debian_rust(sh: &Shell) -> Result<PathBuf> {
    let sysroot = tools::foreign(cmd!(sh, "{DEBIAN_RUSTC} --print sysroot")).ignore_stderr().read();
    let has_source = sysroot.is_ok_and(|it| Path::new(&it).join("lib/rustlib/src/rust/library").is_dir());
    if !(has_source && sh.path_exists(DEBIAN_CARGO)) {
        let advice = format!("Run `rustup target add {TARGET}`");
        tools::apt_install(sh, &advice, &["rustc-web", "cargo-web", "rust-web-src"])?;
    }
    Ok(Path::new(&cmd!(sh, "rustc --print target-libdir").read()?).join("../bin/rust-lld"))
}
