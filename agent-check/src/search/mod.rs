//! Breadth-first search, in rounds.
//!
//! In a round, workers expand a stretch of the queue and look the successors up in a store that nobody writes to.
//! One thread then adds the new ones in order. So states get the numbers that a plain search would give them, and
//! verdicts and counterexamples do not depend on the number of threads.

mod graph;
mod store;
mod worker;

pub(crate) use graph::Graph;
pub(crate) use store::{Store, hash};

use crate::Limit;
use crate::bits::trimmed;
use crate::memory::reserve;
use crate::progress::Progress;
use crate::space::{Cursor, Instance, Path, Space, Successors, saved};
use std::ops::Range;
use store::ABSENT;
use worker::{Harvest, Worker};

/// The most states that a worker expands in a round, and the fewest that pay for starting a thread.
const LARGEST_SHARE: usize = 1 << 14;
const SMALLEST_SHARE: usize = 1 << 8;
/// About how many words of new states a worker may gather in a round.
const WORDS_IN_SHARE: usize = 1 << 20;
/// Generated code can have large frames when it is not optimised.
const STACK_SIZE: usize = 16 << 20;

/// What all searches of one check share.
pub struct Settings<'a> {
    /// For the line of progress.
    pub name: &'a str,
    /// A search gives up when it has found more states than this.
    pub max_states: u64,
    /// The most threads to use.
    pub threads: usize,
}

pub(crate) struct Request<'a> {
    /// Where to start, if not at the first moment.
    pub roots: Option<&'a [Vec<u64>]>,
    pub follow_edges: bool,
    pub keep_edges: bool,
    /// The atomic propositions whose values to keep.
    pub atoms: &'a [Instance],
    /// The search ends at the first state of which this is true.
    pub is_violation: &'a (dyn Fn(&mut dyn Cursor) -> Result<bool, Limit> + Sync),
}

impl Request<'_> {
    #[inline(always)]
    fn starts_at_first_moment(&self) -> bool {
        self.roots.is_none()
    }
}

/// Why a search ended early.
#[derive(Clone, Copy)]
pub(crate) enum Halt {
    Violation,
    Limit(Limit),
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

pub(crate) struct Explored {
    /// How many distinct states were found.
    pub states: u64,
    /// The graph, or a shortest path to where the search ended.
    pub result: Result<Graph, (Halt, Path)>,
}

/// Explores from the roots, which must be distinct.
pub(crate) fn explore(space: &dyn Space, request: &Request, settings: &Settings, progress: &mut Progress) -> Explored {
    let mut search = Search::new(space, request, settings);
    let halt = search.run(progress).err().map(|(state, halt)| search.prefer_violation(state, halt));
    let states = search.distinct_states();
    let result = match halt {
        Some((_, halt @ Halt::Limit(Limit::States | Limit::Memory))) => Err((halt, Path::default())),
        Some((state, halt)) => Err((halt, search.path_to(state))),
        None => Ok(Graph { states: search.store.states, ..search.graph }),
    };
    Explored { states, result }
}

struct Search<'a> {
    space: &'a dyn Space,
    request: &'a Request<'a>,
    threads: usize,
    max_states: u64,
    store: Store,
    /// The state from which each was first reached; [`ABSENT`] for a root.
    parents: Vec<u32>,
    graph: Graph,
}

impl<'a> Search<'a> {
    fn new(space: &'a dyn Space, request: &'a Request<'a>, settings: &Settings) -> Self {
        let mut store = Store::new();
        match request.roots {
            Some(roots) => roots.iter().for_each(|root| _ = store.insert(root, hash(root))),
            None => store.insert_unlisted(&saved(&*space.cursor())),
        }
        let graph = Graph {
            roots: store.states.len(),
            has_first_moment: request.starts_at_first_moment(),
            offsets: vec![0],
            words_of_atoms: request.atoms.len().div_ceil(64),
            ..Graph::default()
        };
        let (threads, max_states) = (settings.threads.max(1), settings.max_states.min(u64::from(ABSENT) - 4));
        Self { space, request, threads, max_states, store, parents: vec![ABSENT; graph.roots], graph }
    }

    fn run(&mut self, progress: &mut Progress) -> Result<(), (usize, Halt)> {
        self.check_count(0)?;
        let mut workers = Vec::new();
        let (mut next, mut share) = (0, 1);
        while next < self.store.states.len() {
            let waiting = self.store.states.len() - next;
            let threads = (waiting / SMALLEST_SHARE).clamp(1, self.threads);
            let round = next..next + waiting.min(share * threads);
            while workers.len() < threads {
                workers.push(Worker::new(self.space.cursor()));
            }
            self.expand(&mut workers[..threads], round.clone());
            let mut words = 1;
            for worker in &mut workers[..threads] {
                words += worker.harvest.words.len();
                self.commit(&mut worker.harvest, round.start)?;
            }
            share = (WORDS_IN_SHARE / words.div_ceil(round.len())).clamp(1, LARGEST_SHARE.min(share * 2));
            next = round.end;
            progress.show(format_args!("{} states found, {next} expanded", self.store.states.len()));
        }
        Ok(())
    }

    fn expand(&self, workers: &mut [Worker], round: Range<usize>) {
        let (store, request, threads) = (&self.store, self.request, workers.len());
        let boundary = |index: usize| round.start + round.len() * index / threads;
        let share = |index: usize| boundary(index)..boundary(index + 1);
        if let [only] = workers {
            return only.expand(round, store, request);
        }
        let (mut left_over, stack_size) = (Vec::new(), STACK_SIZE + self.space.room_for_states());
        std::thread::scope(|scope| {
            let (first, others) = workers.split_at_mut(1);
            for (index, worker) in (1..).zip(others) {
                let (thread, states) = (std::thread::Builder::new().stack_size(stack_size), share(index));
                if thread.spawn_scoped(scope, move || worker.expand(states, store, request)).is_err() {
                    left_over.push(index);
                }
            }
            first[0].expand(share(0), store, request);
        });
        // Where the system has no thread to give, the work is done here.
        left_over.into_iter().for_each(|index| workers[index].expand(share(index), store, request));
    }

    fn commit(&mut self, harvest: &mut Harvest, first: usize) -> Result<(), (usize, Halt)> {
        let (mut start, out_of_memory) = (0, |limit: Limit| (first, limit.into()));
        for candidates in harvest.candidates.chunks(64) {
            self.store.reserve(candidates.len(), harvest.widest).map_err(out_of_memory)?;
            reserve(&mut self.parents, candidates.len()).map_err(out_of_memory)?;
            std::hint::black_box(candidates.iter().fold(0, |sum, candidate| sum ^ self.store.prefetch(candidate.hash)));
            for candidate in candidates {
                let number = self.store.insert(&harvest.words[start..candidate.end], candidate.hash);
                start = candidate.end;
                if self.request.keep_edges {
                    harvest.targets[candidate.edge] = number;
                }
                if number as usize == self.parents.len() {
                    self.parents.push(candidate.parent);
                    self.check_count(candidate.parent as usize)?;
                }
            }
        }
        self.graph.append(harvest).map_err(out_of_memory)?;
        harvest.halt.map_or(Ok(()), Err)
    }

    #[inline(always)]
    fn check_count(&self, expanding: usize) -> Result<(), (usize, Halt)> {
        if self.store.states.len() as u64 > self.max_states && self.distinct_states() > self.max_states {
            return Err((expanding, Limit::States.into()));
        }
        Ok(())
    }

    /// The first moment has a number of its own, but is no other state than a later return to it.
    fn distinct_states(&self) -> u64 {
        let twice = self.graph.has_first_moment && {
            let initial = trimmed(self.store.states.get(0));
            self.store.find(initial, hash(initial)) != ABSENT
        };
        self.store.states.len() as u64 - u64::from(twice)
    }

    /// A limit does not hide a violation among the states that were found before it.
    fn prefer_violation(&self, state: usize, halt: Halt) -> (usize, Halt) {
        let mut cursor = self.space.cursor();
        let violates = |&state: &usize| {
            cursor.load(self.store.states.get(state), state == 0 && self.graph.has_first_moment);
            (self.request.is_violation)(&mut *cursor) == Ok(true)
        };
        (state..self.store.states.len()).find(violates).map_or((state, halt), |state| (state, Halt::Violation))
    }

    fn path_to(&self, mut state: usize) -> Path {
        let (mut cursor, mut successors, mut moves) = (self.space.cursor(), Successors::default(), Vec::new());
        while self.parents[state] != ABSENT {
            let (parent, wanted) = (self.parents[state] as usize, trimmed(self.store.states.get(state)));
            cursor.load(self.store.states.get(parent), false);
            successors.truncate(0);
            cursor.successors(&mut successors).expect("this state was expanded before");
            let place = (0..successors.entries.len()).find(|&place| successors.state(place) == wanted);
            moves.push(place.expect("a state is a successor of its parent"));
            state = parent;
        }
        moves.reverse();
        Path { moves, loop_start: None }
    }
}
