//! Where each state formula holds, from the inside out, which reduces CTL* to LTL.
//!
//! A path formula is searched only when its state formulas have labels for the whole graph. For "always, some path
//! reaches `p`", one search labels the states that can reach `p`, and the outer one reads that label as an atom.

use super::automaton::Automaton;
use super::formula::{Formula, FormulaId, Formulas, Scope};
use super::interner::Interner;
use super::product::Product;
use crate::progress::Progress;
use crate::search::{Graph, Halt, Request, Settings, explore};
use crate::space::{Instance, Path, Space, saved};
use crate::{Limit, memory};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

/// What stays the same throughout a check.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub space: &'a dyn Space,
    pub formulas: &'a Formulas,
    pub settings: &'a Settings<'a>,
}

/// What a graph must hold for some formulas to be decided on it.
pub(super) struct Needs {
    pub atoms: Interner<Instance>,
    pub edges: bool,
}

impl Needs {
    pub fn of(formulas: &Formulas, roots: &[FormulaId]) -> Self {
        let mut needs = Self { atoms: Interner::default(), edges: false };
        for id in formulas.within(roots, |_| true) {
            needs.edges |= formulas.scope(id) == Scope::Path;
            if let Formula::Atom { atom, .. } = formulas.get(id) {
                needs.atoms.intern(atom.clone());
            }
        }
        needs
    }
}

pub(super) struct Labelling<'a> {
    context: Context<'a>,
    graph: &'a Graph,
    atoms: Interner<Instance>,
    known: HashMap<FormulaId, Rc<[bool]>>,
}

impl<'a> Labelling<'a> {
    pub fn new(context: Context<'a>, graph: &'a Graph, needs: Needs) -> Self {
        Self { context, graph, atoms: needs.atoms, known: HashMap::new() }
    }

    /// A fair path from the first state that satisfies `formula`, if there is one.
    pub fn witness(&mut self, formula: FormulaId, progress: &mut Progress) -> Result<Option<Path>, Limit> {
        if self.context.formulas.scope(formula) != Scope::Path {
            return Ok(self.label(formula, 1, progress)?[0].then(Path::default));
        }
        let mut product = self.product(formula, progress)?;
        product.accepts(0, progress)?.then(|| product.witness(0)).transpose()
    }

    /// Whether a state formula holds, for the first `count` states at least.
    fn label(&mut self, id: FormulaId, count: usize, progress: &mut Progress) -> Result<Rc<[bool]>, Limit> {
        if let Some(known) = self.known.get(&id).filter(|known| known.len() >= count) {
            return Ok(known.clone());
        }
        // The labels, and their shared copy.
        memory::expect(2 * count)?;
        let formula = self.context.formulas.get(id);
        let (holds, positive) = match formula {
            Formula::Atom { atom, positive } => {
                (self.graph.atom(self.atoms.intern(atom.clone()) as usize).take(count).collect(), *positive)
            }
            Formula::Can { moves, then, positive } => (self.can(moves, *then, count, progress)?, *positive),
            Formula::SomePath { path, positive } => (self.some_path(*path, count, progress)?, *positive),
            Formula::And(parts) => (self.any_is(false, parts, count, progress)?, false),
            Formula::Or(parts) => (self.any_is(true, parts, count, progress)?, true),
            Formula::Next(_) | Formula::Until(..) | Formula::Release(..) => unreachable!("a path formula"),
        };
        let holds: Rc<[bool]> = if positive { holds.into() } else { holds.iter().map(|holds| !holds).collect() };
        if !matches!(formula, Formula::Atom { .. }) {
            self.known.insert(id, holds.clone());
        }
        Ok(holds)
    }

    fn any_is(
        &mut self,
        value: bool,
        parts: &[FormulaId],
        count: usize,
        progress: &mut Progress,
    ) -> Result<Vec<bool>, Limit> {
        let mut any = vec![false; count];
        for &part in parts {
            let holds = self.label(part, count, progress)?;
            any.iter_mut().zip(holds.iter()).for_each(|(any, &holds)| *any |= holds == value);
        }
        Ok(any)
    }

    fn some_path(&mut self, path: FormulaId, count: usize, progress: &mut Progress) -> Result<Vec<bool>, Limit> {
        let mut holds = vec![false; count];
        for disjunct in self.context.formulas.disjuncts(path) {
            let mut product = self.product(disjunct, progress)?;
            for (state, holds) in (0..).zip(&mut holds) {
                *holds = *holds || product.accepts(state, progress)?;
            }
        }
        Ok(holds)
    }

    fn product(&mut self, path: FormulaId, progress: &mut Progress) -> Result<Product<'a>, Limit> {
        let (formulas, states) = (self.context.formulas, self.graph.states.len());
        let is_path = |id| formulas.scope(id) == Scope::Path;
        let mut leaves = BTreeMap::new();
        for leaf in formulas.within(&[path], is_path).into_iter().filter(|&id| !is_path(id)) {
            leaves.insert(leaf, self.label(leaf, states, progress)?);
        }
        memory::expect(states * size_of::<u32>())?;
        Ok(Product::new(self.graph, Automaton::new(formulas, path, leaves, states)?))
    }

    /// Moves of dynamic logic can lead where no run of the agent goes, so what follows gets a graph of its own.
    fn can(
        &self,
        moves: &Instance,
        then: FormulaId,
        count: usize,
        progress: &mut Progress,
    ) -> Result<Vec<bool>, Limit> {
        let Context { space, formulas, settings } = self.context;
        let (mut cursor, mut roots, mut landings) = (space.cursor(), Interner::default(), Vec::new());
        memory::reserve(&mut landings, count)?;
        for state in 0..count {
            // A root is a vector in a list and a table, and then a state of the next search.
            memory::expect(4 * size_of_val(self.graph.states.get(state)) + 128)?;
            cursor.load(self.graph.states.get(state), state == 0 && self.graph.has_first_moment);
            landings.push(cursor.jump(moves)?.then(|| roots.intern(saved(&*cursor))));
        }
        if roots.values().is_empty() {
            return Ok(vec![false; count]);
        }
        let needs = Needs::of(formulas, &[then]);
        let request = Request {
            roots: Some(roots.values()),
            follow_edges: needs.edges,
            keep_edges: needs.edges,
            atoms: needs.atoms.values(),
            is_violation: &|_| Ok(false),
        };
        let graph = explore(space, &request, settings, progress).result.map_err(|(halt, _)| match halt {
            Halt::Limit(limit) => limit,
            Halt::Violation => unreachable!("nothing is a violation here"),
        })?;
        let holds = Labelling::new(self.context, &graph, needs).label(then, graph.roots, progress)?;
        Ok(landings.into_iter().map(|root| root.is_some_and(|root| holds[root as usize])).collect())
    }
}
