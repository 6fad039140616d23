//! A circuit as a loop over the words of its planes, which the optimiser turns into vector code.

use crate::generate::tokens::{count, numbered};
use crate::slice::{Circuit, Gates, Input, Node, Wire};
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
pub fn code(gates: &Gates, circuit: &Circuit, target: &TokenStream) -> TokenStream {
    let (mut lets, mut nodes) = (Vec::new(), BTreeMap::new());
    let read = |nodes: &BTreeMap<usize, Expression>, wire: Wire| {
        let Expression { code, depth } = &nodes[&wire.node()];
        Expression { code: if wire.is_negated() { quote!(!#code) } else { code.clone() }, depth: *depth }
    };
    for (number, uses) in gates.uses(circuit.iter().map(|output| output.wire)) {
        let (code, depth) = match gates.node(number) {
            Node::False => (quote!(0_u64), 0),
            Node::Input(input) => (word_of(input), DEEPEST_EXPRESSION),
            Node::And(left, right) => {
                let (left, right) = (read(&nodes, left), read(&nodes, right));
                let (depth, left, right) = (1 + left.depth.max(right.depth), left.code, right.code);
                (quote!((#left & #right)), depth)
            }
        };
        let expression = if uses == 1 && depth < DEEPEST_EXPRESSION {
            Expression { code, depth }
        } else {
            let name = numbered("wire", number);
            lets.push(quote!(let #name: u64 = #code;));
            Expression { code: quote!(#name), depth: 0 }
        };
        nodes.insert(number, expression);
    }
    let writes = circuit.iter().map(|output| {
        let (plane, value) = (count(output.plane), read(&nodes, output.wire).code);
        quote!(#target[#plane].0[word] = #value;)
    });
    quote!(for word in 0..WORDS { #(#lets)* #(#writes)* })
}

fn word_of(input: Input) -> TokenStream {
    let (planes, plane) = match input {
        Input::State(plane) => (quote!(state), count(plane)),
        Input::Answer(plane) => (quote!(answers), count(plane)),
    };
    quote!(#planes[#plane].0[word])
}
