//! Events, for whole blocks at once.

use super::plane::{broadcast, for_each_value, number_in};
use super::ports::{ASKED, FIRST_ARGUMENT, INCONSISTENT, NOT_ENABLED};
use super::transpose::{Bytes, pack, pack_flags};
use super::{ArgumentByte, Block, LANES, LIVE, Plane, Sliced};
use crate::AgentSet;
use crate::cell::Percept;
use crate::refusals::Refusal;
use crate::vectors::Instructions;
use dribble_agent_runtime::Refused;
use dribble_agent_runtime::private::{Blank, Symbol};
use std::hint::select_unpredictable;

impl ArgumentByte {
    #[inline(always)]
    fn of(&self, arguments: &[i32]) -> u8 {
        (arguments[self.argument] >> (8 * self.byte)) as u8
    }
}

impl<P: Sliced> Block<P> {
    /// The arguments are in `exchange`.
    fn observe(
        &mut self,
        first: usize,
        symbol: usize,
        exchange: &mut P::Exchange,
        refusals: &mut Vec<Refusal>,
        instructions: Instructions,
    ) {
        let now = self.now;
        instructions.run(
            &mut self.state,
            &mut *exchange,
            (),
            #[inline(always)]
            |state, exchange, ()| P::observe(symbol, now, state, exchange),
        );
        self.quiet = self.quiet.min(P::SHORTEST_COUNT);
        exchange.as_ref()[NOT_ENABLED].refuse(first, Refused::NotEnabled, refusals);
        exchange.as_ref()[INCONSISTENT].refuse(first, Refused::Inconsistent, refusals);
    }
}

fn argument_planes<P: Sliced>(exchange: &mut P::Exchange) -> &mut [[Plane; 8]] {
    exchange.as_mut()[FIRST_ARGUMENT..].as_chunks_mut().0
}

pub fn observe<P: Sliced>(
    blocks: &mut [Block<P>],
    first: usize,
    event: P::Event,
    agents: &AgentSet,
    instructions: Instructions,
) -> Vec<Refusal> {
    let (parts, mut exchange, mut refusals) = (event.split(), P::Exchange::BLANK, Vec::new());
    for (planes, byte) in argument_planes::<P>(&mut exchange).iter_mut().zip(P::EVENT_BYTES) {
        broadcast(planes, byte.of(parts.arguments.as_ref()).into());
    }
    for (block, first) in blocks.iter_mut().zip((first..).step_by(LANES)) {
        exchange.as_mut()[ASKED] = Plane::of(agents, first) & block.state.as_ref()[LIVE];
        if !exchange.as_ref()[ASKED].is_empty() {
            block.observe(first, parts.symbol, &mut exchange, &mut refusals, instructions);
        }
        block.tell_strays(first, Percept::Observe(event), agents, &mut refusals);
    }
    refusals
}

pub fn observe_each<P: Sliced>(
    blocks: &mut [Block<P>],
    events: &[Option<P::Event>],
    instructions: Instructions,
) -> Vec<Refusal> {
    let (mut exchange, mut refusals) = (P::Exchange::BLANK, Vec::new());
    let Some(any) = events.iter().flatten().next().copied() else { return refusals };
    // A tag is one more than the number of the event's variant, or 0.
    let (mut tags, mut tag_planes) = (Bytes::BLANK, [Plane::BLANK; 8]);
    let mut columns = vec![Bytes::BLANK; P::EVENT_BYTES.len()];
    let tag_width = (usize::BITS - P::Event::SIGNATURES.len().leading_zeros()) as usize;
    for ((block, events), first) in blocks.iter_mut().zip(events.chunks(LANES)).zip((0..).step_by(LANES)) {
        tags.0[events.len()..].fill(0);
        instructions.run(
            events,
            &mut tags,
            &mut columns[..],
            #[inline(always)]
            move |events, tags, columns| {
                let columns = &mut columns[..P::EVENT_BYTES.len()];
                for (lane, &event) in events.iter().enumerate().take(LANES) {
                    // A branch here would keep the loop from becoming vector code.
                    let parts = select_unpredictable(event.is_some(), event, Some(any)).unwrap_or(any).split();
                    tags.0[lane] = (parts.symbol as u8 + 1) * u8::from(event.is_some());
                    for (column, byte) in columns.iter_mut().zip(P::EVENT_BYTES) {
                        column.0[lane] = byte.of(parts.arguments.as_ref());
                    }
                }
            },
        );
        match tag_width {
            0 | 1 => tag_planes[0] = pack_flags(&tags, instructions),
            _ => pack(&tags, &mut tag_planes, instructions),
        }
        let tag_planes = &tag_planes[..tag_width];
        let asked = tag_planes.iter().fold(Plane::BLANK, |any, &plane| any | plane) & block.state.as_ref()[LIVE];
        for (planes, column) in
            argument_planes::<P>(&mut exchange).iter_mut().zip(&columns).filter(|_| !asked.is_empty())
        {
            pack(column, planes, instructions);
        }
        for_each_value(&asked, tag_planes, |lane, agents| {
            exchange.as_mut()[ASKED] = *agents;
            block.observe(
                first,
                number_in(tag_planes.iter(), lane) as usize - 1,
                &mut exchange,
                &mut refusals,
                instructions,
            );
        });
        for (&lane, stray) in block.strays.range_mut(..events.len()) {
            refusals.extend(events[lane].and_then(|event| Refusal::of(first + lane, stray.mind.observe(event))));
        }
    }
    refusals
}
