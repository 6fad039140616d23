//! Binary decision diagrams: built with `ruddy`, and written out in the form that the runtime walks.

use super::fuel::{Budgeted, Fuel, NODES, OverBudget};
use super::prop::Prop;
use crate::gather::Gather;
use crate::sorting::Sorting;
use dribble_agent_runtime::private::{AtomLiteral, Decision, Diagram, Marks, Node};
use ruddy::boolean_operators::BooleanOperator;
use ruddy::split::Bdd;
use ruddy::{NodeId, NodeIdAny, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeSet, hash_map::Entry};

#[derive(Clone, Copy)]
pub enum Connective {
    And,
    Or,
    Iff,
}

impl Connective {
    /// The result, if it is a constant whatever lies below the operands that are not.
    fn decide(self, left: Option<bool>, right: Option<bool>) -> Option<bool> {
        match (self, left, right) {
            (Self::And, Some(false), _) | (Self::And, _, Some(false)) => Some(false),
            (Self::Or, Some(true), _) | (Self::Or, _, Some(true)) => Some(true),
            (Self::Iff, ..) => Some(left? == right?),
            _ => right.and(left),
        }
    }
}

/// Burns a step for each pair of nodes that the library asks about.
#[derive(Clone, Copy)]
struct Metered<'a> {
    connective: Connective,
    fuel: &'a Fuel,
}

impl Metered<'_> {
    fn terminal<Out: NodeIdAny>(self, left: impl NodeIdAny, right: impl NodeIdAny) -> Out {
        self.fuel.charge(1);
        let (left, right) = (left.is_terminal().then(|| left.is_one()), right.is_terminal().then(|| right.is_one()));
        self.connective.decide(left, right).map_or(Out::undefined(), |it| if it { Out::one() } else { Out::zero() })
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
/// Bryant's `apply` is asked about a pair that it expands, and about the two below it.
const STEPS_PER_PAIR: u64 = 3;

/// The library cannot stop an operation, so one that might not fit the budget gets a dry run, which can.
///
/// An operation expands at most each pair of its operands' nodes. The dry run counts the pairs that it does reach.
fn foresee(connective: Connective, left: &Bdd, right: &Bdd, fuel: &Fuel) -> Budgeted<()> {
    if (left.node_count() as u64 * right.node_count() as u64).saturating_mul(STEPS_PER_PAIR) <= fuel.left() {
        return Ok(());
    }
    let terminals = [Bdd::new_false().root(), Bdd::new_true().root()];
    let constant = |node| (node == terminals[0] || node == terminals[1]).then(|| node == terminals[1]);
    let level = |bdd: &Bdd, node| constant(node).map_or_else(|| u64::from(bdd.get_variable(node)), |_| u64::MAX);
    let (mut seen, mut pairs) = (FxHashSet::default(), vec![(left.root(), right.root())]);
    while let Some((a, b)) = pairs.pop() {
        if connective.decide(constant(a), constant(b)).is_none() && seen.insert((a, b)) {
            fuel.foresee(seen.len() as u64 * STEPS_PER_PAIR)?;
            let (a_level, b_level) = (level(left, a), level(right, b));
            let (a_low, a_high) = if a_level <= b_level { left.get_links(a) } else { (a, a) };
            let (b_low, b_high) = if b_level <= a_level { right.get_links(b) } else { (b, b) };
            pairs.extend([(a_low, b_low), (a_high, b_high)]);
        }
    }
    Ok(())
}

pub fn combine(connective: Connective, left: &Bdd, right: &Bdd, fuel: &Fuel) -> Budgeted<Bdd> {
    foresee(connective, left, right, fuel)?;
    let result = left.apply(right, Metered { connective, fuel });
    fuel.burn(SET_UP_STEPS)?;
    if result.node_count() > NODES { Err(OverBudget::Nodes) } else { Ok(result) }
}

/// Neighbours first, which keeps the partial results of a long chain small.
fn combine_all(connective: Connective, mut layer: Vec<Bdd>, fuel: &Fuel) -> Budgeted<Bdd> {
    while layer.len() > 1 {
        let merge =
            |pair: &[Bdd]| pair.get(1).map_or(Ok(pair[0].clone()), |right| combine(connective, &pair[0], right, fuel));
        layer = layer.chunks(2).map(merge).gather::<Budgeted<_>>()?;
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
                let parts: Budgeted<_> = parts.iter().map(|part| self.build(part, fuel)).gather();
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
        found.order_by(|&node| std::cmp::Reverse(level(node)));
        index.extend(found.iter().copied().zip(2..));
        let node_of = |&node: &NodeId| {
            let (low, high) = bdd.get_links(node);
            debug_assert!(index[&low].max(index[&high]) < index[&node], "a node comes after its children");
            encode(self.atoms[level(node)], index[&low], index[&high])
        };
        Ok(Nodes(found.iter().map(node_of).gather()))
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
    let atoms: Vec<_> = conjuncts.iter().map(|conjunct| conjunct.atoms()).gather();
    let sequence = compact_sequence(&atoms);
    for &atom in sequence.iter().flat_map(|&conjunct| &atoms[conjunct]) {
        order.level(atom);
    }
    let parts: Budgeted<_> = sequence.iter().map(|&conjunct| order.build(conjuncts[conjunct], fuel)).gather();
    order.export(&combine_all(Connective::And, parts?, fuel)?, fuel)
}

/// Takes next, among the conjuncts that share an atom with those taken, the one that brings the fewest new atoms.
/// Few conjuncts are then half decided at any level, and the diagram's width depends on their number.
fn compact_sequence(atoms: &[Vec<u32>]) -> Vec<usize> {
    let mut users: FxHashMap<u32, Vec<usize>> = FxHashMap::default();
    for (conjunct, atoms) in atoms.iter().enumerate() {
        atoms.iter().for_each(|&atom| users.entry(atom).or_default().push(conjunct));
    }
    let mut missing: Vec<_> = atoms.iter().map(Vec::len).gather();
    let priority = |conjunct: usize, missing: usize| {
        (missing == atoms[conjunct].len(), if missing == atoms[conjunct].len() { 0 } else { missing }, conjunct)
    };
    let mut waiting: BTreeSet<_> =
        missing.iter().enumerate().map(|(conjunct, &missing)| priority(conjunct, missing)).gather();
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
    debug_assert_eq!(sequence.len(), atoms.len(), "each conjunct is taken once");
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
        (0..=self.root()).filter_map(|node| self.decision(node)).map(|it| it.atom).gather()
    }

    /// Its paths to true, unless there are more than `most`.
    pub fn paths(&self, most: usize) -> Option<Vec<Vec<AtomLiteral>>> {
        let (mut paths, mut path) = (Vec::new(), Vec::new());
        let mut stack = vec![(self.root(), 0, None)];
        while let Some((child, depth, literal)) = stack.pop() {
            path.truncate(depth);
            path.extend(literal);
            match self.decision(child) {
                Some(Decision { atom, low, high }) => stack.extend(
                    [(low, false), (high, true)]
                        .map(|(next, value)| (next, path.len(), Some(AtomLiteral::new(atom, value)))),
                ),
                None if child == Self::FALSE => {}
                None if paths.len() == most => return None,
                None => paths.push(path.clone()),
            }
        }
        Some(paths)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// "The first `bits` atoms equal the last `bits`", in two halves. Each has about 2^(bits / 2) nodes, and their
    /// conjunction about 2^bits.
    fn halves(bits: u32) -> [Bdd; 2] {
        let mut order = Order::default();
        (0..2 * bits).for_each(|atom| _ = order.level(atom));
        let equal = |bit| Prop::atom(bit).iff(Prop::atom(bits + bit));
        [0..bits / 2, bits / 2..bits].map(|half| order.build(&Prop::all(half.map(equal)), &Fuel::default()).unwrap())
    }

    #[test]
    fn an_operation_far_past_the_budget_is_never_begun() {
        let [left, right] = halves(30);
        assert_eq!(combine(Connective::And, &left, &right, &Fuel::new(10_000)).err(), Some(OverBudget::Steps));
    }

    #[test]
    fn the_dry_run_refuses_nothing_that_fits() {
        let [left, right] = halves(10);
        for connective in [Connective::And, Connective::Or, Connective::Iff] {
            let ample = Fuel::new(u64::MAX);
            let nodes = combine(connective, &left, &right, &ample).unwrap().node_count();
            let with = |steps| combine(connective, &left, &right, &Fuel::new(steps)).map(|it| it.node_count());
            let spent = u64::MAX - ample.left();
            assert_eq!((with(spent), with(spent - 1)), (Ok(nodes), Err(OverBudget::Steps)));
        }
    }
}
