//! The literals of one adopted goal, and their form where atoms are few.

use super::Union;
use crate::storage::{BitSet, Blank, Word};
use core::ops::Range;

/// An atom's number, doubled, plus one if it is affirmed.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Debug)]
pub struct AtomLiteral(pub u32);

impl AtomLiteral {
    #[inline(always)]
    pub const fn new(atom: u32, positive: bool) -> Self {
        Self(atom << 1 | positive as u32)
    }

    #[inline(always)]
    pub const fn atom(self) -> u32 {
        self.0 >> 1
    }

    #[inline(always)]
    pub const fn is_positive(self) -> bool {
        self.0 & 1 == 1
    }
}

pub trait Literals: Blank {
    /// What most goals are built in before they are adopted: small enough for registers, but maybe too small.
    type Short: Draft<Self>;

    fn has(&self, literal: AtomLiteral) -> bool;
    /// False, with nothing changed, if `literal` is new and there is no room.
    fn insert(&mut self, literal: AtomLiteral) -> bool;
    /// The least atom with this sign that is `from` or more.
    fn next_from(&self, positive: bool, from: u32) -> Option<u32>;
    /// Stops at the first literal that fails `test`.
    fn all(&self, test: impl FnMut(AtomLiteral) -> bool) -> bool;

    /// How far [`Self::next_from`] lies past `first`, which is at most `from`. If there is none, further than any atom.
    #[inline(always)]
    fn distance(&self, positive: bool, first: u32, from: u32) -> u32 {
        self.next_from(positive, from).map_or(u32::MAX, |atom| atom - first)
    }

    /// The least of these atoms that has this sign and passes `test`.
    #[inline(always)]
    fn find(&self, positive: bool, atoms: Range<u32>, test: impl Fn(u32) -> bool) -> Option<u32> {
        self.atoms(positive, atoms.start).take_while(|&atom| atom < atoms.end).find(|&atom| test(atom))
    }

    /// As [`Self::all`], for a test that is put again and again.
    #[inline(always)]
    fn all_again(&mut self, test: impl FnMut(AtomLiteral) -> bool) -> bool {
        self.all(test)
    }

    /// Whether no atom has both signs.
    #[inline(always)]
    fn is_consistent(&self) -> bool {
        self.all(|it| it.is_positive() || !self.has(AtomLiteral::new(it.atom(), true)))
    }

    /// As `==`, which may be a call of `memcmp`.
    #[inline(always)]
    fn is_same(&self, other: &Self) -> bool {
        self == other
    }

    /// As `BLANK`, but writes no more than it must.
    #[inline(always)]
    fn empty() -> Self {
        Self::BLANK
    }

    /// As `=`, but copies no more than it must.
    #[inline(always)]
    fn assign(&mut self, other: &Self) {
        *self = *other;
    }

    #[inline]
    fn atoms(&self, positive: bool, from: u32) -> impl Iterator<Item = u32> {
        core::iter::successors(self.next_from(positive, from), move |&atom| self.next_from(positive, atom + 1))
    }

    /// Adds those of its literals that `union` has room for.
    #[inline(always)]
    fn add_to<W: Word, const N: usize, const FIRST: usize>(&self, union: &mut Union<W, N, FIRST>) {
        self.all(|literal| {
            union.insert(literal);
            true
        });
    }

    /// A bit for each of the atoms from `start` on that has this sign.
    #[inline]
    fn window<W: Word>(&self, positive: bool, start: usize) -> W {
        let offsets = self.atoms(positive, start as u32).map(|atom| atom as usize - start);
        offsets.take_while(|&offset| offset < W::BITS).fold(W::BLANK, |bits, offset| bits | W::ONE << offset)
    }
}

/// Literals that a slot of `L` can take.
pub trait Draft<L>: Literals {
    fn equals(&self, held: &L) -> bool;
    fn store(&self, slot: &mut L);
}

impl<L: Literals> Draft<L> for L {
    #[inline(always)]
    fn equals(&self, held: &L) -> bool {
        self.is_same(held)
    }

    #[inline(always)]
    fn store(&self, slot: &mut L) {
        slot.assign(self);
    }
}

/// Two bits for each atom.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LiteralBits<Atoms> {
    positive: Atoms,
    negative: Atoms,
}

impl<Atoms: Blank> Blank for LiteralBits<Atoms> {
    const BLANK: Self = Self { positive: Atoms::BLANK, negative: Atoms::BLANK };
}

impl<Atoms> LiteralBits<Atoms> {
    #[inline(always)]
    fn side(&self, positive: bool) -> &Atoms {
        if positive { &self.positive } else { &self.negative }
    }
}

/// Whether `bits` is 0 for each 64 atoms, by the number of the first.
#[inline(always)]
fn all_zero<Atoms: BitSet>(bits: impl Fn(usize) -> u64) -> bool {
    (0..Atoms::ROOM.div_ceil(64)).fold(0, |any, word| any | bits(word * 64)) == 0
}

impl<Atoms: BitSet> Literals for LiteralBits<Atoms> {
    type Short = Self;

    #[inline(always)]
    fn is_consistent(&self) -> bool {
        all_zero::<Atoms>(|start| self.positive.window::<u64>(start) & self.negative.window::<u64>(start))
    }

    #[inline(always)]
    fn is_same(&self, other: &Self) -> bool {
        let differing = |positive, start| self.window::<u64>(positive, start) ^ other.window::<u64>(positive, start);
        all_zero::<Atoms>(|start| differing(true, start) | differing(false, start))
    }

    #[inline(always)]
    fn has(&self, literal: AtomLiteral) -> bool {
        self.side(literal.is_positive()).get(literal.atom() as usize)
    }

    #[inline]
    fn insert(&mut self, literal: AtomLiteral) -> bool {
        let side = if literal.is_positive() { &mut self.positive } else { &mut self.negative };
        side.put(literal.atom() as usize, true);
        true
    }

    #[inline]
    fn next_from(&self, positive: bool, from: u32) -> Option<u32> {
        self.side(positive).next_from(from as usize).map(|atom| atom as u32)
    }

    #[inline]
    fn all(&self, mut test: impl FnMut(AtomLiteral) -> bool) -> bool {
        if Atoms::IS_SCANNED {
            return (0..2 * Atoms::ROOM as u32).map(AtomLiteral).all(|literal| !self.has(literal) || test(literal));
        }
        self.positive.all(|atom| test(AtomLiteral::new(atom as u32, true)))
            && self.negative.all(|atom| test(AtomLiteral::new(atom as u32, false)))
    }

    #[inline(always)]
    fn add_to<W: Word, const N: usize, const FIRST: usize>(&self, union: &mut Union<W, N, FIRST>) {
        union.insert_words(|positive, start| self.window(positive, start));
    }

    #[inline(always)]
    fn window<W: Word>(&self, positive: bool, start: usize) -> W {
        self.side(positive).window(start)
    }
}

/// A bit for each of the 64 closed atoms from `first`, of which `held` are true, that a goal wants otherwise.
#[inline(always)]
pub fn unmet_literals(goal: &impl Literals, first: usize, held: u64) -> u64 {
    goal.window::<u64>(true, first) & !held | goal.window::<u64>(false, first) & held
}

/// The union of what `bits` gives for each literal.
#[inline(always)]
pub fn fold_literals(goal: &impl Literals, bits: impl Fn(AtomLiteral) -> u64) -> u64 {
    let mut union = 0;
    goal.all(|literal| {
        union |= bits(literal);
        true
    });
    union
}
