//! `agent.view()`: a typed method for each predicate and `def`.

use super::Generator;
use super::tokens::docs;
use crate::analyse::readers::{Answer, Reader};
use crate::gather::Gather;
use crate::layout::Order;
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashSet;

impl Generator<'_> {
    /// Comes once the machine's fields are known. It defines only what the machine lacks, and finds the rest there.
    pub(super) fn view(&self) -> Option<TokenStream> {
        let (readers, agent) = (self.analysis.readers.as_deref()?, &self.analysis.vocabulary);
        let (mut generator, vocabulary) = (self.on_top(&readers.analysis), &readers.analysis.vocabulary);
        generator.is_wide = self.is_wide;
        let mut names = FxHashSet::default();
        let named = readers.readers.iter().filter(|it| names.insert(self.user_ident(&it.item.name).to_string()));
        let methods: Vec<_> = named.map(|it| generator.reading(quote!(probe), |this| this.reader(it))).gather();
        vocabulary.defs.keys().filter(|it| !agent.defs.contains_key(it)).for_each(|&it| generator.define_def(it));
        if generator.is_wide != self.is_wide {
            generator.helpers.clear();
            generator.define_functions();
        }
        if vocabulary.questions.len() > agent.questions.len() {
            generator.define_theory();
        }
        generator.used.retain(|store, _| !self.used.contains_key(store));
        let probe = generator.probe();
        Some(quote! {
            const _: () = {
                #probe

                #[derive(Clone, Copy)]
                pub struct View<'a>(&'a Beliefs);

                impl View<'_> { #(#methods)* }

                impl HasView for super::Agent {
                    type View<'a> = View<'a>;

                    #[inline]
                    fn view(&self) -> View<'_> { View(self.machine.beliefs()) }
                }
            };
        })
    }

    fn reader(&mut self, Reader { item, types, variables, believed, answer }: &Reader) -> TokenStream {
        let (mut types, mut locals): (Vec<_>, _) =
            (types.iter().map(|&it| self.type_path(it)).gather(), self.locals(variables));
        let (result, body) = match answer {
            Answer::Truth => (quote!(bool), self.cond(believed)),
            Answer::Open { denied } => {
                let (believed, denied) = (self.cond(believed), self.cond(denied));
                (
                    quote!(Option<bool>),
                    quote!(if #believed { Some(true) } else if #denied { Some(false) } else { None }),
                )
            }
            Answer::Value => {
                let (of, value) = (types.pop(), locals.pop());
                let found = quote!(return Some(Value::of(#value as i32)););
                let search = self.each(&variables[locals.len()..], believed, Order::Ascending, found);
                (quote!(Option<#of>), quote!(#search None))
            }
        };
        let (name, docs) = (self.user_ident(&item.name), docs(&item.docs, ""));
        quote! {
            #docs
            #[inline]
            pub fn #name(&self, #(#locals: #types),*) -> #result {
                let probe = Probe(self.0);
                #(let #locals = #locals.raw() as Int;)*
                #body
            }
        }
    }
}
