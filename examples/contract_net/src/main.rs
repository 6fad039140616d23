//! Runs the team in one of its three ways.

use contract_net::{in_one_thread, mqtt, tasks};
use std::error::Error;
use std::process::ExitCode;

const USAGE: &str = "usage: contract-net thread | tasks | mqtt MEMBER HOST PORT
where MEMBER is `depot`, or a carrier such as `carrier(Ada)`";

fn run(arguments: &[&str]) -> Result<(), Box<dyn Error>> {
    let deeds = match *arguments {
        ["thread"] => in_one_thread(),
        ["tasks"] => tokio::runtime::Builder::new_current_thread().build()?.block_on(tasks::run())?,
        ["mqtt", member, host, port] => {
            return mqtt::run(member.parse()?, host, port.parse().map_err(|_| format!("`{port}` is no port"))?);
        }
        _ => return Err(USAGE.into()),
    };
    deeds.iter().for_each(|deed| println!("{deed}"));
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    run(&Vec::from_iter(arguments.iter().map(String::as_str))).map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
