//! Finds, among many sets, those that a given one includes: a set-trie.
//!
//! Each set is one ascending path. A search for `[1, 3, 5]` follows only those members, so it finds `[1, 5]` and never
//! enters `[2, 3]`.

use rustc_hash::FxHashMap;

/// Nodes that one search may visit.
const MOST_VISITS: usize = 256;

/// A trie of ascending lists. Node 0 is its root.
pub struct Subsets<V> {
    nodes: Vec<Node<V>>,
}

struct Node<V> {
    children: FxHashMap<u32, usize>,
    values: Vec<V>,
}

impl<V> Default for Node<V> {
    fn default() -> Self {
        Self { children: FxHashMap::default(), values: Vec::new() }
    }
}

impl<V> Default for Subsets<V> {
    fn default() -> Self {
        Self { nodes: vec![Node::default()] }
    }
}

impl<V: Copy> Subsets<V> {
    /// `set` is ascending.
    pub fn insert(&mut self, set: &[u32], value: V) {
        debug_assert!(set.is_sorted());
        let mut at = 0;
        for &member in set {
            let new = self.nodes.len();
            at = *self.nodes[at].children.entry(member).or_insert(new);
            if at == new {
                self.nodes.push(Node::default());
            }
        }
        self.nodes[at].values.push(value);
    }

    /// The values of up to `most` of the sets within `set`, which is ascending.
    pub fn within(&self, set: &[u32], most: usize) -> Vec<V> {
        debug_assert!(set.is_sorted());
        let (mut found, mut pending) = (Vec::new(), vec![(0, set)]);
        for _ in 0..MOST_VISITS {
            let Some((at, mut rest)) = pending.pop().filter(|_| found.len() < most) else { break };
            let node = &self.nodes[at];
            found.extend(node.values.iter().take(most - found.len()));
            while let [member, after @ ..] = rest {
                pending.extend(node.children.get(member).map(|&child| (child, after)));
                rest = after;
            }
        }
        found
    }
}
