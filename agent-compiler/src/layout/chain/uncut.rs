//! The groups whose diagrams cannot be cut.

use super::layers::Layer;
use dribble_agent_runtime::private::{Children, LayerStart};

/// A search takes three bytes of stack for each.
pub const MOST_LAYERED_NODES: usize = (1 << 14) - 3;

#[derive(Clone, Debug)]
pub struct Uncut {
    pub group: usize,
    /// `None` if even that is too large, and only the diagram is left.
    pub layered: Option<Layered>,
}

/// As the runtime's.
#[derive(Clone, Debug)]
pub struct Layered {
    pub layers: Vec<LayerStart>,
    pub nodes: Vec<Children>,
}

impl Layered {
    pub fn of(layers: &[Layer]) -> Option<Self> {
        if layers.iter().map(|layer| layer.edges.len()).sum::<usize>() > MOST_LAYERED_NODES {
            return None;
        }
        let mut layered = Self { layers: Vec::new(), nodes: vec![Children::default()] };
        for layer in layers {
            let (first, next) = (layered.nodes.len(), layered.nodes.len() + layer.edges.len());
            layered.layers.push(((first as u64) << 32 | u64::from(layer.atom)).to_le_bytes());
            let number = |child: Option<u32>| child.map_or(0, |child| next as u32 + child);
            layered
                .nodes
                .extend(layer.edges.iter().map(|&[low, high]| (number(high) << 16 | number(low)).to_le_bytes()));
        }
        Some(layered)
    }

    /// The room that a search of it needs.
    pub fn room(&self) -> usize {
        (self.nodes.len() + 2).next_power_of_two()
    }
}
