//! A tick of 262,144 guards on one thread: in plain Rust ("by hand"), as a vector of agents, and as a population.

#[rustfmt::skip]
#[allow(dead_code, clippy::new_without_default)]
#[path = "workloads/by_hand.rs"]
mod by_hand;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use dribble_agent::population::{Actions, AgentSet, Batch, PopulationHost};
use dribble_agent::{Outcome, include_agent};
use guard::{Action, Agent, Belief, Population};
use std::hint::black_box;

include_agent!("workloads/guard.agent");

const GUARDS: usize = 1 << 18;
/// The percepts repeat after this many ticks.
const TICKS: usize = 16;

#[derive(Clone, Copy)]
struct Percepts {
    enemy: bool,
    hurt: bool,
    noise: bool,
}

/// The same percepts, in the form that suits each side.
struct Tick {
    each: Vec<Percepts>,
    enemy: AgentSet,
    hurt: AgentSet,
    noise: AgentSet,
}

impl Tick {
    fn random(rng: &mut fastrand::Rng) -> Self {
        let percepts = |_| Percepts { enemy: rng.u8(..4) == 0, hurt: rng.u8(..8) == 0, noise: rng.u8(..4) == 0 };
        let each: Vec<_> = (0..GUARDS).map(percepts).collect();
        let those = |test: fn(Percepts) -> bool| AgentSet::from_fn(GUARDS, |index| test(each[index]));
        Self { enemy: those(|it| it.enemy), hurt: those(|it| it.hurt), noise: those(|it| it.noise), each }
    }

    #[inline(never)]
    fn by_hand(&self, guards: &mut [by_hand::Guard], mut host: impl FnMut(usize, by_hand::Act)) {
        for (index, (guard, percepts)) in guards.iter_mut().zip(&self.each).enumerate() {
            (guard.enemy, guard.hurt, guard.noise) = (percepts.enemy, percepts.hurt, percepts.noise);
            guard.step(&mut |action| host(index, action));
        }
    }

    #[inline(never)]
    fn agents(&self, agents: &mut [Agent], mut host: impl FnMut(usize, Action)) {
        for (index, (agent, percepts)) in agents.iter_mut().zip(&self.each).enumerate() {
            _ = agent.set(Belief::Enemy, percepts.enemy);
            _ = agent.set(Belief::Hurt, percepts.hurt);
            _ = agent.set(Belief::Noise, percepts.noise);
            _ = agent.step(&mut |action| {
                host(index, action);
                Outcome::Done
            });
        }
    }

    #[inline(never)]
    fn population(&self, population: &mut Population, host: &mut impl PopulationHost<Action>) {
        _ = population.set(Belief::Enemy, &self.enemy);
        _ = population.set(Belief::Hurt, &self.hurt);
        _ = population.set(Belief::Noise, &self.noise);
        population.step(host);
    }
}

/// Takes each action with the bits of the agents that perform it.
struct InBulk;

impl PopulationHost<Action> for InBulk {
    fn perform(&mut self, action: Action, batch: &mut Batch<'_>) {
        black_box((action, batch.agents().words()));
    }
}

fn consume<A>(_guard: usize, action: A) {
    black_box(action);
}

fn portable_population() -> Population {
    let mut population = Population::new(GUARDS);
    population.__use_portable_instructions();
    population
}

fn assert_equal_actions(ticks: &[Tick]) {
    let (mut guards, mut agents) = (vec![by_hand::Guard::default(); GUARDS], vec![Agent::new(); GUARDS]);
    let (mut populations, mut performed) = ([Population::new(GUARDS), portable_population()], 0);
    for tick in ticks.iter().cycle().take(2 * TICKS) {
        let (mut expected, mut alone) = (Vec::new(), Vec::new());
        tick.by_hand(&mut guards, |index, action| expected.push((index, action as u8)));
        tick.agents(&mut agents, |index, action| alone.push((index, action as u8)));
        assert!(alone == expected, "the agents' actions differ from the baseline's");
        for population in &mut populations {
            let mut actions = Actions::new();
            tick.population(population, &mut actions);
            let mut together: Vec<_> = actions.iter().map(|(index, action)| (index, action as u8)).collect();
            together.sort();
            assert!(together == expected, "the population's actions differ from the baseline's");
        }
        performed += expected.len();
    }
    assert!(performed > GUARDS * TICKS);
}

fn crowd(criterion: &mut Criterion) {
    let mut rng = fastrand::Rng::with_seed(1);
    let ticks: Vec<_> = (0..TICKS).map(|_| Tick::random(&mut rng)).collect();
    assert_equal_actions(&ticks);

    let mut group = criterion.benchmark_group("crowd");
    group.throughput(Throughput::Elements(GUARDS as u64));
    let mut measure = |name: &str, run: &mut dyn FnMut(&Tick)| {
        let mut ticks = ticks.iter().cycle();
        group.bench_function(name, |bencher| bencher.iter(|| ticks.next().map(&mut *run)));
    };
    let (mut guards, mut agents) = (vec![by_hand::Guard::default(); GUARDS], vec![Agent::new(); GUARDS]);
    let (mut population, mut portable) = (Population::new(GUARDS), portable_population());
    measure("by_hand", &mut |tick| tick.by_hand(&mut guards, consume));
    measure("agents", &mut |tick| tick.agents(&mut agents, consume));
    measure("population", &mut |tick| tick.population(&mut population, &mut InBulk));
    measure("portable", &mut |tick| tick.population(&mut portable, &mut InBulk));
    measure("one_call_each", &mut |tick| {
        tick.population(&mut population, &mut |index, action| {
            consume(index, action);
            Outcome::Done
        });
    });
    group.finish();
}

criterion_group!(benches, crowd);
criterion_main!(benches);
