//! What the planes stand for.

use crate::analyse::{ShapeKind, StepValue};
use crate::generate::Generator;
use crate::generate::tokens::{count, ident, int};
use crate::logic::variables::number;
use crate::model::{PredicateId, PredicateKind, VariableId};
use crate::slice::{Control, LanePlanes, Outputs, PlacedSignal, Signal, SlicedLane, Slicing, Slot, StepForm, Stored};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::ops::Range;

fn range(range: &Range<usize>) -> TokenStream {
    let (start, end) = (count(range.start), count(range.end));
    quote!(#start..#end)
}

fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}

fn list(items: impl IntoIterator<Item = impl ToTokens>) -> TokenStream {
    let items = items.into_iter();
    quote!(&[#(#items),*])
}

fn numbers(all: &[Stored]) -> TokenStream {
    list(all.iter().map(|Stored { low, planes }| {
        let (low, planes) = (int(*low), list(planes.iter().copied().map(count)));
        quote!(Stored { low: #low, planes: #planes })
    }))
}

/// The planes of the state among the outputs, which are in ascending order.
fn written(outputs: &Outputs, state_len: usize) -> TokenStream {
    let planes: Vec<_> = outputs.iter().map(|output| output.plane).filter(|&plane| plane < state_len).collect();
    list(planes.chunk_by(|plane, next| plane + 1 == *next).map(|run| range(&(run[0]..run[0] + run.len()))))
}

impl Generator<'_> {
    pub(super) fn plane_tables(&mut self, slicing: &Slicing, rounds: usize) -> TokenStream {
        let (planes, mut slots, mut first_slots) = (&slicing.planes, Vec::new(), Vec::new());
        for (&id, store) in planes.stores.iter().filter(|(id, _)| !self.program.predicates[**id].kind.is_hidden()) {
            first_slots.push(count(slots.len()));
            slots.extend(store.slots.iter().zip(0..).map(|(slot, rank)| self.slot_entry(slicing, id, slot, rank)));
        }
        let adoptable = list(slicing.adoptable.iter().map(|goal| {
            let literals = list(goal.literals.iter().map(|literal| count(literal.0)));
            quote!(GoalItem { class: 0, literals: #literals })
        }));
        let event_bytes = list(slicing.event_bytes.iter().map(|it| {
            let (argument, byte) = (count(it.argument), count(it.byte));
            quote!(ArgumentByte { argument: #argument, byte: #byte })
        }));
        let tracks =
            slicing.lanes.iter().zip(&planes.lanes).map(|(lane, own)| self.track(lane, own, planes.len, rounds));
        let (tracks, [notes, goals, turn]) = (list(tracks), [&planes.notes, &planes.goals, &planes.turn].map(range));
        let shortest_count = count(slicing.shortest_count);
        quote! {
            const SLOTS: &'static [Slot] = &[#(#slots),*];
            const FIRST_SLOTS: &'static [usize] = &[#(#first_slots),*];
            const NOTE_PLANES: ::core::ops::Range<usize> = #notes;
            const GOAL_PLANES: ::core::ops::Range<usize> = #goals;
            const ADOPTABLE: &'static [GoalItem] = #adoptable;
            const TURN_PLANES: ::core::ops::Range<usize> = #turn;
            const TRACKS: &'static [Track<Step>] = #tracks;
            const EVENT_BYTES: &'static [ArgumentByte] = #event_bytes;
            const SHORTEST_COUNT: u32 = #shortest_count;
        }
    }

    fn slot_entry(&self, slicing: &Slicing, id: PredicateId, slot: &Slot, rank: u64) -> TokenStream {
        let lapse = slot.count.as_ref().zip(self.layout.time.lapsing.get(&id)).map(|(planes, numbers)| {
            let (planes, number) = (range(planes), count(numbers.number_at(rank)));
            quote!(Lapse { count: #planes, number: #number })
        });
        let values = slicing.planes.stores[&id].values.as_ref();
        // A note for a value outside the type is never set.
        let possible =
            slot.notes.iter().filter(|(_, value)| value.zip(values).is_none_or(|(it, all)| all.contains(it)));
        let notes = list(possible.map(|(&plane, value)| {
            let (plane, value) = (count(plane), optional(value.zip(values).map(|(it, all)| count(it - all.low()))));
            quote!(Note { plane: #plane, value: #value })
        }));
        let reach = match () {
            () if self.analysis.laws.constrained.contains(&id) => quote!(Laws),
            () if slicing.read_by_goals.contains(&id) => quote!(Goals),
            () => quote!(Nothing),
        };
        let (holds, value, lapse) = (count(slot.holds), range(&slot.value), optional(lapse));
        let is_open = self.program.predicates[id].kind == PredicateKind::Open;
        quote!(Slot { holds: #holds, is_open: #is_open, value: #value, lapse: #lapse, notes: #notes, reach: Reach::#reach })
    }

    fn track(&mut self, lane: &SlicedLane, own: &LanePlanes, state_len: usize, rounds: usize) -> TokenStream {
        let layers = list(lane.layers.iter().zip(&own.layers).map(|(layer, planes)| {
            let controls = list(layer.controls.iter().map(|(&number, control)| self.control(number, control, own)));
            let rough = planes.control.start + layer.smooth_bits..planes.control.end;
            let [control, rough] = [&planes.control, &rough].map(range);
            let (rule, counts) = (optional(planes.rule.map(count)), list(planes.counts.iter().map(range)));
            quote!(Layer { rule: #rule, control: #control, rough: #rough, controls: #controls, counts: #counts })
        }));
        let takes_turns =
            self.analysis.rules.iter().enumerate().take_while(|(at, _)| (at + 1) >> own.last_rule.len() == 0);
        let last_values = list(takes_turns.map(|(_, rule)| self.offsets_in(&own.last_values, &rule.variables)));
        let signals = list(lane.signals.iter().map(|signal| self.signal(signal, lane, rounds)));
        let (running, last_rule) = (count(own.running), range(&own.last_rule));
        let [writes, smooth_writes] = [&lane.step, &lane.smooth_step].map(|outputs| written(outputs, state_len));
        quote! {
            Track {
                running: #running, layers: #layers, last_rule: #last_rule, last_values: #last_values,
                signals: #signals, writes: #writes, smooth_writes: #smooth_writes,
            }
        }
    }

    /// The variables' distances from their least values, as far as `planes` hold them.
    fn offsets_in(&self, planes: &Range<usize>, variables: &[VariableId]) -> TokenStream {
        let stored = Stored::packed(planes.start, &self.analysis.vocabulary.variables.domains(variables)).into_iter();
        let inside = stored.take_while(|it| it.planes.iter().all(|plane| planes.contains(plane)));
        numbers(&Vec::from_iter(inside.map(|it| Stored { low: 0, ..it })))
    }

    fn control(&self, number: usize, Control { plan, pending }: &Control, own: &LanePlanes) -> TokenStream {
        let locals = match plan.first().map(|first| &self.analysis.shapes[first.shape].kind) {
            Some(&ShapeKind::Action(action)) => &self.analysis.actions[action].locals[..],
            _ => &[],
        };
        let plan = list(plan.iter().map(|StepForm { shape, fields, count: own_count }| {
            let (shape, fields, own_count) = (count(shape.0), numbers(fields), optional(own_count.map(count)));
            quote!(StepForm { shape: #shape, fields: #fields, count: #own_count })
        }));
        let (number, pending) = (
            count(number),
            list(pending.iter().enumerate().filter_map(|(rule, before)| {
                let (rule, before) = (count(rule), count((*before)?));
                Some(quote!(Reaction { rule: #rule, before: #before }))
            })),
        );
        let witness = self.offsets_in(&own.witness, locals);
        quote!(Control { number: #number, plan: #plan, pending: #pending, witness: #witness })
    }

    fn signal(
        &mut self,
        PlacedSignal { signal, plane, arguments, end }: &PlacedSignal,
        lane: &SlicedLane,
        rounds: usize,
    ) -> TokenStream {
        let mut step =
            |shape| self.step(&StepValue { shape, fields: arguments.iter().map(|it| number(it.low)).collect() });
        let (kind, subject, round) = match signal {
            Signal::Cancel(call) => ("Cancel", Some(step(call.shape)), 0),
            Signal::Perform { round, call } => ("Perform", Some(step(call.shape)), *round),
            Signal::Stopped(stop) => {
                let stop = ident(&format!("{stop:?}"));
                ("Stopped", Some(quote!(Stop::#stop)), rounds)
            }
            Signal::Drew => ("Drew", None, rounds),
        };
        let (kind, subject) = (ident(kind), subject.map(|subject| quote!((#subject))));
        let is_smooth = lane.smooth_step.iter().any(|output| output.plane == *plane);
        let (column, arguments, plane, round) =
            (range(&(plane + 1..*end)), numbers(arguments), count(*plane), count(round));
        quote! {
            Signal {
                kind: SignalKind::#kind #subject, plane: #plane, arguments: #arguments, column: #column,
                round: #round, is_smooth: #is_smooth,
            }
        }
    }
}
