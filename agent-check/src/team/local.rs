//! The states of one member that a search has met, with their moves.

use super::actor::{Actor, Arrival, Kinds, Move, Packed, Portrait};
use super::moment::Question;
use crate::bits::trimmed;
use crate::search::{Store, hash};
use crate::{Limit, memory};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

/// About what a [`Local`] keeps on the heap.
const BYTES_BESIDE_LOCAL: usize = 128;

/// A member's state, by its number. The first is 0.
pub type LocalId = u32;

pub struct Member {
    /// Its place among the actors.
    pub role: usize,
    pub mailbox: usize,
    pub kinds: Kinds,
    /// Each that the check asks, with the bit of its first instance.
    pub questions: Vec<Option<(Question, usize)>>,
    states: Mutex<Store>,
    locals: boxcar::Vec<OnceLock<Local>>,
}

pub struct Local {
    pub portrait: Portrait,
    pub moves: Box<[Move<LocalId>]>,
    /// What keeps its moves from being known.
    pub limit: Option<Limit>,
}

impl Member {
    pub fn new(role: usize, actor: &dyn Actor, position: usize) -> Self {
        let mut bits = 0;
        let mut place = |question: Question| {
            bits += question.instances();
            (question, bits - question.instances())
        };
        let questions = actor.questions().into_iter().map(|it| it.map(&mut place)).collect();
        let (mut states, initial) = (Store::new(), actor.initial(position));
        states.insert(&initial, hash(&initial));
        Self {
            role,
            mailbox: actor.mailbox(),
            kinds: actor.kinds(),
            questions,
            states: Mutex::new(states),
            locals: boxcar::vec![OnceLock::new()],
        }
    }

    fn states(&self) -> MutexGuard<'_, Store> {
        self.states.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn state(&self, id: LocalId) -> Packed {
        trimmed(self.states().states.get(id as usize)).to_vec()
    }

    pub fn number(&self, state: &[u64]) -> Result<LocalId, Limit> {
        let mut states = self.states();
        states.reserve(1, state.len())?;
        let id = states.insert(state, hash(state));
        if id as usize == self.locals.count() {
            self.locals.push(OnceLock::new());
            memory::expect(2 * size_of::<Local>() + BYTES_BESIDE_LOCAL)?;
        }
        Ok(id)
    }

    pub fn numbered(&self, Arrival { to, counts }: Arrival<Packed>) -> Result<Arrival<LocalId>, Limit> {
        Ok(Arrival { to: self.number(&to)?, counts })
    }

    pub fn local(&self, id: LocalId, actor: &dyn Actor) -> &Local {
        self.locals[id as usize].get_or_init(|| {
            let state = self.state(id);
            let numbered = |Move { duty, posts, arrival }| Ok(Move { duty, posts, arrival: self.numbered(arrival)? });
            let moves = actor.moves(&state).and_then(|found| found.into_iter().map(|it| numbered(it.made)).collect());
            let (limit, portrait) = (moves.as_ref().err().copied(), actor.portrait(&state));
            Local { portrait, moves: moves.unwrap_or_default(), limit }
        })
    }
}
