//! The part of the search that runs in parallel: expanding states and looking their successors up.

use super::store::{ABSENT, Store, hash};
use super::{Halt, Request};
use crate::Limit;
use crate::memory::reserve;
use crate::space::{Cursor, Label, Successors};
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
    /// For each state expanded into the batch, where its successors end.
    batch_ends: Vec<usize>,
    hashes: Vec<u64>,
}

impl<'a> Worker<'a> {
    pub fn new(cursor: Box<dyn Cursor + 'a>) -> Self {
        let (harvest, batch) = Default::default();
        Self { cursor, harvest, batch, batch_ends: Vec::new(), hashes: Vec::new() }
    }

    pub fn expand(&mut self, states: Range<usize>, store: &Store, request: &Request) {
        self.harvest.clear();
        let mut batch_start = states.start;
        for state in states {
            self.cursor.load(store.states.get(state), state == 0 && request.starts_at_first_moment());
            let complete = self.batch.entries.len();
            if let Err(halt) = self.visit(request) {
                self.batch.truncate(complete);
                self.harvest.halt = Some((state, halt));
                break;
            }
            self.batch_ends.push(self.batch.entries.len());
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

    fn visit(&mut self, request: &Request) -> Result<(), Halt> {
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
        if request.follow_edges {
            self.cursor.successors(&mut self.batch)?;
        }
        Ok(())
    }

    // The loops over edges count by hand: without optimisation, an iterator costs more than their bodies.
    fn look_up(&mut self, first_parent: usize, store: &Store, keep_edges: bool) -> Result<(), Limit> {
        let (entries, words) = (self.batch.entries.as_slice(), self.batch.words.as_slice());
        self.hashes.resize(self.hashes.len().max(entries.len()), 0);
        let hashes = self.hashes.as_mut_slice();
        let (mut at, mut start) = (0, 0);
        while at < entries.len() {
            hashes[at] = hash(&words[start..entries[at].end]);
            (start, at) = (entries[at].end, at + 1);
        }
        let (mut at, mut dirty) = (0, 0);
        while at < entries.len() {
            dirty ^= store.touch(hashes[at]);
            at += 1;
        }
        std::hint::black_box(dirty);

        let harvest = &mut self.harvest;
        harvest.reserve(entries.len(), words.len(), keep_edges)?;
        let (mut at, mut start) = (0, 0);
        for (parent, &end) in (first_parent as u32..).zip(&self.batch_ends) {
            while at < end {
                let (state, hash, label) = (&words[start..entries[at].end], hashes[at], entries[at].label);
                let target = store.find(state, hash);
                if target == ABSENT {
                    harvest.words.extend_from_slice(state);
                    harvest.widest = if state.len() > harvest.widest { state.len() } else { harvest.widest };
                    let (end, edge) = (harvest.words.len(), harvest.targets.len());
                    harvest.candidates.push(Candidate { hash, end, parent, edge });
                }
                if keep_edges {
                    harvest.targets.push(target);
                    harvest.labels.push(label);
                    harvest.has_labels |= !label.is_plain_turn();
                }
                (start, at) = (entries[at].end, at + 1);
            }
            if keep_edges {
                harvest.ends.push(harvest.targets.len());
            }
        }
        self.batch.truncate(0);
        self.batch_ends.clear();
        Ok(())
    }
}

impl Harvest {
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
