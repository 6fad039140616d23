//! A small agent's commonest transitions as a table.

use super::Generator;
use super::tokens::{count, mask};
use crate::gather::Gather;
use crate::layout::step_table::StepTable;
use dribble_agent_runtime::private::NO_RULE;
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    pub(super) fn step_table(&self) -> TokenStream {
        let Some(table) = StepTable::of(self.tables(), self.layout) else { return TokenStream::new() };
        let situations = table.situations.iter().map(|situation| {
            let body =
                situation.rule.iter().filter(|_| situation.makes_plan).flat_map(|&it| &self.analysis.rules[it].body);
            let (plan, ready) =
                (self.step_word(&body.map(|step| step.shape).gather::<Vec<_>>()), count(situation.ready));
            quote!(Situation { plan: #plan, ready: #ready })
        });
        let rules = table.situations.iter().map(|it| count(it.rule.unwrap_or(NO_RULE.into())));
        let steps = table.effects.iter().enumerate().map(|(code, effect)| {
            let (code, keep, set) = (count(code), mask(effect.keep.into()), mask(effect.set.into()));
            quote!(TabledStep { step: Step::coded(#code), effect: Effect { keep: #keep, set: #set } })
        });
        let (is_nearly_whole, accessors) = (table.is_nearly_whole, self.situation_accessors());
        quote! {
            const STEP_TABLE: Option<&'static StepTable<Self>> = if SPENDS_SPACE {
                // Before Rust 1.89, a temporary within `Some(..)` does not outlive it.
                Some(const { &StepTable {
                    situations: &[#(#situations),*],
                    rules: &[#(#rules),*],
                    steps: &[#(#steps),*],
                    is_nearly_whole: #is_nearly_whole,
                }})
            } else {
                None
            };

            #accessors
        }
    }

    fn situation_accessors(&self) -> TokenStream {
        let (flags, items) = (self.tables().flags().len(), self.analysis.items.len());
        let (mut read, mut write) = (Vec::new(), Vec::new());
        for (store, first, len) in [(quote!(beliefs.flags), 0, flags), (quote!(goals.items), flags, items)] {
            let (first, values) = (count(first), count(1_u64 << len));
            let own = (flags > 0 && items > 0).then(|| quote!(% #values));
            read.extend((len > 0).then(|| quote!((mind.#store.0[0] as u16) << #first)));
            write.extend((len > 0).then(|| quote!(mind.#store.mask_word(0, (effect.keep >> #first).into(), ((effect.set >> #first) #own).into());)));
        }
        quote! {
            #[inline(always)]
            fn situation(mind: &Mind<Self>) -> u16 { 0 #(| #read)* }

            #[inline(always)]
            fn take_effect(mind: &mut Mind<Self>, effect: &Effect) { #(#write)* }
        }
    }
}
