//! Finding the atoms in which two belief bases differ, a word at a time.

use super::Signed;
use crate::storage::{Bits, Ones, Places, Word};

/// For each open atom, in two bytes, the one segment or uncut diagram that tests it.
#[derive(Clone, Copy)]
pub struct Owners<'a>(pub &'a [[u8; 2]]);

impl Owners<'_> {
    pub const NONE: u16 = u16::MAX;

    #[inline(always)]
    pub fn of(self, atom: usize) -> usize {
        self.0.get(atom).map_or(Self::NONE, |&owner| u16::from_le_bytes(owner)).into()
    }
}

#[inline(always)]
fn each_bit<W: Word>(index: usize, word: u64, changed: &mut impl FnMut(usize)) {
    Ones(word).for_each(|bit| changed(index * W::BITS + bit as usize));
}

#[inline(always)]
pub fn each_changed_bit<W: Word, const N: usize>(old: &Bits<W, N>, new: &Bits<W, N>, mut changed: impl FnMut(usize)) {
    for index in 0..N {
        each_bit::<W>(index, old.word(index).widen() ^ new.word(index).widen(), &mut changed);
    }
}

/// A place's values have numbers from its key times `stride`.
#[inline(always)]
pub fn each_changed_value<W: Word, const N: usize>(
    old: &Places<W, N>,
    new: &Places<W, N>,
    stride: usize,
    mut changed: impl FnMut(usize),
) {
    for key in (0..N).filter(|&key| old.get(key) != new.get(key)) {
        for position in [old.get(key), new.get(key)] {
            if position < stride {
                changed(key * stride + position);
            }
        }
    }
}

impl<W: Word, const N: usize> Signed<Bits<W, N>> {
    #[inline(always)]
    fn differing(&self, other: &Self, index: usize) -> u64 {
        let side = |own: &Bits<W, N>, other: &Bits<W, N>| own.word(index).widen() ^ other.word(index).widen();
        side(&self.positive, &other.positive) | side(&self.negative, &other.negative)
    }

    /// The number of atoms in which they differ.
    #[inline(always)]
    pub fn distance(&self, other: &Self) -> u32 {
        (0..N).map(|index| self.differing(other, index).count_ones()).sum()
    }

    #[inline(always)]
    pub fn each_change(&self, old: &Self, mut changed: impl FnMut(usize)) {
        (0..N).for_each(|index| each_bit::<W>(index, self.differing(old, index), &mut changed));
    }

    /// The atoms from `first` to the end of its word.
    #[inline(always)]
    pub fn window(&self, first: usize) -> Signed<u64> {
        let word = |side: &Bits<W, N>| side.word(Self::word_of(first)).widen() >> (first % 64);
        Signed { positive: word(&self.positive), negative: word(&self.negative) }
    }

    /// Replaces the `atoms` of a window by those of the `certain` literals that are not `held`.
    #[inline(always)]
    pub fn imply(&mut self, held: &Self, first: usize, atoms: u64, certain: Signed<u64>) {
        let (index, shift) = (Self::word_of(first), first % 64);
        let put = |side: &mut Bits<W, N>, held: &Bits<W, N>, certain: u64| {
            side.mask_word(index, !(atoms << shift), (certain & atoms) << shift & !held.word(index).widen());
        };
        put(&mut self.positive, &held.positive, certain.positive);
        put(&mut self.negative, &held.negative, certain.negative);
    }

    /// Several words are always of 64 bits. One word can stay in a register if its index is a constant.
    #[inline(always)]
    fn word_of(atom: usize) -> usize {
        if N == 1 { 0 } else { atom / 64 }
    }
}

impl Signed<u64> {
    /// A window of closed atoms, of which those in `true_atoms` are true.
    #[inline(always)]
    pub fn closed(true_atoms: u8) -> Self {
        Self { positive: true_atoms.into(), negative: (!true_atoms).into() }
    }
}
