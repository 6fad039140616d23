//! A circuit as a loop over the words of its planes, which the optimiser turns into vector code.

use crate::generate::tokens::{count, numbered};
use crate::slice::{Outputs, Slicing};
use crate::symbolic::{Bit, Gate, Leaf};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeMap;

/// rustc recurses into an expression, and into the scope of each `let`, so neither may get deep.
const DEEPEST_EXPRESSION: usize = 12;

struct Expression {
    code: TokenStream,
    depth: usize,
}

/// All inputs are read before any output is written, so `target` may be the state itself.
pub fn code(slicing: &Slicing, outputs: &Outputs, target: &TokenStream) -> TokenStream {
    let (mut lets, mut nodes) = (Vec::new(), BTreeMap::new());
    let read = |nodes: &BTreeMap<Bit, Expression>, wire: Bit| {
        let Expression { code, depth } = &nodes[&wire.positive()];
        Expression { code: if wire.is_positive() { code.clone() } else { quote!(!#code) }, depth: *depth }
    };
    for (wire, uses) in slicing.circuit.uses(outputs.iter().map(|output| output.wire)) {
        let (code, depth) = match slicing.circuit.gate(wire) {
            Gate::Leaf(leaf) => (word_of(slicing, *leaf), DEEPEST_EXPRESSION),
            Gate::And(inputs) if inputs.is_empty() => (quote!((!0_u64)), 0),
            Gate::And(inputs) => {
                let (left, right) = (read(&nodes, inputs[0]), read(&nodes, inputs[1]));
                let (depth, left, right) = (1 + left.depth.max(right.depth), left.code, right.code);
                (quote!((#left & #right)), depth)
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
        let (plane, value) = (count(output.plane), read(&nodes, output.wire).code);
        quote!(#target[#plane].0[word] = #value;)
    });
    quote!(for word in 0..WORDS { #(#lets)* #(#writes)* })
}

fn word_of(slicing: &Slicing, leaf: Leaf) -> TokenStream {
    let (planes, plane) = match leaf {
        Leaf::Answer(plane) => (quote!(answers), count(plane)),
        _ => (quote!(state), count(slicing.planes.of(leaf).unwrap_or_default())),
    };
    quote!(#planes[#plane].0[word])
}
