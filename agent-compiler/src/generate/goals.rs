//! Plain goals: adopting and dropping them, and telling when they are believed.

use super::Generator;
use super::tokens::{count, mask, numbered};
use crate::analyse::{BodyKind, Rule, ShapeKind, StepValue, Write};
use crate::layout::query::Test;
use crate::layout::tables::Form;
use crate::logic::cond::{Cond, Relation};
use crate::model::PredicateKind;
use proc_macro2::TokenStream;
use quote::quote;
use std::ops::Range;

impl Generator<'_> {
    fn fulfilled_by(&self) -> Option<TokenStream> {
        self.notes_wakes().then_some(())?;
        let (vocabulary, mut arms, mut by_words) = (&self.analysis.vocabulary, Vec::new(), Vec::new());
        for &id in vocabulary.atoms.order.iter().filter(|&&id| !self.tables().is_flag(id)) {
            let block = &vocabulary.atoms.blocks[id];
            let [affirmed, denied] = [true, false]
                .map(|sign| mask(self.tables().can_make(&vocabulary.believed_literal(id, &[], sign), true)));
            let (first, end) = (count(block.first), count(block.end()));
            arms.push(quote!(#first..#end => if literal.is_positive() { #affirmed } else { #denied },));
            for (start, own) in words_of(block.first..block.end()).filter(|_| self.tests_goals_by_words()) {
                let (start, changes) = (count(start), quote!(if positive { #affirmed } else { #denied }));
                by_words.push(quote!(if goal.window::<u64>(positive, #start) & #own != 0 { wakes |= #changes; }));
            }
        }
        let flags = vocabulary.atoms.open_end..vocabulary.atoms.open_end + self.tables().flags().len() as u64;
        let (first, end) = (count(flags.start), count(flags.end));
        arms.extend(
            (!flags.is_empty()).then(|| quote!(#first..#end => dirtied_by(atom - #first, literal.is_positive()),)),
        );
        by_words.extend(words_of(flags.clone()).map(|(start, own)| {
            let (start, flag) = (count(start), count(start - flags.start));
            quote!(for bit in Ones(goal.window::<u64>(positive, #start) & #own) { wakes |= dirtied_by(#flag + bit as usize, positive); })
        }));
        let body = if self.tests_goals_by_words() {
            quote!(let mut wakes = 0; for positive in [false, true] { #(#by_words)* } wakes)
        } else {
            quote!(fold_literals(goal, |literal| {
                let atom = literal.atom() as usize;
                match atom { #(#arms)* _ => DirtyBits::MAX }
            }))
        };
        Some(quote!(#[inline(always)] fn fulfilled_by(goal: &impl Literals) -> DirtyBits { #body }))
    }

    pub(super) fn goal_methods(&mut self) -> TokenStream {
        let first_class = count(self.first_questions[self.first_questions.len() - 1]);
        let classes = (!self.analysis.classes.is_empty()).then(|| {
            quote! {
                #[inline]
                fn believes_class(&self, class: usize) -> bool { self.entails(#first_class + class.saturating_sub(1)) }
            }
        });
        let (items, steps, activate) = (self.recurring(Self::item_methods), self.adopt_and_drop(), self.activate());
        let (fulfilled_by, believes_words) = (self.fulfilled_by(), self.believes_words());
        quote!(#classes #items #steps #activate #fulfilled_by #believes_words)
    }

    fn tests_goals_by_words(&self) -> bool {
        self.notes_wakes() && !self.has_literal_lists()
    }

    /// A closed predicate's bits lie as its atoms do in a goal.
    fn believes_words(&mut self) -> Option<TokenStream> {
        self.tests_goals_by_words().then_some(())?;
        let (mut unmet, mut others) = (Vec::new(), Vec::new());
        let vocabulary = &self.analysis.vocabulary;
        let mut untested = vec![u64::MAX; vocabulary.goal_atoms().div_ceil(64) as usize];
        for (id, view) in self.own_views() {
            let block = &vocabulary.atoms.blocks[id];
            if self.program.predicates[id].kind != PredicateKind::Closed || !matches!(view.form, Form::Bits(_)) {
                continue;
            }
            (block.first..block.end()).for_each(|atom| untested[atom as usize / 64] &= !(1 << (atom % 64)));
            for (start, own) in words_of(0..view.block.end()) {
                let (table, first, start) = (self.table(&view), count(block.first + start), count(start));
                unmet.push(quote!(unmet_literals(goal, #first, #table.window(#start)) & #own));
            }
        }
        for (word, &atoms) in untested.iter().enumerate().filter(|(_, atoms)| **atoms != 0) {
            let (first, atoms) = (count(word * 64), mask(atoms));
            others.push(quote!((goal.window::<u64>(true, #first) | goal.window::<u64>(false, #first)) & #atoms));
        }
        (!unmet.is_empty()).then(|| {
            quote! {
                #[inline(always)]
                fn believes_words(&self, goal: &impl Literals) -> Option<bool> {
                    if !SPENDS_SPACE { None } else if #(#unmet)|* != 0 { Some(false) } else { (0 #(| #others)* == 0).then_some(true) }
                }
            }
        })
    }

    fn item_methods(&mut self) -> Option<TokenStream> {
        let items = Some(&self.analysis.items).filter(|items| !items.is_empty())?;
        let mut tests = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let (index, fulfils, believed) =
                (count(index), mask(self.tables().can_make(&item.believed, true)), self.goal_test(&item.believed));
            tests.push(quote!(if dirty & #fulfils != 0 && goals.items.get(#index) && (#believed) { goals.items.put(#index, false); }));
        }
        let formulas = items.iter().map(|item| {
            let (class, literals) = (count(item.class), item.literals.iter().map(|literal| count(literal.0)));
            quote!(GoalItem { class: #class, literals: &[#(#literals),*] })
        });
        let inline = self.inlining(8 * items.len());
        Some(quote! {
            const GOAL_ITEMS: &'static [GoalItem] = &[#(#formulas),*];

            #inline
            fn drop_believed_items(&self, goals: &mut Goals<Self>, dirty: DirtyBits) { #(#tests)* }
        })
    }

    /// Most changes leave a goal of many places unmet at its first. The rest is kept apart, or rustc would read all the
    /// places with one load, which stalls the processor just after one of them is written.
    fn goal_test(&mut self, believed: &Cond) -> TokenStream {
        match self.planner.test(believed) {
            Test::All(mut parts) if parts.iter().filter(|part| matches!(part, Test::Has(..))).count() > 3 => {
                let (first, rest, name) = (
                    self.test(&parts.remove(0)),
                    self.test(&Test::All(parts)),
                    numbered("rest_of_goal", self.helpers.len()),
                );
                self.helpers.push(quote!(#[inline(never)] fn #name(&self) -> bool { #rest }));
                quote!((#first) && self.#name())
            }
            test => self.test(&test),
        }
    }

    fn activate(&mut self) -> Option<TokenStream> {
        let mut arms = Vec::new();
        for (id, shape) in self.analysis.shapes.iter() {
            if let ShapeKind::Activate(effects) = &shape.kind
                && let [Write { relation: Relation::Active(goal), arguments, .. }] = &effects.writes[..]
            {
                let (fits, number) =
                    (self.cond(&effects.fits), self.index_in(&self.analysis.vocabulary.typed[*goal], arguments));
                arms.push(self.match_shape(id).arm(quote!(if #fits { Some(#number) } else { None })));
            }
        }
        let method = quote! {
            #[inline]
            fn goal_to_activate(step: Step) -> Option<usize> { match step { #(#arms)* _ => None } }
        };
        (!arms.is_empty()).then_some(method)
    }

    fn adopt_and_drop(&mut self) -> TokenStream {
        let (mut adopts, mut drops) = (Vec::new(), Vec::new());
        for (id, shape) in self.analysis.shapes.iter() {
            match &shape.kind {
                ShapeKind::Adopt(effects) => {
                    let (fits, writes) = (self.cond(&effects.fits), self.writes(&effects.writes));
                    adopts.push(self.match_shape(id).arm(quote!(if !(#fits) { return false; } #writes)));
                }
                ShapeKind::Drop(dropping) => {
                    let goes = (dropping.adopted != Cond::FALSE).then(|| self.cond(&dropping.adopted));
                    let (items, adopted) =
                        (self.writes(&dropping.items), goes.map(|goes| quote!(goals.adopted.retain(|goal| !(#goes));)));
                    drops.push(self.match_shape(id).arm(quote!(#items #adopted)));
                }
                _ => {}
            }
        }
        let is_adoption = |step: &&StepValue| matches!(self.analysis.shapes[step.shape].kind, ShapeKind::Adopt(_));
        let dos = self.analysis.rules.iter().filter(|rule| rule.body_kind != BodyKind::Plan);
        let most = count(dos.map(|Rule { body, .. }| body.iter().filter(is_adoption).count()).max().unwrap_or(0));
        let adopt = (!adopts.is_empty()).then(|| {
            quote! {
                const HAS_ADOPT_STEPS: bool = true;
                const MOST_ADOPTIONS: usize = #most;

                #[inline]
                fn goal_to_adopt(step: Step, goal: &mut StepGoal<Self>) -> bool {
                    match step { #(#adopts)* _ => return false }
                    true
                }
            }
        });
        let drop = (!drops.is_empty()).then(
            || quote!(#[inline] fn drop_goals(&self, step: Step, goals: &mut Goals<Self>) { match step { #(#drops)* _ => {} } }),
        );
        quote!(#adopt #drop)
    }
}

/// Where each 64 of these atoms start, and a mask of those that there are.
fn words_of(atoms: Range<u64>) -> impl Iterator<Item = (u64, proc_macro2::Literal)> {
    let end = atoms.end;
    atoms.step_by(64).map(move |start| (start, mask(u64::MAX >> 64_u64.saturating_sub(end - start))))
}
