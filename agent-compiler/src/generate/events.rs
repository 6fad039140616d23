//! Events, each as one guarded command.

use super::Generator;
use super::tokens::{mask, numbered};
use crate::analyse::Operation;
use crate::logic::cond::Cond;
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    pub(super) fn event_methods(&mut self) -> TokenStream {
        let (mut preconditions, mut commands) = (Vec::new(), Vec::new());
        let inline = self.inlining(self.analysis.events.len());
        for (id, event) in self.analysis.events.iter() {
            let matched = self.match_symbol("Event", &self.program.events[id].item, &event.parameters);
            preconditions.extend(self.precondition(event).map(|search| matched.arm(search)));
            commands.push(matched.arm(self.event_command(event, id.0, &inline)));
        }
        quote! {
            #inline
            fn event_precondition(&self, event: super::Event) -> Option<Self::Witness> {
                match event { #(#preconditions)* _ => Some(Blank::BLANK) }
            }

            #inline
            fn take_event(mind: &mut Mind<Self>, event: super::Event) -> Result<(), Refused> {
                let Some(witness) = mind.beliefs.event_precondition(event) else { return Err(Refused::NotEnabled) };
                match event { #(#commands)* }
            }
        }
    }

    fn event_command(&mut self, event: &Operation, number: u32, inline: &TokenStream) -> TokenStream {
        let Operation { parameters, locals, effects, goal_steps, .. } = event;
        let (bind, dirty) = (self.let_witness(locals), mask(self.tables().dirtied_by(&effects.writes)));
        let write = self.define_write(numbered("event", number), parameters, locals, effects, inline);
        let mut refuse_unless = |cond: &Cond, refusal| {
            let test = (*cond != Cond::TRUE).then(|| self.reading(quote!(mind.beliefs), |this| this.cond(cond)))?;
            Some(quote!(if !(#test) { return Err(Refused::#refusal); }))
        };
        let fits = refuse_unless(&effects.fits, quote!(NotEnabled));
        let change = match &effects.keeps_laws {
            None => quote!(mind.try_change(|beliefs| { beliefs.#write; #dirty })),
            Some(keeps_laws) => {
                let is_lawful = refuse_unless(keeps_laws, quote!(Inconsistent));
                quote!(#is_lawful mind.beliefs.#write; mind.commit(#dirty); Ok(()))
            }
        };
        if goal_steps.is_empty() {
            return quote!(#bind #fits #change);
        }
        let steps = self.steps(goal_steps);
        quote!(#bind #fits mind.change_then(|mind| { #change }, &[#(#steps),*]))
    }
}
