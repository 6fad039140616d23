//! The product of the graph and an automaton, and its strongly connected components (Gabow's path-based search).
//!
//! Invariant: `components` cuts the stack into stretches whose nodes reach each other, and each stretch reaches the
//! next. With the stack `a b c`, an edge from `c` to `b` merges the last two. They are judged together when `b` is
//! left.

use super::acceptance::Acceptance;
use super::automaton::Automaton;
use crate::progress::Progress;
use crate::search::Graph;
use crate::{Limit, memory};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Node {
    pub state: u32,
    /// A state of the automaton.
    pub obligations: u32,
}

/// A number for each node, at first zero.
pub(super) struct Marks {
    layers: Vec<Box<[u32]>>,
    states: usize,
}

impl Marks {
    pub fn new(graph: &Graph) -> Self {
        Self { layers: Vec::new(), states: graph.states.len() }
    }

    /// Makes room for the nodes of so many states of the automaton.
    #[inline(always)]
    pub fn cover(&mut self, obligations: usize) -> Result<(), Limit> {
        while self.layers.len() < obligations {
            memory::expect(self.states * size_of::<u32>())?;
            self.layers.push(vec![0; self.states].into());
        }
        Ok(())
    }

    #[inline(always)]
    pub fn layer(&mut self, obligations: u32) -> &mut [u32] {
        &mut self.layers.as_mut_slice()[obligations as usize]
    }

    #[inline(always)]
    pub fn get(&self, node: Node) -> u32 {
        let layers = self.layers.as_slice();
        let layer = node.obligations as usize;
        if layer < layers.len() { layers[layer][node.state as usize] } else { UNSEEN }
    }

    #[inline(always)]
    pub fn set(&mut self, node: Node, mark: u32) {
        self.layer(node.obligations)[node.state as usize] = mark;
    }
}

// A node on the stack is marked with its height there. Accepting components count down from `LEADS_ON`.
pub(super) const UNSEEN: u32 = 0;
/// No fair accepted path starts here.
pub(super) const REJECTED: u32 = u32::MAX;
/// A fair accepted path starts here, but does not come back.
pub(super) const LEADS_ON: u32 = u32::MAX - 1;

/// A node whose edges are being followed, with the move and the edge that are next.
struct Frame {
    node: Node,
    next_move: u32,
    moves_end: u32,
    edges_done: u32,
}

/// Nodes on the stack that are known to reach each other.
struct Component {
    height: u32,
    has_loop: bool,
    leads_on: bool,
}

pub(super) struct Product<'a> {
    pub graph: &'a Graph,
    pub automaton: Automaton<'a>,
    pub marks: Marks,
    accepting_components: u32,
    entered: u64,
    stack: Vec<Node>,
    components: Vec<Component>,
    frames: Vec<Frame>,
}

impl<'a> Product<'a> {
    pub fn new(graph: &'a Graph, automaton: Automaton<'a>) -> Self {
        let (marks, (stack, components, frames)) = (Marks::new(graph), Default::default());
        Self { graph, automaton, marks, accepting_components: 0, entered: 0, stack, components, frames }
    }

    pub fn start(&self, state: u32) -> Node {
        Node { state, obligations: self.automaton.start }
    }

    /// Whether some fair path from `state` satisfies the formula.
    pub fn accepts(&mut self, state: u32, progress: &mut Progress) -> Result<bool, Limit> {
        let start = self.start(state);
        if self.marks.get(start) == UNSEEN {
            self.enter(start, progress)?;
        }
        while !self.frames.is_empty() {
            match self.next_unseen() {
                Some(node) => self.enter(node, progress)?,
                None => self.leave(),
            }
        }
        debug_assert!(self.stack.is_empty() && self.components.is_empty(), "every component has been judged");
        Ok(self.marks.get(start) != REJECTED)
    }

    fn enter(&mut self, node: Node, progress: &mut Progress) -> Result<(), Limit> {
        self.entered += 1;
        if self.entered.is_multiple_of(1 << 14) {
            progress.show(format_args!("{} states, {} visits in search of loops", self.marks.states, self.entered));
        }
        let moves = self.automaton.moves_from(node.obligations, node.state)?;
        self.marks.cover(self.automaton.len())?;
        if moves.start == moves.end {
            self.marks.set(node, REJECTED);
        } else if self.automaton.is_satisfied_by(&moves) {
            self.marks.set(node, LEADS_ON);
        } else {
            memory::reserve(&mut self.stack, 1)?;
            memory::reserve(&mut self.components, 1)?;
            memory::reserve(&mut self.frames, 1)?;
            self.stack.push(node);
            let height = self.stack.len() as u32;
            self.marks.set(node, height);
            self.components.push(Component { height, has_loop: false, leads_on: false });
            self.frames.push(Frame { node, next_move: moves.start as u32, moves_end: moves.end as u32, edges_done: 0 });
        }
        Ok(())
    }

    /// Follows the top frame's edges up to one that leads somewhere new. That edge is looked at again afterwards.
    fn next_unseen(&mut self) -> Option<Node> {
        let frame = self.frames.last_mut()?;
        let targets = &self.graph.targets[self.graph.edges(frame.node.state)];
        let top = self.stack.len() as u32;
        let (mut lowest, mut leads_on, mut unseen) = (u32::MAX, false, None);
        'moves: while frame.next_move < frame.moves_end {
            let obligations = self.automaton.moves.as_slice()[frame.next_move as usize].target;
            let marks = self.marks.layer(obligations);
            while (frame.edges_done as usize) < targets.len() {
                let state = targets[frame.edges_done as usize];
                match marks[state as usize] {
                    UNSEEN => {
                        unseen = Some(Node { state, obligations });
                        break 'moves;
                    }
                    REJECTED => {}
                    mark if mark > top => leads_on = true,
                    height if height < lowest => lowest = height,
                    _ => {}
                }
                frame.edges_done += 1;
            }
            (frame.next_move, frame.edges_done) = (frame.next_move + 1, 0);
        }
        while let Some(merged) = self.components.pop_if(|component| component.height > lowest) {
            leads_on |= merged.leads_on;
        }
        let component = self.components.last_mut()?;
        component.has_loop |= lowest <= top;
        component.leads_on |= leads_on;
        unseen
    }

    fn leave(&mut self) {
        let Some(frame) = self.frames.pop() else { return };
        let height = self.marks.get(frame.node);
        debug_assert!(self.stack[height as usize - 1] == frame.node, "a node on the stack is marked with its height");
        let Some(component) = self.components.pop_if(|component| component.height == height) else { return };
        let mark = if component.has_loop && self.has_fair_accepted_loop(height) {
            self.accepting_components += 1;
            LEADS_ON - self.accepting_components
        } else if component.leads_on {
            LEADS_ON
        } else {
            REJECTED
        };
        for &node in &self.stack[height as usize - 1..] {
            self.marks.set(node, mark);
        }
        self.stack.truncate(height as usize - 1);
    }

    /// Looks at the component that fills the stack from `height` up.
    fn has_fair_accepted_loop(&self, height: u32) -> bool {
        let (graph, members) = (self.graph, &self.stack[height as usize - 1..]);
        let inside = height..=self.stack.len() as u32;
        let mut acceptance = Acceptance::at(graph, members[0].state);
        members.iter().any(|&node| {
            acceptance.visit(graph, node.state);
            for &made in &self.automaton.moves[self.moves(node)] {
                let promises = self.automaton.promises(made);
                let mut promises_advance = acceptance.advanced_by_promises(promises);
                if !promises_advance && !acceptance.depends_on_labels() {
                    continue;
                }
                for edge in graph.edges(node.state) {
                    let target = || Node { state: graph.targets[edge], obligations: made.target };
                    let advances = promises_advance || acceptance.advanced_by_label(graph.label(edge));
                    if advances && inside.contains(&self.marks.get(target())) {
                        acceptance.take(graph.label(edge), promises);
                        promises_advance = false;
                    }
                }
            }
            acceptance.is_met()
        })
    }

    /// The moves of the automaton at a node that was entered.
    #[inline(always)]
    pub fn moves(&self, node: Node) -> Range<usize> {
        self.automaton.known_moves(node.obligations, node.state)
    }
}
