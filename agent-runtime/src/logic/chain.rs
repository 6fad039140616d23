//! Entailment that pays for what changed: the forward-backward algorithm over diagrams that are cut into segments.
//!
//! - A *segment* is a stretch of a diagram's levels with at most 64 paths through it, its *worlds*.
//! - A *cut* is the set of nodes, at most 32, where one segment ends and the next begins. Segment `n` starts at cut `n`.
//! - A *window* is up to four atoms with neighbouring numbers, which one shift reads.
//!
//! A set of worlds or nodes is a word, and every map between such sets is a table. Like segments share their tables.
//!
//! Invariant: each cut knows which of its nodes are *reached* by a path from the root that agrees with the beliefs, and
//! which of those are *viable*, as such a path goes on to true. The worlds that agree with the beliefs and lead from a
//! reached node to a viable one are then exactly those that are part of a model.
//!
//! With `lit(c) <-> power && !blown(c)`, a cut has a node for power and one for none. Learning `lit(2)` leaves only the
//! first viable, which travels to both ends. Learning `!lit(5)` after that changes no cut, and takes one segment's work.

use super::Signed;
use crate::storage::{BitSet, Blank, Word};

/// The atoms in a window, and the nodes that one look-up maps.
pub const NIBBLE: usize = 4;
pub const MOST_WINDOWS: usize = 4;
/// In a summary of worlds, the bits for the atoms that can be true come first, in the order of the windows. These follow.
pub const CAN_BE_FALSE: usize = MOST_WINDOWS * NIBBLE;
pub const ENTRY_NODES: usize = 2 * CAN_BE_FALSE;

/// A set in eight bytes, least significant first, as are all numbers here.
pub type Row = [u8; 8];
/// Four bytes each: the first row of its tables, each window's first atom, and a byte for each window's open atoms.
pub type Segment = [u8; 4 * (MOST_WINDOWS + 2)];
/// A segment's number in four bytes, and those of its worlds that agree with some assumed literals.
pub type Assumption = [u8; 12];

/// The sizes of a segment's tables, which are the same for all of a program's so that no loop has a branch.
///
/// Each table maps a set to the union of its members' images, with a look-up for each digit of the set (the method of
/// the Four Russians). In order, they give: for each window, the worlds that its true atoms and its false atoms rule
/// out; the worlds that start at some nodes; those that end at some; the nodes where some worlds end; and their summary.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dimensions {
    pub windows: usize,
    pub nodes: Digits,
    pub worlds: Digits,
}

/// How a set is split for its look-ups.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Digits {
    pub count: usize,
    pub bits: usize,
}

impl Digits {
    pub const WINDOW: Self = Self { count: 1, bits: NIBBLE };

    #[inline(always)]
    pub const fn rows(self) -> usize {
        self.count << self.bits
    }
}

impl Dimensions {
    #[inline(always)]
    const fn node_tables(self) -> usize {
        2 * self.windows * Digits::WINDOW.rows()
    }

    #[inline(always)]
    const fn world_tables(self) -> usize {
        self.node_tables() + 2 * self.nodes.rows()
    }

    #[inline(always)]
    pub const fn rows(self) -> usize {
        self.world_tables() + 2 * self.worlds.rows()
    }
}

/// The nodes of each cut. One that is past the end lies between two diagrams, and has one node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cuts<Sets> {
    pub reached: Sets,
    pub viable: Sets,
}

impl<Sets: Blank> Blank for Cuts<Sets> {
    const BLANK: Self = Self { reached: Blank::BLANK, viable: Blank::BLANK };
}

/// Beliefs, as a chain reads and writes them.
pub trait Chained {
    type Nodes: Word;

    /// The atoms from `first` that are held to be true, and to be false. Bits past the window do not matter.
    fn window(&self, first: usize) -> Signed<u64>;
    /// Of the open `atoms`, counted from `first`, those in `certain` are entailed and no others.
    fn imply(&mut self, first: usize, atoms: u64, certain: Signed<u64>);
    fn cuts(&self) -> Cuts<&[Self::Nodes]>;
    fn cuts_mut(&mut self) -> Cuts<&mut [Self::Nodes]>;
}

#[inline(always)]
fn nodes_at(cuts: &[impl Word], cut: usize) -> u64 {
    cuts.get(cut).map_or(1, |nodes| nodes.widen())
}

/// Whether that changed anything.
#[inline(always)]
fn put_nodes<W: Word>(cuts: &mut [W], cut: usize, nodes: u64) -> bool {
    cuts.get_mut(cut).is_some_and(|old| core::mem::replace(old, W::truncate(nodes)) != W::truncate(nodes))
}

/// The segments of all the diagrams that have been cut, end to end.
#[derive(Clone, Copy)]
pub struct Chain<'a> {
    pub dimensions: Dimensions,
    pub segments: &'a [Segment],
    pub tables: &'a [Row],
}

/// A segment with its tables.
#[derive(Clone, Copy)]
struct Link<'a> {
    dimensions: Dimensions,
    segment: &'a Segment,
    tables: &'a [Row],
}

impl Link<'_> {
    #[inline(always)]
    fn image(self, table: usize, digits: Digits, set: u64) -> u64 {
        let mut image = 0;
        for place in 0..digits.count {
            let digit = (set >> (place * digits.bits)) as usize % (1 << digits.bits);
            image |= self.tables.get(table + (place << digits.bits) + digit).map_or(0, |&row| u64::from_le_bytes(row));
        }
        image
    }

    /// The worlds that start at one of `nodes` and agree with the beliefs.
    #[inline(always)]
    fn worlds_from(self, nodes: u64, beliefs: &impl Chained) -> u64 {
        let mut ruled_out = 0;
        for window in 0..self.dimensions.windows {
            let (held, rows) = (beliefs.window(field(self.segment, 1 + window)), Digits::WINDOW.rows());
            ruled_out |= self.image(2 * window * rows, Digits::WINDOW, held.positive);
            ruled_out |= self.image((2 * window + 1) * rows, Digits::WINDOW, held.negative);
        }
        self.image(self.dimensions.node_tables(), self.dimensions.nodes, nodes) & !ruled_out
    }

    #[inline(always)]
    fn worlds_to(self, nodes: u64) -> u64 {
        self.image(self.dimensions.node_tables() + self.dimensions.nodes.rows(), self.dimensions.nodes, nodes)
    }

    #[inline(always)]
    fn exits(self, worlds: u64) -> u64 {
        self.image(self.dimensions.world_tables(), self.dimensions.worlds, worlds)
    }

    /// Notes the literals that hold in all of `worlds`, and returns the nodes where those start.
    #[inline(always)]
    fn conclude(self, worlds: u64, beliefs: &mut impl Chained) -> u64 {
        let digits = self.dimensions.worlds;
        let summary = self.image(self.dimensions.world_tables() + digits.rows(), digits, worlds);
        for window in 0..self.dimensions.windows {
            let open = self.segment.get(4 * (1 + MOST_WINDOWS) + window).map_or(0, |&atoms| atoms.into());
            let never = !summary >> (window * NIBBLE);
            let certain = Signed { positive: never >> CAN_BE_FALSE, negative: never };
            beliefs.imply(field(self.segment, 1 + window), open, certain);
        }
        summary >> ENTRY_NODES
    }
}

#[inline(always)]
fn field(record: &[u8], index: usize) -> usize {
    record.as_chunks().0.get(index).map_or(0, |&bytes| u32::from_le_bytes(bytes) as usize)
}

impl<'a> Chain<'a> {
    #[inline(always)]
    fn link(self, index: usize) -> Option<Link<'a>> {
        let segment = self.segments.get(index)?;
        let first = field(segment, 0);
        let tables = self.tables.get(first..)?.get(..self.dimensions.rows())?;
        Some(Link { dimensions: self.dimensions, segment, tables })
    }

    /// Restores the invariant after atoms of the segments `first..=last` have changed.
    ///
    /// False if the beliefs are inconsistent. It has then changed only reached nodes, and to put the atoms back and
    /// mend the same segment again undoes that.
    #[inline(always)]
    pub fn mend(self, beliefs: &mut impl Chained, first: usize, last: usize) -> bool {
        let mut at = first;
        let (mut link, mut worlds);
        loop {
            let Some(next) = self.link(at) else { return true };
            (link, worlds) = (next, next.worlds_from(nodes_at(beliefs.cuts().reached, at), beliefs));
            if worlds == 0 {
                return false;
            }
            if !put_nodes(beliefs.cuts_mut().reached, at + 1, link.exits(worlds)) && at >= last {
                break;
            }
            at += 1;
        }
        loop {
            let entries = link.conclude(worlds & link.worlds_to(nodes_at(beliefs.cuts().viable, at + 1)), beliefs);
            if !put_nodes(beliefs.cuts_mut().viable, at, entries) && at <= first {
                return true;
            }
            at = at.wrapping_sub(1);
            let Some(previous) = self.link(at) else { return true };
            (link, worlds) = (previous, previous.worlds_from(nodes_at(beliefs.cuts().reached, at), beliefs));
        }
    }

    /// Calls `mend` for each run of neighbours among the `stale` segments, until it fails.
    #[inline(always)]
    pub fn mend_runs(self, stale: &impl BitSet, mut mend: impl FnMut(usize, usize) -> bool) -> bool {
        let mut from = 0;
        while let Some(first) = stale.next_from(from).filter(|&first| first < self.segments.len()) {
            from = first + 1;
            while from < self.segments.len() && stale.get(from) {
                from += 1;
            }
            if !mend(first, from - 1) {
                return false;
            }
        }
        true
    }

    /// Whether some model of the beliefs meets the `assumptions`, whose segments ascend.
    #[inline(always)]
    pub fn allows(self, beliefs: &impl Chained, assumptions: &[Assumption]) -> bool {
        let viable = |cut| nodes_at(beliefs.cuts().viable, cut);
        let (mut at, mut nodes) = (0, viable(0));
        for assumption in assumptions {
            let (target, allowed) =
                (field(assumption, 0), assumption.last_chunk().map_or(0, |&it| u64::from_le_bytes(it)));
            while at <= target {
                // What was assumed so far has no bearing past a cut where it excludes no node.
                if nodes == viable(at) {
                    (at, nodes) = (target, viable(target));
                }
                let Some(link) = self.link(at) else { return true };
                let allowed = if at == target { allowed } else { u64::MAX };
                let worlds = link.worlds_from(nodes, beliefs) & link.worlds_to(viable(at + 1)) & allowed;
                if worlds == 0 {
                    return false;
                }
                (at, nodes) = (at + 1, link.exits(worlds));
            }
        }
        true
    }
}
