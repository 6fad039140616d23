//! A recursive `def` over a changing tree. In a tick a node trips, is reset or gets another parent, and the agent runs
//! until it rests.

use timing::{Bits, Rng, first, ones};
use tree::{Action, Agent, Belief, Node};

dribble_agent::include_agent!("cliffs/tree.agent");

const NODES: usize = 100;
const WORDS: usize = NODES.div_ceil(64);

#[derive(Clone, Copy)]
enum Change {
    Trip { node: u8, tripped: bool },
    Attach { node: u8, parent: u8 },
}

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Raise(u8),
    Clear(u8),
}

#[derive(Clone)]
struct Tree {
    parent: [u8; NODES],
    children: [Bits<WORDS>; NODES],
    tripped: Bits<WORDS>,
    dark: Bits<WORDS>,
    alarmed: Bits<WORDS>,
}

impl Tree {
    /// Every node hangs from the mains.
    fn new() -> Self {
        let none = Bits::EMPTY;
        let mut tree = Self { parent: [0; NODES], children: [none; NODES], tripped: none, dark: none, alarmed: none };
        (1..NODES).for_each(|node| tree.children[0].put(node, true));
        tree
    }

    #[inline]
    fn change(&mut self, change: Change) {
        let (Change::Trip { node, .. } | Change::Attach { node, .. }) = change;
        let node = usize::from(node);
        match change {
            Change::Trip { tripped, .. } => self.tripped.put(node, tripped),
            Change::Attach { parent, .. } => {
                self.children[usize::from(self.parent[node])].put(node, false);
                self.children[usize::from(parent)].put(node, true);
                self.parent[node] = parent;
            }
        }
        let dark = self.tripped.get(node) || (node != 0 && self.dark.get(self.parent[node].into()));
        if dark != self.dark.get(node) {
            self.spread(node, dark);
        }
    }

    /// Mends what lies below `node`, as far as the nodes that have tripped themselves.
    fn spread(&mut self, node: usize, dark: bool) {
        self.dark.put(node, dark);
        for at in 0..WORDS {
            ones(self.children[node].0[at] & !self.tripped.0[at]).for_each(|bit| self.spread(at * 64 + bit, dark));
        }
    }

    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        if let Some(node) = first(WORDS, |at| self.dark.0[at] & !self.alarmed.0[at]) {
            act(Act::Raise(node as u8));
            self.alarmed.put(node, true);
        } else if let Some(node) = first(WORDS, |at| self.alarmed.0[at] & !self.dark.0[at]) {
            act(Act::Clear(node as u8));
            self.alarmed.put(node, false);
        } else {
            return false;
        }
        true
    }
}

struct Input {
    agent: Agent,
    tree: Tree,
    changes: Vec<Change>,
}

fn by_hand(input: &Input, mut act: impl FnMut(Act)) -> u64 {
    let (mut tree, mut steps) = (input.tree.clone(), 0);
    for &change in &input.changes {
        tree.change(change);
        while tree.step(&mut act) {
            steps += 1;
        }
    }
    steps
}

#[inline]
fn tell(agent: &mut Agent, change: Change) {
    let named = |node: u8| Node::new(node.into()).unwrap();
    match change {
        Change::Trip { node, tripped } => agent.set(Belief::Tripped(named(node)), tripped).unwrap(),
        Change::Attach { node, parent } => agent.set(Belief::Parent(named(node), named(parent)), true).unwrap(),
    }
}

fn agent(input: &Input, act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (input.agent.clone(), timing::host(act), 0);
    for &change in &input.changes {
        tell(&mut agent, change);
        steps += agent.run(&mut host, 1000).steps;
    }
    steps
}

fn main() {
    // A node hangs from one before it in a shuffled order, so there is no cycle.
    let (mut rng, mut order) = (Rng(1), (0..NODES as u8).collect::<Vec<_>>());
    (2..NODES).for_each(|index| order.swap(index, 1 + rng.below(index)));
    let attach = |index: usize, rng: &mut Rng| Change::Attach { node: order[index], parent: order[rng.below(index)] };
    let mut down = Vec::new();
    let changes = timing::input(1 << 13, |rng| {
        if rng.one_in(8) {
            attach(1 + rng.below(NODES - 1), rng)
        } else if rng.below(8) < down.len() {
            Change::Trip { node: down.swap_remove(rng.below(down.len())), tripped: false }
        } else {
            down.push(rng.below(NODES) as u8);
            Change::Trip { node: down[down.len() - 1], tripped: true }
        }
    });
    let mut input = Input { agent: Agent::new(), tree: Tree::new(), changes };
    for index in 1..NODES {
        let change = attach(index, &mut rng);
        tell(&mut input.agent, change);
        input.tree.change(change);
    }
    timing::compare!(&input, agent, by_hand, Agent, Tree);
}
