//! The reduction against the full search, on random teams whose members are tables.

use super::actor::{Actor, Arrival, Duty, Found, Kinds, Letter, Move, Packed, Portrait, Post};
use super::call::Act;
use super::reduction::Proviso;
use super::space::{Rules, TeamSpace};
use super::{Inflow, Question, Senders, TeamCheck, TeamMoment};
use crate::Limit;
use crate::agent::{AgentCall, Counts, Ticking};
use crate::bits::trimmed;
use crate::property::Property;
use crate::search::Settings;
use crate::temporal::Answer;
use dribble_agent_runtime::Stop;
use fastrand::Rng;
use std::ops::Range;

const LETTERS: Letter = 2;
const SEEN: Question = Question { check: None, domains: &[] };

#[derive(Clone)]
struct Row {
    steps: Vec<(Option<Post>, u64)>,
    /// With whether it is fair.
    event: Option<(bool, u64)>,
    after_letter: Vec<u64>,
    is_seen: bool,
}

#[derive(Clone)]
struct Table {
    member: usize,
    mailbox: usize,
    /// Else no move leads to an earlier row.
    has_loops: bool,
    rows: Vec<Row>,
}

impl Table {
    fn random(member: usize, members: usize, random: &mut Rng) -> Self {
        let (count, has_loops, has_events) = (random.u64(2..6), random.u8(..3) == 0, random.u8(..6) == 0);
        let (is_deaf, is_watched, neighbour) = (random.u8(..3) == 0, random.bool(), random.usize(..members));
        let row = |at: u64| {
            let onward = |random: &mut Rng| {
                if has_loops { random.u64(..count) } else { random.u64(at + 1..=count).min(count - 1) }
            };
            let step = |random: &mut Rng| {
                let to = if random.u8(..5) == 0 { random.usize(..members) } else { neighbour };
                (
                    random.bool().then(|| Post { receivers: to..to + 1, letter: random.u32(1..=LETTERS), fits: true }),
                    onward(random),
                )
            };
            let steps = if at + 1 == count && !has_loops { 0 } else { [0, 1, 1, 1, 1, 2][random.usize(..6)] };
            Row {
                steps: (0..steps).map(|_| step(random)).collect(),
                event: (has_events && random.bool()).then(|| (random.bool(), onward(random))),
                after_letter: (0..LETTERS)
                    .map(|_| if is_deaf || random.bool() { at } else { onward(random) })
                    .collect(),
                is_seen: is_watched && random.bool(),
            }
        };
        Self { member, has_loops, rows: (0..count).map(row).collect(), mailbox: random.usize(1..=3) }
    }

    fn row(&self, state: &[u64]) -> &Row {
        &self.rows[state.first().map_or(0, |&at| at as usize)]
    }
}

fn kind(receiver: usize, letter: Letter) -> Kinds {
    1 << (receiver as u32 * LETTERS + letter)
}

fn arrival(at: u64) -> Arrival<Packed> {
    Arrival { to: trimmed(&[at]).to_vec(), counts: Counts::default() }
}

impl Actor for Table {
    fn members(&self) -> Range<usize> {
        self.member..self.member + 1
    }

    fn mailbox(&self) -> usize {
        self.mailbox
    }

    fn kinds(&self) -> Kinds {
        (1..=LETTERS).map(|letter| kind(self.member, letter)).sum()
    }

    fn questions(&self) -> Vec<Option<Question>> {
        vec![Some(SEEN)]
    }

    fn has_world(&self) -> bool {
        self.rows.iter().any(|row| row.event.is_some())
    }

    fn initial(&self, _: usize) -> Packed {
        Vec::new()
    }

    fn portrait(&self, state: &[u64]) -> Portrait {
        let row = self.row(state);
        let ahead = self.rows.iter().skip(if self.has_loops { 0 } else { state.first().map_or(0, |&at| at as usize) });
        let posts = ahead.flat_map(|row| &row.steps).filter_map(|(post, _)| post.as_ref());
        let may_send = posts.fold(0, |kinds, post| kinds | kind(post.receivers.start, post.letter));
        Portrait {
            may_send,
            answers: [row.is_seen.into()].into(),
            stop: row.steps.is_empty().then_some(Stop::Done),
            ..Portrait::default()
        }
    }

    fn moves(&self, state: &[u64]) -> Result<Vec<Found>, Limit> {
        let row = self.row(state);
        let steps = row.steps.iter().map(|(post, to)| (Some(Duty::STEP), post.clone(), *to));
        let all = steps.chain(row.event.map(|(is_fair, to)| (is_fair.then_some(Duty::named(0)), None, to)));
        let made = all.map(|(duty, post, to)| Move { duty, posts: post.into_iter().collect(), arrival: arrival(to) });
        Ok(made.map(|made| Found { made, act: Act::Take, inputs: None }).collect())
    }

    fn receive(&self, state: &[u64], letter: Letter) -> Arrival<Packed> {
        arrival(self.row(state).after_letter[letter as usize - 1])
    }

    fn after_each_message(&self, state: &[u64], kinds: Kinds) -> Option<Vec<Packed>> {
        Some(
            (1..=LETTERS)
                .filter(|&letter| kind(self.member, letter) & kinds != 0)
                .map(|letter| self.receive(state, letter).to)
                .collect(),
        )
    }

    fn advance(&self, _: &[u64], _: u32) -> Packed {
        unreachable!("a table has no time")
    }

    fn after_any_tick(&self, _: &[u64]) -> Result<Vec<Packed>, Limit> {
        unreachable!("a table has no time")
    }

    fn sensing(&self, _: usize, _: usize) -> AgentCall {
        unreachable!("a table has no inputs")
    }
}

fn inflow(tables: &[Table], receiver: usize) -> Inflow {
    let writes = |table: &&Table| {
        let mut posts = table.rows.iter().flat_map(|row| &row.steps).filter_map(|(post, _)| post.as_ref());
        posts.any(|post| post.receivers.contains(&receiver))
    };
    let senders = match Vec::from_iter(tables.iter().filter(writes))[..] {
        [] => Senders::Nobody,
        [only] => Senders::Only(only.member),
        _ => Senders::Several,
    };
    Inflow { senders, acts_on_full: false }
}

/// Atom 0 is `stopped`, and the others say that a member is seen.
fn holds(moment: &TeamMoment, atom: usize, _: &[i64]) -> bool {
    if atom == 0 { moment.stop().is_some() } else { moment.answers(atom - 1, 0, &[]) }
}

fn random_property(atoms: &Range<usize>, depth: u32, random: &mut Rng) -> Property {
    let (kind, atom) = (if depth == 0 { 0 } else { random.u8(1..9) }, random.usize(atoms.clone()));
    let mut part = || random_property(atoms, random.u32(..depth), random);
    match kind {
        0 => Property::atom(atom, &[]),
        1 => Property::Not(part().boxed()),
        2 | 3 => Property::Always(Property::any_of([part(), Property::Not(part().boxed())]).boxed()),
        4 | 5 => Property::Eventually(part().boxed()),
        6 => Property::LeadsTo(part().boxed(), part().boxed()),
        7 => Property::Until(part().boxed(), part().boxed()),
        _ => Property::all_of([part(), part()]),
    }
}

#[test]
fn the_reduction_gives_the_verdicts_of_the_full_search() {
    let (mut held, mut shrunk) = (0, 0);
    for seed in 0..std::env::var("TEAM_TABLES").map_or(3000, |count| count.parse().unwrap()) {
        let random = &mut Rng::with_seed(seed);
        let (members, reads_stops, is_lossy) = (random.usize(2..=4), random.u8(..3) == 0, random.u8(..5) == 0);
        let tables = Vec::from_iter((0..members).map(|member| Table::random(member, members, random)));
        let inflows = Vec::from_iter((0..members).map(|member| inflow(&tables, member)));
        let property = random_property(&(usize::from(!reads_stops)..members + 1), 3, random);
        let [reduced, full] = [true, false].map(|reduces| {
            let check = TeamCheck { is_lossy, is_exhaustive: !reduces, reads_stops, counts_moves: false };
            let rules = Rules {
                inflows: &inflows,
                holds,
                check,
                is_prompt: false,
                is_fair_to_choices: false,
                room_for_states: 0,
                reduces,
            };
            let actors = tables.iter().map(|table| Box::new(table.clone()) as Box<dyn Actor>).collect();
            let proviso = if seed % 2 == 0 { Proviso::LaterState } else { Proviso::Draining };
            TeamSpace { proviso, ..TeamSpace::new(actors, rules, Ticking::OneByOne) }
                .decide(&property, &Settings { name: "", max_states: u64::MAX, threads: 1 })
        });
        assert_eq!(reduced.answer == Answer::Holds, full.answer == Answer::Holds, "seed {seed}: {property:?}");
        held += u32::from(full.answer == Answer::Holds);
        shrunk += u32::from(full.answer == Answer::Holds && reduced.states < full.states);
    }
    assert!(held > 500 && shrunk > held / 4, "{held} held, {shrunk} of them in fewer states");
}
