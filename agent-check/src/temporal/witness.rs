//! From a searched product to a path that a person can read: short, and with a short loop.

use super::acceptance::Acceptance;
use super::automaton::AutomatonEdge;
use super::product::{LEADS_ON, Marks, Node, Product, REJECTED, UNSEEN};
use crate::space::Path;
use crate::{Limit, memory};

/// An edge of the product.
#[derive(Clone, Copy)]
struct Link {
    from: u32,
    edge: usize,
    made: AutomatonEdge,
    to: Node,
}

impl Product<'_> {
    /// A fair path that satisfies the formula, from a `state` that the product accepts. It has no loop if every
    /// way to go on would do.
    pub fn witness(&self, state: u32) -> Result<Path, Limit> {
        let satisfied = |node| self.automaton.is_satisfied_by(&self.moves(node));
        let is_goal = |node| self.marks.get(node) != LEADS_ON || satisfied(node);
        let start = self.start(state);
        let mut stem = match is_goal(start) {
            true => Vec::new(),
            false => self.shortest(start, |mark| mark != REJECTED, |link| is_goal(link.to))?,
        };
        let end = stem.last().map_or(start, |link| link.to);
        let mut cycle = if satisfied(end) { Vec::new() } else { self.cycle(end)? };
        // The automaton may need a few turns of the loop to settle; the reader does not.
        while stem.last().zip(cycle.last()).is_some_and(|(a, b)| self.same_move(a, b)) {
            stem.pop();
            cycle.rotate_right(1);
        }
        let moves = stem.iter().chain(&cycle).map(|link| self.place(link)).collect();
        Ok(Path { moves, loop_start: (!cycle.is_empty()).then_some(stem.len()) })
    }

    fn place(&self, link: &Link) -> usize {
        link.edge - self.graph.edges(link.from).start
    }

    fn same_move(&self, a: &Link, b: &Link) -> bool {
        let state = |link: &Link| self.graph.states.get(link.from as usize);
        state(a) == state(b) && self.place(a) == self.place(b)
    }

    /// Goes to the nearest edge that meets a condition until none is left, and then home.
    fn cycle(&self, home: Node) -> Result<Vec<Link>, Limit> {
        let (graph, component) = (self.graph, self.marks.get(home));
        let (mut acceptance, mut cycle, mut here) = (Acceptance::at(graph, home.state), Vec::new(), home);
        while !acceptance.is_met() || here != home {
            let is_goal = |link: &Link| match acceptance.is_met() {
                true => link.to == home,
                false => {
                    acceptance.advanced_by_label(graph.label(link.edge))
                        || acceptance.advanced_by_state(graph, link.to.state)
                        || !acceptance.depends_on_labels()
                            && acceptance.advanced_by_promises(self.automaton.promises(link.made))
                }
            };
            for link in self.shortest(here, |mark| mark == component, is_goal)? {
                acceptance.take(graph.label(link.edge), self.automaton.promises(link.made));
                acceptance.visit(graph, link.to.state);
                here = link.to;
                cycle.push(link);
            }
        }
        Ok(cycle)
    }

    /// The fewest links from `start`, through nodes whose marks are allowed, of which the last is a goal.
    fn shortest(
        &self,
        start: Node,
        allowed: impl Fn(u32) -> bool,
        is_goal: impl Fn(&Link) -> bool,
    ) -> Result<Vec<Link>, Limit> {
        let mut seen = Marks::new(self.graph);
        // Each link, with the place here of the one before it.
        let mut queue: Vec<(Link, Option<usize>)> = Vec::new();
        let mut current = None;
        loop {
            let node = current.map_or(start, |at: usize| queue[at].0.to);
            for &made in &self.automaton.moves[self.moves(node)] {
                for edge in self.graph.edges(node.state) {
                    let to = Node { state: self.graph.targets[edge], obligations: made.target };
                    let link = Link { from: node.state, edge, made, to };
                    if !allowed(self.marks.get(to)) {
                        continue;
                    }
                    if is_goal(&link) {
                        let back = std::iter::successors(Some((link, current)), |&(_, at)| at.map(|at| queue[at]));
                        let mut links: Vec<_> = back.map(|(link, _)| link).collect();
                        links.reverse();
                        return Ok(links);
                    }
                    if seen.get(to) == UNSEEN {
                        seen.cover(to.obligations as usize + 1)?;
                        memory::reserve(&mut queue, 1)?;
                        seen.set(to, 1);
                        queue.push((link, current));
                    }
                }
            }
            current = Some(current.map_or(0, |at| at + 1));
        }
    }
}
