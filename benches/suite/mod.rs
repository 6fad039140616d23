//! The workloads that `budgets.txt` lists, and the programs that run them.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

pub const TABLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/budgets.txt");

/// A row of the table.
pub struct Workload {
    pub name: String,
    pub group: String,
    /// The most instructions that a transition may take.
    pub budget: f64,
    /// Set once it is built.
    pub program: PathBuf,
}

impl Workload {
    fn parse(row: &str) -> Result<Self> {
        let [name, group, budget] = row.split_whitespace().collect::<Vec<_>>()[..] else {
            return Err(format!("`{row}` is not a name, a group and a budget").into());
        };
        Ok(Self { name: name.into(), group: group.into(), budget: budget.parse()?, program: PathBuf::new() })
    }

    /// The name of its `bench` target.
    fn target(&self) -> &str {
        if self.group == "tuned" { "agents" } else { &self.name }
    }
}

/// Builds the workloads that the arguments name, each by its own name or its group's. With no names, builds all.
pub fn build() -> Result<Vec<Workload>> {
    let table = std::fs::read_to_string(TABLE)?;
    let rows = table.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let mut workloads = rows.map(Workload::parse).collect::<Result<Vec<_>>>()?;
    let names: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    workloads.retain(|it| names.is_empty() || names.contains(&it.name) || names.contains(&it.group));
    if workloads.is_empty() {
        return Ok(workloads);
    }

    let targets: BTreeSet<_> = workloads.iter().map(Workload::target).collect();
    let cargo = output(
        Command::new(env!("CARGO"))
            // The same packages as the outer command, so that it shares their features and what is built.
            .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
            .args(["bench", "--quiet", "--no-run", "--message-format=json-render-diagnostics"])
            .args(targets.into_iter().flat_map(|target| ["--bench", target]))
            .stderr(Stdio::inherit()),
    )?;
    for message in String::from_utf8(cargo.stdout)?.lines() {
        let message: serde_json::Value = serde_json::from_str(message)?;
        if let Some(program) = message["executable"].as_str() {
            let built = workloads.iter_mut().filter(|it| message["target"]["name"] == it.target());
            built.for_each(|it| it.program = program.into());
        }
    }
    Ok(workloads)
}

/// Runs a command that must succeed.
pub fn output(command: &mut Command) -> Result<Output> {
    let output = command.output().map_err(|error| format!("cannot run {:?}: {error}", command.get_program()))?;
    if !output.status.success() {
        eprint!("{}", String::from_utf8_lossy(&output.stderr));
        return Err(format!("{command:?} failed").into());
    }
    Ok(output)
}
