//! Binary decision diagrams: built with `ruddy`, and written out in the form that the runtime walks.

use super::fuel::{Budgeted, Fuel, NODES, OverBudget};
use super::prop::Prop;
use dribble_agent_runtime::private::{AtomLiteral, Decision, Diagram, Marks, Node};
use ruddy::boolean_operators::BooleanOperator;
use ruddy::split::Bdd;
use ruddy::{NodeId, NodeIdAny, VariableId};
use rustc_hash::FxHashMap;
use std::collections::{BTreeSet, hash_map::Entry};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

#[derive(Clone, Copy)]
pub enum Connective {
    And,
    Or,
    Iff,
}

/// The library has no limit on an operation's work. This operator unwinds out of one when fuel runs out.
#[derive(Clone, Copy)]
struct Metered<'a> {
    connective: Connective,
    fuel: &'a Fuel,
}

impl Metered<'_> {
    fn terminal<Out: NodeIdAny>(self, left: impl NodeIdAny, right: impl NodeIdAny) -> Out {
        if let Err(cause) = self.fuel.burn(1) {
            // Unlike a panic, this prints nothing. A made-up result would upset the tasks that the library has begun.
            resume_unwind(Box::new(cause));
        }
        let decided = match self.connective {
            Connective::And if left.is_zero() || right.is_zero() => false,
            Connective::Or if left.is_one() || right.is_one() => true,
            _ if !left.is_terminal() || !right.is_terminal() => return Out::undefined(),
            Connective::And | Connective::Or => left.is_one(),
            Connective::Iff => left.is_one() == right.is_one(),
        };
        if decided { Out::one() } else { Out::zero() }
    }
}

impl BooleanOperator for Metered<'_> {
    fn for_split<Left: NodeIdAny, Right: NodeIdAny, Out: NodeIdAny>(self) -> impl Fn(Left, Right) -> Out {
        move |left, right| self.terminal(left, right)
    }

    fn for_shared<Id: NodeIdAny>(self) -> impl Fn(Id, Id) -> Id {
        self.for_split()
    }
}

/// What one operation costs before it visits a node.
const SET_UP_STEPS: u64 = 10;
const STEPS_PER_EXPORTED_NODE: u64 = 4;

pub fn combine(connective: Connective, left: &Bdd, right: &Bdd, fuel: &Fuel) -> Budgeted<Bdd> {
    let applied = catch_unwind(AssertUnwindSafe(|| left.apply(right, Metered { connective, fuel })));
    let result =
        applied.map_err(|cause| *cause.downcast::<OverBudget>().unwrap_or_else(|panic| resume_unwind(panic)))?;
    fuel.burn(SET_UP_STEPS)?;
    if result.node_count() > NODES { Err(OverBudget::Nodes) } else { Ok(result) }
}

/// Neighbours first, which keeps the partial results of a long chain small.
fn combine_all(connective: Connective, mut layer: Vec<Bdd>, fuel: &Fuel) -> Budgeted<Bdd> {
    while layer.len() > 1 {
        let merge =
            |pair: &[Bdd]| pair.get(1).map_or(Ok(pair[0].clone()), |right| combine(connective, &pair[0], right, fuel));
        layer = layer.chunks(2).map(merge).collect::<Budgeted<_>>()?;
    }
    Ok(layer.pop().unwrap_or_else(Bdd::new_true))
}

/// An order of atoms. An atom that it has not seen goes to the end.
#[derive(Clone, Debug, Default)]
pub struct Order {
    atoms: Vec<u32>,
    levels: FxHashMap<u32, u32>,
}

impl Order {
    fn level(&mut self, atom: u32) -> u32 {
        *self.levels.entry(atom).or_insert_with(|| {
            self.atoms.push(atom);
            self.atoms.len() as u32 - 1
        })
    }

    pub fn build(&mut self, prop: &Prop, fuel: &Fuel) -> Budgeted<Bdd> {
        match prop {
            Prop::Const(value) => Ok(if *value { Bdd::new_true() } else { Bdd::new_false() }),
            Prop::Literal(literal) => {
                Ok(Bdd::new_literal(VariableId::new(self.level(literal.atom())), literal.is_positive()))
            }
            Prop::And(parts) | Prop::Or(parts) => {
                let parts: Budgeted<_> = parts.iter().map(|part| self.build(part, fuel)).collect();
                combine_all(if matches!(prop, Prop::And(_)) { Connective::And } else { Connective::Or }, parts?, fuel)
            }
            Prop::Iff(left, right) => {
                combine(Connective::Iff, &self.build(left, fuel)?, &self.build(right, fuel)?, fuel)
            }
        }
    }

    /// Equal functions give equal nodes.
    pub fn export(&self, bdd: &Bdd, fuel: &Fuel) -> Budgeted<Nodes> {
        if bdd.is_false() {
            return Ok(Nodes(vec![encode(0, 0, 0)]));
        }
        let level = |node| u64::from(bdd.get_variable(node)) as usize;
        let mut index = FxHashMap::with_capacity_and_hasher(bdd.node_count(), Default::default());
        index.extend([(Bdd::new_false().root(), 0), (Bdd::new_true().root(), 1)]);
        let (mut found, mut stack) = (Vec::new(), vec![bdd.root()]);
        while let Some(node) = stack.pop() {
            if let Entry::Vacant(unseen) = index.entry(node) {
                unseen.insert(0);
                found.push(node);
                stack.extend(<[NodeId; 2]>::from(bdd.get_links(node)));
            }
        }
        fuel.burn(found.len() as u64 * STEPS_PER_EXPORTED_NODE)?;
        found.sort_by_cached_key(|&node| std::cmp::Reverse(level(node)));
        index.extend(found.iter().copied().zip(2..));
        let node_of = |&node: &NodeId| {
            let (low, high) = bdd.get_links(node);
            encode(self.atoms[level(node)], index[&low], index[&high])
        };
        Ok(Nodes(found.iter().map(node_of).collect()))
    }
}

fn encode(atom: u32, low: u32, high: u32) -> Node {
    let mut node = [0; 12];
    node.copy_from_slice([atom, low, high].map(u32::to_le_bytes).as_flattened());
    node
}

/// The diagram of a conjunction, in an order of atoms chosen for it.
pub fn conjoin(conjuncts: &[&Prop], fuel: &Fuel) -> Budgeted<Nodes> {
    let mut order = Order::default();
    if let [only] = conjuncts {
        let bdd = order.build(only, fuel)?;
        return order.export(&bdd, fuel);
    }
    fuel.foresee((conjuncts.len() as u64).saturating_sub(1) * SET_UP_STEPS)?;
    let atoms: Vec<_> = conjuncts.iter().map(|conjunct| conjunct.atoms()).collect();
    let sequence = compact_sequence(&atoms);
    for &atom in sequence.iter().flat_map(|&conjunct| &atoms[conjunct]) {
        order.level(atom);
    }
    let parts: Budgeted<_> = sequence.iter().map(|&conjunct| order.build(conjuncts[conjunct], fuel)).collect();
    order.export(&combine_all(Connective::And, parts?, fuel)?, fuel)
}

/// Takes next, among the conjuncts that share an atom with those taken, the one that brings the fewest new atoms.
/// Few conjuncts are then half decided at any level, and the diagram's width depends on their number.
fn compact_sequence(atoms: &[Vec<u32>]) -> Vec<usize> {
    let mut users: FxHashMap<u32, Vec<usize>> = FxHashMap::default();
    for (conjunct, atoms) in atoms.iter().enumerate() {
        atoms.iter().for_each(|&atom| users.entry(atom).or_default().push(conjunct));
    }
    let mut missing: Vec<_> = atoms.iter().map(Vec::len).collect();
    let priority = |conjunct: usize, missing: usize| {
        (missing == atoms[conjunct].len(), if missing == atoms[conjunct].len() { 0 } else { missing }, conjunct)
    };
    let mut waiting: BTreeSet<_> =
        missing.iter().enumerate().map(|(conjunct, &missing)| priority(conjunct, missing)).collect();
    let mut sequence = Vec::new();
    while let Some((.., next)) = waiting.pop_first() {
        sequence.push(next);
        for user in atoms[next].iter().filter_map(|atom| users.remove(atom)).flatten() {
            if waiting.remove(&priority(user, missing[user])) {
                missing[user] -= 1;
                waiting.insert(priority(user, missing[user]));
            }
        }
    }
    sequence
}

/// A diagram as the runtime reads it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Nodes(pub Vec<Node>);

#[derive(Clone)]
struct Scratch(Vec<bool>);

impl Marks for Scratch {
    fn is_marked(&self, node: usize) -> bool {
        self.0[node]
    }

    fn mark(&mut self, node: usize, value: bool) {
        self.0[node] = value;
    }
}

impl Nodes {
    pub const FALSE: usize = 0;

    pub fn root(&self) -> usize {
        Diagram(&self.0).root()
    }

    /// `None` for a terminal.
    pub fn decision(&self, node: usize) -> Option<Decision> {
        Diagram(&self.0).decision(node)
    }

    fn scratch(&self) -> Scratch {
        Scratch(vec![false; self.0.len() + 2])
    }

    pub fn is_satisfiable(&self, value: impl Fn(u32) -> Option<bool>) -> bool {
        Diagram(&self.0).is_satisfiable(self.scratch(), value)
    }

    /// The literals, ascending, that follow for the atoms that `value` leaves open; `None` if it is unsatisfiable.
    pub fn consequences(&self, value: impl Fn(u32) -> Option<bool>) -> Option<Vec<AtomLiteral>> {
        let mut literals = Vec::new();
        let note = |atom, value: Option<bool>| literals.extend(value.map(|value| AtomLiteral::new(atom, value)));
        Diagram(&self.0).consequences(self.scratch(), value, note).then(|| {
            literals.sort_unstable();
            literals
        })
    }

    /// The atoms that it depends on.
    pub fn atoms(&self) -> BTreeSet<u32> {
        self.0.iter().map(|node| field(node, 0)).collect()
    }

    /// Its paths to true, unless there are more than `most`.
    pub fn paths(&self, most: usize) -> Option<Vec<Vec<AtomLiteral>>> {
        let (mut paths, mut path) = (Vec::new(), Vec::new());
        let mut stack = vec![(self.0.len() as u32 + 1, 0, None)];
        while let Some((child, depth, literal)) = stack.pop() {
            path.truncate(depth);
            path.extend(literal);
            match child.checked_sub(2).map(|index| &self.0[index as usize]) {
                Some(node) => stack.extend([(1, false), (2, true)].map(|(link, value)| {
                    (field(node, link), path.len(), Some(AtomLiteral::new(field(node, 0), value)))
                })),
                None if child == 0 => {}
                None if paths.len() == most => return None,
                None => paths.push(path.clone()),
            }
        }
        Some(paths)
    }
}

fn field(node: &Node, index: usize) -> u32 {
    u32::from_le_bytes(node.as_chunks().0[index])
}
