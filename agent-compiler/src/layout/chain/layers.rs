//! A diagram as layers that no edge jumps over, and where to cut them.

use super::{MOST_NODES, MOST_WORLDS};
use crate::gather::Gather;
use crate::logic::diagram::Nodes;
use crate::logic::fuel::{Budgeted, Fuel};
use dribble_agent_runtime::private::{MOST_WINDOWS, NIBBLE};

/// For each node before a layer, the node after it if its atom is false, and if it is true. `None` is the false terminal.
pub type Edges = Vec<[Option<u32>; 2]>;

pub struct Layer {
    pub atom: u32,
    /// Atoms can share a window only if they have the same. One that has to be computed has none.
    pub region: Option<u64>,
    pub edges: Edges,
}

/// The quasi-reduced diagram, root first. Nodes are numbered as they are met, so like parts get like numbers.
pub fn layers(diagram: &Nodes, region: impl Fn(u32) -> Option<u64>, fuel: &Fuel) -> Budgeted<Vec<Layer>> {
    let (mut layers, mut nodes) = (Vec::new(), vec![diagram.root()]);
    let mut numbers = vec![None; diagram.root() + 1];
    // The nodes of the first level have the highest numbers.
    while let Some(top) = nodes.iter().max().and_then(|&node| diagram.decision(node)) {
        fuel.burn(nodes.len() as u64)?;
        let mut next = Vec::new();
        let mut number = |child: usize| {
            (child != Nodes::FALSE).then(|| {
                *numbers[child].get_or_insert_with(|| {
                    next.push(child);
                    next.len() as u32 - 1
                })
            })
        };
        let children =
            |node| diagram.decision(node).filter(|it| it.atom == top.atom).map_or([node; 2], |it| [it.low, it.high]);
        let edges = nodes.iter().map(|&node| children(node).map(&mut number)).gather();
        layers.push(Layer { atom: top.atom, region: region(top.atom), edges });
        next.iter().for_each(|&node| numbers[node] = None);
        nodes = next;
    }
    Ok(layers)
}

pub fn can_be_cut(layers: &[Layer]) -> bool {
    layers.iter().all(|layer| layer.region.is_some() && layer.edges.len() <= MOST_NODES)
}

/// The first atom of each of the fewest windows that cover the layers' atoms, ascending.
pub fn windows(layers: &[Layer]) -> Vec<u32> {
    let mut atoms: Vec<_> = layers.iter().map(|layer| (layer.atom, layer.region)).gather();
    atoms.sort_unstable();
    atoms.dedup_by(|(atom, region), (first, own)| region == own && *atom - *first < NIBBLE as u32);
    atoms.into_iter().map(|(first, _)| first).gather()
}

/// How many of the layers make the next segment: all if they fit, and else at least half of those that do, up to the
/// narrowest cut. A narrow cut seldom changes, and it is where one part of a law ends and a like one begins.
pub fn segment_length(layers: &[Layer]) -> usize {
    let (mut paths, mut longest) = (vec![1; layers[0].edges.len()], 0);
    for layer in layers {
        let mut next = vec![0; MOST_NODES];
        for (children, count) in layer.edges.iter().zip(&paths) {
            children.iter().flatten().for_each(|&child| next[child as usize] += count);
        }
        if next.iter().sum::<usize>() > MOST_WORLDS || windows(&layers[..=longest]).len() > MOST_WINDOWS {
            break;
        }
        (paths, longest) = (next, longest + 1);
    }
    let width = |&length: &usize| layers.get(length).map_or(0, |layer| layer.edges.len());
    (longest.div_ceil(2)..=longest).rev().min_by_key(width).unwrap_or(longest)
}

/// The nodes before a layer that agree with the beliefs, as the runtime's `Cuts` has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cut {
    pub reached: u64,
    pub viable: u64,
}

/// The cut before each layer.
pub fn cuts(layers: &[Layer], value: impl Fn(u32) -> Option<bool>) -> Vec<Cut> {
    let values: Vec<_> = layers.iter().map(|layer| value(layer.atom)).gather();
    let children = |layer: usize, node: usize| {
        let allowed = layers[layer].edges[node].into_iter().zip([false, true]);
        allowed.filter(|it| values[layer] != Some(!it.1)).filter_map(|it| it.0).fold(0, |set, child| set | 1 << child)
    };
    let members = |set: u64| (0..(u64::BITS - set.leading_zeros()) as usize).filter(move |node| set >> node & 1 == 1);
    let (mut cuts, mut reached, mut viable) = (Vec::new(), 1, 1);
    for layer in 0..layers.len() {
        cuts.push(Cut { reached, viable: 0 });
        reached = members(reached).fold(0, |set, node| set | children(layer, node));
    }
    for (layer, cut) in cuts.iter_mut().enumerate().rev() {
        viable = members(cut.reached).filter(|&it| children(layer, it) & viable != 0).fold(0, |set, it| set | 1 << it);
        cut.viable = viable;
    }
    cuts
}
