//! The parts of one agent that a population has to take out or put in.

use crate::analyse::StepValue;
use crate::generate::Generator;
use crate::generate::tokens::count;
use crate::layout::Order;
use crate::logic::atoms::Block;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::terms_of;
use crate::model::PredicateKind;
use crate::slice::Slicing;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeSet;

impl Generator<'_> {
    pub(super) fn place_access(&mut self) -> TokenStream {
        let (mut has_place, mut arms) = (Vec::new(), Vec::new());
        for (id, predicate) in self.program.predicates.iter() {
            has_place.extend(predicate.kind.is_belief().then_some(predicate.one));
            if predicate.kind == PredicateKind::Closed && predicate.one {
                let domains = self.analysis.vocabulary.atoms.domains(id);
                let mut variables = self.planner.variables.fresh_for(domains);
                let matched = self.match_symbol("Belief", &predicate.item, &variables);
                let value = self.planner.variables.fresh_for(&domains[domains.len() - 1..]);
                variables.splice(domains.len() - 1.., value.clone());
                let (holds, name) = (Cond::Holds(Relation::Atom(id), terms_of(&variables)), self.local(value[0]));
                arms.push(matched.arm(self.each(&value, &holds, Order::Any, quote!(return Some(#name as i32);))));
            }
        }
        quote! {
            const HAS_PLACE: &'static [bool] = &[#(#has_place),*];

            #[inline]
            fn value_at(&self, belief: super::Belief) -> Option<i32> {
                match belief { #(#arms)* _ => {} }
                None
            }
        }
    }

    pub(super) fn conversions(&mut self, slicing: &Slicing) -> TokenStream {
        let steps = slicing
            .lanes
            .iter()
            .flat_map(|lane| &lane.layers)
            .flat_map(|it| it.controls.values())
            .flat_map(|control| &control.plan);
        let (mut joins, mut splits) = (Vec::new(), Vec::new());
        for shape in BTreeSet::from_iter(steps.map(|step| step.shape)) {
            let (number, variables) = (count(shape.0), self.analysis.shapes[shape].variables());
            let (names, step) =
                (self.locals(&variables), self.step(&StepValue { shape, fields: terms_of(&variables) }));
            joins.push(quote!((#number, &[#(#names),*]) => { #(let #names = #names as Int;)* #step }));
            splits.push(self.match_shape(shape).arm(quote!(#(field(#names as i64);)* #number)));
        }
        let (mut tests, mut removals) = (Vec::new(), Vec::new());
        for (&id, store) in &slicing.planes.stores {
            let Some(first) = store.slots.first().filter(|_| self.program.predicates[id].kind.is_hidden()) else {
                continue;
            };
            let notes = Block::packed(store.keys.clone(), (first.holds - slicing.planes.notes.start) as u64);
            let variables = self.planner.variables.fresh_for(self.analysis.vocabulary.atoms.domains(id));
            let (keys, value) = variables.split_at(store.keys.len());
            let (first, end, bind) =
                (count(notes.first), count(notes.end()), self.let_tuple(keys, &notes, quote!(note)));
            let (holds, remove) = (
                Cond::Holds(Relation::Atom(id), terms_of(&variables)),
                self.write(Relation::Atom(id), &terms_of(&variables), false),
            );
            for (arms, found) in [(&mut tests, quote!(return true;)), (&mut removals, quote!(#remove return;))] {
                let search = self.each(value, &holds, Order::Any, found);
                arms.push(quote!(#first..#end => { #bind #search }));
            }
        }
        quote! {
            #[inline]
            fn join_step(shape: usize, fields: &[i64]) -> Step {
                match (shape, fields) { #(#joins)* _ => Blank::BLANK }
            }

            #[inline]
            fn split_step(step: Step, field: &mut dyn FnMut(i64)) -> usize {
                match step { #(#splits)* _ => usize::MAX }
            }

            #[inline]
            fn is_new(&self, note: usize) -> bool {
                match note { #(#tests)* _ => {} }
                false
            }

            #[inline]
            fn take_note(&mut self, note: usize) {
                match note { #(#removals)* _ => {} }
            }
        }
    }
}
