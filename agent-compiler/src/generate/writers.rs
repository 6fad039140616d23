//! Adding and removing one tuple, with every index that follows it.

use super::Generator;
use super::indexes::Mends;
use super::tokens::{count, numbered};
use crate::analyse::Write;
use crate::gather::Gather;
use crate::layout::Order;
use crate::layout::query::{Search, Stage, Test};
use crate::layout::tables::{Form, Store, View};
use crate::logic::atoms::Block;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::terms_of;
use crate::model::{Domain, PredicateId, Term, VariableId};
use crate::sorting::Sorting;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// With more, comparing a place's old and new value costs about what mending does.
const MOST_VALUE_CLASSES: usize = 8;

/// A predicate's storage, and what views need done after a write of its tuple `parameters`.
struct Mended {
    predicate: PredicateId,
    view: View,
    parameters: Vec<VariableId>,
    added: Mends,
    removed: Mends,
}

/// Whether its mending only counts, so that a write needs no test of whether it changes anything.
fn is_stepped(mended: &Mended, is_watched: bool) -> bool {
    matches!(mended.view.form, Form::Bits(_)) && mended.added.stepped.is_some() && !is_watched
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

    /// As a loop of [`Self::write`] through `search`, but a row at a time, if its last stage finds the last argument.
    pub(super) fn write_rows(&mut self, write: &Write, search: &Search) -> Option<TokenStream> {
        let View { store: Store::Predicate(predicate), form: Form::Bits(_), block, .. } =
            self.tables().primary(write.relation)?
        else {
            return None;
        };
        let [outer @ .., Stage::Ones { variable, base, word, row }, Stage::If(Test::Const(true))] =
            &search.0.as_ref()?[..]
        else {
            return None;
        };
        let ((last, keys), column) = (write.arguments.split_last()?, block.domains.last()?);
        let is_row =
            last.as_variable() == Some(*variable) && !keys.iter().flat_map(Term::variables).any(|it| it == *variable);
        if !is_row || !column.is_contiguous() || !column.includes(self.planner.variables.domain(*variable)) {
            return None;
        }
        self.row_written.insert(predicate);
        let (writer, keys, base) = (self.writer_name("put_row", predicate), self.terms(keys), self.term(base));
        let (row, adds) = (self.row(row, *word), write.adds);
        let put = quote!(let row: #word = #row; self.#writer(#(#keys,)* #base, row.into(), #adds););
        Some(self.search(&Search(Some(outer.to_vec())), put))
    }

    /// A statement for a write that removes every atom of its relation, as `-trail(_, _)` does.
    pub(super) fn emptying(&mut self, write: &Write) -> Option<TokenStream> {
        let view = self.tables().primary(write.relation)?;
        let mut columns: Vec<_> = write.arguments.iter().map(Term::as_variable).gather::<Option<_>>()?;
        let is_whole = self.planner.variables.domains(&columns) == view.block.domains;
        columns.order();
        let mut variables = write.variables.clone();
        variables.order();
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

    /// What a writer runs while the old value is still there: it marks derived atoms, and stirs lanes.
    pub(super) fn before_write(&self, predicate: PredicateId, arguments: &[Ident], adds: bool) -> Option<TokenStream> {
        let (mark, stir) = (self.mark_call(predicate, arguments, adds), self.stir_call(predicate, arguments, adds));
        (mark.is_some() || stir.is_some()).then(|| quote!(#mark #stir))
    }

    pub(super) fn indexes_of(&self, predicate: PredicateId) -> Vec<View> {
        self.used.values().filter(|it| it.store.indexed() == Some(predicate)).cloned().gather()
    }

    pub(super) fn define_writers(&mut self) {
        // Mending comes first, since it may want more indexes, and basic views that need mending in turn.
        let mended = loop {
            let views = self.used_views();
            let mended: Vec<_> = self.own_views().into_iter().map(|(id, view)| self.mended(id, view)).gather();
            if self.used_views() == views {
                break mended;
            }
        };
        if let Some(table) = self.effect_table.clone() {
            let is_followed =
                |it: &&Mended| !it.added.is_empty() || self.before_write(it.predicate, &[], true).is_some();
            let followed: Vec<_> = mended.iter().filter(is_followed).map(|it| it.predicate).gather();
            self.define_row_writer(&table, |place| followed.contains(&place));
        }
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
        let unindex = self.reindex_tuple(&indexes, &arguments, &quote!(false));
        let holds = self.cond(&Cond::Holds(Relation::Atom(*predicate), arguments.clone()));
        let is_searched = !added.searched.is_empty();
        let (add, remove) = match view.form {
            Form::Places(_) => self.place_writers(&mended, &indexes, &index),
            _ => {
                let [add, remove] = [true, false].map(|value| self.put(view, &arguments, quote!(#value)));
                (quote!(#add #index #added), remove)
            }
        };
        let is_there = is_searched.then(|| quote!(if #holds { return; }));
        let is_absent = (is_searched || matches!(view.form, Form::Places(_))).then(|| quote!(if !(#holds) { return; }));
        let [add_name, remove_name, clear_name, empty_name] =
            ["add", "remove", "clear", "empty"].map(|verb| self.writer_name(verb, *predicate));
        let fields = indexes.iter().chain([view]).map(|view| self.store_name(view.store));
        let clear = quote!(#(self.#fields = Blank::BLANK;)*);
        let [before_add, before_remove] = [true, false].map(|adds| self.before_write(*predicate, &names, adds));
        let empty = self.emptied.contains(predicate).then(|| {
            let is_followed = is_searched || !added.direct.is_empty() || before_remove.is_some();
            let body = if is_followed { self.remove_each(&mended) } else { clear.clone() };
            quote!(#[inline(always)] fn #empty_name(&mut self) { #body })
        });
        let is_derived = !self.program.predicates[*predicate].kind.is_closed();
        let clear = is_derived.then(|| quote!(#[inline(always)] fn #clear_name(&mut self) { #clear }));
        let is_put = !is_derived || self.row_written.contains(predicate);
        let put = is_put.then(|| self.putters(&mended, &indexes, before_add.is_some()));
        if is_stepped(&mended, before_add.is_some()) {
            let put_name = self.writer_name("put", *predicate);
            return quote! {
                #[inline(always)]
                fn #add_name(&mut self, #(#names: Int),*) { self.#put_name(#(#names,)* true) }
                #[inline(always)]
                fn #remove_name(&mut self, #(#names: Int),*) { self.#put_name(#(#names,)* false) }
                #empty
                #put
            };
        }
        // Each effect that calls a writer would get a copy of its loops.
        let inline = if is_searched { quote!(#[inline]) } else { quote!(#[inline(always)]) };
        quote! {
            #inline
            fn #add_name(&mut self, #(#names: Int),*) { #is_there #before_add #add }

            #inline
            fn #remove_name(&mut self, #(#names: Int),*) { #is_absent #before_remove #remove #unindex #removed }

            #clear
            #empty
            #put
        }
    }

    /// The writers that take the truth value as an argument: of one tuple, and of a row that starts at one.
    fn putters(&mut self, mended: &Mended, indexes: &[View], is_watched: bool) -> TokenStream {
        let Mended { predicate, view, parameters, added, .. } = mended;
        let (names, arguments) = (self.locals(parameters), terms_of(parameters));
        let [add, remove, put, put_row] =
            ["add", "remove", "put", "put_row"].map(|it| self.writer_name(it, *predicate));
        let is_direct = matches!(view.form, Form::Bits(_)) && added.searched.is_empty() && !is_watched;
        // A processor cannot predict a percept's value, so where it can be done no branch depends on it.
        let body = if is_direct || is_stepped(mended, is_watched) {
            let (own, indexes) =
                (self.put(view, &arguments, quote!(value)), self.reindex_tuple(indexes, &arguments, &quote!(value)));
            let Mends { direct, stepped, .. } = added;
            let held = stepped.as_ref().map(|_| self.cond(&Cond::Holds(Relation::Atom(*predicate), arguments.clone())));
            let step = held.map(|held| quote!(let step = i64::from(value) - i64::from(#held);));
            quote!(#step #own #indexes #direct #stepped)
        } else {
            quote!(if value { self.#add(#(#names),*) } else { self.#remove(#(#names),*) })
        };
        let row = names.split_last().filter(|_| self.row_written.contains(predicate)).map(|(last, keys)| {
            let body = if is_direct && indexes.is_empty() && added.direct.is_empty() {
                let (table, start) = (self.table(view), self.index_in(&view.block, &arguments));
                quote!(#table.put_row(#start, row, value);)
            } else {
                quote!(for bit in Ones(row) { self.#put(#(#keys,)* #last + bit as Int, value); })
            };
            quote!(#[inline(always)] fn #put_row(&mut self, #(#names: Int,)* row: u64, value: bool) { #body })
        });
        quote!(#[inline(always)] fn #put(&mut self, #(#names: Int,)* value: bool) { #body } #row)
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
        let Mended { predicate, view, parameters, added, removed } = mended;
        let (last, arguments) = (parameters.len() - 1, terms_of(parameters));
        let (values, name) = (&view.block.domains[last], self.local(parameters[last]));
        let (size, old) = (count(values.size()), self.value_at(quote!(old), values));
        let of_old =
            |code: &TokenStream| (!code.is_empty()).then(|| quote!(if old < #size { let #name = #old; #code }));
        let (unindex, mend) =
            (of_old(&self.reindex_tuple(indexes, &arguments, &quote!(false))), of_old(&removed.searched));
        let (table, row) = (self.table(view), self.index(&self.planner.slot(view.clone(), &arguments).row));
        let position = self.index_in(&Block::packed(vec![values.clone()], 0), &arguments[last..]);
        let unchanged = mend.as_ref().and_then(|_| self.value_classes(*predicate)).map(|classes| {
            let tests = classes.iter().map(|class| self.cond(&Cond::Within(arguments[last].clone(), class.clone())));
            let same = tests.map(|test| quote!((#test) == { let #name = #old; #test }));
            quote!(if old < #size #(&& #same)* { return; })
        });
        let old = (unindex.is_some() || mend.is_some()).then(|| quote!(let old = #table.get(#row);));
        let Mends { direct, searched, .. } = added;
        let add = quote!(#old #unindex #table.put(#row, #position); #index #unchanged #direct #mend #searched);
        (add, quote!(#table.clear(#row);))
    }

    /// The sets of a place's values that views tell apart, if they read its value in no other way.
    fn value_classes(&self, predicate: PredicateId) -> Option<Vec<Domain>> {
        let views = self.used_views().into_iter().map(|number| &self.planner.maintained[number]);
        let mut classes =
            views.map(|it| it.value_classes(predicate, &self.planner.variables)).gather::<Option<Vec<_>>>()?.concat();
        classes.order();
        classes.dedup();
        (classes.len() <= MOST_VALUE_CLASSES).then_some(classes)
    }

    /// For a tuple that now `holds` or not. Transposed copies come before the projections that read them, as stores
    /// are ordered.
    fn reindex_tuple(&mut self, indexes: &[View], arguments: &[Term], holds: &TokenStream) -> TokenStream {
        let mut statements = TokenStream::new();
        for index in indexes {
            let mut value = holds.clone();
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
