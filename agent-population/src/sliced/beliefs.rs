//! The host's beliefs, for whole blocks at once.

use super::address::Address;
use super::tables::{Reach, Slot};
use super::writer::{Scratch, Writer};
use super::{Block, LANES, Plane, Sliced};
use crate::AgentSet;
use crate::cell::Percept;
use crate::refusals::Refusal;
use crate::vectors::Instructions;
use dribble_agent_runtime::Refused;
use dribble_agent_runtime::private::{Blank, Machine};
use std::ops::Range;

/// Some of the agents that an update reaches, with their indices.
pub enum Reached<'a, 'b, P: Sliced> {
    Together(&'a mut Writer<'b, P>, Range<usize>),
    /// A stray, which was in one of those ranges too.
    Alone(&'a mut Machine<P>, usize),
}

/// One update for each of the first `len` agents.
#[inline(always)]
pub fn sense<P: Sliced>(
    blocks: &mut [Block<P>],
    len: usize,
    instructions: Instructions,
    mut update: impl FnMut(Reached<'_, '_, P>) -> Result<(), Refused>,
) -> Vec<Refusal> {
    let (mut scratch, mut refusals) = (Scratch::new(instructions), Vec::new());
    for (block, first) in blocks.iter_mut().zip((0..len).step_by(LANES)) {
        let agents = first..len.min(first + LANES);
        let mut writer = Writer::new(&mut block.state, &mut scratch, agents.len());
        _ = update(Reached::Together(&mut writer, agents.clone()));
        writer.finish().inspect(|refused| refused.refuse(first, Refused::Inconsistent, &mut refusals));
        for (&lane, stray) in block.strays.range_mut(..agents.len()) {
            refusals.extend(Refusal::of(first + lane, update(Reached::Alone(stray, first + lane))));
        }
    }
    refusals
}

/// For a percept that is about `belief`.
pub fn perceive<P: Sliced>(
    blocks: &mut [Block<P>],
    first: usize,
    percept: Percept<P>,
    belief: P::Belief,
    agents: &AgentSet,
    instructions: Instructions,
) -> Vec<Refusal> {
    let (address, mut scratch, mut refusals) = (Address::of::<P>(belief), Scratch::new(instructions), Vec::new());
    let slot = &P::SLOTS[address.slot];
    let is_a_copy = matches!(
        (percept, slot),
        (Percept::Set(_), Slot { is_open: false, lapse: None, notes: [], reach: Reach::Nothing, .. })
    ) && slot.value.is_empty();
    for (block, first) in blocks.iter_mut().zip((first..).step_by(LANES)) {
        if is_a_copy {
            block.state.as_mut()[slot.holds] = Plane::of(agents, first);
        } else {
            let mut writer = Writer::<P>::new(&mut block.state, &mut scratch, LANES);
            let (members, none) = (&(Plane::of(agents, first) & writer.asked()), &Plane::BLANK);
            writer.take_value(address);
            match percept {
                Percept::Set(_) => writer.write(slot, members, &(writer.asked() ^ *members), none),
                Percept::Believe(literal) if literal.is_positive() => writer.write(slot, members, none, none),
                Percept::Forget(_) if slot.is_open => writer.write(slot, none, none, members),
                _ => writer.write(slot, none, members, none),
            }
            writer.finish().inspect(|refused| refused.refuse(first, Refused::Inconsistent, &mut refusals));
        }
        block.tell_strays(first, percept, agents, &mut refusals);
    }
    refusals
}

impl<P: Sliced> Block<P> {
    #[inline(always)]
    pub(super) fn tell_strays(
        &mut self,
        first: usize,
        percept: Percept<P>,
        agents: &AgentSet,
        refusals: &mut Vec<Refusal>,
    ) {
        for (&lane, stray) in &mut self.strays {
            refusals.extend(Refusal::of(first + lane, percept.apply(stray, agents.contains(first + lane))));
        }
    }
}

impl Plane {
    /// The block's first agent is `first`.
    pub(super) fn refuse(&self, first: usize, cause: Refused, refusals: &mut Vec<Refusal>) {
        if !self.is_empty() {
            refusals.extend(self.group(first).iter().map(|agent| Refusal { agent, cause }));
        }
    }
}
