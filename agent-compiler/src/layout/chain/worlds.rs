//! The worlds of a segment, and its tables as the runtime's `Dimensions` describes them.

use super::layers::{Edges, Layer};
use crate::gather::Gather;
use dribble_agent_runtime::private::{CAN_BE_FALSE, Digits, Dimensions, ENTRY_NODES, NIBBLE, Row};

/// A segment without the numbers of its atoms: each layer's edges, and its atom's slot among the windows' bits.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Outline(Vec<(Edges, usize)>);

pub fn slot(windows: &[u32], atom: u32) -> usize {
    let window = windows.partition_point(|&first| first <= atom) - 1;
    window * NIBBLE + (atom - windows[window]) as usize
}

impl Outline {
    pub fn of(layers: &[Layer], windows: &[u32]) -> Self {
        Self(layers.iter().map(|layer| (layer.edges.clone(), slot(windows, layer.atom))).gather())
    }

    pub fn worlds(&self) -> Worlds {
        let entries = 0..self.0[0].0.len();
        let mut worlds: Vec<_> = entries.map(|node| World { entry: node, exit: node, literals: 0 }).gather();
        for (edges, slot) in &self.0 {
            let extensions = |world: World| {
                let children = edges[world.exit].into_iter().zip([false, true]);
                children.filter_map(move |(child, value)| {
                    Some(World { exit: child? as usize, literals: world.literals | literal(*slot, value), ..world })
                })
            };
            worlds = worlds.into_iter().flat_map(extensions).gather();
        }
        Worlds(worlds)
    }
}

/// A path through a segment.
#[derive(Clone, Copy, Debug)]
struct World {
    entry: usize,
    exit: usize,
    /// As in a summary.
    literals: u64,
}

fn literal(slot: usize, value: bool) -> u64 {
    1 << if value { slot } else { CAN_BE_FALSE + slot }
}

#[derive(Clone, Debug)]
pub struct Worlds(Vec<World>);

impl Worlds {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// The nodes of the wider of its two cuts.
    pub fn width(&self) -> usize {
        self.0.iter().map(|world| world.entry.max(world.exit) + 1).max().unwrap_or(0)
    }

    fn such_that(&self, test: impl Fn(&World) -> bool) -> u64 {
        self.0.iter().rev().fold(0, |set, world| set << 1 | u64::from(test(world)))
    }

    /// Those in which the atom in `slot` has `value`.
    pub fn with(&self, slot: usize, value: bool) -> u64 {
        self.such_that(|world| world.literals & literal(slot, value) != 0)
    }

    pub fn tables(&self, dimensions: Dimensions) -> Vec<Row> {
        let mut rows = Vec::with_capacity(dimensions.rows());
        for window in 0..dimensions.windows {
            for held in [true, false] {
                tabulate(&mut rows, Digits::WINDOW, |bit| self.with(window * NIBBLE + bit, !held));
            }
        }
        tabulate(&mut rows, dimensions.nodes, |node| self.such_that(|world| world.entry == node));
        tabulate(&mut rows, dimensions.nodes, |node| self.such_that(|world| world.exit == node));
        tabulate(&mut rows, dimensions.worlds, |world| self.0.get(world).map_or(0, |world| 1 << world.exit));
        let summary = |world: &World| world.literals | 1 << (ENTRY_NODES + world.entry);
        tabulate(&mut rows, dimensions.worlds, |world| self.0.get(world).map_or(0, summary));
        rows.into_iter().map(u64::to_le_bytes).gather()
    }
}

/// Adds, for each value of each digit, the union of the images of its bits.
fn tabulate(rows: &mut Vec<u64>, digits: Digits, image: impl Fn(usize) -> u64) {
    for place in 0..digits.count {
        let first = rows.len();
        rows.push(0);
        for bit in 0..digits.bits {
            let image = image(place * digits.bits + bit);
            for without in first..rows.len() {
                rows.push(rows[without] | image);
            }
        }
    }
}
