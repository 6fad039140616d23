//! Time and memory for a guard in populations of 1, 10 and 100 million, on `RAYON_NUM_THREADS` threads.

use dribble_agent::include_agent;
use dribble_agent::population::{AgentSet, Batch, ParallelHost, PopulationHost};
use guard::{Action, Belief, Population};
use std::hint::black_box;
use std::time::Instant;

include_agent!("workloads/guard.agent");

/// For each size.
const STEPS: usize = 3_000_000_000;

struct InBulk;

impl PopulationHost<Action> for InBulk {
    fn perform(&mut self, action: Action, batch: &mut Batch<'_>) {
        black_box((action, batch.agents().words()));
    }
}

impl ParallelHost<Action> for InBulk {
    fn fork(&self) -> Self {
        Self
    }

    fn join(&mut self, _part: Self) {}
}

/// Only Linux tells.
fn resident_bytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("RssAnon:")?.strip_suffix("kB"))?;
    Some(1024.0 * kilobytes.trim().parse::<f64>().ok()?)
}

/// Of all threads together. Only Linux tells.
fn processor_nanoseconds() -> Option<f64> {
    let of_thread = |thread: std::io::Result<std::fs::DirEntry>| {
        let statistics = std::fs::read_to_string(thread.ok()?.path().join("schedstat")).ok()?;
        statistics.split_whitespace().next()?.parse::<f64>().ok()
    };
    std::fs::read_dir("/proc/self/task").ok()?.map(of_thread).sum()
}

fn growth(before: Option<f64>, after: Option<f64>) -> f64 {
    after.zip(before).map_or(f64::NAN, |(after, before)| after - before)
}

/// Each agent is a member with a chance of one in `2^tosses`.
fn random_agents(len: usize, tosses: u32) -> AgentSet {
    AgentSet::from_words((0..len.div_ceil(64)).map(|_| (0..tosses).fold(!0, |it, _| it & fastrand::u64(..))).collect())
}

/// In nanoseconds for each guard.
fn fastest_tick(population: &mut Population, percepts: &[[AgentSet; 3]]) -> f64 {
    let ticks = STEPS / population.len();
    let tick = |[enemy, hurt, noise]: &[AgentSet; 3]| {
        let start = Instant::now();
        _ = population.set(Belief::Enemy, enemy);
        _ = population.set(Belief::Hurt, hurt);
        _ = population.set(Belief::Noise, noise);
        population.par_step(&mut InBulk);
        start.elapsed().as_secs_f64() * 1e9 / population.len() as f64
    };
    percepts.iter().cycle().take(ticks).map(tick).fold(f64::INFINITY, f64::min)
}

fn main() {
    // `cargo test --all-targets` runs this too, unoptimised.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    println!("{}\n     guards  bytes each  ns each: fastest tick  mean CPU time", Population::STORAGE);
    // Nothing is freed before the end, or a later population would reuse memory that is counted already.
    let mut kept = Vec::new();
    for len in [1_000_000, 10_000_000, 100_000_000] {
        let percepts = [(); 4].map(|()| [2, 3, 2].map(|tosses| random_agents(len, tosses)));
        let (before, mut population) = (resident_bytes(), Population::new(len));
        let bytes = growth(before, resident_bytes()) / len as f64;
        let (before, fastest) = (processor_nanoseconds(), fastest_tick(&mut population, &percepts));
        let mean = growth(before, processor_nanoseconds()) / STEPS as f64;
        println!("{len:>11} {bytes:>11.2} {fastest:>22.3} {mean:>14.3}");
        kept.push((population, percepts));
    }
}
