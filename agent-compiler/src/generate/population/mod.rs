//! The `Population`, and how it holds this program's agents.

mod circuit;

use super::Generator;
use super::tokens::{count, ident, int, padded};
use crate::analyse::StepValue;
use crate::logic::variables::number;
use crate::model::Select;
use crate::slice::{self, GroundStep, Outputs, Signal, Slicing};
use proc_macro2::TokenStream;
use quote::quote;
use std::ops::Range;

fn range(range: &Range<usize>) -> TokenStream {
    let (start, end) = (count(range.start), count(range.end));
    quote!(#start..#end)
}

fn optional(value: Option<usize>) -> TokenStream {
    value.map(count).map_or(quote!(None), |value| quote!(Some(#value)))
}

impl Generator<'_> {
    /// Items for the private `machine`.
    pub(super) fn population(&mut self) -> Option<TokenStream> {
        if self.program.is_extension() {
            return None;
        }
        let (cell, reason, circuits) = match slice::slice(self.program, self.analysis) {
            Ok(slicing) => (quote!(Block), reason(&slicing), Some(self.sliced(&slicing))),
            Err(obstacle) => (quote!(Machine), obstacle.to_string(), None),
        };
        Some(quote! {
            super::__runtime::if_population! {
                const _: () = {
                    use super::__runtime::population::*;

                    impl Populated for Beliefs {
                        type Cell = #cell<Self>;
                        const REASON: &'static str = #reason;
                    }

                    #circuits
                };
            }
        })
    }

    fn sliced(&mut self, slicing: &Slicing) -> TokenStream {
        let Slicing { planes, signals, .. } = slicing;
        let round = |it: &Signal| if let Signal::Perform { round, .. } = it { Some(round + 1) } else { None };
        let rounds = signals.iter().filter_map(round).max().unwrap_or(0);
        let [state_len, answers_len, outputs_len] =
            [planes.leaves.len(), 2 * rounds, planes.leaves.len() + signals.len()].map(count);
        let (tables, signals) = (self.state_tables(slicing), self.signals(slicing, rounds));
        let [step, smooth_step] =
            [&slicing.step, &slicing.smooth_step].map(|it| circuit::code(slicing, it, &quote!(outputs)));
        let in_place = |circuit: &Outputs| circuit::code(slicing, circuit, &quote!(state));
        let (settles, settle) = (!slicing.settle.is_empty(), in_place(&slicing.settle));
        let (event_numbers, events) = ((0..slicing.events.len()).map(count), slicing.events.iter().map(in_place));
        quote! {
            impl Sliced for Beliefs {
                type State = [Plane; #state_len];
                type Answers = [Plane; #answers_len];
                type Outputs = [Plane; #outputs_len];

                #tables
                const SIGNALS: &'static [Signal<Step>] = &[#(#signals),*];
                const SETTLES: bool = #settles;

                #[inline(always)]
                fn step(state: &Self::State, answers: &Self::Answers, outputs: &mut Self::Outputs) { #step }

                #[inline(always)]
                fn smooth_step(state: &Self::State, outputs: &mut Self::Outputs) { #smooth_step }

                #[inline]
                fn observe(event: usize, state: &mut Self::State) {
                    match event { #(#event_numbers => { #events })* _ => {} }
                }

                #[inline]
                fn settle_planes(state: &mut Self::State) { #settle }
            }
        }
    }

    /// What the planes of the state stand for.
    fn state_tables(&mut self, Slicing { planes, tables, controls, control_planes, .. }: &Slicing) -> TokenStream {
        let atoms = planes.atoms.values().flatten().map(|atom| {
            let (positive, negative, rivals) = (count(atom.positive), optional(atom.negative), range(&atom.rivals));
            quote!(AtomPlanes { positive: #positive, negative: #negative, rivals: #rivals })
        });
        let adoptable = tables.adoptable.iter().map(|goal| {
            let literals = goal.literals.iter().map(|literal| count(literal.0));
            quote!(GoalItem { class: 0, literals: &[#(#literals),*] })
        });
        let layout = self.layout;
        let witnesses =
            tables.witnesses.iter().map(|offsets| padded(offsets.iter().copied().map(int), layout.witness.len));
        let positions = tables.candidates.iter().map(|candidate| {
            let (rule, values) =
                (count(candidate.rule), padded(candidate.offsets.iter().copied().map(int), layout.values.len));
            quote!(Fair::after_rule(Instance { rule: #rule, values: #values }))
        });
        let first = if self.program.options.select == Select::Fair { quote!(Fair::FIRST) } else { quote!(First) };
        let controls = controls.iter().map(|control| {
            let plan = control.plan.iter().map(|step| self.ground_step(step));
            let pending = control.pending.iter().copied().map(optional);
            quote!(Control { plan: &[#(#plan),*], pending: &[#(#pending),*] })
        });
        let [goals, control, witness, position] =
            [&planes.goals, control_planes, &planes.witness, &planes.position].map(range);
        quote! {
            const ATOMS: &'static [AtomPlanes] = &[#(#atoms),*];
            const GOAL_PLANES: ::core::ops::Range<usize> = #goals;
            const ADOPTABLE: &'static [GoalItem] = &[#(#adoptable),*];
            const CONTROL_PLANES: ::core::ops::Range<usize> = #control;
            const CONTROLS: &'static [Control<Step>] = &[#(#controls),*];
            const WITNESS_PLANES: ::core::ops::Range<usize> = #witness;
            const WITNESSES: &'static [Self::Witness] = &[#(#witnesses),*];
            const SELECTOR_PLANES: ::core::ops::Range<usize> = #position;
            const SELECTORS: &'static [Self::Selector] = &[#first, #(#positions),*];
        }
    }

    fn signals(&mut self, slicing: &Slicing, rounds: usize) -> Vec<TokenStream> {
        let entry = |(signal, plane): (&Signal, usize)| {
            let (kind, subject, round) = match signal {
                Signal::Cancel(action) => (quote!(Cancel), self.ground_step(action), 0),
                Signal::Perform { round, action } => (quote!(Perform), self.ground_step(action), *round),
                Signal::Stopped(stop) => {
                    let stop = ident(&format!("{stop:?}"));
                    (quote!(Stopped), quote!(Stop::#stop), rounds)
                }
            };
            let (round, is_smooth) = (count(round), slicing.smooth_step.iter().any(|output| output.plane == plane));
            quote!(Signal { kind: SignalKind::#kind(#subject), round: #round, is_smooth: #is_smooth })
        };
        slicing.signals.iter().zip(slicing.planes.leaves.len()..).map(entry).collect()
    }

    fn ground_step(&mut self, step: &GroundStep) -> TokenStream {
        self.step(&StepValue { shape: step.shape, fields: step.fields.iter().copied().map(number).collect() })
    }
}

fn reason(Slicing { circuit, controls, smooth_step, .. }: &Slicing) -> String {
    let gates = circuit.size(smooth_step.iter().map(|output| output.wire));
    let plans = if controls.len() == 1 { "1 plan".to_owned() } else { format!("{} different plans", controls.len()) };
    format!("it has at most {plans}, and a step is a circuit of {gates} gates")
}
