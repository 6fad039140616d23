//! What `select(fair)` and `select(random)` remember.

use super::transpose::{Bytes, pack, spread, unpack};
use super::{LANES, Plane};
use crate::vectors::Instructions;
use dribble_agent_runtime::private::{Blank, Candidate, Fair, First, Instance, Random, Tuple};

/// The rule that was taken last, and the values of its variables as distances from the least.
pub struct LastTaken {
    pub rule: u16,
    pub values: Vec<u64>,
}

pub trait Turns: Sized {
    const IS_RANDOM: bool = false;

    fn restore(seed: u64, last: Option<LastTaken>) -> Self;

    fn seed(&self) -> u64 {
        0
    }

    fn last_taken(&self) -> Option<LastTaken> {
        None
    }
}

pub fn tuple_of<T: Tuple>(items: impl IntoIterator<Item = u64>) -> T {
    let mut tuple = T::BLANK;
    items.into_iter().enumerate().for_each(|(at, item)| tuple.set_item(at, item));
    tuple
}

impl Turns for First {
    fn restore(_seed: u64, _last: Option<LastTaken>) -> Self {
        Self
    }
}

impl<Index: Tuple, Values: Tuple> Turns for Fair<Index, Values> {
    fn restore(_seed: u64, last: Option<LastTaken>) -> Self {
        last.map_or(Self::FIRST, |LastTaken { rule, values }| {
            Self::after_rule(Instance { rule, values: tuple_of(values) })
        })
    }

    fn last_taken(&self) -> Option<LastTaken> {
        let Candidate::Rule(Instance { rule, values }) = self.last::<Values>()? else { return None };
        Some(LastTaken { rule, values: (0..Values::LEN).map(|at| values.item(at)).collect() })
    }
}

impl Turns for Random {
    const IS_RANDOM: bool = true;

    fn restore(seed: u64, _last: Option<LastTaken>) -> Self {
        Self(seed)
    }

    fn seed(&self) -> u64 {
        self.0
    }
}

/// The candidate that each agent would draw next, of as many as `tally` gives it.
pub fn draw(seeds: &[u64], tally: &[Plane; 8], picks: &mut [Plane; 8], instructions: Instructions) {
    let mut bytes = Bytes::BLANK;
    if tally[1..].iter().all(Plane::is_empty) {
        return *picks = Blank::BLANK;
    }
    unpack(tally, &mut bytes, instructions);
    instructions.run(
        seeds,
        &mut bytes,
        (),
        #[inline(always)]
        |seeds, bytes, ()| {
            for (byte, &seed) in bytes.0.iter_mut().zip(seeds) {
                *byte = Random(seed).below_byte(*byte);
            }
        },
    );
    pack(&bytes, picks, instructions);
}

/// Moves on the generators of the agents that `drew`.
pub fn use_up(seeds: &mut [u64], drew: &Plane, instructions: Instructions) {
    let mut flags = [false; LANES];
    spread(&drew.0, &mut flags);
    instructions.run(
        seeds,
        &flags,
        (),
        #[inline(always)]
        |seeds, flags, ()| {
            for (seed, &drew) in seeds.iter_mut().zip(flags) {
                let mut random = Random(*seed);
                random.below_byte(0);
                *seed = if drew { random.0 } else { *seed };
            }
        },
    );
}
