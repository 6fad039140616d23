//! The belief base's fields, their first values, and the constant tables of facts.

use super::Generator;
use super::indexes::counts_name;
use super::time::countdowns;
use super::tokens::{array, bits, count, ident, lists, numbered};
use super::triggers::news_name;
use crate::gather::Gather;
use crate::layout::maintained::Role;
use crate::layout::tables::{Form, Store, View};
use crate::logic::cond::Relation;
use crate::model::{PredicateId, PredicateKind};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::BTreeMap;

struct Field {
    name: Ident,
    kind: TokenStream,
    blank: TokenStream,
    first: TokenStream,
}

impl Generator<'_> {
    /// Where code finds a view's array.
    pub(super) fn table(&mut self, view: &View) -> TokenStream {
        if let Store::Transposed(..) | Store::Projected(..) | Store::Maintained(_) | Store::Facts(..) = view.store {
            self.used.entry(view.store).or_insert_with(|| view.clone());
        }
        if let Store::Projected(predicate, column) = view.store
            && let Some(rows) = self.tables().by_column(Relation::Atom(predicate), column)
        {
            self.table(&rows);
        }
        self.frozen_copy(view.store).map_or_else(|| self.store_path(view.store), |copy| quote!(#copy))
    }

    pub(super) fn store_path(&self, store: Store) -> TokenStream {
        let (state, name) = (&self.state, self.store_name(store));
        let side = |positive| if positive { quote!(positive) } else { quote!(negative) };
        match store {
            Store::Held(sign) | Store::Implied(sign) => {
                let side = side(sign);
                quote!(#state.#name.#side)
            }
            Store::Goal(sign) => quote!(goal.side(#sign)),
            Store::Items | Store::Active => quote!(goals.#name),
            Store::Facts(..) => quote!(#name),
            _ => quote!(#state.#name),
        }
    }

    pub(super) fn store_name(&self, store: Store) -> Ident {
        let name = |predicate: PredicateId| &self.program.predicates[predicate].item.name.text;
        match store {
            Store::Flags => ident("flags"),
            Store::Predicate(it) => numbered(name(it), it.0),
            Store::Transposed(it, column) => numbered(&format!("{}_by_{column}", name(it)), it.0),
            Store::Projected(it, column) => numbered(&format!("{}_any_{column}", name(it)), it.0),
            Store::Maintained(view) => ident(&format!("view{view}")),
            Store::Held(_) => ident("held"),
            Store::Implied(_) => ident("implied"),
            Store::Sentences => ident("sentences"),
            Store::Items => ident("items"),
            Store::Active => ident("active"),
            Store::Goal(_) => ident("goal"),
            Store::Facts(facts, column) => numbered(&format!("FACTS_BY_{column}"), facts.0),
        }
    }

    /// The predicates that have a field of their own.
    pub(super) fn own_views(&self) -> Vec<(PredicateId, View)> {
        let is_stored = |&it: &PredicateId| {
            !matches!(self.program.predicates[it].kind, PredicateKind::Open | PredicateKind::Static)
        };
        let view =
            |it| Some((it, self.tables().primary(Relation::Atom(it)).filter(|view| view.store != Store::Flags)?));
        self.program.predicates.ids().filter(is_stored).filter_map(view).gather()
    }

    pub(super) fn has_implied(&self) -> bool {
        !self.analysis.vocabulary.tied.is_empty() || !self.analysis.laws.theory.groups.is_empty()
    }

    /// The struct with its tables of facts, and its first value.
    pub(super) fn storage(&self) -> (TokenStream, TokenStream) {
        let mut fields = self.shared_fields();
        fields.extend(self.own_views().iter().map(|(predicate, view)| self.own_field(*predicate, view)));
        for view in self.used.values() {
            if let Some(predicate) = view.store.indexed() {
                fields.push(self.own_field(predicate, view));
            }
        }
        fields.extend(self.used_views().into_iter().flat_map(|view| self.view_fields(view)));
        for (group, notes) in self.news.iter().enumerate() {
            let first = notes.iter().filter_map(|&note| self.analysis.initial.get(&Relation::Atom(note)));
            let first = count(first.map(|facts| facts.len()).sum::<usize>());
            fields.push(Field { name: news_name(group), kind: quote!(u32), blank: quote!(0), first: quote!(#first) });
        }
        let blank = |(name, kind)| Field { name, kind, blank: quote!(Blank::BLANK), first: quote!(Blank::BLANK) };
        fields.extend(self.mark_fields().into_iter().map(blank));
        let constant = |name, kind, first: TokenStream| Field { name: ident(name), kind, blank: first.clone(), first };
        let (lapses, lanes) = (&self.layout.time.lapses, self.lane_set());
        fields.extend((!lapses.is_empty()).then(|| constant("lapses", countdowns(lapses), quote!(Blank::BLANK))));
        fields.extend(self.has_guard_flag().then(|| constant("calm", quote!(Aside<bool>), quote!(Aside(false)))));
        let attention = || constant("attention", quote!(Aside<Attention<#lanes>>), quote!(Aside(Attention::FIRST)));
        fields.extend(self.program.has_lanes().then(attention));
        let constants = self.fact_tables();
        let names: Vec<_> = fields.iter().map(|field| &field.name).gather();
        let kinds = fields.iter().map(|field| &field.kind);
        let (blanks, firsts) = (fields.iter().map(|field| &field.blank), fields.iter().map(|field| &field.first));
        // A Cortex-M0 copies even three unaligned bytes with a call to `memcpy`.
        let is_flags_alone = names.iter().all(|&name| *name == self.store_name(Store::Flags));
        let alignment = (!is_flags_alone).then(|| quote!(#[cfg_attr(target_os = "none", repr(align(4)))]));
        let storage = quote! {
            #[derive(Clone, Copy, PartialEq, Eq, Hash)]
            #alignment
            pub struct Beliefs {
                #(#names: #kinds,)*
            }

            impl Blank for Beliefs {
                const BLANK: Self = Self { #(#names: #blanks),* };
            }

            #constants
        };
        (storage, quote!(Self { #(#names: #firsts),* }))
    }

    pub(super) fn fact_tables(&self) -> TokenStream {
        let table = |view: &View| {
            let Store::Facts(facts, _) = view.store else { return None };
            let (name, kind) = (self.store_name(view.store), array_type(view));
            let value = contents(view, view.numbers(&self.analysis.vocabulary.facts[facts]));
            Some(quote!(const #name: &#kind = &#value;))
        };
        self.used.values().filter_map(table).collect()
    }

    fn own_field(&self, predicate: PredicateId, view: &View) -> Field {
        let mut numbers =
            self.analysis.initial.get(&Relation::Atom(predicate)).map(|it| view.numbers(it)).unwrap_or_default();
        numbers.dedup();
        Field {
            name: self.store_name(view.store),
            kind: array_type(view),
            blank: quote!(Blank::BLANK),
            first: contents(view, numbers),
        }
    }

    fn view_fields(&self, number: usize) -> Vec<Field> {
        let (view, maintained) = (self.planner.view_of(number), &self.planner.maintained[number]);
        let ways = maintained.first.iter().filter_map(|(&value, &ways)| Some((view.block.number(&[value])?, ways)));
        let field = |name, kind, first| Field { name, kind, blank: quote!(Blank::BLANK), first };
        if let Some(word) = maintained.rank().map(|rank| rank.word) {
            let (len, nodes) = (2 * view.block.end().next_power_of_two(), BTreeMap::new());
            let paths = ways.flat_map(|(leaf, rank)| (0..len.ilog2()).map(move |up| ((len / 2 + leaf) >> up, rank)));
            let nodes = paths.fold(nodes, |mut nodes, (node, rank)| {
                nodes.insert(node, nodes.get(&node).map_or(rank, |&known| rank.min(known)));
                nodes
            });
            let (nodes, len) = (array(len, word.greatest(), nodes), count(len));
            return vec![field(
                self.store_name(view.store),
                quote!(Tournament<#word, #len>),
                quote!(Tournament(#nodes)),
            )];
        }
        let first = contents(&view, ways.clone().map(|(position, _)| position).gather());
        let counts = maintained.counter.map(|word| {
            let (len, first) = (count(view.block.end()), array(view.block.end(), 0, ways));
            field(counts_name(number), quote!(Counts<#word, #len>), quote!(Counts(#first)))
        });
        let mask =
            matches!(maintained.role, Role::Mask).then(|| field(self.store_name(view.store), array_type(&view), first));
        mask.into_iter().chain(counts).gather()
    }

    fn shared_fields(&self) -> Vec<Field> {
        let tables = self.tables();
        let first = |store| {
            let views =
                self.analysis.initial.iter().filter_map(|(&relation, facts)| Some((tables.primary(relation)?, facts)));
            let mut numbers: Vec<_> =
                views.filter(|(view, _)| view.store == store).flat_map(|(view, facts)| view.numbers(facts)).gather();
            numbers.sort_unstable();
            bits(tables.shared(store), &numbers)
        };
        let plain = |store| {
            let kind = tables.shared(store);
            (kind.words > 0).then(|| Field {
                name: self.store_name(store),
                kind: quote!(#kind),
                blank: quote!(Blank::BLANK),
                first: first(store),
            })
        };
        let signed = |store: fn(bool) -> Store| {
            let (kind, positive, negative) = (tables.shared(store(true)), first(store(true)), first(store(false)));
            Field {
                name: self.store_name(store(true)),
                kind: quote!(Signed<#kind>),
                blank: quote!(Signed { positive: Blank::BLANK, negative: Blank::BLANK }),
                first: quote!(Signed { positive: #positive, negative: #negative }),
            }
        };
        let held = (self.analysis.vocabulary.atoms.open_end > 0).then(|| signed(Store::Held));
        let implied = self.has_implied().then(|| signed(Store::Implied));
        let cuts = self.has_implied().then(|| {
            let (kind, first) = self.cuts_field();
            Field { name: ident("cuts"), kind, blank: quote!(Blank::BLANK), first }
        });
        [plain(Store::Flags), held, implied, cuts, plain(Store::Sentences)].into_iter().flatten().gather()
    }
}

fn array_type(view: &View) -> TokenStream {
    let rows = count(view.block.rows());
    match view.form {
        Form::Bits(array) => quote!(#array),
        Form::Places(word) => quote!(Places<#word, #rows>),
        Form::Lists => quote!(Lists<u32>),
        Form::KeyedLists => quote!(KeyedLists<u32>),
    }
}

/// The array that holds the tuples with these numbers.
fn contents(view: &View, numbers: Vec<u64>) -> TokenStream {
    let (rows, columns) = (view.block.rows(), view.block.columns());
    let filled = numbers.chunk_by(|a, b| a / columns == b / columns);
    let positions = |row: &[u64]| row.iter().map(|number| count(number % columns)).gather::<Vec<_>>();
    match view.form {
        Form::Bits(array) => bits(array, &numbers),
        Form::Places(word) => {
            let places =
                array(rows, word.greatest(), numbers.iter().map(|number| (number / columns, number % columns)));
            quote!(Places(#places))
        }
        Form::Lists => {
            let mut filled = filled.peekable();
            lists((0..rows).map(|row| filled.next_if(|it| it[0] / columns == row).map(positions).unwrap_or_default()))
        }
        Form::KeyedLists => {
            let filled: Vec<_> = filled.gather();
            let keys = filled.iter().map(|row| count(row[0] / columns));
            let lists = lists(filled.iter().copied().map(positions));
            quote!(KeyedLists { keys: &[#(#keys),*], lists: #lists })
        }
    }
}
