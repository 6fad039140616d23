//! Listing what is believed, a word of atoms at a time.

use super::Generator;
use super::tokens::{count, variant};
use crate::layout::tables::{Form, Store};
use crate::logic::atoms::Block;
use crate::logic::cond::Relation;
use crate::model::{PredicateId, PredicateKind};
use proc_macro2::TokenStream;
use quote::quote;

/// How one predicate is walked. A position is an atom's place in its bits, or a key of its `one` place.
struct Walk {
    positions: u64,
    /// The 64 positions from `start`.
    word: TokenStream,
    /// Gives the arguments their values, and `positive` its, for `position`.
    bind: TokenStream,
}

impl Generator<'_> {
    pub(super) fn listing_methods(&mut self) -> TokenStream {
        let (mut words, mut literals) = (Vec::new(), Vec::new());
        let predicates = self.program.predicates.iter();
        let beliefs = predicates.filter(|(_, it)| it.kind.is_belief());
        for (symbol, (id, predicate)) in beliefs.enumerate().filter(|(_, (_, it))| !it.arguments.is_empty()) {
            let variables = self.planner.variables.fresh_for(self.analysis.vocabulary.atoms.domains(id));
            let Some(Walk { positions, word, bind }) = self.walk(id, &variables) else { continue };
            let (symbol, positions) = (count(symbol), count(positions));
            let values = self.typed_locals(&variables);
            let belief = variant(self.variant_name(&predicate.item.name), &values);
            words.push(quote!(#symbol => (start < #positions).then(|| #word),));
            literals.push(quote!(#symbol => { #bind Some(Literal::new(super::Belief::#belief, positive)) }));
        }
        quote! {
            #[inline]
            fn believed_positions(&self, symbol: usize, word: usize) -> Option<u64> {
                let start = word * 64;
                match symbol { #(#words)* _ => (word == 0).then(|| self.lone_literal(symbol).is_some().into()) }
            }

            #[inline]
            fn literal_at(&self, symbol: usize, position: usize) -> Option<Literal<super::Belief>> {
                match symbol { #(#literals)* _ => self.lone_literal(symbol) }
            }
        }
    }

    fn walk(&mut self, id: PredicateId, variables: &[crate::model::VariableId]) -> Option<Walk> {
        if self.program.predicates[id].kind == PredicateKind::Open {
            let block = &self.analysis.vocabulary.atoms.blocks[id];
            let (first, positions) = (count(block.first), block.end() - block.first);
            let implied = self.has_implied().then_some([Store::Implied(true), Store::Implied(false)]);
            let stores = [Store::Held(true), Store::Held(false)].into_iter().chain(implied.into_iter().flatten());
            let (tables, end) = (stores.map(|it| self.store_path(it)), count(positions));
            let word = quote!((#(#tables.window::<u64>(#first + start))|*) & bits_below::<u64>(#end - start as i64));
            let bind = self.let_tuple(variables, &Block { first: 0, ..block.clone() }, quote!(position));
            let bind = quote!(#bind let positive = self.believed_value((#first + position) as u32)?;);
            return Some(Walk { positions, word, bind });
        }
        let view = self.tables().primary(Relation::Atom(id))?;
        let table = self.table(&view);
        if let Form::Bits(_) = view.form {
            let bind = self.let_tuple(variables, &view.block, quote!(position));
            let (word, bind) = (quote!(#table.window::<u64>(start)), quote!(#bind let positive = true;));
            return Some(Walk { positions: view.block.end(), word, bind });
        }
        let ((&value, keys), (values, domains)) = (variables.split_last()?, view.block.domains.split_last()?);
        let bind = self.let_tuple(keys, &Block::packed(domains.to_vec(), 0), quote!(position));
        let (name, value) = (self.local(value), self.value_at(quote!(#table.get(position)), values));
        let bind = quote!(#bind let (#name, positive) = (#value, true););
        Some(Walk { positions: view.block.rows(), word: quote!(#table.filled(start)), bind })
    }
}
