//! Prints every workload's time and size beside its baseline's, and then their means, as Markdown tables.
//!
//! `cargo bench --bench summary -- [NAME | GROUP]..`

#[allow(dead_code, reason = "budgets play no part here")]
mod suite;

use std::process::Command;
use suite::{Result, Workload};
use timing::Report;

struct Measured {
    workload: Workload,
    /// The agent's time over the baseline's.
    ratio: f64,
}

fn measure(workload: Workload) -> Result<Measured> {
    let Workload { name, group, program, .. } = &workload;
    let output = suite::output(Command::new(program).args(["--report", name]))?;
    let report = Report::parse(&String::from_utf8(output.stdout)?).ok_or_else(|| format!("no report of `{name}`"))?;
    let (ratio, Report { nanoseconds, bytes }) = (report.ratio(), report);
    println!(
        "| `{name}` | {group} | {ratio:.2} | {:.1} | {:.1} | {} | {} |",
        nanoseconds.agent, nanoseconds.by_hand, bytes.agent, bytes.by_hand
    );
    Ok(Measured { workload, ratio })
}

fn summarise(title: &str, rows: &[Measured]) {
    let mean = (rows.iter().map(|it| it.ratio.ln()).sum::<f64>() / rows.len() as f64).exp();
    let by_ratio = |a: &&Measured, b: &&Measured| a.ratio.total_cmp(&b.ratio);
    let [best, worst] = [rows.iter().min_by(by_ratio), rows.iter().max_by(by_ratio)]
        .map(|row| row.map_or_else(String::new, |it| format!("{:.2} (`{}`)", it.ratio, it.workload.name)));
    println!("| {title} | {} | {mean:.2} | {best} | {worst} |", rows.len());
}

fn main() -> Result<()> {
    let workloads = suite::build()?;
    if workloads.is_empty() {
        return Ok(());
    }
    println!("| Workload | Group | Ratio | Agent, ns | Baseline, ns | Agent, bytes | Baseline, bytes |");
    println!("|---|---|--:|--:|--:|--:|--:|");
    let rows = workloads.into_iter().map(measure).collect::<Result<Vec<_>>>()?;

    println!("\n| Group | Workloads | Geometric mean | Best | Worst |");
    println!("|---|--:|--:|---|---|");
    for group in rows.chunk_by(|a, b| a.workload.group == b.workload.group) {
        summarise(&group[0].workload.group, group);
    }
    summarise("all", &rows);
    Ok(())
}
