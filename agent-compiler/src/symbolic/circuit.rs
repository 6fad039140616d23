//! Propositional formulas as an and-inverter graph with structural hashing: equal gates are one.
//!
//! A circuit can be far deeper than the text that it comes from, so no walk over it recurses.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::leaf::{Kinds, Leaf};
use crate::gather::Gather;
use crate::logic::fuel::{Budgeted, Fuel};

/// The output of a gate, or its negation. A gate's inputs are less than it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Bit(u32);

impl Bit {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn constant(value: bool) -> Self {
        Self::TRUE.signed(value)
    }

    /// Its gate's place in the circuit.
    pub fn number(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    pub fn positive(self) -> Self {
        Self(self.0 & !1)
    }

    /// Itself, or else its negation.
    pub fn signed(self, positive: bool) -> Self {
        if positive { self } else { !self }
    }
}

impl std::ops::Not for Bit {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone)]
pub enum Gate {
    Leaf(Leaf),
    And(Rc<[Bit]>),
}

struct Node {
    gate: Gate,
    below: Kinds,
    /// The last walk that came to its output, and to the negation. Far cheaper than a set for each walk.
    seen_in: [u32; 2],
}

/// The steps that a new gate costs besides its inputs.
const GATE_STEPS: usize = 10;

/// How many inputs a gate may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FanIn {
    /// For the solver, to which a wide gate is one clause.
    Any,
    /// For code, in which a gate is an instruction.
    Two,
}

pub struct Circuit {
    nodes: Vec<Node>,
    leaves: FxHashMap<Leaf, Bit>,
    ands: FxHashMap<Rc<[Bit]>, Bit>,
    walks: u32,
    fan_in: FanIn,
    pub fuel: Rc<Fuel>,
}

impl Circuit {
    pub fn new(fan_in: FanIn, fuel: Fuel) -> Self {
        let truth = Node { gate: Gate::And(Rc::new([])), below: Kinds::default(), seen_in: [0; 2] };
        let (leaves, ands) = Default::default();
        Self { nodes: vec![truth], leaves, ands, walks: 0, fan_in, fuel: Rc::new(fuel) }
    }

    pub fn spend(&self, steps: usize) -> Budgeted<()> {
        self.fuel.burn(steps as u64)
    }

    pub fn charge(&self, steps: usize) {
        self.fuel.charge(steps as u64);
    }

    fn node(&self, bit: Bit) -> &Node {
        &self.nodes[bit.number()]
    }

    pub fn gate(&self, bit: Bit) -> &Gate {
        &self.node(bit).gate
    }

    pub fn as_leaf(&self, bit: Bit) -> Option<Leaf> {
        if let Gate::Leaf(leaf) = self.gate(bit) { Some(*leaf) } else { None }
    }

    pub fn mentions(&self, bit: Bit, kinds: Kinds) -> bool {
        self.node(bit).below.meets(kinds)
    }

    fn push(&mut self, gate: Gate, below: Kinds) -> Bit {
        self.charge(GATE_STEPS);
        self.nodes.push(Node { gate, below, seen_in: [0; 2] });
        Bit((self.nodes.len() as u32 - 1) << 1)
    }

    pub fn leaf(&mut self, leaf: Leaf) -> Bit {
        let next = Bit((self.nodes.len() as u32) << 1);
        let bit = *self.leaves.entry(leaf).or_insert(next);
        if bit == next { self.push(Gate::Leaf(leaf), leaf.kind()) } else { bit }
    }

    pub fn all(&mut self, mut inputs: Vec<Bit>) -> Bit {
        if self.fan_in == FanIn::Two {
            return inputs.into_iter().fold(Bit::TRUE, |all, input| self.and(all, input));
        }
        self.charge(1 + inputs.len());
        inputs.retain(|&input| input != Bit::TRUE);
        inputs.sort_unstable();
        inputs.dedup();
        match inputs[..] {
            [] => return Bit::TRUE,
            [only] | [only @ Bit::FALSE, ..] => return only,
            _ if inputs.windows(2).any(|pair| pair[0] == !pair[1]) => return Bit::FALSE,
            _ => {}
        }
        self.intern(&inputs)
    }

    fn intern(&mut self, inputs: &[Bit]) -> Bit {
        debug_assert!(inputs.is_sorted_by(|a, b| a.positive() < b.positive()), "a gate has one form");
        if let Some(&bit) = self.ands.get(inputs) {
            return bit;
        }
        let below = inputs.iter().fold(Kinds::default(), |kinds, &input| kinds.with(self.node(input).below));
        let inputs: Rc<[Bit]> = inputs.into();
        let bit = self.push(Gate::And(Rc::clone(&inputs)), below);
        self.ands.insert(inputs, bit);
        bit
    }

    pub fn any(&mut self, mut inputs: Vec<Bit>) -> Bit {
        inputs.iter_mut().for_each(|input| *input = !*input);
        !self.all(inputs)
    }

    pub fn and(&mut self, left: Bit, right: Bit) -> Bit {
        match (left, right) {
            (Bit::TRUE, only) | (only, Bit::TRUE) | (only @ Bit::FALSE, _) | (_, only @ Bit::FALSE) => {
                self.charge(2);
                only
            }
            _ if self.fan_in == FanIn::Two => self.rewrite(left.min(right), left.max(right)),
            _ => self.all(vec![left, right]),
        }
    }

    /// Brummayer and Biere's two-level rules, which never add a gate: `a && !(a && b)` is `a && !b`.
    fn rewrite(&mut self, early: Bit, late: Bit) -> Bit {
        self.charge(2);
        let inputs = if let Gate::And(inputs) = self.gate(late) { [inputs[0], inputs[1]] } else { [Bit::TRUE; 2] };
        match (inputs, late.is_positive()) {
            _ if early.positive() == late.positive() => {
                if early == late {
                    late
                } else {
                    Bit::FALSE
                }
            }
            (_, true) if inputs.contains(&!early) => Bit::FALSE,
            (_, false) if inputs.contains(&!early) => early,
            (_, true) if inputs.contains(&early) => late,
            ([a, b], false) if inputs.contains(&early) => self.and(early, !if a == early { b } else { a }),
            _ => self.intern(&[early, late]),
        }
    }

    pub fn or(&mut self, left: Bit, right: Bit) -> Bit {
        !self.and(!left, !right)
    }

    pub fn choose(&mut self, condition: Bit, then: Bit, otherwise: Bit) -> Bit {
        if then == otherwise {
            return then;
        }
        let (then, otherwise) = (self.and(condition, then), self.and(!condition, otherwise));
        self.or(then, otherwise)
    }

    pub fn iff(&mut self, left: Bit, right: Bit) -> Bit {
        if left == right { Bit::TRUE } else { self.choose(left, right, !right) }
    }

    /// Sinz's sequential counter.
    pub fn at_most(&mut self, most: usize, bits: &[Bit]) -> Budgeted<Bit> {
        if bits.len() <= most {
            return Ok(Bit::TRUE);
        }
        let mut at_least = vec![Bit::FALSE; most + 1];
        at_least[0] = Bit::TRUE;
        let mut never_more = Vec::new();
        for &bit in bits {
            self.spend(1)?;
            never_more.push(!self.and(at_least[most], bit));
            for count in (1..=most).rev() {
                let reached = self.and(at_least[count - 1], bit);
                at_least[count] = self.or(at_least[count], reached);
            }
        }
        Ok(self.all(never_more))
    }

    /// Whether the current walk comes to the bit for the first time.
    fn discover(&mut self, bit: Bit) -> bool {
        let last = &mut self.nodes[bit.number()].seen_in[(bit.0 & 1) as usize];
        std::mem::replace(last, self.walks) != self.walks
    }

    /// The parts of a conjunction, however it is nested.
    pub fn conjuncts(&mut self, root: Bit) -> Budgeted<Vec<Bit>> {
        let (mut parts, mut unread) = (Vec::new(), vec![root]);
        self.walks += 1;
        while let Some(bit) = unread.pop() {
            self.spend(1)?;
            if self.discover(bit) {
                match self.gate(bit) {
                    Gate::And(inputs) if bit.is_positive() => unread.extend(inputs.iter().rev()),
                    _ => parts.push(bit),
                }
            }
        }
        Ok(parts)
    }

    /// The gates at and below `root` that mention one of `kinds` and are not `known`, each after its inputs.
    pub fn cone(&mut self, root: Bit, kinds: Kinds, known: impl Fn(Bit) -> bool) -> Budgeted<Vec<Bit>> {
        let (mut cone, mut unread) = (Vec::new(), vec![root]);
        self.walks += 1;
        while let Some(bit) = unread.pop().map(Bit::positive) {
            self.spend(1)?;
            if self.mentions(bit, kinds) && self.discover(bit) && !known(bit) {
                self.charge(1);
                cone.push(bit);
                if let Gate::And(inputs) = self.gate(bit) {
                    unread.extend_from_slice(inputs);
                }
            }
        }
        cone.sort_unstable();
        Ok(cone)
    }

    pub fn leaves(&mut self, root: Bit, kinds: Kinds) -> Budgeted<Vec<Leaf>> {
        Ok(self.cone(root, kinds, |_| false)?.into_iter().filter_map(|bit| self.as_leaf(bit)).gather())
    }

    /// How often each gate is read on the way to `outputs`.
    pub fn uses(&self, outputs: impl IntoIterator<Item = Bit>) -> BTreeMap<Bit, usize> {
        let (mut uses, mut unread) = (BTreeMap::new(), Vec::from_iter(outputs));
        while let Some(bit) = unread.pop() {
            let count = uses.entry(bit.positive()).or_insert(0);
            *count += 1;
            if let (1, Gate::And(inputs)) = (*count, self.gate(bit)) {
                unread.extend_from_slice(inputs);
            }
        }
        uses
    }

    /// The number of `and` gates on the way to `outputs`.
    pub fn size(&self, outputs: impl IntoIterator<Item = Bit>) -> usize {
        self.uses(outputs).into_keys().filter(|&bit| bit != Bit::TRUE && self.as_leaf(bit).is_none()).count()
    }
}
