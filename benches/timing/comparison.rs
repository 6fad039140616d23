//! Checks that an agent and its baseline agree, and measures them.

use crate::Report;
use criterion::{Criterion, Throughput};
use dribble_agent_runtime::Outcome;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// Something of an agent's, and the same of its baseline's.
#[derive(Clone, Copy)]
pub struct Sides<T> {
    /// The agent's.
    pub agent: T,
    /// The baseline's.
    pub by_hand: T,
}

/// Goes once through a workload's input, and returns the number of transitions.
type Pass<'a> = &'a dyn Fn() -> u64;

/// A workload, ready to be measured.
pub struct Comparison<'a> {
    /// As in `budgets.txt`.
    pub name: &'a str,
    /// The size of the state.
    pub bytes: Sides<usize>,
    /// A pass of both sides, which panics unless they perform the same actions.
    pub agreed: Pass<'a>,
    /// The passes that are measured.
    pub timed: Sides<Pass<'a>>,
}

impl Comparison<'_> {
    /// Does what the program's arguments ask.
    ///
    /// | Arguments | If `NAME` is this workload's |
    /// |---|---|
    /// | `--report NAME` | prints a [`Report`] |
    /// | `--count NAME` | makes one pass of the agent for callgrind, and prints its number of transitions |
    ///
    /// Any others are Criterion's.
    pub fn run(&self) {
        let arguments: Vec<_> = std::env::args().skip(1).collect();
        match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["--report" | "--count", name] if name != self.name => {}
            ["--report", _] => println!("{}", self.report()),
            ["--count", _] => println!("{}", counted(self.timed.agent)),
            _ => self.benchmark(),
        }
    }

    fn benchmark(&self) {
        let mut criterion = Criterion::default()
            .warm_up_time(Duration::from_millis(500))
            .measurement_time(Duration::from_secs(2))
            .sample_size(20)
            .configure_from_args();
        let mut group = criterion.benchmark_group(self.name);
        group.throughput(Throughput::Elements((self.agreed)()));
        group.bench_function("by_hand", |bencher| bencher.iter(self.timed.by_hand));
        group.bench_function("agent", |bencher| bencher.iter(self.timed.agent));
        group.finish();
    }

    /// The sides take turns and each keeps its best time, so that other work on the machine hardly moves the ratio.
    fn report(&self) -> Report {
        (self.agreed)();
        let (start, mut best) = (Instant::now(), Sides { agent: f64::MAX, by_hand: f64::MAX });
        while start.elapsed() < Duration::from_millis(1500) {
            best.agent = best.agent.min(nanoseconds_a_transition(self.timed.agent));
            best.by_hand = best.by_hand.min(nanoseconds_a_transition(self.timed.by_hand));
        }
        Report { nanoseconds: best, bytes: self.bytes }
    }
}

/// Short passes are repeated in batches that double, so that reading the clock costs next to nothing.
fn nanoseconds_a_transition(pass: Pass) -> f64 {
    let (start, mut transitions, mut batch) = (Instant::now(), 0, 1);
    while transitions == 0 || start.elapsed() < Duration::from_micros(200) {
        transitions += (0..batch).map(|_| pass()).sum::<u64>();
        batch *= 2;
    }
    start.elapsed().as_nanos() as f64 / transitions as f64
}

/// Callgrind counts only inside this function.
#[inline(never)]
fn counted(pass: Pass) -> u64 {
    black_box(pass())
}

/// A host that hands each action to `act`, and answers `Done`.
#[inline]
pub fn host<A>(mut act: impl FnMut(A)) -> impl FnMut(A) -> Outcome {
    move |action| {
        act(action);
        Outcome::Done
    }
}

/// Panics unless the sides made as many transitions and performed the same actions, which must be some. The agent's
/// `open_door(3)` is the baseline's `OpenDoor(3)`.
pub fn assert_agree(transitions: Sides<u64>, actions: &Sides<Vec<String>>) {
    let plain = |action: &str| action.to_lowercase().replace('_', "");
    for (index, (agent, by_hand)) in actions.agent.iter().zip(&actions.by_hand).enumerate() {
        assert_eq!(plain(agent), plain(by_hand), "action {index}");
    }
    assert_eq!(actions.agent.len(), actions.by_hand.len(), "actions");
    assert_eq!(transitions.agent, transitions.by_hand, "transitions");
    assert!(!actions.agent.is_empty(), "no actions");
}

/// `compare!(input, agent, by_hand, AgentType, BaselineType)` runs a [`Comparison`] that is named after the program.
/// Each side is a function that takes the input and a receiver of its actions, and returns its number of transitions.
#[macro_export]
macro_rules! compare {
    ($input:expr, $agent:ident, $by_hand:ident, $agent_type:ty, $baseline_type:ty) => {{
        use std::hint::black_box;
        use $crate::Sides;
        let input = $input;
        $crate::Comparison {
            name: env!("CARGO_CRATE_NAME"),
            bytes: Sides { agent: size_of::<$agent_type>(), by_hand: size_of::<$baseline_type>() },
            agreed: &|| {
                let mut actions = Sides { agent: Vec::new(), by_hand: Vec::new() };
                let transitions = Sides {
                    agent: $agent(input, |action| actions.agent.push(format!("{action}"))),
                    by_hand: $by_hand(input, |action| actions.by_hand.push(format!("{action:?}"))),
                };
                $crate::assert_agree(transitions, &actions);
                transitions.agent
            },
            timed: Sides {
                agent: &|| $agent(black_box(input), |action| _ = black_box(action)),
                by_hand: &|| $by_hand(black_box(input), |action| _ = black_box(action)),
            },
        }
        .run();
    }};
}
