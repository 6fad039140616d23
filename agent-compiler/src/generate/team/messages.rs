//! `Message`, `Member`, and the enums that wrap those of the members.

use crate::gather::Gather;
use crate::generate::Generator;
use crate::generate::symbols::{Symbol, SymbolEnum};
use crate::generate::tokens::{count, docs, ident, numbered, variant};
use crate::generate::values::derives;
use crate::logic::atoms::Block;
use crate::model::{Addressing, Envelope, Item, Role, RoleId, Roster};
use crate::naming::{self, camel_case};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

pub(super) const WRAPPERS: [(&str, &str); 3] = [
    ("Belief", "An atom that a member can believe."),
    ("Action", "What a member can ask of the team's host."),
    ("Event", "What the world can do to a member, or what a message does."),
];

/// The private alias of a role's program.
pub(super) fn alias(role: RoleId) -> Ident {
    ident(&format!("Role{}", role.0))
}

impl Generator<'_> {
    fn message_name(&self, envelope: &Envelope) -> Ident {
        let role = self.program.roster.as_ref().map(|it| camel_case(&it.roles[envelope.to].item.name.text));
        let name = &envelope.message.name;
        naming::ident(&(role.unwrap_or_default() + &camel_case(&name.text)), self.sources.rust_span(name.span))
    }

    /// What follows the name of a public enum and `::`, as a pattern or a value.
    pub(in crate::generate) fn symbol_variant(&self, item: &Item, fields: &[impl ToTokens]) -> TokenStream {
        let Some(envelope) = self.program.envelope(item) else { return variant(self.variant_name(&item.name), fields) };
        let mut fields: Vec<_> = fields.iter().map(ToTokens::to_token_stream).gather();
        match envelope.addressing {
            Addressing::Only => {}
            Addressing::One => fields.iter_mut().take(1).for_each(|it| *it = quote!(Some(#it))),
            Addressing::All => fields.insert(0, quote!(None)),
        }
        let message = variant(self.message_name(envelope), &fields);
        if item.name.text == envelope.as_message.name.text { message } else { quote!(Send(super::Message::#message)) }
    }

    pub(in crate::generate) fn send_variant(&self, sends: bool) -> Vec<TokenStream> {
        let docs = "A `send`. In a `Team` no host hears of it; a member that runs alone leaves it to its host.";
        Vec::from_iter(sends.then(|| quote!(#[doc = #docs] Send(Message))))
    }

    pub(in crate::generate) fn message_variants(&self) -> Vec<TokenStream> {
        let Some(roster) = &self.program.roster else { return Vec::new() };
        let declare = |envelope: &Envelope| {
            let name_of = |of| self.user_ident(&self.program.types[of].item.name);
            let receiver = roster.roles[envelope.to].parameter.as_ref().map(|it| name_of(it.of));
            let receiver = receiver.map(|it| quote!(::core::option::Option<#it>));
            let own = envelope.own_parameters().iter().map(|it| name_of(it.of).into_token_stream());
            let variant = variant(self.message_name(envelope), &receiver.into_iter().chain(own).gather::<Vec<_>>());
            let docs = docs(&envelope.message.docs, "");
            quote!(#docs #variant)
        };
        roster.messages().map(declare).gather()
    }

    /// The public enums, and their private implementations.
    pub(super) fn team_symbols(&self, roster: &Roster) -> (TokenStream, TokenStream) {
        let types = |role: &Role| Vec::from_iter(role.parameter.as_ref().map(|it| it.of));
        let block = |role: &Role| {
            Block::packed(
                types(role).iter().map(|&it| self.program.types[it].domain.clone()).gather(),
                role.members.start,
            )
        };
        let blocks: Vec<_> = roster.roles.values().map(block).gather();
        let members = roster.roles.values().zip(&blocks).map(|(it, block)| Symbol {
            item: &it.item,
            arguments: types(it),
            block: Some(block),
        });
        let messages =
            roster.envelopes.values().map(|it| Symbol { item: &it.as_message, arguments: it.types(), block: None });
        let about = "A message with its receiver. Where that has a parameter, `None` means every member of its name.";
        let enums = [
            SymbolEnum { name: "Member", noun: "a member", docs: "One agent of the team.", variants: members.gather() },
            SymbolEnum { name: "Message", noun: "a message", docs: about, variants: messages.gather() },
        ];
        let public = enums
            .iter()
            .map(|it| self.public_enum(it))
            .chain(WRAPPERS.map(|(name, docs)| self.wrapper(roster, name, docs)));
        let private =
            enums.iter().map(|it| self.symbol_impl(it)).chain(WRAPPERS.map(|(name, _)| self.wrapping(roster, name)));
        (public.collect(), private.chain([self.addressed(roster)]).collect())
    }

    fn wrapper(&self, roster: &Roster, name: &str, docs: &str) -> TokenStream {
        let (name, derives) = (ident(name), derives());
        let variants = roster.roles.values().map(|role| {
            let (variant, module) = (self.variant_name(&role.item.name), self.user_ident(&role.item.name));
            let which = role.parameter.iter().map(|it| self.user_ident(&self.program.types[it.of].item.name));
            quote!(#variant(#(#which,)* #module::#name))
        });
        quote!(#[doc = #docs] #derives #[derive(::core::fmt::Debug)] pub enum #name { #(#variants),* })
    }

    fn wrapping(&self, roster: &Roster, name: &str) -> TokenStream {
        let (name, mut wraps, mut members, mut roles) = (ident(name), Vec::new(), Vec::new(), Vec::new());
        for (id, role) in roster.roles.iter() {
            let (variant, module, alias) =
                (self.variant_name(&role.item.name), self.user_ident(&role.item.name), alias(id));
            let (value, which, position, member) = match role.parameter {
                Some(_) => {
                    (quote!(value_at(position),), quote!(which,), quote!(position_of(which)), quote!(#variant(which)))
                }
                None => (quote!(), quote!(), quote!(0), quote!(#variant)),
            };
            wraps.push(quote! {
                impl Wraps<super::#module::#name> for super::#name {
                    #[inline(always)]
                    fn wrap(position: usize, own: super::#module::#name) -> Self { Self::#variant(#value own) }

                    #[inline(always)]
                    fn unwrap(self) -> Option<Placed<super::#module::#name>> {
                        match self { Self::#variant(#which own) => Some(Placed { position: #position, own }), _ => None }
                    }
                }
            });
            members.push(quote!(Self::#variant(#which _) => super::Member::#member,));
            roles.push(quote!(#module #alias));
        }
        quote! {
            #(#wraps)*

            impl super::#name {
                /// Whose it is.
                #[inline]
                #[must_use]
                pub fn member(self) -> super::Member { match self { #(#members)* } }
            }

            dotted_interface!(#name [#(#roles),*]);
        }
    }

    fn addressed(&self, roster: &Roster) -> TokenStream {
        let (mut ranges, mut widened) = (Vec::new(), Vec::new());
        for envelope in roster.envelopes.values() {
            let (members, fields) = (&roster.roles[envelope.to].members, fields(envelope.parameters.len()));
            let (first, end, pattern) =
                (count(members.start), count(members.end), self.symbol_variant(&envelope.as_message, &fields));
            ranges.push(match (envelope.addressing, &fields[..]) {
                (Addressing::One, [which, own @ ..]) => {
                    let name = self.message_name(envelope);
                    widened.push(quote!(Self::#pattern => Self::#name(None, #(#own),*),));
                    quote!(Self::#pattern => { let number = #first + position_of(#which); number..number + 1 })
                }
                _ => quote!(Self::#pattern => #first..#end,),
            });
        }
        quote! {
            impl Addressed for super::Message {
                #[inline(always)]
                fn receiver_numbers(self) -> ::core::ops::Range<usize> { match self { #(#ranges)* } }

                #[inline]
                fn to_all(self) -> Self { match self { #(#widened)* other => other } }
            }
        }
    }

    /// The methods of `Role` that turn messages into events, and back.
    pub(super) fn mail_methods(&self, roster: &Roster, role: RoleId, sends: bool) -> TokenStream {
        let (module, mut events, mut messages) =
            (self.user_ident(&roster.roles[role].item.name), Vec::new(), Vec::new());
        // After a mistake, a member may lack the event.
        let declared = &self.team[role.0 as usize].events;
        for envelope in
            roster.messages().filter(|it| declared.values().any(|event| event.item.name.span == it.message.name.span))
        {
            let (name, fields) = (self.message_name(envelope), fields(envelope.own_parameters().len()));
            let event = variant(self.variant_name(&envelope.message.name), &fields);
            let [pattern, message] = [quote!(_), quote!(Some(value_at(position)))].map(|receiver| {
                let receiver = (envelope.addressing == Addressing::All).then_some(receiver);
                variant(
                    &name,
                    &receiver.into_iter().chain(fields.iter().map(ToTokens::to_token_stream)).gather::<Vec<_>>(),
                )
            });
            events.push(quote!(super::Message::#pattern => Some(super::#module::Event::#event),));
            messages.push(quote!(super::#module::Event::#event => Some(super::Message::#message),));
        }
        let sent = sends.then(|| quote!(super::#module::Action::Send(message) => Some(message),));
        quote! {
            #[inline(always)]
            fn sent(action: Self::Action) -> Option<super::Message> { match action { #sent _ => None } }

            #[inline(always)]
            fn event_of(message: super::Message) -> Option<Self::Event> { match message { #(#events)* _ => None } }

            #[inline(always)]
            fn message_of(position: usize, event: Self::Event) -> Option<super::Message> {
                match event { #(#messages)* _ => None }
            }
        }
    }
}

fn fields(len: usize) -> Vec<Ident> {
    (0..len).map(|it| numbered("field", it)).gather()
}
