//! Beliefs and steps in as few bits as the checker can store them. What follows from other beliefs is left out.

use super::Generator;
use super::tokens::{count, int};
use crate::analyse::StepValue;
use crate::gather::Gather;
use crate::layout::tables::{Form, Store, View};
use crate::logic::variables::terms_of;
use proc_macro2::TokenStream;
use quote::quote;

/// A field of the beliefs, and how many bits of each of its words can be set.
struct Stored {
    store: Store,
    bits: u64,
}

fn bits_for(values: u64) -> u64 {
    values.next_power_of_two().ilog2().into()
}

fn stored_view(view: &View) -> Stored {
    let (block, store) = (&view.block, view.store);
    match view.form {
        Form::Bits(array) if array.word.bits().is_multiple_of(block.stride) => {
            Stored { store, bits: array.word.bits().min(block.end()) - (block.stride - block.columns()) }
        }
        Form::Bits(array) => Stored { store, bits: array.word.bits() },
        _ => Stored { store, bits: bits_for(block.columns() + 1) },
    }
}

impl Generator<'_> {
    pub(super) fn packing_methods(&mut self) -> TokenStream {
        let (beliefs, steps) = (self.belief_packing(), self.step_packing());
        quote!(#beliefs #steps)
    }

    fn belief_packing(&mut self) -> TokenStream {
        let vocabulary = &self.analysis.vocabulary;
        let shared = [
            (Store::Flags, self.tables().flags().len() as u64),
            (Store::Held(true), vocabulary.atoms.open_end),
            (Store::Held(false), vocabulary.atoms.open_end),
            (Store::Sentences, vocabulary.sentence_count as u64),
        ];
        let shared = shared.into_iter().filter(|&(_, bits)| bits > 0);
        let mut fields: Vec<_> = shared.map(|(store, bits)| Stored { store, bits: bits.min(64) }).gather();
        let mut closed = self.own_views();
        closed.retain(|&(it, _)| self.program.predicates[it].kind.is_closed());
        fields.extend(closed.iter().map(|(_, view)| stored_view(view)));
        let bits: Vec<_> = fields.iter().map(|field| count(field.bits)).gather();
        let sources: Vec<_> = fields.iter().map(|field| self.store_path(field.store)).gather();
        let targets: Vec<_> =
            self.reading(quote!(beliefs), |this| fields.iter().map(|it| this.store_path(it.store)).gather());
        quote! {
            #[inline(always)]
            fn pack(&self, packer: &mut check::Packer) {
                #(check::Field::pack_field(&#sources, #bits, packer);)*
            }

            #[inline]
            fn unpack(unpacker: &mut check::Unpacker) -> Self {
                let mut beliefs = Self::BLANK;
                #(#targets = check::Field::unpack_field(#bits, unpacker);)*
                beliefs.refresh();
                beliefs
            }
        }
    }

    fn step_packing(&mut self) -> TokenStream {
        let shape_bits = count(bits_for(self.analysis.shapes.len() as u64));
        let (mut packs, mut unpacks) = (Vec::new(), Vec::new());
        for shape in self.analysis.shapes.ids() {
            let variables = self.field_variables(shape);
            let hulls = variables.iter().map(|&variable| self.planner.variables.domain(variable).hull());
            let (lows, bits): (Vec<_>, Vec<_>) =
                hulls.map(|hull| (int(hull.low), count(bits_for(hull.size())))).unzip();
            let (number, names) = (count(shape.0), self.locals(&variables));
            packs.push(self.match_shape(shape).arm(quote! {
                packer.put(#number, #shape_bits);
                #(packer.put((#names as i64 - #lows) as u64, #bits);)*
            }));
            let step = self.step(&StepValue { shape, fields: terms_of(&variables) });
            unpacks.push(quote!(#number => { #(let #names = (unpacker.take(#bits) as i64 + #lows) as Int;)* #step }));
        }
        quote! {
            #[inline]
            fn pack_step(step: Step, packer: &mut check::Packer) {
                match step { #(#packs)* _ => {} }
            }

            #[inline]
            fn unpack_step(unpacker: &mut check::Unpacker) -> Step {
                match unpacker.take(#shape_bits) { #(#unpacks)* _ => Step::BLANK }
            }
        }
    }
}
