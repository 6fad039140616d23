//! The search for a rule's best instances.

use super::Generator;
use super::rules::Numbered;
use super::tokens::{count, int, mask};
use crate::analyse::Preference;
use crate::layout::Order;
use crate::layout::query::{Search, Stage, Test};
use crate::layout::ranking::{Rank, Ranking, Ranks};
use crate::logic::cond::Cond;
use crate::logic::variables::{number, term_of};
use crate::model::VariableId;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

impl Generator<'_> {
    /// Runs `offer` for the best values of `variables`, in their order. Most callers take the first and return, so that
    /// one is found with the best value, and only the ties need a second search. The instances of a `tried` rule
    /// compete only if `accept` admits them.
    pub(super) fn each_best(
        &mut self,
        tried: Option<Numbered>,
        variables: &[VariableId],
        applies: &Cond,
        preference: &Preference,
        offer: &TokenStream,
    ) -> TokenStream {
        let (names, value) = (self.locals(variables), self.term(&preference.term));
        let would_apply = tried.map(|rule| self.instance(rule)).map(|it| quote!(&& accept.admits(#it)));
        let note = quote!(best = #value; first = [#(#names),*]; is_found = true;);
        let ranges = self.planner.variables.interval(&preference.term);
        let (beats, worst) =
            if preference.is_highest { (quote!(>), ranges.low - 1) } else { (quote!(<), ranges.high + 1) };
        // A start that every value beats saves a test in the loop.
        let worst = i32::try_from(worst).ok().map(|it| int(it.into()));
        let is_first = worst.is_none().then(|| quote!(|| !is_found));
        let compare = quote!(if (#value #beats best #is_first) #would_apply { #note });
        let find = match self.planner.ranking(variables, applies, preference, tried.is_some()) {
            Ranking::First(search) => self.search(&search, quote!(if true #would_apply { #note break 'best; })),
            Ranking::Scan(search) => self.search(&search, compare),
            Ranking::Least { source, rank, rest } => {
                let rest = self.search(&rest, compare);
                self.with_least(&source, &rank, &rest)
            }
        };
        let (all, ties) = ([variables, &preference.totals].concat(), applies.clone().and(preference.counts.clone()));
        let ties =
            self.each(&all, &ties, Order::Ascending, quote!(if #value == best && [#(#names),*] != first { #offer }));
        let (worst, len) = (worst.map_or(quote!(0), |it| quote!(#it)), names.len());
        quote! {
            let (mut best, mut first, mut is_found): (Int, [Int; #len], bool) = (#worst, [0; #len], false);
            'best: { #find }
            if is_found {
                { let [#(#names),*] = first; #offer }
                #ties
            }
        }
    }

    /// That of the instance at hand, as an integer of this type.
    pub(super) fn rank(&mut self, rank: &Rank, kind: &TokenStream) -> TokenStream {
        let (value, best) = (self.term(&rank.term), int(rank.best));
        let (value, best) = (quote!(#value as Int as #kind), quote!(#best as i64 as #kind));
        let (more, less) = if rank.is_highest { (best, value) } else { (value, best) };
        rank.keys.iter().fold(quote!(#kind::wrapping_sub(#more, #less)), |high, key| {
            let (offset, bits) = (self.term(&term_of(key.variable).plus(-1, &number(key.low))), count(key.bits));
            quote!((#high << #bits | #offset as #kind))
        })
    }

    /// Makes the first look-ups without a branch, and returns the other stages. An empty place reads as its least value.
    fn read_places<'s>(&mut self, mut stages: &'s [Stage]) -> (TokenStream, &'s [Stage]) {
        let mut code = quote!(let are_filled = true;);
        while let [first @ (Stage::Lookup(..) | Stage::If(Test::Const(true))), rest @ ..] = stages {
            if let Stage::Lookup(variable, slot) = first {
                let (name, held, size) = (self.local(*variable), self.slot(slot), count(slot.view.block.columns()));
                let value = self.value_at(quote!(at), &slot.view.block.domains[slot.view.columns.len() - 1]);
                code.extend(quote! {
                    let (are_filled, at) = match #held { at @ 0..#size => (are_filled, at), _ => (false, 0) };
                    let #name = #value;
                });
            }
            stages = rest;
        }
        (code, stages)
    }

    /// Gives the keys the values that they have in the least rank, if there is one, and runs `body`.
    fn with_least(&mut self, source: &Ranks, rank: &Rank, body: &TokenStream) -> TokenStream {
        // The vector instructions that every x86-64 has compare only with a sign.
        let signed = format_ident!("i{}", rank.word.bits()).into_token_stream();
        // If this were the greatest number, rustc would make a test of the `min`, and might not vectorise that.
        let none = count(1_u64 << (rank.word.bits() - 2));
        let find = match source {
            Ranks::Kept(view) => {
                let table = self.table(view);
                quote!(let least = #table.least();)
            }
            Ranks::Searched(Search(stages)) => {
                let (stages, own) = (stages.as_deref().unwrap_or_default(), self.rank(rank, &signed));
                let (loops, tests) =
                    stages.split_at(stages.iter().rposition(|it| !Stage::is_straight(it)).map_or(0, |it| it + 1));
                let (read, tests) = self.read_places(tests);
                let test = self.search(&Search(Some(tests.to_vec())), quote!(rank = #own;));
                let turn = quote! {
                    let mut rank = #none;
                    #read { #test }
                    least = least.min(if are_filled { rank } else { #none });
                };
                let search = self.search(&Search(Some(loops.to_vec())), turn);
                quote!(let mut least = #signed::MAX; { #search })
            }
        };
        let (mut bind, mut below) = (TokenStream::new(), 0);
        for key in rank.keys.iter().rev() {
            let (shift, bits) = (count(below), mask((1 << key.bits) - 1));
            bind.extend(self.let_offset(key.variable, quote!((least >> #shift & #bits))));
            below += key.bits;
        }
        quote!(#find if least < #none { #bind #body })
    }
}
