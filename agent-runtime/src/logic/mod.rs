//! Classical entailment, read off decision diagrams that the compiler built.
//!
//! Each question is answered by one or two passes over a diagram's nodes, with a bit of scratch space for each node.

mod chain;
mod changes;
mod layered;

pub use chain::*;
pub use changes::*;
pub use layered::*;

use crate::goals::AtomLiteral;
use crate::storage::{BitSet, Lists};

/// A node's atom, its low child and its high child, each in four bytes, least significant first.
pub type Node = [u8; 12];

/// Children 0 and 1 are false and true; child `n` is node `n - 2`.
const TERMINALS: usize = 2;
const TRUE: usize = 1;

/// Nodes that test one atom stand together, children before parents, the root last. No nodes means true.
#[derive(Clone, Copy)]
pub struct Diagram<'a>(pub &'a [Node]);

pub struct Decision {
    pub atom: u32,
    pub low: usize,
    pub high: usize,
}

impl Decision {
    #[inline(always)]
    fn of(&[a0, a1, a2, a3, l0, l1, l2, l3, h0, h1, h2, h3]: &Node) -> Self {
        Self {
            atom: u32::from_le_bytes([a0, a1, a2, a3]),
            low: u32::from_le_bytes([l0, l1, l2, l3]) as usize,
            high: u32::from_le_bytes([h0, h1, h2, h3]) as usize,
        }
    }
}

impl<'a> Diagram<'a> {
    pub fn root(self) -> usize {
        self.0.len() + TERMINALS - 1
    }

    /// `None` for a terminal.
    pub fn decision(self, node: usize) -> Option<Decision> {
        self.0.get(node.checked_sub(TERMINALS)?).map(Decision::of)
    }

    /// The nodes of each atom, the root's first. `chunk_by` would link a panic.
    fn levels_from_root(self) -> impl Iterator<Item = &'a [Node]> {
        let mut rest = self.0;
        core::iter::from_fn(move || {
            let atom = Decision::of(rest.last()?).atom;
            let start = rest.iter().rposition(|node| Decision::of(node).atom != atom).map_or(0, |other| other + 1);
            let level;
            (rest, level) = rest.split_at_checked(start)?;
            Some(level)
        })
    }

    /// Marks the nodes from which some path to true agrees with `value`.
    fn mark_viable(self, viable: &mut impl Marks, value: &impl Fn(u32) -> Option<bool>) {
        viable.mark(TRUE, true);
        let (mut atom, mut known) = (u32::MAX, None);
        for (index, node) in self.0.iter().enumerate() {
            let node = Decision::of(node);
            if node.atom != atom {
                (atom, known) = (node.atom, value(node.atom));
            }
            let low = (known != Some(true)) & viable.is_marked(node.low);
            let high = (known != Some(false)) & viable.is_marked(node.high);
            viable.mark(index + TERMINALS, low | high);
        }
    }

    /// Whether the atoms that `value` leaves open can be set so that the diagram is true.
    pub fn is_satisfiable(self, mut viable: impl Marks, value: impl Fn(u32) -> Option<bool>) -> bool {
        self.mark_viable(&mut viable, &value);
        viable.is_marked(self.root())
    }

    /// As [`Self::is_satisfiable`], and tells `entailed` of each atom whether it is open and has one possible value.
    pub fn consequences(
        self,
        blank: impl Marks,
        value: impl Fn(u32) -> Option<bool>,
        mut entailed: impl FnMut(u32, Option<bool>),
    ) -> bool {
        let (mut viable, mut reached) = (blank.clone(), blank);
        self.mark_viable(&mut viable, &value);
        if !viable.is_marked(self.root()) {
            return false;
        }
        reached.mark(self.root(), true);
        let mut start = self.root() + 1;
        let mut deepest = self.root();
        for level in self.levels_from_root() {
            start -= level.len();
            let atom = level.first().map_or(0, |node| Decision::of(node).atom);
            let known = value(atom);
            // A path that jumps over this level leaves its atom free.
            let skipped = deepest < start;
            let (mut can_be_false, mut can_be_true) = (skipped, skipped);
            for (offset, node) in level.iter().enumerate() {
                if !reached.is_marked(start + offset) {
                    continue;
                }
                let node = Decision::of(node);
                for (branch, child, possible) in
                    [(false, node.low, &mut can_be_false), (true, node.high, &mut can_be_true)]
                {
                    if known != Some(!branch) && viable.is_marked(child) {
                        *possible = true;
                        reached.mark(child, true);
                        deepest = deepest.min(child);
                    }
                }
            }
            entailed(atom, (known.is_none() && can_be_false != can_be_true).then_some(can_be_true));
        }
        true
    }
}

/// A bit for each node of a diagram, all clear at first.
pub trait Marks: Clone {
    fn is_marked(&self, node: usize) -> bool;
    fn mark(&mut self, node: usize, value: bool);
}

impl<B: BitSet> Marks for B {
    #[inline(always)]
    fn is_marked(&self, node: usize) -> bool {
        self.get(node)
    }

    #[inline(always)]
    fn mark(&mut self, node: usize, value: bool) {
        self.put(node, value);
    }
}

/// A program's laws, sentences and hard questions.
pub struct Theory {
    /// First one for each group of open atoms that laws and sentences connect, then those that questions use.
    pub diagrams: Lists<Node>,
    /// The atoms that each group's diagram tests.
    pub group_atoms: Lists<u32>,
    /// For each question, the cases in which its formula is false.
    pub questions: Lists<u32>,
    /// For each case, the [`AtomLiteral`]s that it assumes.
    pub case_literals: Lists<u32>,
    /// For each case, the diagrams that must be satisfiable. They share no open atom.
    pub case_diagrams: Lists<u32>,
}

impl Theory {
    pub fn diagram(&self, index: usize) -> Diagram<'static> {
        Diagram(self.diagrams.get(index))
    }

    /// Whether the laws, the sentences and the atoms' `value`s entail the question's formula.
    pub fn entails<Scratch: BitSet>(&self, question: usize, value: impl Fn(u32) -> Option<bool>) -> bool {
        self.entails_with::<Scratch>(question, value, &self.case_diagrams, |_| true)
    }

    /// As [`Self::entails`], where `allows` stands in for the diagrams of a case that `case_diagrams` leaves out.
    #[inline(always)]
    pub fn entails_with<Scratch: BitSet>(
        &self,
        question: usize,
        value: impl Fn(u32) -> Option<bool>,
        case_diagrams: &Lists<u32>,
        allows: impl Fn(usize) -> bool,
    ) -> bool {
        !self.questions.get(question).iter().any(|&case| {
            let assumed = || self.case_literals.get(case as usize).iter().map(|&literal| AtomLiteral(literal));
            let value_assumed =
                |atom| assumed().find(|it| it.atom() == atom).map(AtomLiteral::is_positive).or_else(|| value(atom));
            let is_satisfiable =
                |&index: &u32| self.diagram(index as usize).is_satisfiable(Scratch::BLANK, value_assumed);
            assumed().all(|literal| value(literal.atom()) != Some(!literal.is_positive()))
                && allows(case as usize)
                && case_diagrams.get(case as usize).iter().all(is_satisfiable)
        })
    }

    /// Works out the consequences of each group in which an atom has changed. False if one is inconsistent.
    pub fn settle<Scratch: BitSet, Open: BitSet>(
        &self,
        implied: &mut Signed<Open>,
        has_changed: impl Fn(u32) -> bool,
        value: impl Fn(u32) -> Option<bool>,
    ) -> bool {
        let mut changed = (0..self.group_atoms.count())
            .filter(|&group| self.group_atoms.get(group).iter().any(|&atom| has_changed(atom)));
        changed.all(|group| {
            self.diagram(group).consequences(Scratch::BLANK, &value, |atom, value| implied.put(atom, value))
        })
    }
}

/// True, false or unknown, for each open atom. Open atoms have the lowest numbers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Signed<Open> {
    pub positive: Open,
    pub negative: Open,
}

impl<Open: BitSet> Signed<Open> {
    #[inline]
    pub fn get(&self, atom: u32) -> Option<bool> {
        if self.positive.get(atom as usize) { Some(true) } else { self.negative.get(atom as usize).then_some(false) }
    }

    #[inline]
    pub fn put(&mut self, atom: u32, value: Option<bool>) {
        self.positive.put(atom as usize, value == Some(true));
        self.negative.put(atom as usize, value == Some(false));
    }
}
