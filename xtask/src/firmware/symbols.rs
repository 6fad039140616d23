//! What the firmware must not link.

use anyhow::{Result, ensure};

use super::{Tally, Toolchain};

const PANIC: &str = "panic";
const FORMATTING: &str = "::fmt";
const WIDE_DIVISION: &[&str] = &["ldivmod", "divdi3", "moddi", "u64_div"];

pub fn check_board(toolchain: &Toolchain, tally: &mut Tally) {
    let outcome = links_none(toolchain, "firmware", &["__rust_alloc", "malloc"]);
    tally.expect("the firmware for a board has no allocator", outcome);
}

pub fn check_probes(toolchain: &Toolchain, tally: &mut Tally) {
    tally.expect("the search finds a panic where there is one", links(toolchain, "careless", PANIC));
    tally.expect("the search finds formatting where there is some", links(toolchain, "careless", FORMATTING));
    for probe in ["guard", "tower", "controller", "language", "inputs", "numbers", "timed"] {
        let what = format!("{probe}: step and update link no panic and no formatting");
        tally.expect(&what, links_none(toolchain, probe, &[PANIC, FORMATTING]));
    }
    tally.expect("the search finds a division where there is one", links(toolchain, "numbers", "idiv"));
    tally.expect("numbers of 32 bits link no division of 64", links_none(toolchain, "numbers", WIDE_DIVISION));
}

fn links(toolchain: &Toolchain, firmware: &str, part: &str) -> Result<()> {
    ensure!(toolchain.symbols(firmware)?.contains(part), "no symbol has `{part}`");
    Ok(())
}

fn links_none(toolchain: &Toolchain, firmware: &str, parts: &[&str]) -> Result<()> {
    let symbols = toolchain.symbols(firmware)?;
    ensure!(symbols.lines().any(|it| it.ends_with(" main")), "it has no symbols to search");
    let found: Vec<_> = symbols.lines().filter(|symbol| parts.iter().any(|part| symbol.contains(part))).collect();
    ensure!(found.is_empty(), "it links\n{}", found.join("\n"));
    Ok(())
}
