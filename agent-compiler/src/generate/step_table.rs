//! A small agent's commonest transitions as a table.

use super::Generator;
use super::tokens::{count, mask};
use crate::layout::PlanStorage;
use crate::layout::step_table::StepTable;
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    pub(super) fn step_table(&self) -> TokenStream {
        let (Some(mut table), PlanStorage::Word { code_bits, .. }) =
            (StepTable::of(self.tables(), self.layout), self.layout.plan)
        else {
            return TokenStream::new();
        };
        let ready = table.situations.iter().map(|it| count(it.ready));
        let rules = table.situations.iter().map(|it| count(it.rule.unwrap_or(0)));
        let plans = table.situations.iter().map(|it| {
            let body = it.rule.iter().flat_map(|&rule| &self.analysis.rules[rule].body);
            self.step_word(&body.map(|step| step.shape).collect::<Vec<_>>())
        });
        // With a row for every code, looking one up needs no test.
        table.effects.resize(1 << code_bits, Default::default());
        let (keeps, sets) =
            (table.effects.iter().map(|it| mask(it.keep.into())), table.effects.iter().map(|it| mask(it.set.into())));
        let accessors = self.situation_accessors();
        quote! {
            const STEP_TABLE: Option<&'static StepTable<Self>> = if SPENDS_SPACE {
                Some(&StepTable {
                    ready: &[#(#ready),*],
                    plans: &[#(#plans),*],
                    rules: &[#(#rules),*],
                    effects: &[#(Effect { keep: #keeps, set: #sets }),*],
                })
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
            write.extend((len > 0).then(|| quote!(mind.#store.0[0] = ((bits >> #first) #own) as _;)));
        }
        quote! {
            #[inline(always)]
            fn situation(mind: &Mind<Self>) -> u16 { 0 #(| #read)* }

            #[inline(always)]
            fn set_situation(mind: &mut Mind<Self>, bits: u16) { #(#write)* }
        }
    }
}
