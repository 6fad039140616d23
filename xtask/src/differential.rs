//! The long differential run: random programs, compiled, beside the reference interpreter.

use std::collections::BTreeSet;
use std::ops::Range;

use anyhow::{Result, bail, ensure};
use xshell::{Shell, cmd};

use crate::tools;

/// How many programs go into one build.
const BATCH: usize = 25;

pub fn seeds(from: &str, to: &str) -> Result<Range<u64>> {
    match (from.parse(), to.parse()) {
        (Ok(from), Ok(to)) if from < to => Ok(from..to),
        _ => bail!("FROM and TO are two numbers, with FROM < TO"),
    }
}

pub fn run(sh: &Shell, seeds: Range<u64>) -> Result<()> {
    let logs = tools::target(sh)?.join("differential");
    let (mut agreed, mut skipped) = (0, 0);
    for first in seeds.clone().step_by(BATCH) {
        let batch = first..seeds.end.min(first.saturating_add(BATCH as u64));
        let (mut passed, mut log) = test(sh, batch.clone())?;
        let refused = past_the_budget(&log);
        if !refused.is_empty() {
            skipped += refused.len() as u64;
            let rest: Vec<_> = batch.clone().filter(|seed| !refused.contains(seed)).collect();
            (passed, log) = if rest.is_empty() { (true, String::new()) } else { test(sh, rest)? };
        }
        agreed += log.lines().filter(|it| it.starts_with("test program_") && it.ends_with(" ... ok")).count() as u64;
        let path = logs.join(format!("{batch:?}.log"));
        if passed {
            sh.remove_path(path)?;
            println!("{batch:?} agree");
        } else {
            sh.write_file(&path, log)?;
            println!("{batch:?} FAILED: see {}", path.display());
        }
    }
    let count = seeds.end - seeds.start;
    println!("{agreed} of {count} programs agree, and {skipped} are past the compiler's budget");
    ensure!(agreed + skipped == count, "not every program agrees");
    Ok(())
}

/// Whether the programs passed, and all that cargo printed.
fn test(sh: &Shell, seeds: impl IntoIterator<Item = u64>) -> Result<(bool, String)> {
    let seeds: Vec<_> = seeds.into_iter().map(|seed| seed.to_string()).collect();
    let test = cmd!(sh, "cargo test -p agent-differential --lib --color never").env("SEEDS", seeds.join(","));
    let output = test.ignore_status().output()?;
    Ok((output.status.success(), String::from_utf8_lossy(&[output.stderr, output.stdout].concat()).into_owned()))
}

/// The seeds that the compiler refused. The line after each such error names the program's file.
fn past_the_budget(log: &str) -> BTreeSet<u64> {
    let is_refusal = |line: &str| line.starts_with("error: ") && line.contains(" past the compiler's budget");
    let seed = |line: &str| line.rsplit_once("program_")?.1.split_once(".agent")?.0.parse().ok();
    log.lines().zip(log.lines().skip(1)).filter(|(line, _)| is_refusal(line)).filter_map(|(_, at)| seed(at)).collect()
}
