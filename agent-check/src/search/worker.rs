//! The part of the search that runs in parallel: expanding states and looking their successors up.

use super::store::{ABSENT, Store, hash};
use super::{Halt, Request};
use crate::Limit;
use crate::fairness::Label;
use crate::memory::reserve;
use crate::space::{Cursor, Reduced, Successors};
use std::ops::Range;

/// How many successors are looked up together.
const BATCH: usize = 256;

/// A successor that was not in the store when the round began.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub hash: u64,
    /// Where its words end in [`Harvest::words`].
    pub end: usize,
    pub parent: u32,
    /// Its place in [`Harvest::targets`].
    pub edge: usize,
}

/// What a worker found in one round.
#[derive(Default)]
pub(super) struct Harvest {
    pub candidates: Vec<Candidate>,
    pub words: Vec<u64>,
    /// The most words of any candidate.
    pub widest: usize,
    /// Where each state's edges end in `targets`.
    pub ends: Vec<usize>,
    pub targets: Vec<u32>,
    pub labels: Vec<Label>,
    pub has_labels: bool,
    pub atoms: Vec<u64>,
    /// The state at which it stopped early, and why.
    pub halt: Option<(usize, Halt)>,
}

/// Aligned so that no two workers write to one cache line.
#[repr(align(128))]
pub(super) struct Worker<'a> {
    pub cursor: Box<dyn Cursor + 'a>,
    pub harvest: Harvest,
    batch: Successors,
    expansions: Vec<Expansion>,
    hashes: Vec<u64>,
    /// For a state whose ample set proves not to be enough.
    all: Successors,
    all_hashes: Vec<u64>,
}

/// A state that was expanded into the batch.
#[derive(Clone, Copy)]
struct Expansion {
    /// Where its successors end.
    end: usize,
    /// How many of them the cycle proviso has to allow.
    ample: usize,
}

impl<'a> Worker<'a> {
    pub fn new(cursor: Box<dyn Cursor + 'a>) -> Self {
        let (harvest, batch, expansions, hashes, all, all_hashes) = Default::default();
        Self { cursor, harvest, batch, expansions, hashes, all, all_hashes }
    }

    pub fn expand(&mut self, states: Range<usize>, store: &Store, request: &Request) {
        self.harvest.clear();
        let mut batch_start = states.start;
        for state in states {
            self.cursor.load(store.states.get(state), state == 0 && request.starts_at_first_moment());
            let complete = self.batch.entries.len();
            match self.visit(request) {
                Ok(ample) => self.expansions.push(Expansion { end: self.batch.entries.len(), ample }),
                Err(halt) => {
                    self.batch.truncate(complete);
                    self.harvest.halt = Some((state, halt));
                    break;
                }
            }
            if self.batch.entries.len() >= BATCH {
                if let Err(limit) = self.look_up(batch_start, store, request.keep_edges) {
                    return self.harvest.halt = Some((batch_start, limit.into()));
                }
                batch_start = state + 1;
            }
        }
        if let Err(limit) = self.look_up(batch_start, store, request.keep_edges) {
            self.harvest.halt = Some((batch_start, limit.into()));
        }
    }

    /// Returns [`Expansion::ample`].
    fn visit(&mut self, request: &Request) -> Result<usize, Halt> {
        if (request.is_violation)(&mut *self.cursor)? {
            return Err(Halt::Violation);
        }
        if !request.atoms.is_empty() {
            reserve(&mut self.harvest.atoms, request.atoms.len().div_ceil(64))?;
            for atoms in request.atoms.chunks(64) {
                let mut word = 0;
                for (bit, atom) in atoms.iter().enumerate() {
                    word |= u64::from(self.cursor.holds(atom)?) << bit;
                }
                self.harvest.atoms.push(word);
            }
        }
        if !request.follow_edges {
            return Ok(0);
        }
        match self.cursor.ample(&mut self.batch, request.keep_edges)? {
            Reduced::No => self.cursor.successors(&mut self.batch)?,
            Reduced::Provided(ample) => return Ok(ample),
            Reduced::Yes => {}
        }
        Ok(0)
    }

    fn look_up(&mut self, first_parent: usize, store: &Store, keep_edges: bool) -> Result<(), Limit> {
        hash_and_prefetch(&self.batch, &mut self.hashes, store);
        self.harvest.reserve(self.batch.len(), self.batch.words.len(), keep_edges)?;
        let mut start = 0;
        for (parent, &Expansion { end, ample }) in (first_parent as u32..).zip(&self.expansions) {
            // The cycle proviso: each loop must have a state whose moves are all followed, and a loop has an edge to a
            // state that is no later. Where loops are not judged, it is enough that one edge leads on.
            let leads_on = |at| store.find(self.batch.state(at), self.hashes[at]) > parent;
            let mut own = start..start + ample;
            if ample == 0 || if keep_edges { own.all(leads_on) } else { own.any(leads_on) } {
                self.harvest.add(parent, &self.batch, &self.hashes, start..end, store, keep_edges);
            } else {
                self.all.truncate(0);
                self.cursor.load(store.states.get(parent as usize), false);
                self.cursor.successors(&mut self.all)?;
                hash_and_prefetch(&self.all, &mut self.all_hashes, store);
                self.harvest.add(parent, &self.all, &self.all_hashes, 0..self.all.len(), store, keep_edges);
            }
            start = end;
        }
        self.batch.truncate(0);
        self.expansions.clear();
        Ok(())
    }
}

/// Hashes the states, and has the processor wait for all that their look-ups will read at once.
// The loops over edges count by hand: without optimisation, an iterator costs more than their bodies.
#[inline(always)]
fn hash_and_prefetch(batch: &Successors, hashes: &mut Vec<u64>, store: &Store) {
    let (entries, words) = (batch.entries.as_slice(), batch.words.as_slice());
    hashes.resize(hashes.len().max(entries.len()), 0);
    let (hashes, mut at, mut start, mut loaded) = (hashes.as_mut_slice(), 0, 0, 0);
    while at < entries.len() {
        hashes[at] = hash(&words[start..entries[at].end]);
        (start, at) = (entries[at].end, at + 1);
    }
    while at > 0 {
        at -= 1;
        loaded ^= store.prefetch(hashes[at]);
    }
    while at < entries.len() && words.len() > entries.len() {
        loaded ^= store.prefetch_state(hashes[at]);
        at += 1;
    }
    std::hint::black_box(loaded);
}

impl Harvest {
    #[inline(always)]
    fn add(
        &mut self,
        parent: u32,
        batch: &Successors,
        hashes: &[u64],
        edges: Range<usize>,
        store: &Store,
        keep_edges: bool,
    ) {
        let (entries, words, mut at) = (batch.entries.as_slice(), batch.words.as_slice(), edges.start);
        let mut start = if at == 0 { 0 } else { entries[at - 1].end };
        while at < edges.end {
            let (state, hash, label) = (&words[start..entries[at].end], hashes[at], entries[at].label);
            let target = store.find(state, hash);
            if target == ABSENT {
                self.words.extend_from_slice(state);
                self.widest = if state.len() > self.widest { state.len() } else { self.widest };
                self.candidates.push(Candidate { hash, end: self.words.len(), parent, edge: self.targets.len() });
            }
            if keep_edges {
                self.targets.push(target);
                self.labels.push(label);
                self.has_labels |= !label.is_plain_turn();
            }
            (start, at) = (entries[at].end, at + 1);
        }
        if keep_edges {
            self.ends.push(self.targets.len());
        }
    }

    fn reserve(&mut self, successors: usize, words: usize, keep_edges: bool) -> Result<(), Limit> {
        reserve(&mut self.candidates, successors)?;
        reserve(&mut self.words, words)?;
        reserve(&mut self.targets, if keep_edges { successors } else { 0 })?;
        reserve(&mut self.labels, if keep_edges { successors } else { 0 })
    }

    fn clear(&mut self) {
        self.candidates.clear();
        self.words.clear();
        self.ends.clear();
        self.targets.clear();
        self.labels.clear();
        self.atoms.clear();
        (self.has_labels, self.halt) = (false, None);
    }
}
