//! Where the counts of ticks lie.

use super::Width;
use crate::analyse::Analysis;
use crate::gather::Gather;
use crate::logic::atoms::Block;
use crate::model::{PredicateId, Program};
use crate::sorting::Sorting;
use std::collections::BTreeMap;

/// So many counts of one width.
#[derive(Clone, Copy, Debug)]
pub struct Counts {
    pub word: Width,
    pub len: u64,
}

#[derive(Clone, Debug, Default)]
pub struct Time {
    /// The slots of a predicate that can lapse: one for each atom, or for each `one` place.
    pub lapsing: BTreeMap<PredicateId, Block>,
    /// Those slots, narrowest first.
    pub lapses: Vec<Counts>,
    /// One for each step that the plans can hold, if any step counts.
    pub steps: Option<Counts>,
}

impl Time {
    pub fn of(program: &Program, analysis: &Analysis) -> Self {
        let (mut time, mut end) = (Self::default(), 0);
        let mut lapsing: Vec<_> = program.lapsing.iter().map(|(&id, &most)| (Width::holding(most.into()), id)).gather();
        lapsing.order();
        for (word, id) in lapsing {
            let domains = analysis.vocabulary.atoms.domains(id);
            let block = Block::packed(domains[..domains.len() - usize::from(program.predicates[id].one)].to_vec(), end);
            match time.lapses.last_mut().filter(|last| last.word == word) {
                Some(last) => last.len += block.end() - end,
                None => time.lapses.push(Counts { word, len: block.end() - end }),
            }
            end = block.end();
            time.lapsing.insert(id, block);
        }
        let len = analysis.lane_count() * analysis.plan_capacity as u64;
        Self { steps: longest_block(analysis).map(|most| Counts { word: Width::holding(most), len }), ..time }
    }
}

/// The most ticks that a `sleep` or `within` can count, if there is one.
pub(crate) fn longest_block(analysis: &Analysis) -> Option<u64> {
    let ticks = analysis.blocks().filter_map(|block| block.ticks.as_ref());
    ticks.map(|ticks| analysis.vocabulary.variables.bounds(ticks).high.clamp(0, u32::MAX.into()) as u64).max()
}
