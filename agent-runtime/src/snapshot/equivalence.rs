//! Whether ground formulas are equivalent, by reduced ordered decision diagrams (Bryant 1986), within a budget.
//!
//! An edit, or another release of the compiler, may word a sentence or a goal differently from the snapshot.

use super::formula::{Connective, Ground};
use alloc::{collections::BTreeMap, vec::Vec};

/// Operations on nodes for one formula.
const STEPS: usize = 1 << 20;
/// Calls within each other.
const DEEPEST: usize = 1024;

type NodeId = usize;
const FALSE: NodeId = 0;
const TRUE: NodeId = 1;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Node {
    level: usize,
    low: NodeId,
    high: NodeId,
}

/// The diagram of one formula, to compare others with.
#[derive(Default)]
pub(super) struct Diagrams {
    /// For the formula's atoms, in the order in which it names them.
    levels: BTreeMap<u32, usize>,
    nodes: Vec<Node>,
    ids: BTreeMap<Node, NodeId>,
    results: BTreeMap<(Connective, NodeId, NodeId), NodeId>,
    root: NodeId,
}

impl Diagrams {
    /// `None` if the formula is past the budget.
    pub fn of(formula: &Ground) -> Option<Self> {
        let mut diagrams = Self::default();
        diagrams.nodes.extend([FALSE, TRUE].map(|id| Node { level: usize::MAX, low: id, high: id }));
        diagrams.order(formula);
        diagrams.root = diagrams.build(formula)?;
        Some(diagrams)
    }

    /// A snapshot's formulas and the program's depend on every atom that they name, so one with other atoms differs.
    pub fn is_equivalent(&mut self, other: &Ground) -> bool {
        let kept = self.nodes.len();
        self.results.clear();
        let is_same = self.build(other) == Some(self.root);
        self.nodes.drain(kept..).for_each(|node| _ = self.ids.remove(&node));
        is_same
    }

    fn order(&mut self, formula: &Ground) {
        let next = self.levels.len();
        match formula {
            Ground::Literal(literal) => _ = self.levels.entry(literal.atom()).or_insert(next),
            Ground::Joined(_, parts) => parts.iter().for_each(|part| self.order(part)),
        }
    }

    fn build(&mut self, formula: &Ground) -> Option<NodeId> {
        match formula {
            Ground::Literal(literal) => {
                let (low, high) = if literal.is_positive() { (FALSE, TRUE) } else { (TRUE, FALSE) };
                Some(self.node(Node { level: *self.levels.get(&literal.atom())?, low, high }))
            }
            Ground::Joined(connective, parts) => {
                let mut parts: Vec<_> = parts.iter().map(|part| self.build(part)).collect::<Option<_>>()?;
                // From the bottom up, so that each part goes on top of the rest and a long chain costs no depth.
                parts.sort_by_key(|&part| core::cmp::Reverse(self.nodes[part].level));
                let neutral = if *connective == Connective::Or { FALSE } else { TRUE };
                parts.into_iter().try_fold(neutral, |rest, part| self.apply(*connective, part, rest, 0))
            }
        }
    }

    fn node(&mut self, node: Node) -> NodeId {
        if node.low == node.high {
            return node.low;
        }
        *self.ids.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    fn apply(&mut self, connective: Connective, a: NodeId, b: NodeId, depth: usize) -> Option<NodeId> {
        let key = (connective, a.min(b), a.max(b));
        match key {
            (Connective::And, FALSE, _) => return Some(FALSE),
            (Connective::Or, TRUE, _) => return Some(TRUE),
            (Connective::Or, FALSE, other) | (Connective::And | Connective::Iff, TRUE, other) => return Some(other),
            (Connective::Iff, FALSE, other @ (FALSE | TRUE)) => return Some(TRUE - other),
            _ if self.results.contains_key(&key) => return self.results.get(&key).copied(),
            _ if depth > DEEPEST || self.results.len() > STEPS => return None,
            _ => {}
        }
        let level = self.nodes[a].level.min(self.nodes[b].level);
        let [a, b] = [a, b].map(|id| match self.nodes[id] {
            node if node.level == level => node,
            _ => Node { level, low: id, high: id },
        });
        let low = self.apply(connective, a.low, b.low, depth + 1)?;
        let high = self.apply(connective, a.high, b.high, depth + 1)?;
        let result = self.node(Node { level, low, high });
        self.results.insert(key, result);
        Some(result)
    }
}
