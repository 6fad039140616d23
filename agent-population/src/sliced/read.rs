//! One predicate of all agents.

use super::address::{Address, StoredValue};
use super::plane::equal_to;
use super::transpose::{spread, unpack_numbers};
use super::{Block, LANES, LIVE, Sliced, WORDS};
use crate::AgentSet;
use crate::vectors::Instructions;
use dribble_agent_runtime::Literal;

pub fn believers<P: Sliced>(blocks: &[Block<P>], literal: Literal<P::Belief>) -> AgentSet {
    let (address, mut words) = (Address::of::<P>(literal.belief()), Vec::with_capacity(blocks.len() * WORDS));
    let slot = &P::SLOTS[address.slot];
    for Block { state, strays, .. } in blocks {
        let state = state.as_ref();
        let holds = equal_to(&state[slot.value.clone()], address.value.offset.into(), state[slot.holds]);
        let believes = match slot.is_open {
            _ if literal.is_positive() => holds,
            true => state[slot.holds + 1],
            false => !holds,
        };
        let mut believers = state[LIVE] & believes;
        strays.iter().for_each(|(&lane, stray)| believers.put(lane, stray.beliefs().believes(literal)));
        words.extend(believers.0);
    }
    AgentSet::from_words(words)
}

pub fn values<P: Sliced, T>(
    blocks: &[Block<P>],
    belief: P::Belief,
    values: &mut [Option<T>],
    convert: impl Fn(i32) -> Option<T>,
    instructions: Instructions,
) {
    let Address { slot, value: StoredValue { least, .. } } = Address::of::<P>(belief);
    let (slot, mut numbers, mut are_filled) = (&P::SLOTS[slot], [0; LANES], [false; LANES]);
    for (Block { state, strays, .. }, values) in blocks.iter().zip(values.chunks_mut(LANES)) {
        unpack_numbers(&state.as_ref()[slot.value.clone()], least, &mut numbers, instructions);
        spread(&state.as_ref()[slot.holds].0, &mut are_filled);
        instructions.run(
            &numbers,
            &are_filled,
            &mut *values,
            #[inline(always)]
            |numbers, are_filled, values| {
                for ((value, &number), &is_filled) in values.iter_mut().zip(numbers).zip(are_filled) {
                    *value = convert(number).filter(|_| is_filled);
                }
            },
        );
        for (&lane, stray) in strays.range(..values.len()) {
            values[lane] = stray.beliefs().value_at(belief).and_then(&convert);
        }
    }
}
