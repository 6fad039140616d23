//! Runs the gossip on `timely` workers. `--help` lists the options.

mod worker;

use getopts::Options;
use std::error::Error;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};
use timely::communication::Hooks;
use timely::communication::logging::{CommunicationEvent, CommunicationEventBuilder};
use timely::logging_core::Logger;
use worker::Settings;

/// Adds up all that this process writes to its sockets: letters, headers, and timely's reports of progress.
fn counting_hooks(bytes: Arc<AtomicUsize>) -> Hooks {
    let log_fn = Arc::new(move |_| {
        let bytes = Arc::clone(&bytes);
        Some(Logger::<CommunicationEventBuilder>::new(Instant::now(), Duration::ZERO, move |_, events| {
            for (_, event) in events.iter().flatten() {
                if let CommunicationEvent::Message(message) = event
                    && message.is_send
                {
                    bytes.fetch_add(message.header.required_bytes(), Ordering::Relaxed);
                }
            }
        }))
    });
    Hooks { log_fn, ..Hooks::default() }
}

fn run() -> Result<(), Box<dyn Error>> {
    let mut options = Options::new();
    options.optopt("", "agents", "number of agents in all processes together (1000000)", "NUM");
    options.optopt("", "ticks", "number of ticks (100)", "NUM");
    options.optopt("", "states", "folder for a file from each worker, with its agents' last states", "FOLDER");
    options.optflag("", "help", "prints this");
    timely::Config::install_options(&mut options);
    let given = options.parse(std::env::args().skip(1))?;
    if given.opt_present("help") {
        println!("{}", options.usage("Usage: cluster [OPTIONS]"));
        return Ok(());
    }
    let count = |name, default| match given.opt_get_default(name, default) {
        Ok(count @ 1..) => Ok(count),
        _ => Err(format!("--{name} needs a number from 1 to {}", u32::MAX)),
    };
    let states = given.opt_str("states").map(Into::into);
    let settings = Settings { agents: count("agents", 1_000_000)?, ticks: count("ticks", 100)?, states };
    let (config, bytes, ticks) = (timely::Config::from_matches(&given)?, Arc::default(), settings.ticks as usize);

    let (builders, network) = config.communication.try_build_with(counting_hooks(Arc::clone(&bytes)))?;
    let workers =
        timely::execute::execute_from(builders, network, config.worker, move |it| worker::run(it, &settings))?;
    for report in workers.join() {
        println!("{}", report??);
    }
    println!("sent to other processes: {} bytes a tick", bytes.load(Ordering::Relaxed) / ticks);
    Ok(())
}

fn main() -> ExitCode {
    if run().inspect_err(|error| eprintln!("error: {error}")).is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
