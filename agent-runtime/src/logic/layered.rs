//! Entailment on a diagram that is too wide to cut, in time that follows the nodes that the beliefs leave within reach.
//!
//! No edge jumps over a layer, so a breadth-first search lists the reached nodes layer by layer. That list, read
//! backwards, tells which of them are viable, and which values of each atom lead to a viable node.

/// A layer's atom and its first node, each in four bytes, least significant first.
pub type LayerStart = [u8; 8];
/// A node's low child and its high child, each in two bytes.
pub type Children = [u8; 4];

/// Node 0 is false, node 1 the root, and the last one true.
#[derive(Clone, Copy)]
pub struct Layered<'a> {
    pub layers: &'a [LayerStart],
    pub nodes: &'a [Children],
}

const UNSEEN: u8 = 0;
const REACHED: u8 = 1;
const VIABLE: u8 = 2;

/// `ROOM` is a power of two, and more than the nodes.
struct Search<const ROOM: usize> {
    marks: [u8; ROOM],
    reached: [u16; ROOM],
    len: usize,
}

impl<const ROOM: usize> Search<ROOM> {
    /// Without a branch, which a processor could not predict.
    #[inline(always)]
    fn reach(&mut self, node: usize) {
        self.reached[self.len % ROOM] = node as u16;
        self.len += usize::from(core::mem::replace(&mut self.marks[node % ROOM], REACHED) == UNSEEN);
    }
}

impl Layered<'_> {
    #[inline(always)]
    fn children(self, node: u16) -> [usize; 2] {
        let [l0, l1, h0, h1] = self.nodes.get(usize::from(node)).copied().unwrap_or_default();
        [u16::from_le_bytes([l0, l1]).into(), u16::from_le_bytes([h0, h1]).into()]
    }

    /// Each layer's atom and first node.
    #[inline(always)]
    fn starts(self) -> impl DoubleEndedIterator<Item = (u32, u16)> {
        self.layers.iter().map(|&start| u64::from_le_bytes(start)).map(|start| (start as u32, (start >> 32) as u16))
    }

    /// Tells `certain` of each atom the one value that it can have, if so. False, before any call, if there is no model.
    #[inline(always)]
    pub fn consequences<const ROOM: usize>(
        self,
        value: impl Fn(u32) -> Option<bool>,
        mut certain: impl FnMut(u32, Option<bool>),
    ) -> bool {
        let mut search = Search { marks: [UNSEEN; ROOM], reached: [0; ROOM], len: 0 };
        search.marks[0] = REACHED;
        search.reach(1);
        let mut done = 0;
        for (atom, _) in self.starts() {
            let (known, layer) = (value(atom), done..search.len);
            done = layer.end;
            for index in layer {
                let [low, high] = self.children(search.reached[index % ROOM]);
                match known {
                    Some(known) => search.reach(if known { high } else { low }),
                    None => [low, high].into_iter().for_each(|child| search.reach(child)),
                }
            }
        }
        if done == search.len {
            return false;
        }
        search.marks[usize::from(search.reached[done % ROOM]) % ROOM] = VIABLE;
        for (atom, first) in self.starts().rev() {
            let known = value(atom);
            let allowed = [true, false].map(|other| if known == Some(other) { 0 } else { VIABLE });
            let mut possible = [0; 2];
            while done > 0 && search.reached[(done - 1) % ROOM] >= first {
                done -= 1;
                let node = search.reached[done % ROOM];
                let [low, high] = self.children(node).map(|child| search.marks[child % ROOM]);
                let (low, high) = (low & allowed[0], high & allowed[1]);
                search.marks[usize::from(node) % ROOM] = low | high;
                possible = [possible[0] | low, possible[1] | high];
            }
            certain(atom, (possible[0] != possible[1]).then_some(possible[1] != 0));
        }
        true
    }
}
