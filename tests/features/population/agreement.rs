//! Runs a population beside the same agents alone, under random percepts, ticks, answers, additions and removals.

use dribble_agent::population::{AgentSet, Batch, Column, Group, PopulationHost, Refusals};
use dribble_agent::{Host, Outcome, Refused, Stop};
use fastrand::Rng;
use std::collections::BTreeSet;

/// What a run met: each stop and refusal, `running`, `failed`, `cancelled`, `several actions`, `columns`,
/// `deadlines` and `strays`.
pub type Met = BTreeSet<String>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Heard<A> {
    Perform(A, Outcome),
    Cancel(A),
    Stopped(Stop),
}

/// A host whose answers depend on nothing but the agent and how much it has asked in this step.
pub struct Diary<A> {
    pub heard: Vec<Vec<Heard<A>>>,
    seed: u64,
    answers: &'static [Outcome],
}

impl<A: Copy> Diary<A> {
    pub fn new(agents: usize, seed: u64, answers: &'static [Outcome]) -> Self {
        Self { heard: vec![Vec::new(); agents], seed, answers }
    }

    fn answer(&mut self, agent: usize, action: A) -> Outcome {
        let mut rng = Rng::with_seed(self.seed ^ (agent * 1000 + self.heard[agent].len()) as u64);
        let outcome = self.answers[rng.usize(..self.answers.len())];
        self.heard[agent].push(Heard::Perform(action, outcome));
        outcome
    }

    pub fn note(&self, met: &mut Met) {
        for heard in &self.heard {
            let actions = heard.iter().filter(|it| matches!(it, Heard::Perform(..))).count();
            met.extend((actions > 1).then(|| "several actions".to_owned()));
            met.extend(heard.iter().filter_map(|it| match it {
                Heard::Perform(_, Outcome::Done) => None,
                Heard::Perform(_, outcome) => Some(format!("{outcome:?}").to_lowercase()),
                Heard::Cancel(_) => Some("cancelled".to_owned()),
                Heard::Stopped(stop) => Some(stop.to_string()),
            }));
        }
    }
}

impl<A: Copy> PopulationHost<A> for Diary<A> {
    fn perform(&mut self, action: A, batch: &mut Batch<'_>) {
        assert!(!batch.agents().is_empty());
        batch.answer_each(|agent| self.answer(agent, action));
    }

    fn cancel(&mut self, action: A, agents: Group<'_>) {
        agents.iter().for_each(|agent| self.heard[agent].push(Heard::Cancel(action)));
    }

    fn stopped(&mut self, stop: Stop, agents: Group<'_>) {
        agents.iter().for_each(|agent| self.heard[agent].push(Heard::Stopped(stop)));
    }
}

/// The same host, but it takes columns. It counts them.
pub struct ByColumn<'a, A>(pub &'a mut Diary<A>, pub usize);

impl<A: Copy + Eq + std::fmt::Display> PopulationHost<A> for ByColumn<'_, A> {
    fn perform(&mut self, action: A, batch: &mut Batch<'_>) {
        self.0.perform(action, batch);
    }

    fn perform_each(&mut self, actions: &mut Column<'_, A>, batch: &mut Batch<'_>) {
        let each = Vec::from_iter(actions.iter());
        assert!(each.iter().map(|it| it.0).eq(batch.agents().iter()) && each[0].1 == actions.action());
        for (agent, action) in &each[..each.len().min(5)] {
            for (at, text) in action.to_string().trim_end_matches(')').split(['(', ',']).skip(1).enumerate() {
                let lane = agent - actions.first_agent();
                text.trim().parse::<i32>().into_iter().for_each(|number| assert_eq!(actions.values(at)[lane], number));
            }
        }
        let mut each = each.into_iter();
        batch.answer_each(|agent| self.0.answer(agent, each.next().unwrap().1));
        self.1 += 1;
    }

    fn cancel(&mut self, action: A, agents: Group<'_>) {
        PopulationHost::cancel(self.0, action, agents);
    }

    fn stopped(&mut self, stop: Stop, agents: Group<'_>) {
        self.0.stopped(stop, agents);
    }
}

/// What a program without time lacks.
#[allow(dead_code, reason = "a program with time has its own")]
pub trait Timeless {
    fn advance(&mut self, _ticks: u32) {}

    fn next_deadline(&self) -> Option<u32> {
        None
    }
}

/// One agent's page of a diary.
pub struct Page<'a, A>(pub &'a mut Diary<A>, pub usize);

impl<A: Copy> Host<A> for Page<'_, A> {
    fn perform(&mut self, action: A) -> Outcome {
        self.0.answer(self.1, action)
    }

    fn cancel(&mut self, action: A) {
        self.0.heard[self.1].push(Heard::Cancel(action));
    }
}

/// The answers change in phases, since a sliced population has another circuit for when all are `Done`.
pub fn answers_at(tick: usize) -> &'static [Outcome] {
    use Outcome::{Done, Failed, Running};
    match tick / 6 % 4 {
        0 | 2 => &[Done],
        1 => &[Done, Done, Done, Running, Running, Failed],
        _ => &[Done, Done, Failed],
    }
}

/// Some of the agents, and some indices past the last.
pub fn random_agents(rng: &mut Rng, len: usize) -> AgentSet {
    let (share, end) = (rng.u8(1..8), if rng.u8(..8) == 0 { len / 2 } else { len + 70 });
    AgentSet::from_fn(end, |_| rng.u8(..8) < share)
}

#[track_caller]
pub fn assert_same_refusals(together: Result<(), Refusals>, alone: Vec<Result<(), Refused>>, met: &mut Met) {
    let alone: Vec<_> = alone.into_iter().enumerate().filter_map(|(agent, it)| Some((agent, it.err()?))).collect();
    assert_eq!(together.is_ok(), alone.is_empty());
    assert_eq!(together.err().map_or(Vec::new(), |it| it.iter().collect()), alone);
    met.extend(alone.iter().map(|(_, cause)| format!("{cause:?}")));
}

/// An item for most agents, or for more than there are. Often all are among a few neighbours.
pub fn random_items<T: Copy>(rng: &mut Rng, len: usize, all: &[T]) -> Vec<T> {
    let (first, len) = (rng.usize(..all.len()), if rng.u8(..8) == 0 { len / 2 } else { len + 70 });
    let few = if rng.bool() { &all[first..all.len().min(first + 3)] } else { all };
    (0..len).map(|_| few[rng.usize(..few.len())]).collect()
}

#[derive(Clone, Copy)]
pub enum Vectors {
    Widest,
    Avx2,
    Portable,
}

pub struct Trial {
    pub agents: usize,
    pub ticks: usize,
    pub vectors: Vectors,
    /// Whether the host also gives agents goals and makes their choices, which the planes may be unable to hold.
    pub meddles: bool,
}

impl Trial {
    pub const USUAL: [Self; 3] = [
        Self { agents: 30, ticks: 24, vectors: Vectors::Avx2, meddles: false },
        Self { agents: 130, ticks: 36, vectors: Vectors::Widest, meddles: false },
        Self { agents: 70, ticks: 36, vectors: Vectors::Portable, meddles: true },
    ];
}

/// A function from a [`Trial`] to what it [`Met`], which panics at the first difference. `$here` is this module.
macro_rules! agreement {
    ($here:ident, $program:ident) => {
        |trial: &$here::Trial| {
            use dribble_agent::{Literal, population::AgentSet};
            use $here::{ByColumn, Diary, Heard, Met, Page, Timeless, Vectors};
            use $here::{answers_at, assert_same_refusals, random_agents, random_items};
            use $program::{Agent, Belief, Event, Goal, Population};

            #[allow(non_local_definitions)]
            impl Timeless for Agent {}
            #[allow(non_local_definitions)]
            impl Timeless for Population {}

            let (mut rng, mut met) = (fastrand::Rng::with_seed(trial.agents as u64), Met::new());
            let mut population = Population::new(trial.agents);
            let mut agents: Vec<_> = (0..trial.agents as u64).map(Agent::with_seed).collect();
            let (beliefs, events) = (Vec::from_iter(Belief::all().take(500)), Vec::from_iter(Event::all().take(500)));
            for tick in 0..trial.ticks {
                let at = format!("{} at tick {tick}", stringify!($program));
                for _ in 0..rng.u8(..4) {
                    let (who, sign, kind) = (random_agents(&mut rng, agents.len()), rng.bool(), rng.u8(..6));
                    let mut alone = |percept: &dyn Fn(&mut Agent, bool) -> Option<_>| {
                        let each = agents.iter_mut().enumerate();
                        Vec::from_iter(each.map(|(index, it)| percept(it, who.contains(index)).unwrap_or(Ok(()))))
                    };
                    let (together, alone) = match (rng.choice(&beliefs), rng.choice(&events)) {
                        (_, Some(&event)) if kind < 2 => {
                            (population.observe(event, &who), alone(&|it, is| is.then(|| it.observe(event))))
                        }
                        (Some(&belief), _) if kind == 2 => {
                            (population.forget(belief, &who), alone(&|it, is| is.then(|| it.forget(belief))))
                        }
                        (Some(&belief), _) if kind == 3 => (
                            population.believe(Literal::new(belief, sign), &who),
                            alone(&|it, is| is.then(|| it.set(belief, sign))),
                        ),
                        (Some(&belief), _) => (population.set(belief, &who), alone(&|it, is| Some(it.set(belief, is)))),
                        _ => continue,
                    };
                    assert_same_refusals(together, alone, &mut met);
                }

                let (index, copied) = (rng.usize(..agents.len()), agents[rng.usize(..agents.len())].clone());
                match rng.u8(..10) {
                    0 => assert_eq!(population.swap_remove(index), Some(agents.swap_remove(index)), "{at}"),
                    1 => {
                        let len = agents.len() + rng.usize(..8) - 3;
                        population.resize(len, &copied);
                        agents.resize(len, copied);
                    }
                    2 => {
                        population.retain(|other| other != index);
                        agents.remove(index);
                    }
                    3 => assert_eq!(
                        population.replace(index, &copied),
                        Some(std::mem::replace(&mut agents[index], copied))
                    ),
                    4 => population = agents.iter().cloned().collect(),
                    _ => {}
                }
                match trial.vectors {
                    Vectors::Widest => {}
                    Vectors::Avx2 => population.__use_avx2_instructions(),
                    Vectors::Portable => population.__use_portable_instructions(),
                }
                if !matches!(trial.vectors, Vectors::Avx2) {
                    population.__always_defer();
                }
                let (len, kind) = (agents.len(), rng.u8(..5));
                if kind == 0 && !events.is_empty() {
                    let each =
                        random_items(&mut rng, len, &Vec::from_iter(events.iter().copied().map(Some).chain([None])));
                    let alone =
                        agents.iter_mut().zip(&each).map(|(it, event)| event.map_or(Ok(()), |event| it.observe(event)));
                    assert_same_refusals(population.observe_each(&each), alone.collect(), &mut met);
                } else if kind == 1 && !beliefs.is_empty() {
                    let each = random_items(&mut rng, len, &beliefs);
                    let alone = agents.iter_mut().zip(&each).map(|(it, &belief)| it.set(belief, true));
                    assert_same_refusals(population.believe_each(&each, |it| it), alone.collect(), &mut met);
                } else if let Some(&belief) = rng.choice(&beliefs).filter(|_| kind == 2) {
                    let each = random_items(&mut rng, len, &[false, true]);
                    let alone = agents.iter_mut().zip(&each).map(|(it, &value)| it.set(belief, value));
                    assert_same_refusals(population.set_each(belief, &each), alone.collect(), &mut met);
                }

                let deadline = agents.iter().filter_map(|it| it.next_deadline()).min();
                assert_eq!(population.next_deadline(), deadline, "{at}");
                met.extend(deadline.map(|_| "deadlines".to_owned()));
                let ticks = [0, 0, 1, 1, 1, 2, 3, deadline.unwrap_or(5), rng.u32(..) >> rng.u8(..32)][rng.usize(..9)];
                population.advance(ticks);
                agents.iter_mut().for_each(|it| it.advance(ticks));
                let index = rng.usize(..agents.len());
                assert_eq!(population.get(index).as_ref(), Some(&agents[index]), "{at}, before its step");
                if let Some(&belief) = rng.choice(&beliefs) {
                    let believers = AgentSet::from_fn(agents.len(), |index| agents[index].believes(belief));
                    assert_eq!(population.believers(belief), believers, "{at}, before its step: {belief}");
                }
                for _ in 0..if trial.meddles { 3 } else { 0 } {
                    let (index, seed) = (rng.usize(..agents.len()), rng.u64(..));
                    let meddle = |agent: &mut Agent| {
                        let mut rng = fastrand::Rng::with_seed(seed);
                        _ = rng.choice(&beliefs).map(|&belief| agent.adopt([Literal::new(belief, rng.bool())]));
                        rng.choice(Vec::from_iter(Goal::all())).into_iter().for_each(|goal| agent.activate(goal));
                        _ = rng.choice(Vec::from_iter(agent.choices().take(20))).map(|it| agent.apply(it, &mut ()));
                    };
                    meddle(&mut agents[index]);
                    assert_eq!(population.modify(index, meddle), Some(()));
                }

                let seed = rng.u64(..);
                let [mut together, mut alone] = [(); 2].map(|()| Diary::new(agents.len(), seed, answers_at(tick)));
                let (mut by_column, before) = (ByColumn(&mut together, 0), agents.clone());
                let moved = if rng.bool() { population.step(&mut by_column) } else { population.step(by_column.0) };
                met.extend((by_column.1 > 0).then(|| "columns".to_owned()));
                for (index, agent) in agents.iter_mut().enumerate() {
                    let stop = agent.step(&mut Page(&mut alone, index)).err();
                    alone.heard[index].extend(stop.map(Heard::Stopped));
                    let (heard, before) = (&alone.heard[index], &before[index]);
                    assert_eq!(&together.heard[index], heard, "{at}, from {before:?}");
                    assert_eq!(population.get(index).as_ref(), Some(&*agent), "{at}, from {before:?} after {heard:?}");
                }
                let stopped = alone.heard.iter().filter(|it| matches!(it.last(), Some(Heard::Stopped(_)))).count();
                assert_eq!((population.len(), moved), (agents.len(), agents.len() - stopped), "{at}");
                if let Some(literal) = rng.choice(&beliefs).map(|&belief| Literal::new(belief, rng.bool())) {
                    let believers = AgentSet::from_fn(agents.len(), |index| agents[index].believes(literal));
                    assert_eq!(population.believers(literal), believers, "{at}: {literal}");
                    let mut read = vec![true; agents.len() + 1];
                    population.read_each(literal, &mut read);
                    assert!(read.into_iter().eq(agents.iter().map(|it| it.believes(literal)).chain([true])), "{at}");
                }
                alone.note(&mut met);
                if population.__strays() > 0 {
                    assert!(trial.meddles, "{at}: the planes cannot hold a state that `step` reaches");
                    met.insert("strays".to_owned());
                }
            }
            met
        }
    };
}
pub(crate) use agreement;
