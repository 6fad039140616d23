//! The names that printing and parsing need.

use super::Generator;
use super::symbols::Symbol;
use super::tokens::{count, numbered};
use crate::gather::Gather;
use crate::model::{Domain, PredicateKind, Sort};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use std::collections::BTreeMap;

impl Generator<'_> {
    pub(super) fn type_description(&self, name: &str, domain: &Domain) -> TokenStream {
        let (names, runs) =
            (if domain.sort == Sort::Name { quote!(&NAMES) } else { quote!(&Names::NONE) }, self.runs(domain));
        quote!(&Type { name: #name, names: #names, runs: #runs })
    }

    pub(super) fn signatures(&self, symbols: &[Symbol]) -> TokenStream {
        let signatures = symbols.iter().map(|Symbol { item, arguments, block }| {
            let (name, types) = (&item.name.text, arguments.iter().map(|&it| self.type_path(it)));
            let arguments = quote!(&[#(<#types as Value>::TYPE),*]);
            match block.map(|block| (count(block.first), count(block.stride))) {
                Some((first, stride)) => {
                    quote!(Signature { name: #name, arguments: #arguments, first_number: #first, stride: #stride })
                }
                None => quote!(Signature::new(#name, #arguments)),
            }
        });
        quote!(&[#(#signatures),*])
    }

    pub(super) fn names(&self) -> TokenStream {
        let (mut text, mut bounds) = (String::new(), vec![0; 4]);
        for name in &self.program.names {
            text += &name.text;
            bounds.extend((text.len() as u32).to_le_bytes());
        }
        let bounds = Literal::byte_string(&bounds);
        quote!(Names { text: #text, bounds: #bounds.as_chunks().0 })
    }

    pub(super) fn schema(&self) -> TokenStream {
        let (program, analysis) = (self.program, self.analysis);
        let mut domains = BTreeMap::new();
        let mut rules = Vec::new();
        for rule in analysis.rules.iter().map(|rule| &program.rules[rule.id]) {
            let types = program.without_identity(&rule.variables).iter().map(|&variable| {
                let next = numbered("VALUES", domains.len());
                domains.entry(&program.variables[variable].domain).or_insert(next).clone()
            });
            let (name, identifying) =
                (&rule.item.name.text, count(rule.subgoal.as_ref().map_or(0, |it| it.identifying)));
            rules.push(quote!(Rule { signature: Signature::new(#name, &[#(#types),*]), identifying: #identifying }));
        }
        let domains = domains.iter().map(|(domain, name)| {
            let description = self.type_description("", domain);
            quote!(const #name: &Type = #description;)
        });
        let plans: Vec<_> = program
            .plans
            .values()
            .map(|it| Symbol { item: &it.item, arguments: it.arguments.clone(), block: None })
            .gather();
        let in_goals = self.predicate_symbols(|kind| match kind {
            PredicateKind::Derived(_) => analysis.vocabulary.adopts_derived,
            kind => kind.is_belief(),
        });
        let (plans, in_goals) = (self.signatures(&plans), self.signatures(&in_goals));
        let (items, classes) = (analysis.items.iter().map(|item| self.sources.text(item.span)), &analysis.classes);
        let (names, lanes) = (self.names(), self.signatures(&self.lane_symbols()));
        let member = self.identity_signature();
        quote! {
            static NAMES: Names = #names;
            #(#domains)*
            static SCHEMA: Schema = Schema {
                rules: &[#(#rules),*],
                plans: #plans,
                goal_predicates: #in_goals,
                goal_items: &[#(#items),*],
                goal_classes: &[#(#classes),*],
                lanes: #lanes,
                member: #member,
            };
        }
    }
}
