//! Programs that cannot be sliced: a population against one loop that does a whole tick for each `Agent` in turn.

use crate::{Hearer, Sink, Timer};
use criterion::Criterion;
use dribble_agent::population::Actions;
use timing::Rng;

dribble_agent::include_agent!("ordinary/jobs.agent");
dribble_agent::include_agent!("ordinary/plant.agent");
dribble_agent::include_agent!("ordinary/poller.agent");
dribble_agent::include_agent!("ordinary/wiring.agent");
dribble_agent::agent! {
    /// The worst case: many calls in a tick, and a short step.
    mod sentry {
        type Range = 0..=100;
        pred enemy(one Range), hurt, dark, reloading;
        action shoot { +reloading for 5; }
        action bandage { -hurt; }
        action light;
        dormant achieve recover: !hurt;
        method first_aid: !hurt => { bandage }
        rule fire: enemy(r) && r < 10 && !reloading => do shoot;
        rule look: dark => do light;
    }
}

/// Random numbers for one tick, from which each workload makes its columns.
struct Dice<'a>(&'a mut Rng, usize);

impl Dice<'_> {
    fn column<T>(&mut self, mut item: impl FnMut(&mut Rng) -> T) -> Vec<T> {
        (0..self.1).map(|_| item(self.0)).collect()
    }

    fn among<T: Copy>(&mut self, all: impl Iterator<Item = T>) -> T {
        let all = Vec::from_iter(all);
        all[self.0.below(all.len())]
    }
}

/// Makes the ticks, asserts that both sides act alike, and times them.
macro_rules! compare {
    (
        $criterion:ident, $program:ident, $sizes:expr,
        |$dice:ident| $tick:expr, $columns:pat, |$agent:ident, $index:ident| $alone:block, |$all:ident| $together:block
    ) => {
        assert!(!$program::Population::STORAGE.is_bit_sliced());
        for agents in $sizes.into_iter().filter(|&agents| agents <= crate::AGENTS || crate::is_timed()) {
            let name = format!("array_{}_{agents}", stringify!($program));
            if !crate::is_wanted(&name) {
                continue;
            }
            let $dice = &mut Dice(&mut Rng(1), agents);
            let ticks = Vec::from_iter((0..16).map(|_| $tick));
            let (mut loose, mut population) = (vec![$program::Agent::new(); agents], $program::Population::new(agents));
            macro_rules! alone {
                                                        ($tick_now:expr, $host:expr) => {{
                                                            let $columns = $tick_now;
                                                            for ($index, $agent) in loose.iter_mut().enumerate() {
                                                                $alone
                                                                _ = $agent.step(&mut $host.of($index));
                                                            }
                                                        }};
                                                    }
            macro_rules! together {
                                                        ($tick_now:expr, $host:expr) => {{
                                                            let ($columns, $all) = ($tick_now, &mut population);
                                                            $together
                                                            $all.step($host);
                                                        }};
                                                    }
            let mut performed = 0;
            for tick in ticks.iter().take(4) {
                let (mut expected, mut heard, mut actions) = (Vec::new(), Vec::new(), Actions::new());
                alone!(tick, expected);
                together!(tick, &mut actions);
                actions.iter().for_each(|(agent, action)| heard.hear(agent, action));
                heard.sort_by_key(|it| it.0);
                assert!(heard == expected, "the population's actions differ from the agents'");
                performed += expected.len();
            }
            assert!(performed > 0, "no agent of {name} acts");
            let mut timer = Timer::new($criterion, &name, agents, &ticks);
            let in_a_loop = timer.time("agents", &mut |tick| alone!(tick, Sink));
            let ratio = timer.time("population", &mut |tick| together!(tick, &mut Sink)) / in_a_loop;
            drop(timer);
            let bytes = size_of::<$program::Agent>();
            println!("{name}: {in_a_loop:.2} ns in a loop, population {ratio:.3}; {bytes} bytes an agent\n");
        }
    };
}

pub fn compare(criterion: &mut Criterion) {
    let sizes = [crate::AGENTS, 16 * crate::AGENTS];
    compare!(
        criterion,
        sentry,
        sizes,
        |dice| (
            dice.column(|rng| sentry::Range::new(rng.below(101) as i32).unwrap()),
            dice.column(|rng| rng.one_in(50)),
            dice.column(|rng| rng.one_in(20))
        ),
        (enemy, hurt, dark),
        |agent, index| {
            agent.advance(1);
            _ = agent.set(sentry::Belief::Enemy(enemy[index]), true);
            _ = agent.set(sentry::Belief::Hurt, hurt[index]);
            _ = agent.set(sentry::Belief::Dark, dark[index]);
        },
        |all| {
            all.advance(1);
            _ = all.believe_each(enemy, sentry::Belief::Enemy);
            _ = all.set_each(sentry::Belief::Hurt, hurt);
            _ = all.set_each(sentry::Belief::Dark, dark);
        }
    );
    compare!(
        criterion,
        plant,
        sizes,
        |dice| (dice.among(plant::Unit::all()), dice.column(|rng| rng.one_in(8)), dice.column(|rng| rng.one_in(8))),
        (unit, hot, broken),
        |agent, index| {
            _ = agent.set(plant::Belief::Hot(*unit), hot[index]);
            _ = agent.set(plant::Belief::Broken(*unit), broken[index]);
        },
        |all| {
            _ = all.set_each(plant::Belief::Hot(*unit), hot);
            _ = all.set_each(plant::Belief::Broken(*unit), broken);
        }
    );
    compare!(
        criterion,
        poller,
        sizes,
        |dice| (dice.among(poller::Device::all()), dice.column(|rng| rng.one_in(2)), dice.column(|rng| rng.one_in(8))),
        (device, online, muted),
        |agent, index| {
            _ = agent.set(poller::Belief::Online(*device), online[index]);
            _ = agent.set(poller::Belief::Muted(*device), muted[index]);
        },
        |all| {
            _ = all.set_each(poller::Belief::Online(*device), online);
            _ = all.set_each(poller::Belief::Muted(*device), muted);
        }
    );
    compare!(
        criterion,
        wiring,
        sizes,
        |dice| (
            dice.column(|rng| rng.one_in(8).then_some(wiring::Event::NextHouse)),
            wiring::Belief::Dead(dice.among(wiring::Circuit::all()), dice.among(wiring::Lamp::all())),
            dice.column(|rng| rng.one_in(4))
        ),
        (next, lamp, dead),
        |agent, index| {
            _ = next[index].map(|event| agent.observe(event));
            _ = agent.set(*lamp, dead[index]);
        },
        |all| {
            _ = all.observe_each(next);
            _ = all.set_each(*lamp, dead);
        }
    );
    compare!(
        criterion,
        jobs,
        [crate::AGENTS],
        |dice| dice.column(|rng| jobs::Worker::new(rng.below(16) as i32).map(jobs::Event::Finished)),
        finished,
        |agent, index| { _ = finished[index].map(|event| agent.observe(event)) },
        |all| { _ = all.observe_each(finished) }
    );
}
