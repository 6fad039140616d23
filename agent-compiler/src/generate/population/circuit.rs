//! A circuit as a loop over the words of its planes, which the optimiser turns into vector code.

use crate::generate::tokens::{count, numbered};
use crate::slice::{Outputs, Slicing};
use crate::symbolic::{Bit, Circuit, Gate, Leaf};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeMap;

/// rustc recurses into an expression, and into the scope of each `let`, so neither may get deep.
const DEEPEST_EXPRESSION: usize = 12;

/// Which arrays a circuit reads beside the state, and writes.
#[derive(Clone, Copy)]
pub enum Arrays {
    /// It reads `answers`, and writes `outputs`.
    Step,
    /// It writes the state itself, and reads and writes `exchange`.
    InPlace,
}

#[derive(Clone, Copy)]
enum Operation {
    Read(Leaf),
    Ones,
    And([Bit; 2]),
    Xor([Bit; 2]),
}

impl Operation {
    /// `!(a && b) && !(!a && !b)` is `a ^ b`.
    fn of(circuit: &Circuit, wire: Bit) -> Self {
        let pair = |wire: Bit| {
            if let Gate::And(inputs) = circuit.gate(wire) { <[Bit; 2]>::try_from(&inputs[..]).ok() } else { None }
        };
        match (circuit.gate(wire), pair(wire)) {
            (Gate::Leaf(leaf), _) => Self::Read(*leaf),
            (_, None) => Self::Ones,
            (_, Some(inputs)) => match inputs.map(|input| pair(input).filter(|_| !input.is_positive())) {
                [Some(both), Some(neither)] if both == neither.map(|it| !it) => Self::Xor(both),
                _ => Self::And(inputs),
            },
        }
    }
}

struct Expression {
    code: TokenStream,
    depth: usize,
}

/// All inputs are read before any output is written.
pub fn code(Slicing { circuit, planes, .. }: &Slicing, outputs: &Outputs, arrays: Arrays) -> TokenStream {
    let (mut uses, mut unread) = (BTreeMap::new(), Vec::from_iter(outputs.iter().map(|output| output.wire)));
    while let Some(wire) = unread.pop() {
        let count = uses.entry(wire.positive()).or_insert(0);
        *count += 1;
        if let (1, Operation::And(inputs) | Operation::Xor(inputs)) = (*count, Operation::of(circuit, wire)) {
            unread.extend(inputs);
        }
    }
    let (mut lets, mut nodes) = (Vec::new(), BTreeMap::new());
    let read = |nodes: &BTreeMap<Bit, Expression>, wire: Bit| {
        let Expression { code, depth } = &nodes[&wire.positive()];
        Expression { code: if wire.is_positive() { code.clone() } else { quote!(!#code) }, depth: *depth }
    };
    for (wire, uses) in uses {
        let (code, depth) = match Operation::of(circuit, wire) {
            Operation::Read(leaf) => (word_of(leaf, arrays), DEEPEST_EXPRESSION),
            Operation::Ones => (quote!((!0_u64)), 0),
            operation @ (Operation::And(inputs) | Operation::Xor(inputs)) => {
                let [left, right] = inputs.map(|input| read(&nodes, input));
                let (depth, left, right) = (1 + left.depth.max(right.depth), left.code, right.code);
                (
                    if let Operation::And(_) = operation { quote!((#left & #right)) } else { quote!((#left ^ #right)) },
                    depth,
                )
            }
        };
        let expression = if uses == 1 && depth < DEEPEST_EXPRESSION {
            Expression { code, depth }
        } else {
            let name = numbered("wire", wire.number());
            lets.push(quote!(let #name: u64 = #code;));
            Expression { code: quote!(#name), depth: 0 }
        };
        nodes.insert(wire, expression);
    }
    let writes = outputs.iter().map(|output| {
        let (target, plane) = match (arrays, output.plane.checked_sub(planes.len)) {
            (Arrays::Step, _) => (quote!(outputs), output.plane),
            (Arrays::InPlace, None) => (quote!(state), output.plane),
            (Arrays::InPlace, Some(plane)) => (quote!(exchange), plane),
        };
        let (plane, value) = (count(plane), read(&nodes, output.wire).code);
        quote!(#target[#plane].0[word] = #value;)
    });
    quote!(for word in 0..WORDS { #(#lets)* #(#writes)* })
}

fn word_of(leaf: Leaf, arrays: Arrays) -> TokenStream {
    let (planes, plane) = match (leaf, arrays) {
        (Leaf::Plane(plane), _) => (quote!(state), count(plane)),
        (Leaf::Input(plane), Arrays::Step) => (quote!(answers), count(plane)),
        (Leaf::Input(plane), Arrays::InPlace) => (quote!(exchange), count(plane)),
        (Leaf::Clock(bit), _) => {
            let bit = count(bit);
            return quote!(((now >> #bit & 1) as u64).wrapping_neg());
        }
        _ => return quote!(::core::compile_error!("a circuit reads something that is in no plane")),
    };
    quote!(#planes[#plane].0[word])
}
