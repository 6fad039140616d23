//! Runs a population beside the same agents alone, under random percepts, answers, additions and removals.

use dribble_agent::population::{AgentSet, Batch, Group, PopulationHost, Refusals};
use dribble_agent::{Host, Outcome, Refused, Stop};
use fastrand::Rng;
use std::collections::BTreeSet;

/// What a run met: each stop and refusal, `running`, `failed`, `cancelled`, `several actions` and `strays`.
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

pub struct Trial {
    pub agents: usize,
    pub ticks: usize,
    pub is_portable: bool,
    /// Whether the host also gives agents goals and makes their choices, which the planes may be unable to hold.
    pub meddles: bool,
}

impl Trial {
    pub const USUAL: [Self; 2] = [
        Self { agents: 130, ticks: 36, is_portable: false, meddles: false },
        Self { agents: 70, ticks: 36, is_portable: true, meddles: true },
    ];
}

/// A function from a [`Trial`] to what it [`Met`], which panics at the first difference. `$here` is this module.
macro_rules! agreement {
    ($here:ident, $program:ident) => {
        |trial: &$here::Trial| {
            use dribble_agent::{Literal, population::AgentSet};
            use $here::{Diary, Heard, Met, Page, answers_at, assert_same_refusals, random_agents};
            use $program::{Agent, Belief, Event, Goal, Population};

            let (mut rng, mut met) = (fastrand::Rng::with_seed(trial.agents as u64), Met::new());
            let mut population = Population::new(trial.agents);
            let mut agents: Vec<_> = (0..trial.agents as u64).map(Agent::with_seed).collect();
            if trial.is_portable {
                population.__use_portable_instructions();
            }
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
                if trial.is_portable {
                    population.__use_portable_instructions();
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
                let (moved, before) = (population.step(&mut together), agents.clone());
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
