//! The `Population`, and how it holds this program's agents.

mod circuit;
mod conversion;
mod tables;

use super::Generator;
use super::inputs::Sense;
use super::tokens::count;
use crate::slice::{self, Outputs, Signal, SlicedLane, Slicing, ports};
use circuit::Arrays;
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    /// Items for the private `machine`.
    pub(super) fn population(&mut self, sense: Option<&Sense>) -> Option<TokenStream> {
        if self.program.is_extension() {
            return None;
        }
        let (cell, reason, circuits) = match slice::slice(self.program, self.analysis) {
            Ok(slicing) => (quote!(Block), reason(&slicing), Some(self.sliced(&slicing))),
            Err(obstacle) => (quote!(Machine), obstacle.to_string(), None),
        };
        let (places, sense) = (self.place_access(), sense.map(|sense| sense_each(sense, circuits.is_some())));
        Some(quote! {
            super::__runtime::if_population! {
                const _: () = {
                    use super::__runtime::population::*;

                    impl Populated for Beliefs {
                        type Cell = #cell<Self>;
                        const REASON: &'static str = #reason;
                        #places
                    }

                    #circuits
                    #sense
                };
            }
        })
    }

    fn sliced(&mut self, slicing: &Slicing) -> TokenStream {
        let Slicing { planes, lanes, event_bytes, .. } = slicing;
        let signals = || lanes.iter().flat_map(|lane| &lane.signals);
        let rounds = signals()
            .filter_map(|it| if let Signal::Perform { round, .. } = it.signal { Some(round + 1) } else { None });
        let rounds = rounds.max().unwrap_or(0);
        let outputs_len =
            signals().map(|it| it.end).chain(lanes.iter().map(|it| it.tally.len())).fold(planes.len, usize::max);
        let [state_len, answers_len, outputs_len, exchange_len] =
            [planes.len, ports::answers(rounds)[0], outputs_len, ports::FIRST_ARGUMENT + 8 * event_bytes.len()]
                .map(count);
        let (tables, conversions) = (self.plane_tables(slicing, rounds), self.conversions(slicing));
        let switch = |on: TokenStream, circuits: Vec<&Outputs>, arrays| {
            let (numbers, arms) =
                ((0..circuits.len()).map(count), circuits.iter().map(|it| circuit::code(slicing, it, arrays)));
            quote!(match #on { #(#numbers => { #arms })* _ => {} })
        };
        let by_lane = |circuit: fn(&SlicedLane) -> &Outputs| {
            switch(quote!(track), lanes.iter().map(circuit).collect(), Arrays::Step)
        };
        let (step, smooth_step, tally) =
            (by_lane(|it| &it.step), by_lane(|it| &it.smooth_step), by_lane(|it| &it.tally));
        let observe = switch(quote!(event), slicing.events.iter().collect(), Arrays::InPlace);
        let settle = circuit::code(slicing, &slicing.settle, Arrays::InPlace);
        let same_ports = assert_same_ports();
        quote! {
            #same_ports

            impl Sliced for Beliefs {
                type State = [Plane; #state_len];
                type Answers = [Plane; #answers_len];
                type Outputs = [Plane; #outputs_len];
                type Exchange = [Plane; #exchange_len];

                #tables
                #conversions

                #[inline(always)]
                fn step(track: usize, now: u32, state: &Self::State, answers: &Self::Answers, outputs: &mut Self::Outputs) { #step }

                #[inline(always)]
                fn smooth_step(track: usize, now: u32, state: &Self::State, answers: &Self::Answers, outputs: &mut Self::Outputs) { #smooth_step }

                #[inline(always)]
                fn tally(track: usize, now: u32, state: &Self::State, outputs: &mut Self::Outputs) { #tally }

                #[inline(always)]
                fn observe(event: usize, now: u32, state: &mut Self::State, exchange: &mut Self::Exchange) { #observe }

                #[inline(always)]
                fn settle_planes(state: &mut Self::State, exchange: &mut Self::Exchange) { #settle }
            }
        }
    }
}

/// Neither the compiler nor the population's crate depends on the other, so generated code is where they meet.
fn assert_same_ports() -> TokenStream {
    macro_rules! are_same {
        ($($name:ident $(.$end:ident)?),*) => {
            [$({
                let number = count(ports::$name $(.$end)?);
                quote!(ports::$name $(.$end)? == #number)
            }),*]
        };
    }
    let tests =
        are_same!(LIVE, ACTIVE, PICK.start, PICK.end, FIRST_ANSWER, ASKED, NOT_ENABLED, INCONSISTENT, FIRST_ARGUMENT);
    quote! {
        const _: () = ::core::assert!(#(#tests)&&*, "the compiler and the library number the planes differently");
    }
}

/// What `Population::sense` calls. Its first world only names the type.
fn sense_each(Sense { generics, parameters, alone, together }: &Sense, is_sliced: bool) -> TokenStream {
    let alone = quote!({ let world: &World = worlds[agent].borrow(); #alone });
    let sense = match is_sliced {
        false => quote!(self.crowd.sense_alone(worlds.len(), |machine, agent| #alone)),
        true => quote! {
            self.crowd.sense(worlds.len(), |reached| match reached {
                Reached::Alone(machine, agent) => #alone,
                Reached::Together(writer, agents) => { let worlds = &worlds[agents]; #together Ok(()) }
            })
        },
    };
    quote! {
        impl super::Population {
            #[doc(hidden)]
            #[inline(always)]
            pub fn __sense<Each: ::core::borrow::Borrow<World>, #generics>(&mut self, _: &World, worlds: &[Each], #parameters) -> Result<(), Refusals> {
                #sense
            }
        }
    }
}

fn reason(Slicing { circuit, lanes, .. }: &Slicing) -> String {
    let gates: usize = lanes.iter().map(|lane| circuit.size(lane.smooth_step.iter().map(|output| output.wire))).sum();
    let plans = match lanes.iter().flat_map(|lane| &lane.layers).map(|it| it.controls.len()).sum() {
        1_usize => "1 plan".to_owned(),
        plans => format!("{plans} different plans"),
    };
    format!("it has at most {plans}, and a step is a circuit of {gates} gates")
}
