//! A team's module: the shared types, a module for each `agent` item, and a private `__team` that ties them together.

mod member;
mod messages;

use super::properties::Numbered;
use super::tokens::{count, member_set};
use super::{Generator, Module};
use crate::analyse::Analysis;
use crate::analyse::checks::Property;
use crate::analyse::team::{Senders, senders};
use crate::gather::Gather;
use crate::layout::lay_out;
use crate::layout::tables::BitArray;
use crate::limits::DEFAULT_MAILBOX;
use crate::logic::atoms::Block;
use crate::model::{Asked, Program, Role, RoleId, Roster};
use crate::naming;
use crate::source::Sources;
use messages::alias;
use proc_macro2::TokenStream;
use quote::quote;

#[derive(Clone, Copy)]
pub struct Analysed<'a> {
    pub program: &'a Program,
    pub analysis: &'a Analysis,
}

pub fn generate_team(team: Analysed, members: &[Analysed], sources: &Sources, preface: &TokenStream) -> TokenStream {
    let Some(roster) = team.program.roster.as_deref().filter(|_| !members.is_empty()) else {
        return TokenStream::new();
    };
    let (mut modules, mut besides) = (TokenStream::new(), TokenStream::new());
    for &Analysed { program, analysis } in members {
        let Module { module, beside } =
            Generator::new(program, sources, analysis, &lay_out(program, analysis)).module(&TokenStream::new());
        modules.extend(module);
        besides.extend(beside);
    }
    let layout = lay_out(team.program, team.analysis);
    let mut generator = Generator::new(team.program, sources, team.analysis, &layout);
    generator.team = members.iter().map(|it| it.program).gather();
    let module = generator.team_module(roster, &modules, preface);
    quote!(#module #besides)
}

impl Generator<'_> {
    fn team_module(&self, roster: &Roster, members: &TokenStream, preface: &TokenStream) -> TokenStream {
        let (values, (symbols, symbol_impls), checks) =
            (self.public_values(), self.team_symbols(roster), self.public_checks());
        let roles = roster.roles.iter().map(|(id, role)| self.role(roster, id, role));
        let listed = roster.roles.iter().map(|(id, role)| {
            let (module, alias, capacity) = (self.user_ident(&role.item.name), alias(id), self.mailbox(roster, id));
            let (first, len) = (count(role.members.start), count(role.members.end - role.members.start));
            quote!(#module #alias (#first + #len) #capacity)
        });
        let (total, aliases) = (count(roster.member_count()), roster.roles.ids().map(alias));
        let (set, time) = (
            member_set(BitArray::of(roster.member_count())),
            self.team.iter().any(|it| it.has_time).then(|| quote!(u32)),
        );
        let (value_impls, names, checkable, runs) =
            (self.value_impls(), self.names(), self.checkable_team(roster), self.named_runs());
        let name = &roster.module.text;
        let items = quote! {
            #preface
            #values
            #symbols
            pub use self::__team::{Team, Transition};
            #members
            #checks

            mod __team {
                use ::core::prelude::rust_2021::*;
                use super::__runtime::*;

                static NAMES: Names = #names;
                #value_impls
                #symbol_impls
                team_interface! { count: #total, set: #set, time: [#time], roles: [#(#listed),*] }
                #(#roles)*
                explain_interface! { team #name #(#aliases)* }
                #checkable
                #runs
            }
        };
        self.wrapped("team", &items)
    }

    fn mailbox(&self, roster: &Roster, role: RoleId) -> proc_macro2::Literal {
        let capacity = self.team[role.0 as usize].options.mailbox.unwrap_or(DEFAULT_MAILBOX);
        count(if roster.messages().any(|it| it.to == role) { capacity } else { 0 })
    }

    fn role(&self, roster: &Roster, id: RoleId, Role { item, parameter, members }: &Role) -> TokenStream {
        let (module, variant, alias, text) =
            (self.user_ident(&item.name), self.variant_name(&item.name), alias(id), &item.name.text);
        let program = self.team[id.0 as usize];
        let mail =
            self.mail_methods(roster, id, program.actions.values().any(|it| roster.envelope(&it.item).is_some()));
        let (first, end, capacity) = (count(members.start), count(members.end), self.mailbox(roster, id));
        let mutable = naming::ident(&format!("{text}_mut"), self.sources.rust_span(item.name.span));
        let which = parameter.as_ref().map(|it| self.type_path(it.of));
        let (argument, position, member) = match &which {
            Some(of) => (quote!(, which: #of), quote!(position_of(which)), quote!(#variant(value_at(position)))),
            None => (quote!(), quote!(0), quote!(#variant)),
        };
        let of = which.map(|of| {
            quote! {
                /// The member with this value of the parameter, to run alone. `new` gives the one with the least.
                #[inline]
                #[must_use]
                pub fn of(which: #of) -> Self {
                    let mut agent = Self::new();
                    agent.machine.take_position(position_of(which));
                    agent
                }
            }
        });
        let (len, docs) = (count(members.end - members.start), format!("The member `{text}`."));
        quote! {
            impl Role for #alias {
                const NAME: &'static str = #text;
                const MEMBERS: ::core::ops::Range<usize> = #first..#end;

                member_interface!(places #module #alias #capacity);
                #mail
            }

            member_interface!(impl #module #alias);

            impl super::#module::Agent {
                #of

                #[inline(always)]
                fn __member_at(position: usize) -> super::Member { super::Member::#member }
            }

            impl Team {
                #[doc = #docs]
                #[inline]
                #[must_use]
                pub fn #module(&self #argument) -> &super::#module::Agent { &self.crew.members.#module[usize::min(#position, #len - 1)] }

                #[doc = #docs]
                #[inline]
                pub fn #mutable(&mut self #argument) -> &mut super::#module::Agent {
                    let position = usize::min(#position, #len - 1);
                    self.crew.wake(#first + position);
                    &mut self.crew.members.#module[position]
                }
            }
        }
    }

    /// A `bool` expression about `moment`.
    pub(super) fn answer(&mut self, Asked { role, member, question, values }: &Asked) -> TokenStream {
        let Some(role) = self.program.roster.as_ref().map(|it| &it.roles[*role]) else { return quote!(false) };
        let domains =
            role.parameter.iter().take(member.iter().len()).map(|it| self.program.types[it.of].domain.clone());
        let number = self.index_in(&Block::packed(domains.gather(), role.members.start), member.as_slice());
        let (question, values) = (count(*question), self.locals(values));
        quote!(moment.answers(#number, #question, &[#(#values as i64),*]))
    }

    fn checkable_team(&self, roster: &Roster) -> Option<TokenStream> {
        let checks = self.analysis.checks.as_deref()?;
        let mut generator = self.on_top(&checks.analysis);
        generator.team.clone_from(&self.team);
        let (mut numbered, mut properties, mut described) = (Numbered::default(), Vec::new(), Vec::new());
        for (number, (check, property)) in
            self.program.checks.iter().zip(checks.properties.iter().flatten()).enumerate()
        {
            let (number, built) = (count(number), generator.property(property, &[], &mut numbered));
            properties.push(quote!(#number => #built,));
            let is_stop =
                |it: &Property| matches!(it, Property::Done | Property::Blocked | Property::Idle | Property::Stopped);
            let (reads_stops, counts_moves) = (property.parts().into_iter().any(is_stop), property.counts_moves());
            let (is_lossy, is_exhaustive) = (check.lossy, check.exhaustive);
            described.push(quote! {
                check::TeamCheck { is_lossy: #is_lossy, is_exhaustive: #is_exhaustive, reads_stops: #reads_stops, counts_moves: #counts_moves }
            });
        }
        let senders = senders(roster, &self.team).into_iter().map(|Senders { first, are_several, act_on_full }| {
            let who = match first.map(count) {
                None => quote!(Nobody),
                Some(_) if are_several => quote!(Several),
                Some(only) => quote!(Only(#only)),
            };
            quote!(check::Inflow { senders: check::Senders::#who, acts_on_full: #act_on_full })
        });
        let (atoms, int, runs) = (numbered.atoms.arms(), generator.int_type(), generator.named_runs());
        let aliases = roster.roles.ids().map(alias);
        Some(quote! {
            with_checks! {
                const _: () = {
                    type Int = #int;
                    #runs

                    impl check::CheckableTeam for Members {
                        const PARTS: &'static [&'static dyn check::Part<Self>] = &[#(&check::Of::<#aliases>::ROLE),*];
                        const INFLOWS: &'static [check::Inflow] = &[#(#senders),*];
                        const CHECKS: &'static [check::TeamCheck] = &[#(#described),*];

                        #[inline]
                        fn crew() -> Crew<Self> { Team::new().crew }

                        #[inline]
                        fn property(number: usize) -> check::Property {
                            match number { #(#properties)* _ => check::Property::any_of([]) }
                        }

                        #[inline]
                        fn holds(moment: &check::TeamMoment, atom: usize, values: &[i64]) -> bool {
                            match atom { #atoms _ => false }
                        }
                    }

                    impl check::Replay for Team {
                        #[inline]
                        fn make(&mut self, call: &check::Call) -> check::Told { call.make_in_team(&mut self.crew) }
                    }
                };
            }
        })
    }
}
