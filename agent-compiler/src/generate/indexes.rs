//! Materialised views: their mending, and the fresh computation of every index.

use super::Generator;
use super::tokens::ident;
use crate::gather::Gather;
use crate::layout::Order;
use crate::layout::maintained::{Role, Views};
use crate::layout::mends::{Mend, Repair};
use crate::layout::query::{Stage, Test};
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
    /// The same, if it only counts. It is made `step` times, which is -1 to undo it, and 0 if nothing has changed.
    pub stepped: Option<TokenStream>,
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
        let mut mends = Mends { stepped: Some(TokenStream::new()), ..Mends::default() };
        let is_place = self.program.predicates[predicate].one;
        let views = self.used_views().into_iter().map(|number| (number, self.planner.maintained[number].clone()));
        let mut views: Vec<_> = views.filter(|(_, view)| view.inputs().contains(&predicate)).gather();
        views.order_by(|(_, view)| !self.planner.is_basic(view));
        for (number, view) in views {
            for mend in self.planner.mends(&view, predicate, written, adds) {
                if let Repair::Count(more) = mend.repair {
                    let (counting, is_straight) = self.count_each(number, &mend, more);
                    mends.searched.extend(quote!({ let step: i64 = 1; #counting }));
                    mends.stepped = mends.stepped.filter(|_| is_straight).map(|known| quote!(#known { #counting }));
                    continue;
                }
                let readable = match mend.repair {
                    Repair::Retest(_) => Views::Basic { runs: self.planner.expected_repairs(&mend) },
                    _ => Views::None,
                };
                let Mend { variables, affected, repair } = mend;
                let update = self.with_views(readable, |this| this.repair(number, repair));
                let reads_value =
                    is_place && written.last().into_iter().flat_map(Term::variables).any(|it| affected.mentions(it));
                let is_direct = repair == Repair::Direct && !reads_value;
                mends.stepped.take_if(|_| !is_direct);
                let statements = if is_direct { &mut mends.direct } else { &mut mends.searched };
                let mend = self.each(&variables, &affected, Order::Any, update);
                statements.extend(quote!({ #mend }));
            }
        }
        let news = self.count_news(predicate, adds);
        mends.stepped.take_if(|_| news.is_some() || mends.searched.is_empty());
        mends.searched.extend(news);
        mends
    }

    /// Counts `step` solutions more, or less, for each value that the write affects. Also tells if that takes no loop.
    fn count_each(&mut self, number: usize, mend: &Mend, more: bool) -> (TokenStream, bool) {
        let step = if more { quote!(step) } else { quote!(-step) };
        let search = self.with_views(Views::None, |it| it.planner.search(&mend.variables, &mend.affected, Order::Any));
        let (is_straight, key) =
            (search.0.iter().flatten().all(Stage::is_straight), self.planner.maintained[number].key);
        if !is_straight || self.planner.variables.domain(key).size() > 1 {
            let count = self.count(number, &step);
            return (self.search(&search, count), is_straight);
        }
        // One counter needs no branch on whether it is affected.
        let (affected, bind) = (self.test(&Test::Exists(search)), self.let_offset(key, quote!(0)));
        let count = self.count(number, &quote!(i64::from(affected) * #step));
        (quote!(let affected = #affected; #bind #count), true)
    }

    fn repair(&mut self, number: usize, repair: Repair) -> TokenStream {
        let (view, key) = (self.planner.view_of(number), [term_of(self.planner.maintained[number].key)]);
        match repair {
            Repair::Set => self.put(&view, &key, quote!(true)),
            Repair::Retest(Some(safe)) => {
                let index = self.planner.index(&view.block, &key);
                let (holds, retest) = (self.test(&Test::Bit(view, index)), self.retest(number));
                quote!(if #holds != #safe { #retest })
            }
            _ => self.retest(number),
        }
    }

    fn retest(&mut self, number: usize) -> TokenStream {
        let (view, key) = (self.planner.maintained[number].clone(), [term_of(self.planner.maintained[number].key)]);
        if let (Some(rank), Cond::Exists(variables, body)) = (view.rank(), &view.cond) {
            let (kept, word) = (self.planner.view_of(number), rank.word);
            let own = self.rank(rank, &quote!(#word));
            let search = self.each(variables, body, Order::Any, quote!(least = least.min(#own);));
            let (table, position) = (self.table(&kept), self.index_in(&kept.block, &key));
            return quote!(let mut least = #word::MAX; { #search } #table.put(#position, least););
        }
        let holds = self.cond(&view.cond);
        let put = self.put(&self.planner.view_of(number), &key, quote!(holds));
        quote!(let holds = #holds; #put)
    }

    fn count(&mut self, number: usize, step: &TokenStream) -> TokenStream {
        let (view, key) = (self.planner.view_of(number), [term_of(self.planner.maintained[number].key)]);
        let (counts, position) = (counts_name(number), self.index_in(&view.block, &key));
        let put =
            matches!(self.planner.maintained[number].role, Role::Mask).then(|| self.put(&view, &key, quote!(holds)));
        quote!(let holds = self.#counts.count(#position, #step); #put)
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
            code.extend((!matches!(view.role, Role::Tally)).then(|| quote!(self.#field = Blank::BLANK;)));
            code.extend(match &view.cond {
                Cond::Exists(variables, body) if view.counter.is_some() => {
                    let (counts, count) = (counts_name(number), self.count(number, &quote!(1)));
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
