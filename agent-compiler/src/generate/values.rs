//! The user's types and constants.

use super::Generator;
use super::domains::ranges;
use super::tokens::{count, docs, int, numbered, shifted, with_super_as};
use crate::gather::Gather;
use crate::layout::Width;
use crate::model::{Domain, Sort, Type, TypeId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// rustc turns a match on this many names into arithmetic. More take it too long, and are looked up.
const MOST_MATCHED_NAMES: usize = 256;
/// rustc's time to check a table of names grows with the square of their number.
const MOST_LISTED_NAMES: usize = 4096;

pub(super) fn derives() -> TokenStream {
    quote! {
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::cmp::PartialEq, ::core::cmp::Eq,
            ::core::cmp::PartialOrd, ::core::cmp::Ord, ::core::hash::Hash,
        )]
    }
}

/// The user's derives, but for those that every type has.
fn own_derives(declared: &Type, outer: &TokenStream) -> Vec<TokenStream> {
    let is_given = |name: &str| match name {
        "Clone" | "Copy" | "PartialEq" | "Eq" | "PartialOrd" | "Ord" | "Hash" | "Debug" => true,
        name => cfg!(feature = "serde") && matches!(name, "Serialize" | "Deserialize"),
    };
    let own = declared.derives.iter().filter(|it| !is_given(&it.name));
    own.map(|it| with_super_as(it.path.clone(), outer)).gather()
}

impl Generator<'_> {
    pub(super) fn public_values(&self) -> TokenStream {
        let constants = self.program.constants.iter().filter(|it| !self.program.inherits(&it.item)).map(|constant| {
            let (name, docs, value) =
                (self.user_ident(&constant.item.name), docs(&constant.item.docs, ""), int(constant.value));
            quote!(#docs pub const #name: i32 = #value;)
        });
        let types = self.program.types.values().filter(|it| !self.program.inherits(&it.item));
        types.map(|it| self.public_type(it)).chain(constants).collect()
    }

    fn public_type(&self, declared: &Type) -> TokenStream {
        let (name, derives) = (self.user_ident(&declared.item.name), derives());
        let definition =
            if declared.domain.sort == Sort::Name { self.name_enum(declared) } else { self.number_struct(declared) };
        let included = declared.includes.iter().map(|&it| self.user_ident(&self.program.types[it].item.name));
        let outer = if self.program.member.is_some() { quote!(super::super::super) } else { quote!(super::super) };
        let (docs, own) = (docs(&declared.item.docs, ""), own_derives(declared, &outer));
        // A struct shows nothing of its values.
        let declaration = (declared.domain.sort == Sort::Number).then(|| {
            let text = format!("\n `{}`", self.sources.excerpt(declared.item.span).trim_end_matches(';'));
            quote!(#[doc = #text])
        });
        let mut definition = quote!(#docs #declaration #derives #(#[derive(#own)])* #definition);
        if !own.is_empty() {
            // A module of its own, which can see the macros that are imported around `agent!`.
            let module = numbered("__derives", &declared.item.name.text);
            definition = quote!(mod #module { use #outer::*; #definition } pub use self::#module::#name;);
        }
        quote! {
            #definition
            __runtime::value_interface!(#name #(, #included)*);
        }
    }

    fn name_enum(&self, declared: &Type) -> TokenStream {
        let name = self.user_ident(&declared.item.name);
        let variants = declared.domain.values().map(|value| self.user_ident(&self.program.names[value as usize]));
        let docs =
            declared.domain.values().map(|value| self.program.name_docs.get(&value).map(|lines| docs(lines, "")));
        let first = declared.derives.iter().any(|it| it.name == "Default").then(|| quote!(#[default]));
        quote!(pub enum #name { #first #(#docs #variants),* })
    }

    fn number_struct(&self, Type { item, domain, .. }: &Type) -> TokenStream {
        let (name, word, least) =
            (self.user_ident(&item.name), Width::holding(domain.hull().size() - 1), int(domain.low()));
        let ranges = ranges(domain);
        let new =
            format!("`None` unless `value` is of this type, which runs from {} to {}.", domain.low(), domain.high());
        let saturating =
            (self.program.inputs().next().is_some() || self.program.roster.is_some()).then(|| self.saturating(domain));
        quote! {
            pub struct #name {
                offset: #word,
            }

            impl #name {
                #[doc = #new]
                #[inline]
                #[must_use]
                pub const fn new(value: i32) -> ::core::option::Option<Self> {
                    match value {
                        #(#ranges)|* => ::core::option::Option::Some(Self { offset: value.abs_diff(#least) as #word }),
                        _ => ::core::option::Option::None,
                    }
                }

                /// The number.
                #[inline]
                #[must_use]
                pub const fn get(self) -> i32 {
                    (self.offset as i32).wrapping_add(#least)
                }

                #saturating
            }
        }
    }

    fn saturating(&self, domain: &Domain) -> TokenStream {
        let (low, high) = (int(domain.low()), int(domain.high()));
        let nearest = match domain.is_contiguous() {
            true => quote!(__runtime::nearest_within(number.into(), #low, #high)),
            false => quote!(__runtime::nearest_among(number.into(), <Self as __runtime::Value>::TYPE.runs)),
        };
        quote! {
            /// The value nearest to `number`. NaN gives the least.
            #[inline]
            #[must_use]
            pub fn saturating(number: impl ::core::convert::Into<f64>) -> Self {
                __runtime::Value::of(#nearest)
            }
        }
    }

    pub(super) fn value_impls(&self) -> TokenStream {
        let own = self.program.types.iter().filter(|(_, it)| !self.program.inherits(&it.item));
        own.map(|(id, _)| self.value_impl(id)).collect()
    }

    fn value_impl(&self, id: TypeId) -> TokenStream {
        let (path, domain) = (self.type_path(id), &self.program.types[id].domain);
        let (description, least) = (
            self.type_description(&self.program.types[id].item.name.text, domain),
            self.typed_constant(id, domain.low()),
        );
        let conversions =
            if domain.sort == Sort::Name { self.name_conversions(id) } else { number_conversions(domain.low()) };
        quote! {
            impl Value for #path {
                const TYPE: &'static Type = #description;
                const LEAST: Self = #least;

                #conversions
            }
        }
    }

    fn name_conversions(&self, id: TypeId) -> TokenStream {
        let (path, domain) = (self.type_path(id), &self.program.types[id].domain);
        let variants = domain.values().map(|value| self.user_ident(&self.program.names[value as usize]));
        let (raw, position) = if domain.is_contiguous() {
            let (raw, low) = (shifted(quote!(self as i32), domain.low()), int(domain.low()));
            (raw, quote!(value.wrapping_sub(#low) as u32 as usize))
        } else {
            (
                quote!(<Self as Value>::TYPE.runs.value_at(self as usize)),
                quote!(<Self as Value>::TYPE.runs.position(value)?),
            )
        };
        let of = domain.is_contiguous().then(|| {
            let (low, last) = (int(domain.low()), count(domain.size() - 1));
            quote! {
                #[inline(always)]
                fn of(value: i32) -> Self {
                    Self::from_raw((value.wrapping_sub(#low) as u32).min(#last) as i32 + #low).unwrap_or(Self::LEAST)
                }
            }
        });
        let from_raw = name_at(&position, &path, &variants.gather::<Vec<_>>());
        quote! {
            #[inline(always)]
            fn raw(self) -> i32 { #raw }

            #[inline(always)]
            fn from_raw(value: i32) -> Option<Self> { #from_raw }

            #of
        }
    }
}

/// The name at `position`, if there is one. Without `unsafe`, each has to be spelled out.
fn name_at(position: &TokenStream, path: &TokenStream, names: &[Ident]) -> TokenStream {
    let matched = |names: &[Ident]| {
        let positions = (0..names.len()).map(count);
        quote!(Some(match position { #(#positions => #path::#names,)* _ => return None }))
    };
    let (size, group) = (count(names.len()), count(MOST_MATCHED_NAMES));
    let lookup = if names.len() <= MOST_MATCHED_NAMES {
        matched(names)
    } else if names.len() <= MOST_LISTED_NAMES {
        quote! {
            static ALL: [#path; #size] = [#(#path::#names),*];
            ALL.get(position).copied()
        }
    } else {
        let groups = names.chunks(MOST_MATCHED_NAMES).map(matched);
        let functions: Vec<_> = (0..groups.len()).map(|index| numbered("group", index)).gather();
        quote! {
            #(fn #functions(position: usize) -> Option<#path> { #groups })*
            static GROUPS: &[fn(usize) -> Option<#path>] = &[#(#functions),*];
            GROUPS.get(position / #group)?(position % #group)
        }
    };
    quote!(let position = #position; #lookup)
}

fn number_conversions(least: i64) -> TokenStream {
    let least = int(least);
    quote! {
        #[inline(always)]
        fn raw(self) -> i32 { self.get() }

        #[inline(always)]
        fn from_raw(value: i32) -> Option<Self> { Self::new(value) }

        #[inline(always)]
        fn of(value: i32) -> Self { Self { offset: value.wrapping_sub(#least) as _ } }
    }
}
