//! `check` items: a function and a test for each, and what the model checker needs to know of the machine.
//!
//! All of it stands within `with_checks!`, which drops it unless the feature `check` is on.

use super::properties::Numbered;
use super::tokens::{count, docs};
use super::{Generator, assumptions};
use crate::analyse::checks::{Checks, Extension, tells_remainders};
use crate::analyse::inputs;
use crate::layout::lay_out;
use crate::layout::tables::Store;
use crate::model::{Check, Duration, Strategy};
use proc_macro2::TokenStream;
use quote::quote;

const DEFAULT_MAX_STATES: u64 = 50_000_000;

impl Generator<'_> {
    /// What stands beside `Agent`.
    pub(super) fn public_checks(&self) -> Option<TokenStream> {
        let checks = self.analysis.checks.as_deref().filter(|_| !self.program.checks.is_empty())?;
        let is_team = self.program.roster.is_some() && self.program.member.is_none();
        let (mut functions, mut tests, mut extended) = (Vec::new(), Vec::new(), 0..);
        for (number, (check, property)) in self.program.checks.iter().zip(&checks.properties).enumerate() {
            functions.push(match property {
                Some(_) if is_team => self.check_function(check, &quote!(run_team::<super::__team::Members>), number),
                Some(_) => self.check_function(check, &quote!(run::<super::machine::Beliefs>), number),
                None => {
                    self.check_function(check, &quote!(run::<super::extension::Beliefs>), extended.next().unwrap_or(0))
                }
            });
            let (name, should_fail) = (self.user_ident(&check.item.name), check.should_fail);
            let attributes = &check.test_attributes;
            let checked = if is_team { quote!(Team) } else { quote!(Agent) };
            tests.push(quote! {
                #[test]
                #attributes
                fn #name() {
                    let __verdict = super::check::#name();
                    super::__runtime::write_page::<super::#checked>(&__verdict, ::core::module_path!());
                    __verdict.assert(#should_fail);
                }
            });
        }
        let extension = checks.extension.as_ref().map(|extension| self.extension(extension));
        let replay = (!is_team).then(|| {
            quote! {
                impl __runtime::check::Replay for Agent {
                    #[inline]
                    fn make(&mut self, call: &__runtime::check::Call) -> __runtime::check::Told {
                        call.make(&mut self.machine)
                    }
                }
            }
        });
        Some(quote! {
            __runtime::with_checks! {
                /// The program's checks. Each is also a test.
                pub mod check { #(#functions)* }

                #[cfg(test)]
                mod checks { #(#tests)* }

                #replay
                #extension
            }
        })
    }

    /// Inline, so that a build that does not call it does not compile the checker either.
    fn check_function(&self, check: &Check, run: &TokenStream, number: usize) -> TokenStream {
        let (name, text) = (self.user_ident(&check.item.name), &check.item.name.text);
        let docs = docs(&check.item.docs, &format!("Explores the agent to decide `{text}`."));
        let strategy = match check.strategy {
            Strategy::Step => quote!(Step),
            Strategy::Any => quote!(Any),
            Strategy::AnyFair => quote!(AnyFair),
        };
        let (number, failures, prompt) = (count(number), check.failures, check.prompt);
        let (running, assumptions) =
            (check.duration == Duration::Running, assumptions::of(self.program, &self.team, check));
        let max_states = count(check.max_states.unwrap_or(DEFAULT_MAX_STATES));
        quote! {
            #docs
            #[inline]
            pub fn #name() -> super::__runtime::check::Verdict {
                super::__runtime::check::Check {
                    name: #text,
                    strategy: super::__runtime::check::Strategy::#strategy,
                    failures: #failures,
                    running: #running,
                    prompt: #prompt,
                    assumptions: #assumptions,
                    max_states: #max_states,
                }
                .#run(#number)
            }
        }
    }

    fn extension(&self, Extension { program, analysis }: &Extension) -> TokenStream {
        let layout = lay_out(program, analysis);
        let mut generator = Generator::new(program, self.sources, analysis, &layout);
        let (machine, runs) = (generator.machine(), generator.named_runs());
        quote! {
            mod extension {
                use ::core::prelude::rust_2021::*;
                use super::__runtime::*;
                #machine
                #runs
            }
        }
    }

    /// What stands inside the machine, once its fields are known.
    pub(super) fn checkable(&self) -> Option<TokenStream> {
        let checks = self.analysis.checks.as_deref()?;
        let items = self.on_top(&checks.analysis).checkable_items(checks);
        Some(quote!(with_checks! { const _: () = { #items }; }))
    }

    fn checkable_items(&mut self, checks: &Checks) -> TokenStream {
        let mut numbered = Numbered::default();
        let mut properties = Vec::new();
        for (number, property) in checks.properties.iter().enumerate() {
            let (number, built) = (count(number), property.as_ref().map(|it| self.property(it, &[], &mut numbered)));
            properties.extend(built.map(|built| quote!(#number => #built,)));
        }
        let (packing, sentences, is_fair) = (self.packing_methods(), self.held_sentences(checks), self.is_fair());
        let member = self.checkable_member(checks);
        self.define_functions();
        if !self.analysis.vocabulary.questions.is_empty() {
            self.define_theory();
        }
        let (probe, inputs) = (self.probe(), self.explored_inputs(checks));
        let jumps_ticks = self.program.has_time.then(|| {
            let tells = tells_remainders(self.program, self.analysis);
            let each = checks.properties.iter().map(|it| !tells && it.as_ref().is_some_and(|it| !it.counts_moves()));
            let each = each.chain(self.program.team_checks().iter().map(|_| !tells));
            quote!(const JUMPS: &'static [bool] = &[#(#each),*];)
        });
        let (atoms, jumps) = (numbered.atoms.arms(), numbered.jumps.arms());
        quote! {
            #probe

            impl check::Checkable for Beliefs {
                #inputs
                #jumps_ticks
                #member
                #packing

                #[inline]
                fn sentences(&self, visit: &mut dyn FnMut(&str)) { #sentences }

                #[inline]
                fn is_fair(event: super::Event) -> bool { #is_fair }

                #[inline]
                fn property(number: usize) -> check::Property {
                    match number { #(#properties)* _ => check::Property::any_of([]) }
                }

                #[inline]
                fn holds(moment: &check::Moment<Self>, atom: usize, values: &[i64]) -> bool {
                    match atom { #atoms _ => false }
                }

                #[inline]
                fn jump(moment: &mut check::Moment<Self>, moves: usize, values: &[i64]) -> bool {
                    match moves { #jumps _ => false }
                }
            }
        }
    }

    fn explored_inputs(&self, checks: &Checks) -> Option<TokenStream> {
        self.program.inputs().next()?;
        let lists = self.program.checks.iter().zip(&checks.properties).map(|(check, property)| {
            let explored = property
                .as_ref()
                .map(|it| inputs::explored(self.program, self.analysis, check.strategy, check.prompt, it));
            self.input_list(&explored.unwrap_or_default())
        });
        let lists = lists.chain(self.inputs_for_team(checks).into_iter().map(|it| self.input_list(&it)));
        Some(quote!(const INPUTS: &'static [&'static [Input]] = &[#(#lists),*];))
    }

    fn held_sentences(&self, checks: &Checks) -> Option<TokenStream> {
        let (texts, held) = (&checks.sentences, self.store_path(Store::Sentences));
        (!texts.is_empty()).then(|| quote!(#held.members().for_each(|number| visit([#(#texts),*][number]));))
    }

    fn is_fair(&self) -> TokenStream {
        let fair = self.program.events.values().filter(|event| event.fair);
        let names = fair.map(|event| self.variant_name(&event.item.name));
        quote!(match event { #(super::Event::#names { .. } => true,)* _ => false })
    }
}
