//! Materialised views: their mending, and the fresh computation of every index.

use super::Generator;
use super::tokens::ident;
use crate::gather::Gather;
use crate::layout::Order;
use crate::layout::maintained::Views;
use crate::layout::mends::{Mend, Repair};
use crate::layout::query::Test;
use crate::layout::tables::Store;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::{term_of, terms_of};
use crate::model::{PredicateId, Term};
use crate::sorting::Sorting;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

/// Statements to run after a write of one tuple.
#[derive(Default)]
pub(super) struct Mends {
    /// Those that do not depend on a place's value, nor on whether anything has changed.
    pub direct: TokenStream,
    pub searched: TokenStream,
}

impl Mends {
    pub fn is_empty(&self) -> bool {
        self.direct.is_empty() && self.searched.is_empty()
    }
}

impl ToTokens for Mends {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend([self.direct.clone(), self.searched.clone()]);
    }
}

pub(super) fn counts_name(view: usize) -> Ident {
    ident(&format!("counts{view}"))
}

impl Generator<'_> {
    /// The numbers of the views that the code so far reads.
    pub(super) fn used_views(&self) -> Vec<usize> {
        self.used.keys().filter_map(|store| if let Store::Maintained(it) = store { Some(*it) } else { None }).gather()
    }

    pub(super) fn mends(&mut self, predicate: PredicateId, written: &[Term], adds: bool) -> Mends {
        let mut mends = Mends::default();
        let is_place = self.program.predicates[predicate].one;
        let views = self.used_views().into_iter().map(|number| (number, self.planner.maintained[number].clone()));
        let mut views: Vec<_> = views.filter(|(_, view)| view.inputs().contains(&predicate)).gather();
        views.order_by(|(_, view)| !self.planner.is_basic(view));
        for (number, view) in views {
            for mend in self.planner.mends(&view, predicate, written, adds) {
                let readable = match mend.repair {
                    Repair::Retest(_) => Views::Basic { runs: self.planner.expected_repairs(&mend) },
                    _ => Views::None,
                };
                let Mend { variables, affected, repair } = mend;
                let update = self.with_views(readable, |this| this.repair(number, repair));
                let is_direct = repair == Repair::Direct;
                let reads_value =
                    is_place && written.last().into_iter().flat_map(Term::variables).any(|it| affected.mentions(it));
                let statements = if is_direct && !reads_value { &mut mends.direct } else { &mut mends.searched };
                let mend = self.each(&variables, &affected, Order::Any, update);
                statements.extend(quote!({ #mend }));
            }
        }
        mends.searched.extend(self.count_news(predicate, adds));
        mends
    }

    fn repair(&mut self, number: usize, repair: Repair) -> TokenStream {
        let (view, key) = (self.planner.view_of(number), [term_of(self.planner.maintained[number].key)]);
        match repair {
            Repair::Count(more) => self.count(number, more),
            Repair::Set => self.put(&view, &key, quote!(true)),
            Repair::Direct | Repair::Retest(None) => self.retest(number),
            Repair::Retest(Some(safe)) => {
                let index = self.planner.index(&view.block, &key);
                let (holds, retest) = (self.test(&Test::Bit(view, index)), self.retest(number));
                quote!(if #holds != #safe { #retest })
            }
        }
    }

    fn retest(&mut self, number: usize) -> TokenStream {
        let view = self.planner.maintained[number].clone();
        let holds = self.cond(&view.cond);
        let put = self.put(&self.planner.view_of(number), &[term_of(view.key)], quote!(holds));
        quote!(let holds = #holds; #put)
    }

    fn count(&mut self, number: usize, more: bool) -> TokenStream {
        let (view, key) = (self.planner.view_of(number), [term_of(self.planner.maintained[number].key)]);
        let (counts, position) = (counts_name(number), self.index_in(&view.block, &key));
        let put = self.put(&view, &key, quote!(holds));
        quote!(let holds = self.#counts.count(#position, #more); #put)
    }

    /// The method `reindex`. It reads no index that the writers do not keep.
    pub(super) fn reindex_method(&mut self) -> Option<TokenStream> {
        let mut code = TokenStream::new();
        if self.has_implied() {
            code.extend(quote!((self.implied, self.cuts) = (Self::INITIAL.implied, Self::INITIAL.cuts);));
        }
        let kept = self.planner.tables.kept_indexes.replace(Default::default());
        for (predicate, view) in self.own_views() {
            let indexes = self.indexes_of(predicate);
            if !indexes.is_empty() {
                let variables = self.planner.variables.fresh_for(&view.block.domains);
                let (arguments, fields) = (terms_of(&variables), indexes.iter().map(|it| self.store_name(it.store)));
                code.extend(quote!(#(self.#fields = Blank::BLANK;)*));
                let put = indexes.iter().map(|index| self.put(index, &arguments, quote!(true))).collect();
                code.extend(self.each(&variables, &Cond::Holds(Relation::Atom(predicate), arguments), Order::Any, put));
            }
        }
        for number in self.used_views() {
            let (view, field) = (self.planner.maintained[number].clone(), self.store_name(Store::Maintained(number)));
            code.extend(quote!(self.#field = Blank::BLANK;));
            code.extend(match &view.cond {
                Cond::Exists(variables, body) if view.counter.is_some() => {
                    let (counts, count) = (counts_name(number), self.count(number, true));
                    let each = self.each(&[&[view.key], &variables[..]].concat(), body, Order::Any, count);
                    quote!(self.#counts = Blank::BLANK; { #each })
                }
                _ => {
                    let retest = self.retest(number);
                    self.each(&[view.key], &Cond::TRUE, Order::Any, retest)
                }
            });
        }
        code.extend(self.recount_news());
        self.planner.tables.kept_indexes = kept;
        (!code.is_empty()).then(|| quote!(#[inline] fn reindex(&mut self) { #code }))
    }
}
