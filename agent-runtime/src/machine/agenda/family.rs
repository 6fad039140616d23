//! What the compiler generates for a family of typed goals.
//!
//! - A **family** is one `achieve`, `perform` or `maintain` item. It has a **member** for each tuple of its parameters'
//!   values, at a **position** from 0. Members that differ only in the last parameter form a **row**.
//! - A method's **rank** is its place among the methods for one member.
//! - A family is **regular** if the method of each rank is the same rule for all members, with identifying values that
//!   are terms of the parameters, and the same ranks share an entry.

use super::{BusyWhen, GoalKind};
use crate::program::{Instance, InstanceOf, Program};
use crate::storage::{BitSet, Bits, Blank, SparseBits, Word};
use core::ops::Not;

/// Where a regular family's methods and entries lie.
#[derive(Clone, Copy)]
pub struct Regular {
    pub first_method: usize,
    pub first_entry: usize,
    /// How many each member has.
    pub entries: usize,
    pub ranks: &'static [Rank],
}

#[derive(Clone, Copy)]
pub struct Rank {
    /// Counted from the member's first entry.
    pub entry: usize,
    /// The tried methods of one rank lie together, so that one word tells of a whole chunk.
    pub first_tried: usize,
}

/// Up to 64 neighbours in a row, which the bits of a word stand for.
#[derive(Clone, Copy)]
pub struct Chunk {
    pub row: usize,
    /// Counted within the row.
    pub word: usize,
    /// The members that are asked about. The answer's other bits mean nothing.
    pub among: u64,
}

impl Chunk {
    #[inline(always)]
    pub fn has_more_than(self, members: u32) -> bool {
        self.among.count_ones() > members
    }
}

/// A condition's value for each member of a chunk, in Kleene's three-valued logic.
#[derive(Clone, Copy)]
pub struct Truth {
    pub surely: u64,
    pub possibly: u64,
}

impl Truth {
    pub const UNKNOWN: Self = Self { surely: 0, possibly: u64::MAX };

    #[inline(always)]
    pub const fn exactly(members: u64) -> Self {
        Self { surely: members, possibly: members }
    }

    #[inline(always)]
    pub const fn and(self, other: Self) -> Self {
        Self { surely: self.surely & other.surely, possibly: self.possibly & other.possibly }
    }

    #[inline(always)]
    pub const fn or(self, other: Self) -> Self {
        Self { surely: self.surely | other.surely, possibly: self.possibly | other.possibly }
    }
}

impl Not for Truth {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self { surely: !self.possibly, possibly: !self.surely }
    }
}

pub trait Family<P: Program>: Copy {
    const KIND: GoalKind;
    /// The number of its first member among all goals.
    const FIRST: usize;
    const ROWS: usize;
    const COLUMNS: usize;
    const REGULAR: Option<Regular> = None;
    /// If it is not regular, a method's bit among the tried is its index in the tables plus this.
    const TRIED_SHIFT: usize = 0;

    const MEMBERS: usize = Self::ROWS * Self::COLUMNS;
    const BUSY_WHEN: BusyWhen = match Self::REGULAR {
        _ if Self::MEMBERS == 1 => BusyWhen::Never,
        Some(_) => BusyWhen::Entered,
        None => BusyWhen::EnteredOrTried,
    };
    /// 0 unless it is regular.
    const RANKS: usize = if let Some(regular) = Self::REGULAR { regular.ranks.len() } else { 0 };

    // As the methods of `TypedGoal`.

    fn is_believed(beliefs: &P, position: usize) -> bool;
    fn is_triggered(beliefs: &P, position: usize) -> bool;
    fn believes_subgoal(beliefs: &P, method: InstanceOf<P>) -> bool;
    fn find_instance(
        beliefs: &P,
        method: InstanceOf<P>,
        accept: impl FnMut(InstanceOf<P>) -> bool,
    ) -> Option<InstanceOf<P>>;

    /// A regular family's method, with the values that identify it.
    #[inline(always)]
    fn identity(_position: usize, _rank: usize) -> InstanceOf<P> {
        Instance::BLANK
    }

    /// Of a regular family.
    #[inline(always)]
    fn tried_bit(position: usize, rank: usize) -> usize {
        Self::REGULAR.and_then(|regular| regular.ranks.get(rank)).map_or(0, |rank| rank.first_tried) + position
    }

    // The same conditions for a whole chunk. The last two are asked only of a regular family.

    #[inline(always)]
    fn believed(_beliefs: &P, _chunk: Chunk) -> Truth {
        Truth::UNKNOWN
    }

    #[inline(always)]
    fn triggered(_beliefs: &P, _chunk: Chunk) -> Truth {
        Truth::UNKNOWN
    }

    #[inline(always)]
    fn subgoal_believed(_beliefs: &P, _rank: usize, _chunk: Chunk) -> Truth {
        Truth::UNKNOWN
    }

    #[inline(always)]
    fn applicable(_beliefs: &P, _rank: usize, _chunk: Chunk) -> Truth {
        Truth::UNKNOWN
    }
}

/// A loop that is sure to be unrolled, so that each turn knows its method. The compiler allows no more ranks than these.
macro_rules! for_each_rank {
    ($rank:ident in $family:ident => $body:expr) => {
        for_each_rank!($rank in $family => $body; 0 1 2 3 4 5 6 7)
    };
    ($rank:ident in $family:ident => $body:expr; $($each:literal)*) => {{$(
        if const { $each < $family::RANKS } {
            let $rank = $each;
            $body
        }
    )*}};
}
pub(super) use for_each_rank;

/// A set that can be read a chunk at a time.
pub trait Chunked: BitSet {
    /// From 1 to 64 bits. A set of several words has words of 64 bits.
    fn chunk(&self, start: usize, len: usize) -> u64;
}

impl<W: Word, const N: usize> Chunked for Bits<W, N> {
    #[inline(always)]
    fn chunk(&self, start: usize, len: usize) -> u64 {
        let (mut bits, skipped) = (self.slice::<u64>(start), start % W::BITS);
        if N > 1 && skipped + len > 64 {
            bits |= self.word(start / 64 + 1).widen() << (64 - skipped);
        }
        bits & u64::MAX >> (64 - len)
    }
}

impl<const N: usize, const SUMMARY: usize> Chunked for SparseBits<N, SUMMARY> {
    #[inline(always)]
    fn chunk(&self, start: usize, len: usize) -> u64 {
        Bits::chunk(self, start, len)
    }
}
