//! Preconditions and effects, of actions, updates and events alike.

use super::Generator;
use super::tokens::{count, ident};
use crate::analyse::{Effects, Operation, Write};
use crate::gather::Gather;
use crate::layout::Order;
use crate::layout::tables::Store;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::terms_of;
use crate::model::{PredicateId, Term, VariableId};
use crate::sorting::Sorting;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::BTreeSet;

/// What the guard of a write must read as it was before the earlier writes of its command.
pub(super) struct Frozen {
    written: BTreeSet<PredicateId>,
    /// The arrays that it has asked for, which are copied before the first write.
    copied: BTreeSet<Store>,
}

impl Generator<'_> {
    /// Statements that return the first values that make the precondition true. `None` if it always is.
    pub(super) fn precondition(&mut self, Operation { locals, precondition, .. }: &Operation) -> Option<TokenStream> {
        let witness = self.offsets(&terms_of(locals), locals, self.layout.witness);
        let search = self.each(locals, precondition, Order::Ascending, quote!(return Some(#witness);));
        (*precondition != Cond::TRUE).then(|| quote!(#search None))
    }

    /// Gives a precondition's variables their values in `witness`.
    pub(super) fn let_witness(&mut self, locals: &[VariableId]) -> TokenStream {
        locals
            .iter()
            .zip((0_usize..).map(count))
            .map(|(&local, at)| self.let_offset(local, quote!(witness[#at])))
            .collect()
    }

    /// Defines the method that makes the writes, and returns its call.
    pub(super) fn define_write(
        &mut self,
        name: Ident,
        parameters: &[VariableId],
        locals: &[VariableId],
        effects: &Effects,
        inline: &TokenStream,
    ) -> TokenStream {
        let is_index = |write: &&Write| {
            write.arguments.len() > 1 || write.predicate().is_some_and(|it| !self.program.predicates[it].one)
        };
        let indexes: BTreeSet<_> =
            effects.writes.iter().filter(is_index).flat_map(|it| &it.arguments).flat_map(Term::variables).gather();
        let indexes = Vec::from_iter(parameters.iter().chain(locals).copied().filter(|it| indexes.contains(it)));
        let ranges = self.assume_ranges(&indexes, &TokenStream::new());
        let (parameters, bind, writes) = (self.locals(parameters), self.let_witness(locals), effects.fitting_writes());
        let (counts, writes) = (self.count_writes(effects, &writes), self.writes(&writes));
        self.helpers.push(quote! {
            #inline
            fn #name(&mut self, #(#parameters: Int,)* witness: <Self as Program>::Witness) { #bind #ranges #counts #writes }
        });
        quote!(#name(#(#parameters,)* witness))
    }

    /// Removals come before additions. Beyond that, a predicate is written after those whose guards read it.
    fn write_order<'w>(&self, writes: &'w [Write]) -> Vec<&'w Write> {
        let others_read = |write: &Write| {
            let own = write.predicate();
            self.analysis.vocabulary.inputs(&write.guard).into_iter().filter(move |&it| Some(it) != own)
        };
        let read: BTreeSet<_> = writes.iter().flat_map(others_read).gather();
        let mut ordered = Vec::from_iter(writes);
        ordered.order_by(|write| (write.predicate().is_some_and(|it| read.contains(&it)), write.adds));
        ordered
    }

    /// Guards read the beliefs from before: one that an earlier write could disturb is worked out first, or reads
    /// copies of the arrays that are written.
    pub(super) fn writes(&mut self, writes: &[Write]) -> TokenStream {
        let mut frozen = Frozen { written: BTreeSet::new(), copied: BTreeSet::new() };
        let (mut first, mut then, mut copies_all) = (TokenStream::new(), TokenStream::new(), false);
        for (index, write) in self.write_order(writes).into_iter().enumerate() {
            frozen.written.extend(write.predicate());
            if let Some(emptying) = self.emptying(write) {
                then.extend(emptying);
                continue;
            }
            let is_disturbed =
                write.guard.reads(|relation| matches!(relation, Relation::Believed(_) | Relation::Implied(..)))
                    || !self.analysis.vocabulary.inputs(&write.guard).is_disjoint(&frozen.written);
            let change = self.write(write.relation, &write.arguments, write.adds);
            if is_disturbed && write.variables.is_empty() {
                // No `_` before the number: that is the form of the program's variables, which are in scope.
                let (name, guard) = (ident(&format!("applies{index}")), self.cond(&write.guard));
                first.extend(quote!(let #name = #guard;));
                then.extend(quote!(if #name { #change }));
                continue;
            }
            // Only what is there needs removing.
            let is_there = !write.adds && !write.variables.is_empty();
            let there = if is_there { Cond::Holds(write.relation, write.arguments.clone()) } else { Cond::TRUE };
            let each = |this: &mut Self| {
                let search = this.planner.search(&write.variables, &write.guard.clone().and(there), Order::Any);
                this.write_rows(write, &search).unwrap_or_else(|| this.search(&search, change))
            };
            if !is_disturbed {
                then.extend(each(self));
            } else if write.guard.reads(|relation| self.is_inferred(relation)) {
                copies_all = true;
                then.extend(self.reading(quote!(before), each));
            } else {
                let written = frozen.written.clone();
                self.frozen = Some(Frozen { written, copied: BTreeSet::new() });
                then.extend(each(self));
                frozen.copied.extend(self.frozen.take().into_iter().flat_map(|it| it.copied));
            }
        }
        let (names, arrays): (Vec<_>, Vec<_>) =
            frozen.copied.iter().map(|&it| (self.copy_name(it), self.store_path(it))).unzip();
        let copy = copies_all.then(|| quote!(let before = *self;));
        quote!(#copy #(let #names = #arrays;)* #first #then)
    }

    fn is_inferred(&self, relation: Relation) -> bool {
        match relation {
            Relation::Atom(it) => self.analysis.vocabulary.derived.contains_key(&it),
            other => matches!(other, Relation::Def(_) | Relation::Believed(_)),
        }
    }

    fn copy_name(&self, store: Store) -> Ident {
        let side = if store == Store::Held(false) { "negative" } else { "" };
        ident(&format!("before{side}_{}_copy", self.store_name(store)))
    }

    /// The copy of an array that the guard at hand must read instead, if a write can change it.
    pub(super) fn frozen_copy(&mut self, store: Store) -> Option<Ident> {
        let frozen = self.frozen.as_mut()?;
        let is_written = match store {
            Store::Flags | Store::Held(_) => true,
            Store::Predicate(it) => frozen.written.contains(&it),
            index => index.indexed().is_some_and(|it| frozen.written.contains(&it)),
        };
        is_written.then(|| frozen.copied.insert(store)).map(|_| self.copy_name(store))
    }
}
