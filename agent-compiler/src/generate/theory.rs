//! Laws, sentences and hard questions, as the runtime's `Theory`.

use super::Generator;
use super::tokens::{count, lists, mask};
use crate::analyse::Analysis;
use crate::gather::Gather;
use crate::layout::Width;
use crate::layout::chain::Chain;
use crate::layout::tables::BitArray;
use crate::logic::cond::Cond;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(super) fn first_questions(analysis: &Analysis) -> Vec<usize> {
    let mut firsts = vec![0];
    for question in analysis.vocabulary.questions.values() {
        firsts.push(firsts[firsts.len() - 1] + question.cases.len());
    }
    firsts
}

impl Generator<'_> {
    pub(super) fn settle_method(&mut self) -> TokenStream {
        let (laws, chain) = (&self.analysis.laws, Chain::of(self.tables()));
        let in_place = chain.as_ref().map(|chain| self.define_chain(chain));
        let by_chain = chain.is_some().then(|| {
            quote!(if SPENDS_SPACE {
                return self.settle_changes(before, dirty);
            })
        });
        self.chain = chain.map(Rc::new);
        if !laws.theory.diagrams.is_empty() || !self.analysis.class_cases.is_empty() || self.first_questions.len() > 1 {
            self.define_theory();
        }
        let mut tests = Vec::new();
        for law in laws.closed.iter().filter(|law| law.holds != Cond::TRUE) {
            let (breaks, holds) = (mask(self.tables().can_make(&law.holds, false)), self.cond(&law.holds));
            tests.push(quote!(if dirty & #breaks != 0 && !(#holds) { return false; }));
        }
        let open = if laws.theory.groups.is_empty() {
            quote!(true)
        } else {
            quote! {
                #by_chain
                let mut implied = self.implied;
                let has_changed = |atom| self.value(atom) != before.value(atom);
                let is_consistent = THEORY.settle::<Scratch, _>(&mut implied, has_changed, |atom| self.value(atom));
                self.implied = implied;
                is_consistent
            }
        };
        if tests.is_empty() && laws.theory.groups.is_empty() {
            return TokenStream::new();
        }
        quote! {
            #in_place

            #[inline]
            fn settle(&mut self, before: &Self, dirty: DirtyBits) -> bool { #(#tests)* #open }
        }
    }

    pub(super) fn define_theory(&mut self) {
        let (analysis, theory) = (self.analysis, &self.analysis.laws.theory);
        let instances =
            analysis.vocabulary.questions.values().flat_map(|question| &question.cases).chain(&analysis.class_cases);
        let (mut cases, mut numbers) = (Vec::new(), FxHashMap::default());
        let mut number_of = |case| {
            count(*numbers.entry(case).or_insert_with(|| {
                cases.push(case);
                cases.len() - 1
            }))
        };
        let questions = lists(instances.map(|cases| cases.iter().map(&mut number_of).gather::<Vec<_>>()));
        let case_literals = lists(cases.iter().map(|case| case.literals.iter().map(|literal| count(literal.0))));
        let case_diagrams = lists(cases.iter().map(|case| case.diagrams.iter().copied().map(count)));
        let group_atoms =
            lists(theory.diagrams[..theory.groups.len()].iter().map(|it| it.atoms().into_iter().map(count)));
        let nodes: Vec<_> = theory.diagrams.iter().flat_map(|diagram| diagram.0.as_flattened()).copied().gather();
        let ends = theory.diagrams.iter().scan(0, |end, diagram| {
            *end += diagram.0.len();
            Some(count(*end))
        });
        let largest = theory.diagrams.iter().map(|diagram| diagram.0.len()).max().unwrap_or(0);
        let (nodes, scratch) = (Literal::byte_string(&nodes), BitArray::with_word(Width::U32, largest as u64 + 2));
        self.constants.push(quote! {
            type Scratch = #scratch;
            static THEORY: Theory = Theory {
                diagrams: Lists { starts: &[0, #(#ends),*], items: #nodes.as_chunks().0 },
                group_atoms: #group_atoms,
                questions: #questions,
                case_literals: #case_literals,
                case_diagrams: #case_diagrams,
            };
        });
        let chain = self.chain.clone().filter(|_| !cases.is_empty());
        let by_chain = chain.map(|chain| self.entails_by_chain(&chain, &cases));
        self.helpers.push(quote! {
            fn entails(&self, question: usize) -> bool {
                #by_chain
                THEORY.entails::<Scratch>(question, |atom| self.value(atom))
            }
        });
    }
}
