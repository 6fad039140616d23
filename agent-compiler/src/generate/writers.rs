//! Adding and removing one tuple, with every index that follows it.

use super::Generator;
use super::indexes::Mends;
use super::tokens::{count, numbered};
use crate::analyse::Write;
use crate::layout::Order;
use crate::layout::tables::{Form, Store, View};
use crate::logic::atoms::Block;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::terms_of;
use crate::model::{PredicateId, PredicateKind, Term, VariableId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// A predicate's storage, and what views need done after a write of its tuple `parameters`.
struct Mended {
    predicate: PredicateId,
    view: View,
    parameters: Vec<VariableId>,
    added: Mends,
    removed: Mends,
}

impl Generator<'_> {
    /// A statement. The arguments are within the relation's types.
    pub(super) fn write(&mut self, relation: Relation, arguments: &[Term], adds: bool) -> TokenStream {
        match self.tables().primary(relation) {
            Some(View { store: Store::Predicate(predicate), .. }) => {
                let (writer, arguments) =
                    (self.writer_name(if adds { "add" } else { "remove" }, predicate), self.terms(arguments));
                quote!(self.#writer(#(#arguments),*);)
            }
            Some(View { store: Store::Goal(positive), block, .. }) => {
                let atom = self.index_in(&block, arguments);
                quote!(goal.literals.insert(AtomLiteral::new((#atom) as u32, #positive));)
            }
            Some(view) => self.put(&view, arguments, quote!(#adds)),
            None => {
                let class = self.term(&arguments[0]);
                quote!(goal.class.set_item(0, #class as u64);)
            }
        }
    }

    /// A statement for a write that removes every atom of its relation, as `-trail(_, _)` does.
    pub(super) fn emptying(&mut self, write: &Write) -> Option<TokenStream> {
        let view = self.tables().primary(write.relation)?;
        let mut columns: Vec<_> = write.arguments.iter().map(Term::as_variable).collect::<Option<_>>()?;
        let is_whole = self.planner.variables.domains(&columns) == view.block.domains;
        columns.sort_unstable();
        let mut variables = write.variables.clone();
        variables.sort_unstable();
        if write.adds || write.guard != Cond::TRUE || !is_whole || columns.is_empty() || columns != variables {
            return None;
        }
        if let Store::Predicate(predicate) = view.store {
            self.emptied.insert(predicate);
            let empty = self.writer_name("empty", predicate);
            return Some(quote!(self.#empty();));
        }
        let (table, first, len) =
            (self.table(&view), count(view.block.first), count(view.block.end() - view.block.first));
        Some(quote!(#table.clear_range(#first, #len);))
    }

    pub(super) fn writer_name(&self, verb: &str, predicate: PredicateId) -> Ident {
        numbered(&format!("{verb}_{}", self.program.predicates[predicate].item.name.text), predicate.0)
    }

    pub(super) fn put(&mut self, view: &View, arguments: &[Term], value: TokenStream) -> TokenStream {
        let table = self.reading(quote!(self), |this| this.table(view));
        let index = self.bit_index(&self.planner.index(&view.block, &view.arrange(arguments)));
        quote!(#table.put(#index, #value);)
    }

    pub(super) fn indexes_of(&self, predicate: PredicateId) -> Vec<View> {
        self.used.values().filter(|it| it.store.indexed() == Some(predicate)).cloned().collect()
    }

    pub(super) fn define_writers(&mut self) {
        // Mending comes first, since it may want more indexes.
        let mended: Vec<_> =
            self.own_views().into_iter().map(|(predicate, view)| self.mended(predicate, view)).collect();
        for mended in mended {
            let writers = self.writers(mended);
            self.helpers.push(writers);
        }
    }

    fn mended(&mut self, predicate: PredicateId, view: View) -> Mended {
        let parameters = self.planner.variables.fresh_for(&view.block.domains);
        let [added, removed] = [true, false].map(|adds| self.mends(predicate, &terms_of(&parameters), adds));
        Mended { predicate, view, parameters, added, removed }
    }

    fn writers(&mut self, mended: Mended) -> TokenStream {
        let Mended { predicate, view, parameters, added, removed } = &mended;
        let (names, arguments, indexes) = (self.locals(parameters), terms_of(parameters), self.indexes_of(*predicate));
        let index: TokenStream = indexes.iter().map(|index| self.put(index, &arguments, quote!(true))).collect();
        let unindex = self.unindex(&indexes, &arguments);
        let holds = self.cond(&Cond::Holds(Relation::Atom(*predicate), arguments.clone()));
        let is_searched = !added.searched.is_empty();
        let (add, remove) = match view.form {
            Form::Places(_) => self.place_writers(&mended, &indexes, &index),
            _ => {
                let [add, remove] = [true, false].map(|value| self.put(view, &arguments, quote!(#value)));
                (quote!(#add #index), remove)
            }
        };
        let is_there = is_searched.then(|| quote!(if #holds { return; }));
        let is_absent = (is_searched || matches!(view.form, Form::Places(_))).then(|| quote!(if !(#holds) { return; }));
        let [add_name, remove_name, clear_name, empty_name] =
            ["add", "remove", "clear", "empty"].map(|verb| self.writer_name(verb, *predicate));
        let fields = indexes.iter().chain([view]).map(|view| self.store_name(view.store));
        let clear = quote!(#(self.#fields = Blank::BLANK;)*);
        let [mark_added, mark_removed] = [true, false].map(|adds| self.mark_call(*predicate, &names, adds));
        let empty = self.emptied.contains(predicate).then(|| {
            let is_followed = is_searched || !added.direct.is_empty() || mark_removed.is_some();
            let body = if is_followed { self.remove_each(&mended) } else { clear.clone() };
            quote!(#[inline(always)] fn #empty_name(&mut self) { #body })
        });
        let is_derived = self.program.predicates[*predicate].kind != PredicateKind::Closed;
        let clear = is_derived.then(|| quote!(#[inline(always)] fn #clear_name(&mut self) { #clear }));
        // Each effect that calls a writer would get a copy of its loops.
        let inline = if is_searched { quote!(#[inline]) } else { quote!(#[inline(always)]) };
        quote! {
            #inline
            fn #add_name(&mut self, #(#names: Int),*) { #is_there #mark_added #add #added }

            #inline
            fn #remove_name(&mut self, #(#names: Int),*) { #is_absent #mark_removed #remove #unindex #removed }

            #clear
            #empty
        }
    }

    fn remove_each(&mut self, Mended { predicate, parameters, .. }: &Mended) -> TokenStream {
        let (relation, arguments) = (Relation::Atom(*predicate), terms_of(parameters));
        let kept = self.planner.tables.kept_indexes.replace(Default::default());
        let remove = self.write(relation, &arguments, false);
        let each = self.each(parameters, &Cond::Holds(relation, arguments), Order::Any, remove);
        self.planner.tables.kept_indexes = kept;
        each
    }

    /// Adding a value to a `one` place replaces the old one. Mending waits until the indexes are whole again.
    fn place_writers(&mut self, mended: &Mended, indexes: &[View], index: &TokenStream) -> (TokenStream, TokenStream) {
        let Mended { view, parameters, removed, .. } = mended;
        let (last, arguments) = (parameters.len() - 1, terms_of(parameters));
        let (values, name) = (&view.block.domains[last], self.local(parameters[last]));
        let (size, old) = (count(values.size()), self.value_at(quote!(old), values));
        let of_old =
            |code: &TokenStream| (!code.is_empty()).then(|| quote!(if old < #size { let #name = #old; #code }));
        let (unindex, mend) = (of_old(&self.unindex(indexes, &arguments)), of_old(&removed.searched));
        let (table, row) = (self.table(view), self.index(&self.planner.slot(view.clone(), &arguments).row));
        let position = self.index_in(&Block::packed(vec![values.clone()], 0), &arguments[last..]);
        let old = (unindex.is_some() || mend.is_some()).then(|| quote!(let old = #table.get(#row);));
        (quote!(#old #unindex #table.put(#row, #position); #index #mend), quote!(#table.clear(#row);))
    }

    /// Transposed copies come before the projections that read them, as stores are ordered.
    fn unindex(&mut self, indexes: &[View], arguments: &[Term]) -> TokenStream {
        let mut statements = TokenStream::new();
        for index in indexes {
            let mut value = quote!(false);
            if let Store::Projected(predicate, column) = index.store
                && let Some(rows) = self.tables().by_column(Relation::Atom(predicate), column)
            {
                let (table, start) = (self.table(&rows), self.index_in(&rows.block, &index.arrange(arguments)));
                let len = count(rows.block.stride);
                value = quote!(#table.any_in_row(#start, #len));
            }
            statements.extend(self.put(index, arguments, value));
        }
        statements
    }
}
