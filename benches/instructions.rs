//! Guards the agents' speed by their instruction counts, which do not depend on the machine's load. Needs valgrind.
//!
//! `cargo bench --bench instructions -- [NAME | GROUP].. [--bless]`. With `--bless`, each budget in `budgets.txt` becomes
//! about a tenth more than the count.

mod suite;

use std::process::{Command, ExitCode};
use suite::{Result, TABLE, Workload};

fn instructions_a_transition(workload: &Workload) -> Result<f64> {
    // A count means nothing unless the agent does what its baseline does.
    suite::output(Command::new(&workload.program).args(["--test", &workload.name]))?;
    let output = suite::output(
        Command::new("valgrind")
            .args(["--tool=callgrind", "--callgrind-out-file=/dev/null"])
            .arg("--toggle-collect=timing::comparison::counted*")
            .arg(&workload.program)
            .args(["--count", &workload.name]),
    )?;
    let report = String::from_utf8(output.stderr)?;
    let collected = report.lines().find_map(|line| line.split_once("Collected :")).ok_or_else(|| report.clone())?;
    let (instructions, transitions): (f64, f64) =
        (collected.1.trim().parse()?, String::from_utf8(output.stdout)?.trim().parse()?);
    if instructions < transitions {
        Err("callgrind did not find the counted function".into())
    } else {
        Ok(instructions / transitions)
    }
}

fn write_budget(Workload { name, group, budget, .. }: &Workload) -> Result<()> {
    let row = format!("{name:12}{group:9}{budget:8}");
    let table = std::fs::read_to_string(TABLE)?;
    let lines = table.lines().map(|line| if line.split(' ').next() == Some(name) { &row } else { line });
    Ok(std::fs::write(TABLE, lines.flat_map(|line| [line, "\n"]).collect::<String>())?)
}

fn main() -> Result<ExitCode> {
    let bless = std::env::args().any(|argument| argument == "--bless");
    let mut exit = ExitCode::SUCCESS;
    for mut workload in suite::build()? {
        let taken = instructions_a_transition(&workload)?;
        if bless {
            workload.budget = (taken * 1.1).ceil();
            write_budget(&workload)?;
        }
        let Workload { name, budget, .. } = workload;
        let verdict = if taken > budget { ": OVER" } else { "" };
        println!("{name:11} {taken:10.1} instructions a transition, of {budget}{verdict}");
        if taken > budget {
            exit = ExitCode::FAILURE;
        }
    }
    Ok(exit)
}
