//! Between a column, with a byte for each agent, and planes.
//!
//! The bytes of 64 agents are eight words, and bit `b` of agent `8g + j` is bit `8j + b` of word `g`. Exchanging the
//! word's number with `j`, and then with `b`, makes it bit `8g + j` of word `b`. Each exchange is three rounds of delta
//! swaps (Warren, *Hacker's Delight*, chapter 7), on as many such groups at once as a vector has words.

use super::{LANES, Plane, WORDS};
use crate::vectors::Instructions;
use dribble_agent_runtime::private::Blank;
use std::array;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(align(64))]
pub struct Bytes(pub [u8; LANES]);

impl Blank for Bytes {
    const BLANK: Self = Self([0; LANES]);
}

/// Exchanges the number of each word with that of each field of `UNIT` bits, among eight such.
#[inline(always)]
fn exchange<const UNIT: u32>(words: &mut [u64; 8]) {
    for (apart, lows) in [(1, [0, 2, 4, 6]), (2, [0, 1, 4, 5]), (4, [0, 1, 2, 3])] {
        let shift = UNIT * apart as u32;
        let mask = u64::MAX / ((1 << shift) + 1);
        for low in lows {
            let differing = (words[low] >> shift ^ words[low + apart]) & mask;
            words[low + apart] ^= differing;
            words[low] ^= differing << shift;
        }
    }
}

pub fn pack(bytes: &Bytes, planes: &mut [Plane; 8], instructions: Instructions) {
    instructions.run(
        bytes,
        planes,
        (),
        #[inline(always)]
        |bytes, planes, ()| {
            let (eights, _) = bytes.0.as_chunks::<8>();
            for word in 0..WORDS {
                let mut words = [0; 8];
                for (at, eight) in words.iter_mut().enumerate() {
                    *eight = u64::from_le_bytes(eights[8 * word + at]);
                }
                exchange::<8>(&mut words);
                exchange::<1>(&mut words);
                for (plane, bits) in planes.iter_mut().zip(words) {
                    plane.0[word] = bits;
                }
            }
        },
    );
}

pub fn unpack(planes: &[Plane; 8], bytes: &mut Bytes, instructions: Instructions) {
    instructions.run(
        planes,
        bytes,
        (),
        #[inline(always)]
        |planes, bytes, ()| {
            let (eights, _) = bytes.0.as_chunks_mut::<8>();
            for word in 0..WORDS {
                let mut words = [0; 8];
                for (plane, bits) in planes.iter().zip(&mut words) {
                    *bits = plane.0[word];
                }
                exchange::<1>(&mut words);
                exchange::<8>(&mut words);
                for (at, eight) in words.into_iter().enumerate() {
                    eights[8 * word + at] = eight.to_le_bytes();
                }
            }
        },
    );
}

/// As [`pack`], for bytes that are 0 or 1.
pub fn pack_flags(bytes: &Bytes, instructions: Instructions) -> Plane {
    let mut packed = [0_u8; LANES / 8];
    instructions.run(
        bytes,
        &mut packed,
        (),
        #[inline(always)]
        |bytes, packed, ()| {
            for (byte, &eight) in packed.iter_mut().zip(bytes.0.as_chunks::<8>().0) {
                let mut bits = u64::from_le_bytes(eight);
                bits |= bits >> 7;
                bits |= bits >> 14;
                *byte = (bits | bits >> 28) as u8;
            }
        },
    );
    Plane(array::from_fn(|word| u64::from_le_bytes(packed.as_chunks().0[word])))
}

/// A flag for each bit of the words. Those past their end are false.
pub fn spread(words: &[u64], flags: &mut [bool]) {
    const EIGHTS: [[bool; 8]; 256] = {
        let (mut eights, mut at) = ([[false; 8]; 256], 0);
        while at < 256 * 8 {
            eights[at / 8][at % 8] = (at / 8) >> (at % 8) & 1 == 1;
            at += 1;
        }
        eights
    };
    let eights = |word: usize| words.get(word).map_or([0; 8], |it| it.to_le_bytes()).map(|it| EIGHTS[usize::from(it)]);
    let (whole, rest) = flags.as_chunks_mut::<64>();
    whole.iter_mut().enumerate().for_each(|(word, flags)| flags.copy_from_slice(eights(word).as_flattened()));
    rest.copy_from_slice(&eights(whole.len()).as_flattened()[..rest.len()]);
}

/// The numbers in up to 32 planes, each added to `low`.
pub fn unpack_numbers(planes: &[Plane], low: i32, numbers: &mut [i32], instructions: Instructions) {
    let (mut bytes, mut eight) = (Bytes::BLANK, [Plane::BLANK; 8]);
    if planes.is_empty() {
        numbers.fill(low);
    }
    for (group, shift) in planes.chunks(8).zip((0..32).step_by(8)) {
        eight[..group.len()].copy_from_slice(group);
        if shift > 0 {
            eight[group.len()..].fill(Plane::BLANK);
        }
        unpack(&eight, &mut bytes, instructions);
        instructions.run(
            &bytes,
            &mut *numbers,
            (),
            #[inline(always)]
            move |bytes, numbers, ()| {
                let pairs = numbers.iter_mut().zip(bytes.0.iter().copied().map(i32::from));
                match shift {
                    0 => pairs.for_each(|(number, byte)| *number = low.wrapping_add(byte)),
                    _ => pairs.for_each(|(number, byte)| *number = number.wrapping_add(byte << shift)),
                }
            },
        );
    }
}

/// A byte for each item. Those past the last stay as they are.
#[inline(always)]
pub fn fill<T>(bytes: &mut Bytes, items: &[T], instructions: Instructions, mut byte: impl FnMut(&T) -> u8) {
    instructions.run(
        bytes,
        items,
        (),
        #[inline(always)]
        |bytes, items, ()| {
            for (own, item) in bytes.0.iter_mut().zip(items) {
                *own = byte(item);
            }
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_bit_of_each_byte_goes_to_its_plane_and_back() {
        let bytes = Bytes(array::from_fn(|lane| ((lane as u32).wrapping_mul(2_654_435_761) >> 19) as u8));
        for instructions in [Instructions::Widest, Instructions::Avx2, Instructions::Portable] {
            let (mut planes, mut numbers, mut flags) = ([Plane::BLANK; 8], [0; LANES], [true; LANES + 9]);
            pack(&bytes, &mut planes, instructions);
            assert!((0..LANES).all(|lane| (0..8).all(|bit| planes[bit].get(lane) == (bytes.0[lane] >> bit & 1 == 1))));
            assert!(pack_flags(&Bytes(bytes.0.map(|byte| byte & 1)), instructions) == planes[0]);
            unpack_numbers(&[&planes[..], &planes[..3]].concat(), -7, &mut numbers, instructions);
            assert_eq!(numbers, bytes.0.map(|byte| i32::from(byte) + 256 * i32::from(byte % 8) - 7));
            spread(&planes[0].0, &mut flags);
            assert!((0..flags.len()).all(|lane| flags[lane] == (lane < LANES && planes[0].get(lane))));
        }
    }
}
