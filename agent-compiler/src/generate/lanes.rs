//! Lanes: their numbers and first plans, and what stirs each.

use super::Generator;
use super::tokens::{count, mask, member_set, numbered};
use crate::analyse::Rule;
use crate::gather::Gather;
use crate::layout::TupleType;
use crate::layout::tables::BitArray;
use crate::layout::watches::{Argument, Watch, Watcher};
use crate::logic::atoms::Block;
use crate::logic::cond::{Cond, Relation};
use crate::logic::facts::tuple_count;
use crate::logic::variables::{term_of, terms_of};
use crate::model::{LaneId, PredicateId, RuleKind, TypeId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::{BTreeMap, BTreeSet};

/// A write of an atom stirs those of the lanes that have its argument `at` as their key.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Stirring {
    at: usize,
    lanes: LaneId,
}

impl Generator<'_> {
    /// A pattern for the numbers of an item's lanes.
    pub(super) fn lane_numbers(&self, lanes: LaneId) -> TokenStream {
        let numbers = &self.analysis.lanes[lanes].numbers;
        let (first, end) = (count(numbers.first), count(numbers.end()));
        quote!(#first..#end)
    }

    /// Gives an item's parameters their values in the lane of this number.
    pub(super) fn let_lane(&self, lanes: LaneId, number: TokenStream) -> TokenStream {
        match self.program.lane_parameters(lanes) {
            [] => TokenStream::new(),
            parameters => self.let_tuple(parameters, &self.analysis.lanes[lanes].numbers, number),
        }
    }

    /// The rule applies, in the lane whose values [`Self::let_lane`] gives.
    pub(super) fn applies_in_lane(&self, rule: &Rule) -> Cond {
        let parameters = terms_of(self.program.lane_parameters(self.program.rules[rule.id].lane));
        match parameters.is_empty() {
            true => rule.applies.clone(),
            false => {
                self.planner.variables.all_equal(&terms_of(&rule.variables), &parameters).and(rule.applies.clone())
            }
        }
    }

    pub(super) fn lane_set(&self) -> TokenStream {
        member_set(BitArray::of(self.analysis.lane_count()))
    }

    pub(super) fn lane_methods(&mut self) -> TokenStream {
        let lanes = self.analysis.lane_count();
        let number = TupleType::number(if self.program.has_lanes() { (lanes - 1).max(1) } else { 0 });
        if !self.program.has_lanes() {
            return quote!(type Lanes = (); type Lane = #number;);
        }
        self.define_starts();
        self.define_watches();
        let (others, items, goals) = (count(lanes - 1), count(self.program.lanes.len()), self.goals_of_lanes());
        let lanes = count(lanes);
        quote! {
            type Lanes = ManyLanes<Self, #others, #lanes, #items>;
            type Lane = #number;

            #[inline(always)]
            fn lane(&self) -> usize { self.attention.0.focus.into() }

            #[inline(always)]
            fn stir(&mut self, changes: DirtyBits) { self.attention.0.changes |= changes; }

            #[inline(always)]
            fn is_stirred(&self, lane: usize) -> bool { self.attention.0.stirred.get(lane) }

            #[inline(always)]
            fn put_stirred(&mut self, lane: usize, is_stirred: bool) { self.attention.0.stirred.put(lane, is_stirred); }

            #goals
        }
    }

    /// `run_with_clock`, with room for a future of each lane.
    pub(super) fn driver(&self) -> TokenStream {
        fn room(lanes: u64) -> TokenStream {
            let half = (lanes > 1).then(|| room(lanes / 2));
            match half {
                None => quote!(__runtime::One),
                Some(half) if lanes.is_multiple_of(2) => quote!(__runtime::Twice<#half>),
                Some(half) => quote!(__runtime::OneAnd<__runtime::Twice<#half>>),
            }
        }
        let (room, lanes) = (room(self.analysis.lane_count()), count(self.analysis.lane_count()));
        quote!(__runtime::clocked_interface! { room: #room, lanes: #lanes })
    }

    fn define_starts(&mut self) {
        let mut fills = TokenStream::new();
        for lanes in self.analysis.lanes.values().skip(1) {
            for (start, number) in lanes.starts.iter().zip(lanes.numbers.first..).filter(|(it, _)| !it.is_empty()) {
                let (plan, first, end) = (self.plan_value(start), count(number - 1), count(lanes.numbers.end() - 1));
                fills.extend(match lanes.starts.len() {
                    1 => quote!(let mut lane = #first; while lane < #end { plans[lane] = #plan; lane += 1; }),
                    _ => quote!(plans[#first] = #plan;),
                });
            }
        }
        let others = count(self.analysis.lane_count() - 1);
        self.constants.push(quote! {
            impl Starts<#others> for Beliefs {
                const STARTS: [Self::Plan; #others] = {
                    let mut plans = [<Self::Plan as Blank>::BLANK; #others];
                    #fills
                    plans
                };
            }
        });
    }

    /// A lane's parameters come first, so its goals of one family have consecutive numbers.
    fn goals_of_lanes(&self) -> Option<TokenStream> {
        let (mut owners, mut stretches) = (Vec::new(), Vec::new());
        for (id, goal) in self.program.typed_goals.iter() {
            let (goals, lanes) = (&self.analysis.vocabulary.typed[id], &self.analysis.lanes[goal.lane].numbers);
            let each = count(tuple_count(&goals.domains[lanes.domains.len()..]));
            let (first, end, lane, numbers) =
                (count(goals.first), count(goals.end()), count(lanes.first), self.lane_numbers(goal.lane));
            owners.push(quote!(#first..#end => #lane + (goal - #first) / #each,));
            stretches.push(quote! {
                if let #numbers = lane {
                    let start = #first + (lane - #lane) * #each;
                    if from < start + #each { return Some(from.max(start)..start + #each); }
                }
            });
        }
        (!owners.is_empty()).then(|| {
            quote! {
                #[inline]
                fn lane_of_goal(goal: usize) -> usize { match goal { #(#owners)* _ => 0 } }

                #[inline]
                fn goals_of_lane(&self, from: usize) -> Option<::core::ops::Range<usize>> {
                    let lane = self.lane();
                    #(#stretches)*
                    None
                }
            }
        })
    }

    fn key_of(&self, lanes: LaneId) -> Option<TypeId> {
        self.program.variables[*self.program.lanes[lanes].parameters.first()?].declared
    }

    fn define_watches(&mut self) {
        let (mut items, mut masks, mut steps, mut by_key) = (Vec::new(), Vec::new(), Vec::new(), BTreeMap::new());
        for (id, lane) in self.program.lanes.iter() {
            let (key, numbers, item) = (self.key_of(id), self.lane_numbers(id), count(id.0));
            let [busy, idle] =
                [RuleKind::React, RuleKind::Goal].map(|kind| Watcher { tables: self.tables(), key }.item(id, kind));
            let (function, keyed): &(Ident, BTreeSet<Argument>) =
                by_key.entry(key).or_insert_with(|| self.define_step_watches(key, id));
            for &Argument { predicate, at } in busy.keyed.iter().chain(&idle.keyed).chain(keyed) {
                self.stirrings.entry(predicate).or_default().insert(Stirring { at, lanes: id });
            }
            let (busy, idle) = (mask(busy.changes), mask(busy.changes | idle.changes));
            let (bind, key) = (self.let_lane(id, quote!(lane)), lane.parameters.first().map(|&it| self.local(it)));
            items.push(quote!(#numbers => #item,));
            masks.push(quote!(#item => if is_idle { #idle } else { #busy },));
            steps.extend(key.map(|key| quote!(#numbers => { #bind self.#function(step, is_first, is_running, #key) })));
        }
        self.define_stirrings();
        let firsts =
            self.analysis.lanes.values().map(|it| it.numbers.first).chain([self.analysis.lane_count()]).map(count);
        let (set, keyless) = (self.lane_set(), &by_key[&None].0);
        let (holds_back, methods) = (
            self.analysis.rules.iter().any(Rule::may_be_held_back),
            mask(Watcher { tables: self.tables(), key: None }.methods()),
        );
        let inline = self.inlining(items.len());
        self.constants.push(quote! {
            impl Laned for Beliefs {
                type Set = #set;

                const FIRST_LANES: &'static [u16] = &[#(#firsts),*];
                const HOLDS_BACK: bool = #holds_back;
                const WATCHED_BY_METHODS: DirtyBits = #methods;

                #[inline(always)]
                fn attention(&mut self) -> &mut Attention<Self::Set> { &mut self.attention.0 }

                #inline
                fn item_of(lane: usize) -> usize { match lane { #(#items)* _ => 0 } }

                #inline
                fn watched_by_item(item: usize, is_idle: bool) -> DirtyBits { match item { #(#masks)* _ => 0 } }

                #inline
                fn watched_by_step(&self, step: Step, is_first: bool, is_running: bool) -> DirtyBits {
                    let lane = self.lane();
                    match lane { #(#steps)* _ => self.#keyless(step, is_first, is_running, 0) }
                }
            }
        });
    }

    /// Returns the function for lanes with this type of key, and the arguments at which a step may read the key.
    fn define_step_watches(&mut self, key: Option<TypeId>, first: LaneId) -> (Ident, BTreeSet<Argument>) {
        let (mut arms, mut keyed) = (Vec::new(), BTreeSet::new());
        for (shape, watch) in (Watcher { tables: self.tables(), key }).steps() {
            let all = [watch.anywhere, watch.first, watch.stuck];
            if all.iter().all(|it| it.changes == 0 && it.keyed.is_empty()) {
                continue;
            }
            let [anywhere, first, stuck] = all.map(|Watch { changes, unless_key, keyed: own }| {
                keyed.extend(own);
                let (fields, more): (Vec<_>, Vec<_>) =
                    unless_key.into_iter().map(|(it, more)| (self.local(it), mask(more))).unzip();
                let changes = mask(changes);
                quote!((#changes #(| if #fields == key { 0 } else { #more })*))
            });
            let watched = quote!(#anywhere | if !is_first { 0 } else if is_running { #first } else { #first | #stuck });
            arms.push(self.match_shape(shape).arm(watched));
        }
        let name = numbered("watched", first.0);
        self.helpers.push(quote! {
            #[inline]
            fn #name(&self, step: Step, is_first: bool, is_running: bool, key: Int) -> DirtyBits { match step { #(#arms)* _ => 0 } }
        });
        (name, keyed)
    }

    fn define_stirrings(&mut self) {
        for (predicate, stirrings) in self.stirrings.clone() {
            let variables = self.planner.variables.fresh_for(self.analysis.vocabulary.atoms.domains(predicate));
            let holds = self.cond(&Cond::Holds(Relation::Atom(predicate), terms_of(&variables)));
            let mut stir = |Stirring { at, lanes }| {
                let (numbers, key) = (&self.analysis.lanes[lanes].numbers, term_of(variables[at]));
                let is_key = self.cond(&self.planner.variables.within(&key, &numbers.domains[0]));
                let position = self.index_in(&Block::packed(numbers.domains[..1].to_vec(), 0), &[key]);
                let (first, each) = (count(numbers.first), count(tuple_count(&numbers.domains[1..])));
                quote!(if #is_key { for lane in 0..#each { self.put_stirred(#first + (#position) * #each + lane, true); } })
            };
            let stirs: Vec<_> = stirrings.into_iter().map(&mut stir).gather();
            let (name, names) = (self.writer_name("stir", predicate), self.locals(&variables));
            self.helpers.push(quote! {
                #[inline(always)]
                fn #name(&mut self, #(#names: Int,)* value: bool) { if (#holds) != value { #(#stirs)* } }
            });
        }
    }

    /// Stirs the lanes whose key is an argument of the written atom, if any watch the predicate so.
    pub(super) fn stir_call(&self, predicate: PredicateId, arguments: &[Ident], adds: bool) -> Option<TokenStream> {
        let name = self.stirrings.contains_key(&predicate).then(|| self.writer_name("stir", predicate))?;
        Some(quote!(self.#name(#(#arguments,)* #adds);))
    }
}
