//! The types of what an agent holds beside its beliefs: its plan, pending reactions, selector and plain goals.

use super::Generator;
use super::tokens::{bits, count, sparse_bits};
use crate::analyse::{ShapeKind, Write};
use crate::layout::tables::{BitArray, Store};
use crate::layout::{Layout, TupleType, Width};
use crate::logic::facts::tuple_count;
use crate::model::{Optimize, RuleKind, Select};
use dribble_agent_runtime::private::SHORT_LIST;
use proc_macro2::TokenStream;
use quote::quote;

/// With more `react` rules, a mask tells which are pending.
const MOST_SCANNED_REACTIONS: usize = 3;
/// With more atoms, a goal's literals are a list.
const MOST_SCANNED_ATOMS: u64 = 128;
/// The same where goals are tested so often that it is worth code to test them a word at a time.
const MOST_MASKED_ATOMS: u64 = 512;

impl Generator<'_> {
    pub(super) fn program_types(&mut self) -> TokenStream {
        let (analysis, Layout { values, witness, class, index, .. }) = (self.analysis, self.layout);
        let (plan, first_plan) = self.plan_type();
        let (pending, literals) = (self.pending_type(), self.literals_type());
        let selector = match self.program.options.select {
            Select::First => quote!(First),
            Select::Fair => {
                let wide = TupleType { word: Width::U32, ..*values };
                quote!(Fair<#index, Spent<SPENDS_SPACE, #wide, #values>>)
            }
            Select::Random => quote!(Random),
        };
        let (items, atoms) = (self.tables().shared(Store::Items), count(analysis.vocabulary.goal_atoms()));
        let first_items = bits(items, &Vec::from_iter(0..analysis.items.len() as u64));
        let capacity = count(analysis.goal_capacity);
        // An array of no goals would still have their alignment.
        let adopted = match analysis.goal_capacity {
            0 => quote!(NoSlots<Self::Literals, Self::Class>),
            _ => {
                let (BitArray { word, words }, first) = self.tables().union();
                let (words, first) = (count(words), count(first));
                let wakes = if self.notes_wakes() { quote!([u64; 1]) } else { quote!([u8; 0]) };
                quote!(Slots<Self::Literals, Self::Class, #wakes, Union<#word, #words, #first>, #capacity>)
            }
        };
        let (step_literals, expects_goals) = (self.step_literals_type(), self.tables().expects_goals());
        quote! {
            const MODULE_PATH: &'static str = ::core::module_path!();

            type Action = super::Action;
            type Event = super::Event;
            type Goal = super::Goal;
            type Step = Step;
            type Plan = #plan;
            type Pending = #pending;
            type Selector = #selector;
            type Values = #values;
            type Witness = #witness;
            type Items = #items;
            type Literals = #literals;
            type StepLiterals = #step_literals;
            type Class = #class;
            type Adopted = #adopted;
            type Index = #index;

            const SCHEMA: &'static Schema = &SCHEMA;
            const GOAL_ATOMS: usize = #atoms;
            const EXPECTS_GOALS: bool = #expects_goals;
            const INITIAL_ITEMS: Self::Items = #first_items;
            const INITIAL_PLAN: Self::Plan = #first_plan;
        }
    }

    fn pending_type(&self) -> TokenStream {
        let word = Width::holding(self.analysis.plan_capacity as u64 + 1);
        let marks = TupleType { word, len: self.rules_of(RuleKind::React).len() };
        if marks.len <= MOST_SCANNED_REACTIONS || self.program.options.optimize == Optimize::Size {
            return quote!(#marks);
        }
        let (mask, len) = (BitArray::of(marks.len as u64), count(marks.len));
        quote!(MaskedPending<#mask, #word, #len>)
    }

    pub(super) fn has_literal_lists(&self) -> bool {
        let most = if self.tables().expects_goals() { MOST_MASKED_ATOMS } else { MOST_SCANNED_ATOMS };
        let is_large = self.analysis.vocabulary.goal_atoms() > most;
        self.program.options.goal_size.is_some() || (is_large && self.program.options.optimize != Optimize::Size)
    }

    /// Whether the slots note which changes can fulfil a goal.
    pub(super) fn notes_wakes(&self) -> bool {
        let pays = self.tables().expects_goals() && self.program.options.optimize != Optimize::Size;
        self.analysis.goal_capacity > 0 && (pays || self.has_literal_lists())
    }

    fn step_literals_type(&self) -> TokenStream {
        let instances = |write: &Write| tuple_count(&self.planner.variables.domains(&write.variables));
        let is_short = self.analysis.shapes.values().all(|shape| match &shape.kind {
            ShapeKind::Adopt(goal) => {
                goal.writes.iter().map(instances).fold(0, u64::saturating_add) <= SHORT_LIST as u64
            }
            _ => true,
        });
        if is_short { quote!(<Self::Literals as Literals>::Short) } else { quote!(Self::Literals) }
    }

    fn literals_type(&self) -> TokenStream {
        let bits = self.tables().shared(Store::Goal(true));
        let sparse = sparse_bits(bits);
        match self.program.options.goal_size.map(count) {
            // A key has a bit for the sign, and one value to spare.
            Some(size) => {
                let word = Width::holding(2 * self.analysis.vocabulary.goal_atoms() + 1);
                quote!(LiteralList<#word, #size>)
            }
            None if self.has_literal_lists() => quote!(AnyLiterals<#sparse>),
            None => quote!(LiteralBits<#bits>),
        }
    }
}
