//! `cargo xtask ci` runs every check that a change must pass, and `cargo xtask STEP` runs one.

mod bevy;
mod differential;
mod editor;
mod features;
mod firmware;
mod fmt;
mod install;
mod lint;
mod oldest;
mod page;
mod population;
mod python;
mod snapshots;
mod speed;
mod teams;
mod test;
mod thorough;
mod tools;

use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Context, Result};
use xshell::Shell;

struct Step {
    name: &'static str,
    about: &'static str,
    run: fn(&Shell) -> Result<()>,
}

/// In the order of `ci`: the quickest first, and then so that a step finds what an earlier one has built.
const STEPS: &[Step] = &[
    Step { name: "fmt", about: "rustfmt, on every workspace", run: fmt::run },
    Step { name: "python", about: "ruff and mypy", run: python::run },
    Step { name: "test", about: "`cargo test --workspace`", run: test::run },
    Step { name: "thorough", about: "more cases of the random tests", run: thorough::run },
    Step { name: "features", about: "the tests and the manual's examples that need a feature", run: features::run },
    Step { name: "lint", about: "clippy, `cargo check` and `cargo doc`, without warnings", run: lint::run },
    Step { name: "page", about: "recorded runs in headless Chromium", run: page::run },
    Step { name: "editor", about: "rust-analyzer inside `agent!`, and the grammar for VS Code", run: editor::run },
    Step { name: "snapshots", about: "random programs, saved and restored as they run", run: snapshots::run },
    Step { name: "population", about: "random populations, the epidemic and the cluster", run: population::run },
    Step { name: "teams", about: "the contract net in its three ways, with a real MQTT broker", run: teams::run },
    Step { name: "bevy", about: "the Bevy example, without a window", run: bevy::run },
];

/// These build in folders of their own. `ci` runs them beside the others, since one rustc often leaves a core idle.
const STEPS_APART: &[Step] = &[
    Step { name: "firmware", about: "the Cortex-M0 firmware in QEMU, and its budgets", run: firmware::run },
    Step { name: "install", about: "new crates, against the packages and a git URL", run: install::run },
    Step { name: "oldest", about: "a build with the oldest Rust that the manifest allows", run: oldest::run },
    Step { name: "speed", about: "the workloads' instruction budgets", run: speed::run },
];

fn all_steps() -> impl Iterator<Item = &'static Step> {
    STEPS.iter().chain(STEPS_APART)
}

fn usage() -> String {
    let steps: String = all_steps().map(|step| format!("  {:24}{}\n", step.name, step.about)).collect();
    format!(
        "usage: cargo xtask COMMAND

  ci                      all of these steps:
{steps}
  differential [FROM TO]  the differential test on the seeds FROM..TO, by default 0..1000
  screenshot              `page`, which also renews its pictures in docs/images"
    )
}

fn ci(sh: &Shell) -> Result<()> {
    let started = Instant::now();
    let run = |sh: &Shell, steps: &[Step]| steps.iter().try_for_each(|step| timed(sh, step));
    let apart = std::thread::spawn(move || run(&tools::shell()?, STEPS_APART));
    run(sh, STEPS).and(apart.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))?;
    eprintln!("== all passed in {} s", started.elapsed().as_secs());
    Ok(())
}

fn timed(sh: &Shell, step: &Step) -> Result<()> {
    let started = Instant::now();
    eprintln!("== {}", step.name);
    // A copy, so that no step's folder or variables reach the next.
    (step.run)(&sh.clone()).with_context(|| format!("`cargo xtask {}` failed", step.name))?;
    eprintln!("== {} took {} s", step.name, started.elapsed().as_secs());
    Ok(())
}

fn main() -> ExitCode {
    // Returning the error would print a backtrace of this program, which says nothing about a failed check.
    dispatch().unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}

fn dispatch() -> Result<ExitCode> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let sh = &tools::shell()?;
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["--help" | "-h" | "help"] => println!("{}", usage()),
        ["ci"] => ci(sh)?,
        ["differential"] => differential::run(sh, 0..1000)?,
        ["differential", from, to] => differential::run(sh, differential::seeds(from, to)?)?,
        ["screenshot"] => page::screenshot(sh)?,
        ref other => {
            let Some(step) = all_steps().find(|step| other == [step.name]) else {
                eprintln!("{}", usage());
                return Ok(ExitCode::from(2));
            };
            timed(sh, step)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}
