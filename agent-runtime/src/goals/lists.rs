//! A goal's literals as a list, where atoms are many.

use super::{AtomLiteral, Draft, LiteralBits, Literals};
use crate::storage::{BitSet, Blank, Word, built_in_place, rarely};
use core::hash::{Hash, Hasher};
use core::ops::Range;

/// Up to `N` literals, ascending by their keys, and then `W::MAX`. A key is the atom, with the top bit set if denied.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LiteralList<W, const N: usize>([W; N]);

impl<W: Word, const N: usize> Blank for LiteralList<W, N> {
    const BLANK: Self = Self([W::MAX; N]);
}

impl<W: Word, const N: usize> LiteralList<W, N> {
    const DENIED: u32 = 1 << (W::BITS - 1);

    #[inline(always)]
    fn key(atom: u32, positive: bool) -> W {
        W::truncate((atom | if positive { 0 } else { Self::DENIED }).into())
    }

    #[inline(always)]
    fn literal(key: W) -> AtomLiteral {
        let key = key.widen() as u32;
        AtomLiteral::new(key & !Self::DENIED, key < Self::DENIED)
    }

    /// `W::MAX` if there is none.
    #[inline(always)]
    fn key_from(&self, from: W) -> W {
        self.0.iter().copied().find(|&key| key >= from).unwrap_or(W::MAX)
    }

    /// The same, quickly if it is one of the first two.
    #[inline(always)]
    fn next_key(&self, from: W) -> W {
        match self.0[..] {
            [first, ..] if first >= from => first,
            [_, second, ..] if second >= from => second,
            _ => self.later_key_from(from),
        }
    }

    /// Apart, or rustc would load every key of every goal before a search that mostly needs one.
    #[inline(never)]
    fn later_key_from(&self, from: W) -> W {
        self.key_from(from)
    }
}

impl<W: Word, const N: usize> Literals for LiteralList<W, N> {
    type Short = Self;

    #[inline(always)]
    fn has(&self, literal: AtomLiteral) -> bool {
        let key = Self::key(literal.atom(), literal.is_positive());
        self.key_from(key) == key
    }

    #[inline(always)]
    fn insert(&mut self, literal: AtomLiteral) -> bool {
        if self.has(literal) {
            return true;
        } else if self.0.last() != Some(&W::MAX) {
            return false;
        }
        let mut carried = Self::key(literal.atom(), literal.is_positive());
        for key in &mut self.0 {
            (*key, carried) = (carried.min(*key), carried.max(*key));
            if carried == W::MAX {
                break;
            }
        }
        true
    }

    #[inline(always)]
    fn next_from(&self, positive: bool, from: u32) -> Option<u32> {
        let key = self.next_key(Self::key(from, positive));
        (key < Self::key(Self::DENIED - 1, positive)).then(|| Self::literal(key).atom())
    }

    /// A key of the other sign, or of no literal, lies past every atom.
    #[inline(always)]
    fn distance(&self, positive: bool, first: u32, from: u32) -> u32 {
        self.next_key(Self::key(from, positive)).widen().wrapping_sub(Self::key(first, positive).widen()) as u32
    }

    #[inline(always)]
    fn find(&self, positive: bool, atoms: Range<u32>, test: impl Fn(u32) -> bool) -> Option<u32> {
        let (start, end) = (Self::key(atoms.start, positive), Self::key(atoms.end, positive));
        for &key in self.0.iter().take_while(|&&key| key < end) {
            if key >= start && test(Self::literal(key).atom()) {
                return Some(Self::literal(key).atom());
            }
        }
        None
    }

    #[inline(always)]
    fn window<Out: Word>(&self, positive: bool, start: usize) -> Out {
        let mut bits = Out::BLANK;
        self.all(|literal| {
            let offset = (literal.atom() as usize).wrapping_sub(start);
            if offset < Out::BITS && literal.is_positive() == positive {
                bits = bits | Out::ONE << offset;
            }
            true
        });
        bits
    }

    #[inline(always)]
    fn all(&self, mut test: impl FnMut(AtomLiteral) -> bool) -> bool {
        self.0.iter().take_while(|&&key| key != W::MAX).all(|&key| test(Self::literal(key)))
    }
}

/// How many literals an [`AnyLiterals`] holds as a list.
pub const SHORT_LIST: usize = 8;

pub type ShortList = LiteralList<u32, SHORT_LIST>;

impl<Atoms: BitSet> Draft<AnyLiterals<Atoms>> for ShortList {
    /// Most goals differ at once.
    #[inline(always)]
    fn equals(&self, held: &AnyLiterals<Atoms>) -> bool {
        self.0[0] == held.list.0[0] && *self == held.list && held.long.is_none()
    }

    #[inline(always)]
    fn store(&self, slot: &mut AnyLiterals<Atoms>) {
        slot.list = *self;
        slot.long = None;
    }
}

/// Any number of literals: a short list or, if they do not fit it, bits. Until then the bits are never touched.
#[derive(Copy, PartialEq, Eq, Hash)]
pub struct AnyLiterals<Atoms> {
    list: ShortList,
    long: Option<Long<Atoms>>,
}

#[derive(Clone, Copy)]
struct Long<Atoms> {
    bits: LiteralBits<Atoms>,
    /// One of them, which was not believed when last tested. While that is so, the others need no test.
    watched: AtomLiteral,
}

impl<Atoms: BitSet> Long<Atoms> {
    #[inline(never)]
    fn has(&self, literal: AtomLiteral) -> bool {
        self.bits.has(literal)
    }

    #[inline(never)]
    fn next_from(&self, positive: bool, from: u32) -> Option<u32> {
        self.bits.next_from(positive, from)
    }
}

impl<Atoms: PartialEq> PartialEq for Long<Atoms> {
    fn eq(&self, other: &Self) -> bool {
        self.bits == other.bits
    }
}

impl<Atoms: Eq> Eq for Long<Atoms> {}

impl<Atoms: Hash> Hash for Long<Atoms> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bits.hash(state);
    }
}

#[allow(clippy::non_canonical_clone_impl, reason = "a copy takes all the room")]
impl<Atoms: Clone> Clone for AnyLiterals<Atoms> {
    #[inline(always)]
    fn clone(&self) -> Self {
        built_in_place(|| Self { long: built_in_place(|| self.long.as_ref().cloned()), list: self.list })
    }
}

impl<Atoms: Blank> Blank for AnyLiterals<Atoms> {
    const BLANK: Self = Self { list: LiteralList::BLANK, long: None };
}

impl<Atoms: BitSet> AnyLiterals<Atoms> {
    #[cold]
    fn outgrow_list(&mut self, watched: AtomLiteral) {
        let long = self.long.insert(Long { bits: LiteralBits::BLANK, watched });
        long.bits.insert(watched);
        core::mem::replace(&mut self.list, LiteralList::BLANK).all(|literal| long.bits.insert(literal));
    }
}

impl<Atoms: BitSet> Literals for AnyLiterals<Atoms> {
    type Short = ShortList;

    #[inline(always)]
    fn has(&self, literal: AtomLiteral) -> bool {
        let key = ShortList::key(literal.atom(), literal.is_positive());
        self.long.as_ref().map_or_else(|| self.list.next_key(key) == key, |long| long.has(literal))
    }

    #[inline(always)]
    fn insert(&mut self, literal: AtomLiteral) -> bool {
        if let Some(long) = &mut self.long {
            long.bits.insert(literal);
        } else if !self.list.insert(literal) {
            self.outgrow_list(literal);
        }
        true
    }

    #[inline(always)]
    fn next_from(&self, positive: bool, from: u32) -> Option<u32> {
        match &self.long {
            None => self.list.next_from(positive, from),
            Some(long) => long.next_from(positive, from),
        }
    }

    #[inline(always)]
    fn distance(&self, positive: bool, first: u32, from: u32) -> u32 {
        match &self.long {
            None => self.list.distance(positive, first, from),
            Some(long) => long.next_from(positive, from).map_or(u32::MAX, |atom| atom - first),
        }
    }

    #[inline(always)]
    fn find(&self, positive: bool, atoms: Range<u32>, test: impl Fn(u32) -> bool) -> Option<u32> {
        match &self.long {
            None => self.list.find(positive, atoms, test),
            Some(long) => {
                rarely();
                long.bits.find(positive, atoms, test)
            }
        }
    }

    #[inline(always)]
    fn all(&self, mut test: impl FnMut(AtomLiteral) -> bool) -> bool {
        self.list.all(&mut test) && self.long.as_ref().is_none_or(|long| long.bits.all(test))
    }

    #[inline(always)]
    fn all_again(&mut self, mut test: impl FnMut(AtomLiteral) -> bool) -> bool {
        let Some(Long { bits, watched }) = &mut self.long else { return self.list.all(test) };
        // Agents mostly work through a goal in order, so the last literal that fails is watched longest.
        let mut holds = test(*watched);
        if holds {
            bits.all(|literal| {
                if !test(literal) {
                    (*watched, holds) = (literal, false);
                }
                true
            });
        }
        holds
    }

    #[inline(always)]
    fn empty() -> Self {
        Self { list: LiteralList::BLANK, long: None }
    }

    #[inline(always)]
    fn assign(&mut self, other: &Self) {
        self.list = other.list;
        match &other.long {
            None => self.long = None,
            Some(long) => self.long = Some(*long),
        }
    }

    #[inline(always)]
    fn window<W: Word>(&self, positive: bool, start: usize) -> W {
        self.long.as_ref().map_or_else(|| self.list.window(positive, start), |long| long.bits.window(positive, start))
    }
}
