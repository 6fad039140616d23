//! `Belief`, `Action`, `Event` and `Goal`.

use super::Generator;
use super::tokens::{Matched, count, docs, ident, int, numbered, padded, variant};
use super::values::derives;
use crate::gather::Gather;
use crate::logic::atoms::Block;
use crate::model::{Item, Lane, PredicateKind, TypeId, VariableId};
use proc_macro2::TokenStream;
use quote::quote;

pub(super) struct SymbolEnum<'a> {
    pub name: &'static str,
    pub noun: &'static str,
    pub docs: &'static str,
    pub variants: Vec<Symbol<'a>>,
}

pub(super) struct Symbol<'a> {
    pub item: &'a Item,
    pub arguments: Vec<TypeId>,
    /// The numbers of its instances, where tables use them.
    pub block: Option<&'a Block>,
}

impl<'a> Generator<'a> {
    fn symbol_enums(&self) -> Vec<SymbolEnum<'a>> {
        let (program, vocabulary) = (self.program, &self.analysis.vocabulary);
        let types =
            |parameters: &[VariableId]| parameters.iter().filter_map(|&it| program.variables[it].declared).gather();
        let operation =
            |it: &'a crate::model::Action| Symbol { item: &it.item, arguments: types(&it.parameters), block: None };
        let beliefs = self.predicate_symbols(PredicateKind::is_belief);
        let goals = program.typed_goals.iter().map(|(id, it)| Symbol {
            item: &it.item,
            arguments: types(&it.parameters),
            block: Some(&vocabulary.typed[id]),
        });
        let new = |name, noun, docs, variants| SymbolEnum { name, noun, docs, variants };
        let lanes = self.program.has_lanes().then(|| new("Lane", "a lane", "A plan of its own.", self.lane_symbols()));
        let all = [
            new("Belief", "a predicate", "An atom that the agent can believe.", beliefs),
            new(
                "Action",
                "an action",
                "What the agent can ask of its host.",
                program.actions.values().map(operation).chain(self.foreign_sends()).gather(),
            ),
            new(
                "Event",
                "an event",
                "What the world can do, which the host reports.",
                program.events.values().map(operation).gather(),
            ),
            new("Goal", "a typed goal", "An `achieve`, `perform` or `maintain` goal.", goals.gather()),
        ];
        all.into_iter().chain(lanes).gather()
    }

    pub(super) fn lane_symbols(&self) -> Vec<Symbol<'a>> {
        let (program, lanes) = (self.program, self.program.lanes.values().zip(self.analysis.lanes.values()));
        let types = |lane: &Lane| lane.parameters.iter().filter_map(|&it| program.variables[it].declared).gather();
        lanes.map(|(lane, it)| Symbol { item: &lane.item, arguments: types(lane), block: Some(&it.numbers) }).gather()
    }

    pub(super) fn predicate_symbols(&self, keep: impl Fn(PredicateKind) -> bool) -> Vec<Symbol<'a>> {
        let (blocks, predicates) = (&self.analysis.vocabulary.atoms.blocks, self.program.predicates.iter());
        let kept = predicates.filter(|(_, it)| keep(it.kind));
        kept.map(|(id, it)| Symbol { item: &it.item, arguments: it.arguments.clone(), block: Some(&blocks[id]) })
            .gather()
    }

    pub(super) fn public_symbols(&self) -> TokenStream {
        self.symbol_enums().iter().map(|it| self.public_enum(it)).collect()
    }

    pub(super) fn public_enum(&self, SymbolEnum { name, docs: own_docs, variants, .. }: &SymbolEnum) -> TokenStream {
        let public_variant = |Symbol { item, arguments, .. }: &Symbol| {
            let fields: Vec<_> =
                arguments.iter().map(|&it| self.user_ident(&self.program.types[it].item.name)).gather();
            let (docs, variant) = (docs(&item.docs, ""), variant(self.variant_name(&item.name), &fields));
            quote!(#docs #variant)
        };
        let (own, sends): (Vec<_>, Vec<_>) = variants.iter().partition(|it| self.program.envelope(it.item).is_none());
        let others = if *name == "Message" { self.message_variants() } else { self.send_variant(!sends.is_empty()) };
        let (name, derives, variants) = (ident(name), derives(), own.into_iter().map(public_variant).chain(others));
        quote! {
            #[doc = #own_docs]
            #derives
            #[derive(::core::fmt::Debug)]
            pub enum #name { #(#variants),* }
            __runtime::symbol_interface!(#name);
        }
    }

    pub(super) fn symbol_impls(&self) -> TokenStream {
        self.symbol_enums().iter().map(|it| self.symbol_impl(it)).collect()
    }

    pub(super) fn symbol_impl(&self, SymbolEnum { name, noun, variants, .. }: &SymbolEnum) -> TokenStream {
        let widest = variants.iter().map(|it| it.arguments.len()).max().unwrap_or(0);
        let (mut splits, mut joins) = (Vec::new(), Vec::new());
        for (symbol, Symbol { item, arguments, .. }) in variants.iter().enumerate() {
            let symbol = count(symbol);
            let fields: Vec<_> = (0..arguments.len()).map(|it| numbered("field", it)).gather();
            let (pattern, raw) =
                (self.symbol_variant(item, &fields), padded(fields.iter().map(|it| quote!(#it.raw())), widest));
            splits.push(quote!(Self::#pattern => Parts { symbol: #symbol, arguments: #raw }));
            let values: Vec<_> =
                (0..arguments.len()).map(count).map(|it| quote!(Value::of(parts.arguments[#it]))).gather();
            let value = self.symbol_variant(item, &values);
            joins.push(quote!(#symbol => Some(Self::#value)));
        }
        let number = self.number_method(variants);
        let (name, signatures, widest) = (ident(name), self.signatures(variants), count(widest));
        quote! {
            impl Symbol for super::#name {
                const NOUN: &'static str = #noun;
                const SIGNATURES: &'static [Signature] = #signatures;
                const NO_ARGUMENTS: Self::Arguments = [0; #widest];
                type Arguments = [i32; #widest];

                #[inline]
                fn split(self) -> Parts<[i32; #widest]> {
                    match self { #(#splits),* }
                }

                #[inline]
                fn join(parts: Parts<[i32; #widest]>) -> Option<Self> {
                    match parts.symbol { #(#joins,)* _ => None }
                }

                #number
            }
        }
    }

    /// Arithmetic, where the default reads the signatures.
    fn number_method(&self, variants: &[Symbol]) -> Option<TokenStream> {
        let arm = |Symbol { item, block, .. }: &Symbol| {
            let block = (*block)?;
            let fields: Vec<_> = (0..block.domains.len()).map(|it| numbered("field", it)).gather();
            let terms = block.domains.iter().zip(&fields).enumerate().map(|(column, (domain, field))| {
                let (weight, low, runs) = (count(block.weight(column)), int(domain.low()), self.runs(domain));
                match domain.is_contiguous() {
                    true => quote!(#field.raw().wrapping_sub(#low) as u32 * #weight),
                    false => quote!(#runs.position(#field.raw()).unwrap_or(0) as u32 * #weight),
                }
            });
            let (pattern, first) = (variant(self.variant_name(&item.name), &fields), count(block.first));
            Some(quote!(Self::#pattern => #first #(+ #terms)*))
        };
        let arms = variants.iter().map(arm).gather::<Option<Vec<_>>>().filter(|arms| !arms.is_empty())?;
        Some(quote!(#[inline] fn number(self) -> u32 { match self { #(#arms),* } }))
    }

    /// Matches a variant of a public enum, and gives `variables` the values of its fields.
    pub(super) fn match_symbol(&self, of: &str, item: &Item, variables: &[VariableId]) -> Matched {
        let (of, names) = (ident(of), self.locals(variables));
        let variant = variant(self.variant_name(&item.name), &names);
        Matched { pattern: quote!(super::#of::#variant), bind: quote!(#(let #names = #names.raw() as Int;)*) }
    }
}
