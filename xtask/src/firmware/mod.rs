//! Builds the firmware, boots it in QEMU, compares it with the desktop, prints its sizes, and fails past a budget.

mod behaviour;
mod sizes;
mod symbols;
mod toolchain;

use anyhow::{Result, ensure};
use xshell::Shell;

use self::toolchain::Toolchain;
use crate::tools;

/// Goes on after a failure, so that one run shows all of them.
#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
}

impl Tally {
    fn expect(&mut self, what: &str, outcome: Result<()>) {
        match outcome {
            Ok(()) => {
                self.passed += 1;
                println!("ok      {what}");
            }
            Err(error) => {
                self.failed += 1;
                println!("FAILED  {what}: {error:#}");
            }
        }
    }
}

pub fn run(sh: &Shell) -> Result<()> {
    sh.set_var("CARGO_TARGET_DIR", tools::target(sh)?.join("firmware"));
    sh.change_dir("examples/firmware");
    let (toolchain, mut tally) = (Toolchain::find(sh)?, Tally::default());

    toolchain.for_desktop("build -p greenhouse -p measure --examples")?;
    tally.expect("the greenhouse's checks hold", toolchain.for_desktop("test -p greenhouse -p measure --lib"));

    // The build for the emulator replaces the one for a board.
    toolchain.for_chip("build -p firmware -p measure")?;
    let board_flash = toolchain.flash("firmware")?;
    symbols::check_board(&toolchain, &mut tally);
    toolchain.for_chip("build -p firmware -p measure --features firmware/embassy")?;

    behaviour::check(sh, &toolchain, &mut tally)?;
    symbols::check_probes(&toolchain, &mut tally);
    sizes::check(&toolchain, board_flash, &mut tally)?;

    println!("\n{} passed, {} failed", tally.passed, tally.failed);
    ensure!(tally.failed == 0, "not every check of the firmware passed");
    Ok(())
}
