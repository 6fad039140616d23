//! Typed goals and their methods.

mod families;

use super::Generator;
use super::rules::Numbered;
use super::tokens::{bits, count, ident, member_set, needs_summary, numbered, padded};
use crate::analyse::TypedGoal;
use crate::gather::Gather;
use crate::layout::families::Specialised;
use crate::layout::tables::{BitArray, Store};
use crate::logic::atoms::Block;
use crate::logic::cond::Cond;
use crate::model::{GoalKind, Methods, RuleKind, TypedGoalId};
use proc_macro2::TokenStream;
use quote::quote;

// The names of the belief base's functions for each family and each method.
const BELIEVED: &str = "goal_believed";
const TRIGGERED: &str = "goal_triggered";
const SUBGOAL: &str = "subgoal_believed";
const INSTANCES: &str = "method_instances";

impl Generator<'_> {
    pub(super) fn typed_goal_methods(&mut self) -> TokenStream {
        let types = self.agenda_types(&Specialised::choose(self.program, self.analysis));
        if self.program.typed_goals.is_empty() {
            return types;
        }
        let (tables, kinds, methods) = (self.method_tables(), self.goal_kinds(), self.method_searches());
        let (believed, triggered) = (
            self.for_each_goal(BELIEVED, |goal| &goal.believed),
            self.for_each_goal(TRIGGERED, |goal| &goal.triggered),
        );
        let strategy = ident(&format!("{:?}", self.program.options.methods));
        quote! {
            #types
            const METHODS: Methods = Methods::#strategy;
            const METHOD_TABLES: MethodTables<Self::Values> = #tables;

            #[inline]
            fn goal_kind(number: usize) -> GoalKind {
                match number { #(#kinds)* _ => GoalKind::Achieve }
            }

            #[inline]
            fn believes_goal(&self, number: usize) -> bool { #believed }

            #[inline]
            fn believes_trigger(&self, number: usize) -> bool { #triggered }

            #methods
        }
    }

    fn agenda_types(&mut self, specialised: &Specialised) -> TokenStream {
        let (methods, blocks) = (&self.analysis.methods, &self.analysis.vocabulary.typed);
        let awake = self.program.typed_goals.iter().filter(|(_, goal)| !goal.dormant);
        let awake: Vec<_> = awake.flat_map(|(id, _)| blocks[id].first..blocks[id].end()).gather();
        let array = self.tables().shared(Store::Active);
        let (active, awake) = (member_set(array), bits(array, &awake));
        let first = if needs_summary(array) { quote!(SparseBits::new(#awake)) } else { awake };
        let tried_with = |padding| match self.program.options.methods {
            Methods::Any => BitArray::of(0),
            _ => BitArray::of(methods.methods.len() as u64 + padding),
        };
        let sieved = specialised.families.iter().map(|it| &blocks[it.id]).rfind(|block| block.end() - block.first > 1);
        let busy = spent(BitArray::of(sieved.map_or(0, Block::end)), BitArray::of(0));
        let (tried, entries) = (spent(tried_with(specialised.padding), tried_with(0)), count(methods.entry_count()));
        let families = self.families_type(specialised);
        quote! {
            type Active = #active;
            type Tried = #tried;
            type Busy = #busy;
            type Families = #families;
            type Entries = [Entry<Self::Values>; #entries];

            const INITIAL_ACTIVE: Self::Active = #first;
        }
    }

    fn method_tables(&self) -> TokenStream {
        let tables = &self.analysis.methods;
        let identities = tables.methods.iter().map(|method| {
            let variables =
                self.program.rules[method.rule].variables.iter().map(|&it| self.planner.variables.domain(it).low());
            let offsets = method.values.iter().zip(variables).map(|(value, least)| count(value - least));
            let (number, values) = (count(method.number), padded(offsets, self.layout.values.len));
            quote!(Instance { rule: #number, values: #values })
        });
        let entries = tables.methods.iter().map(|method| count(method.entry));
        let (first_method, first_entry) =
            (tables.first_method.iter().copied().map(count), tables.first_entry.iter().copied().map(count));
        quote!(MethodTables {
            first_method: &[#(#first_method),*],
            first_entry: &[#(#first_entry),*],
            methods: &[#(#identities),*],
            entry_of_method: &[#(#entries),*],
        })
    }

    fn goal_kinds(&self) -> Vec<TokenStream> {
        let arm = |(goal, block): (&crate::model::TypedGoal, &Block)| {
            let (first, end, kind) = (count(block.first), count(block.end()), kind_tokens(&goal.kind));
            (!matches!(goal.kind, GoalKind::Achieve { .. })).then(|| quote!(#first..#end => #kind,))
        };
        self.program.typed_goals.values().zip(self.analysis.vocabulary.typed.values()).filter_map(arm).gather()
    }

    /// Gives a family's parameters the values of its member at `position`.
    fn let_parameters(&self, family: TypedGoalId) -> TokenStream {
        let block = Block { first: 0, ..self.analysis.vocabulary.typed[family].clone() };
        self.let_tuple(&self.program.typed_goals[family].parameters, &block, quote!(position))
    }

    /// Defines a function for a condition of each family. Returns its value for the goal with this `number`.
    fn for_each_goal(&mut self, name: &str, cond: impl Fn(&TypedGoal) -> &Cond) -> TokenStream {
        let mut arms = Vec::new();
        for (id, goal) in self.analysis.typed_goals.iter() {
            let (function, inline) = (numbered(name, id.0), self.inlining(cond(goal).size()));
            let (bind, holds) = (self.let_parameters(id), self.cond(cond(goal)));
            self.helpers.push(quote!(#inline fn #function(&self, position: usize) -> bool { #bind #holds }));
            let block = &self.analysis.vocabulary.typed[id];
            let (first, end) = (count(block.first), count(block.end()));
            arms.extend((*cond(goal) != Cond::FALSE).then(|| quote!(#first..#end => self.#function(number - #first),)));
        }
        quote!(match number { #(#arms)* _ => false })
    }

    /// Defines two functions for each method, and the runtime's calls of them.
    fn method_searches(&mut self) -> TokenStream {
        let methods = self.rules_of(RuleKind::Method);
        for &method @ Numbered { number, rule } in &methods {
            let identifying = self.program.rules[rule.id].subgoal.as_ref().map_or(0, |it| it.identifying);
            let (identifying, others) = rule.variables.split_at(identifying);
            let (bind, offer) = (self.let_values(identifying), self.offer_instance(method));
            let believed = self.cond(&rule.subgoal_believed);
            let search = self.each_instance(method, others, &rule.applies, offer);
            let (subgoal, instances) = (numbered(SUBGOAL, number), numbered(INSTANCES, number));
            let inline = self.inlining(rule.subgoal_believed.size().max(rule.applies.size()));
            self.helpers.push(quote! {
                #inline
                fn #subgoal(&self, instance: InstanceOf<Self>) -> bool { #bind #believed }

                #inline
                fn #instances(&self, instance: InstanceOf<Self>, mut accept: impl FnMut(InstanceOf<Self>) -> bool) -> Option<InstanceOf<Self>> {
                    #bind
                    #search
                    None
                }
            });
        }
        let (subgoal, search) = Self::method_dispatch(methods.iter().map(|it| it.number), &quote!(self));
        quote! {
            #[inline]
            fn believes_subgoal(&self, instance: InstanceOf<Self>) -> bool { #subgoal }

            #[inline]
            fn find_method(&self, instance: InstanceOf<Self>, accept: impl FnMut(InstanceOf<Self>) -> bool) -> Option<InstanceOf<Self>> {
                #search
            }
        }
    }

    /// For an `instance` of one of `rules`: whether its κ is believed, and the search for its other values.
    fn method_dispatch(
        rules: impl Iterator<Item = usize> + Clone,
        beliefs: &TokenStream,
    ) -> (TokenStream, TokenStream) {
        let dispatch = |name, arguments: TokenStream, otherwise: TokenStream| {
            let (numbers, functions) = (rules.clone().map(count), rules.clone().map(|rule| numbered(name, rule)));
            quote!(match instance.rule { #(#numbers => #beliefs.#functions(#arguments),)* _ => #otherwise })
        };
        (
            dispatch(SUBGOAL, quote!(instance), quote!(false)),
            dispatch(INSTANCES, quote!(instance, accept), quote!(None)),
        )
    }
}

/// The type of a program that spends space on speed, or the type of one that does not.
fn spent(fast: BitArray, small: BitArray) -> TokenStream {
    if fast == small { quote!(#small) } else { quote!(Spent<SPENDS_SPACE, #fast, #small>) }
}

fn kind_tokens(kind: &GoalKind) -> TokenStream {
    match kind {
        GoalKind::Achieve { .. } => quote!(GoalKind::Achieve),
        GoalKind::Perform { redo } => quote!(GoalKind::Perform { redo: #redo }),
        GoalKind::Maintain { retry, .. } => quote!(GoalKind::Maintain { retry: #retry }),
    }
}
