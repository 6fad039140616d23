//! CTL* by the book, to judge the checker: every subset of a formula's temporal parts, and a fixed point.
//! It shares no algorithm with the checker.

use dribble_agent_check::internal::{Instance, Property};
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub to: usize,
    /// A turn of the agent, not an event.
    pub turn: bool,
    /// The weakly fair move that it makes.
    pub fair: Option<u32>,
    /// A bit for each lane whose action still runs after it. None may for ever.
    pub running: u32,
}

pub struct Structure<'a> {
    pub edges: &'a [Vec<Edge>],
    pub atom: &'a dyn Fn(usize, &Instance) -> bool,
    pub jump: &'a dyn Fn(usize, &Instance) -> Option<usize>,
}

/// A path formula. `Next` and `Until` own a bit of a guess about the next moment.
#[derive(Clone)]
enum Linear {
    State(Vec<bool>),
    Not(Box<Self>),
    And(Vec<Self>),
    Next(usize),
    Until(usize, Box<Self>, Box<Self>),
}

fn not(inner: Linear) -> Linear {
    Linear::Not(Box::new(inner))
}

fn implies(p: Linear, q: Linear) -> Linear {
    not(Linear::And(vec![p, not(q)]))
}

impl Linear {
    fn holds(&self, state: usize, guess: usize) -> bool {
        match self {
            Self::State(holds) => holds[state],
            Self::Not(inner) => !inner.holds(state, guess),
            Self::And(parts) => parts.iter().all(|part| part.holds(state, guess)),
            Self::Next(bit) => guess >> bit & 1 == 1,
            Self::Until(bit, p, q) => q.holds(state, guess) || p.holds(state, guess) && guess >> bit & 1 == 1,
        }
    }
}

#[derive(Default)]
struct Tableau {
    /// What each bit of a guess says will hold next.
    guessed: Vec<Linear>,
    /// For each `until`: it does not hold, or is fulfilled. That must recur.
    recurring: Vec<Linear>,
}

impl Tableau {
    fn until(&mut self, p: Linear, q: Linear) -> Linear {
        let until = Linear::Until(self.guessed.len(), Box::new(p), Box::new(q.clone()));
        self.guessed.push(until.clone());
        self.recurring.push(implies(until.clone(), q));
        until
    }

    fn eventually(&mut self, p: Linear) -> Linear {
        self.until(Linear::And(Vec::new()), p)
    }

    fn always(&mut self, p: Linear) -> Linear {
        not(self.eventually(not(p)))
    }

    fn weak_until(&mut self, p: Linear, q: Linear) -> Linear {
        implies(not(self.until(p.clone(), q)), self.always(p))
    }

    fn unless(&mut self, p: Linear, q: Linear) -> Linear {
        let kept = self.weak_until(p.clone(), q);
        self.always(implies(p, kept))
    }

    fn leads_to(&mut self, p: Linear, q: Linear) -> Linear {
        let reached = self.eventually(q);
        self.always(implies(p, reached))
    }

    /// The nodes of `edges` from which a fair path satisfies `formula`. `origin` gives a node's state.
    fn some_path(&self, formula: &Linear, edges: &[Vec<Edge>], origin: &[usize]) -> Vec<bool> {
        let guesses = 1 << self.guessed.len();
        let holds = |formula: &Linear, node: usize| formula.holds(origin[node / guesses], node % guesses);
        let nodes = edges.len() * guesses;
        let right_guess = |node| self.guessed.iter().rev().fold(0, |bits, it| bits << 1 | usize::from(holds(it, node)));
        let right_guesses: Vec<usize> = (0..nodes).map(right_guess).collect();
        let mut links_into = vec![Vec::new(); nodes];
        for (from, edge) in edges.iter().enumerate().flat_map(|(from, out)| out.iter().map(move |edge| (from, edge))) {
            for to in edge.to * guesses..(edge.to + 1) * guesses {
                links_into[to].push((from * guesses + right_guesses[to], edge));
            }
        }
        type Requirement<'a> = Box<dyn Fn(usize, &Edge) -> bool + 'a>;
        let mut requirements: Vec<Requirement> = vec![Box::new(|_, edge| edge.turn)];
        requirements.extend(self.recurring.iter().map(|it| Box::new(move |from, _: &Edge| holds(it, from)) as _));
        for fair in edges.iter().flatten().filter_map(|edge| edge.fair).collect::<BTreeSet<_>>() {
            let makes = move |edge: &Edge| edge.fair == Some(fair);
            requirements.push(Box::new(move |from, edge| makes(edge) || !edges[from / guesses].iter().any(makes)));
        }
        let ever_running = edges.iter().flatten().fold(0, |lanes, edge| lanes | edge.running);
        for lane in (0..32).map(|lane| 1 << lane).filter(|lane| ever_running & lane != 0) {
            requirements.push(Box::new(move |_, edge| edge.running & lane == 0));
        }
        let (mut alive, mut before) = (vec![true; nodes], Vec::new());
        while alive != before {
            before = alive.clone();
            for required in &requirements {
                let links = (0..nodes).filter(|&to| alive[to]).flat_map(|to| &links_into[to]);
                let mut waiting: Vec<_> = links.filter(|link| required(link.0, link.1)).map(|link| link.0).collect();
                let mut reaches = vec![false; nodes];
                while let Some(node) = waiting.pop() {
                    if alive[node] && !std::mem::replace(&mut reaches[node], true) {
                        waiting.extend(links_into[node].iter().map(|link| link.0));
                    }
                }
                alive = reaches;
            }
        }
        let accepted = |node| alive[node] && holds(formula, node);
        (0..edges.len()).map(|at| (at * guesses..(at + 1) * guesses).any(accepted)).collect()
    }
}

impl Structure<'_> {
    /// For each state, whether the property holds on every fair path from it.
    pub fn all_paths(&self, property: &Property) -> Vec<bool> {
        self.some_path(&Property::Not(Box::new(property.clone()))).iter().map(|some| !some).collect()
    }

    /// Panics unless the path from state 0 is fair and breaks the property. Without a loop, however it goes on.
    pub fn assert_refuted(&self, property: &Property, path: &[Edge], loop_start: Option<usize>) {
        let states: Vec<_> = std::iter::once(0).chain(path.iter().map(|edge| edge.to)).collect();
        assert!(path.iter().zip(&states).all(|(edge, &from)| self.edges[from].contains(edge)), "not a path");
        let (count, last) = (self.edges.len(), states[path.len()]);
        let mut end = last;
        if let Some(start) = loop_start {
            let cycle = &path[start..];
            assert!(self.edges[states[start]] == self.edges[last], "the loop is not closed");
            assert!(cycle.iter().any(|edge| edge.turn), "the agent gets no turn");
            assert_eq!(cycle.iter().fold(u32::MAX, |lanes, edge| lanes & edge.running), 0, "an action runs for ever");
            for fair in self.edges[last].iter().filter(|edge| edge.fair.is_some()).map(|edge| edge.fair) {
                let served = |edge: &Edge| edge.fair == fair || self.edges[edge.to].iter().all(|out| out.fair != fair);
                assert!(cycle.iter().any(served), "the loop is unfair to {fair:?}");
            }
            end = count + start + 1;
        }
        // A chain of copies of the path's states, which ends in its own loop or in the structure.
        let mut edges = self.edges.to_vec();
        let chain = path.len() + usize::from(loop_start.is_some());
        let link =
            |at| vec![Edge { to: if at == chain { end } else { count + at }, turn: true, fair: None, running: 0 }];
        edges.extend((1..=chain).map(link));
        let origin: Vec<_> = (0..count).chain(states).collect();
        let mut tableau = Tableau::default();
        let formula = self.linear(property, &mut tableau);
        let start = if chain == 0 { 0 } else { count };
        assert!(!tableau.some_path(&formula, &edges, &origin)[start], "the path satisfies the property");
    }

    fn some_path(&self, property: &Property) -> Vec<bool> {
        let mut tableau = Tableau::default();
        let formula = self.linear(property, &mut tableau);
        tableau.some_path(&formula, self.edges, &Vec::from_iter(0..self.edges.len()))
    }

    fn linear(&self, property: &Property, tableau: &mut Tableau) -> Linear {
        use Property::*;
        let states = 0..self.edges.len();
        match property {
            Atom(atom) => Linear::State(states.map(|state| (self.atom)(state, atom)).collect()),
            Can(moves, then) => {
                let holds = self.all_paths(then);
                Linear::State(states.map(|state| (self.jump)(state, moves).is_some_and(|to| holds[to])).collect())
            }
            AllPaths(p) => Linear::State(self.all_paths(p)),
            SomePath(p) => Linear::State(self.some_path(p)),
            And(parts) => Linear::And(parts.iter().map(|p| self.linear(p, tableau)).collect()),
            Or(parts) => not(Linear::And(parts.iter().map(|p| not(self.linear(p, tableau))).collect())),
            Not(p) => not(self.linear(p, tableau)),
            Next(p) | Always(p) | Eventually(p) => {
                let p = self.linear(p, tableau);
                match property {
                    Always(_) => tableau.always(p),
                    Eventually(_) => tableau.eventually(p),
                    _ => {
                        tableau.guessed.push(p);
                        Linear::Next(tableau.guessed.len() - 1)
                    }
                }
            }
            Iff(p, q) | Until(p, q) | WeakUntil(p, q) | Unless(p, q) | LeadsTo(p, q) | Ensures(p, q) => {
                let (p, q) = (self.linear(p, tableau), self.linear(q, tableau));
                match property {
                    Iff(..) => Linear::And(vec![implies(p.clone(), q.clone()), implies(q, p)]),
                    Until(..) => tableau.until(p, q),
                    WeakUntil(..) => tableau.weak_until(p, q),
                    Unless(..) => tableau.unless(p, q),
                    LeadsTo(..) => tableau.leads_to(p, q),
                    _ => Linear::And(vec![tableau.unless(p.clone(), q.clone()), tableau.leads_to(p, q)]),
                }
            }
        }
    }
}
