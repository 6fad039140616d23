//! The counts of ticks, and the writes that start and stop those of beliefs.

use super::Generator;
use super::tokens::{count, variant};
use crate::analyse::{Effects, Write};
use crate::layout::Order;
use crate::layout::tables::BitArray;
use crate::layout::time::Counts;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::terms_of;
use crate::model::{PredicateId, Term};
use proc_macro2::TokenStream;
use quote::quote;

/// The runtime's type for these counts.
pub(super) fn countdowns(all: &[Counts]) -> TokenStream {
    let arrays = all.iter().map(|&Counts { word, len }| (word, count(len))).map(|(word, len)| quote!([#word; #len]));
    let Some(deadlines) = arrays.reduce(|narrower, wider| quote!((#narrower, #wider))) else { return quote!(()) };
    let BitArray { word, words } = BitArray::of(all.iter().map(|it| it.len).sum());
    let (words, dues) = (count(words), count(if words > 1 { words } else { 0 }));
    quote!(Countdowns<#deadlines, #word, #words, #dues>)
}

impl Generator<'_> {
    pub(super) fn time_methods(&mut self) -> TokenStream {
        let time = &self.layout.time;
        let (lapses, timers) = (countdowns(&time.lapses), countdowns(time.steps.as_slice()));
        let mut arms = Vec::new();
        for (&id, block) in &time.lapsing {
            let variables = self.planner.variables.fresh_for(self.analysis.vocabulary.atoms.domains(id));
            let (keys, value) = variables.split_at(block.domains.len());
            let values = self.typed_locals(&variables);
            let belief = variant(self.variant_name(&self.program.predicates[id].item.name), &values);
            let holds = Cond::Holds(Relation::Atom(id), terms_of(&variables));
            let search = self.each(value, &holds, Order::Any, quote!(return Some(super::Belief::#belief);));
            let (first, end, bind) =
                (count(block.first), count(block.end()), self.let_tuple(keys, block, quote!(slot)));
            arms.push(quote!(#first..#end => { #bind #search }));
        }
        let lapsing = time.lapsing.keys().map(|&id| self.variant_name(&self.program.predicates[id].item.name));
        let methods = (!arms.is_empty()).then(|| {
            quote! {
                #[inline(always)]
                fn lapses(&self) -> Option<&Self::Lapses> { Some(&self.lapses) }

                #[inline(always)]
                fn lapses_mut(&mut self) -> Option<&mut Self::Lapses> { Some(&mut self.lapses) }

                #[inline(always)]
                fn can_lapse(belief: super::Belief) -> bool {
                    match belief { #(super::Belief::#lapsing { .. } => true,)* _ => false }
                }

                #[inline]
                fn lapsing(&self, slot: usize) -> Option<super::Belief> {
                    match slot { #(#arms)* _ => {} }
                    None
                }
            }
        });
        quote!(type Lapses = #lapses; type Timers = #timers; #methods)
    }

    /// That of an atom, if it can lapse.
    fn lapse_slot(&mut self, predicate: PredicateId, arguments: &[Term]) -> Option<TokenStream> {
        let block = self.layout.time.lapsing.get(&predicate)?;
        Some(self.index_in(block, &arguments[..block.domains.len()]))
    }

    /// For the host's `set` of an atom, which `holds` or not so far. Its code can read `positive`.
    pub(super) fn stop_count(
        &mut self,
        predicate: PredicateId,
        arguments: &[Term],
        holds: &TokenStream,
    ) -> Option<TokenStream> {
        let slot = self.lapse_slot(predicate, arguments)?;
        let stop = quote!(self.lapses.stop(#slot, 1););
        Some(if self.program.predicates[predicate].one { quote!(if positive || (#holds) { #stop }) } else { stop })
    }

    /// It comes before the `writes` of the effects, so all guards read the beliefs from before. Each write ends its
    /// atom's count; then the longest of the new ones is kept, unless the atom is also added for good.
    pub(super) fn count_writes(&mut self, effects: &Effects, writes: &[Write]) -> TokenStream {
        let (mut ended, mut started, mut outlasted) = (TokenStream::new(), TokenStream::new(), TokenStream::new());
        for (at, write) in writes.iter().enumerate() {
            let Some(slot) = write.predicate().and_then(|it| self.lapse_slot(it, &write.arguments)) else { continue };
            let there = if write.adds { Cond::TRUE } else { Cond::Holds(write.relation, write.arguments.clone()) };
            let each = |this: &mut Self, code| {
                let each = this.each(&write.variables, &write.guard.clone().and(there.clone()), Order::Any, code);
                quote!({ #each })
            };
            let stop = each(self, quote!(self.lapses.stop(#slot, 1);));
            if let Some(timed) = effects.timed.iter().find(|it| it.write == at) {
                let ticks = self.term(&timed.ticks);
                started.extend(each(self, quote!(self.lapses.extend(#slot, #ticks as Int as u32);)));
            } else if write.adds && effects.timed.iter().any(|it| writes[it.write].relation == write.relation) {
                outlasted.extend(stop);
                continue;
            }
            ended.extend(stop);
        }
        quote!(#ended #started #outlasted)
    }
}
