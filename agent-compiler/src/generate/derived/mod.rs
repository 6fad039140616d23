//! `def`s that are functions, and the least fixed points of those that are recursive. Neither uses the stack to recurse.

mod flood;
mod mending;
mod sieve;

use super::Generator;
use super::tokens::{count, mask, numbered};
use crate::analyse::{Component, Derivation, OnDemand};
use crate::layout::Order;
use crate::logic::atoms::Block;
use crate::logic::cond::{Cond, Relation};
use crate::logic::facts::tuple_count;
use crate::logic::variables::terms_of;
use crate::model::{DefId, PredicateId, Term};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::BTreeMap;

/// A queue for more atoms would take too much of the stack.
const MOST_QUEUED: u64 = 4096;

/// An empty `Worklist`.
fn worklist(atoms: u64) -> TokenStream {
    let (queue, words, summary) = (
        count(if atoms <= MOST_QUEUED { atoms } else { 0 }),
        count(atoms.div_ceil(64)),
        count(atoms.div_ceil(64 * 64)),
    );
    quote!(Worklist::<{ #queue * SPENDS_SPACE as usize }, #words, #summary>::EMPTY)
}

impl Generator<'_> {
    pub(super) fn function_name(&self, relation: Relation) -> Ident {
        match relation {
            Relation::Def(it) => numbered(&format!("def_{}", self.program.defs[it].item.name.text), it.0),
            Relation::Atom(it) => self.writer_name("search", it),
            _ => numbered("no_function", 0),
        }
    }

    pub(super) fn define_functions(&mut self) {
        let vocabulary = &self.analysis.vocabulary;
        vocabulary.defs.keys().for_each(|&id| self.define_def(id));
        for (&id, search) in &vocabulary.on_demand {
            self.define_search(id, search);
            search.sifted.iter().for_each(|&column| self.define_sieve(id, search, column));
        }
    }

    pub(super) fn define_def(&mut self, id: DefId) {
        let def = &self.analysis.vocabulary.defs[&id];
        let (name, parameters, body) =
            (self.function_name(Relation::Def(id)), self.locals(&def.parameters), self.cond(&def.body));
        self.helpers.push(quote! {
            #[inline]
            fn #name(&self, #(#parameters: Int),*) -> bool { #body }
        });
    }

    fn define_search(&mut self, id: PredicateId, search: &OnDemand) {
        let (name, parameters) = (self.function_name(Relation::Atom(id)), self.locals(&search.parameters));
        let body = match search.is_chain {
            true => self.follow_chain(search),
            false => self.explore_by_words(search).unwrap_or_else(|| self.explore(search)),
        };
        self.helpers.push(quote! {
            #[inline]
            fn #name(&self, #(mut #parameters: Int),*) -> bool { #body }
        });
    }

    /// Runs `visit` on the moving arguments of each atom that the present one rests on.
    fn each_call(
        &mut self,
        search: &OnDemand,
        mut visit: impl FnMut(&mut Self, &[Term]) -> TokenStream,
    ) -> TokenStream {
        let each = |call: &crate::analyse::Call| {
            let body = visit(self, &search.moved_by(call));
            self.each(&call.variables, &call.context, Order::Any, body)
        };
        search.calls.iter().map(each).collect()
    }

    /// A chain with more links than there are atoms is a cycle.
    fn follow_chain(&mut self, search: &OnDemand) -> TokenStream {
        let (atoms, moving) =
            (count(tuple_count(&self.planner.variables.domains(&search.moving))), self.locals(&search.moving));
        let next = self.each_call(search, |this, arguments| {
            let arguments = this.terms(arguments);
            quote!((#(#moving,)*) = (#(#arguments,)*); continue 'chain;)
        });
        let outright = self.cond(&search.outright);
        quote! {
            'chain: for _ in 0..#atoms {
                if #outright { return true; }
                #next
                break;
            }
            false
        }
    }

    fn explore(&mut self, search: &OnDemand) -> TokenStream {
        let block = Block::aligned(self.planner.variables.domains(&search.moving), 0);
        let visit = |this: &mut Self, arguments: &[Term]| {
            let atom = this.index_in(&block, arguments);
            quote! {
                let atom = #atom;
                if !seen.get(atom) {
                    seen.put(atom, true);
                    pending.push(atom);
                }
            }
        };
        let (first, next) = (visit(self, &terms_of(&search.moving)), self.each_call(search, visit));
        let (bind, outright) = (self.let_tuple(&search.moving, &block, quote!(atom)), self.cond(&search.outright));
        let (words, pending) = (count(block.end().div_ceil(64)), worklist(block.end()));
        quote! {
            let (mut seen, mut pending) = (Bits::<u64, #words>::BLANK, #pending);
            #first
            while let Some(atom) = pending.pop() {
                #bind
                if #outright { return true; }
                #next
            }
            false
        }
    }

    pub(super) fn derive_method(&mut self) -> TokenStream {
        let (stored, mut calls) = (&self.analysis.vocabulary.stored, Vec::new());
        self.define_markers();
        for (index, component) in stored.iter().enumerate() {
            let [derive, mend, anew] = ["derive", "mend", "anew"].map(|it| numbered(it, index));
            let inputs = mask(self.tables().any_change(component.inputs.iter().copied()));
            let Some(mending) = &component.mending else {
                let body = self.fixed_point(component);
                self.helpers.push(quote!(fn #derive(&mut self) { #body }));
                calls.push(quote!(if dirty & #inputs != 0 { self.#derive(); }));
                continue;
            };
            self.define_mending(index, component, mending);
            let unwatched = mask(self.tables().any_change(mending.unwatched.iter().copied()));
            // A component that is derived anew leaves no marks for the atoms that it has lost.
            let is_read =
                |it: &Component| it.mending.is_some() && it.members().any(|id| component.inputs.contains(&id));
            let lower = (0..index).filter(|&it| is_read(&stored[it])).map(|it| numbered("anew", it));
            calls.push(quote! {
                let #anew = dirty == DirtyBits::MAX || dirty & #unwatched != 0 #(|| #lower)*
                    || (dirty & #inputs != 0 && !self.#mend());
                if #anew { self.#derive(); }
            });
        }
        if calls.is_empty() {
            return TokenStream::new();
        }
        quote! {
            #[inline(always)]
            fn derive(&mut self, dirty: DirtyBits) { #(#calls)* }
        }
    }

    /// Semi-naive evaluation: each new atom waits in `pending` until its consequences are drawn.
    fn fixed_point(&mut self, component: &Component) -> TokenStream {
        let (mut blocks, mut end) = (BTreeMap::new(), 0);
        for trigger in &component.triggers {
            let block = Block::aligned(self.planner.variables.domains(&trigger.variables), end);
            end = block.end();
            blocks.insert(trigger.predicate, block);
        }
        let seeds = self.draw(&component.seeds, &blocks);
        let mut arms = Vec::new();
        for trigger in &component.triggers {
            let block = &blocks[&trigger.predicate];
            let (bind, draw) =
                (self.let_tuple(&trigger.variables, block, quote!(atom)), self.draw(&trigger.derivations, &blocks));
            let (first, end) = (count(block.first), count(block.end()));
            arms.push(quote!(#first..#end => { #bind #draw }));
        }
        let (clear, pending) = (blocks.keys().map(|&it| self.writer_name("clear", it)), worklist(end));
        quote! {
            #(self.#clear();)*
            let mut pending = #pending;
            #seeds
            while let Some(atom) = pending.pop() {
                match atom { #(#arms)* _ => {} }
            }
        }
    }

    fn draw(&mut self, derivations: &[Derivation], blocks: &BTreeMap<PredicateId, Block>) -> TokenStream {
        let draw = |Derivation { predicate, variables, cond }: &Derivation| {
            let arguments = terms_of(&variables[..blocks[predicate].domains.len()]);
            let (add, atom) = (
                self.write(Relation::Atom(*predicate), &arguments, true),
                self.index_in(&blocks[predicate], &arguments),
            );
            let known = self.cond(&Cond::Holds(Relation::Atom(*predicate), arguments));
            let search = self.each(variables, cond, Order::Any, quote!(if !#known { #add pending.push(#atom); }));
            quote!({ #search })
        };
        derivations.iter().map(draw).collect()
    }
}
