//! `sense`, and the list of inputs for the tools that vary them.

use super::Generator;
use super::tokens::{count, ident, int, mask, numbered, variant, with_super_as};
use crate::analyse::Write;
use crate::analyse::inputs::{Input, Values};
use crate::gather::Gather;
use crate::layout::tables::Form;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::{number, terms_of};
use crate::model::{PredicateId, VariableId};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

/// Fewer atoms are tested for a change about as fast one by one.
const SHORTEST_COMPARED_ROW: u64 = 8;

/// The parts of `sense` that a population shares.
#[cfg_attr(not(feature = "population"), allow(dead_code))]
pub(super) struct Sense {
    pub generics: TokenStream,
    /// The closures.
    pub parameters: TokenStream,
    /// For one `machine` in its `world`.
    pub alone: TokenStream,
    /// For the `writer` of a block, and the `worlds` of its agents.
    pub together: TokenStream,
}

/// Whether the type is plainly one that no slice can hold.
fn is_unsized(world: &TokenStream) -> bool {
    let tokens: Vec<_> = world.clone().into_iter().gather();
    match &tokens[..] {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => is_unsized(&group.stream()),
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::Bracket => {
            !group.stream().into_iter().any(|it| matches!(it, TokenTree::Punct(punct) if punct.as_char() == ';'))
        }
        [TokenTree::Ident(first), ..] => first == "dyn" || first == "str",
        _ => false,
    }
}

impl<'a> Generator<'a> {
    fn closures(&self) -> Vec<(PredicateId, &'a TokenStream)> {
        let predicates = self.program.predicates.iter();
        predicates.filter_map(|(id, it)| Some((id, it.input.as_ref()?.closure.as_ref()?))).gather()
    }

    fn has_sense(&self) -> bool {
        self.program.options.world.is_some() || !self.closures().is_empty()
    }

    /// It stands beside the module, where the closures see all the names around the macro, even a function's own.
    pub(super) fn public_sense(&self, library: &TokenStream) -> Option<TokenStream> {
        self.has_sense().then_some(())?;
        let (program, name) = (self.program, self.user_ident(&self.program.module.name));
        let team = program.roster.as_ref().map(|it| self.user_ident(&it.module)).into_iter();
        let module = quote!(#(#team::)* #name);
        let beside = |tokens: &TokenStream| with_super_as(tokens.clone(), &quote!(self));
        let (attributes, library) = (&program.options.shared_attributes, beside(library));
        // Without a world there has been an error. Any will do then, so that the user's calls add none.
        let Some(world) = &program.options.world else {
            return Some(quote! {
                #attributes
                impl #module::Agent {
                    #[allow(dead_code, missing_docs, unreachable_pub)]
                    pub fn sense(&mut self, _: &impl ?::core::marker::Sized) -> ::core::result::Result<(), #library::Refused> {
                        ::core::result::Result::Ok(())
                    }
                }
            });
        };
        let types = program.types.values().map(|it| self.user_ident(&it.item.name));
        let constants = program.constants.iter().map(|it| self.user_ident(&it.item.name));
        let names = quote! {
            #(#[allow(dead_code, nonstandard_style)] type #types = #module::#types;)*
            #(#[allow(dead_code, nonstandard_style)] const #constants: i32 = #module::#constants;)*
        };
        let closures = |agent: &str| {
            let closures = self.closures().into_iter().map(|(id, closure)| {
                // rustc reports a wrong result, or an early end, at this call.
                let last = closure.clone().into_iter().last().map_or(Span::call_site(), |it| it.span());
                let (at, world, closure) = (Span::call_site().located_at(last), ident("__world"), beside(closure));
                let (agent, typed) = (Ident::new(agent, at), Ident::new(&numbered("__input", id.0).to_string(), at));
                quote_spanned!(at=> #agent::#typed(#world, #closure))
            });
            quote!(#(#closures),*)
        };
        let (world, own) = (beside(world), closures("Self"));
        let population = cfg!(feature = "population").then(|| {
            let (each, first) = match is_unsized(&world) {
                true => (quote!(&(#world)), quote!(::core::option::Option::Some(&__world))),
                false => (quote!(#world), quote!(::core::option::Option::Some(__world))),
            };
            let closures = closures("__Agent");
            quote! {
                #library::__private::if_population! {
                    #attributes
                    impl #module::Population {
                        /// As an agent's `sense`, for each agent in its own world. A shorter slice leaves the other
                        /// agents alone.
                        ///
                        /// # Errors
                        /// Lists the agents that refused.
                        #[allow(dead_code, private_interfaces, unreachable_pub, unused_parens)]
                        #[inline]
                        pub fn sense(&mut self, __worlds: &[#each]) -> ::core::result::Result<(), #library::population::Refusals> {
                            #[allow(dead_code)]
                            type __Agent = #module::Agent;
                            #names
                            let #first = __worlds.first() else { return ::core::result::Result::Ok(()) };
                            self.__sense(__world, __worlds, #closures)
                        }
                    }
                }
            }
        });
        Some(quote! {
            #attributes
            impl #module::Agent {
                /// Asks each input's closure about the world, for all its arguments, and believes the answers at once.
                ///
                /// # Errors
                /// Refuses them all if the result is inconsistent.
                #[allow(dead_code, private_interfaces, unreachable_pub)]
                #[inline]
                pub fn sense(&mut self, __world: &#world) -> ::core::result::Result<(), #library::Refused> {
                    #names
                    self.__sense(__world, #own)
                }
            }
            #population
        })
    }

    /// What `sense` calls. The bounds of a function for each closure give that its argument types.
    pub(super) fn private_sense(&mut self) -> Option<(TokenStream, Sense)> {
        (self.has_sense() && !self.program.is_extension()).then_some(())?;
        let (mut typings, mut answers, mut parameters, mut writes) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut together = TokenStream::new();
        for (id, _) in self.closures() {
            let (predicate, name) = (&self.program.predicates[id], numbered("input", id.0));
            let mut types: Vec<_> = predicate.arguments.iter().map(|&it| self.type_path(it)).gather();
            let (value, typed) = (types.pop_if(|_| predicate.one), numbered("__input", id.0));
            let asks = quote!(FnMut(&World, #(#types),*));
            if let Some(value) = value {
                // The conversion travels as a value: a second bound would make rustc report a wrong type twice.
                let (answer, convert) = (numbered("Answer", id.0), numbered("convert", id.0));
                let conversion = quote!(fn(#answer) -> Option<#value>);
                let bounds = quote!(World: ?Sized, #answer: Reading<#value>, Ask: #asks -> #answer);
                typings.push(
                    quote!(pub fn #typed<#bounds>(_: &World, ask: Ask) -> (Ask, #conversion) { (ask, #answer::value) }),
                );
                parameters.push(quote!((mut #name, #convert): (impl #asks -> #answer, #conversion)));
                answers.push(answer);
            } else {
                typings
                    .push(quote!(pub fn #typed<World: ?Sized, Ask: #asks -> bool>(_: &World, ask: Ask) -> Ask { ask }));
                parameters.push(quote!(mut #name: impl #asks -> bool));
            }
            let [alone, in_block] = self.sensing(id);
            writes.push(alone);
            together.extend(in_block);
        }
        let is_constrained = self.closures().iter().any(|(id, _)| self.analysis.laws.constrained.contains(id));
        let prepare = is_constrained.then(|| quote!(writer.prepare_for_refusals();));
        let together = quote!(#prepare #together);
        let (generics, parameters) = (quote!(World: ?Sized, #(#answers),*), quote!(#(#parameters),*));
        let alone = quote! {
            machine.mind.sense::<#is_constrained>(#[inline(always)] |beliefs| {
                let mut dirty = 0;
                #(#writes)*
                dirty
            })
        };
        let own = quote! {
            impl super::Agent {
                #(#[doc(hidden)] #[inline(always)] #typings)*

                #[doc(hidden)]
                #[inline(always)]
                pub fn __sense<#generics>(&mut self, world: &World, #parameters) -> Result<(), Refused> {
                    self.#alone
                }
            }
        };
        Some((own, Sense { generics, parameters, alone, together }))
    }

    /// The loop that a user would write around `set`, and the same for a block of a population.
    fn sensing(&mut self, id: PredicateId) -> [TokenStream; 2] {
        let (predicate, domains) = (&self.program.predicates[id], self.analysis.vocabulary.atoms.domains(id));
        let variables = self.planner.variables.fresh_for(domains);
        let keys = &variables[..variables.len() - usize::from(predicate.one)];
        let (name, closure, locals) =
            (self.variant_name(&predicate.item.name), numbered("input", id.0), self.locals(keys));
        let values = self.typed_locals(keys);
        let ask = quote!(#closure(world.borrow(), #(#values),*));
        let mut codes = if let Some(&last) = variables.get(keys.len()) {
            let (relation, arguments) = (Relation::Atom(id), terms_of(&variables));
            let removal = Write { variables: vec![last], guard: Cond::TRUE, adds: false, relation, arguments };
            let mut empty = self.write_notes(&Vec::from_iter(self.program.notes_of(id)), &removal);
            empty.extend(self.writes(&[removal]));
            let convert = numbered("convert", id.0);
            let (vacate, changes) = (numbered("vacate", id.0), mask(self.tables().any_change([id])));
            self.helpers
                .push(quote!(#[inline] fn #vacate(&mut self, #(#locals: Int),*) -> DirtyBits { #empty #changes }));
            let alone = quote! {
                dirty |= match #convert(#closure(world, #(#values),*)) {
                    Some(value) => beliefs.add(Literal::new(super::Belief::#name(#(#values,)* value), true)),
                    None => beliefs.#vacate(#(#locals),*),
                };
            };
            [
                alone,
                quote!(writer.fill_each(super::Belief::#name(#(#values,)* Value::LEAST), worlds, |world| #convert(#ask))?;),
            ]
        } else {
            let belief = variant(name, &values);
            let alone =
                quote!(dirty |= beliefs.add(Literal::new(super::Belief::#belief, #closure(world, #(#values),*))););
            [alone, quote!(writer.set_each(super::Belief::#belief, worlds, |world| #ask)?;)]
        };
        let mut row = self.sensing_row(id, &variables);
        for (local, domain) in locals.iter().zip(domains).rev() {
            let (position, size) = (ident("position"), count(domain.size()));
            let value = self.value_at(quote!(#position), domain);
            codes = codes.map(|code| quote!(for #position in 0_usize..#size { let #local = #value; #code }));
            if let Some(row) = row.take() {
                codes[0] = row;
            }
        }
        codes
    }

    /// In place of the innermost loop, where `add` would test each atom for a change: it compares 64 answers at once.
    fn sensing_row(&mut self, id: PredicateId, variables: &[VariableId]) -> Option<TokenStream> {
        let view = self.tables().primary(Relation::Atom(id)).filter(|it| matches!(it.form, Form::Bits(_)))?;
        let ((&last, keys), column) = (variables.split_last()?, view.block.domains.last()?);
        let is_tested = self.has_dependants(id) || !self.program.notes_of(id).is_empty();
        (is_tested && column.size() >= SHORTEST_COMPARED_ROW).then_some(())?;
        let start = self.index_in(&view.block, &[terms_of(keys), vec![number(column.low())]].concat());
        let table = self.reading(quote!(beliefs), |this| this.table(&view));
        let (name, closure) = (self.variant_name(&self.program.predicates[id].item.name), numbered("input", id.0));
        let (local, values, size) = (self.local(last), self.typed_locals(variables), count(column.size()));
        let value = self.value_at(quote!(position), column);
        Some(quote! {
            for word in 0..usize::div_ceil(#size, 64) {
                let (first, mut answers) = (64 * word, 0_u64);
                let len = usize::min(64, #size - first);
                for position in first..first + len {
                    let #local = #value;
                    answers |= u64::from(#closure(world, #(#values),*)) << (position % 64);
                }
                for bit in Ones((answers ^ #table.window::<u64>(#start + first)) & bits_below::<u64>(len as i64)) {
                    let position = first + bit as usize;
                    let #local = #value;
                    dirty |= beliefs.add(Literal::new(super::Belief::#name(#(#values),*), answers >> bit & 1 != 0));
                }
            }
        })
    }

    /// A slice of the runtime's `Input`.
    pub(super) fn input_list(&self, inputs: &[Input]) -> TokenStream {
        let predicates = &self.program.predicates;
        let beliefs: Vec<_> = predicates.ids().filter(|&it| predicates[it].kind.is_belief()).gather();
        let described = inputs.iter().filter_map(|Input { predicate, values, is_stored }| {
            let classes = match values {
                Values::Unread => return None,
                Values::Each => quote!(None),
                Values::Classes(classes) => {
                    let ranges =
                        classes.iter().map(|it| (int(it.low), int(it.high))).map(|(low, high)| quote!(#low..=#high));
                    quote!(Some(&[#(#ranges),*]))
                }
            };
            let (symbol, one) = (count(beliefs.binary_search(predicate).ok()?), predicates[*predicate].one);
            Some(quote!(Input { symbol: #symbol, has_one_place: #one, classes: #classes, is_stored: #is_stored }))
        });
        quote!(&[#(#described),*])
    }
}
