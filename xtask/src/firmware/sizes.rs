//! The figures of `docs/embedded.md`, and their budgets.

use std::fmt::Write;

use anyhow::{Context, Result, ensure};

use super::{Tally, Toolchain};

const FLASH_BUDGETS: [(&str, u64); 3] = [("guard", 1024), ("tower", 2048), ("controller", 5120)];
const RAM_BUDGETS: [(&str, u64); 4] = [("guard", 8), ("rules512", 16), ("tower8", 128), ("blocks64", 768)];

pub fn check(toolchain: &Toolchain, board_flash: u64, tally: &mut Tally) -> Result<()> {
    let effort = String::from_utf8(toolchain.boot("effort", 10)?)?;
    let figure = |kind: &str, of: &str| -> Result<u64> {
        let name = format!("{kind}.{of} ");
        let value = effort.lines().find_map(|line| line.strip_prefix(&name));
        Ok(value.with_context(|| format!("`effort` did not print {name}"))?.trim().parse()?)
    };
    let empty = toolchain.flash("empty")?;

    let mut tables = format!("\n{:18} {:>8} {:>8} {:>8} {:>8}\n", "bytes", "flash", "budget", "RAM", "stack");
    for (agent, budget) in FLASH_BUDGETS {
        let flash = toolchain.flash(agent)?.checked_sub(empty).context("a firmware is smaller than the empty one")?;
        tally.expect(&format!("{agent}: within its flash budget"), within(flash, budget));
        writeln!(tables, "{agent:18} {flash:8} {budget:8} {:8} {:8}", figure("ram", agent)?, figure("stack", agent)?)?;
    }
    writeln!(tables, "\n{:18} {:>8} {:>8}", "goal_capacity(0)", "RAM", "budget")?;
    for (agent, budget) in RAM_BUDGETS {
        let ram = figure("bare", agent)?;
        tally.expect(&format!("{agent}: within its RAM budget"), within(ram, budget));
        writeln!(tables, "{agent:18} {ram:8} {budget:8}")?;
    }

    println!("{tables}");
    println!("The empty firmware takes {empty} bytes of flash, and the whole greenhouse firmware {board_flash}.");
    let (instructions, states) = (figure("instructions", "plain")?, figure("states", "plain")?);
    println!("A step of the guard takes at most {instructions} instructions over {states} states,");
    let (instructions, states) = (figure("instructions", "with_goal")?, figure("states", "with_goal")?);
    println!("and {instructions} over {states} states with an adopted goal.");
    Ok(())
}

fn within(bytes: u64, budget: u64) -> Result<()> {
    ensure!(bytes <= budget, "it takes {bytes} bytes, of {budget}");
    Ok(())
}
