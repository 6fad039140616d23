//! The arrays of a belief base, without the bits of each word that the compiler knows to be unused.
//!
//! These loops use no iterators, which an unoptimised `cargo test` would pay for at every transition.

use crate::bits::{Packer, Unpacker};
use dribble_agent_runtime::private::{Bits, Blank, Places, Word};

/// An array whose words each need only `bits`.
pub trait Field {
    /// Writes it.
    fn pack_field(&self, bits: u32, packer: &mut Packer);
    /// Reads it.
    fn unpack_field(bits: u32, unpacker: &mut Unpacker) -> Self;
}

impl<W: Word, const N: usize> Field for [W; N] {
    #[inline(always)]
    fn pack_field(&self, bits: u32, packer: &mut Packer) {
        let mut at = 0;
        while at < N {
            packer.put(self[at].widen(), bits);
            at += 1;
        }
    }

    #[inline(always)]
    fn unpack_field(bits: u32, unpacker: &mut Unpacker) -> Self {
        let (mut words, mut at) = (Self::BLANK, 0);
        while at < N {
            words[at] = W::truncate(unpacker.take(bits));
            at += 1;
        }
        words
    }
}

impl<W: Word, const N: usize> Field for Bits<W, N> {
    #[inline(always)]
    fn pack_field(&self, bits: u32, packer: &mut Packer) {
        self.0.pack_field(bits, packer);
    }

    #[inline(always)]
    fn unpack_field(bits: u32, unpacker: &mut Unpacker) -> Self {
        Self(Field::unpack_field(bits, unpacker))
    }
}

/// An empty place is all ones, however many bits it has.
impl<W: Word, const N: usize> Field for Places<W, N> {
    #[inline(always)]
    fn pack_field(&self, bits: u32, packer: &mut Packer) {
        let (empty, mut at) = ((1 << bits) - 1, 0);
        while at < N {
            packer.put(self.0[at].widen() & empty, bits);
            at += 1;
        }
    }

    #[inline(always)]
    fn unpack_field(bits: u32, unpacker: &mut Unpacker) -> Self {
        let (mut places, mut at) = (Self::BLANK, 0);
        while at < N {
            let position = unpacker.take(bits);
            if position != (1 << bits) - 1 {
                places.0[at] = W::truncate(position);
            }
            at += 1;
        }
        places
    }
}
