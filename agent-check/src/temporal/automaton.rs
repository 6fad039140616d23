//! A generalised Büchi automaton for a path formula, after Couvreur's tableau (1999).
//!
//! A state of the automaton is a set of obligations. A move that puts off an `until` *promises* it, and a run is
//! accepted if it makes no promise for ever. Moves are worked out only for the combinations of truth values that
//! occur in the graph, so that a formula quantified over many values stays cheap.
//!
//! From `{eventually p}`, a state with `p` allows a move to `{}`. One without it only stays, and promises
//! `eventually p`.

use super::formula::{Formula, FormulaId, Formulas, Scope};
use super::interner::Interner;
use crate::{Limit, memory};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;
use std::rc::Rc;

/// The automaton's state without obligations. Any path can be continued fairly, so reaching it is acceptance.
pub(super) const SATISFIED: u32 = 0;

/// Past these sizes the verdict is "unknown".
const MOST_TERMS: usize = 1 << 12;
const MOST_MOVES: usize = 1 << 24;
const MOST_PRODUCT_NODES: u64 = u32::MAX as u64 - 4;

#[derive(Clone, Copy)]
pub(super) struct AutomatonEdge {
    pub target: u32,
    promises: u32,
}

/// One way to meet an obligation now.
#[derive(Clone, Default)]
struct Term {
    next: BTreeSet<FormulaId>,
    promises: BTreeSet<FormulaId>,
}

pub(super) struct Automaton<'a> {
    formulas: &'a Formulas,
    /// For each largest state formula inside the path formula, where it holds.
    leaves: BTreeMap<FormulaId, Rc<[bool]>>,
    /// For each state of the graph, a number that it shares with those where the same leaves hold.
    letters: Box<[u32]>,
    letter_count: usize,
    obligations: Interner<BTreeSet<FormulaId>>,
    promises: Interner<Vec<FormulaId>>,
    /// For each state and letter, the start and end of its moves, or zeros if they are not yet worked out.
    table: Vec<Box<[[u32; 2]]>>,
    pub moves: Vec<AutomatonEdge>,
    pub start: u32,
}

impl<'a> Automaton<'a> {
    pub fn new(
        formulas: &'a Formulas,
        path: FormulaId,
        leaves: BTreeMap<FormulaId, Rc<[bool]>>,
        states: usize,
    ) -> Result<Self, Limit> {
        let (letters, letter_count) = letters(&leaves, states);
        let (obligations, promises, table) = Default::default();
        let moves = vec![AutomatonEdge { target: SATISFIED, promises: 0 }];
        let mut automaton =
            Self { formulas, leaves, letters, letter_count, obligations, promises, table, moves, start: SATISFIED };
        automaton.state_for(&BTreeSet::new())?;
        automaton.start = automaton.state_for(&BTreeSet::from([path]))?;
        Ok(automaton)
    }

    /// How many states have been worked out.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.table.len()
    }

    #[inline(always)]
    pub fn promises(&self, made_by: AutomatonEdge) -> &[FormulaId] {
        self.promises.get(made_by.promises)
    }

    /// The places in `self.moves` of the moves from `from` that read `state` of the graph.
    #[inline(always)]
    pub fn moves_from(&mut self, from: u32, state: u32) -> Result<Range<usize>, Limit> {
        let known = self.known_moves(from, state);
        if known.end == 0 { self.work_out(from, state) } else { Ok(known) }
    }

    /// As [`Self::moves_from`], once that was asked.
    #[inline(always)]
    pub fn known_moves(&self, from: u32, state: u32) -> Range<usize> {
        let [start, end] = self.table.as_slice()[from as usize][self.letters[state as usize] as usize];
        start as usize..end as usize
    }

    /// Whether these moves leave no obligation. Such a move subsumes all others, so it is the only one.
    #[inline(always)]
    pub fn is_satisfied_by(&self, moves: &Range<usize>) -> bool {
        moves.start < moves.end && self.moves.as_slice()[moves.start].target == SATISFIED
    }

    #[cold]
    fn work_out(&mut self, from: u32, state: u32) -> Result<Range<usize>, Limit> {
        let mut expansion = Expansion { automaton: self, state: state as usize, known: HashMap::new() };
        let terms = expansion.all(self.obligations.get(from).iter().copied())?;
        let start = self.moves.len();
        memory::reserve(&mut self.moves, terms.len())?;
        for term in terms {
            let target = self.state_for(&term.next)?;
            self.moves.push(AutomatonEdge { target, promises: self.promises.intern(Vec::from_iter(term.promises)) });
        }
        if self.moves.len() > MOST_MOVES {
            return Err(Limit::Formula);
        }
        self.table[from as usize][self.letters[state as usize] as usize] = [start as u32, self.moves.len() as u32];
        Ok(start..self.moves.len())
    }

    fn state_for(&mut self, next: &BTreeSet<FormulaId>) -> Result<u32, Limit> {
        let mut obligations = next.clone();
        // `always p` brings `p` back at every moment.
        for repeated in next.iter().filter_map(|&obligation| self.formulas.as_always(obligation)) {
            self.formulas.conjuncts(repeated).iter().for_each(|implied| _ = obligations.remove(implied));
        }
        let state = self.obligations.intern(obligations);
        if state as usize == self.table.len() {
            if u64::from(state) * self.letters.len() as u64 > MOST_PRODUCT_NODES {
                return Err(Limit::Formula);
            }
            memory::expect(self.letter_count * size_of::<[u32; 2]>())?;
            self.table.push(vec![[0; 2]; self.letter_count].into());
        }
        Ok(state)
    }
}

/// Partition refinement: it splits the states by one leaf after another.
fn letters(leaves: &BTreeMap<FormulaId, Rc<[bool]>>, states: usize) -> (Box<[u32]>, usize) {
    let (mut letters, mut count) = (vec![0; states].into_boxed_slice(), 1);
    for holds in leaves.values() {
        let mut renamed = vec![u32::MAX; 2 * count as usize].into_boxed_slice();
        count = 0;
        for (letter, &holds) in letters.iter_mut().zip(holds.iter()) {
            let name = &mut renamed[2 * *letter as usize + holds as usize];
            if *name == u32::MAX {
                *name = count;
                count += 1;
            }
            *letter = *name;
        }
    }
    (letters, count as usize)
}

/// The ways to meet obligations at one state of the graph.
struct Expansion<'a> {
    automaton: &'a Automaton<'a>,
    state: usize,
    known: HashMap<FormulaId, Vec<Term>>,
}

impl Expansion<'_> {
    fn all(&mut self, obligations: impl Iterator<Item = FormulaId>) -> Result<Vec<Term>, Limit> {
        let mut terms = vec![Term::default()];
        for obligation in obligations {
            terms = product(&terms, &self.one(obligation)?)?;
        }
        Ok(terms)
    }

    fn one(&mut self, id: FormulaId) -> Result<Vec<Term>, Limit> {
        let formulas = self.automaton.formulas;
        if formulas.scope(id) != Scope::Path {
            return Ok(Vec::from_iter(self.automaton.leaves[&id][self.state].then(Term::default)));
        }
        if let Some(terms) = self.known.get(&id) {
            return Ok(terms.clone());
        }
        let later = |id| Term { next: BTreeSet::from([id]), promises: BTreeSet::new() };
        let terms = match *formulas.get(id) {
            Formula::And(ref parts) => self.all(parts.iter().copied())?,
            Formula::Or(ref parts) => {
                parts.iter().try_fold(Vec::new(), |terms, &part| union(terms, self.one(part)?))?
            }
            Formula::Next(inner) => vec![later(inner)],
            Formula::Until(left, right) => {
                let put_off = Term { promises: BTreeSet::from([id]), ..later(id) };
                union(self.one(right)?, product(&self.one(left)?, &[put_off])?)?
            }
            Formula::Release(left, right) => product(&self.one(right)?, &union(self.one(left)?, [later(id)])?)?,
            Formula::Atom { .. } | Formula::Can { .. } | Formula::SomePath { .. } => unreachable!("a state formula"),
        };
        self.known.insert(id, terms.clone());
        Ok(terms)
    }
}

impl Term {
    fn subsumes(&self, other: &Self) -> bool {
        self.next.is_subset(&other.next) && self.promises.is_subset(&other.promises)
    }
}

fn union(mut terms: Vec<Term>, more: impl IntoIterator<Item = Term>) -> Result<Vec<Term>, Limit> {
    for term in more {
        if !terms.iter().any(|kept| kept.subsumes(&term)) {
            terms.retain(|kept| !term.subsumes(kept));
            terms.push(term);
        }
        if terms.len() > MOST_TERMS {
            return Err(Limit::Formula);
        }
    }
    Ok(terms)
}

fn product(left: &[Term], right: &[Term]) -> Result<Vec<Term>, Limit> {
    let both = |a: &Term, b: &Term| Term { next: &a.next | &b.next, promises: &a.promises | &b.promises };
    union(Vec::new(), left.iter().flat_map(|a| right.iter().map(move |b| both(a, b))))
}
