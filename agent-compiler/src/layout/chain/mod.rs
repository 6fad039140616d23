//! The groups' diagrams, cut into the segments of the runtime's `Chain`, which defines the terms.

mod layers;
mod sources;
mod uncut;
mod worlds;

pub use layers::Cut;
pub use sources::Source;
pub use uncut::{Layered, Uncut};

use super::tables::Tables;
use crate::gather::Gather;
use crate::logic::diagram::Nodes;
use crate::logic::fuel::Fuel;
use crate::logic::theory::Case;
use crate::model::Optimize;
use dribble_agent_runtime::private::{Assumption, Digits, Dimensions, MOST_WINDOWS, NIBBLE, Owners, Row, Segment};
use layers::Layer;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use worlds::{Outline, Worlds};

const MOST_WORLDS: usize = 64;
/// So that a single layer always fits a segment.
const MOST_NODES: usize = MOST_WORLDS / 2;
/// Unlike segments, whose tables take up to 7 KiB each.
const MOST_OUTLINES: usize = 64;
/// Up to this size, tables map worlds by the byte, which halves the look-ups.
const MOST_BYTEWISE_ROWS: usize = 1 << 14;
/// Nodes of layers to visit. The groups that are left after that keep their diagrams.
const STEPS: u64 = 200_000;
/// The table of owners may have this many slots, and sixteen more for each atom that has one.
const SPARE_OWNERS: usize = 4096;

#[derive(Clone, Debug)]
struct Piece {
    outline: usize,
    /// Each window's first atom.
    windows: Vec<u32>,
    atoms: Vec<u32>,
}

/// A *part* is what is mended as a whole: a segment, or after those the diagram of an uncut group.
#[derive(Clone, Debug, Default)]
pub struct Chain {
    pieces: Vec<Piece>,
    outlines: Vec<Worlds>,
    /// The first state of the cuts, up to the last that lies within a diagram.
    pub cuts: Vec<Cut>,
    /// In the order of their groups.
    pub uncut: Vec<Uncut>,
    /// The parts that test each atom. An open atom has one.
    pub readers: BTreeMap<u32, Vec<usize>>,
    open_end: u64,
    group_count: usize,
}

impl Chain {
    /// `None` where the program asks for size, has no groups, or has too many atoms for the table of owners.
    pub fn of(tables: &Tables) -> Option<Self> {
        let theory = &tables.analysis.laws.theory;
        if tables.program.options.optimize == Optimize::Size || theory.groups.is_empty() {
            return None;
        }
        let (diagrams, open_end) = (&theory.diagrams[..theory.groups.len()], tables.analysis.vocabulary.atoms.open_end);
        let chain = Self::new(diagrams, open_end, |atom| tables.region(atom), |atom| tables.first_value(atom));
        let has_room = chain.owner_slots() <= SPARE_OWNERS + 16 * chain.readers.len();
        (has_room && chain.part_count() < Owners::NONE.into()).then_some(chain)
    }

    /// The atoms of one `region` can be read together. `value` gives the first beliefs, which are consistent.
    pub fn new(
        diagrams: &[Nodes],
        open_end: u64,
        region: impl Fn(u32) -> Option<u64>,
        value: impl Fn(u32) -> Option<bool>,
    ) -> Self {
        let (mut chain, fuel) = (Self { open_end, group_count: diagrams.len(), ..Self::default() }, Fuel::new(STEPS));
        let (mut numbers, mut singles) = (FxHashMap::default(), Vec::new());
        for (group, diagram) in diagrams.iter().enumerate() {
            let layers = layers::layers(diagram, &region, &fuel).ok();
            match layers
                .as_ref()
                .filter(|it| layers::can_be_cut(it))
                .and_then(|layers| Some((layers, chain.cut(layers, &mut numbers)?)))
            {
                None => chain.uncut.push(Uncut { group, layered: layers.as_deref().and_then(Layered::of) }),
                // These go last, where they need no cuts.
                Some((_, pieces)) if pieces.len() < 2 => singles.extend(pieces),
                Some((layers, pieces)) => {
                    let (cuts, mut first) = (layers::cuts(layers, &value), 0);
                    for piece in &pieces {
                        chain.cuts.push(cuts[first]);
                        first += piece.atoms.len();
                    }
                    debug_assert_eq!(first, layers.len(), "the segments cover the diagram");
                    chain.pieces.extend(pieces);
                }
            }
        }
        chain.pieces.extend(singles);
        let uncut = chain.uncut.iter().map(|it| Vec::from_iter(diagrams[it.group].atoms()));
        for (part, atoms) in chain.pieces.iter().map(|piece| piece.atoms.clone()).chain(uncut).enumerate() {
            atoms.into_iter().for_each(|atom| chain.readers.entry(atom).or_default().push(part));
        }
        chain
    }

    /// `None`, with nothing changed, if that makes too many outlines.
    fn cut(&mut self, mut layers: &[Layer], numbers: &mut FxHashMap<Outline, usize>) -> Option<Vec<Piece>> {
        let (mut pieces, known) = (Vec::new(), self.outlines.len());
        while !layers.is_empty() {
            let own;
            (own, layers) = layers.split_at(layers::segment_length(layers));
            let windows = layers::windows(own);
            let outline = *numbers.entry(Outline::of(own, &windows)).or_insert_with_key(|outline| {
                self.outlines.push(outline.worlds());
                self.outlines.len() - 1
            });
            if outline >= MOST_OUTLINES {
                self.outlines.truncate(known);
                numbers.retain(|_, number| *number < known);
                return None;
            }
            pieces.push(Piece { outline, windows, atoms: own.iter().map(|layer| layer.atom).gather() });
        }
        Some(pieces)
    }

    pub fn segment_count(&self) -> usize {
        self.pieces.len()
    }

    pub fn part_count(&self) -> usize {
        self.pieces.len() + self.uncut.len()
    }

    pub fn widest_cut(&self) -> usize {
        self.outlines.iter().map(Worlds::width).max().unwrap_or(0)
    }

    fn is_open(&self, atom: u32) -> bool {
        u64::from(atom) < self.open_end
    }

    pub fn dimensions(&self) -> Dimensions {
        let digits = |members: usize, bits| Digits { count: members.div_ceil(bits), bits };
        let windows = self.pieces.iter().map(|piece| piece.windows.len()).max().unwrap_or(0);
        let worlds = self.outlines.iter().map(Worlds::count).max().unwrap_or(0);
        let with =
            |bits| Dimensions { windows, nodes: digits(self.widest_cut(), NIBBLE), worlds: digits(worlds, bits) };
        let is_bytewise = worlds > NIBBLE && with(8).rows() * self.outlines.len() <= MOST_BYTEWISE_ROWS;
        with(if is_bytewise { 8 } else { NIBBLE })
    }

    pub fn tables(&self) -> Vec<Row> {
        let dimensions = self.dimensions();
        self.outlines.iter().flat_map(|worlds| worlds.tables(dimensions)).gather()
    }

    pub fn segments(&self) -> Vec<Segment> {
        let rows = self.dimensions().rows();
        let segment = |piece: &Piece| {
            let mut fields = [0; MOST_WINDOWS + 2];
            fields[0] = (piece.outline * rows) as u32;
            fields[1..=piece.windows.len()].copy_from_slice(&piece.windows);
            for &atom in piece.atoms.iter().filter(|&&atom| self.is_open(atom)) {
                let slot = worlds::slot(&piece.windows, atom);
                fields[1 + MOST_WINDOWS] |= 1 << (slot / NIBBLE * 8 + slot % NIBBLE);
            }
            std::array::from_fn(|byte| fields[byte / 4].to_le_bytes()[byte % 4])
        };
        self.pieces.iter().map(segment).gather()
    }

    fn owner_slots(&self) -> usize {
        self.readers.keys().rfind(|&&atom| self.is_open(atom)).map_or(0, |&last| last as usize + 1)
    }

    pub fn owners(&self) -> Vec<[u8; 2]> {
        let owner = |atom| self.readers.get(&atom).map_or(Owners::NONE, |parts| parts[0] as u16).to_le_bytes();
        (0..self.owner_slots() as u32).map(owner).gather()
    }

    /// The diagrams of a case that [`Self::assumptions`] does not stand in for.
    pub fn other_diagrams(&self, case: &Case) -> Vec<usize> {
        let is_other = |diagram: &usize| {
            *diagram >= self.group_count || self.uncut.binary_search_by_key(diagram, |it| it.group).is_ok()
        };
        case.diagrams.iter().copied().filter(is_other).gather()
    }

    /// What a case's literals leave of the segments that test them.
    pub fn assumptions(&self, case: &Case) -> Vec<Assumption> {
        let mut allowed = BTreeMap::new();
        for literal in case.literals.iter().filter(|it| self.is_open(it.atom()) && !case.diagrams.is_empty()) {
            let owner =
                self.readers.get(&literal.atom()).and_then(|parts| Some((parts[0], self.pieces.get(parts[0])?)));
            if let Some((segment, piece)) = owner {
                let slot = worlds::slot(&piece.windows, literal.atom());
                *allowed.entry(segment as u32).or_insert(u64::MAX) &=
                    self.outlines[piece.outline].with(slot, literal.is_positive());
            }
        }
        let encode = |(segment, worlds): (u32, u64)| {
            let bytes = (u128::from(worlds) << u32::BITS | u128::from(segment)).to_le_bytes();
            std::array::from_fn(|byte| bytes[byte])
        };
        allowed.into_iter().map(encode).gather()
    }

    /// Each closed atom or sentence that some part tests, with those parts.
    pub fn closed_readers(&self) -> impl Iterator<Item = (&u32, &Vec<usize>)> {
        self.readers.range(self.open_end as u32..)
    }

    /// Where the closed atoms and sentences that some part tests are kept, in the order of their atoms.
    pub fn sources(&self, tables: &Tables) -> Vec<Source> {
        let mut sources: Vec<_> = self.closed_readers().map(|(&atom, _)| tables.source(atom)).gather();
        sources.dedup();
        sources
    }
}
