//! Many rules matched at once.

use super::Generator;
use super::rules::{MOST_RULES_IN_A_FUNCTION, Numbered, Planned, found};
use super::tokens::{count, mask, numbered};
use crate::analyse::Rule;
use crate::gather::Gather;
use crate::layout::rule_sets::{Masked, RuleSet};
use crate::model::{Optimize, RuleKind, Select};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

impl Generator<'_> {
    fn bytes(&self, set: &RuleSet) -> Vec<TokenStream> {
        let bytes = set.bytes.iter().map(|byte| match (self.store_path(byte.store), count(byte.index)) {
            (table, row) if byte.is_place => quote!(#table.get(#row) as u8),
            (table, index) => quote!(#table.slice::<u8>(#index * 8)),
        });
        bytes.gather()
    }

    fn define_table(&mut self, set: &RuleSet) -> Option<Ident> {
        let table = (self.program.options.optimize != Optimize::Size).then(|| set.table())??;
        let (name, len, table) =
            (numbered("RULE_SETS", self.constants.len()), count(table.len()), Literal::byte_string(&table));
        self.constants.push(quote!(static #name: Aligned<[u8; #len]> = Aligned(*#table);));
        Some(name)
    }

    /// Offers up to 64 `rules`, whose patterns are `set`: the table picks those worth the rest of their search.
    pub(super) fn offer_dispatch(&mut self, set: &RuleSet, rules: &[Planned]) -> TokenStream {
        let Some(table) = self.define_table(set) else {
            return rules.iter().map(|rule| self.offer_rule(rule)).collect();
        };
        let (start, bytes, turn) = (rules[0].numbered.number, self.bytes(set), self.turn_of(rules));
        let rows = (0..bytes.len()).map(count);
        let allowed = quote!(#(allowed_rules(&#table.0, #rows, #bytes))&*);
        if self.analysis.rules.len() > MOST_RULES_IN_A_FUNCTION {
            // One copy of each whole search serves with the table and without it, which halves rustc's work.
            let places: Vec<_> = rules.iter().map(|rule| rule.numbered.number - start).gather();
            let (all, places) = (mask(places.iter().map(|place| 1 << place).sum()), places.iter().copied().map(count));
            let searches: Vec<_> = rules.iter().map(|rule| self.offer_search(rule.numbered, &rule.search)).gather();
            let allowed = quote!((if SPENDS_SPACE { #allowed } else { #all }));
            return quote!(for place in Ones(#allowed #turn) { match place { #(#places => { #searches })* _ => {} } });
        }
        let (chain, offer) = (Vec::from_iter(rules.iter().map(|rule| self.offer_rule(rule))), self.offer_rest(rules));
        quote!(if SPENDS_SPACE { for place in Ones(#allowed #turn) { #offer } } else { #(#chain)* })
    }

    /// Masks a word with a bit for each of the rules, down to those whose turn it can be.
    pub(super) fn turn_of(&self, rules: &[Planned]) -> Option<TokenStream> {
        let Numbered { number, rule: Rule { kind, .. } } = rules[0].numbered;
        let first = count(number);
        match (kind, self.program.options.select) {
            (RuleKind::React, _) => Some(quote!(& pending.allows(#first))),
            (_, Select::Fair) => Some(quote!(& !bits_below::<u64>(after.rule as i64 - #first))),
            _ => None,
        }
    }

    /// What is left of the search for the rule at `place`, which the table allows.
    pub(super) fn offer_rest(&mut self, rules: &[Planned]) -> TokenStream {
        let (start, mut searches, mut values) = (rules[0].numbered.number, vec![], vec![]);
        for Planned { numbered, pattern, .. } in rules {
            let place = count(numbered.number - start);
            match pattern {
                Some(pattern) if !pattern.is_decisive() => {
                    let search = self.offer_search(*numbered, &pattern.rest);
                    searches.push(quote!(#place => { #search }));
                }
                // Where nothing reads the values, these arms vanish, and the rule's body is the only dispatch.
                Some(pattern) if !pattern.is_exact() => {
                    let own = self.values_of(numbered.rule);
                    let reads = self.search(&pattern.rest, own);
                    values.push(quote!(#place => { #reads }));
                }
                _ => {}
            }
        }
        let first = count(start);
        let instance = found(rules[0].numbered.rule.kind, quote!((#first + place) as _), quote!(values));
        let decided = (searches.len() < rules.len()).then(|| {
            quote! {
                let values = match place { #(#values)* _ => Blank::BLANK };
                let instance = #instance;
                if accept.accepts(instance) { return Some(instance); }
            }
        });
        quote!(match place { #(#searches)* _ => { #decided } })
    }

    /// Offers rules that test only bits, and whose numbers start at `first`.
    pub(super) fn offer_set(&mut self, set: &RuleSet, first: usize) -> TokenStream {
        let (bytes, accept) = (self.bytes(set), quote!(|rule| accept.accepts(instance(rule))));
        let (patterns, bytes) = (self.pattern_list(set), quote!([#(#bytes),*]));
        let mut found = quote!(scan_patterns(&#patterns, #bytes, #accept));
        if let Some(name) = self.define_table(set) {
            let (byte_count, words) = (count(set.bytes.len()), count(set.words()));
            found = quote!(if SPENDS_SPACE { intersect_rule_sets::<#byte_count, #words>(&#name.0, #bytes, #accept) } else { #found });
        }
        let first = count(first);
        quote!({
            let instance = |rule: usize| Unpacked { rule: (#first + rule) as isize, values: Blank::BLANK };
            let found = #found;
            if let Some(rule) = found { return Some(instance(rule)); }
        })
    }

    fn pattern_list(&mut self, set: &RuleSet) -> Ident {
        let patterns = set.patterns.iter().flatten().map(|pattern| {
            let masked: Vec<_> = set.bytes.iter().map(|&byte| pattern.masked_at(byte)).gather();
            let words = |part: fn(Masked) -> u8| {
                let word =
                    move |bytes: &[_]| bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(part(byte)));
                masked.chunks(8).map(word).map(mask)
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
