//! Populations of characters on one thread, against a plain loop over plain Rust structs ("by hand").
//!
//! A tick is the percepts, from slices, and then one step. The host takes batches. Each workload first asserts that
//! all sides perform the same actions, and ends with a line of times, each over that of the plain loop.

mod alarms;
mod archer;
mod arrays;
mod lift;
mod npc;
mod tcp;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode, Throughput};
use dribble_agent::Outcome;
use dribble_agent::population::{Actions, Batch, Column, PopulationHost, Storage};
use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};
use timing::Rng;

const AGENTS: usize = 16_384;
const SAMPLES: usize = 100;

trait Workload {
    const STORAGE: Storage;

    type Plain;
    type Agent: Default;
    type Population;
    type Action: Copy + Eq + Debug;
    /// The percepts of one tick, in columns that all sides read.
    type Tick;

    fn ticks(count: usize, agents: usize, rng: &mut Rng) -> Vec<Self::Tick>;
    fn plain() -> Self::Plain;
    /// With the widest instructions, with AVX2, and with neither.
    fn populations(agents: usize) -> [Self::Population; 3];
    fn by_hand(all: &mut [Self::Plain], tick: &Self::Tick, host: &mut impl Hearer);
    fn alone(all: &mut [Self::Agent], tick: &Self::Tick, host: &mut impl Hearer);
    fn together(all: &mut Self::Population, tick: &Self::Tick, host: &mut impl PopulationHost<Self::Action>);
}

/// What is the same for every program.
macro_rules! generated {
    ($program:ident) => {
        const STORAGE: dribble_agent::population::Storage = $program::Population::STORAGE;

        type Agent = $program::Agent;
        type Population = $program::Population;
        type Action = $program::Action;

        fn populations(agents: usize) -> [Self::Population; 3] {
            let [widest, mut avx2, mut portable] = [(); 3].map(|()| $program::Population::new(agents));
            avx2.__use_avx2_instructions();
            portable.__use_portable_instructions();
            [widest, avx2, portable]
        }
    };
}
use generated;

/// A host for one action at a time.
trait Hearer {
    fn hear(&mut self, agent: usize, action: impl Debug);

    #[inline(always)]
    fn of<A: Debug>(&mut self, agent: usize) -> impl FnMut(A) -> Outcome {
        timing::host(move |action| self.hear(agent, action))
    }
}

impl Hearer for Vec<(usize, String)> {
    fn hear(&mut self, agent: usize, action: impl Debug) {
        self.push((agent, format!("{action:?}")));
    }
}

/// It looks at all that it is given, and does nothing with it.
struct Sink;

impl Hearer for Sink {
    #[inline(always)]
    fn hear(&mut self, _agent: usize, action: impl Debug) {
        black_box(action);
    }
}

impl<A> PopulationHost<A> for Sink {
    #[inline(always)]
    fn perform(&mut self, action: A, batch: &mut Batch<'_>) {
        black_box(action);
        black_box(batch.agents().words().first());
    }

    fn perform_each(&mut self, actions: &mut Column<'_, A>, batch: &mut Batch<'_>) {
        black_box((actions.action(), actions.values(0), batch.agents().words()));
    }
}

fn assert_agree<W: Workload>() {
    let (agents, mut kinds) = (2100, std::collections::BTreeSet::new());
    let mut plain = Vec::from_iter((0..agents).map(|_| W::plain()));
    let (mut alone, mut populations) =
        (Vec::from_iter((0..agents).map(|_| Default::default())), W::populations(agents));
    for tick in W::ticks(64, agents, &mut Rng(7)) {
        let [mut expected, mut heard] = [Vec::new(), Vec::new()];
        W::by_hand(&mut plain, &tick, &mut expected);
        W::alone(&mut alone, &tick, &mut heard);
        assert!(heard == expected, "the agents' actions differ from the baseline's");
        for population in &mut populations {
            let (mut actions, mut heard) = (Actions::new(), Vec::new());
            W::together(population, &tick, &mut actions);
            actions.iter().for_each(|(agent, action)| heard.hear(agent, action));
            heard.sort_by_key(|it| it.0);
            assert!(heard == expected, "the population's actions differ from the baseline's");
        }
        kinds.extend(expected.into_iter().map(|it| it.1));
    }
    assert!(kinds.len() >= 5, "only {kinds:?} were performed");
}

/// `cargo test --all-targets` runs this too, unoptimised.
fn is_timed() -> bool {
    std::env::args().any(|argument| argument == "--bench")
}

fn is_wanted(name: &str) -> bool {
    let is_filter = |it: &String| !it.starts_with(|first: char| first == '-' || first.is_ascii_digit());
    std::env::args().skip(1).filter(is_filter).all(|it| name.contains(it.split('/').next().unwrap_or_default()))
}

/// Times the sides of one workload on the same ticks.
struct Timer<'a, Tick> {
    group: BenchmarkGroup<'a, WallTime>,
    agents: usize,
    ticks: &'a [Tick],
}

impl<'a, Tick> Timer<'a, Tick> {
    fn new(criterion: &'a mut Criterion, name: &str, agents: usize, ticks: &'a [Tick]) -> Self {
        let mut group = criterion.benchmark_group(name);
        group.throughput(Throughput::Elements(agents as u64)).sampling_mode(SamplingMode::Flat);
        Self { group, agents, ticks }
    }

    /// The fastest of criterion's samples, in nanoseconds for each agent: a busy machine only ever adds time.
    fn time(&mut self, side: &str, run: &mut dyn FnMut(&Tick)) -> f64 {
        let (mut ticks, mut samples) = (self.ticks.iter().cycle(), Vec::new());
        self.group.bench_function(side, |bencher| {
            bencher.iter_custom(|count| {
                let start = Instant::now();
                ticks.by_ref().take(count as usize).for_each(&mut *run);
                let time = start.elapsed();
                samples.push(time.as_secs_f64() * 1e9 / (count as usize * self.agents) as f64);
                time
            });
        });
        samples.into_iter().rev().take(SAMPLES).fold(f64::NAN, f64::min)
    }
}

fn compare<W: Workload>(criterion: &mut Criterion, name: &str, agents: usize) {
    if !is_wanted(name) {
        return;
    }
    assert_agree::<W>();
    let ticks = W::ticks((64 * AGENTS / agents).max(4), agents, &mut Rng(1));
    let mut timer = Timer::new(criterion, name, agents, &ticks);
    let mut plain = Vec::from_iter((0..agents).map(|_| W::plain()));
    let by_hand = timer.time("by_hand", &mut |tick| W::by_hand(&mut plain, tick, &mut Sink));
    let mut line = format!("{name}: {by_hand:.2} ns by hand");
    for (side, mut all) in ["widest", "avx2", "portable"].into_iter().zip(W::populations(agents)) {
        let time = timer.time(side, &mut |tick| W::together(&mut all, tick, &mut Sink));
        line += &format!(", {side} {:.3}", time / by_hand);
    }
    if agents == AGENTS {
        let mut all = Vec::from_iter((0..agents).map(|_| Default::default()));
        let time = timer.time("agents", &mut |tick| W::alone(&mut all, tick, &mut Sink));
        line += &format!(", agents {:.3}", time / by_hand);
    }
    drop(timer);
    println!("{line}; {} bits by hand, and {}\n", 8 * size_of::<W::Plain>(), W::STORAGE);
}

fn main() {
    let criterion = Criterion::default().sample_size(SAMPLES).warm_up_time(Duration::from_millis(300));
    let criterion = &mut criterion.measurement_time(Duration::from_secs(2)).nresamples(2000).configure_from_args();
    compare::<npc::Npcs>(criterion, "npc", AGENTS);
    compare::<tcp::Connections>(criterion, "tcp", AGENTS);
    compare::<lift::Lifts>(criterion, "lift", AGENTS);
    compare::<archer::Archers>(criterion, "archer", AGENTS);
    compare::<alarms::Satellites>(criterion, "alarms", AGENTS);
    arrays::compare(criterion);
    if is_timed() {
        compare::<npc::Npcs>(criterion, "million", 1_000_000);
        compare::<npc::Npcs>(criterion, "ten_million", 10_000_000);
    }
}
