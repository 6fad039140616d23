//! The world: who meets whom, and how long an illness lasts. It works on whole sets of people, as they do.

use crate::person::{Action, Belief, Event, Health, Population};
use dribble_agent::Outcome;
use dribble_agent::population::{AgentSet, Batch, PopulationHost};
use fastrand::Rng;

/// Person `y * SIDE + x` lives at `(x, y)`. The edges wrap round.
pub const SIDE: usize = 1024;
pub const PEOPLE: usize = SIDE * SIDE;
const WORDS: usize = PEOPLE / 64;
/// Each day, so many random pairs meet far from home.
const JOURNEYS: usize = 40;
const FIRST_CASES: usize = 6;

pub struct Town {
    people: Population,
    rng: Rng,
}

pub struct Census {
    pub well: AgentSet,
    pub infected: AgentSet,
    pub ill: AgentSet,
    pub immune: AgentSet,
}

/// The host for one day.
struct Day {
    outside: AgentSet,
    recovering: AgentSet,
}

impl PopulationHost<Action> for Day {
    fn perform(&mut self, action: Action, batch: &mut Batch<'_>) {
        match action {
            Action::GoOut => self.outside.insert_group(batch.agents()),
            Action::Rest => {
                batch.answer_all(Outcome::Running);
                batch.answer_among(&self.recovering, Outcome::Done);
            }
            Action::StayHome | Action::FallIll => {}
        }
    }
}

impl Town {
    /// The further east people live, the more of them are cautious.
    pub fn new() -> Self {
        let (mut people, mut rng) = (Population::new(PEOPLE), Rng::with_seed(7));
        let cautious = AgentSet::from_fn(PEOPLE, |person| rng.usize(..SIDE) < person % SIDE);
        people.set(Belief::Cautious, &cautious).expect("the program has no law to break");
        let first_cases = (0..FIRST_CASES).map(|_| rng.usize(..PEOPLE)).collect();
        people.observe(Event::Catch, &first_cases).expect("everyone is well");
        Self { people, rng }
    }

    pub fn census(&self) -> Census {
        let with = |health| self.people.believers(Belief::Health(health));
        Census {
            well: with(Health::Well),
            infected: with(Health::Infected),
            ill: with(Health::Ill),
            immune: with(Health::Immune),
        }
    }

    pub fn live_a_day(&mut self) {
        let Census { well, infected, ill, .. } = self.census();
        self.people.set(Belief::IllnessNearby, &neighbours(&ill)).expect("the program has no law to break");
        let mut day = Day { outside: AgentSet::new(), recovering: self.lottery(4) };
        self.people.step(&mut day);

        let spreaders = &infected & &day.outside;
        let mut exposed = &neighbours(&spreaders) & &self.lottery(1);
        for _ in 0..JOURNEYS {
            let (traveller, host) = (self.rng.usize(..PEOPLE), self.rng.usize(..PEOPLE));
            exposed.extend(spreaders.contains(traveller).then_some(host));
        }
        exposed &= &day.outside;
        exposed &= &well;
        self.people.observe(Event::Catch, &exposed).expect("they are well");
    }

    /// The people who get heads `tosses` times in a row.
    fn lottery(&mut self, tosses: u32) -> AgentSet {
        AgentSet::from_words((0..WORDS).map(|_| (0..tosses).fold(!0, |lucky, _| lucky & self.rng.u64(..))).collect())
    }
}

/// Those who live in the square of nine around one of `people`.
fn neighbours(people: &AgentSet) -> AgentSet {
    const ROW: usize = SIDE / 64;
    let beside = |index: usize| {
        let along = |words: usize| people.word(index - index % ROW + (index + words) % ROW);
        let own = people.word(index);
        own | own << 1 | own >> 1 | along(ROW - 1) >> 63 | along(1) << 63
    };
    let rows: Vec<u64> = (0..WORDS).map(beside).collect();
    let around = |index: usize| rows[(index + WORDS - ROW) % WORDS] | rows[index] | rows[(index + ROW) % WORDS];
    AgentSet::from_words((0..WORDS).map(around).collect())
}

#[test]
fn neighbours_wrap_round_the_edges() {
    let around = |x: usize, y: usize| {
        let near = |at: usize| [at + SIDE - 1, at, at + 1].map(|it| it % SIDE);
        AgentSet::from_iter(near(y).into_iter().flat_map(|y| near(x).map(|x| y * SIDE + x)))
    };
    for (x, y) in [(0, 0), (63, 5), (64, 5), (SIDE - 1, SIDE - 1)] {
        assert_eq!(neighbours(&AgentSet::from_iter([y * SIDE + x])), around(x, y));
    }
}
