//! Many rules matched at once.

use super::Generator;
use super::tokens::{count, mask, numbered};
use crate::layout::rule_sets::{Masked, RuleSet};
use crate::model::Optimize;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl Generator<'_> {
    /// Offers the rules of `set`, whose numbers start at `first`.
    pub(super) fn offer_set(&mut self, set: &RuleSet, first: usize) -> TokenStream {
        let bytes = set.bytes.iter().map(|byte| {
            let (table, start) = (self.store_path(byte.store), count(byte.index * 8));
            quote!(#table.slice::<u8>(#start))
        });
        let bytes = quote!([#(#bytes),*]);
        let accept = quote!(|rule| accept(instance(rule)));
        let patterns = self.pattern_list(set);
        let mut found = quote!(scan_patterns(&#patterns, #bytes, #accept));
        if let Some(table) = (self.program.options.optimize != Optimize::Size).then(|| set.table()).flatten() {
            let (name, len, table) =
                (numbered("RULE_SETS", self.constants.len()), count(table.len()), Literal::byte_string(&table));
            self.constants.push(quote!(static #name: Aligned<[u8; #len]> = Aligned(*#table);));
            let (byte_count, words) = (count(set.bytes.len()), count(set.words()));
            found = quote!(if SPENDS_SPACE { intersect_rule_sets::<#byte_count, #words>(&#name.0, #bytes, #accept) } else { #found });
        }
        let first = count(first);
        quote!({
            let instance = |rule: usize| Instance { rule: (#first + rule) as u16, values: Blank::BLANK };
            let found = #found;
            if let Some(rule) = found { return Some(instance(rule)); }
        })
    }

    fn pattern_list(&mut self, set: &RuleSet) -> proc_macro2::Ident {
        let patterns = set.patterns.iter().map(|pattern| {
            let words = |part: fn(Masked) -> u8| {
                let word = move |bytes: &[_]| {
                    bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(part(pattern.at(byte))))
                };
                set.bytes.chunks(8).map(word).map(mask)
            };
            let (masks, values) = (words(|it| it.mask), words(|it| it.value));
            quote!(Pattern { mask: [#(#masks),*], value: [#(#values),*] })
        });
        let (name, words, len) =
            (numbered("PATTERNS", self.constants.len()), count(set.bytes.len().div_ceil(8)), count(set.patterns.len()));
        self.constants.push(quote!(static #name: [Pattern<#words>; #len] = [#(#patterns),*];));
        name
    }
}
